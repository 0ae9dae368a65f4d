"""Sheets for a crew to print and fill in: one for each plot, with the last visit's trees on it."""

from collections.abc import Iterator
from typing import Any

from standbook.figures.figure import CalculationError
from standbook.figures.numerals import shortened
from standbook.forest.inventory.field_plan import DECAY_CLASSES, FieldPlan
from standbook.reports.pdf import render_page

_LINES = 28
_LINES_FOR_NEW_TREES = 5


def _pages(plan: FieldPlan) -> Iterator[dict[str, Any]]:
    for plot in plan.plots:
        trees = plan.last_trees.get(plot.name, ())
        starts = range(0, len(trees) + _LINES_FOR_NEW_TREES, _LINES)
        for number, start in enumerate(starts, 1):
            rows = [
                (
                    shortened(each.tree, 12),
                    shortened(each.species, 26),
                    f"{each.dbh_cm:.1f}" if each.dbh_cm else "",
                    each.remark,
                )
                for each in trees[start : start + _LINES]
            ]
            # A column is set as lines of one cell, since a cell for each value makes a long PDF ten times slower.
            columns = ["\n".join(" ".join(row[at].split()) for row in rows) for at in range(4)]
            yield {"plot": plot, "sizes": plan.sizes_of(plot), "columns": columns, "number": number, "of": len(starts)}


def as_field_sheets(plan: FieldPlan, most_pages: int = 2000) -> bytes:
    pages = list(_pages(plan))
    if len(pages) > most_pages:
        raise CalculationError(f"The sheets would run to {len(pages):,} pages, and the limit here is {most_pages:,}.")
    return render_page("inventory/field_sheet_pdf.html", {"plan": plan, "pages": pages, "decay": DECAY_CLASSES})
