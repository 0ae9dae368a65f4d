"""The ex-ante estimate, from yield tables."""

from dataclasses import dataclass

from standbook.figures import (
    CUBIC_METRE,
    T_CO2E,
    Axis,
    Figure,
    change,
    elapsed,
    lookup,
    maximum,
    named,
    sum_of,
    sum_or_nothing,
    years,
)
from standbook.methodologies.alberta import equations
from standbook.methodologies.alberta.pages import Baseline, Description, Flexibility, Planting, Plantings
from standbook.methodologies.alberta.standard import B5, P8, PROVISIONS, TESTS
from standbook.monitoring import Yield
from standbook.quantifying import Inputs, Scope, once, over_its_years


@dataclass(frozen=True)
class Grown:
    planting: Planting
    volume: Figure
    """Standing, on a hectare: by year in the plan, and at the close in a period."""
    harvested: Figure
    above: Figure
    below: Figure

    @property
    def name(self) -> str:
        return self.planting.location.trail[-1]


@dataclass(frozen=True)
class Account:
    plantings: list[Grown]
    above: Figure
    assured: Figure
    below: Figure
    soil: Figure | None
    farm: Figure | None
    burning: Figure
    project: Figure
    baseline: Figure
    net: Figure


def plantings_of(scope: Scope) -> list[Planting]:
    return scope.sound(Plantings).plantings.require()


def area_of(planting: Planting, inputs: Inputs) -> Figure:
    return inputs.number(planting.area_ha, "A", within=planting.location.trail[-1])


@once
def project_area(scope: Scope, inputs: Inputs) -> Figure:
    return named(
        sum_of([area_of(each, inputs) for each in plantings_of(scope)]),
        "Project area",
        "A_all",
        TESTS[2],
        ("All plantings",),
    )


def grown(planting: Planting, inputs: Inputs, volume: Figure, increment: Figure, harvested: Figure) -> Grown:
    name = planting.location.trail[-1]
    increment = named(increment, "Change in standing volume", "ΔV", P8, (name,))
    harvested = named(harvested, "Volume harvested", "H", P8, (name,))
    area = area_of(planting, inputs)
    factor = inputs.number(planting.expansion_factor, "EF", within=name)
    above = equations.above_ground(increment, area, harvested, factor)
    return Grown(
        planting,
        volume,
        harvested,
        above,
        equations.below_ground(increment, inputs.number(planting.root_ratio, "R", within=name), factor, area),
    )


def account_of(plantings: list[Grown], soil: Figure | None, farm: Figure | None, burning: Figure) -> Account:
    above = equations.of_all([each.above for each in plantings])
    below = equations.of_all([each.below for each in plantings])
    farm = farm and named(farm, "Emissions of crops and livestock", "E_farm", PROVISIONS[1])
    assured = equations.assured(above)
    burning = named(burning, "Emissions from prescribed burning", "E_burning", B5)
    project = equations.project_removals(assured, below, soil, farm)
    baseline = equations.baseline_removals(burning)
    return Account(
        plantings,
        above,
        assured,
        below,
        soil,
        farm,
        burning,
        project,
        baseline,
        equations.emission_reduction(project, baseline),
    )


def _years(scope: Scope, first: int) -> Axis:
    return years(first, scope.sound(Description).duration_years.require())


def _as_planned(scope: Scope, inputs: Inputs, planting: Planting) -> Grown:
    name = planting.location.trail[-1]
    table = planting.yields
    harvests = planting.harvests
    yields = inputs.column(table, "volume", "Y", inputs.axis(table, "age", "age"), "Yield", name)
    if planting.yields_in.value is Yield.CARBON:
        yields = yields / equations.carbon_per_m3(inputs.number(planting.expansion_factor, "EF", within=name))
    year = elapsed(_years(scope, 0))
    later = (planting.first_year.value or 1) - 1
    volume = named(lookup(yields, maximum(year - later, 0) if later else year), "Standing volume", "V", P8, (name,))
    axis = _years(scope, 1)
    harvested = (
        sum_or_nothing([], CUBIC_METRE, axis)
        if harvests.is_blank
        else over_its_years(harvests, inputs.column(harvests, "volume", "Q", within=name), axis)
    )
    return grown(planting, inputs, volume, change(volume), harvested)


@once
def planned_growth(scope: Scope, inputs: Inputs) -> list[Grown]:
    return [_as_planned(scope, inputs, each) for each in plantings_of(scope)]


@once
def plan_of(scope: Scope, inputs: Inputs) -> Account:
    plantings = planned_growth(scope, inputs)
    axis = _years(scope, 1)
    options = scope.sound(Flexibility)
    baseline = scope.sound(Baseline)
    soil = None
    farm = None
    if options.soil.value:
        table = options.soil_stocks
        stock = lookup(
            inputs.column(table, "carbon", "SOC_given", inputs.axis(table, "year", "year")), elapsed(_years(scope, 0))
        )
        soil = equations.in_soil(change(named(stock, "Soil carbon", "SOC", PROVISIONS[2])), project_area(scope, inputs))
    if options.agroforestry.value:
        farm = over_its_years(options.farm, inputs.column(options.farm, "tonnes", "E"), axis)
    burning = sum_or_nothing([], T_CO2E, axis)
    if baseline.is_burned.require():
        by_row = equations.prescribed_burning(
            inputs.column(baseline.burns, "area_ha", "A_burn"), inputs.column(baseline.burns, "factor", "EF_burn")
        )
        burning = over_its_years(baseline.burns, by_row, axis)
    return account_of(plantings, soil, farm, burning)
