"""The conditions on the land (A2 and B1–B3), and two of the three tests of additionality (B4)."""

from typing import Annotated

from standbook.forest.periods import is_more_than
from standbook.methodologies.acr_ifm.pages.description import Description
from standbook.methodologies.acr_ifm.standard import ACR
from standbook.quantifying import Affirmed, Scope
from standbook.questions import MAPS, Ask, Page, Text, prose

_A2, _B2 = ACR.section("A2"), ACR.section("B2")


def _started_long_before(page: Page, scope: Scope) -> bool:
    described = scope.page(Description)
    start, planned = described.start_date.value, described.plan_date.value
    return bool(start and planned and not described.is_renewal.value and is_more_than(1, start, planned))


class Eligibility(Page):
    in_the_usa: Annotated[Affirmed, Ask("In the United States", "All the land lies in the United States.", _A2)]
    forestland: Annotated[
        Affirmed,
        Ask(
            "Forestland",
            "Every parcel is, or was, at least 10 % stocked with trees, and is not developed for another use.",
            ACR.section("B1"),
        ),
    ]
    native_species: Annotated[
        Affirmed,
        Ask(
            "Native species",
            "No non-native species is used where a well-stocked native stand was converted after 1997.",
            _A2,
        ),
    ]
    wetlands: Annotated[Affirmed, Ask("Wetlands", "The project neither drains nor floods a wetland.", _A2)]
    intent: Annotated[
        Affirmed,
        Ask(
            "Intent from the start",
            "Cutting greenhouse gases was an aim from the start, which lies over a year before this plan.",
            ACR.section("B3"),
            when=_started_long_before,
        ),
    ]
    boundary: Annotated[
        Text,
        prose(
            "The boundary",
            "Name each separate area. Its GIS file goes on the Land step.",
            _B2,
            heading="Boundary and maps",
        ),
    ]
    topographic_map: Annotated[
        Text,
        Ask(
            "The area on a USGS topographic map", "A PNG or JPEG is printed in the plan.", _B2, file=True, endings=MAPS
        ),
    ]
    location_map: Annotated[Text, Ask("General location map", clause=_B2, file=True, endings=MAPS)]
    parcel_map: Annotated[Text, Ask("Parcel map", clause=_B2, file=True, endings=MAPS)]


class Additionality(Page):
    laws: Annotated[
        Text, prose("Laws that bear on the harvest", "Those in force and enforced. Voluntary guidelines do not count.")
    ]
    regulatory_surplus: Annotated[
        Affirmed, Ask("Regulatory surplus", "No law, ruling or permit requires what the project does.")
    ]
    practice: Annotated[Text, prose("Usual practice in the region", "How like owners manage like forests.")]
    common_practice: Annotated[
        Affirmed, Ask("Beyond common practice", "The project keeps more carbon than like owners of like forests do.")
    ]
