"""The ex-ante estimate (§8.7), as totals to the end of each year."""

import math
from dataclasses import dataclass

from standbook.figures import (
    NO_UNIT,
    T_CO2E,
    T_DRY_MATTER,
    YEAR,
    Axis,
    Figure,
    Given,
    Name,
    at,
    constant,
    cumulative,
    elapsed,
    floor,
    fraction,
    is_below,
    leaf,
    lookup,
    maximum,
    minimum,
    named,
    of_group,
    squared,
    sum_of,
    sum_or_nothing,
    throughout,
    total,
    years,
)
from standbook.forest.benchmark.trends import Trend, ratio_of_slopes, trends_before_the_start
from standbook.forest.periods import years_between
from standbook.methodologies.vm0047 import equations
from standbook.methodologies.vm0047.calculation.fertiliser import fertiliser_emissions
from standbook.methodologies.vm0047.calculation.leakage import Produced, commodity_name, leakage_of
from standbook.methodologies.vm0047.calculation.matches import matched
from standbook.methodologies.vm0047.pages.cohort_pages import Benchmark, Census
from standbook.methodologies.vm0047.pages.cohorts import Cohort, Cohorts, cohort_in, register, scope_of, uses
from standbook.methodologies.vm0047.pages.description import Description
from standbook.methodologies.vm0047.pages.emissions import Emissions, Leakage
from standbook.methodologies.vm0047.pages.growth import EX_ANTE, KG, Approach, Growth
from standbook.methodologies.vm0047.pages.period import LEAKAGE_YEARS
from standbook.methodologies.vm0047.standard import AVERAGE, PARAMETERS, numbered
from standbook.monitoring import project_start
from standbook.quantifying import Inputs, Scope, once, over_its_years, per_scope
from standbook.questions import InputError


@dataclass(frozen=True)
class Grown:
    cohort: Cohort
    gain: Figure
    """In t C."""
    change: Figure


@dataclass(frozen=True)
class Forecast:
    benchmark: Figure
    project_slope: Figure | None = None
    control_slope: Figure | None = None
    history: tuple[Trend, Trend] | None = None


@dataclass(frozen=True)
class Plan:
    """Its series run from year 0 to the end of the crediting period, or of the last rotation that begins in it."""

    cohorts: list[Grown]
    change: Figure
    baseline: Figure
    uncertainty: Figure
    burning: Figure
    fertiliser: Figure
    emissions: Figure
    leakage: Figure
    average: Figure | None


def sound_cohorts(scope: Scope) -> list[Cohort]:
    cohorts = scope.sound(Cohorts).cohorts.require()
    if any(each.area_ha.value is None for each in cohorts):
        register(scope)  # An area is left blank when the parcels' dates cannot be read, and that is the cause to name.
    return cohorts


def area_of(cohort: Cohort, inputs: Inputs) -> Figure:
    return inputs.number(cohort.area_ha, "A", within=cohort.title)


@per_scope
def _units(scope: Scope) -> Figure:
    name = Name("Planting units", "N", PARAMETERS, (cohort_in(scope).title,))
    return leaf(scope.sound(Census).units.require(), None, NO_UNIT, name, Given("The size of the census."))


def units_of(cohort: Cohort, scope: Scope) -> Figure:
    return _units(scope_of(cohort, scope.project.scope))


def _lag(cohort: Cohort, scope: Scope) -> float:
    """From the project's start to the cohort's, in years."""
    return years_between(project_start(scope).require(), cohort.start_date.require()) if cohort.start_date.raw else 0


def _crediting_years(scope: Scope) -> int:
    return scope.sound(Description).duration_years.require()


def _horizon(scope: Scope) -> Axis:
    last = ends = _crediting_years(scope)
    for each in sound_cohorts(scope):
        if rotation := each.growth(scope).rotation:
            lag = _lag(each, scope)
            last = max(last, math.floor(lag + rotation * math.ceil((ends - lag) / rotation - 1e-9) + 1e-9))
    return years(0, last)


def _age(cohort: Cohort, scope: Scope, axis: Axis) -> Figure:
    if not (lag := _lag(cohort, scope)):
        return elapsed(axis)
    name, note = (
        Name("Years until the cohort starts", "t_start", None, (cohort.title,)),
        Given("From the two start dates."),
    )
    return named(maximum(elapsed(axis) - leaf(lag, None, YEAR, name, note), 0), "Age of the cohort", "a", None)


def _yield_at(cohort: Cohort, scope: Scope, inputs: Inputs, age: Figure) -> Figure:
    """What has grown since age 0. A stand lasts through the year of its rotation's age."""
    curve = cohort.growth(scope)
    table = inputs.column(
        curve.yields, "stock", "Y", inputs.axis(curve.yields, "age", "age"), "Yield", curve.location.trail[-1]
    )
    if curve.rotation:
        rotation = constant(curve.rotation, YEAR)
        age = named(
            age - rotation * maximum(-floor(-age / rotation) - 1, 0),
            "Age in the rotation",
            "a_rotation",
            AVERAGE,
            (cohort.title,),
        )
    grown = lookup(table, minimum(age, table.labels[-1])) - at(table, 0)
    return named(grown, "Growth above ground", "ΔY", EX_ANTE, (cohort.title,))


def _grown(cohort: Cohort, scope: Scope, inputs: Inputs, axis: Axis) -> Grown:
    age, roots = _age(cohort, scope, axis), inputs.number(scope.sound(Growth).root_ratio, "R")
    grown = _yield_at(cohort, scope, inputs, age)
    if cohort.is_census:
        curve = cohort.growth(scope)
        mean = grown / constant(1000, KG / T_DRY_MATTER) * (1 + roots) * equations.carbon_fraction()
        dead = 1 - fraction(inputs.number(curve.surviving_pct, "s", within=curve.location.trail[-1]))
        mean = named(mean, "Carbon in a live unit", "C_pu", numbered(25))
        gain = equations.in_planting_units(units_of(cohort, scope), dead, mean)
    else:
        cohort.preparation.require()
        if not cohort.cleared_tc_ha.hidden:
            grown -= inputs.number(cohort.cleared_tc_ha, "C_cleared", within=cohort.title) * is_below(-age, 0)
        gain = equations.woody_gain(area_of(cohort, inputs), grown, roots)
    return Grown(cohort, gain, equations.stock_change(gain))


@once
def planned_growth(scope: Scope, inputs: Inputs) -> list[Grown]:
    axis = _horizon(scope)
    return [_grown(each, scope, inputs, axis) for each in sound_cohorts(scope)]


@once
def forecast_of(scope: Scope, inputs: Inputs) -> Forecast:
    """`scope` is that of a cohort by area."""
    page, cohort, subject = scope.sound(Benchmark), cohort_in(scope), scope.subject
    if page.assumed.value:
        return Forecast(
            named(fraction(inputs.number(page.assumed_pct, "PB_assumed")), "Performance benchmark", "PB", None)
        )
    if (history := trends_before_the_start(matched(scope), page.location.page, subject)) is None:
        raise InputError(
            [page.imagery.given_as.error("The index needs years before the start, to show the controls' trend.")]
        )
    # The project's slope is fixed once the long-term average is reached, which is within the first rotation.
    last = math.ceil(_crediting_years(scope) - _lag(cohort, scope))
    age = elapsed(years(0, min(last, cohort.growth(scope).rotation or last)))
    index = inputs.number(page.index_at_start, "SI_0") + inputs.number(page.index_per_tonne, "b") * _yield_at(
        cohort, scope, inputs, age
    )
    if not page.index_at_most.is_blank:
        index = minimum(index, inputs.number(page.index_at_most, "SI_max"))
    index, centred = named(index, "Modelled index", "SI_model", EX_ANTE, subject), age - age.labels[-1] / 2
    own = named(
        total(centred * index) / total(squared(centred)), "Slope of the modelled index", "ΔSI_wp", EX_ANTE, subject
    )
    control = named(
        maximum(history[1].slope, 0), "Slope of the controls before the start", "ΔSI_past", EX_ANTE, subject
    )
    return Forecast(
        named(ratio_of_slopes(control, own), "Performance benchmark", "PB", EX_ANTE, subject), own, control, history
    )


def _emitted(scope: Scope, inputs: Inputs, axis: Axis) -> tuple[Figure, Figure]:
    page = scope.sound(Emissions)
    burning = fertiliser = sum_or_nothing([], T_CO2E, axis)
    if page.burned.require():
        columns = (
            ("area_ha", "A_burn"),
            ("biomass_t_ha", "B"),
            ("combustion", "COMF"),
            ("ch4", "EF_CH4"),
            ("n2o", "EF_N2O"),
        )
        area, biomass, combustion, *factors = (inputs.column(page.burns, *each) for each in columns)
        by_row = named(
            equations.burning(area * biomass * combustion, *factors), "Emissions of the burn", "PE_row", numbered(13)
        )
        burning = over_its_years(page.burns, by_row, axis)
    if page.fertilised.require():
        fertiliser = fertiliser_emissions(
            scope, inputs, page.fertiliser, lambda rows: over_its_years(page.fertiliser, rows, axis)
        )
    return named(burning, "Emissions from burning", "PE_bburn", None), named(
        fertiliser, "Emissions from fertiliser", "PE_fert", None
    )


def _leaked(scope: Scope, inputs: Inputs, axis: Axis) -> Figure:
    page = scope.sound(Leakage)
    if not (uses(scope, Approach.AREA) and page.displaces.require()):
        return named(sum_or_nothing([], T_CO2E, axis), "Leakage, to date", "LK", None)
    lags = {each.id: math.floor(_lag(each, scope)) for each in sound_cohorts(scope) if not each.is_census}
    until = named(
        minimum(elapsed(axis), max(lags.values()) + LEAKAGE_YEARS),
        "Years for which leakage is worked out",
        "t_LK",
        None,
    )
    table, produced = page.commodities, []
    for row in range(len(table.require()["name"])):
        name, age = commodity_name(page, row, scope), until - lags[page.cohort_of(row, scope).id]
        elsewhere = inputs.cell(table, row, "elsewhere_expected", "OMP", name) if page.mitigated.value else None
        produced.append(
            Produced(row, age, inputs.cell(table, row, "expected", "MP", name), elsewhere, is_below(-age, 0))
        )
    fuel = inputs.number(page.mitigation_fuel, "E_FF") * until if page.mitigated.value else constant(0, T_CO2E)
    return leakage_of(scope, inputs, produced, fuel)


def highest_so_far(series: Figure) -> Figure:
    """Each step doubles how far back it has looked."""
    name, axis, reach = series.title, series.axis, 1
    while axis and reach < len(axis):
        earlier = of_group(series, tuple(max(place - reach, 0) for place in range(len(axis))), axis)
        reach *= 2
        series = named(maximum(series, earlier), f"{name.label}, highest of the last {reach} years", "X_high", None)
    return series


def mean_over_the_years(series: Figure, label: str, symbol: str) -> Figure:
    return named(total(series) / series.labels[-1], label, symbol, AVERAGE, ())


def is_harvested(scope: Scope) -> bool:
    return any([each.growth(scope).harvested.require() for each in sound_cohorts(scope)])  # noqa: C419


def of_all(terms: list[Figure], label: str, symbol: str) -> Figure:
    return named(sum_of(terms), label, symbol, None, ("All cohorts",))


@once
def plan_of(scope: Scope, inputs: Inputs) -> Plan:
    cohorts, axis = planned_growth(scope, inputs), _horizon(scope)
    share = fraction(inputs.number(scope.page(Growth).uncertainty_pct, "UNC"))
    baselines = [
        throughout(constant(0, T_CO2E), axis)
        if each.cohort.is_census
        else equations.by_the_benchmark(each.change, forecast_of(scope_of(each.cohort, scope), inputs).benchmark)
        for each in cohorts
    ]
    uncertain = [
        equations.for_uncertainty(each.change, own, share) for each, own in zip(cohorts, baselines, strict=True)
    ]
    change = of_all([each.change for each in cohorts], "Change in carbon stocks, to date", "ΔC_all")
    (burning, fertiliser), leakage = _emitted(scope, inputs, axis), _leaked(scope, inputs, axis)
    emissions = named(cumulative(burning + fertiliser), "Project emissions, to date", "PE", numbered(12))
    return Plan(
        cohorts,
        change,
        of_all(baselines, "Growth that would have happened anyway, to date", "ΔC_BSL,all"),
        of_all(uncertain, "Deduction for uncertainty, to date", "D_UNC,all"),
        burning,
        fertiliser,
        emissions,
        leakage,
        mean_over_the_years(change - emissions - leakage, "Long-term average", "LA") if is_harvested(scope) else None,
    )
