"""The project-specific procedure (chapter 6)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated

from standbook.methodologies.ghg_protocol.pages.candidates import final_list
from standbook.methodologies.ghg_protocol.pages.procedure import Procedure, why_not
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.quantifying import Scope
from standbook.questions import (
    Ask,
    Choice,
    Entry,
    Item,
    Items,
    Option,
    Page,
    Problem,
    Ratings,
    Section,
    Text,
    YesNo,
    is_,
)

# Ids are lower case, so no candidate can have this one.
THE_PROJECT = "PROJECT"


class Importance(Choice):
    HIGH = "high", "High"
    MEDIUM = "medium", "Medium"
    LOW = "low", "Low"


class Level(Choice):
    NONE = "none", "None"
    LOW = "low", "Low"
    MEDIUM = "medium", "Medium"
    HIGH = "high", "High"


class Decider(Choice):
    BARRIERS = "barriers", "It faces the lowest barriers"
    CONSERVATIVE = "most_conservative", "The barriers leave a tie, and it is the most conservative"
    NET_BENEFITS = "net_benefits", "The barriers leave a tie, and it has the highest net benefits"


def alternatives(scope: Scope) -> list[Option]:
    return [*final_list(scope), Option(THE_PROJECT, "The project activity")]


def _anyone_faces(barrier: Barrier, scope: Scope) -> bool:
    return any(barrier.levels.of(each.value) not in (None, Level.NONE) for each in alternatives(scope))


class Barrier(Section):
    importance: Annotated[Entry[Importance], Ask("Importance", clause=GHG.section("6.1.3"), for_a_number=False)]
    levels: Annotated[Ratings[Level], Ask("How strongly each faces it", options=alternatives, for_a_number=False)]
    explanation: Annotated[
        Text, Ask("How it affects each alternative", clause=GHG.section("6.1.1"), long=True, when=_anyone_faces)
    ]
    overcome: Annotated[
        Text,
        Ask(
            "How the project overcomes it",
            clause=GHG.section("6.2.1"),
            long=True,
            when=lambda barrier, scope: barrier.levels.of(THE_PROJECT) not in (None, Level.NONE),
        ),
    ]


class NetBenefit(Item):
    alternative: Annotated[Text, Ask("Alternative", options=alternatives)]
    benefits: Annotated[
        Text,
        Ask(
            "Net benefits to the developer", "Returns, reputation, market position and so on, carbon aside.", long=True
        ),
    ]
    rank: Annotated[Entry[int], Ask("Rank", "1 for the highest net benefits.", whole=True, at_least=1)]


class Barriers(Page):
    financial: Annotated[Barrier, Ask("Financial")]
    technology: Annotated[Barrier, Ask("Technology and skills")]
    infrastructure: Annotated[Barrier, Ask("Infrastructure")]
    market: Annotated[Barrier, Ask("Market structure")]
    social: Annotated[Barrier, Ask("Institutional and social")]
    resources: Annotated[Barrier, Ask("Resources")]
    has_other: Annotated[
        YesNo,
        Ask(
            "There is a barrier outside these six categories",
            default=False,
            says=("There is a barrier outside the Guidance's six categories.", ""),
        ),
    ]
    other: Annotated[Barrier, Ask("Other", when=is_("has_other", True))]
    baseline: Annotated[
        Text,
        Ask(
            "Baseline scenario",
            "If this is the project activity itself, the activity earns nothing.",
            GHG.section("6.2.2"),
            heading="Your decision",
            options=alternatives,
        ),
    ]
    decided_by: Annotated[
        Entry[Decider],
        Ask(
            "Grounds for the choice",
            clause=GHG.section("6.2.2"),
            says=(
                "It faces the lowest barriers.",
                "The barriers leave a tie, and it is the most conservative alternative.",
                "The barriers leave a tie, and it has the highest net benefits.",
            ),
            for_a_number=False,
        ),
    ]
    net_benefits: Annotated[
        Items[NetBenefit],
        Ask("Net benefits assessment", item="alternative", when=is_("decided_by", Decider.NET_BENEFITS)),
    ]
    justification: Annotated[
        Text, Ask("Justification", "Compare it with common practice.", GHG.section("6.2.3"), long=True)
    ]

    @property
    def barriers(self) -> list[Barrier]:
        usual = [self.financial, self.technology, self.infrastructure, self.market, self.social, self.resources]
        return [*usual, self.other] if self.has_other.value else usual

    def why_not_needed(self, scope: Scope) -> str:
        return why_not(scope, Procedure.PROJECT_SPECIFIC)

    def problems(self, scope: Scope) -> Iterator[Problem]:
        seen = set()
        for item in () if self.net_benefits.hidden else self.net_benefits:
            if item.alternative.value and item.alternative.value in seen:
                yield item.alternative.error("This alternative is assessed twice.")
            seen.add(item.alternative.value)
