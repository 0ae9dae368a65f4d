"""When each plot was measured, by the dates and years on its rows in every table."""

from collections.abc import Iterator, Mapping

import polars as pl

from standbook.forest.inventory.codes import places_in
from standbook.forest.inventory.findings import FieldTable
from standbook.forest.inventory.plots import by_plot

_YEAR = r"^\s*((?:19|20)\d\d)(?:\.0)?\s*$"


def _spans(table: FieldTable) -> Iterator[pl.DataFrame]:
    """The first and last day that each plot's dates could mean. A visit can be named by its year or its day."""
    for name in {"day", "visit_day", "year", "visit"}.intersection(table.frame.columns):
        first = last = pl.col(name)
        if name in ("year", "visit"):
            year = first.cast(pl.String).str.extract(_YEAR).cast(pl.Int32)
            first, last = pl.date(year, 1, 1), pl.date(year, 12, 31)
        yield table.frame.select("plot", name).unique().select("plot", first=first, last=last).drop_nulls()


def date_bounds(tables: Mapping[str, FieldTable], plots: FieldTable) -> pl.DataFrame:
    """For each plot, `begun_by` is the day by which its earliest row was measured, and `ended_from` the first day on
    which its latest can have been. There are no columns if nothing is dated."""
    dated = [plots, *(each for role, each in tables.items() if role != "plots" and each.has("plot"))]
    spans = [span for table in dated for span in _spans(table) if len(span)]
    if not spans:
        return pl.DataFrame()
    found = pl.concat(span.with_columns(plot_place=places_in(span["plot"], plots.frame["plot"])) for span in spans)
    return by_plot(
        plots, found.group_by("plot_place").agg(begun_by=pl.col("last").min(), ended_from=pl.col("first").max())
    )
