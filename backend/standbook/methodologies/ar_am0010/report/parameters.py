"""The tables of data and parameters of annexes A1–A4, filled from the calculation's own inputs."""

from collections.abc import Iterable, Iterator
from typing import Any

from standbook.documents import NOT_PROVIDED, Block, Cell, Chapter, Column, DataTable, Value
from standbook.figures import Entered, Figure, Given, Graph, display, plain
from standbook.forest.growth.forest import some_of
from standbook.forest.inventory.spec import ANY_SPECIES
from standbook.methodologies.ar_am0010.calculation.forestry import rates_of
from standbook.methodologies.ar_am0010.calculation.plan import plan_of
from standbook.methodologies.ar_am0010.monitoring.period import KEY, Totals
from standbook.methodologies.ar_am0010.pages.forestry import Forestry
from standbook.methodologies.ar_am0010.pages.planting import MonitoringPlan
from standbook.methodologies.ar_am0010.pages.scenario import Scenario
from standbook.monitoring import Equations, Stage, shown
from standbook.quantifying import Inputs, Scope
from standbook.questions import Entry

_AT_THE_START = "At the start"
_EACH_TIME = "Every five years"
_AT_RENEWAL = "At the start and at each renewal"
# The annexes' numbers for each symbol, and how often it is recorded.
_IDS = {
    "A": ("2.14", _EACH_TIME),
    "B_AB": ("2.16–2.18", _AT_THE_START),
    "B_climax": ("1.05", _AT_THE_START),
    "t_climax": ("1.06–1.07", _AT_THE_START),
    "BEF_2": ("2.19–2.20", _AT_THE_START),
    "CE": ("2.21–2.22", _AT_THE_START),
    "CF": ("2.23–2.26", _AT_THE_START),
    "D": ("2.27", _AT_THE_START),
    "ER_CH4": ("2.28", _AT_THE_START),
    "ER_N2O": ("2.29", _AT_THE_START),
    "f_burn": ("2.31", "When it burns"),
    "A_burn": ("2.31", "When it burns"),
    "f_SP": ("2.32", "When the site is prepared"),
    "NC": ("2.39", _AT_THE_START),
    "R_1": ("2.40–2.41", _AT_THE_START),
    "R": ("2.42", _AT_THE_START),
    "R_2": ("2.43–2.45", _AT_THE_START),
    "R_G": ("2.46", _AT_THE_START),
}
_COLUMNS = [
    Column("No."),
    Column("Data or parameter"),
    Column("Value"),
    Column("Unit"),
    Column("Source"),
    Column("Recorded"),
]


def _label(figure: Figure) -> str:
    """A column's own heading, such as “Quantity”, says little away from its table."""
    if isinstance(figure.origin, Entered) and figure.axis is not None:
        return ": ".join([*figure.origin.place.split(" › ")[-2:-1], figure.title.label])
    return figure.title.full_label


def _row(figure: Figure, number: str, recorded: str) -> list[Cell]:
    origin = figure.origin
    source = (
        origin.stated_source or "No source stated"
        if isinstance(origin, Entered)
        else str(figure.title.source or "The inventory")
    )
    values = figure.values
    value: Cell = (
        Value(figure) if values.min() == values.max() else f"{display(values.min())} to {display(values.max())}"
    )
    return [
        number,
        _label(figure),
        value,
        str(figure.unit),
        "Calculated" if origin is None else source,
        recorded,
    ]


def _inputs_of(*roots: Figure) -> Iterator[Figure]:
    seen = set()
    for figure in Graph(roots).figures:
        is_default = isinstance(figure.origin, Given) and figure.axis is None and figure.title.source is not None
        if (isinstance(figure.origin, Entered) or is_default) and (
            key := (figure.title.full_label, *figure.values)
        ) not in seen:
            seen.add(key)
            yield figure


def _rows(figures: Iterable[Figure], otherwise: str) -> list[list[Cell]]:
    return [_row(each, *_IDS.get(each.title.symbol, ("", otherwise))) for each in figures]


def _baseline_table(scope: Scope, inputs: Inputs) -> DataTable:
    page = scope.page(Scenario)
    rates = rates_of(scope, inputs)
    rows: list[list[Cell]] = [
        [number, what, "In words", "", entry.text or NOT_PROVIDED, _AT_RENEWAL]
        for number, what, entry in (
            ("1.01", "Policies that bear on land use", page.old_policies.evidence),
            ("1.02", "What governs land cover and regeneration", page.no_regeneration.evidence),
            ("1.03", "The non-CDM baseline forestry stratum", scope.page(Forestry).rate.similar),
        )
    ]
    rows += [
        _row(figure, number, _AT_RENEWAL)
        for each in rates
        for figure, number in ((each.stratum, "1.03"), (each.pfr, "1.04"))
    ]
    climax = (each for each in _inputs_of(plan_of(scope, inputs).on_site) if each.title.symbol.endswith("_climax"))
    return DataTable("Data for the baseline (annex A2)", _COLUMNS, rows + _rows(climax, _AT_THE_START))


def planned_chapter(scope: Scope, inputs: Inputs) -> Chapter:
    plan = plan_of(scope, inputs)
    page = scope.page(MonitoringPlan)
    leakage = list(_inputs_of(plan.work.leakage))
    ex_ante = [row[1:5] for row in _rows((each for each in _inputs_of(plan.net) if each not in leakage), "")]
    to_monitor: list[list[Cell]] = [
        [number, what, entry.text or NOT_PROVIDED, recorded]
        for number, what, entry, recorded in (
            ("2.01, 2.14", "The strata and their areas", page.boundary, _EACH_TIME),
            (
                "2.02–2.13, 2.15, 2.50",
                "Each plot's place and size, and its trees' species, number, age and size",
                page.sampling,
                _EACH_TIME,
            ),
            ("2.31, 2.32", "The shares cleared, planted and burned", page.establishment, "As it happens"),
            ("2.36–2.38, A4", "Biomass burned, fuel, fertiliser and transport", page.emissions, "As it happens"),
        )
    ]
    blocks: list[Block] = [
        DataTable("Data for the ex-ante estimate (annex A1)", _COLUMNS[1:5], ex_ante),
        _baseline_table(scope, inputs),
        DataTable(
            "Data to be monitored (annex A3)", [Column(each) for each in ("No.", "Data", "How", "Recorded")], to_monitor
        ),
        *(
            [DataTable("Data for leakage (annex A4)", _COLUMNS[1:], [row[1:] for row in _rows(leakage, "Each year")])]
            if leakage
            else []
        ),
    ]
    return Chapter("Data and parameters", blocks, "annexes A1–A4")


def _inventory_table(stage: Stage) -> DataTable:
    closing, equations = stage.stocks[KEY].closing.found, stage.scope.page(Equations)
    inventory = closing.stocks.inventory
    plots, trees = inventory.plots, inventory.trees
    sizes = (f"{display(each)} m²" for each in plots["plot_area"].drop_nulls().unique().sort())
    species = [] if trees is None else filter(None, trees["species"].unique(maintain_order=True))
    factors: list[Entry[Any]] = [equations.method, equations.equation, equations.volume_equation]
    factors += [equations.wood_density, equations.expansion_factor]
    rows: list[list[Cell]] = [
        ["2.01", "Strata", some_of(closing.stocks.sample.strata.names)],
        ["2.02", "Plots", f"{plots.height:,}"],
        ["2.03", "Plots with a position", f"{plots['latitude'].count():,}"],
        ["2.04", "Size of a plot", some_of(sizes) or "By the design"],
        ["2.07", "Species", some_of(species) or "Not recorded"],
        ["2.10", "Trees used", f"{inventory.rows.used:,}"],
        [
            "2.19, 2.27, 2.30",
            "Equations and factors",
            "; ".join(f"{each.text} {each.unit}".strip() for each in factors if shown(each)),
        ],
    ]
    rows += [
        [number, f"{what} of {'other species' if rule.name == ANY_SPECIES else rule.name}", plain(value) + unit]
        for rule in closing.spec.species
        for number, what, value, unit in (
            ("2.19", "Expansion factor", rule.expansion_factor, ""),
            ("2.27", "Wood density", rule.wood_density, " g/cm³"),
            ("2.43", "Root-to-shoot ratio", rule.root_ratio, ""),
        )
        if value
    ]
    rows.append(["2.35, 2.48", "Years in the period", display(float(stage.shares.values.sum()), 2)])
    return DataTable(f"Data of the inventory {closing.name} (annex A3)", _COLUMNS[:3], rows)


def monitored_chapter(stage: Stage, totals: Totals) -> Chapter:
    closing = stage.stocks[KEY].closing
    stocks = closing.found.stocks
    measured = [(stocks.pools["live_above"].mean, "2.15"), *([(stocks.volume.mean, "2.50")] if stocks.volume else [])]
    rows = [_row(figure, number, _EACH_TIME) for figure, number in measured]
    rows += _rows(_inputs_of(*closing.amounts.values(), totals.preparation, totals.emissions), "As it happens")
    leakage = _rows(_inputs_of(totals.leakage), "As it happens")
    blocks: list[Block] = [
        _baseline_table(stage.scope.project.scope, stage.inputs),
        _inventory_table(stage),
        DataTable("Data for the actual net removals (annex A3)", _COLUMNS, rows),
        *([DataTable("Data for leakage (annex A4)", _COLUMNS[1:], [row[1:] for row in leakage])] if leakage else []),
    ]
    return Chapter("Data and parameters", blocks, "annexes A2–A4")
