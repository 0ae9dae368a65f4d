"""What is planted (II.6.1), what the work emits (II.6.2 and II.7), and how it will be monitored (III.1)."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, Any

from standbook.figures import CUBIC_METRE, HECTARE, T_C, T_DRY_MATTER, T_DRY_MATTER_PER_HA, Unit
from standbook.forest.defaults.growth import Series
from standbook.methodologies.ar_am0010.pages.applicability import METRE
from standbook.methodologies.ar_am0010.standard import CDM, numbered
from standbook.monitoring import (
    CalorificValue,
    Emitted,
    FuelFactor,
    FuelQuantity,
    OrganicLost,
    OwnPlots,
    Planted,
    SyntheticLost,
    Yield,
    ask_survival,
    by_age,
    curve_offers,
    starting_text,
)
from standbook.quantifying import Expert, Scope, SpanRow, described, offered, span_problems
from standbook.questions import (
    Ask,
    Choice,
    Entry,
    Item,
    Items,
    Number,
    Offer,
    Page,
    Problem,
    Row,
    Table,
    Text,
    YesNo,
    cited_table,
    is_,
    percent,
    project_year,
    prose,
    time_problems,
    whole_years,
)

TONNE = Unit.named("t")


class Growth(Choice):
    VOLUME_INCREMENT = "volume_increment", "The same volume each year"
    BIOMASS_INCREMENT = "biomass_increment", "The same biomass each year"
    VOLUME_TABLE = "volume_table", "A table of volume by age"
    BIOMASS_TABLE = "biomass_table", "A table of biomass by age"


def _unit(species: Any) -> Unit:
    return CUBIC_METRE / HECTARE if "volume" in (species.growth.value or "") else T_DRY_MATTER_PER_HA


class YieldRow(Row):
    age: Annotated[int | None, whole_years("Age", rising=True)]
    stock: Annotated[float | None, Ask("Above ground", unit_from=_unit, at_least=0, aliases=("volume", "biomass"))]


_BY_VOLUME = is_("growth", Growth.VOLUME_INCREMENT, Growth.VOLUME_TABLE)
_TABLED = is_("growth", Growth.VOLUME_TABLE, Growth.BIOMASS_TABLE)


def curve_answers(carbon_fraction: float, kind: Yield, stocks: Series, source: str) -> dict[str, Any]:
    if kind is Yield.CARBON:
        stocks, source = stocks / carbon_fraction, f"{source}. Its carbon is divided by {carbon_fraction:g}"
    growth = Growth.VOLUME_TABLE if kind is Yield.VOLUME else Growth.BIOMASS_TABLE
    return {"growth": growth.value, "table": cited_table(by_age(stocks, "stock"), source)}


def _curves(species: "Species", scope: Scope) -> Iterator[Offer | str]:
    page, name = scope.page(Planting), species.name.text
    is_alone = len(page.species.value or ()) == 1
    rows = [each for each in page.plantings.rows if is_alone or (each.species or "").casefold() == name.casefold()]
    cohorts = [(each.first_year, each.area_ha) for each in rows if each.first_year and each.area_ha]
    answers = partial(curve_answers, page.carbon_fraction.value or 0.5)
    years = described(scope).years(scope)
    return curve_offers(
        Planted(name, years, species.survival_pct.value, species.own_plots, answers, cohorts, "" if is_alone else name),
        scope,
    )


class Species(Item):
    name: Annotated[Text, Ask("Species or mixture", for_a_number=True)]
    fixes_nitrogen: Annotated[
        YesNo,
        Ask(
            "Does the species fix nitrogen?",
            "List the nitrogen-fixing part of a mixture apart.",
            says=("The species fixes nitrogen.", "The species does not fix nitrogen."),
            for_a_number=False,
        ),
    ]
    height_m: Annotated[
        Number, Ask("Height at maturity", unit=METRE, above=0, at_most=150, bounded=False, for_a_number=False)
    ]
    cover_pct: Annotated[Number, percent("Crown cover at maturity", at_least=1, bounded=False, for_a_number=False)]
    survival_pct: Annotated[Entry[float], ask_survival()]
    own_plots: Annotated[OwnPlots, Ask("Your own measurements", required=False)]
    growth: Annotated[
        Entry[Growth],
        Ask(
            "Form of the growth data",
            heading="Growth",
            offers=_curves,
            says=(
                "It adds the same volume each year.",
                "It adds the same biomass each year.",
                "Its volume follows a table by age.",
                "Its biomass follows a table by age.",
            ),
        ),
    ]
    increment: Annotated[
        Number,
        Ask(
            "Added each year",
            unit_from=_unit,
            at_least=0,
            when=is_("growth", Growth.VOLUME_INCREMENT, Growth.BIOMASS_INCREMENT),
        ),
    ]
    table: Annotated[
        Table[YieldRow],
        Ask(
            "Yield table",
            "From age 0. Past its last age, the stand stops growing.",
            when=_TABLED,
            taken_for=("zone", "name", "survival_pct", "growth"),
        ),
    ]
    density: Annotated[Number, offered.ask_wood_density("density", "name", _BY_VOLUME)]
    bef: Annotated[Number, Ask("Biomass expansion factor", clause=numbered("B7"), above=0, at_most=20, when=_BY_VOLUME)]
    root_ratio: Annotated[Number, offered.ask_root_ratio("root_ratio", at_least=0)]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        return time_problems(self.table, "age", until=None, uneven=True, zero_implied=False)


class PlantingRow(Row):
    stratum: Annotated[str | None, Ask("Stratum")]
    species: Annotated[str | None, Ask("Species", required=False)]
    area_ha: Annotated[float | None, Ask("Area", unit=HECTARE, above=0)]
    first_year: Annotated[int | None, project_year("First year of growth", at_least=1, aliases=("year", "planted"))]


class Planting(Page):
    species: Annotated[Items[Species], Ask("Species", item="species")]
    plantings: Annotated[
        Table[PlantingRow],
        Ask("Planting plan", "A row for each stratum, species and year. The species can be blank if there is one."),
    ]
    carbon_fraction: Annotated[
        Number,
        Ask(
            "Carbon fraction",
            clause=numbered("M7"),
            unit=T_C / T_DRY_MATTER,
            above=0,
            at_most=1,
            default=0.5,
            offers=offered.carbon_fraction,
            required=False,
        ),
    ]
    management: Annotated[Text, prose("How the forest is established and tended")]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        years = described(scope).years(scope)
        names = [each.name.text.casefold() for each in self.species]
        for number, year in enumerate(self.plantings.cells("first_year")):
            if year and years and year > years:
                yield Problem(self.plantings.cell(number, "first_year"), f"The project ends in year {years}.")
        for place, species in enumerate(self.species):
            if names[place] and names[place] in names[:place]:
                yield species.name.error("Another species has this name.")


class FuelRow(SpanRow):
    fuel: Annotated[str | None, Ask("Fuel and its unit")]
    quantity: FuelQuantity
    calorific_value: CalorificValue
    factor: FuelFactor


class FertiliserRow(SpanRow):
    synthetic_t: Annotated[float | None, Ask("Synthetic", unit=TONNE, at_least=0)]
    synthetic_pct: Annotated[float | None, percent("Its nitrogen", is_factor=True)]
    organic_t: Annotated[float | None, Ask("Organic", unit=TONNE, at_least=0)]
    organic_pct: Annotated[float | None, percent("Nitrogen of that", is_factor=True)]


_YEARLY = "Amounts are for each year of the row. With no last year, a row is for one."


class Emissions(Page):
    used_fuel: Annotated[
        YesNo,
        Ask(
            "Is fuel used within the boundary?",
            clause=CDM.section("II.6.2.3"),
            says=("Fuel is used within the boundary.", "No fuel is used within the boundary."),
        ),
    ]
    fuel: Annotated[Table[FuelRow], Ask("Fuel on the site", _YEARLY, when=is_("used_fuel", True))]
    fertilised: Annotated[
        YesNo,
        Ask(
            "Is fertiliser spread?",
            clause=CDM.section("II.6.2.4"),
            says=("Fertiliser is spread.", "No fertiliser is spread."),
        ),
    ]
    fertiliser: Annotated[Table[FertiliserRow], Ask("Fertiliser", _YEARLY, when=is_("fertilised", True))]
    synthetic_lost_pct: SyntheticLost
    organic_lost_pct: OrganicLost
    emitted_pct: Emitted
    transported: Annotated[
        YesNo,
        Ask(
            "Is fuel used to bring people, seedlings or materials to the site?",
            "That is leakage.",
            CDM.section("II.7"),
            says=(
                "Transport to the site uses fuel, which is counted as leakage.",
                "No fuel is used for transport to the site.",
            ),
        ),
    ]
    transport: Annotated[Table[FuelRow], Ask("Fuel for transport", _YEARLY, when=is_("transported", True))]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        tables: list[Table[Any]] = [self.fuel, self.fertiliser, self.transport]
        return (problem for table in tables for problem in span_problems(table, scope))


class MonitoringPlan(Page):
    boundary: Annotated[
        Text,
        prose(
            "Boundary and strata",
            "How they are surveyed, checked and archived.",
            fill=starting_text.of(starting_text.boundary),
        ),
    ]
    establishment: Annotated[
        Text,
        prose(
            "Establishment and conditions", "How planting, erosion and the conditions of applicability are followed."
        ),
    ]
    sampling: Annotated[
        Text,
        prose(
            "Permanent plots",
            "Their number, size and random placing, and how trees from before are marked.",
            CDM.section("III.2"),
            fill=starting_text.of(starting_text.plots, starting_text.precision),
        ),
    ]
    emissions: Annotated[
        Text,
        prose(
            "Fuel, fertiliser and fire",
            "How each is recorded.",
            CDM.section("III.5.2"),
            fill=starting_text.of(starting_text.emissions, starting_text.losses),
        ),
    ]
    quality: Annotated[
        Text,
        prose(
            "Quality assurance, training and archiving",
            fill=starting_text.of(
                starting_text.field_work, starting_text.remeasuring, starting_text.data_checks, starting_text.storage
            ),
        ),
    ]
    procedures: Annotated[Text, Ask("Standard operating procedures", file=True, required=False)]
    key_parameters: Annotated[
        Text,
        prose("Key parameters", "Those that move the estimate most, and their local sources.", CDM.section("II.10")),
    ]
    experts: Annotated[
        Items[Expert], Ask("Experts consulted", clause=CDM.section("II.10"), item="expert", required=False)
    ]
