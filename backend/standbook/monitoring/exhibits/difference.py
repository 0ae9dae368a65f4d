"""A period's result beside the plan's, and what the difference comes from."""

from collections.abc import Iterator, Mapping
from typing import Any

from standbook.documents.blocks import Block, Cell, Column, DataTable, Value
from standbook.documents.tables import numbers
from standbook.figures.figure import Figure, constant, named
from standbook.figures.functions import CO2_PER_CARBON, at, change, maximum, minimum, sum_or_nothing
from standbook.figures.units import T_C, T_CO2E
from standbook.forest.periods import in_period
from standbook.monitoring.account.outcome import PeriodOutcome
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.exhibits.period import TONNES
from standbook.quantifying.quantification import Quantification

_AREA = "Area: land that is not planted yet"
_HARVEST = "Harvest: more (−) or less than the plan's"
_DISTURBANCE = "Losses: disturbances, at most"
_GROWTH = "Growth of the trees"
_PRECISION = "Precision: taken (−) or given back"


def _struck_share(stock: HeldStock) -> float:
    tables = dict.fromkeys(each.table for each in stock.holding.events)
    hectares = sum(row.area_ha or 0 for table in tables for row in table.rows if hasattr(row, "cause"))
    return min(hectares / stock.holding.area.value, 1)


def _causes(stock: HeldStock, shares: Figure) -> Iterator[tuple[str, Figure]]:
    """In t C. But for the precision, they add up to the live trees' gain less the plan's."""
    holding, live = stock.holding, [pool for pool in stock.pools if pool.is_live]
    expected = in_period(change(holding.planned_trees), shares)
    gained = sum_or_nothing([holding.carbon(pool, stock.change(pool)) for pool in live], T_C)
    rest = gained - expected
    if holding.is_planted_in_part:
        yield _AREA, (unplanted := expected * minimum(stock.closing.found.stocks.sample.area / holding.area - 1, 0))
        rest -= unplanted
    if holding.harvest is not None:
        planned = in_period(holding.planned_harvest, shares) if holding.planned_harvest else constant(0, T_C)
        yield _HARVEST, (cut := planned - holding.harvest)
        rest -= cut
    if share := _struck_share(stock):
        closing = sum_or_nothing([holding.carbon(pool, stock.pools[pool].closing) for pool in live], T_C)
        yield _DISTURBANCE, (lost := maximum(minimum(rest, 0), -share * maximum(closing - rest, 0)))
        rest -= lost
    yield _GROWTH, rest
    deducted = stock.last - stock.mean
    yield _PRECISION, deducted - (stock.before.last - stock.before.mean) if stock.before else deducted


def _split(outcome: PeriodOutcome[Any], project: Figure, baseline: Figure, deductions: Figure) -> list[list[Cell]]:
    found: dict[str, list[Figure]] = {each: [] for each in (_AREA, _GROWTH, _HARVEST, _DISTURBANCE, _PRECISION)}
    for stock in outcome.stage.stocks.values():
        for cause, carbon in _causes(stock, outcome.stage.shares):
            found[cause].append(carbon)
    causes = {cause: sum_or_nothing(each, T_C) * CO2_PER_CARBON for cause, each in found.items()}
    causes["Emissions, other pools and wood products"] = project - sum_or_nothing([*causes.values()], T_CO2E)
    causes |= {"The baseline": -baseline, "Leakage and other deductions": -deductions}
    return [
        [cause, Value(named(tonnes, f"Difference from the plan: {cause.lower()}", "Δ", None), 0)]
        for cause, tonnes in causes.items()
        if round(tonnes.value) or cause == _GROWTH
    ]


def beside_the_plan(result: Quantification[PeriodOutcome[Any]], labels: Mapping[str, str]) -> list[Block]:
    outcome = result.outcome
    rows: list[list[Cell]] = []
    planned, totals = outcome.planned, result.totals
    terms = {
        labels["project"]: (planned.project, totals["project"]),
        f"Less: {labels['baseline'].lower()}": (planned.baseline, totals["baseline"]),
        "Less: leakage and other deductions": (
            planned.project - planned.baseline - planned.net,
            named(totals["project"] - totals["baseline"] - totals["net"], "Deductions in the period", "D_all", None),
        ),
        labels["net"]: (planned.net, totals["net"]),
    }
    differences = []
    for label, (by_year, measured) in terms.items():
        expected = in_period(by_year, outcome.stage.shares)
        # A standard may count the site's preparation in year 0, which falls in the first period.
        if 0 in by_year.labels and len(outcome.account) == 1:
            expected += at(by_year, 0)
        expected = named(expected, f"{label}, expected for the period", "X_ante", None)
        difference = named(measured - expected, f"{label}, measured less expected", "Δ", None)
        differences.append(difference)
        rows.append([label, *(Value(each, 0) for each in (expected, measured, difference))])
    columns = [Column("For the period"), *numbers(*((each, TONNES) for each in ("Ex ante", "Ex post", "Difference")))]
    project, baseline, deductions, net = differences
    split = DataTable(
        "What the difference from the plan comes from",
        [Column("Cause"), *numbers(("Effect on the net", TONNES))],
        _split(outcome, project, baseline, deductions),
        ["In all", Value(net, 0)],
        "An inventory cannot tell slow growth from a loss. A disturbance is put down for no more than the trees on its "
        "share of the land, and a loss that is not recorded shows as slow growth.",
    )
    return [DataTable("Beside the ex-ante estimate", columns, rows[:-1], rows[-1]), split]
