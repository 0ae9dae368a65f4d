"""An inventory's stocks, and their change."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np

from standbook.documents.blocks import (
    Block,
    Cell,
    Chart,
    Column,
    DataTable,
    Facts,
    Heading,
    MapPoint,
    Notice,
    Paragraph,
    Value,
)
from standbook.figures.axis import axis_of, listed
from standbook.figures.figure import Figure, leaf
from standbook.figures.numerals import display
from standbook.figures.origins import Given, Name
from standbook.figures.units import HECTARE, T_C, T_C_PER_HA, Unit
from standbook.forest.defaults.heights import height_formula
from standbook.forest.inventory.answers import READING_LABELS
from standbook.forest.inventory.breakdowns import by_diameter, by_species, class_width
from standbook.forest.inventory.change import change_between
from standbook.forest.inventory.findings import describe
from standbook.forest.inventory.statuses import FATES
from standbook.forest.inventory.stocks import POOLS, Stocks
from standbook.forest.inventory.visits import compare_visits
from standbook.forest.sampling.stratified import Estimate, stratum_intervals, stratum_totals
from standbook.forest.sampling.student import two_sided_t
from standbook.monitoring.evidence.land import position_warnings
from standbook.monitoring.exhibits.land import map_of
from standbook.monitoring.measuring import Measurement, measure
from standbook.monitoring.pages.inventories import INVENTORIES, InventoryFiles, visit_of
from standbook.monitoring.pages.land import parcels_of
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.project import Scope
from standbook.questions.problems import InputError

_NONE = "–"
_MOST_SPECIES, _MOST_STACKED = 40, 7
_TREES_PER_HA = Unit.named("trees") / HECTARE


def inventory(scope: Scope, inputs: Inputs) -> list[Block]:
    found = measure(scope, inputs)
    blocks: list[Block] = [*(Notice(each, "warning") for each in position_warnings(found)), *inventory_blocks(found)]
    with suppress(InputError):
        if before := visit_before(scope):
            earlier = measure(before, inputs)
            blocks += [Heading(f"Change since {earlier.name}", 3), *change_blocks(earlier, found)]
    return blocks


def visit_before(scope: Scope) -> Scope | None:
    """The latest earlier inventory that has the same stratification, or else the latest of all."""
    now = visit_of(scope).measured_on.require()
    strata = scope.page(InventoryFiles).stratification.value

    def is_of_other_land(visit: Scope) -> bool:
        """Each population, such as a cohort, has land of its own."""
        own = visit.page(InventoryFiles).stratification.value
        return own != strata and all((each or "").startswith("*") for each in (own, strata))

    dated = [
        (day, each)
        for each in scope.project.scopes(INVENTORIES)
        if (day := visit_of(each).measured_on.value) and day < now and not is_of_other_land(each)
    ]
    return (
        max(dated, key=lambda each: (each[1].page(InventoryFiles).stratification.value == strata, each[0]))[1]
        if dated
        else None
    )


def estimate_columns(first: str, stocks: Stocks, unit: str = "t C") -> list[Column]:
    interval = f"± % at {display(stocks.sample.confidence_pct)} %"
    numbers = (("Mean", f"{unit}/ha"), ("Standard error", f"{unit}/ha"), ("Precision", interval), ("Total", unit))
    return [Column(first), *(Column(*each, numeric=True) for each in numbers)]


def estimate_row(label: str, found: Estimate) -> list[Cell]:
    precision = found.precision
    relative = Value(precision.half_width_pct, 1) if precision and precision.half_width_pct else _NONE
    return [
        label,
        Value(found.mean, 2),
        Value(precision.error, 2) if precision else _NONE,
        relative,
        Value(found.total, 0),
    ]


def inventory_blocks(found: Measurement) -> list[Block]:
    stocks = found.stocks
    blocks = list[Block](Notice(each, "warning") for each in found.stocks.notes)
    everywhere, main = stocks.on_every_plot, stocks.main_estimate
    if stocks.pools:
        whole = main if main and len(everywhere) == len(stocks.pools) else stocks.sum_of_pools(list(stocks.pools))
        rows = [estimate_row(POOLS[pool], each) for pool, each in stocks.pools.items()]
        blocks.append(
            DataTable(
                f"Carbon by pool, {found.name}",
                estimate_columns("Pool", stocks),
                rows,
                estimate_row("All pools", whole) if len(rows) > 1 else None,
            )
        )
    if stocks.volume:
        blocks.append(
            DataTable(
                f"Volume, {found.name}", estimate_columns("", stocks, "m³")[1:], [estimate_row("", stocks.volume)[1:]]
            )
        )
    if main:
        blocks += [_by_stratum(found, main, everywhere), *_plot_chart(found, main)]
    return [*blocks, *_diameter_chart(found), *_by_species(found), *_map(found), *_rows(found)]


def _at(series: Figure | None, label: int) -> Cell:
    return Value(series, 2, series.labels.index(label)) if series and label in series.labels else _NONE


def _by_stratum(found: Measurement, main: Estimate, pools: Sequence[str]) -> DataTable:
    sample, unit = found.stocks.sample, str(main.mean.unit)
    intervals = stratum_intervals(sample, main)
    totals = stratum_totals(sample, main)
    rows: list[list[Cell]] = [
        [
            name,
            Value(sample.areas, 2, place),
            Value(sample.counts, 0, place),
            *(_at(each, place) for each in (main.by_stratum, main.stratum_errors, intervals)),
            Value(totals, 0, place) if totals else _NONE,
        ]
        for place, name in enumerate(sample.strata.names)
    ]
    headings = (
        ("Area", "ha"),
        ("Plots", ""),
        ("Mean", unit),
        ("Standard error", unit),
        ("Interval", f"± {unit}"),
        ("Total", str(main.total.unit)),
    )
    note = f"Of: {', '.join(POOLS[each].lower() for each in pools)}." if pools else ""
    return DataTable(
        f"By stratum, {found.name}",
        [Column("Stratum"), *(Column(*each, numeric=True) for each in headings)],
        rows,
        note=note,
    )


def _counted(values: Mapping[int, float], unit: Unit, label: str, found: Measurement) -> Figure:
    name = Name(label, "n", None, found.scope.subject)
    return leaf(
        list(values.values()), axis_of("class", values), unit, name, Given("Counted from the inventory's rows.")
    )


def _plot_chart(found: Measurement, main: Estimate) -> list[Block]:
    if main.by_plot is None:
        return []
    values, sample = main.by_plot.values, found.stocks.sample
    width = class_width(float(values.max()))
    groups = np.array(sample.groups)
    classes = (values // width).astype(int)
    members = {name: groups == place for place, name in enumerate(sample.strata.names)}
    series = []
    for name, chosen in (members if len(members) <= _MOST_STACKED else {"All strata": groups >= 0}).items():
        counts = np.bincount(classes[chosen], minlength=classes.max() + 1).tolist()
        series.append(
            (
                name,
                _counted(
                    {place * width: each for place, each in enumerate(counts)}, Unit.named("plots"), "Plots", found
                ),
            )
        )
    return [
        Chart(
            f"Plot values, {found.name}",
            series,
            "bars",
            f"{main.by_plot.unit}, in classes of {width} from the value shown",
        )
    ]


def _diameter_chart(found: Measurement) -> list[Block]:
    if not (classes := by_diameter(found.stocks)):
        return []
    series = [("Live trees", _counted(classes, _TREES_PER_HA, "Live trees", found))]
    return [Chart(f"Diameters, {found.name}", series, "bars", "Diameter in cm, in classes from the value shown")]


def _by_species(found: Measurement) -> list[Block]:
    species = by_species(found.stocks)
    if len(species) < 2:
        return []
    shown = species[:_MOST_SPECIES]
    note = Given("The stratified estimate from that species' tree rows alone.")
    axis = listed("species", (each.species for each in shown))

    def series(values: list[float], unit: Unit, label: str) -> Figure:
        return leaf(values, axis, unit, Name(label, "y", None, found.scope.subject), note)

    t = two_sided_t(found.stocks.sample.confidence_pct, max(found.stocks.sample.freedom, 1))
    columns = [
        series([each.trees_per_ha for each in shown], _TREES_PER_HA, "Live trees"),
        series([each.mean_tc_ha for each in shown], T_C_PER_HA, "Mean"),
        *(
            [series([t * (each.se_tc_ha or 0) for each in shown], T_C_PER_HA, "Half interval")]
            if shown[0].se_tc_ha is not None
            else []
        ),
        series([each.mean_tc_ha * found.stocks.sample.area.value for each in shown], T_C, "Total"),
    ]
    rows: list[list[Cell]] = [
        [each.species, *(Value(column, 0 if column.unit == T_C else 2, place) for column in columns)]
        for place, each in enumerate(shown)
    ]
    return [
        DataTable(
            f"Carbon above ground by species, {found.name}",
            [Column("Species"), *(Column(each.title.label, str(each.unit), True) for each in columns)],
            rows,
            note=f"The largest {len(shown)} of {len(species):,} species." if len(shown) < len(species) else "",
        )
    ]


def _map(found: Measurement) -> list[Block]:
    outside = set(found.plots_outside)
    plots = found.stocks.inventory.plots.select("plot", "longitude", "latitude")
    points = [
        MapPoint(row[0], row[1], row[2], place in outside) for place, row in enumerate(plots.rows()) if None not in row
    ]
    return map_of(f"Plots, {found.name}", found.strata, parcels_of(found.scope), points) if points else []


def _account(found: Measurement) -> list[Block]:
    """How each file was read, and all that was left out of it."""
    accounts, spec = found.stocks.inventory.accounts, found.spec
    read: list[list[Cell]] = [
        [each.file, display(each.rows), "; ".join(f"{heading} ({meaning})" for heading, meaning in each.columns_read)]
        for each in accounts
    ]
    said = [READING_LABELS[each] for each in spec.readings]
    columns = [Column("File"), Column("Rows", numeric=True), Column("Columns, and what each was read as")]
    note = f"As the developer answered: {'. '.join(said)}." if said else ""
    left_out: list[list[Cell]] = [[each.file, *part] for each in accounts for part in each.left_out()]
    tables = [
        DataTable(f"How the files were read, {found.name}", columns, read, note=note),
        DataTable(f"Left out of the files, {found.name}", [*map(Column, ("File", "What", "Why"))], left_out),
    ]
    return [each for each in tables if each.rows]


def _rows(found: Measurement) -> list[Block]:
    inventory = found.stocks.inventory
    counts = {"Rows read": inventory.rows.read, "Used": inventory.rows.used}
    smallest = found.spec.smallest_tree_cm
    limit = {FATES["too_small"]: f" (trees count from {display(smallest)} cm)" * bool(smallest)}
    for reason, count in inventory.rows.reasons.items():
        counts[f"Left out: {reason.lower()}{limit.get(reason, '')}"] = count
    counts |= {"Heights predicted": inventory.heights_predicted} if inventory.heights_predicted else {}
    blocks: list[Block] = [
        Facts([(label, display(count)) for label, count in counts.items()], f"The rows of {', '.join(inventory.files)}")
    ]
    blocks += _account(found)
    if inventory.density_levels:
        shares: list[list[Cell]] = [[level, display(share, 1)] for level, share in inventory.density_levels]
        columns = [Column("Wood density"), Column("Share of the plots' live biomass", "%", True)]
        blocks.append(DataTable(f"What the wood densities rest on, {found.name}", columns, shares))
    if inventory.has_regional_heights:
        curve = height_formula(found.spec.height_region)
        blocks.append(Paragraph(f"A tree with no measured height is {curve} m tall, by Feldpausch et al. (2012)."))
    if inventory.height_fits:
        fits: list[list[Cell]] = [
            [each.species, display(each.trees), *(display(number, 4) for number in each[2:])]
            for each in inventory.height_fits
        ]
        columns = [Column("Species"), *(Column(each, numeric=True) for each in ("Trees", "a", "b", "R²"))]
        blocks.append(
            DataTable(f"Height curves, {found.name}", columns, fits, note="H = 1.3 + exp(a + b/D), in m and cm.")
        )
    if inventory.warnings:
        kinds: list[list[Cell]] = [[each.message, each.file, display(each.rows)] for each in inventory.warnings]
        blocks.append(
            DataTable(
                f"Warnings, {found.name}", [Column("Warning"), Column("File"), Column("Rows", numeric=True)], kinds
            )
        )
    return blocks


def change_blocks(earlier: Measurement, later: Measurement) -> list[Block]:
    pools = [each for each in later.stocks.pools if each in earlier.stocks.pools]
    blocks: list[Block] = []
    if pools:
        changes = {
            POOLS[each]: change_between(earlier.stocks, later.stocks, [each], f"Change in {POOLS[each].lower()}")
            for each in pools
        }
        whole = change_between(earlier.stocks, later.stocks, pools, "Change in all pools")
        rows = [estimate_row(label, each.difference) for label, each in changes.items()]
        note = f"Paired on {whole.common_plots:,} permanent plots."
        if not whole.is_paired:
            note = (
                "The plots or their weights differ between the visits, so the two are treated as independent samples."
            )
        if whole.on_common_plots:
            rows.append(
                estimate_row(f"All pools, on the {whole.common_plots:,} plots measured twice", whole.on_common_plots)
            )
        title = f"Change from {earlier.name} to {later.name}"
        blocks.append(
            DataTable(
                title, estimate_columns("Pool", later.stocks), rows, estimate_row("All pools", whole.difference), note
            )
        )
    for kind, examples in compare_visits(earlier.stocks.inventory, later.stocks.inventory).examples({"warning": 1}):
        more = f" The same holds for {kind.rows - 1:,} more." if kind.rows > 1 else ""
        blocks.append(Notice(describe(*examples[0]) + more, "warning"))
    return blocks
