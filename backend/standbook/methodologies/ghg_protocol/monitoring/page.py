"""What one activity reports for one period."""

from collections.abc import Iterator
from typing import Annotated

from standbook.figures import CUBIC_METRE, PERCENT, T_DRY_MATTER
from standbook.methodologies.ghg_protocol.pages.description import ACTIVITIES
from standbook.methodologies.ghg_protocol.pages.pools import Pool, is_counted
from standbook.methodologies.ghg_protocol.pages.secondary_effects import SecondaryEffects, Treatment
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import PERIODS, ActivityData, inventories, period_before
from standbook.quantifying import Collection, Scope
from standbook.questions import Ask, Choice, Entry, Number, Option, Page, Problem, Ratings, Text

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


class Monitored(Page):
    opening: Annotated[
        Text, Ask("Opening stocks", options=_openings, when=lambda page, scope: period_before(scope) is None)
    ]
    closing: Annotated[Text, Ask("Closing inventory", "The next period opens with it.", options=inventories)]
    unmeasured: Annotated[
        Entry[Unmeasured],
        Ask("Counted pools that were not measured at both ends", default=Unmeasured.NO_GAIN, required=False),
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
        Ask("If it is missed", clause=GHG.clause("box 9.1"), default=IfMissed.LOWER_BOUND, required=False),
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
            "Replace one that the activity data now measure, so that it is not counted twice.",
            GHG.section("10.1.1"),
            options=_counted_effects,
            when=lambda page, scope: bool(_counted_effects(scope)),
        ),
    ]
    baseline_valid: Annotated[
        Text,
        Ask(
            "Why the baseline still holds", "What you monitored, and what it showed.", GHG.section("10.1.2"), long=True
        ),
    ]
    deviations: Annotated[Text, Ask("Departures from the monitoring plan", long=True, required=False)]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        others = (each for each in scope.project.scopes(MONITORED) if each.members[1] != scope.members[1])
        if self.closing.value and any(each.page(Monitored).closing.value == self.closing.value for each in others):
            yield self.closing.error("Another activity uses this inventory. Each needs its own plots.")
        if EffectUse.REPLACED in (self.effects.of(each.value) for each in self.effects.options) and all(
            each.value is False for each in (self.data.burned, self.data.used_fuel, self.data.fertilised)
        ):
            yield self.effects.error("There are no fuel, fertiliser or burning data to replace an effect with.")
