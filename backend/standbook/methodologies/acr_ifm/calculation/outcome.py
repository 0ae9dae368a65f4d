"""The ex-ante estimate with all its checks."""

from dataclasses import dataclass

from standbook.documents import StatedError
from standbook.figures import Figure, change, named, placed_on, throughout, total
from standbook.methodologies.acr_ifm import equations
from standbook.methodologies.acr_ifm.calculation import checks, conditions, crediting
from standbook.methodologies.acr_ifm.calculation.inventory import POOL_NAMES
from standbook.methodologies.acr_ifm.calculation.opening import opening_checks, tie_of
from standbook.methodologies.acr_ifm.calculation.plan import Plan, plan_of
from standbook.methodologies.acr_ifm.calculation.projection import project_area
from standbook.methodologies.acr_ifm.pages.description import Description
from standbook.methodologies.acr_ifm.pages.growth import is_fvs
from standbook.methodologies.acr_ifm.pages.strata import Opening, is_measured
from standbook.methodologies.acr_ifm.standard import FROM_THE_START, YEARS
from standbook.monitoring import inventory_sheets
from standbook.quantifying import Deviation, Inputs, Outcome, Project, Sheet, UnitType, deviations_in


@dataclass(frozen=True, kw_only=True)
class PlanOutcome(Outcome):
    plan: Plan


def calculate(project: Project, inputs: Inputs) -> PlanOutcome:
    scope = project.scope
    plan = plan_of(scope, inputs)
    buffer = equations.buffer(plan.net, crediting.buffer_share(scope, inputs))
    return PlanOutcome(
        project=plan.project.removals,
        baseline=plan.against.baseline.removals,
        deductions=_deductions(plan),
        area=project_area(scope, inputs),
        net=plan.net,
        buffer=buffer,
        issuable=equations.erts(plan.net, buffer),
        checks=[
            *conditions.eligibility(scope, inputs),
            *conditions.additionality(scope, inputs),
            *checks.ownership_checks(scope, inputs),
            *(checks.output_checks(scope) if is_fvs(None, scope) else ()),
            *checks.stand_checks(scope),
            *opening_checks(scope, inputs),
            *checks.baseline_checks(scope, inputs),
            *checks.range_checks(scope, inputs),
            *checks.project_checks(scope),
        ],
        unit_type=UnitType.ERT,
        tie_breakers=[-total(buffer)],
        plan=plan,
        stated_errors=[] if tie_of(scope, inputs) else _typed_errors(plan),
    )


def _deductions(plan: Plan) -> list[Figure]:
    against, small = plan.against, plan.de_minimis
    by_year = {name: change(placed_on(against.gain * share, FROM_THE_START)) for name, share in against.shares.items()}
    steady = {crediting.SHIFTING: small.shifted, crediting.OTHER_SOURCES: small.others_counted}
    by_year |= {name: throughout(each, YEARS) for name, each in steady.items() if each}
    return [named(each, name, "D", None) for name, each in by_year.items()]


def _typed_errors(plan: Plan) -> list[StatedError]:
    """Both scenarios start from one inventory, so its error moves them together."""
    uncertainty = plan.against.uncertainty
    scenarios = (plan.against.baseline.projection, plan.project.projection)
    moved = {
        "live": [each.live for each in scenarios],
        "dead": [each.dead for each in scenarios if each.dead],
        "products": [harvest for each in scenarios for harvest in each.harvests.values()],
    }
    return [
        StatedError(
            f"Sampling error of {POOL_NAMES[pool]}", getattr(error, uncertainty.method.value).value, moved[pool]
        )
        for pool, error in uncertainty.baseline.errors.items()
    ]


def planned_from(project: Project) -> list[Sheet]:
    if not is_measured(None, project.scope):
        return []
    return inventory_sheets(project, [project.scope.page(Opening).inventory.value], in_period=False)


def deviations(project: Project) -> list[Deviation]:
    scope = project.scope
    return deviations_in(scope.page(Description), "warming_potentials") + deviations_in(scope.page(Opening), "errors")
