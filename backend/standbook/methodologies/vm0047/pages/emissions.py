"""Fertiliser, burning and displaced production, as they are planned."""

from collections.abc import Iterator
from typing import Annotated

from standbook.figures import HECTARE, PERCENT, T_C_PER_HA, T_CO2E, T_DRY_MATTER, T_DRY_MATTER_PER_HA, YEAR, Unit
from standbook.forest.inventory.codes import key_of
from standbook.methodologies.vm0047.pages.cohorts import Cohort, cohorts_of, uses
from standbook.methodologies.vm0047.pages.growth import Approach
from standbook.methodologies.vm0047.standard import VM0047, VMD0054, numbered
from standbook.quantifying import Affirmed, Gas, Names, Scope, SpanRow, offered, span_problems
from standbook.questions import Ask, Choice, InputError, Number, Page, Problem, Row, Table, Text, YesNo, is_, prose

TONNE, OUTPUT = Unit.named("t"), Unit.named("unit")


class Fertiliser(Choice):
    SYNTHETIC = "synthetic", "Synthetic"
    ORGANIC = "organic", "Organic"


Kind = Annotated[Fertiliser | None, Ask("Kind")]
Mass = Annotated[float | None, Ask("Mass", unit=TONNE, at_least=0, aliases=("tonnes",))]
Nitrogen = Annotated[float | None, Ask("Nitrogen in it", unit=PERCENT, above=0, at_most=100, is_factor=True)]
Methane = Annotated[
    float | None, Ask("CH₄ emitted", unit=Gas.CH4.kilograms / T_DRY_MATTER, above=0, at_most=100, is_factor=True)
]
NitrousOxide = Annotated[
    float | None, Ask("N₂O emitted", unit=Gas.N2O.kilograms / T_DRY_MATTER, above=0, at_most=10, is_factor=True)
]
FACTORS_HELP = (
    "Take the factors for the vegetation from the IPCC's Guidelines, volume 4, chapter 2. A kg for a tonne is a g "
    "for a kg."
)


class FertiliserRow(SpanRow):
    kind: Kind
    tonnes: Mass
    nitrogen_pct: Nitrogen


class BurnRow(SpanRow):
    area_ha: Annotated[float | None, Ask("Area burned", unit=HECTARE, at_least=0)]
    biomass_t_ha: Annotated[float | None, Ask("Biomass before", unit=T_DRY_MATTER_PER_HA, at_least=0, is_factor=True)]
    combustion: Annotated[float | None, Ask("Combustion factor", above=0, at_most=1, is_factor=True)]
    ch4: Methane
    n2o: NitrousOxide


class Emissions(Page):
    fertilised: Annotated[
        YesNo,
        Ask(
            "Will nitrogen fertiliser be spread?",
            "Manure counts.",
            says=("Nitrogen fertiliser will be spread.", "No fertiliser is planned."),
        ),
    ]
    fertiliser: Annotated[
        Table[FertiliserRow], Ask("Fertiliser", "In each year of the row.", when=is_("fertilised", True))
    ]
    leaching: Annotated[
        YesNo,
        Ask(
            "Does nitrogen leach or run off here?",
            "It does in a wet climate, and under irrigation. This holds for the monitoring periods too.",
            numbered(21),
            default=True,
            required=False,
            says=("Nitrogen is taken to leach and run off.", "The climate is dry, so no nitrogen leaches or runs off."),
        ),
    ]
    leaching_reason: Annotated[Text, prose("Why it does not", when=is_("leaching", False))]
    burned: Annotated[
        YesNo, Ask("Will any vegetation be burned?", says=("Vegetation will be burned.", "No burning is planned."))
    ]
    burns: Annotated[
        Table[BurnRow], Ask("Burning", f"In each year of the row. {FACTORS_HELP}", when=is_("burned", True))
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        yield from span_problems(self.fertiliser, scope)
        yield from span_problems(self.burns, scope)


class Commodity(Choice):
    FARMED = "farmed", "Crop or livestock"
    FUELWOOD = "fuelwood", "Fuelwood"


_MITIGATED = is_("mitigated", True)
_A_YEAR = OUTPUT / YEAR


class CommodityRow(Row):
    name: Annotated[str | None, Ask("Commodity and its unit", aliases=("commodity",))]
    cohort: Annotated[str | None, Ask("Cohort", required=False, when=lambda page, scope: len(cohorts_of(scope)) > 1)]
    kind: Annotated[Commodity | None, Ask("Kind")]
    before: Annotated[float | None, Ask("Produced before", unit=_A_YEAR, at_least=0)]
    expected: Annotated[float | None, Ask("Expected under the project", unit=_A_YEAR, at_least=0, is_factor=True)]
    growth_pct: Annotated[
        float | None,
        Ask(
            "Yearly growth",
            clause=numbered(1, VMD0054),
            unit=PERCENT,
            at_least=0,
            at_most=50,
            default=2.5,
            required=False,
            is_factor=True,
        ),
    ]
    new_yield: Annotated[float | None, Ask("Yield on new land", unit=_A_YEAR / HECTARE, above=0, is_factor=True)]
    elsewhere_before: Annotated[
        float | None, Ask("Mitigation area, before", unit=_A_YEAR, at_least=0, when=_MITIGATED, is_factor=True)
    ]
    elsewhere_expected: Annotated[
        float | None, Ask("Mitigation area, expected", unit=_A_YEAR, at_least=0, when=_MITIGATED, is_factor=True)
    ]


_DISPLACES = is_("displaces", True)


def _factor(label: str, help_text: str = "", **more: object) -> Ask:
    return Ask(label, help_text, numbered(12, VMD0054), above=0, at_most=2, when=_DISPLACES, **more)  # type: ignore[arg-type]


class Leakage(Page):
    displaces: Annotated[
        YesNo,
        Ask(
            "Did the land give crops, livestock or fuelwood before?",
            "In any of the ten years before its start.",
            VM0047.section("8.4"),
            says=("The land gave crops, livestock or fuelwood before the project.", ""),
        ),
    ]
    idle: Annotated[
        Affirmed,
        Ask(
            "Nothing is displaced",
            "The land gave no crops, livestock or fuelwood in the ten years before its start.",
            VM0047.section("4.2(3)"),
            when=is_("displaces", False),
        ),
    ]
    mitigated: Annotated[
        YesNo,
        Ask(
            "The project raises production on other land, to make up for it",
            clause=numbered(5, VMD0054),
            default=False,
            required=False,
            when=_DISPLACES,
            says=("The project raises production in a mitigation area.", ""),
        ),
    ]
    mitigation: Annotated[
        Text,
        prose("The mitigation area", "Where it is, who holds it, and what the project does there.", when=_MITIGATED),
    ]
    mitigation_fuel: Annotated[
        Number,
        Ask(
            "Its emissions from fuel",
            "List its fertiliser with the project's own.",
            numbered(8, VMD0054),
            unit=T_CO2E / YEAR,
            at_least=0,
            when=_MITIGATED,
        ),
    ]
    commodities: Annotated[
        Table[CommodityRow],
        Ask(
            "Commodities",
            "What was produced before is the mean of the last three years, or of one crop rotation if that is longer. "
            "It is 0 for a commodity that the project brings in.",
            when=_DISPLACES,
        ),
    ]
    new_land: Annotated[
        Text,
        prose(
            "The land that would be taken into production",
            "It is forest, unless the country has under 10 % forest, or has lost under 0.1 % of it a year for ten "
            "years.",
            heading="New land",
            when=_DISPLACES,
        ),
    ]
    biomass_tc_ha: Annotated[
        Number,
        Ask(
            "Carbon in its biomass",
            "Above and below ground, with dead wood and litter.",
            numbered(11, VMD0054),
            unit=T_C_PER_HA,
            at_least=0,
            when=_DISPLACES,
        ),
    ]
    trees_only: Annotated[
        YesNo,
        Ask(
            "That figure is of the trees alone",
            "It is then raised by a tenth.",
            default=False,
            required=False,
            when=_DISPLACES,
            says=("That figure is of the trees alone, and is raised by a tenth.", ""),
        ),
    ]
    soil_tc_ha: Annotated[
        Number,
        Ask(
            "Carbon in its soil",
            clause=numbered(12, VMD0054),
            unit=T_C_PER_HA,
            at_least=0,
            when=_DISPLACES,
            offers=offered.soil_carbon("soil_tc_ha"),
            taken_for=offered.PLACE,
        ),
    ]
    land_use_factor: Annotated[
        Number, _factor("Soil factor for its new use", "These three are the IPCC's stock change factors.")
    ]
    management_factor: Annotated[Number, _factor("Soil factor for its management")]
    input_factor: Annotated[Number, _factor("Soil factor for its inputs")]

    def why_not_needed(self, scope: Scope) -> str:
        return "A census keeps the land in its use, so nothing leaks." * (
            uses(scope, Approach.CENSUS) and not uses(scope, Approach.AREA)
        )

    def cohort_of(self, row: int, scope: Scope) -> Cohort:
        own = [each for each in cohorts_of(scope) if not each.is_census]
        if "cohort" in self.commodities.hidden_columns:
            return own[0]
        return own[Names([each.title for each in own], "cohorts by area").place_of(self.commodities, row, "cohort")]

    def rows_of(self, cohort: Cohort, scope: Scope) -> list[int]:
        if cohort.is_census or not self.displaces.require():
            return []
        return [row for row in range(len(self.commodities.require()["name"])) if self.cohort_of(row, scope) is cohort]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        seen = set()
        for number, row in enumerate(
            self.commodities.rows if not self.commodities.hidden and uses(scope, Approach.AREA) else ()
        ):
            try:
                own = (key_of(row.name or ""), self.cohort_of(number, scope).id)
            except InputError as error:
                yield from error.problems
                continue
            if own in seen and row.name:
                yield Problem(self.commodities.cell(number, "name"), "This is listed twice for one cohort.")
            seen.add(own)
