"""The questions of each step."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Any

from standbook.figures import CUBIC_METRE, HECTARE, T_C_PER_HA, T_CO2E, Unit
from standbook.forest.defaults.growth import Series
from standbook.forest.defaults.ipcc import CARBON_FRACTION
from standbook.forest.emissions import KG_CO2E
from standbook.methodologies.alberta.standard import ALBERTA, B5, P8, P9, PROVISIONS, TESTS
from standbook.monitoring import (
    OwnPlots,
    Planted,
    Yield,
    area_of_boundary,
    ask_survival,
    by_age,
    curve_offers,
    starting_text,
)
from standbook.quantifying import Affirmed, Described, InContext, Scope, SpanRow, offered, span_problems
from standbook.questions import (
    MAPS,
    Ask,
    Calendar,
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
    uneven_steps,
    whole_years,
)

KG_C = Unit.named("kg C")


class Description(Described):
    duration_years: Annotated[Entry[int], whole_years("Years to quantify", at_least=1, at_most=200)]
    context: InContext

    def years(self, scope: Scope) -> int | None:
        return self.duration_years.value


class LandUse(Choice):
    AGRICULTURAL = "agricultural", "Farmland, grazed, cropped or idle"
    URBAN = "urban", "Urban land"
    INDUSTRIAL = "industrial", "Degraded industrial land, such as a mine"
    CLEARED = "cleared", "Land recently cleared of trees"


class Eligibility(Page):
    land_use: Annotated[
        Entry[LandUse],
        Ask(
            "Land use before the project",
            says=(
                "Before the project the land was farmland.",
                "Before the project the land was urban.",
                "Before the project the land was degraded industrial land.",
                "The land had recently been cleared of trees.",
            ),
            for_a_number=False,
        ),
    ]
    non_treed: Annotated[
        Affirmed, Ask("No trees before", "Records or aerial photographs show that the area was not treed.", TESTS[1])
    ]
    site_map: Annotated[
        Text,
        Ask(
            "Map or aerial photograph of the area",
            "A PNG or JPEG is printed in the report.",
            TESTS[2],
            file=True,
            endings=MAPS,
        ),
    ]
    attestation: Annotated[
        Affirmed,
        Ask(
            "Attestation",
            "The proponent attests the heights and the crown cover that are given for each planting.",
            ALBERTA.clause("§1.0, tests 3 and 4"),
        ),
    ]
    measured: Annotated[
        Affirmed,
        Ask(
            "Measured and monitored",
            "Credits will be claimed on field measurements, and never on this estimate.",
            TESTS[5],
        ),
    ]
    monitoring: Annotated[
        Text,
        prose(
            "Monitoring plan",
            "The plots, what is measured and how often, and how harvests are recorded.",
            fill=starting_text.of(starting_text.plots, starting_text.harvests, starting_text.losses),
        ),
    ]


class VolumeRow(Row):
    age: Annotated[int | None, whole_years("Age", rising=True, aliases=("year",))]
    volume: Annotated[
        float | None,
        Ask(
            "Standing stock",
            unit_from=lambda planting: (planting.yields_in.value or Yield.VOLUME).unit,
            at_least=0,
            aliases=("standing volume", "carbon"),
        ),
    ]


class HarvestRow(SpanRow):
    volume: Annotated[float | None, Ask("Volume harvested", unit=CUBIC_METRE, at_least=0)]


def curve_answers(kind: Yield, stocks: Series, source: str) -> dict[str, Any]:
    if kind is Yield.BIOMASS:
        kind, stocks, source = (
            Yield.CARBON,
            stocks * CARBON_FRACTION,
            f"{source}. Its carbon is {CARBON_FRACTION} of it",
        )
    return {"yields_in": kind.value, "yields": cited_table(by_age(stocks, "volume"), source)}


def _curves(planting: "Planting", scope: Scope) -> Iterator[Offer | str]:
    if not planting.harvests.is_blank:
        return iter(["No curve is offered, since a planting with harvests needs a table that shows them."])
    stratum = planting.name.text if len(scope.page(Plantings).plantings.value or ()) > 1 else ""
    years, cohorts = scope.page(Description).duration_years.value, [(planting.first_year.value or 1, 1)]
    return curve_offers(
        Planted(
            planting.species.text,
            years,
            planting.survival_pct.value,
            planting.own_plots,
            curve_answers,
            cohorts,
            stratum,
        ),
        scope,
    )


class Planting(Item):
    name: Annotated[Text, Ask("Name of the planting", "With several, name the inventory's strata alike.")]
    species: Annotated[Text, Ask("Species")]
    area_ha: Annotated[Number, Ask("Area afforested", unit=HECTARE, above=0, fill=area_of_boundary)]
    first_year: Annotated[Entry[int], project_year("First year of growth", at_least=1, default=1, required=False)]
    height_m: Annotated[
        Number,
        Ask(
            "Height at maturity",
            clause=TESTS[3],
            unit=Unit.named("m"),
            above=0,
            at_most=150,
            bounded=False,
            for_a_number=False,
        ),
    ]
    cover_pct: Annotated[Number, percent("Crown cover at maturity", clause=TESTS[4], bounded=False, for_a_number=False)]
    expansion_factor: Annotated[
        Number,
        Ask(
            "Expansion factor",
            "Carbon above ground, for each m³ of volume.",
            P8,
            unit=KG_C / CUBIC_METRE,
            at_least=10,
            at_most=5000,
            taken_for=("species",),
        ),
    ]
    root_ratio: Annotated[Number, offered.ask_root_ratio("root_ratio", clause=P9, at_least=0)]
    survival_pct: Annotated[Entry[float], ask_survival()]
    own_plots: Annotated[OwnPlots, Ask("Your own measurements", required=False)]
    yields_in: Annotated[
        Entry[Yield],
        Ask(
            "Unit of the yield table",
            heading="Growth",
            among=(Yield.VOLUME, Yield.CARBON),
            default=Yield.VOLUME,
            required=False,
            says=("", "Its yield table gives carbon above ground, which the expansion factor turns into volume."),
        ),
    ]
    yields: Annotated[
        Table[VolumeRow],
        Ask(
            "Yield table",
            "From age 0 to the project's end, and after any harvest of that year.",
            offers=_curves,
            taken_for=("zone", "species", "survival_pct", "yields_in"),
        ),
    ]
    uneven: Annotated[YesNo, uneven_steps("ages", lambda planting, scope: True)]
    harvests: Annotated[
        Table[HarvestRow],
        Ask("Harvests", "From the whole planting, in each year of the project that the row covers.", required=False),
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        years = scope.page(Description).duration_years.value
        first = self.first_year.value or 1
        if years and first > years:
            yield self.first_year.error(f"The project ends in year {years}.")
        yield from time_problems(
            self.yields, "age", until=years and years - first + 1, uneven=bool(self.uneven.value), zero_implied=False
        )
        yield from span_problems(self.harvests, scope)
        if first > 1 and (self.yields.cells("volume") or [0])[0]:
            yield Problem(self.yields.cell(0, "volume"), "Land that is planted later has no volume at age 0.")
        for number, year in enumerate(self.harvests.cells("first_year")):
            if year and year < first:
                yield Problem(self.harvests.cell(number, "first_year"), "This is before the trees are planted.")


class Plantings(Page):
    plantings: Annotated[
        Items[Planting], Ask("Plantings", "One for each species, site class or year.", item="planting")
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        names = [each.name.text.casefold() for each in self.plantings]
        for place, planting in enumerate(self.plantings):
            if names[place] and names[place] in names[:place]:
                yield planting.name.error("Another planting has this name.")


class BurnRow(SpanRow):
    area_ha: Annotated[float | None, Ask("Area burned", unit=HECTARE, at_least=0)]
    factor: Annotated[float | None, Ask("CH₄ and N₂O", unit=KG_CO2E / HECTARE, at_least=0, is_factor=True)]


class Baseline(Page):
    description: Annotated[Text, prose("How the land would be used without the project")]
    is_burned: Annotated[
        YesNo,
        Ask(
            "Would any of the land be burned on purpose?",
            clause=B5,
            says=(
                "Without the project, some of the land would be burned on purpose.",
                "Without the project, none of the land would be burned on purpose.",
            ),
        ),
    ]
    burns: Annotated[Table[BurnRow], Ask("Prescribed burning", "In each year of the row.", when=is_("is_burned", True))]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        return span_problems(self.burns, scope)


class FarmRow(SpanRow):
    source: Annotated[str | None, Ask("Source")]
    tonnes: Annotated[float | None, Ask("Emissions", unit=T_CO2E, at_least=0)]


class SoilRow(Row):
    year: Annotated[int | None, project_year("Year", Calendar.STOCK, rising=True)]
    carbon: Annotated[float | None, Ask("Soil carbon", unit=T_C_PER_HA, at_least=0)]


def _provision(number: int, label: str, heading: str) -> Ask:
    return Ask(label, clause=PROVISIONS[number], heading=heading, default=False, required=False, says=(f"{label}.", ""))


_FARMED, _SOIL, _DESIGN = (is_(each, True) for each in ("agroforestry", "soil", "own_design"))


class Flexibility(Page):
    agroforestry: Annotated[YesNo, _provision(1, "Crops or livestock are raised among the trees", "Agroforestry")]
    agroforestry_reason: Annotated[
        Text,
        prose(
            "Why, and how the farm's emissions are quantified",
            "Justify any that is left out. The crop's carbon is never counted.",
            when=_FARMED,
        ),
    ]
    enough_trees: Annotated[
        Affirmed, Ask("Enough trees", "Enough of the trees planted can reach 5 m.", PROVISIONS[1], when=_FARMED)
    ]
    farm: Annotated[
        Table[FarmRow], Ask("Emissions of the crops and livestock", "In each year of the row.", when=_FARMED)
    ]
    soil: Annotated[YesNo, _provision(2, "Soil organic carbon is counted", "Soil")]
    soil_reason: Annotated[Text, prose("Why, and how the soil is sampled", when=_SOIL)]
    soil_first_measured: Annotated[
        Entry[date],
        Ask(
            "Date of the first soil measurement",
            "No later than the start, so that early losses are counted.",
            when=_SOIL,
        ),
    ]
    soil_stocks: Annotated[
        Table[SoilRow],
        Ask("Soil carbon expected", "Over the whole area, from year 0 to the project's end.", when=_SOIL),
    ]
    own_factors: Annotated[YesNo, _provision(3, "Some factors are the site's own", "Factors")]
    own_factors_reason: Annotated[Text, prose("Which, why, and how they were derived", when=is_("own_factors", True))]
    own_design: Annotated[
        YesNo, _provision(4, "The sampling design or the survey technique is the developer's own", "Sampling")
    ]
    own_design_reason: Annotated[Text, prose("What differs, and why", when=_DESIGN)]
    target_pct: Annotated[
        Entry[float],
        percent(
            "Precision that it has to meet",
            "The abridged text prints no bound, so take your programme's.",
            at_least=0.1,
            when=_DESIGN,
        ),
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        yield from span_problems(self.farm, scope)
        yield from time_problems(
            self.soil_stocks,
            "year",
            until=scope.page(Description).duration_years.value,
            uneven=True,
            zero_implied=False,
        )
