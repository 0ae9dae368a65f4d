"""The sampling page, as a number of plots and their places."""

from dataclasses import dataclass
from typing import Any

from standbook.figures.axis import Axis, listed
from standbook.figures.figure import Figure, constant, named
from standbook.figures.functions import fraction, of_group, throughout
from standbook.figures.units import HECTARE, PERCENT
from standbook.forest.conversions import M2_PER_HA
from standbook.forest.inventory.codes import key_of
from standbook.forest.land.tract import Tract
from standbook.forest.sampling.design import Design, PlannedPlot, design, design_by_stratum
from standbook.forest.sampling.placement import place_plots
from standbook.forest.sampling.stratified import SAMPLING
from standbook.monitoring.measuring import areas_of, measure
from standbook.monitoring.pages.equations import confidence_of
from standbook.monitoring.pages.inventories import SQUARE_METRE, inventory_scope
from standbook.monitoring.pages.land import parcels_of, strata_of
from standbook.monitoring.pages.sampling import Layout, Sampling, Variation
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.project import Scope
from standbook.questions.entries import Entry
from standbook.questions.problems import InputError


@dataclass(frozen=True)
class Plan:
    strata: tuple[Tract, ...]
    parcels: tuple[Tract, ...]
    areas: Figure
    design: Design
    plots: list[PlannedPlot]


def plan(scope: Scope, inputs: Inputs) -> Plan:
    page = scope.sound(Sampling)
    section = strata_of(scope, page.stratification.require())
    strata = section.tracts(scope)
    parcels = parcels_of(scope)
    areas = areas_of(scope, section, inputs)
    means, deviations = _variation(scope, page, inputs, listed("stratum", (each.name for each in strata)))
    spare = constant(0, PERCENT) if page.spare_pct.is_blank else inputs.number(page.spare_pct, "x")
    size = (
        inputs.number(page.plot_area_m2, "a") / constant(M2_PER_HA, SQUARE_METRE / HECTARE)
        if page.finite_population.value
        else None
    )
    work = design_by_stratum if scope.project.methodology.field_rules.is_precise_by_stratum else design
    target = inputs.number(page.target_pct, "e")
    confidence = confidence_of(page.confidence_pct, scope)
    found = work(areas, means, deviations, target, confidence, spare, size)
    counts = tuple(map(int, found.by_stratum.values))
    plots = place_plots(
        strata, counts, parcels, page.seed.require(), page.plot_area_m2.value, on_grid=page.layout.value is Layout.GRID
    )
    return Plan(strata, parcels, areas, found, plots)


def _variation(scope: Scope, page: Sampling, inputs: Inputs, strata: Axis) -> tuple[Figure, Figure]:
    """Each stratum's expected mean and standard deviation."""
    if page.variation.require() is Variation.ASSUMED:
        return throughout(constant(1), strata), throughout(fraction(inputs.number(page.cv_pct, "CV")), strata)
    if page.variation.value is Variation.BY_STRATUM:
        rows = _places(strata, page.by_stratum.require()["stratum"], page.by_stratum)
        means, spread = (
            of_group(inputs.column(page.by_stratum, *each), rows, strata)
            for each in (("mean_tc_ha", "c"), ("cv_pct", "CV"))
        )
        return means, named(means * fraction(spread), "Expected standard deviation", "s", SAMPLING)
    stocks = measure(inventory_scope(scope, page.pilot.require()), inputs).stocks
    pilot = stocks.main_estimate
    if not (pilot and pilot.precision and pilot.by_stratum and pilot.stratum_deviations):
        raise InputError([page.pilot.error("A pilot needs two plots or more in every stratum.")])
    places = _places(strata, list(stocks.sample.strata.names), page.pilot)
    return of_group(pilot.by_stratum, places, strata), of_group(pilot.stratum_deviations, places, strata)


def _places(strata: Axis, names: list[str], entry: Entry[Any]) -> tuple[int, ...]:
    keys = [key_of(each or "") for each in names]
    if absent := [each for each in strata.names if key_of(each) not in keys]:
        raise InputError([entry.missing(f"It has nothing for these strata: {', '.join(absent)}.")])
    return tuple(keys.index(key_of(each)) for each in strata.names)
