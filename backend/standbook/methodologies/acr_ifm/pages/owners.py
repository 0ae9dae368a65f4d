"""Who holds the timber rights, and what happens on their other land (A2, B1, B2 and D6)."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated

from standbook.methodologies.acr_ifm.standard import ACR
from standbook.quantifying import AREA, Affirmed, MayBeConfidential, Scope, Units
from standbook.questions import Ask, Choice, Entry, Item, Items, Number, Problem, Text, is_, prose


class Ownership(Choice):
    PRIVATE = "private", "Private: a person, company, trust or society"
    PUBLIC = "public", "Public: federal, state or local government"


class NoShifting(Choice):
    NO_OTHER_LAND = "no_other_land", "The owner has no other timberland"
    RECORDS = "records", "Past harvest records, to be compared with those to come"
    PLANS = "plans", "Management plans made 24 months or more before the start"
    CERTIFIED = "certified", "Certification of all the owner's managed land (FSC, SFI or ATF)"
    NONE = "none", "Not shown"


_SHOWN = is_("no_shifting", NoShifting.RECORDS, NoShifting.PLANS, NoShifting.CERTIFIED)


class Owner(Item):
    name: Annotated[Text, Ask("Owner of the timber rights", personal=True)]
    ownership: Annotated[
        Entry[Ownership],
        Ask(
            "Ownership",
            clause=ACR.section("A2"),
            says=("The owner is private.", "The owner is a federal, state or local government."),
        ),
    ]
    units: Units
    area: Annotated[Number, Ask("Area in the project", unit_from=AREA.unit, above=0, bounded=False)]
    holdings: Annotated[
        Number,
        Ask(
            "All timber rights owned or controlled",
            "In the project and outside it.",
            ACR.section("A2"),
            unit_from=AREA.unit,
            above=0,
            bounded=False,
        ),
    ]
    title: Annotated[
        Affirmed,
        Ask("Title", "The owner has clear title to the land or its timber, and to the offsets.", ACR.section("B1")),
    ]
    no_shifting: Annotated[
        Entry[NoShifting],
        Ask(
            "Evidence against activity-shifting leakage",
            "Needed if the project cuts over 5 % less than the baseline.",
            ACR.section("D6"),
            says=(
                "The owner has no other timberland, so cutting cannot move there.",
                "Past harvest records of the owner's other land will be compared with those to come.",
                "The owner's other land follows management plans made 24 months or more before the start.",
                "All of the owner's managed land is certified.",
                "The owner has not shown that cutting will not move to other land.",
            ),
        ),
    ]
    plans_date: Annotated[Entry[date], Ask("Date of those plans", when=is_("no_shifting", NoShifting.PLANS))]
    no_shifting_evidence: Annotated[Text, prose("Findings on activity-shifting leakage", when=_SHOWN)]
    no_shifting_document: Annotated[Text, Ask("Records, plans or certificate", file=True, required=False, when=_SHOWN)]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if self.area.value and self.holdings.value and self.holdings.value < self.area.value:
            yield self.holdings.error("This is less than the owner's area in the project.")


class Owners(MayBeConfidential):
    owners: Annotated[Items[Owner], Ask("Owners", "Their land is treated as one project area.", item="owner")]
