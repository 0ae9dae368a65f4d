"""What one activity reports for one period."""

from collections.abc import Iterator
from typing import Annotated, Any

from standbook.figures import CUBIC_METRE, PERCENT, T_CO2E, T_DRY_MATTER
from standbook.methodologies.ghg_protocol.pages.description import ACTIVITIES, activity_of
from standbook.methodologies.ghg_protocol.pages.pools import Pool, is_counted
from standbook.methodologies.ghg_protocol.pages.secondary_effects import SecondaryEffects, Treatment
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import PERIODS, ActivityData, PeriodNotes, PeriodPage, inventories, periods_of, shown
from standbook.quantifying import Collection, Scope
from standbook.questions import (
    Ask,
    Choice,
    Entry,
    Number,
    Option,
    Page,
    Problem,
    Ratings,
    Table,
    Text,
    YesNo,
    is_,
    prose,
)

EX_ANTE = "*ex_ante"
MONITORED = Collection("activity", ACTIVITIES.members, PERIODS)


def activity_scope(scope: Scope) -> Scope:
    return Scope(scope.project, scope.members[1:])


class IfMissed(Choice):
    LOWER_BOUND = "lower_bound", "Report the closing stock at its lower bound"
    MEAN = "mean", "Report the mean, with a warning"


class Unmeasured(Choice):
    NO_GAIN = "no_gain", "No gain, but any loss estimated ex ante"
    EX_ANTE = "ex_ante", "As estimated ex ante"


class EffectUse(Choice):
    ESTIMATED = "estimated", "As estimated ex ante"
    REPLACED = "replaced", "Replaced by the activity data"


def _openings(scope: Scope) -> list[Option]:
    return [*inventories(scope), Option(EX_ANTE, "The ex-ante stocks of year 0, as for bare land")]


def _counted_effects(scope: Scope) -> list[Option]:
    effects = activity_scope(scope).page(SecondaryEffects).effects
    return [Option(each.id, each.location.trail[-1]) for each in effects if each.treatment.value is Treatment.COUNTED]


def _makes_products(page: "Monitored", scope: Scope) -> bool:
    return bool(page.data.harvested.value) and is_counted(activity_scope(scope), Pool.WOOD_PRODUCTS)


def _periods_since_joining(scope: Scope) -> int:
    listed = [each.value for each in periods_of(scope)]
    joins = activity_of(activity_scope(scope)).joins.value
    return listed.index(scope.members[0].value) - (listed.index(joins) if joins in listed else 0)


_REVISED = is_("revised", True)


class _Opening(Page):
    opening: Annotated[
        Text, Ask("Opening stocks", options=_openings, when=lambda page, scope: _periods_since_joining(scope) == 0)
    ]


class Monitored(PeriodPage, _Opening):
    unmeasured: Annotated[
        Entry[Unmeasured],
        Ask(
            "Counted pools that were not measured at both ends",
            default=Unmeasured.NO_GAIN,
            required=False,
            says=(
                "A pool that was not measured at both ends gains nothing, and bears any loss that was estimated "
                "for it.",
                "A pool that was not measured at both ends changes as it was estimated to.",
            ),
        ),
    ]
    target_pct: Annotated[
        Entry[float],
        Ask(
            "Precision required of the closing stock",
            "The Guidance sets none: take your monitoring plan's.",
            GHG.section("10.1.1"),
            unit=PERCENT,
            above=0,
            at_most=100,
        ),
    ]
    if_missed: Annotated[
        Entry[IfMissed],
        Ask(
            "What is reported if the precision is missed?",
            clause=GHG.clause("box 9.1"),
            default=IfMissed.LOWER_BOUND,
            required=False,
            says=(
                "A closing stock that misses that precision is reported at its lower bound.",
                "A closing stock that misses that precision is reported at its mean.",
            ),
        ),
    ]
    data: Annotated[ActivityData, Ask("Activity data and disturbances")]
    product_density: Annotated[
        Number,
        Ask(
            "Density of the harvested wood", unit=T_DRY_MATTER / CUBIC_METRE, above=0, at_most=1.5, when=_makes_products
        ),
    ]
    lasting_pct: Annotated[
        Number,
        Ask(
            "Share of it that stays in long-lived products", unit=PERCENT, at_least=0, at_most=100, when=_makes_products
        ),
    ]
    effects: Annotated[
        Ratings[EffectUse],
        Ask(
            "Secondary effects counted ex ante",
            "Where this period's fuel, fertiliser or burning measures one, replace it, so that it is not counted "
            "twice.",
            GHG.section("10.1.1"),
            options=_counted_effects,
            when=lambda page, scope: bool(_counted_effects(scope)),
        ),
    ]
    revised: Annotated[
        YesNo,
        Ask(
            "Revise the baseline for this period",
            "From monitored parameters, or after fire, pests or disease. The verifier sees it, with its tonnes.",
            GHG.section("10.1.2"),
            default=False,
            required=False,
            says=("The baseline is revised for this period.", ""),
        ),
    ]
    baseline_valid: Annotated[
        Text,
        Ask(
            "Why the baseline still holds",
            "What you monitored, and what it showed.",
            GHG.section("10.1.2"),
            long=True,
            when=is_("revised", False),
        ),
    ]
    revised_removals: Annotated[
        Number,
        Ask(
            "Baseline removals in the period, as revised",
            "For the whole activity. A loss is negative.",
            GHG.section("10.1.2"),
            unit=T_CO2E,
            when=_REVISED,
        ),
    ]
    revised_reason: Annotated[Text, prose("What changed, and how the figure follows from it", when=_REVISED)]
    deviations: Annotated[Text, Ask("Departures from the monitoring plan", long=True, required=False)]
    notes: PeriodNotes

    @property
    def events(self) -> list[Table[Any]]:
        return self.data.events

    @property
    def burning(self) -> YesNo:
        return self.data.burned

    @property
    def choices(self) -> tuple[str, ...]:
        return (*super().choices, "revised")

    def why_not_needed(self, scope: Scope) -> str:
        return "The activity joins in a later period." if _periods_since_joining(scope) < 0 else ""

    def problems(self, scope: Scope) -> Iterator[Problem]:
        activities = ACTIVITIES.members(scope.project.scope)
        others = (
            each
            for each in (scope.project.scopes(MONITORED) if activities[1:] else ())
            if each.members[1] != scope.members[1]
        )
        taken = {
            shown(answer) for each in others for answer in (each.page(Monitored).opening, each.page(Monitored).closing)
        }
        for answer in (self.opening, self.closing):
            if shown(answer) not in (None, EX_ANTE) and answer.value in taken:
                yield answer.error("Another activity uses this inventory. Each needs its own plots.")
