"""What climate change will do to the natural hazards, and how well the developer can adapt (§2.4.4)."""

from collections.abc import Iterator
from typing import Annotated

from standbook.figures.numerals import display
from standbook.monitoring.risk.pages.asking import evidence, whether
from standbook.monitoring.risk.regions import Region, regions
from standbook.monitoring.risk.standard import CLIMATE, LEAST_COVERED_PCT, table
from standbook.questions.asking import percent
from standbook.questions.entries import Entry, Item, Items, Number, Section, Text, YesNo
from standbook.questions.fields import Ask, Choice, Context, Option, is_
from standbook.questions.problems import Problem

_NOISE = 1e-9


class Effect(Choice):
    HARMFUL = "harmful", "Harms the project"
    HELPFUL = "helpful", "Helps the project"
    NONE = "none", "Has no bearing on the project"


def _ask_effect(driver: str, what: str) -> Ask:
    """Only a driver that is strong enough to count in the region is asked about."""
    change = f"The projected change in {what}"
    return Ask(
        change,
        when=lambda item, scope: driver in item.strong_drivers,
        says=tuple(f"{change} {each.label.lower()}." for each in Effect),
    )


def _sets_one_aside(item: "InRegion", scope: Context) -> bool:
    return any(getattr(item, each).value in (Effect.HELPFUL, Effect.NONE) for each in item.strong_drivers)


def _region_options(scope: Context) -> list[Option]:
    return sorted((Option(key, f"{each.name} ({key})") for key, each in regions().items()), key=lambda each: each.label)


class InRegion(Item):
    region: Annotated[
        Text,
        Ask("Region", "As the IPCC's Sixth Assessment Report draws them.", options=_region_options),
    ]
    share_pct: Annotated[Number, percent("Share of the project's area", clause=CLIMATE, above=0, bounded=False)]
    warming: Annotated[Entry[Effect], _ask_effect("warming", "mean temperature")]
    heat: Annotated[Entry[Effect], _ask_effect("heat", "extreme heat")]
    cold: Annotated[Entry[Effect], _ask_effect("cold", "cold spells")]
    rain: Annotated[Entry[Effect], _ask_effect("rain", "rain and snow")]
    floods: Annotated[Entry[Effect], _ask_effect("floods", "river floods")]
    landslides: Annotated[Entry[Effect], _ask_effect("landslides", "landslides")]
    soil_moisture: Annotated[Entry[Effect], _ask_effect("soil_moisture", "soil moisture")]
    drought: Annotated[Entry[Effect], _ask_effect("drought", "drought")]
    fire_weather: Annotated[Entry[Effect], _ask_effect("fire_weather", "fire weather")]
    wind: Annotated[Entry[Effect], _ask_effect("wind", "mean wind speed")]
    cyclones: Annotated[Entry[Effect], _ask_effect("cyclones", "tropical cyclones")]
    harmless_evidence: Annotated[
        Text,
        evidence(
            "the changes that do no harm",
            _sets_one_aside,
            "Cite a study or an official report for each that helps, and explain each that has no bearing.",
        ),
    ]

    @property
    def strong_drivers(self) -> list[str]:
        found = regions().get(self.region.value or "")
        return list(found.strong) if found else []

    @property
    def projected(self) -> Region:
        return regions()[self.region.require()]


def _ask_capacity(claim: str, short_name: str) -> Ask:
    return whether(
        f"Can the developer show that it {claim}?", f"The developer {claim}.", f"{short_name} is not claimed."
    )


class Capacity(Section):
    policy: Annotated[
        YesNo, _ask_capacity("designed the project around public climate policy, and named who acts on it", "Policy")
    ]
    policy_evidence: Annotated[Text, evidence("policy", "policy")]
    learning: Annotated[YesNo, _ask_capacity("learns from past climate events and from models", "Learning")]
    learning_evidence: Annotated[Text, evidence("learning", "learning")]
    information: Annotated[
        YesNo, _ask_capacity("uses climate information, near and far and short and long term", "Use of information")
    ]
    information_evidence: Annotated[Text, evidence("the use of information", "information")]
    leadership: Annotated[
        YesNo, _ask_capacity("acts on climate change, or has made that part of its mission", "Leadership")
    ]
    leadership_evidence: Annotated[Text, evidence("leadership", "leadership")]
    resources: Annotated[
        YesNo, _ask_capacity("reports both expert staff and money for climate measures in its accounts", "Resourcing")
    ]
    resources_evidence: Annotated[Text, evidence("resources", "resources")]
    accountability: Annotated[
        YesNo, _ask_capacity("reports against indicators of its climate measures", "Accountability")
    ]
    accountability_evidence: Annotated[Text, evidence("accountability", "accountability")]
    innovation: Annotated[
        YesNo, _ask_capacity("has put new or traditional remedies for climate change to use", "Innovation")
    ]
    innovation_evidence: Annotated[Text, evidence("innovation", "innovation")]


class Climate(Section):
    regions: Annotated[
        Items[InRegion],
        Ask("Climate regions", f"Together they must hold {LEAST_COVERED_PCT} % of the land or more.", item="region"),
    ]
    adaptive: Annotated[
        YesNo,
        whether(
            "Is a reduction claimed for being able to adapt?",
            "A reduction is claimed for the capacity to adapt.",
            "No reduction is claimed for the capacity to adapt.",
            "It takes evidence on five of seven points.",
        ),
    ]
    capacity: Annotated[Capacity, Ask("Capacity to adapt", clause=table(12), when=is_("adaptive", True))]

    def problems(self, scope: Context) -> Iterator[Problem]:
        listed = [each.region.value for each in self.regions]
        for place, each in enumerate(self.regions):
            if each.region.value and each.region.value in listed[:place]:
                yield each.region.error("This region is listed twice.")
        shares = [each.share_pct.value for each in self.regions]
        covered = sum(filter(None, shares))
        if covered > 100 + _NOISE:
            yield self.regions.error(f"The shares add up to {display(covered)} %, which is more than all the land.")
        elif shares and None not in shares and covered < LEAST_COVERED_PCT - _NOISE:
            yield self.regions.missing(
                f"These hold {display(covered)} % of the land, and {LEAST_COVERED_PCT} % is needed."
            )
