"""The carbon reversibility management plan (chapter 11)."""

from collections.abc import Iterator
from typing import Annotated

from standbook.figures import PERCENT
from standbook.methodologies.ghg_protocol.pages.description import ACTIVITIES
from standbook.methodologies.ghg_protocol.pages.pools import Pool, is_counted
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.quantifying import Scope
from standbook.questions import Ask, Choice, Entry, Item, Items, Number, Option, Page, Problem, Row, Table, Text, YesNo


class Exposure(Choice):
    NONE = "none", "Not reversible"
    LOW = "low", "Low"
    MEDIUM = "medium", "Medium"
    HIGH = "high", "High"


class Avoidance(Choice):
    FULL = "full", "Fully"
    PARTIAL = "partial", "In part"
    NONE = "none", "Not at all"


def _counted_pools(scope: Scope) -> list[Pool]:
    activities = list(scope.project.scopes(ACTIVITIES))
    return [pool for pool in Pool if any(is_counted(activity, pool) for activity in activities)]


def _activities_or_all(scope: Scope) -> list[Option]:
    return [Option("ALL", "All activities"), *ACTIVITIES.members(scope)]


class PoolRow(Row):
    pool: Annotated[Pool | None, Ask("Pool")]
    exposure: Annotated[Exposure | None, Ask("Risk of reversal")]
    assessment: Annotated[str | None, Ask("Grounds and confidence", aliases=("why, and how sure you are",), long=True)]


class Risk(Item):
    hazard: Annotated[Text, Ask("Hazard")]
    activity: Annotated[Text, Ask("Threatens", options=_activities_or_all, default="ALL")]
    pools: Annotated[Text, Ask("Pools at risk")]
    estimate: Annotated[
        Text,
        Ask(
            "Likelihood and likely loss",
            "Give a range, from at least ten years of history, and the share of the carbon that would be lost.",
            GHG.section("11.1"),
            long=True,
        ),
    ]
    mitigation: Annotated[
        Text, Ask("Mitigation", "And whether the estimates allow for it.", GHG.section("11.2"), long=True)
    ]
    avoided: Annotated[
        Entry[Avoidance],
        Ask(
            "How far does this avoid the reversal?",
            says=(
                "This avoids the reversal fully.",
                "This avoids the reversal in part.",
                "This does not avoid the reversal.",
            ),
        ),
    ]
    residual: Annotated[Text, Ask("Residual risk", clause=GHG.section("11.3"), long=True)]


class IndicatorRow(Row):
    indicator: Annotated[str | None, Ask("Indicator", long=True)]
    use: Annotated[str | None, Ask("What it triggers", long=True)]
    frequency: Annotated[str | None, Ask("How often, and why", long=True)]


class Reversibility(Page):
    pools: Annotated[
        Table[PoolRow],
        Ask(
            "Reversibility by pool",
            "One row for each counted pool.",
            GHG.section("11.1"),
            sourced=False,
            for_a_number=False,
        ),
    ]
    risks: Annotated[Items[Risk], Ask("Risks", item="risk", for_a_number=False)]
    compensation: Annotated[
        Text,
        Ask(
            "Compensation for a reversal",
            "Insurance, contracts, replacement or a buffer: the terms, who is liable, and for how long.",
            GHG.section("11.3"),
            long=True,
        ),
    ]
    rated: Annotated[
        YesNo,
        Ask(
            "Take the buffer from Verra's risk tool",
            "It is filled in on the next step. A project that fails the tool is then ineligible.",
            default=False,
            says=("The buffer is the rating from Verra's risk tool.", ""),
        ),
    ]
    buffer_pct: Annotated[
        Number,
        Ask(
            "Buffer",
            "Withheld from each year's gain. 0 for none.",
            GHG.section("11.3"),
            unit=PERCENT,
            at_least=0,
            at_most=100,
            when=lambda page, scope: not page.rated.value,
        ),
    ]
    indicators: Annotated[
        Table[IndicatorRow],
        Ask("Indicators of reversal", clause=GHG.section("11.4"), sourced=False, for_a_number=False),
    ]
    loss_reporting: Annotated[
        Text,
        Ask(
            "Reporting a loss",
            "What the monitoring report will say of a loss, its replacement and the proof of it.",
            GHG.section("11.4"),
            long=True,
        ),
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        assessed = {row.pool for row in self.pools.rows}
        if assessed and (absent := [pool.label for pool in _counted_pools(scope) if pool not in assessed]):
            yield self.pools.missing(f"Not assessed yet: {', '.join(absent)}.")


def uses_risk_tool(scope: Scope) -> bool:
    return bool(scope.page(Reversibility).rated.value)
