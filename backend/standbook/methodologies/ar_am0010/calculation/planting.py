"""What the planted trees remove (II.6.1), and what the work emits (II.6.2.3–II.7)."""

from dataclasses import dataclass

from standbook.figures import (
    T_CO2E,
    Axis,
    Figure,
    change,
    constant,
    elapsed,
    fraction,
    lookup,
    minimum,
    named,
    placed_on,
    sum_or_nothing,
    throughout,
    years,
)
from standbook.forest.emissions import T_N
from standbook.methodologies.ar_am0010.calculation.vegetation import all_years
from standbook.methodologies.ar_am0010.equations import removals_by_growth
from standbook.methodologies.ar_am0010.pages.description import Description
from standbook.methodologies.ar_am0010.pages.planting import TONNE, Emissions, Planting, Species
from standbook.methodologies.ar_am0010.standard import CDM, numbered
from standbook.monitoring import fertiliser_emissions, fuel_emissions
from standbook.quantifying import Gas, Inputs, Names, Scope, filled, once, over_its_years, warming_potential


@dataclass(frozen=True)
class Cohort:
    stratum: str
    species: Species
    first_year: int
    area: Figure


@once
def cohorts_of(scope: Scope, inputs: Inputs) -> list[Cohort]:
    page = scope.sound(Planting)
    table, species = page.plantings, page.species.require()
    names = Names([each.name.require() for each in species], "species")
    return [
        Cohort(
            stratum,
            species[names.place_of(table, row, "species")],
            year,
            inputs.cell(table, row, "area_ha", "A", stratum),
        )
        for row, (stratum, year) in enumerate(zip(filled(table, "stratum"), filled(table, "first_year"), strict=True))
    ]


def _increment(cohort: Cohort, inputs: Inputs, growing: Axis, subject: tuple[str, ...]) -> Figure:
    species, name = cohort.species, cohort.species.name.text
    is_volume = "volume" in species.growth.require()
    if species.table.hidden:
        added = throughout(inputs.number(species.increment, "I_V" if is_volume else "G_w,given", within=name), growing)
    else:
        table = inputs.column(
            species.table, "stock", "Y", inputs.axis(species.table, "age", "age"), "Yield above ground", name
        )
        age = minimum(
            elapsed(years(cohort.first_year - 1, growing.labels[-1])) - (cohort.first_year - 1), table.labels[-1]
        )
        added = placed_on(
            change(named(lookup(table, age), "Yield of the planting", "Y_planted", CDM.section("II.6.1"), subject)),
            growing,
        )
    if is_volume:
        added = (
            added * inputs.number(species.density, "D", within=name) * inputs.number(species.bef, "BEF_1", within=name)
        )
    return named(added, "Biomass added in the year", "G_w", numbered("B7"), subject)


@once
def removals_by_cohort(scope: Scope, inputs: Inputs) -> list[Figure]:
    axis = all_years(scope)
    carbon = inputs.number(scope.page(Planting).carbon_fraction, "CF", "Carbon fraction of the planted trees")
    found = []
    for each in cohorts_of(scope, inputs):
        subject = (each.stratum, each.species.name.text, f"from year {each.first_year}")
        growing = years(each.first_year, axis.labels[-1])
        roots = inputs.number(each.species.root_ratio, "R_1", within=each.species.name.text)
        removals = removals_by_growth(each.area, _increment(each, inputs, growing, subject), roots, carbon)
        found.append(
            named(placed_on(removals, axis), "Removals of the planting", "ΔC_planting", numbered("B12"), subject)
        )
    return found


@dataclass(frozen=True)
class Work:
    fuel: Figure
    fertiliser: Figure
    leakage: Figure


@once
def work_of(scope: Scope, inputs: Inputs) -> Work:
    page, axis = scope.sound(Emissions), all_years(scope)
    fuel = transport = fertiliser = sum_or_nothing([], T_CO2E, axis)
    if page.used_fuel.require():
        fuel = over_its_years(page.fuel, fuel_emissions(page.fuel, inputs), axis)
    if page.transported.require():
        transport = over_its_years(page.transport, fuel_emissions(page.transport, inputs), axis)
    if page.fertilised.require():
        table, nitrogen = page.fertiliser, []
        for kind in ("synthetic", "organic"):
            mass = inputs.column(table, f"{kind}_t", "M")
            share = inputs.column(table, f"{kind}_pct", "NC", label=f"Nitrogen in the {kind} fertiliser")
            spread = over_its_years(table, mass * fraction(share) * constant(1, T_N / TONNE), axis)
            nitrogen.append(named(spread, f"{kind.capitalize()} nitrogen", f"N_{kind}", CDM.section("II.6.2.4")))
        potential = warming_potential(Gas.N2O, scope.sound(Description).warming_potentials.require())
        fertiliser = fertiliser_emissions(page, nitrogen[0], nitrogen[1], potential, inputs)
    return Work(
        named(fuel, "Emissions from fuel", "E_fuel", CDM.section("II.6.2.3")),
        fertiliser
        if fertiliser.name
        else named(fertiliser, "Emissions from fertiliser", "E_fertiliser", CDM.section("II.6.2.4")),
        named(transport, "Leakage", "LE", numbered("B25")),
    )
