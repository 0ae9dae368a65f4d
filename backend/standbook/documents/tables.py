"""Shorthand for setting figures as tables and facts."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

import numpy as np

from standbook.documents.blocks import Block, Cell, Column, DataTable, Facts, Value
from standbook.figures.citation import Citation
from standbook.figures.figure import Figure, leaf
from standbook.figures.functions import over_all_years
from standbook.figures.numerals import display
from standbook.figures.origins import Modelled, Name
from standbook.figures.units import PERCENT
from standbook.forest.finance import rates_of_return
from standbook.questions.problems import InputError

# What fits across a portrait page beside the year.
_SERIES_PER_TABLE = 7


def decimals_for(figure: Figure) -> int:
    """Enough to tell the values of a series apart, and the same all the way down its column."""
    largest = float(np.abs(figure.values).max())
    if largest >= 1000:
        return 0
    return 2 if largest >= 0.1 or largest == 0 else 5


def by_year(title: str, series: Sequence[tuple[str, Figure]], *, totals: bool = False, note: str = "") -> list[Block]:
    """One table of series over the same years, or several where they would not fit across a page."""
    starts = range(0, len(series), _SERIES_PER_TABLE)
    return [
        _series_table(
            title if len(starts) == 1 else f"{title}, part {part}",
            series[start : start + _SERIES_PER_TABLE],
            totals,
            note,
        )
        for part, start in enumerate(starts, 1)
    ]


def _series_table(title: str, series: Sequence[tuple[str, Figure]], totals: bool, note: str) -> DataTable:
    figures = [figure for _, figure in series]
    # Beside a column of whole tonnes, the other columns in that unit are whole too.
    whole = {figure.unit for figure in figures if decimals_for(figure) == 0}
    decimals = {figure: 0 if figure.unit in whole else decimals_for(figure) for figure in figures}
    # Stocks start in year 0 and their changes in year 1.
    positions = {figure: {year: index for index, year in enumerate(figure.labels)} for figure in figures}
    rows: list[list[Cell]] = [
        [
            str(year),
            *(
                Value(each, decimals[each], positions[each][year]) if year in positions[each] else ""
                for each in figures
            ),
        ]
        for year in sorted({year for figure in figures for year in figure.labels})
    ]
    return DataTable(
        title,
        [
            Column(figures[0].axis.name.capitalize() if figures[0].axis else ""),
            *(Column(heading, str(figure.unit), numeric=True) for heading, figure in series),
        ],
        rows,
        ["Total", *(Value(over_all_years(each), decimals[each]) for each in figures)] if totals else None,
        note,
    )


def facts_of(*figures: tuple[Figure, int | None]) -> Facts:
    """Each under its own label, with so many decimals."""
    return Facts([(figure.title.label, Value(figure, decimals)) for figure, decimals in figures])


def numbers(*headings: tuple[str, str]) -> list[Column]:
    """Each is a heading and its unit."""
    return [Column(heading, unit, numeric=True) for heading, unit in headings]


def terms_table(title: str, terms: Sequence[tuple[str, Figure | None, int]]) -> DataTable:
    """A reckoning, line by line, whose last line is its result. A term that does not apply is None."""
    rows: list[list[Cell]] = [[label, Value(each, decimals), str(each.unit)] for label, each, decimals in terms if each]
    return DataTable(title, [Column("Term"), Column("Value", numeric=True), Column("Unit")], rows[:-1], rows[-1])


def when_ready(*parts: Callable[[], Iterable[Block]]) -> list[Block]:
    """Those parts that the answers so far suffice for."""
    blocks: list[Block] = []
    for part in parts:
        with suppress(InputError):
            blocks += list(part())
    return blocks


def rate_of_return(flow: Figure, clause: Citation, page: str, whose: str) -> Cell:
    rates = rates_of_return(flow)
    if len(rates) != 1:
        return " or ".join(display(each, 2) for each in rates) or "None"
    origin = Modelled(page, "The rate at which the cash flow's present value is nothing, found by bisection.")
    return Value(leaf(rates[0], None, PERCENT, Name("Internal rate of return", "IRR", clause, (whose,)), origin), 2)
