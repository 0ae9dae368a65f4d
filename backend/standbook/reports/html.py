"""A report's blocks as HTML."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.template import Context, Engine
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from standbook.documents.blocks import Cell, Chart, Column, DataTable, Equations, Facts, Map, Paragraph, Picture, Value
from standbook.figures.figure import Figure
from standbook.figures.typeset import Term, equation_mathml, symbol_mathml
from standbook.reports.assets import TEMPLATES
from standbook.reports.charts import chart_svg, legend
from standbook.reports.equations import worked
from standbook.reports.maps import map_legend, map_svg
from standbook.reports.outline import Numbered
from standbook.reports.prose import passages

# Its own engine, so that the command line can make a PDF without Django's settings.
_ENGINE = Engine(dirs=[str(TEMPLATES)])


def render(template: str, context: dict[str, Any]) -> SafeString:
    return _ENGINE.get_template(template).render(Context(context, use_l10n=False, use_tz=False))


def _joined(parts: Iterable[str]) -> SafeString:
    return mark_safe("".join(parts))  # noqa: S308 - every part is escaped or made here


class Setter:
    """Sets blocks as plain HTML. A page or a PDF overrides what it does differently."""

    def number(self, value: Value) -> str:
        return escape(value.text)

    def math(self, mathml: str) -> str:
        return _joined([mathml])

    def picture_uri(self, file: str) -> str:
        """Nothing for a file that cannot be shown, which is then named instead."""
        return ""

    def live_map(self, block: Map) -> str:
        """What a script needs to make the map interactive."""
        return ""

    def table_link(self, number: str) -> str:
        return ""

    def blocks(self, blocks: Sequence[Numbered]) -> SafeString:
        return render("report/blocks.html", {"items": [self._item(each) for each in blocks]})

    def _item(self, numbered: Numbered) -> dict[str, Any]:
        block = numbered.block
        item: dict[str, Any] = {"block": block, "number": numbered.number, "anchor": numbered.anchor}
        match block:
            case Paragraph():
                item["passages"] = passages(block.text)
            case Facts():
                item["rows"] = [(label, self._cell(cell), _unit_of(cell)) for label, cell in block.rows]
            case DataTable():
                item["body"] = _joined(self._row(block.columns, row) for row in block.rows)
                item["footer"] = self._row(block.columns, block.footer) if block.footer else ""
                item["link"] = self.table_link(numbered.number)
                item["by_year"] = all(column.numeric for column in block.columns[1:]) and all(
                    isinstance(row[0], str) and row[0].isdecimal() for row in block.rows
                )
            case Chart():
                item |= {"svg": chart_svg(block), "legend": legend(block)}
            case Map():
                item |= {"svg": map_svg(block), "legend": map_legend(block), "live": self.live_map(block)}
            case Picture():
                item["uri"] = self.picture_uri(block.file)
            case Equations():
                item["equations"] = [self._equation(figure) for figure in block.figures]
        return item

    def _cell(self, cell: Cell) -> str:
        return self.number(cell) if isinstance(cell, Value) else escape(cell)

    def _row(self, columns: Sequence[Column], cells: Sequence[Cell]) -> SafeString:
        # Joined here, since a template loop over thousands of cells would be most of a page's time.
        first, *rest = ((_style(column, cell), self._cell(cell)) for column, cell in zip(columns, cells, strict=True))
        head = f'<th scope="row"{first[0]}>{first[1]}</th>'
        return _joined(["<tr>", head, *(f"<td{style}>{content}</td>" for style, content in rest), "</tr>"])

    def _equation(self, figure: Figure) -> dict[str, Any]:
        line = worked(figure)
        return {
            "name": figure.title,
            "unit": str(figure.unit),
            "math": self.math(equation_mathml(figure)),
            "symbol": self.symbol(Term((figure,))),
            "worked": line,
            "terms": [(self.symbol(each.term), each) for each in line.meanings],
        }

    def symbol(self, term: Term) -> str:
        return _joined([symbol_mathml(term.figures[0], term.primes)])


def symbol_as_text(term: Term) -> SafeString:
    base, _, suffix = term.figures[0].title.symbol.partition("_")
    return format_html("<i>{}</i>{}<sub>{}</sub>", base, term.primes, suffix)


def _style(column: Column, cell: Cell) -> str:
    if column.numeric:
        return ' class="number"'
    # A hash or an address would otherwise push its table off the page.
    return ' class="unbroken"' if isinstance(cell, str) and any(len(word) > 24 for word in cell.split()) else ""


def _unit_of(cell: Cell) -> str:
    return str(cell.figure.unit) if isinstance(cell, Value) else ""
