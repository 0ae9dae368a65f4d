"""The total to a period's end, with volumes from the inventories."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import final

from standbook.figures import CUBIC_METRE, Figure, at, axis_of, constant, display, named, placed_on, sum_of, total
from standbook.forest.periods import in_period
from standbook.methodologies.alberta import equations
from standbook.methodologies.alberta.pages import Flexibility, Planting
from standbook.methodologies.alberta.period_page import BARE, Monitored
from standbook.methodologies.alberta.plan import Account, account_of, area_of, grown, plan_of, plantings_of
from standbook.methodologies.alberta.standard import P8, PROVISIONS
from standbook.monitoring import (
    STANDING_VOLUME,
    Equations,
    Holding,
    InventoryFiles,
    MeasuredPool,
    Stage,
    ToDate,
    events_in,
    inventory_scope,
    measure,
)
from standbook.quantifying import Check, Inputs, Names, Scope, Verdict, condition, once
from standbook.questions import InputError, Problem, Text, in_words

_VOLUME, _SOIL = MeasuredPool.of(STANDING_VOLUME), MeasuredPool.of("soil")
_ASSURANCE = "Assurance factor"


@final
@dataclass(frozen=True, kw_only=True)
class Totals(ToDate):
    period: Account
    """This period alone, since the assurance factor takes from each period's gain and gives nothing back for a loss."""
    harvested: Figure
    """In t C."""


@once
def _harvest_rows(scope: Scope, inputs: Inputs) -> dict[str, list[int]]:
    """By the planting's id."""
    page, plantings = scope.page(Monitored), plantings_of(scope)
    names = Names([each.location.trail[-1] for each in plantings], "plantings")
    rows: dict[str, list[int]] = {each.id: [] for each in plantings}
    for row in range(len(page.harvests.require()["day"]) if page.harvested.require() else 0):
        rows[plantings[names.place_of(page.harvests, row, "planting")].id].append(row)
    return rows


def _harvested(scope: Scope, inputs: Inputs, planting: Planting) -> Figure:
    if not (rows := _harvest_rows(scope, inputs)[planting.id]):
        return constant(0, CUBIC_METRE)
    amounts = inputs.column(scope.page(Monitored).harvests, "volume_m3", "Q")
    return total(placed_on(amounts, axis_of("row", (row + 1 for row in rows))))


def _require_volumes(scope: Scope, inputs: Inputs, answer: Text) -> None:
    found = measure(inventory_scope(scope, answer.require()), inputs)
    if found.stocks.volume is None:
        raise InputError([scope.page(Equations).method.error("The protocol works from volumes. Choose “Volume only”.")])
    names = Names([each.location.trail[-1] for each in plantings_of(scope)], "plantings")
    if len(names.names) > 1 and (
        strange := [each for each in found.stocks.sample.strata.names if names.find(each) is None]
    ):
        where = found.scope.page(InventoryFiles).stratification
        raise InputError([where.error(f"Its stratum {strange[0]} is not among the plantings. Name them alike.")])
    if (
        answer is scope.page(Monitored).opening
        and scope.page(Flexibility).soil.value
        and "soil" not in found.stocks.pools
    ):
        where = found.scope.page(InventoryFiles).samples.file
        raise InputError([where.error("Soil carbon is counted, so the opening inventory needs soil samples.")])


def holdings(scope: Scope, inputs: Inputs) -> Iterator[Holding]:
    page, has_soil = scope.sound(Monitored), scope.page(Flexibility).soil.value
    page.disturbed.require()
    opening = page.new_land if page.opening.hidden else page.opening
    if not page.opening.hidden and page.opening.require() == BARE and has_soil:
        raise InputError(
            [opening.error("Soil carbon is counted, so the period opens with the inventory that first measured it.")]
        )
    for answer in (page.closing, *([opening] if opening.value not in (None, BARE) else ())):
        _require_volumes(scope, inputs, answer)
    planned = plan_of(scope.project.scope, inputs).plantings
    cut = events_in([page.harvests])
    for each in planned:
        planting, area = each.planting, area_of(each.planting, inputs)
        factor = equations.carbon_per_m3(inputs.number(planting.expansion_factor, "EF", within=each.name))
        with_roots = factor * (1 + inputs.number(planting.root_ratio, "R", within=each.name))
        yield Holding(
            key=planting.id,
            name=each.name,
            page=page,
            area=area,
            pools=[_VOLUME, _SOIL] if has_soil else [_VOLUME],
            events=[*(cut[row] for row in _harvest_rows(scope, inputs)[planting.id]), *events_in([page.disturbances])],
            opening=opening,
            planned_opening={_VOLUME: at(each.volume, 0) * area},
            is_forest=False,
            planned_trees=each.volume * area * with_roots,
            planned_harvest=each.harvested * factor,
            harvest=_harvested(scope, inputs, planting) * factor,
            stratum=each.name if len(planned) > 1 else "",
            carbon_per_m3=with_roots,
        )


def to_date(stage: Stage, before: Totals | None) -> Totals:
    scope, inputs, page = stage.scope, stage.inputs, stage.scope.page(Monitored)
    plantings, soil, harvests = [], [], list[Figure]()
    for planting in plantings_of(scope):
        if (stock := stage.stocks.get(planting.id)) is None:
            if rows := _harvest_rows(scope, inputs)[planting.id]:
                message = f"{page.closing.text} has no stratum of this name, so no stock shows the harvest."
                raise InputError([Problem(page.harvests.cell(rows[0], "planting"), message)])
            continue
        area = stock.holding.area
        volume = named(stock.pools[_VOLUME].closing / area, "Standing volume", "V", P8, stock.subject)
        plantings.append(
            grown(planting, inputs, volume, stock.change(_VOLUME) / area, _harvested(scope, inputs, planting))
        )
        soil += [equations.in_soil(stock.change(_SOIL) / area, area)] if _SOIL in stock.pools else []
        harvests += filter(None, [stock.holding.harvest])
    farm = None if page.farm.hidden else total(inputs.column(page.farm, "tonnes", "E"))
    burning = in_period(plan_of(scope.project.scope, inputs).burning, stage.shares)
    period = account_of(plantings, equations.of_all(soil) if soil else None, farm, burning)
    baseline = stage.to_date(before and before.baseline, period.baseline, "Baseline removals", "R_baseline,all")
    harvested = stage.to_date(before and before.harvested, sum_of(harvests), "Carbon harvested", "H_all")
    assurance = stage.to_date(before and before.included[_ASSURANCE], period.assured - period.above, _ASSURANCE, "D_AF")
    return Totals(
        project=stage.to_date(before and before.project, period.project, "Project removals", "R_project,all"),
        baseline=baseline,
        deductions=[],
        other_stocks=[harvested],
        avoided=-baseline,
        included={_ASSURANCE: assurance},
        period=period,
        harvested=harvested,
    )


def conditions(stage: Stage, totals: Totals) -> Iterator[Check]:
    page, opening = stage.scope.page(Monitored), next(iter(stage.stocks.values())).opening
    if opening and not page.opening.hidden and stage.scope.page(Flexibility).soil.value:
        why = f"{opening.name} is of {in_words(opening.day)}."
        yield condition(
            "Soil carbon from the outset", opening.day <= stage.period.span.first, why, PROVISIONS[2], page.opening
        )


def sampling(stage: Stage, totals: Totals) -> Iterator[Check]:
    stock, target = next(iter(stage.stocks.values())), stage.scope.page(Flexibility).target_pct
    if precision := stock.estimate.precision:
        reached = precision.half_width_pct.value if precision.half_width_pct else 0
        confidence = display(stock.closing.found.stocks.sample.confidence_pct)
        known = f"The closing volume is known to ±{display(reached, 1)} % at {confidence} % confidence"
        if target.hidden or target.value is None:
            verdict, message = Verdict.PASSED, f"{known}. The abridged text sets no bound."
        elif reached <= target.value:
            verdict, message = Verdict.PASSED, f"{known}, which meets the ±{target.text} % stated."
        else:
            verdict, message = Verdict.FAILED, f"{known}, which misses the ±{target.text} % stated. Measure more plots."
        yield Check(verdict, message, PROVISIONS[4], stock.holding.page.closing.location)
