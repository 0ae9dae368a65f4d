"""The ex-ante estimate (E1)."""

import math
from dataclasses import dataclass

from standbook.figures import (
    T_CO2E,
    Figure,
    at,
    change,
    constant,
    cumulative,
    display,
    if_below,
    named,
    placed_on,
    total,
)
from standbook.forest.growth.schedule import Schedule
from standbook.forest.scheduling.economics import Case
from standbook.methodologies.acr_ifm import equations
from standbook.methodologies.acr_ifm.calculation import crediting
from standbook.methodologies.acr_ifm.calculation.crediting import Pools, Uncertainty
from standbook.methodologies.acr_ifm.calculation.inventory import opening_errors
from standbook.methodologies.acr_ifm.calculation.leakage import MarketLeakage, market_leakage
from standbook.methodologies.acr_ifm.calculation.opening import as_modelled, tie_of, tied
from standbook.methodologies.acr_ifm.calculation.projection import from_schedule, from_totals, strata_areas
from standbook.methodologies.acr_ifm.calculation.scenarios import (
    Account,
    BaselineAccount,
    baseline_account,
    project_account,
)
from standbook.methodologies.acr_ifm.equations import DE_MINIMIS
from standbook.methodologies.acr_ifm.modelling.allocation import schedule_of
from standbook.methodologies.acr_ifm.modelling.forest import forest_of
from standbook.methodologies.acr_ifm.modelling.programme import AS_GIVEN, Optimum, optimum_of
from standbook.methodologies.acr_ifm.pages.growth import Growth, is_totals
from standbook.methodologies.acr_ifm.pages.safeguards import Leakage
from standbook.methodologies.acr_ifm.pages.scenarios import Baseline, Scenario, is_optimised
from standbook.methodologies.acr_ifm.standard import CREDITING_YEARS, FROM_THE_START, numbered
from standbook.quantifying import CARBON, Inputs, Scope, once
from standbook.questions import InputError, Problem


@dataclass(frozen=True)
class Comparison:
    """The project against one baseline, before anything but equation 27's deductions."""

    baseline: BaselineAccount
    leakage: MarketLeakage
    uncertainty: Uncertainty
    gain: Figure
    shares: dict[str, Figure]
    to_date: Figure


@dataclass(frozen=True)
class DeMinimis:
    limit: Figure
    """Over the crediting period."""
    shifted: Figure
    others: Figure | None
    others_counted: Figure | None
    """These three are for one year."""


@dataclass(frozen=True)
class Plan:
    project: Account
    against: Comparison
    de_minimis: DeMinimis
    net: Figure


@once
def optimum(scope: Scope, inputs: Inputs) -> Optimum | None:
    scope.sound(Growth).source.require()
    return optimum_of(scope) if is_optimised(scope.sound(Baseline), scope) else None


def _account_of(scope: Scope, inputs: Inputs, schedule: Schedule, whose: str) -> BaselineAccount:
    projection = from_schedule(scope, inputs, scope.page(Baseline), schedule, whose)
    return baseline_account(scope, inputs, tied(projection, tie_of(scope, inputs)))


@once
def baseline_schedule(scope: Scope, inputs: Inputs) -> Schedule:
    if found := optimum(scope, inputs):
        return Schedule(found.model.forest, found.solutions[AS_GIVEN].shares)
    return schedule_of(forest_of(scope), scope.page(Baseline).allocation)


@once
def baseline_of(scope: Scope, inputs: Inputs) -> BaselineAccount:
    page = scope.sound(Baseline)
    if not is_totals(page, scope):
        return _account_of(scope, inputs, baseline_schedule(scope, inputs), "Baseline")
    return baseline_account(scope, inputs, tied(from_totals(scope, inputs, page, "Baseline"), tie_of(scope, inputs)))


@once
def project_of(scope: Scope, inputs: Inputs) -> Account:
    return project_account(scope, inputs, tied(as_modelled(scope, inputs), tie_of(scope, inputs)))


def _require_one_opening(scope: Scope) -> None:
    page = scope.page(Scenario)
    if page.totals.stocks.hidden:
        return
    sections = (scope.page(Baseline).totals, page.totals)
    for column in (each.name for each in page.totals.stocks.columns[1:]):
        without, within = (each.stocks.cells(column)[0] * CARBON.factor(each) for each in sections)
        if not math.isclose(without, within, rel_tol=1e-4):
            message = f"Both scenarios open with the same stock, and the baseline's is {display(without)} t C."
            raise InputError([Problem(page.totals.stocks.cell(0, column), message)])


def _pools(scope: Scope, inputs: Inputs, account: Account) -> Pools:
    tie = tie_of(scope, inputs)
    projection = account.projection
    sizes = {"products": account.products}
    for pool, stock, compared in (
        ("live", projection.live, tie and tie.live),
        ("dead", projection.dead, tie and tie.dead),
    ):
        if stock:
            sizes[pool] = compared.measured if compared else at(stock, 0)
    return Pools(opening_errors(scope, inputs, strata_areas(scope, inputs)), sizes)


def _compare(scope: Scope, inputs: Inputs, baseline: BaselineAccount) -> Comparison:
    project = project_of(scope, inputs)
    leakage = market_leakage(scope, inputs, baseline.projection.by_stratum, project.projection.by_stratum)
    uncertainty = crediting.uncertainty_of(scope, _pools(scope, inputs, baseline), _pools(scope, inputs, project))
    gain = named(cumulative(project.removals - baseline.removals), "Project less baseline, to date", "G", numbered(27))
    shares = crediting.shares_deducted(gain, leakage, uncertainty)
    return Comparison(baseline, leakage, uncertainty, gain, shares, equations.net_reductions(gain, *shares.values()))


def _de_minimis(scope: Scope, inputs: Inputs, reductions: Figure) -> DeMinimis:
    page = scope.sound(Leakage)
    shifted = inputs.number(page.shifted, "L_shifted", "Activity-shifting leakage in a year")
    limit = equations.de_minimis(reductions)
    if not page.has_other_sources.require():
        return DeMinimis(limit, shifted, None, None)
    others = named(
        total(inputs.column(page.other_sources, "tonnes", "E")), "Other sources in a year", "E_other", DE_MINIMIS
    )
    counted = if_below(limit, CREDITING_YEARS * others, others, constant(0, T_CO2E))
    return DeMinimis(limit, shifted, others, named(counted, "Other sources deducted in a year", "L_other", DE_MINIMIS))


@once
def plan_of(scope: Scope, inputs: Inputs) -> Plan:
    against = _compare(scope, inputs, baseline_of(scope, inputs))
    _require_one_opening(scope)
    small = _de_minimis(scope, inputs, at(against.to_date, CREDITING_YEARS))
    net = change(placed_on(against.to_date, FROM_THE_START)) - small.shifted
    net = named(net - small.others_counted if small.others_counted else net, "Net reductions", "N", numbered(28))
    return Plan(project_of(scope, inputs), against, small, net)


def case_name(case: Case) -> str:
    moves = (
        f"{what} {each:+g} %".replace("-", "−") for what, each in zip(("prices", "costs"), case, strict=True) if each
    )
    return ", ".join(moves).capitalize() or "As given"


@once
def over_the_range(scope: Scope, inputs: Inputs) -> dict[Case, Comparison]:
    """With the baseline that is best under each set of prices and costs (C1)."""
    if (found := optimum(scope, inputs)) is None:
        return {}
    compared = {}
    as_given = baseline_schedule(scope, inputs).shares
    for case, (shares, _) in found.solutions.items():
        if (shares == as_given).all():
            compared[case] = plan_of(scope, inputs).against
        else:
            schedule = Schedule(found.model.forest, shares)
            compared[case] = _compare(
                scope, inputs, _account_of(scope, inputs, schedule, f"Baseline, {case_name(case).lower()}")
            )
    return compared
