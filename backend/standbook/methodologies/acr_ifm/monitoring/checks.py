"""The methodology's conditions (A2 and D6), tested again on what really happened."""

from collections.abc import Iterator

import numpy as np

from standbook.figures import display
from standbook.methodologies.acr_ifm import equations
from standbook.methodologies.acr_ifm.calculation.conditions import other_land
from standbook.methodologies.acr_ifm.calculation.inventory import method_checks
from standbook.methodologies.acr_ifm.calculation.plan import plan_of
from standbook.methodologies.acr_ifm.monitoring.page import Monitored
from standbook.methodologies.acr_ifm.monitoring.period import KEY, Totals
from standbook.methodologies.acr_ifm.standard import ACR
from standbook.monitoring import Stage
from standbook.quantifying import Check, affirmed_checks, condition


def conditions(stage: Stage, totals: Totals) -> Iterator[Check]:
    scope, page = stage.scope, stage.scope.page(Monitored)
    yield from affirmed_checks(page, scope)
    yield from method_checks(scope)
    shifted, limit = totals.shifted.value, equations.de_minimis(totals.reductions).value
    why = f"{display(shifted, 0)} t CO₂e have been found to date, against a threshold of {display(limit, 0)}."
    yield condition("Activity shifting within 3 %", shifted <= limit, why, ACR.section("D6"), page.shifted)
    if stage.is_credited:
        yield other_land(scope.project.scope, lambda: totals.leakage.fall)
        yield _stocking(stage, totals)


def _stocking(stage: Stage, totals: Totals) -> Check:
    baseline = plan_of(stage.scope.project.scope, stage.inputs).against.baseline
    higher = np.maximum(baseline.stock.values, baseline.held.values)
    then = float(np.interp(totals.years_credited.value, baseline.held.labels, higher))
    closing = stage.stocks[KEY].last.value
    is_above = closing >= then * (1 - 1e-9)
    why = (
        f"The closing stock of {display(closing, 0)} t C is {'not ' * is_above}below the baseline's {display(then, 0)}."
    )
    advice = "" if is_above else " It has to stay above it for the whole crediting period, so no more can be credited."
    return condition(
        "Stocking above the baseline", is_above, why + advice, ACR.section("A2"), stage.scope.page(Monitored).closing
    )
