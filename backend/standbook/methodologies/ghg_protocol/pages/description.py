"""The project and its activities (3.1, 3.2 and 12.1)."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise
from typing import Annotated

from standbook.figures import HECTARE, YEAR
from standbook.forest.periods import anniversary
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import area_of_boundary, periods_of
from standbook.quantifying import (
    Collection,
    Described,
    InContext,
    Scope,
    WarmingPotentials,
    WhyLaterSet,
    ask_warming_potentials,
)
from standbook.questions import (
    MAPS,
    Ask,
    Choice,
    Entry,
    Filled,
    Item,
    Items,
    Number,
    Option,
    Page,
    Problem,
    Text,
    YesNo,
    is_,
)

MAX_YEARS = 200


class ProgrammeKind(Choice):
    MANDATORY = "mandatory", "Mandatory greenhouse gas programme"
    VOLUNTARY = "voluntary", "Voluntary greenhouse gas programme"
    OTHER = "other", "Land-use or management incentive, not for greenhouse gases"


class Programme(Item):
    name: Annotated[Text, Ask("Programme")]
    kind: Annotated[Entry[ProgrammeKind], Ask("Kind")]
    description: Annotated[
        Text, Ask("What is registered there", "Say what keeps a tonne from being counted twice.", long=True)
    ]


def _last_day(page: "Description", scope: Scope) -> Filled | None:
    start, years = page.start_date.require(), page.duration_years.require()
    if start.year + years > date.max.year:
        return None
    return Filled((anniversary(start, years) - timedelta(1)).isoformat(), "The end of the last year")


class Description(Described):
    duration_years: Annotated[
        Entry[int], Ask("Years to quantify", unit=YEAR, whole=True, at_least=1, at_most=MAX_YEARS)
    ]
    first_reductions_date: Annotated[Entry[date], Ask("Date of the first reductions expected", for_a_number=False)]
    all_reductions_date: Annotated[
        Entry[date], Ask("Date by which all reductions are expected", fill=_last_day, for_a_number=False)
    ]
    afterwards: Annotated[
        Text, Ask("After the crediting period", "What becomes of the stored carbon, and who watches it.", long=True)
    ]
    site_map: Annotated[
        Text,
        Ask(
            "Map of the project site",
            "A PNG or JPEG is printed in the report.",
            GHG.section("3.1"),
            file=True,
            endings=MAPS,
        ),
    ]
    in_other_programmes: Annotated[
        YesNo,
        Ask(
            "Is the land in any other programme?",
            "Incentives unrelated to carbon count too.",
            heading="Programmes",
            says=("The land is in other programmes too.", "The land is in no other programme."),
            for_a_number=False,
        ),
    ]
    programmes: Annotated[
        Items[Programme],
        Ask("Other programmes", item="programme", when=is_("in_other_programmes", True), for_a_number=False),
    ]
    warming_potentials: Annotated[
        Entry[WarmingPotentials], ask_warming_potentials("secondary effects given in CH₄ or N₂O", GHG.section("10.2"))
    ]
    warming_potentials_reason: WhyLaterSet
    context: InContext

    def years(self, scope: Scope) -> int | None:
        return self.duration_years.value

    def problems(self, scope: Scope) -> Iterator[Problem]:
        dates = [each for each in (self.start_date, self.first_reductions_date, self.all_reductions_date) if each.value]
        for earlier, later in pairwise(dates):
            if later.require() < earlier.require():
                yield later.error(f"This is before “{earlier.label}”, {earlier.text}.")


def duration(scope: Scope) -> int | None:
    return scope.page(Description).duration_years.value


class ActivityKind(Choice):
    REFORESTATION = "reforestation", "Reforestation or afforestation"
    FOREST_MANAGEMENT = "forest_management", "Forest management"
    AVOIDED_DEFORESTATION = "avoided_deforestation", "Avoided deforestation"


class Activity(Item):
    name: Annotated[Text, Ask("Name of the activity")]
    kind: Annotated[Entry[ActivityKind], Ask("Kind of activity", clause=GHG.section("3.1"))]
    area_ha: Annotated[
        Number,
        Ask(
            "Area",
            "Count each hectare under one activity only.",
            GHG.section("3.1"),
            unit=HECTARE,
            above=0,
            fill=area_of_boundary,
        ),
    ]
    description: Annotated[Text, Ask("What will be done", long=True)]
    primary_effect: Annotated[
        Text, Ask("Primary effect", "The change in carbon on the site that is intended.", GHG.section("3.2"), long=True)
    ]
    joins: Annotated[
        Text,
        Ask(
            "First monitoring period",
            "Only for land that is added later. It gets its own opening stock, and earns from that period on.",
            options=periods_of,
            required=False,
            when=lambda activity, scope: len(periods_of(scope)) > 1,
        ),
    ]


class Activities(Page):
    activities: Annotated[Items[Activity], Ask("Project activities", item="activity")]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        seen = set()
        for activity in self.activities:
            if activity.name.value and activity.name.value in seen:
                yield activity.name.error("Another activity has this name.")
            seen.add(activity.name.value)


def _activities(scope: Scope) -> list[Option]:
    return [Option(each.id, each.location.trail[-1]) for each in scope.page(Activities).activities]


ACTIVITIES = Collection("activity", _activities)


def activity_of(scope: Scope) -> Activity:
    return next(each for each in scope.page(Activities).activities if each.id == scope.members[0].value)
