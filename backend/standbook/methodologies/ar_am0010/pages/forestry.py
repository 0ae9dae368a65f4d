"""The rate at which like land is planted anyway (II.2.2), at the start and at each renewal (III.3.2)."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated

from standbook.figures import HECTARE, T_CO2E, YEAR
from standbook.forest.periods import years_between
from standbook.methodologies.ar_am0010.standard import CDM, numbered
from standbook.quantifying import FIRST_STEP, Affirmed, Scope
from standbook.questions import Ask, Entry, Item, Items, Number, Page, Problem, Section, Text, prose, whole_years

ABOUT_FIVE_YEARS = (4, 6)
MOST_RENEWALS = 2


def _area(label: str, help_text: str = "") -> Ask:
    return Ask(label, help_text, unit=HECTARE, at_least=0)


class Cover(Section):
    day: Annotated[Entry[date], Ask("Date of the map")]
    planted: Annotated[Number, _area("Planted forest")]
    by_policy: Annotated[Number, _area("Of that, owed to policies since 11 November 2001", "Only with evidence.")]
    by_cdm: Annotated[Number, _area("Of that, CDM projects")]
    own: Annotated[Number, _area("Of the rest, planted by the proponents")]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        parts = sum(each.value or 0 for each in (self.by_policy, self.by_cdm, self.own))
        if self.planted.value is not None and parts > self.planted.value:
            yield self.planted.error("This is less than the three parts of it that follow.")


def _is_long(section: "ForestryRate", scope: Scope) -> bool:
    earlier, current = section.earlier.day.value, section.current.day.value
    return bool(
        earlier
        and current
        and earlier < current
        and current.year < date.max.year
        and years_between(earlier, current) > ABOUT_FIVE_YEARS[1]
    )


class ForestryRate(Section):
    similar: Annotated[
        Text, prose("Which land is like the project's", "Reserves with its climate, soils, history and rules.")
    ]
    similar_area: Annotated[
        Number,
        Ask("Area of that land", "With the project's own, and before anything is excluded.", unit=HECTARE, above=0),
    ]
    earlier: Annotated[Cover, Ask("Earlier land cover", "About five years before the current one, or up to ten.")]
    current: Annotated[Cover, Ask("Current land cover", "Within the two years before the crediting period.")]
    recent_rate: Annotated[
        Number,
        Ask(
            "Planting in the last five years",
            "From official statistics.",
            unit=HECTARE / YEAR,
            at_least=0,
            bounded=False,
            when=_is_long,
        ),
    ]
    older_rate: Annotated[
        Number, Ask("Planting in the five before", unit=HECTARE / YEAR, at_least=0, bounded=False, when=_is_long)
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if self.earlier.day.value and self.current.day.value and self.current.day.value <= self.earlier.day.value:
            yield self.current.day.error("This must be after the earlier date.")
        if self.similar_area.value and (self.current.planted.value or 0) > self.similar_area.value:
            yield self.current.planted.error("This is more than the whole area.")


class Forestry(Page):
    rate: Annotated[ForestryRate, Ask("The non-CDM baseline forestry stratum")]
    growth_ratio: Annotated[
        Number,
        Ask(
            "Growth of those plantations ÷ growth of the project's",
            "Change it only if their species are quite different.",
            numbered("B11"),
            above=0,
            at_most=20,
            default=1.0,
            required=False,
        ),
    ]


class Renewal(Item):
    name: Annotated[Text, Ask("Name of the crediting period")]
    years: Annotated[Entry[int], whole_years("Its length", at_least=1, at_most=20)]
    review: Annotated[Text, prose("What has changed", "Policies, techniques, climate, the economy, and the barriers.")]
    still_valid: Annotated[
        Affirmed,
        Ask(
            "Baseline still valid",
            "The baseline scenario and the conditions of applicability still hold.",
            CDM.section("III.3.2"),
        ),
    ]
    baseline: Annotated[
        Number,
        Ask(
            "Revised baseline removals",
            "In each year, within the boundary. Left blank, the strata's own go on.",
            unit=T_CO2E,
            at_least=0,
            required=False,
        ),
    ]
    rate: Annotated[
        ForestryRate,
        Ask("The non-CDM baseline forestry stratum, assessed again", "Leave out what the project has planted."),
    ]


class Renewals(Page):
    renewals: Annotated[
        Items[Renewal],
        Ask("Further crediting periods", "Add one as the period before it ends.", item="renewal", required=False),
    ]

    def why_not_needed(self, scope: Scope) -> str:
        return "A fixed crediting period is not renewed." if is_fixed(scope) else ""

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if len(self.renewals.value or ()) > MOST_RENEWALS:
            yield self.renewals.error("A crediting period can be renewed twice at most.")


def is_fixed(scope: Scope) -> bool:
    return scope.project.sheets[FIRST_STEP].raw.get("crediting") == "fixed"


def renewals_of(scope: Scope) -> list[Renewal]:
    return [] if is_fixed(scope) else list(scope.page(Renewals).renewals)
