"""The ex-ante estimate with all its checks."""

from collections.abc import Iterator
from dataclasses import dataclass

from standbook.figures import display
from standbook.methodologies.ar_am0010.calculation import conditions
from standbook.methodologies.ar_am0010.calculation.plan import CREDITS, Plan, plan_of
from standbook.methodologies.ar_am0010.calculation.vegetation import (
    as_planned,
    clearing_checks,
    project_area,
    strata_of,
)
from standbook.methodologies.ar_am0010.pages.description import Description
from standbook.methodologies.ar_am0010.pages.planting import Planting
from standbook.methodologies.ar_am0010.standard import CDM
from standbook.monitoring import AREA_TOLERANCE
from standbook.quantifying import (
    Check,
    Deviation,
    Inputs,
    Outcome,
    Project,
    Scope,
    UnitType,
    Verdict,
    deviations_in,
    without_buffer,
)


@dataclass(frozen=True, kw_only=True)
class PlanOutcome(Outcome):
    plan: Plan


def calculate(project: Project, inputs: Inputs) -> PlanOutcome:
    scope = project.scope
    plan = plan_of(scope, inputs)
    buffer, issuable = without_buffer(plan.net, CREDITS)
    return PlanOutcome(
        project=plan.actual,
        baseline=plan.baseline,
        net=plan.net,
        buffer=buffer,
        issuable=issuable,
        checks=[
            *conditions.applicability(scope, inputs),
            *conditions.land(scope, inputs),
            *conditions.forestry(scope, inputs),
            *conditions.baseline_selection(scope, inputs),
            *conditions.additionality(scope, inputs),
            *area_checks(scope, inputs.as_stated),
        ],
        deductions=[plan.work.leakage],
        area=project_area(scope, inputs),
        unit_type=UnitType(scope.page(Description).credit.require().value),
        plan=plan,
    )


def area_checks(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    planted = conditions.planted_area(scope, inputs).value
    whole = project_area(scope, inputs).value
    strata = strata_of(scope)
    where = scope.page(Planting).plantings.location
    if planted > whole * (1 + AREA_TOLERANCE):
        yield Check(
            Verdict.FAILED,
            f"{display(planted)} ha are planted, but the project has {display(whole)} ha.",
            CDM.section("II.2.4"),
            where,
        )
    partly = next((each for each in strata if each.cleared_pct.value != 100), strata[0])
    yield from clearing_checks(scope, as_planned(scope, inputs), planted, inputs, partly.cleared_pct.location)


def deviations(project: Project) -> list[Deviation]:
    return deviations_in(project.scope.page(Description), "warming_potentials")
