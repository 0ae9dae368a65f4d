"""A period with all its checks."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from standbook.figures import display, total
from standbook.methodologies.acr_ifm import equations
from standbook.methodologies.acr_ifm.calculation import crediting
from standbook.methodologies.acr_ifm.calculation import outcome as ex_ante
from standbook.methodologies.acr_ifm.calculation.inventory import method_checks, opening_cruise
from standbook.methodologies.acr_ifm.calculation.plan import Plan
from standbook.methodologies.acr_ifm.calculation.projection import project_area
from standbook.methodologies.acr_ifm.monitoring.page import Monitored
from standbook.methodologies.acr_ifm.monitoring.period import PRECISION, Reckoning, reckoning_of
from standbook.methodologies.acr_ifm.pages.strata import Opening
from standbook.methodologies.acr_ifm.standard import ACR, CONFIDENCE_PCT, DE_MINIMIS_PCT, PRECISION_PCT
from standbook.monitoring import Period, dated_period, inventory_sheets, period_checks, periods_until
from standbook.quantifying import Check, Inputs, Outcome, Project, Sheet, UnitType, Verdict, affirmed_checks, condition


@dataclass(frozen=True)
class PeriodOutcome(Outcome):
    period: Period
    plan: Plan
    reckoning: Reckoning


def sheets(project: Project, identity: str) -> list[Sheet]:
    scopes = periods_until(project, identity)
    used = {project.scope.page(Opening).inventory.value, *(each.page(Monitored).closing.value for each in scopes)}
    return [*inventory_sheets(project, used), *(each.sheet(Monitored) for each in scopes)]


def calculate(project: Project, inputs: Inputs, identity: str) -> PeriodOutcome:
    period = dated_period(project, identity)
    planned = ex_ante.calculate(project, inputs)
    found = reckoning_of(periods_until(project, identity)[-1], inputs)
    buffer = equations.buffer(found.net, crediting.buffer_share(project.scope, inputs))
    checks = [
        *(each for each in planned.checks if each.verdict is not Verdict.PASSED),
        *_checks(found, period, planned.plan, inputs),
    ]
    return PeriodOutcome(
        project=found.project,
        baseline=found.baseline,
        net=found.net,
        buffer=buffer,
        issuable=equations.erts(found.net, buffer),
        checks=list(dict.fromkeys(checks)),
        unit_type=UnitType.ERT,
        tie_breakers=[-total(buffer), total(planned.net)],
        period=period,
        plan=planned.plan,
        reckoning=found,
        stated_errors=planned.stated_errors,
    )


def _precision(found: Reckoning) -> Check:
    precision = found.closing.stock.precision
    where = found.scope.page(Monitored).closing.location
    reached = display(precision.half_width_pct.value if precision and precision.half_width_pct else 0, 1)
    known = f"The closing stock is known to ±{reached} % at {CONFIDENCE_PCT} % confidence"
    if found.closing.reported.value < found.closing.mean.value:
        return Check(
            Verdict.WARNING, f"{known}, which misses ±{PRECISION_PCT} %. Its lower bound is reported.", PRECISION, where
        )
    return Check(Verdict.PASSED, f"{known}, within the ±{PRECISION_PCT} % required.", PRECISION, where)


def _checks(found: Reckoning, period: Period, plan: Plan, inputs: Inputs) -> Iterator[Check]:
    scope, closing = found.scope, found.closing.cruise.found
    page = scope.page(Monitored)
    yield _precision(found)
    yield from affirmed_checks(page, scope)
    shifted = found.so_far.shifted.value
    limit = DE_MINIMIS_PCT / 100 * max(found.so_far.reductions.value, 0)
    why = f"{display(shifted, 0)} t CO₂e have been found to date, against a threshold of {display(limit, 0)}."
    yield condition("Activity shifting within 3 %", shifted <= limit, why, ACR.section("D6"), page.shifted)
    yield from _stocking(found, plan)
    yield from method_checks(scope)
    if opening_cruise(scope.project.scope, inputs) is None:
        message = "The opening stock was worked up elsewhere, so Standbook cannot show that the same equations gave it."
        yield Check(Verdict.WARNING, message, ACR.section("C3.1.1"), scope.page(Opening).inventory.location)
    yield from period_checks.coverage_checks(closing, project_area(scope.project.scope, inputs), PRECISION)
    yield from period_checks.date_checks(closing, period.span.last, "end", PRECISION)
    yield from period_checks.activity_checks(page, closing, ACR.section("D4"))
    yield from period_checks.reversal_checks(found.net, period, ACR.section("B5"))


def _stocking(found: Reckoning, plan: Plan) -> Iterator[Check]:
    held = plan.against.baseline.held
    then = float(np.interp(found.elapsed.value, held.labels, held.values))
    if found.closing.reported.value < then:
        message = f"The closing stock is below the baseline's {display(then, 0)} t C, and has to stay above it."
        yield Check(Verdict.WARNING, message, ACR.section("A2"), found.scope.page(Monitored).closing.location)
