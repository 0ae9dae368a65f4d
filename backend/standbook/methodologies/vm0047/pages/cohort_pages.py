"""A cohort's own page: its benchmark, or its census."""

from collections.abc import Iterator
from typing import Annotated, Any

from standbook.figures import T_C_PER_HA, Unit
from standbook.forest.benchmark.index import MOST_CONTROLS, MOST_PROJECT_PLOTS
from standbook.forest.benchmark.trends import INDEX
from standbook.forest.census import PlantingUnits
from standbook.methodologies.vm0047.pages.cohorts import cohort_in, file_of
from standbook.methodologies.vm0047.pages.growth import EX_ANTE
from standbook.methodologies.vm0047.pages.imagery import Area, Exclusion, GivenAs, Imagery
from standbook.methodologies.vm0047.standard import BENCHMARK, PARAMETERS, VM0047
from standbook.quantifying import Affirmed, Scope
from standbook.questions import (
    TABLES,
    Ask,
    Choice,
    Entry,
    Filled,
    InputError,
    Items,
    Number,
    Page,
    Problem,
    Text,
    YesNo,
    is_,
    percent,
    prose,
)

METRE = Unit.named("m")


class Distance(Choice):
    MAHALANOBIS = "mahalanobis", "Mahalanobis"
    EUCLIDEAN = "euclidean", "Euclidean"


_MATCHED = is_("assumed", False)


def _is_drawn(page: "Benchmark", scope: Scope) -> bool:
    return not page.assumed.value and page.imagery.given_as.value is GivenAs.RASTERS


def _whole(label: str, help_text: str, default: int, least: int, most: int, **more: Any) -> Ask:
    return Ask(label, help_text, whole=True, default=default, at_least=least, at_most=most, required=False, **more)


class Benchmark(Page):
    assumed: Annotated[
        YesNo,
        Ask(
            "I have no imagery yet, and will assume a benchmark",
            "That gives a first number, but the project cannot be submitted with it.",
            default=False,
            required=False,
            says=("The benchmark is only assumed.", ""),
        ),
    ]
    assumed_pct: Annotated[Number, percent("Share of the growth that would happen anyway", when=is_("assumed", True))]
    imagery: Annotated[
        Imagery,
        Ask(
            "Stocking index",
            "For the start year, one year from 8 to 10 before it, and at least one in between.",
            when=_MATCHED,
        ),
    ]
    description: Annotated[
        Text,
        prose(
            "The index",
            "Its sensor, season and processing, and the evidence that it follows biomass.",
            VM0047.clause("appendix 1, A1.5"),
            when=_MATCHED,
        ),
    ]
    pool: Annotated[
        Area,
        Ask(
            "Donor pool", "The land that controls can come from. The cohort's own is left out for you.", when=_is_drawn
        ),
    ]
    exclusions: Annotated[
        Items[Exclusion], Ask("Exclusions from the pool", item="exclusion", required=False, when=_is_drawn)
    ]
    alike: Annotated[
        Affirmed,
        Ask(
            "A like donor pool",
            "The donor pool has the project's jurisdiction, biome, land tenure and incentives for planting.",
            VM0047.clause("appendix 1, table A1"),
            when=_MATCHED,
        ),
    ]
    drawn_at_random: Annotated[
        Affirmed,
        Ask(
            "Plots drawn at random",
            "The project plots were drawn at random, have 0.01 to 10 ha with 75 % in the cohort, and are as large "
            "as the donors.",
            VM0047.clause("appendix 1, step 1"),
            when=lambda page, scope: not page.assumed.value and page.imagery.given_as.value is GivenAs.TABLE,
        ),
    ]
    side_m: Annotated[
        Entry[int],
        _whole(
            "Side of a plot", "It is rounded to whole pixels.", 30, 10, 316, unit=METRE, heading="Plots", when=_is_drawn
        ),
    ]
    project_plots: Annotated[
        Entry[int],
        _whole(
            "Project plots to draw",
            "A year needs 30 with all of their controls free of cloud.",
            100,
            30,
            MOST_PROJECT_PLOTS,
            when=_is_drawn,
        ),
    ]
    donors: Annotated[Entry[int], _whole("Donors to draw", "", 20_000, 30, 1_000_000, when=_is_drawn)]
    seed: Annotated[
        Entry[int], _whole("Seed of the draw", "The same seed gives the same plots.", 1, 0, 10**9, when=_is_drawn)
    ]
    controls: Annotated[
        Entry[int],
        _whole("Controls for each plot", "", 3, 1, MOST_CONTROLS, clause=BENCHMARK, heading="Matching", when=_MATCHED),
    ]
    distance: Annotated[
        Entry[Distance],
        Ask(
            "Distance",
            default=Distance.MAHALANOBIS,
            required=False,
            when=_MATCHED,
            says=("Distances are Mahalanobis's.", "Distances are Euclidean."),
        ),
    ]
    distance_reason: Annotated[Text, prose("Why Euclidean", when=is_("distance", Distance.EUCLIDEAN))]
    radius_km: Annotated[
        Entry[int],
        _whole(
            "Furthest that a control may lie",
            "Widen it by 100 only if no valid match is found.",
            100,
            100,
            1000,
            unit=Unit.named("km"),
            when=_MATCHED,
        ),
    ]
    radius_km_reason: Annotated[
        Text,
        prose(
            "Why it is widened", when=lambda page, scope: not page.assumed.value and (page.radius_km.value or 0) > 100
        ),
    ]
    index_at_start: Annotated[
        Number,
        Ask(
            "Index before any growth",
            "These three turn the growth curve into an index, for the ex-ante estimate alone.",
            EX_ANTE,
            "The index that the growth would give",
            unit=INDEX,
            when=_MATCHED,
        ),
    ]
    index_per_tonne: Annotated[
        Number,
        Ask("Rise for each t C/ha above ground", clause=EX_ANTE, unit=INDEX / T_C_PER_HA, above=0, when=_MATCHED),
    ]
    index_at_most: Annotated[
        Number, Ask("Index at which it saturates", clause=EX_ANTE, unit=INDEX, required=False, when=_MATCHED)
    ]

    def why_not_needed(self, scope: Scope) -> str:
        return "A census has a baseline of zero." * cohort_in(scope).is_census

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if self.assumed.value:
            yield self.assumed.missing("To submit, match controls from a stocking index.")
        elif (self.radius_km.value or 0) % 100:
            yield self.radius_km.error("It is widened in steps of 100 km.")


class Marking(Choice):
    GPS = "gps", "By their GPS positions"
    MARKERS = "markers", "By lasting markers with their ids"


def planting_units(page: "Census", scope: Scope) -> PlantingUnits:
    file = file_of(scope, page.file)
    try:
        return scope.project.field_data.planting_units(file)
    except ValueError as error:
        raise InputError([page.file.error(str(error))]) from None


def _as_listed(page: "Census", scope: Scope) -> Filled:
    return Filled(planting_units(page, scope).frame.height, "As many as are listed")


class Census(Page):
    file: Annotated[
        Text,
        Ask(
            "List of the planting units",
            "With the columns unit, latitude, longitude, year and species.",
            PARAMETERS,
            file=True,
            endings=TABLES,
        ),
    ]
    units: Annotated[
        Entry[int],
        Ask(
            "Planting units",
            "For a first number, type it before there is a list.",
            PARAMETERS,
            whole=True,
            at_least=1,
            fill=_as_listed,
        ),
    ]
    marking: Annotated[
        Entry[Marking],
        Ask(
            "How units are found again",
            clause=VM0047.section("4.3(6)"),
            for_a_number=False,
            says=("Units are found again by their GPS positions.", "Units are found again by lasting markers."),
        ),
    ]
    accuracy_m: Annotated[
        Entry[float],
        Ask(
            "Accuracy of the GPS",
            "Units may stand no closer than this.",
            unit=METRE,
            above=0,
            at_most=100,
            for_a_number=False,
            when=is_("marking", Marking.GPS),
        ),
    ]

    def why_not_needed(self, scope: Scope) -> str:
        return "It is quantified by area." * (not cohort_in(scope).is_census)
