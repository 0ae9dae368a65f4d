"""The ex-ante estimate by year, with its checks."""

from dataclasses import dataclass

from standbook.figures import Figure, change, fraction, maximum, minimum, named, placed_on, sum_of, years
from standbook.methodologies.vm0047.calculation import conditions, land, slips
from standbook.methodologies.vm0047.calculation.plan import (
    Plan,
    area_of,
    highest_so_far,
    of_all,
    plan_of,
    sound_cohorts,
)
from standbook.methodologies.vm0047.pages.description import Description
from standbook.methodologies.vm0047.standard import AVERAGE, BUFFER, numbered
from standbook.monitoring import risk_checks, risk_rating
from standbook.quantifying import Inputs, Outcome, Scope, once

UNCERTAINTY, EMISSIONS, LEAKAGE, ABOVE_AVERAGE = (
    "Uncertainty",
    "Project emissions",
    "Leakage",
    "Beyond the long-term average",
)


@dataclass(frozen=True, kw_only=True)
class PlanOutcome(Outcome):
    plan: Plan


@once
def outcome_of(scope: Scope, inputs: Inputs) -> PlanOutcome:
    plan, credited = plan_of(scope, inputs), years(0, scope.page(Description).duration_years.require())

    def yearly(to_date: Figure, label: str, symbol: str) -> Figure:
        return named(change(placed_on(to_date, credited)), label, symbol, None, ())

    removals, baseline = yearly(plan.change, "Project removals", "PR"), yearly(plan.baseline, "Baseline removals", "BR")
    spared = [yearly(plan.emissions, EMISSIONS, "PE_year"), yearly(plan.leakage, LEAKAGE, "LK_year")]
    deductions = [yearly(plan.uncertainty, UNCERTAINTY, "D_year"), *spared]
    if plan.average:
        stocks = named(plan.change - plan.baseline - plan.uncertainty, "Creditable stocks", "S", None, ())
        emitted = plan.emissions + plan.leakage
        beyond = stocks - emitted - minimum(highest_so_far(stocks) - emitted, plan.average)
        deductions.append(
            yearly(named(beyond, f"{ABOVE_AVERAGE}, to date", "D_LA", AVERAGE), ABOVE_AVERAGE, "D_LA,year")
        )
    net = named(removals - baseline - sum_of(deductions), "Carbon dioxide removals", "CR", numbered(32))
    buffer = named(fraction(risk_rating(scope, inputs)) * maximum(net + sum_of(spared), 0), "Buffer", "BUF", BUFFER)
    return PlanOutcome(
        project=removals,
        baseline=baseline,
        deductions=deductions,
        net=net,
        buffer=buffer,
        issuable=named(net - buffer, "Issuable", "I", BUFFER),
        area=of_all([area_of(each, inputs) for each in sound_cohorts(scope)], "Project area", "A_all"),
        checks=[
            *conditions.all_checks(scope, inputs, plan, net),
            *land.all_checks(scope),
            *slips.in_the_plan(scope),
            *risk_checks(scope, inputs),
        ],
        plan=plan,
    )
