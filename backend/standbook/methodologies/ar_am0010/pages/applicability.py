"""The conditions of applicability (I.2), and the land's eligibility, control and erosion (II.1 and II.2.5)."""

from typing import Annotated, Any

from standbook.figures import HECTARE, Unit
from standbook.methodologies.ar_am0010.standard import CDM
from standbook.quantifying import Affirmed
from standbook.questions import MAPS, Ask, Choice, Entry, Number, Page, Text, YesNo, is_, percent, prose, whole_years

METRE = Unit.named("m")
_BOUNDARY = CDM.section("II.1")
_EROSION = CDM.section("II.2.5")


class Applicability(Page):
    protected: Annotated[
        Affirmed,
        Ask(
            "Protected grassland",
            "The land is unmanaged grassland in a reserve or protected area, and unlikely to be turned to any use "
            "but forestry.",
        ),
    ]
    no_shift: Annotated[
        Affirmed, Ask("No displacement", "Nothing moves off the land, which goes on giving as many goods and services.")
    ]
    herbs_steady: Annotated[
        Affirmed, Ask("Herbs not increasing", "The biomass of herbs is steady, or falling as woody plants take over.")
    ]
    gentle_preparation: Annotated[
        Affirmed, Ask("Soil kept", "Preparing the site will not disturb or erode the soil enough to lower its carbon.")
    ]
    planted: Annotated[Affirmed, Ask("Planted or sown", "The forest is established by planting or seeding.")]
    no_removals: Annotated[
        Affirmed,
        Ask("Nothing taken away", "There will be no harvest, logging or gathering of fuel, litter or dead wood."),
    ]
    dead_matter: Annotated[
        Affirmed, Ask("Dead matter", "There would be less litter and dead wood without the project than with it.")
    ]
    no_flooding: Annotated[
        Affirmed, Ask("No flooding or draining", "No land is irrigated by flooding, and no saturated soil is drained.")
    ]
    cropped_years: Annotated[
        Entry[int],
        whole_years(
            "Time under crops in the last 20 years",
            "On the parcel that was cropped longest.",
            heading="The last 20 years",
            at_most=20,
        ),
    ]
    degraded: Annotated[
        YesNo,
        Ask(
            "Was any of the land severely degraded?",
            "By a lasting loss of cover and productivity, or severe erosion.",
            says=("Some of the land was severely degraded.", "None of the land was severely degraded."),
        ),
    ]
    history: Annotated[Text, prose("Evidence of the land's history")]


class Kind(Choice):
    REFORESTATION = "reforestation", "Reforestation: no forest on 31 December 1989"
    AFFORESTATION = "afforestation", "Afforestation: no forest for 50 years"


class Erosion(Choice):
    NONE = "none", "Nowhere"
    EXCLUDED = "excluded", "In places, which are left out of the boundary"
    MITIGATED = "mitigated", "In places, where practices make it insignificant"
    UNTREATED = "untreated", "In places, with nothing done about it yet"


def _has_uncontrolled(page: "Site", scope: object) -> bool:
    return bool(page.uncontrolled_ha.value)


def _uncontrolled(name: str, statement: str) -> Ask:
    return Ask(name, statement, _BOUNDARY, when=_has_uncontrolled)


def _measure(label: str, help_text: str = "", **more: Any) -> Ask:
    return Ask(label, help_text, bounded=False, **more)


class Site(Page):
    host_country: Annotated[Text, Ask("Host country", heading="What counts as forest there")]
    least_cover_pct: Annotated[
        Number,
        percent("Least crown cover", "From 10 to 30.", at_least=10, at_most=30, bounded=False, for_a_number=False),
    ]
    least_height_m: Annotated[
        Number, _measure("Least height", "From 2 to 5.", unit=METRE, at_least=2, at_most=5, for_a_number=False)
    ]
    least_area_ha: Annotated[
        Number, _measure("Least area", "From 0.05 to 1.", unit=HECTARE, at_least=0.05, at_most=1, for_a_number=False)
    ]
    kind: Annotated[
        Entry[Kind],
        Ask(
            "Kind of project",
            heading="The land",
            says=(
                "This is reforestation, of land that had no forest on 31 December 1989.",
                "This is afforestation, of land that has had no forest for 50 years.",
            ),
            for_a_number=False,
        ),
    ]
    last_forest_year: Annotated[
        Entry[int],
        Ask(
            "Last year in which any of it was forest",
            "Leave it blank if it never was.",
            whole=True,
            at_least=1,
            at_most=2200,
            required=False,
        ),
    ]
    cover_evidence: Annotated[Text, prose("Maps or images that show this")]
    tree_cover_pct: Annotated[
        Number, percent("Crown cover of trees now", "In the densest part.", bounded=False, for_a_number=False)
    ]
    tree_height_m: Annotated[
        Number, _measure("Height that those trees can reach", unit=METRE, at_least=0, at_most=150, for_a_number=False)
    ]
    smallest_parcel_ha: Annotated[
        Number,
        _measure(
            "Smallest parcel",
            "The parcels' GIS file goes on the Land step.",
            unit=HECTARE,
            above=0,
            for_a_number=False,
        ),
    ]
    site_map: Annotated[
        Text,
        Ask(
            "Map of the parcels and the baseline strata",
            "A PNG or JPEG is printed in the document.",
            file=True,
            endings=MAPS,
        ),
    ]
    uncontrolled_ha: Annotated[
        Number,
        _measure(
            "Area not yet under the participants' control",
            "0 if there is none.",
            heading="Control",
            unit=HECTARE,
            at_least=0,
            for_a_number=False,
        ),
    ]
    will_control: Annotated[
        Affirmed,
        _uncontrolled(
            "Control expected", "There is a verifiable basis for expecting control within the first crediting period."
        ),
    ]
    candidates_mapped: Annotated[
        Affirmed,
        _uncontrolled("Candidate land mapped", "The land that those parcels will be chosen from is georeferenced."),
    ]
    candidates_alike: Annotated[
        Affirmed,
        _uncontrolled(
            "Candidate land alike",
            "It is in the baseline assessment, and like the rest in eligibility, removals, leakage, impacts and rules.",
        ),
    ]
    erosion: Annotated[
        Entry[Erosion],
        Ask(
            "Where does the project raise the risk of erosion significantly?",
            clause=_EROSION,
            heading="Erosion",
            says=(
                "The project raises the risk of erosion significantly nowhere.",
                "Places where it would raise the risk of erosion are left out of the boundary.",
                "Where it would raise the risk of erosion, practices make that risk insignificant.",
                "It raises the risk of erosion in places, and nothing has been done about that yet.",
            ),
            for_a_number=False,
        ),
    ]
    erosion_map: Annotated[
        Text, Ask("Map of that risk", file=True, endings=MAPS, when=is_("erosion", *list(Erosion)[1:]))
    ]
    erosion_notes: Annotated[Text, prose("How it was assessed, and the practices")]
