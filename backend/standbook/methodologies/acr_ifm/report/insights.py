"""What each step's answers work out to, shown beneath them as they are typed."""

from standbook.chapters import conditions_table, notices
from standbook.documents import Block, Heading, when_ready
from standbook.figures import total
from standbook.methodologies.acr_ifm.calculation import checks, conditions
from standbook.methodologies.acr_ifm.calculation.inventory import DEAD, LIVE, opening_cruise
from standbook.methodologies.acr_ifm.calculation.opening import opening_checks
from standbook.methodologies.acr_ifm.calculation.plan import (
    baseline_of,
    baseline_schedule,
    optimum,
    plan_of,
    project_of,
)
from standbook.methodologies.acr_ifm.pages.growth import is_modelled
from standbook.methodologies.acr_ifm.pages.scenarios import Baseline, Scenario
from standbook.methodologies.acr_ifm.report import accounts, growth, schedule
from standbook.quantifying import Inputs, Scope


def eligibility(scope: Scope, inputs: Inputs) -> list[Block]:
    return conditions_table("Every condition of eligibility", conditions.eligibility(scope, inputs))


def additionality(scope: Scope, inputs: Inputs) -> list[Block]:
    return conditions_table("The three tests", conditions.additionality(scope, inputs))


def stands(scope: Scope, inputs: Inputs) -> list[Block]:
    return [growth.strata_table(scope, inputs), *notices(checks.stand_checks(scope))]


def opening(scope: Scope, inputs: Inputs) -> list[Block]:
    return (
        growth.comparison_blocks(scope, inputs)
        + notices(opening_checks(scope, inputs))
        + when_ready(lambda: uncertainty(scope, inputs))
    )


def uncertainty(scope: Scope, inputs: Inputs) -> list[Block]:
    plan = plan_of(scope, inputs)
    cruise = opening_cruise(scope, inputs)
    found = plan.against.uncertainty
    if cruise is None:
        return accounts.uncertainty_blocks(found)
    stock = cruise.found.stocks.sum_of_pools(LIVE + DEAD if cruise.dead else LIVE, "Counted pools")
    return accounts.uncertainty_blocks(found) + accounts.more_plots_blocks(cruise, stock, found, total(plan.net))


def harvest_schedule(scope: Scope, inputs: Inputs) -> list[Block]:
    if not is_modelled(None, scope):
        return []
    found = optimum(scope, inputs)
    blocks = schedule.schedule_blocks(scope, baseline_schedule(scope, inputs), scope.sheet(Baseline).key, "Baseline")
    return blocks + (schedule.binding_blocks(found) if found else [])


def baseline(scope: Scope, inputs: Inputs) -> list[Block]:
    if not is_modelled(None, scope):
        return accounts.baseline_blocks(baseline_of(scope, inputs))
    return [
        *notices(checks.baseline_checks(scope, inputs)),
        *when_ready(
            lambda: notices(checks.range_checks(scope, inputs)),
            lambda: accounts.baseline_blocks(baseline_of(scope, inputs)),
        ),
        Heading("The schedule", 3),
        *harvest_schedule(scope, inputs),
        *when_ready(
            lambda: schedule.range_blocks(scope, inputs),
            lambda: [Heading("What it is worth", 3), *schedule.cash_blocks(scope, inputs)],
        ),
    ]


def project_schedule(scope: Scope, inputs: Inputs) -> list[Block]:
    planned = project_of(scope, inputs).projection.schedule
    return schedule.schedule_blocks(scope, planned, scope.sheet(Scenario).key, "Project") if planned else []


def scenario(scope: Scope, inputs: Inputs) -> list[Block]:
    project = project_of(scope, inputs)
    return [
        *when_ready(
            lambda: notices(checks.project_checks(scope)),
            lambda: [accounts.baseline_graph(baseline_of(scope, inputs), project)],
        ),
        *accounts.project_blocks(project),
        *when_ready(lambda: project_schedule(scope, inputs)),
    ]


def barrier(scope: Scope, inputs: Inputs) -> list[Block]:
    return accounts.returns_blocks(scope, inputs) + notices([conditions.financial_barrier(scope, inputs)])


def leakage(scope: Scope, inputs: Inputs) -> list[Block]:
    plan = plan_of(scope, inputs)
    return [
        *accounts.leakage_blocks(plan.against.leakage),
        *accounts.de_minimis_blocks(plan.de_minimis),
        *notices(conditions.shifting(scope, inputs)),
    ]
