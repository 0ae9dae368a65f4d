"""Applicability, the pools that have to be counted, additionality, and the quality of the matches."""

from collections.abc import Iterator
from typing import NamedTuple

from standbook.figures import Figure, display, named
from standbook.forest.benchmark.rules import MATCHING_RULES
from standbook.forest.finance import present_value
from standbook.methodologies.vm0047.calculation.land import of_cohort
from standbook.methodologies.vm0047.calculation.matches import is_withheld as has_no_imagery
from standbook.methodologies.vm0047.calculation.matches import matched
from standbook.methodologies.vm0047.calculation.plan import Plan, forecast_of, is_harvested, sound_cohorts
from standbook.methodologies.vm0047.pages.cohort_pages import Benchmark
from standbook.methodologies.vm0047.pages.cohorts import scope_of, uses
from standbook.methodologies.vm0047.pages.conditions import (
    INVESTMENT,
    PRACTICE,
    Additionality,
    Applicability,
    LandUse,
    Pool,
    Pools,
    SoilWork,
    needs_investment,
)
from standbook.methodologies.vm0047.pages.description import Safeguards
from standbook.methodologies.vm0047.pages.emissions import Leakage
from standbook.methodologies.vm0047.pages.growth import Approach, Growth
from standbook.methodologies.vm0047.standard import AVERAGE, BENCHMARK, SIGNIFICANCE, VM0047
from standbook.quantifying import Check, Inputs, Scope, Tested, Verdict, affirmed_checks, condition, filled, tested

_DE_MINIMIS, _COMMON_PCT, _MOST_COVER_PCT, _MOST_CUT = 0.05, 15, 10, 0.2


def _zero_baseline(page: Applicability) -> Tested:
    use, cover = page.land_use.require(), page.woody_cover_pct.require()
    return use is not LandUse.OTHER and cover < _MOST_COVER_PCT, (
        f"The land is: {use.label.lower()}. Its woody cover was {display(cover)} %. It has to be cropland, a "
        f"settlement or other land, with under {_MOST_COVER_PCT} %."
    )


def applicability(scope: Scope) -> list[Check]:
    page = scope.page(Applicability)
    by_census = [tested("A baseline of zero", VM0047.section("6.2"), page.land_use, _zero_baseline, page)]
    return [*affirmed_checks(page, scope), *by_census * uses(scope, Approach.CENSUS)]


class Source(NamedTuple):
    label: str
    tonnes: float
    is_significant: bool


def significance(scope: Scope, plan: Plan, removals: float) -> list[Source]:
    """Appendix 2, largest first."""
    table = scope.sound(Pools).decreases
    listed = [] if table.is_blank else zip(filled(table, "pool"), filled(table, "tonnes"), strict=True)
    sources = {pool.label: tonnes for pool, tonnes in listed}
    sources |= {each.title.label: float(each.values.sum()) for each in (plan.burning, plan.fertiliser)}
    whole = left = sum(sources.values())
    found, limit = [], _DE_MINIMIS * removals
    for label, tonnes in sorted(sources.items(), key=lambda each: -each[1]):
        is_needed = whole >= limit and (left > _DE_MINIMIS * whole * (1 + 1e-9) or left >= limit)
        found += [Source(label, tonnes, is_needed)] * (tonnes > 0)
        left -= tonnes
    return found


def _pools_counted(scope: Scope, plan: Plan, removals: float) -> Tested:
    page = scope.sound(Pools)
    reasons = {
        each.label: "its decrease is significant" for each in significance(scope, plan, removals) if each.is_significant
    }
    if page.removes_dead_wood.require():
        reasons[Pool.DEAD_WOOD.label] = "it is removed"
    if page.soil_work.require() is SoilWork.MORE or (page.soil_work.value is SoilWork.ONCE and is_harvested(scope)):
        reasons[Pool.SOIL.label] = (
            "of how the soil is disturbed"
            if page.soil_work.value is SoilWork.MORE
            else "the project disturbs the soil and harvests"
        )
    lacking = [
        f"{pool.label} has to be counted, because {reasons[pool.label]}."
        for pool in Pool
        if pool.label in reasons and not getattr(page, pool.value).value
    ]
    return not lacking, " ".join(lacking) or "Every pool that has to be counted is."


def pools(scope: Scope, plan: Plan, net: Figure) -> list[Check]:
    where, removals = scope.page(Pools).soil_work, float(net.values.sum())
    return [tested("Pools", SIGNIFICANCE, where, _pools_counted, scope, plan, removals)] * uses(scope, Approach.AREA)


def cash_flow(scope: Scope, inputs: Inputs) -> tuple[Figure, Figure]:
    """With its present value."""
    page = scope.sound(Additionality)
    axis = inputs.axis(page.flows, "year", "year")
    flow = inputs.column(page.flows, "revenue", "V", axis) - inputs.column(page.flows, "costs", "K", axis)
    flow = named(flow, "Net cash flow without credits", "NCF", INVESTMENT)
    rate = inputs.number(page.required_return_pct, "r")
    return flow, named(present_value(flow, rate), "Net present value without credits", "NPV", INVESTMENT)


def _unattractive(scope: Scope, inputs: Inputs) -> Tested:
    page, worth = scope.page(Additionality), cash_flow(scope, inputs)[1].value
    alternative = page.alternative_npv.value or 0
    return worth < alternative, (
        f"Without credits its net present value is {display(worth, 0)} at {page.required_return_pct.text} %, and has "
        f"to be under {display(alternative, 0)}."
    )


def _uncommon(page: Additionality) -> Tested:
    share = page.adoption_pct.require()
    return (
        share < _COMMON_PCT,
        f"{display(share)} % of like landowners plant so. From {_COMMON_PCT} % it is common practice.",
    )


def additionality(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    page = scope.page(Additionality)
    yield from affirmed_checks(page, scope)
    if needs_investment(page, scope):
        yield tested("Investment analysis", INVESTMENT, page.flows, _unattractive, scope, inputs)
    elif page.other_revenue.value is False and is_harvested(scope):
        message = (
            "The project harvests, yet is said to have no revenue but credits. If wood is sold, it needs an "
            "investment analysis."
        )
        yield Check(Verdict.WARNING, message, INVESTMENT, page.other_revenue.location)
    if uses(scope, Approach.CENSUS):
        yield tested("Common practice", PRACTICE, page.adoption_pct, _uncommon, page)


def matching(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    """`scope` is that of a cohort by area."""
    page = scope.page(Benchmark)
    if page.assumed.value:
        yield Check(
            Verdict.WARNING,
            "The benchmark is only assumed. Matched controls will give another.",
            BENCHMARK,
            page.assumed.location,
        )
        return
    sets, where = matched(scope), page.imagery.given_as
    yield from affirmed_checks(page, scope)
    for title, rule in MATCHING_RULES.items():
        yield condition(title, *rule(sets), BENCHMARK, where)
    share = forecast_of(scope, inputs).benchmark.value
    why = f"The controls are expected to gain {display(100 * share, 1)} % of what the project does."
    yield condition("Better than the benchmark", share < 1, why, VM0047.section("7.3.2"), page.index_per_tonne)
    yield from (Check(Verdict.WARNING, each, BENCHMARK, where.location) for each in sets.notices)
    if has_no_imagery(scope):
        message = "This copy of the project lacks the imagery, so the stored matches are taken on trust."
        yield Check(Verdict.FAILED, message, BENCHMARK, where.location)


def _undeclared_cuts(scope: Scope) -> Iterator[Check]:
    for curve in (each for each in scope.page(Growth).curves if each.harvested.value is False):
        rows = [(row.age, row.stock) for row in curve.yields.rows if row.age is not None and row.stock is not None]
        falls = (
            age
            for place, (age, stock) in enumerate(rows)
            for then, was in rows[max(place - 5, 0) : place]
            if stock < was * (1 - _MOST_CUT) and (age - then <= 5 or (then, was) == rows[place - 1])
        )
        if (age := next(falls, None)) is not None:
            message = (
                f"“{curve.location.trail[-1]}” loses over a fifth of its carbon by age {age}, but is not marked as "
                "harvested."
            )
            yield Check(Verdict.FAILED, message, AVERAGE, curve.harvested.location)


def all_checks(scope: Scope, inputs: Inputs, plan: Plan, net: Figure) -> Iterator[Check]:
    yield from applicability(scope)
    yield from pools(scope, plan, net)
    yield from additionality(scope, inputs)
    yield from _undeclared_cuts(scope)
    for cohort in (each for each in sound_cohorts(scope) if not each.is_census):
        yield from of_cohort(cohort, scope, matching(scope_of(cohort, scope), inputs))
    if uses(scope, Approach.AREA):
        yield from affirmed_checks(scope.page(Leakage), scope)
    yield from affirmed_checks(scope.page(Safeguards), scope)
