"""A period by vintage, with all its checks."""

from dataclasses import dataclass

from standbook.figures import Figure, named, total
from standbook.methodologies.ar_am0010.calculation import outcome as ex_ante
from standbook.methodologies.ar_am0010.calculation.plan import Plan
from standbook.methodologies.ar_am0010.monitoring.checks import checks_of
from standbook.methodologies.ar_am0010.monitoring.page import Monitored
from standbook.methodologies.ar_am0010.monitoring.period import CREDITS, Reckoning, reckoning_of
from standbook.monitoring import Period, dated_period, inventory_sheets, periods_until, shown
from standbook.quantifying import Inputs, Outcome, Project, Sheet, Verdict, without_buffer


@dataclass(frozen=True)
class PeriodOutcome(Outcome):
    period: Period
    days: Figure
    plan: Plan
    reckoning: Reckoning


def sheets(project: Project, identity: str) -> list[Sheet]:
    scopes = periods_until(project, identity)
    pages = (each.page(Monitored) for each in scopes)
    used = {shown(answer) for page in pages for answer in (page.closing, page.controls_before, page.controls_after)}
    return [*inventory_sheets(project, used), *(each.sheet(Monitored) for each in scopes)]


def calculate(project: Project, inputs: Inputs, identity: str) -> PeriodOutcome:
    period = dated_period(project, identity)
    planned = ex_ante.calculate(project, inputs)
    found = reckoning_of(periods_until(project, identity)[-1], inputs)
    days = period.span.days_by_vintage()

    def by_days(whole: Figure, label: str, symbol: str) -> Figure:
        return named(whole * days / total(days), label, symbol, CREDITS)

    net = by_days(found.net, "Net anthropogenic removals", "C_AR-CDM")
    buffer, issuable = without_buffer(net, CREDITS)
    return PeriodOutcome(
        project=by_days(found.actual, "Actual net removals", "PR"),
        baseline=by_days(found.baseline, "Baseline net removals", "BR"),
        net=net,
        buffer=buffer,
        issuable=issuable,
        checks=[*(each for each in planned.checks if each.verdict is not Verdict.PASSED), *checks_of(found, inputs)],
        tie_breakers=[total(planned.net)],
        unit_type=planned.unit_type,
        to_date=found.to_date,
        period=period,
        days=days,
        plan=planned.plan,
        reckoning=found,
    )
