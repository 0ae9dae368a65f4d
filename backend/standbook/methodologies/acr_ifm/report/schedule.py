"""A harvest schedule: who is cut when, what binds it, and what it is worth."""

from collections.abc import Iterator, Sequence

import numpy as np

from standbook.documents import Block, Cell, Chart, Column, DataTable, Facts, Paragraph, Value
from standbook.figures import (
    CUBIC_METRE,
    HECTARE,
    PERCENT,
    Axis,
    Figure,
    Modelled,
    Name,
    Unit,
    at,
    axis_of,
    group_totals,
    leaf,
    listed,
    named,
)
from standbook.forest.finance import DOLLAR
from standbook.forest.growth.forest import Floats
from standbook.forest.growth.schedule import Schedule
from standbook.forest.scheduling import proof
from standbook.forest.scheduling.model import Model
from standbook.methodologies.acr_ifm.calculation.barrier import baseline_cash
from standbook.methodologies.acr_ifm.calculation.opening import as_modelled
from standbook.methodologies.acr_ifm.calculation.plan import baseline_schedule, case_name, optimum, over_the_range
from standbook.methodologies.acr_ifm.modelling.programme import AS_GIVEN, Optimum, model_of, values_of
from standbook.methodologies.acr_ifm.pages.finance import Prices
from standbook.methodologies.acr_ifm.pages.products import Product
from standbook.methodologies.acr_ifm.pages.scenarios import Baseline
from standbook.methodologies.acr_ifm.pages.stands import Stands
from standbook.methodologies.acr_ifm.pages.strata import strata_names
from standbook.methodologies.acr_ifm.standard import ACR, CREDITING_YEARS
from standbook.quantifying import AREA, VOLUME, Inputs, Scope

_C1 = ACR.section("C1")
_MOST_ROWS = 100


def _periods(model: Model) -> tuple[Axis, list[str]]:
    length, horizon = model.rules.period_years, model.forest.horizon
    ends = [min((place + 1) * length, horizon) for place in range(model.periods)]
    spans = [f"{place * length + 1}–{end}" if length > 1 else str(end) for place, end in enumerate(ends)]
    return axis_of("period", range(1, len(ends) + 1)), spans


def schedule_blocks(scope: Scope, schedule: Schedule, page: str, whose: str) -> list[Block]:
    model = model_of(scope)
    units = scope.page(Stands)
    forest = schedule.forest
    origin = Modelled(page, "From each stand's share under each prescription.")
    periods, spans = _periods(model)

    def series(values: Floats | list[float], axis: Axis, unit: Unit, label: str) -> Figure:
        figure = leaf(values, axis, unit, Name(label, "X", _C1, (whose,)), origin)
        return (AREA if unit == HECTARE else VOLUME).as_entered(units, figure)

    totals = schedule.shares @ model.totals
    by_prescription = schedule.area_by_prescription()
    volume = series(totals[: len(periods)], periods, CUBIC_METRE, "Volume cut")
    cleared = series(totals[len(periods) : -1], periods, HECTARE, "Area cleared")
    areas = series([*by_prescription.values()], listed("prescription", by_prescription), HECTARE, "Area")
    shown = schedule.chosen[:_MOST_ROWS]
    shares = series(schedule.hectares[shown], axis_of("row", range(1, len(shown) + 1)), HECTARE, "Area")
    cuts = forest.cuts
    area = Column("Area", str(areas.unit), True)

    def cut_in(option: int) -> str:
        own = schedule.chosen_cuts[cuts.option[schedule.chosen_cuts] == option]
        return ", ".join(map(str, sorted(cuts.year[own][cuts.year[own] <= forest.horizon])[:8])) or "None"

    by_stand: list[list[Cell]] = [
        [
            forest.stands[forest.stand[each]].name,
            forest.prescriptions[forest.prescription[each]],
            cut_in(each),
            Value(shares, 1, place),
        ]
        for place, each in enumerate(shown)
    ]
    cut_short = (
        f"The first {_MOST_ROWS} of {len(schedule.chosen):,} rows. The step has them all as CSV."
        if len(shown) < len(schedule.chosen)
        else ""
    )
    by_period: list[list[Cell]] = [
        [str(place + 1), span, Value(volume, 0, place), Value(cleared, 1, place)] for place, span in enumerate(spans)
    ]
    columns = [
        Column("Period"),
        Column("Years"),
        Column("Volume cut", str(volume.unit), True),
        Column("Area cleared", str(cleared.unit), True),
    ]
    harvest: list[Block] = [
        Chart(f"Harvest by period: {whose.lower()}", [("Volume cut", volume)], "bars", "Period"),
        DataTable(f"Harvest by period: {whose.lower()}", columns, by_period),
    ]
    return [
        DataTable(
            f"Area by prescription: {whose.lower()}",
            [Column("Prescription"), area],
            [[name, Value(areas, 1, place)] for place, name in enumerate(by_prescription)],
        ),
        *(harvest if volume.values.any() else []),
        DataTable(
            f"Stand by stand: {whose.lower()}",
            [Column("Stand"), Column("Prescription"), Column("First cuts, in years"), area],
            by_stand,
            note=cut_short,
        ),
    ]


def binding_blocks(found: Optimum) -> list[Block]:
    """With no dollars, so that it can be public."""
    model, by_family = found.model, dict[str, list[str]]()
    for _, limit in proof.limits_reached(model, found.solutions[AS_GIVEN].shares):
        by_family.setdefault(limit.family, []).extend([str(limit.period)] if limit.period else [])
    rows: list[list[Cell]] = [[family, ", ".join(periods) or "At the horizon"] for family, periods in by_family.items()]
    shares = found.solutions[AS_GIVEN].shares
    for zone in model.zones:
        is_met_exactly = np.abs(np.bincount(model.forest.stand, shares * zone.allows) - zone.shares) <= proof.TOLERANCE
        if count := int((is_met_exactly & (zone.shares > 0)).sum()):
            rows.append([zone.name, f"In {count:,} stand{'s' * (count > 1)}"])
    if not rows:
        return [Paragraph("No constraint binds: each stand follows the prescription that is worth most.")]
    return [
        DataTable("Binding constraints", [Column("Constraint"), Column("Periods in which it is met exactly")], rows)
    ]


def range_blocks(scope: Scope, inputs: Inputs) -> list[Block]:
    rows: list[list[Cell]] = [
        [
            case_name(case),
            Value(each.baseline.average, 0),
            Value(each.baseline.reached, 0),
            Value(each.leakage.baseline_harvest, 0),
            Value(each.to_date, 0, CREDITING_YEARS - 1),
        ]
        for case, each in over_the_range(scope, inputs).items()
    ]
    numbers = (("Long-term average", "t C"), ("T", "yr"), ("Harvest in 20 years", "t C"), ("Net reductions", "t CO₂e"))
    columns = [Column("Optimised again with"), *(Column(*each, numeric=True) for each in numbers)]
    return [DataTable("The baseline over a range of prices and costs", columns, rows)] if rows else []


def cash_blocks(scope: Scope, inputs: Inputs) -> list[Block]:
    cash = baseline_cash(scope, inputs)
    model = model_of(scope)
    periods, spans = _periods(model)
    groups = tuple(max(year - 1, 0) // model.rules.period_years for year in cash.net.labels)
    lines = [
        named(group_totals(each, groups, periods), f"{each.title.label} of the period", "X", _C1)
        for each in (*cash.lines.values(), cash.net)
    ]
    rows: list[list[Cell]] = [[span, *(Value(each, 0, place) for each in lines)] for place, span in enumerate(spans)]
    columns = [Column("Years"), *(Column(each.capitalize(), "$", True) for each in (*cash.lines, "net"))]
    later = named(at(cash.at_horizon, model.forest.horizon), "Value of later rotations, at the horizon", "V_H", _C1)
    blocks: list[Block] = [
        Facts([(each.title.label, Value(each, 0)) for each in (cash.npv, later)]),
        DataTable(
            "Cash flow of the baseline",
            columns,
            rows,
            note="In today's dollars, undiscounted, before the model is scaled to any inventory.",
        ),
    ]
    found = optimum(scope, inputs)
    return blocks + list(_worth_blocks(scope, found)) if found else blocks


def _worth_blocks(scope: Scope, found: Optimum) -> Iterator[Block]:
    model, (shares, prices) = found.model, found.solutions[AS_GIVEN]
    if found.worth is None or prices is None:
        return
    origin = Modelled(scope.sheet(Prices).key, "From the linear programme's solution.")

    def amount(number: float, unit: Unit, label: str, decimals: int = 0) -> Value:
        return Value(leaf(number, None, unit, Name(label, "V", _C1), origin), decimals)

    rows: list[list[Cell]] = []
    for case, solution in found.solutions.items():
        values = values_of(model, found.worth, case)
        best = float(solution.shares @ values)
        kept = float(shares @ values)
        forgone = amount(100 * (best - kept) / abs(best), PERCENT, "NPV forgone", 2) if best else "–"
        rows.append(
            [
                case_name(case),
                amount(best, DOLLAR, "Highest NPV"),
                amount(kept, DOLLAR, "NPV of the baseline's schedule"),
                forgone,
            ]
        )
    numbers = (("Highest NPV", "$"), ("NPV of the baseline's schedule", "$"), ("Forgone by keeping to it", "%"))
    yield DataTable("NPV over the range", [Column("Case"), *(Column(*each, numeric=True) for each in numbers)], rows)
    rows = [
        [limit.name, f"One more {limit.unit}", amount(prices[place], DOLLAR, "Shadow price", 2)]
        for place, limit in proof.limits_reached(model, shares)
        if prices[place] >= 0.005
    ]
    costs = proof.zone_costs(model, values_of(model, found.worth, AS_GIVEN), prices)
    rows += [
        [name, "All of them, at the margin", amount(each, DOLLAR, "NPV forgone", 2)] for name, each in costs.items()
    ]
    if rows:
        yield DataTable(
            "What the binding constraints cost",
            [Column("Constraint"), Column("Eased by"), Column("NPV gained", "$", True)],
            rows,
        )


def _rows_of(scope: Scope, schedule: Schedule) -> Iterator[Sequence[str | float | None]]:
    forest = schedule.forest
    strata = strata_names(scope).names
    carbon = schedule.forest.cuts.carbon_t
    unit = "m3" if carbon is None else "tc"
    yield [
        "stand",
        "stratum",
        "prescription",
        "area_ha",
        "year",
        "live_tc",
        "dead_tc",
        *(f"{each}_{unit}" for each in Product),
    ]
    live, dead = (schedule.yearly(pool, CREDITING_YEARS) for pool in forest.stocks)
    harvest = schedule.harvest(forest.cuts.volume_m3 if carbon is None else carbon, CREDITING_YEARS)
    for place, option in enumerate(schedule.chosen):
        stand = forest.stands[forest.stand[option]]
        about = [
            stand.name,
            strata[stand.stratum],
            forest.prescriptions[forest.prescription[option]],
            schedule.hectares[option],
        ]
        for year in range(CREDITING_YEARS + 1):
            cut = harvest[place, :, year - 1].tolist() if year else [None] * len(Product)
            yield [*about, year, live[place, year], None if np.isnan(dead[place, year]) else dead[place, year], *cut]


def baseline_rows(scope: Scope, inputs: Inputs) -> list[Sequence[str | float | None]]:
    scope.sound(Baseline)
    return list(_rows_of(scope, baseline_schedule(scope, inputs)))


def project_rows(scope: Scope, inputs: Inputs) -> list[Sequence[str | float | None]]:
    schedule = as_modelled(scope, inputs).schedule
    return list(_rows_of(scope, schedule)) if schedule else []
