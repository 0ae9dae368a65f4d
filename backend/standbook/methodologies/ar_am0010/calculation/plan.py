"""The ex-ante net anthropogenic removals (B1, B11–B13, B26 and B27), and the credits that they give (II.8.1)."""

from dataclasses import dataclass

from standbook.figures import (
    Figure,
    axis_of,
    change,
    cumulative,
    named,
    placed_on,
    sum_of,
    throughout,
    years,
)
from standbook.methodologies.ar_am0010.calculation import vegetation
from standbook.methodologies.ar_am0010.calculation.forestry import crediting_periods, share_planted_anyway
from standbook.methodologies.ar_am0010.calculation.planting import Work, removals_by_cohort, work_of
from standbook.methodologies.ar_am0010.calculation.vegetation import Preparation, all_years
from standbook.methodologies.ar_am0010.equations import (
    actual_removals,
    as_a_discount,
    baseline_removals,
    by_other_forestry,
    net_removals,
    project_emissions,
)
from standbook.methodologies.ar_am0010.pages.description import Description
from standbook.methodologies.ar_am0010.standard import CDM, VERIFIED_EVERY_YEARS, numbered
from standbook.quantifying import Inputs, Scope, once

CREDITS = CDM.section("II.8.1")
_ALL = ("Whole project",)


@dataclass(frozen=True)
class Plan:
    preparation: Preparation
    work: Work
    growth: Figure
    emissions: Figure
    actual: Figure
    on_site: Figure
    share: Figure
    other_forestry: Figure
    baseline: Figure
    net: Figure
    discounted: Figure


@once
def baseline_on_site(scope: Scope, inputs: Inputs) -> Figure:
    by_strata = named(
        sum_of([*vegetation.removals_by_stratum(scope, inputs).values()]),
        "Baseline removals within the boundary",
        "ΔC_BSL-project",
        numbered("B2"),
        _ALL,
    )
    periods = crediting_periods(scope)
    revised = {
        each.name: inputs.number(each.renewal.baseline, "ΔC_revised", within=each.name)
        for each in periods
        if each.renewal and each.renewal.baseline.value is not None
    }
    if not revised:
        return by_strata
    parts = [
        throughout(revised[each.name], each.years) if each.name in revised else placed_on(by_strata, each.years)
        for each in periods
    ]
    whole = sum_of([placed_on(each, all_years(scope)) for each in parts])
    return named(
        whole, "Baseline removals within the boundary, as revised", "ΔC_BSL-revised", CDM.section("III.3.2"), _ALL
    )


@once
def preparation_of(scope: Scope, inputs: Inputs) -> Preparation:
    return vegetation.preparing(scope, inputs, vegetation.as_planned(scope, inputs))


@once
def plan_of(scope: Scope, inputs: Inputs) -> Plan:
    axis = all_years(scope)
    on_site = baseline_on_site(scope, inputs)
    preparation = preparation_of(scope, inputs)
    share = share_planted_anyway(scope, inputs)
    growth = named(
        sum_of(removals_by_cohort(scope, inputs)), "Removals by the planted trees", "ΔC_trees", numbered("B12"), _ALL
    )
    work = work_of(scope, inputs)
    at_the_start = named(
        placed_on(throughout(preparation.cleared + preparation.burning, years(0, 0)), axis),
        "Emissions from preparing the site, in year 0",
        "E_site",
        numbered("B13"),
        _ALL,
    )
    emissions = project_emissions(at_the_start, work.fuel, work.fertiliser)
    actual = actual_removals(growth, emissions)
    other_forestry = by_other_forestry(share, actual, on_site, work.leakage)
    baseline = baseline_removals(on_site, other_forestry)
    net = net_removals(actual, baseline, work.leakage)
    discounted = as_a_discount(actual, on_site, work.leakage, share)
    return Plan(preparation, work, growth, emissions, actual, on_site, share, other_forestry, baseline, net, discounted)


@dataclass(frozen=True)
class Credits:
    """By the year of each verification."""

    temporary: Figure
    long_term: Figure


def credits_of(scope: Scope, net: Figure) -> Credits:
    first = scope.sound(Description).first_verification.require()
    last = net.labels[-1]
    verified = axis_of("year", range(first, last + 1, VERIFIED_EVERY_YEARS))
    to_date = named(cumulative(net), "Net removals since the start", "C_to_date", CREDITS)
    temporary = named(placed_on(to_date, verified), "tCERs", "tCER", CREDITS)
    # Before the first verification, nothing has been credited.
    long_term = change(placed_on(temporary, axis_of("year", (-1, *verified.labels))))
    return Credits(temporary, named(long_term, "lCERs", "lCER", CREDITS))
