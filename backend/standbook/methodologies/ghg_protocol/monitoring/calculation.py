"""A period's reduction, and its vintages."""

from dataclasses import dataclass

from standbook.figures import CO2_PER_CARBON, T_CO2E, Figure, constant, named, sum_of, total
from standbook.forest.periods import in_period
from standbook.methodologies.ghg_protocol.calculation import project as ex_ante
from standbook.methodologies.ghg_protocol.calculation import reductions
from standbook.methodologies.ghg_protocol.calculation.reductions import ActivityResult
from standbook.methodologies.ghg_protocol.monitoring.checks import period_checks
from standbook.methodologies.ghg_protocol.monitoring.page import MONITORED, EffectUse, Monitored
from standbook.methodologies.ghg_protocol.monitoring.stocks import (
    QUANTIFYING,
    StockChange,
    opening_id,
    stock_change,
)
from standbook.methodologies.ghg_protocol.pages.description import Description
from standbook.methodologies.ghg_protocol.pages.reversibility import Reversibility
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import (
    Period,
    activity_emissions,
    dated_period,
    inventory_sheets,
    project_start,
    reversal_checks,
)
from standbook.quantifying import Inputs, Outcome, Project, Scope, Sheet, Verdict


@dataclass(frozen=True)
class MonitoredActivity:
    scope: Scope
    area: Figure
    stocks: StockChange
    effects: list[Figure]
    """Emissions are negative."""
    project: Figure
    baseline: Figure
    secondary: Figure
    reduction: Figure


@dataclass(frozen=True)
class PeriodOutcome(Outcome):
    period: Period
    shares: Figure
    days: Figure
    secondary: Figure
    activities: list[MonitoredActivity]
    planned: ex_ante.GhgOutcome


def _scopes(project: Project, period: str) -> list[Scope]:
    return [each for each in project.scopes(MONITORED) if each.members[0].value == period]


def sheets(project: Project, period: str) -> list[Sheet]:
    scopes = _scopes(project, period)
    used = {each for scope in scopes for each in (opening_id(scope), scope.page(Monitored).closing.value)}
    return [*inventory_sheets(project, used), *(each.sheet(Monitored) for each in scopes)]


def calculate(project: Project, inputs: Inputs, identity: str) -> PeriodOutcome:
    period = dated_period(project, identity)
    span = period.span
    planned = ex_ante.calculate(project, inputs)
    shares = span.share_of_years(project_start(project.scope).require())
    days = span.days_by_vintage()
    scopes = _scopes(project, identity)
    activities = [
        _activity(scope, inputs, each, shares) for scope, each in zip(scopes, planned.activities, strict=True)
    ]

    def by_vintage(name: str, label: str, symbol: str) -> Figure:
        whole = named(
            sum_of([getattr(each, name) for each in activities]),
            f"{label} in the period",
            f"{symbol}_period",
            QUANTIFYING,
        )
        return named(whole * days / total(days), label, symbol, GHG.section("12.7"))

    net = by_vintage("reduction", "GHG reduction", "N")
    buffer = reductions.buffer(net, inputs.number(project.scope.page(Reversibility).buffer_pct, "b", "Buffer share"))
    return PeriodOutcome(
        project=by_vintage("project", "Project removals", "PR"),
        baseline=by_vintage("baseline", "Baseline removals", "BR"),
        secondary=by_vintage("secondary", "Secondary effects", "SE"),
        net=net,
        buffer=buffer,
        issuable=reductions.issuable(net, buffer),
        checks=[
            *(each for each in planned.checks if each.verdict is not Verdict.PASSED),
            *(check for each in activities for check in period_checks(each.scope, each.stocks.ends, each.area)),
            *reversal_checks(net, period, GHG.clause("chapter 11")),
        ],
        tie_breakers=[-total(buffer), total(planned.net), *planned.tie_breakers],
        period=period,
        shares=shares,
        days=days,
        activities=activities,
        planned=planned,
    )


def _activity(scope: Scope, inputs: Inputs, planned: ActivityResult, shares: Figure) -> MonitoredActivity:
    def figure(value: Figure, label: str, symbol: str) -> Figure:
        return named(value, label, symbol, QUANTIFYING, scope.subject)

    page = scope.page(Monitored)
    stocks = stock_change(scope, inputs, planned, shares)
    project = figure(stocks.change * CO2_PER_CARBON * planned.area, "Project removals", "R_project")
    potentials = scope.page(Description).warming_potentials.require()
    fraction = stocks.ends.closing.stocks.factors.carbon_fraction
    effects = [
        figure(-each, each.title.label, "S_measured")
        for each in activity_emissions(page.data, inputs, fraction, potentials, GHG.section("3.4"))
    ]
    effects += [
        figure(in_period(co2e, shares), f"{each.effect.location.trail[-1]}, as estimated ex ante", "S_estimated")
        for each in planned.estimates
        if each.counted and (co2e := each.co2e) and page.effects.of(each.effect.id) is not EffectUse.REPLACED
    ]
    baseline = in_period(planned.baseline_removals, shares)
    if planned.baseline.is_the_project:
        # It would have happened anyway, so whatever is measured is the baseline too.
        baseline, effects = project, []
    baseline = figure(baseline, "Baseline removals", "R_baseline")
    secondary = figure(sum_of(effects) if effects else constant(0, T_CO2E), "Secondary effects", "S")
    reduction = reductions.activity_reduction(reductions.primary_effect(project, baseline), secondary)
    return MonitoredActivity(scope, planned.area, stocks, effects, project, baseline, secondary, reduction)
