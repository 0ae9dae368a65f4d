"""Secondary effects and their significance (3.3 to 3.5)."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Annotated

from standbook.figures import PERCENT, T_C, Unit
from standbook.methodologies.ghg_protocol.pages.description import MAX_YEARS, ActivityKind, activity_of, duration
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import Emitter
from standbook.quantifying import Gas, Scope
from standbook.questions import (
    Ask,
    Calendar,
    Choice,
    Entry,
    Item,
    Items,
    Number,
    Page,
    Problem,
    Row,
    Suggestion,
    Table,
    Text,
    YesNo,
    is_,
    time_problems,
    uneven_steps,
)


class EffectKind(Choice):
    ONE_TIME = "one_time", "One-time"
    UPSTREAM = "upstream", "Upstream"
    DOWNSTREAM = "downstream", "Downstream"
    MARKET = "market_response", "Market response"


class Basis(Choice):
    EMISSIONS = "emissions", "Emissions by year"
    ACTIVITY = "activity", "Activity by year × an emission factor"
    STOCKS = "off_site_stocks", "Carbon stocks off the site"
    NOT_ESTIMATED = "not_estimated", "Not estimated"


class Treatment(Choice):
    COUNTED = "counted", "Significant: count it"
    POSITIVE = "positive", "Leave out: it is favourable, or no different from the baseline"
    SMALL = "small", "Leave out: it is small beside the primary effect"
    NEGLIGIBLE_MARKET = "negligible_market", "Leave out: the market's response is negligible"


def _activity_unit(effect: Effect) -> Unit:
    return Unit.named(effect.activity_unit.value or "unit")


def _amount_unit(effect: Effect) -> Unit:
    return _activity_unit(effect) if effect.basis.value is Basis.ACTIVITY else (effect.gas.value or Gas.CO2E).tonnes


def _factor_unit(effect: Effect) -> Unit:
    return (effect.gas.value or Gas.CO2E).kilograms / _activity_unit(effect)


class AmountRow(Row):
    year: Annotated[
        int | None,
        Ask(
            "From year",
            calendar=Calendar.SPAN,
            whole=True,
            at_least=1,
            at_most=MAX_YEARS,
            rising=True,
            aliases=("from",),
        ),
    ]
    to_year: Annotated[
        int | None,
        Ask(
            "To year",
            calendar=Calendar.SPAN,
            whole=True,
            at_least=1,
            at_most=MAX_YEARS,
            required=False,
            aliases=("to",),
        ),
    ]
    amount: Annotated[
        float | None, Ask("Amount each year", unit_from=_amount_unit, at_least=0, aliases=("emissions", "quantity"))
    ]


class OffSiteRow(Row):
    year: Annotated[
        int | None, Ask("Year", calendar=Calendar.STOCK, whole=True, at_least=0, at_most=MAX_YEARS, rising=True)
    ]
    stock: Annotated[float | None, Ask("Carbon stock", unit=T_C, at_least=0)]


_TOLD_BY = (
    (Emitter.FUEL, [Gas.CO2E], re.compile("fuel|diesel|petrol|gasoline|haul|transport|machine|tractor|truck", re.I)),
    (Emitter.FERTILISER, [Gas.CO2E, Gas.N2O], re.compile("fertili|manure|urea", re.I)),
    (Emitter.BURNING, list(Gas), re.compile("burn|fire", re.I)),
)
_BY_AMOUNT = is_("basis", Basis.EMISSIONS, Basis.ACTIVITY)
_BY_ACTIVITY = is_("basis", Basis.ACTIVITY)
_BY_STOCKS = is_("basis", Basis.STOCKS)
_AMOUNTS_HELP = "For the whole activity. Leave “To year” blank for a single year. A year not listed has none."


class Effect(Item):
    name: Annotated[Text, Ask("Effect")]
    kind: Annotated[Entry[EffectKind], Ask("Kind", clause=GHG.section("3.3"), for_a_number=False)]
    description: Annotated[Text, Ask("What causes it", long=True)]
    mitigation: Annotated[Text, Ask("How it is reduced", clause=GHG.section("3.3.3"), long=True, required=False)]
    basis: Annotated[
        Entry[Basis],
        Ask(
            "Basis of the estimate",
            clause=GHG.section("3.4"),
            says=(
                "It is estimated as emissions by year.",
                "It is estimated as yearly activity × an emission factor.",
                "It is estimated from carbon stocks off the site.",
                "It is not estimated.",
            ),
        ),
    ]
    gas: Annotated[Entry[Gas], Ask("Gas", when=_BY_AMOUNT)]
    source: Annotated[
        Entry[Emitter],
        Ask(
            "Source of the emissions",
            "In a monitoring period, records of fuel, fertiliser or burning can take the place of their own estimate.",
            required=False,
            when=_BY_AMOUNT,
        ),
    ]
    activity_unit: Annotated[
        Text, Ask("Unit of activity", "For instance litre, km or kg N.", when=_BY_ACTIVITY, for_a_number=True)
    ]
    factor: Annotated[
        Number, Ask("Emission factor", clause=GHG.section("3.4"), unit_from=_factor_unit, at_least=0, when=_BY_ACTIVITY)
    ]
    project_amounts: Annotated[Table[AmountRow], Ask("With the project", _AMOUNTS_HELP, when=_BY_AMOUNT)]
    in_baseline: Annotated[
        YesNo,
        Ask(
            "Does the baseline have this source too?",
            "No is the conservative answer.",
            when=_BY_AMOUNT,
            says=("The baseline has this source too.", "The baseline does not have this source."),
        ),
    ]
    baseline_amounts: Annotated[Table[AmountRow], Ask("In the baseline", _AMOUNTS_HELP, when=is_("in_baseline", True))]
    project_stocks: Annotated[Table[OffSiteRow], Ask("Off-site stocks with the project", when=_BY_STOCKS)]
    baseline_stocks: Annotated[Table[OffSiteRow], Ask("Off-site stocks in the baseline", when=_BY_STOCKS)]
    uneven: Annotated[YesNo, uneven_steps("years", _BY_STOCKS)]
    treatment: Annotated[
        Entry[Treatment],
        Ask(
            "Significance",
            clause=GHG.section("3.5"),
            says=(
                "It is significant, and is counted.",
                "It is left out, as favourable or no different from the baseline.",
                "It is left out, as small beside the primary effect.",
                "It is left out, since the market's response is negligible.",
            ),
        ),
    ]
    justification: Annotated[Text, Ask("Why it is left out", long=True, when=is_("treatment", *list(Treatment)[1:]))]

    @property
    def emitter(self) -> Emitter:
        """As stated, or else as its own words plainly say. No activity data measure a market or an off-site stock."""
        if self.source.hidden or self.kind.value is EffectKind.MARKET:
            return Emitter.OTHER
        words = " ".join(each.text for each in (self.name, self.description, self.activity_unit))
        told = (source for source, gases, said in _TOLD_BY if self.gas.value in gases and said.search(words))
        return self.source.value or next(told, Emitter.OTHER)

    @property
    def needs_size_test(self) -> bool:
        """An adverse effect that has a number is held to the threshold, whatever the reason for leaving it out."""
        left_out = self.treatment.value in (Treatment.SMALL, Treatment.NEGLIGIBLE_MARKET)
        return left_out and self.basis.value not in (None, Basis.NOT_ESTIMATED)

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if self.treatment.value is Treatment.COUNTED and self.basis.value is Basis.NOT_ESTIMATED:
            yield self.basis.error("An effect that is counted has to be estimated.")
        if self.treatment.value is Treatment.NEGLIGIBLE_MARKET and self.kind.value not in (None, EffectKind.MARKET):
            yield self.treatment.error("This reason is for market responses only.")
        for stocks in (self.project_stocks, self.baseline_stocks):
            uneven = bool(self.uneven.value)
            yield from time_problems(stocks, "year", until=duration(scope), uneven=uneven, zero_implied=False)
        for amounts in (self.project_amounts, self.baseline_amounts):
            if not amounts.hidden:
                yield from _span_problems(amounts, duration(scope))


def _span_problems(table: Table[AmountRow], last_year: int | None) -> Iterator[Problem]:
    covered_until = 0
    for number, row in enumerate(table.rows):
        if row.year is None:
            continue
        end = row.to_year or row.year
        if end < row.year:
            yield Problem(table.cell(number, "to_year"), f"Year {end} is before year {row.year}.")
        elif row.year <= covered_until:
            yield Problem(table.cell(number, "year"), f"Year {row.year} is already covered by a row above.")
        elif last_year and end > last_year:
            column = "to_year" if row.to_year else "year"
            yield Problem(table.cell(number, column), f"Year {end} is after the project's last year, {last_year}.")
        covered_until = max(covered_until, end)


_ALL = tuple(ActivityKind)
_PLANTING = (ActivityKind.REFORESTATION,)
_STANDING = (ActivityKind.FOREST_MANAGEMENT, ActivityKind.AVOIDED_DEFORESTATION)

# The actions of table 3.1, then the market responses of 3.4.
_USUAL_EFFECTS = (
    ("Site preparation", EffectKind.ONE_TIME, "Fuel burned in clearing and working the ground.", _PLANTING),
    ("Nursery", EffectKind.UPSTREAM, "Fuel and fertiliser used to raise seedlings.", _PLANTING),
    ("Fertiliser", EffectKind.UPSTREAM, "N₂O from the soil, and CO₂ from making and spreading it.", _ALL),
    ("Herbicide", EffectKind.UPSTREAM, "CO₂ from making and spraying it.", _ALL),
    ("Thinning and pruning", EffectKind.UPSTREAM, "Fuel burned in tending the stand.", _ALL),
    ("Harvest", EffectKind.DOWNSTREAM, "Fuel burned in felling and extraction.", _ALL),
    ("Transport", EffectKind.UPSTREAM, "Fuel burned in moving people, supplies and wood.", _ALL),
    ("Insect or fire control", EffectKind.DOWNSTREAM, "Fuel for treatments, and the making of pesticide.", _ALL),
    ("Replanting", EffectKind.UPSTREAM, "Fuel burned in restocking after harvest.", _ALL),
    ("Improved harvest practices", EffectKind.UPSTREAM, "A change in the fuel that harvesting takes.", _STANDING),
    ("Reduced or ceased logging", EffectKind.DOWNSTREAM, "Less fuel burned in logging.", _STANDING),
    ("Change in wood supply", EffectKind.MARKET, "Others cut more, or less, in response.", _ALL),
    ("Displaced farming", EffectKind.MARKET, "Farming that the land would have carried moves elsewhere.", _ALL[::2]),
)


def _suggested_effects(scope: Scope) -> list[Suggestion]:
    activity = activity_of(scope).kind.value
    listed = {effect.name.value for effect in scope.page(SecondaryEffects).effects}
    return [
        Suggestion(name, {"name": name, "kind": kind.value, "description": cause})
        for name, kind, cause, activities in _USUAL_EFFECTS
        if activity in activities and name not in listed
    ]


class SecondaryEffects(Page):
    effects: Annotated[
        Items[Effect],
        Ask(
            "Secondary effects",
            "Those suggested follow table 3.1 for this kind of activity.",
            GHG.clause("table 3.1"),
            item="effect",
            required=False,
            suggestions=_suggested_effects,
        ),
    ]
    none_reason: Annotated[
        Text, Ask("Why there is no secondary effect", long=True, when=lambda page, scope: page.effects.is_blank)
    ]
    threshold_pct: Annotated[
        Number,
        Ask(
            "Largest share that counts as small",
            "Of the primary effect over all years, for each effect and for all those left out together. "
            "The Guidance gives no figure: take your programme's.",
            GHG.section("3.5"),
            unit=PERCENT,
            at_least=0,
            at_most=100,
            sourced=False,
            when=lambda page, scope: any(effect.needs_size_test for effect in page.effects),
        ),
    ]
