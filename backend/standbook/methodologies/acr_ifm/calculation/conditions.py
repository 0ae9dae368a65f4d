"""Eligibility (A2 and B1–B3), additionality (B4) and permanence (B5). Each is tested as far as the answers allow."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from standbook.figures import Citation, Figure, display
from standbook.forest.conversions import HA_PER_ACRE
from standbook.forest.growth.forest import some_of
from standbook.forest.periods import anniversary, is_more_than
from standbook.methodologies.acr_ifm import standard
from standbook.methodologies.acr_ifm.calculation.barrier import BARRIER, returns_of
from standbook.methodologies.acr_ifm.calculation.inventory import opening_cruise
from standbook.methodologies.acr_ifm.calculation.plan import baseline_of, plan_of, project_of
from standbook.methodologies.acr_ifm.equations import SMALL_FALL_PCT
from standbook.methodologies.acr_ifm.pages.description import Description
from standbook.methodologies.acr_ifm.pages.eligibility import Additionality, Eligibility
from standbook.methodologies.acr_ifm.pages.finance import Barrier
from standbook.methodologies.acr_ifm.pages.growth import Growth
from standbook.methodologies.acr_ifm.pages.owners import NoShifting, Owner, Owners, Ownership
from standbook.methodologies.acr_ifm.pages.safeguards import Leakage, Permanence
from standbook.methodologies.acr_ifm.pages.scenarios import Scenario
from standbook.methodologies.acr_ifm.pages.strata import Opening
from standbook.methodologies.acr_ifm.standard import ACR, CREDITING_YEARS
from standbook.monitoring import risk_checks
from standbook.quantifying import AREA, Check, Inputs, Scope, Tested, affirmed_checks, tested
from standbook.questions import Entry, in_words

_A2 = ACR.section("A2")
_B3 = ACR.section("B3")
_D6 = ACR.section("D6")
_NOISE = 1e-9


def _owners(scope: Scope) -> list[Owner]:
    return scope.sound(Owners).owners.require()


def _name(owner: Owner) -> str:
    return owner.location.trail[-1]


def _private(scope: Scope, inputs: Inputs) -> Tested:
    public = [_name(each) for each in _owners(scope) if each.ownership.require() is Ownership.PUBLIC]
    return not public, f"Publicly owned: {some_of(public)}." if public else "Every owner is private."


def _holdings(scope: Scope, inputs: Inputs) -> Tested:
    acres, owner = min(
        (each.holdings.require() * AREA.factor(each) / HA_PER_ACRE, _name(each)) for each in _owners(scope)
    )
    is_large = acres > standard.SMALLEST_HOLDING_ACRES * (1 + _NOISE)
    return is_large, f"The smallest holding, that of {owner}, is {display(acres, 1)} acres."


def _start(scope: Scope, inputs: Inputs) -> Tested:
    start = scope.sound(Description).first_start
    is_late_enough = start.require() >= standard.EARLIEST_START
    return is_late_enough, f"{start.text} is {'not ' * is_late_enough}before {in_words(standard.EARLIEST_START)}."


def _crediting(scope: Scope, inputs: Inputs) -> Tested:
    page = scope.sound(Description)
    first = page.first_start.require()
    start = page.start_date.require()
    apart = start.year - first.year
    if page.is_renewal.value and (apart <= 0 or apart % CREDITING_YEARS or start != anniversary(first, apart)):
        return False, f"A renewal starts a multiple of {CREDITING_YEARS} years after the first start, to the day."
    which = f"Crediting period {1 + apart // CREDITING_YEARS}" if apart else "It"
    return True, f"{which} runs for {CREDITING_YEARS} years from {page.start_date.text}."


def _term(scope: Scope, inputs: Inputs) -> Tested:
    page = scope.sound(Description)
    to_period_end = page.start_date.require().year - page.first_start.require().year + CREDITING_YEARS
    term = page.term_years.require()
    least = max(standard.TERM_YEARS, to_period_end)
    return term >= least, f"The owners commit to {term} years from the first start, and {least} are needed."


def _maps(scope: Scope, inputs: Inputs) -> Tested:
    page = scope.sound(Eligibility)
    for entry in (page.boundary, page.topographic_map, page.location_map, page.parcel_map):
        entry.require()
    return True, "The boundary is described, and all three maps are attached."


def _plot_age(scope: Scope, inputs: Inputs) -> Tested:
    page = scope.sound(Description)
    cruise = opening_cruise(scope, inputs)
    oldest = cruise.oldest_plot if cruise else scope.page(Opening).oldest_plot.require()
    used_on = max(page.plan_date.require(), page.start_date.require())
    is_old = is_more_than(standard.OLDEST_PLOTS_YEARS, oldest, used_on)
    age = f"{'more' if is_old else 'no more'} than {standard.OLDEST_PLOTS_YEARS} years"
    return not is_old, f"The oldest plot is of {in_words(oldest)}, {age} before {in_words(used_on)}."


def _stocking(scope: Scope, inputs: Inputs) -> Tested:
    baseline = baseline_of(scope, inputs)
    within = slice(1, CREDITING_YEARS + 1)
    higher = np.maximum(baseline.stock.values[within], baseline.held.values[within])
    lead = project_of(scope, inputs).stock.values[within] - higher
    noise = _NOISE * higher.max()
    if len(below := np.flatnonzero(lead < -noise)):
        return (
            False,
            f"The project's stock is below the baseline's in year{'s' * (len(below) > 1)} {some_of(below + 1)}.",
        )
    if lead[-1] <= noise:
        return False, "The project's stock is no higher than the baseline's when the crediting period ends."
    level = np.flatnonzero(lead <= noise) + 1
    but = f" The two are level in year{'s' * (len(level) > 1)} {some_of(level)}." if len(level) else ""
    return (
        True,
        f"The project's stock is never below the baseline's, and ends {display(lead[-1], 0)} t C above it.{but}",
    )


def _why_not_shown(owner: Owner, scope: Scope) -> str:
    basis = owner.no_shifting.require()
    start = scope.sound(Description).first_start.require()
    if basis is NoShifting.NO_OTHER_LAND:
        return "has other timberland" if owner.holdings.require() > owner.area.require() else ""
    if basis is NoShifting.NONE:
        return "shows nothing"
    owner.no_shifting_evidence.require()
    is_recent = basis is NoShifting.PLANS and anniversary(owner.plans_date.require(), 2) > start
    return "has plans made less than 24 months before the start" if is_recent else ""


def _shown_not_to_shift(scope: Scope, fall: float) -> Tested:
    if fall <= SMALL_FALL_PCT * (1 + _NOISE):
        return True, f"The harvest falls by no more than {SMALL_FALL_PCT} %, so nothing has to be shown."
    faults = [f"{_name(each)} {why}" for each in _owners(scope) if (why := _why_not_shown(each, scope))]
    shown = some_of(faults) if faults else "every owner shows that it will not move to other land"
    return not faults, f"The harvest falls by {display(fall, 1)} %, and {shown}."


def _little_shifting(scope: Scope, inputs: Inputs) -> Tested:
    small = plan_of(scope, inputs).de_minimis
    tonnes, limit = small.shifted.value * CREDITING_YEARS, small.limit.value
    return tonnes <= limit * (
        1 + _NOISE
    ), f"{display(tonnes, 0)} t CO₂e are expected, against a threshold of {display(limit, 0)}."


def _barrier(scope: Scope, inputs: Inputs) -> Tested:
    # No amount is named, since the prices behind it may be confidential.
    is_worse = returns_of(scope, inputs)[-1].at_hurdle.value < -0.005
    worth = "less than" if is_worse else "as much as, or more than,"
    return (
        is_worse,
        f"With no carbon revenue, and at the owner's least acceptable rate, the project is worth {worth} the baseline.",
    )


def eligibility(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    described = scope.page(Description)
    land = scope.page(Eligibility)
    owners = scope.page(Owners).owners

    def test(title: str, clause: Citation, where: Entry[Any], rule: Callable[[Scope, Inputs], Tested]) -> Check:
        return tested(title, clause, where, rule, scope, inputs)

    yield test("Private land", _A2, owners, _private)
    yield test("Over 1,000 acres", _A2, owners, _holdings)
    for owner in owners:
        yield from (replace(each, message=f"{_name(owner)}. {each.message}") for each in affirmed_checks(owner, scope))
    yield from affirmed_checks(land, scope)
    yield test("Boundary and maps", ACR.section("B2"), land.boundary, _maps)
    yield test("Start date", _B3, described.first_start, _start)
    yield test("Crediting period", _B3, described.start_date, _crediting)
    yield test("Term", _B3, described.term_years, _term)
    yield from affirmed_checks(described, scope)
    yield test("Age of the plot data", ACR.section("C3.1.1"), scope.page(Opening).inventory, _plot_age)
    yield from affirmed_checks(scope.page(Growth), scope)
    yield test("Stocking above the baseline", _A2, scope.page(Scenario).management, _stocking)
    yield from shifting(scope, inputs)
    yield from affirmed_checks(scope.page(Permanence), scope)
    yield from risk_checks(scope, inputs)


def other_land(scope: Scope, fall: Callable[[], Figure]) -> Check:
    """`fall` gives that of the harvest, as planned or as it turned out."""
    return tested(
        "The owners' other land", _D6, scope.page(Owners).owners, lambda: _shown_not_to_shift(scope, fall().value)
    )


def shifting(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    yield other_land(scope, lambda: plan_of(scope, inputs).against.leakage.fall)
    yield tested("Activity shifting within 3 %", _A2, scope.page(Leakage).shifted, _little_shifting, scope, inputs)


def financial_barrier(scope: Scope, inputs: Inputs) -> Check:
    return tested("Financial barrier", BARRIER, scope.page(Barrier).hurdle_pct, _barrier, scope, inputs)


def additionality(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    yield from affirmed_checks(scope.page(Additionality), scope)
    yield financial_barrier(scope, inputs)
