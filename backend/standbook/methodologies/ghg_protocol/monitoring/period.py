"""The GHG reduction to a period's end, activity by activity (10.2)."""

from dataclasses import dataclass
from typing import final

from standbook.figures import CO2_PER_CARBON, T_CO2E, Figure, maximum, named, sum_of, sum_or_nothing
from standbook.forest.periods import in_period
from standbook.methodologies.ghg_protocol import equations
from standbook.methodologies.ghg_protocol.calculation import reductions
from standbook.methodologies.ghg_protocol.monitoring.effects import Effects, effects_of
from standbook.methodologies.ghg_protocol.monitoring.page import Monitored, activity_scope
from standbook.methodologies.ghg_protocol.monitoring.stocks import (
    QUANTIFYING,
    Unsampled,
    held_at_the_start,
    joined,
    modelled,
    products,
)
from standbook.methodologies.ghg_protocol.pages.pools import Pool
from standbook.monitoring import BaselineStock, Deduction, Stage, ToDate
from standbook.quantifying import Scope

MODELLED = "Modelled, not measured"


@final
@dataclass(frozen=True)
class ActivityTotals:
    scope: Scope
    planned: reductions.ActivityResult
    unsampled: dict[Pool, Unsampled]
    products: Figure | None
    project: Figure
    baseline: Figure
    was_revised: bool
    effects: Effects


@dataclass(frozen=True, kw_only=True)
class Totals(ToDate):
    activities: dict[str, ActivityTotals]


def _activity(stage: Stage, scope: Scope, before: ActivityTotals | None) -> ActivityTotals:
    page, inputs = scope.page(Monitored), stage.inputs
    planned = reductions.activity_result(activity_scope(scope), inputs)
    unsampled = {
        pool: modelled(stage, scope, planned, pool, before.unsampled[pool] if before else Unsampled())
        for pool in planned.scenario.pools
    }
    stored = before and before.products
    if made := products(scope, inputs):
        stored = stage.to_date(stored, made, "Wood products", "C_products")
    carbon = [stage.stocks[scope.members[1].value].gain, *_others(unsampled, stored)]
    project = named(
        sum_of(carbon) * CO2_PER_CARBON, "Project removals, to date", "R_project", QUANTIFYING, scope.subject
    )
    removals = (
        inputs.number(page.revised_removals, "R_revised")
        if page.revised.value
        else in_period(planned.baseline_removals, stage.shares)
    )
    baseline = stage.to_date(before and before.baseline, removals, "Baseline removals", "R_baseline")
    if planned.baseline.is_the_project:
        # It would have happened anyway, so whatever is measured is the baseline too.
        baseline = named(project, "Baseline removals, to date", "R_baseline", QUANTIFYING, scope.subject)
    effects = effects_of(stage, scope, planned, equations.primary_effect(project, baseline), before and before.effects)
    was_revised = bool(page.revised.value or (before and before.was_revised))
    return ActivityTotals(scope, planned, unsampled, stored, project, baseline, was_revised, effects)


def _others(unsampled: dict[Pool, Unsampled], stored: Figure | None) -> list[Figure]:
    return [*(term for each in unsampled.values() for term in each.terms), *filter(None, [stored])]


def _baseline_stock(stage: Stage, key: str, activity: ActivityTotals) -> BaselineStock:
    planned = activity.planned
    held = held_at_the_start(stage.stocks[key], planned)
    # A revision can tell of a loss that no candidate foresaw.
    is_foreseen = not planned.baseline.is_the_project and not activity.was_revised
    at_risk = (planned.baseline.at_risk(held) if is_foreseen else None) or sum_of([*held.values()])
    return BaselineStock(activity.baseline, at_risk * planned.area)


def to_date(stage: Stage, before: Totals | None) -> Totals:
    earlier = before.activities if before else {}
    activities = {
        each.members[1].value: _activity(stage, each, earlier.get(each.members[1].value))
        for each in joined(stage.scope)
    }
    # A project that is its own baseline causes nothing, secondary effects included.
    effects = [each.effects for each in activities.values() if not each.planned.baseline.is_the_project]

    def summed(terms: list[Figure], label: str, symbol: str) -> Figure:
        return named(
            sum_or_nothing(terms, T_CO2E), f"{label} of all activities, to date", symbol, None, stage.scope.subject
        )

    secondary = summed([each.counted for each in effects], "Secondary effects", "SE")
    deductions = [Deduction("Secondary effects", secondary)]
    if readmitted := [tonnes for each in effects if (tonnes := each.readmitted)]:
        deductions.append(
            Deduction("Effects that proved not to be small", summed(readmitted, "Effects not small", "SE_small"))
        )
    unsampled = [term * CO2_PER_CARBON for each in activities.values() for term in _others(each.unsampled, None)]
    return Totals(
        project=summed([each.project for each in activities.values()], "Project removals", "PR"),
        baseline=summed([each.baseline for each in activities.values()], "Baseline removals", "BR"),
        deductions=deductions,
        other_stocks=[term for each in activities.values() for term in _others(each.unsampled, each.products)],
        baseline_stocks={key: _baseline_stock(stage, key, each) for key, each in activities.items()},
        avoided=maximum(-secondary, 0),
        included={MODELLED: summed(unsampled, "Modelled changes", "PR_model")},
        activities=activities,
    )
