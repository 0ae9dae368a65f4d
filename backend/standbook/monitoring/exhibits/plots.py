"""An inventory's plots, with their sizes and dates. Their positions are left to the map, which can be withheld."""

from collections.abc import Callable, Iterable
from typing import Any

from standbook.documents.blocks import Block, Cell, Column, DataTable, Facts, Value
from standbook.figures.numerals import display
from standbook.monitoring.measuring import Measurement
from standbook.questions.entries import in_words

_MOST_LISTED = 300


def _range(values: Iterable[Any], show: Callable[[Any], str]) -> str:
    known = sorted({each for each in values if each is not None})
    return " to ".join(dict.fromkeys(map(show, known[:1] + known[-1:])))


def plot_facts(found: Measurement) -> list[Block]:
    plots = found.stocks.inventory.plots
    rows = {
        "Number of plots": f"{plots.height:,}",
        "Plot size": _range(plots["plot_area"], lambda each: f"{display(each)} m²"),
        "Plots measured": _range(plots["measured_on"], in_words),
    }
    return [Facts([(label, text) for label, text in rows.items() if text])]


def plot_list(found: Measurement) -> DataTable:
    stocks = found.stocks
    totals = stocks.main_estimate.by_plot if stocks.main_estimate else None
    plots, strata = stocks.inventory.plots.head(_MOST_LISTED), stocks.sample.strata.names
    places = {label: place for place, label in enumerate(totals.labels)} if totals else {}
    cells: dict[Column, list[Cell]] = {
        Column("Plot"): plots["plot"].to_list(),
        Column("Stratum"): [strata[each] for each in plots["stratum_place"]],
        Column("Measured on"): [in_words(each) if each else "" for each in plots["measured_on"]],
        Column("Size", "m²", True): [display(each) if each else "" for each in plots["plot_area"]],
        Column("Stock", str(totals.unit) if totals else "", True): [
            Value(totals, 1, places[each]) if totals and each in places else "" for each in range(plots.height)
        ],
    }
    cells = {column: each for column, each in cells.items() if any(each)}
    count = stocks.inventory.plots.height
    note = f"The first {_MOST_LISTED} of {count:,} are listed. The workbook has them all." * (count > _MOST_LISTED)
    return DataTable(
        f"Plots of {found.name}", [*cells], [[*row] for row in zip(*cells.values(), strict=True)], note=note
    )
