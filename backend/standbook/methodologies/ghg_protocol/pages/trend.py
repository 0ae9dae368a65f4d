"""The land-use or management trend factor (chapter 8)."""

from collections.abc import Iterator
from typing import Annotated

from standbook.figures import HECTARE, PERCENT, YEAR
from standbook.methodologies.ghg_protocol.pages.candidates import final_list
from standbook.methodologies.ghg_protocol.pages.description import MAX_YEARS, duration
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.quantifying import Scope
from standbook.questions import (
    Ask,
    Calendar,
    Choice,
    Entry,
    Number,
    Page,
    Problem,
    Row,
    Table,
    Text,
    YesNo,
    is_,
    time_problems,
    uneven_steps,
)


class TrendBasis(Choice):
    RATE = "rate", "A yearly rate"
    AREAS = "areas", "Estimated from land areas at two or more dates"
    SHARES = "shares", "A table of the share converted by each year"


class AreasRow(Row):
    year: Annotated[
        int | None, Ask("Calendar year", whole=True, at_least=1800, at_most=2200, rising=True, aliases=("date",))
    ]
    baseline_ha: Annotated[
        float | None, Ask("Baseline land use", unit=HECTARE, above=0, aliases=("baseline",), is_factor=True)
    ]
    converted_ha: Annotated[float | None, Ask("Converted land use", unit=HECTARE, at_least=0, aliases=("converted",))]


class ShareRow(Row):
    year: Annotated[
        int | None, Ask("Year", calendar=Calendar.SPAN, whole=True, at_least=0, at_most=MAX_YEARS, rising=True)
    ]
    share_pct: Annotated[
        float | None, Ask("Share converted so far", unit=PERCENT, at_least=0, at_most=100, aliases=("share",))
    ]


_APPLIED = is_("applied", True)
_BY_SHARES = is_("basis", TrendBasis.SHARES)


class Trend(Page):
    applied: Annotated[
        YesNo,
        Ask(
            "Is a trend factor applied?",
            clause=GHG.section("8.1"),
            says=("A trend factor is applied.", "No trend factor is applied."),
        ),
    ]
    reason: Annotated[
        Text,
        Ask(
            "Why not",
            "Show that there is little change, or too little data to measure it.",
            long=True,
            when=is_("applied", False),
        ),
    ]
    reliable_data: Annotated[
        YesNo,
        Ask(
            "Are there reliable data on the area for at least two dates?",
            clause=GHG.section("8.1"),
            when=_APPLIED,
            says=(
                "There are reliable data on the area for at least two dates.",
                "There are no reliable data on the area for two dates.",
            ),
        ),
    ]
    discrete_change: Annotated[
        YesNo,
        Ask(
            "Is the change from one distinct use or practice to another?",
            "A change in intensity, such as a longer rotation, is not.",
            GHG.section("8.1"),
            when=_APPLIED,
            says=(
                "The change is from one distinct use or practice to another.",
                "The change is not from one distinct use or practice to another.",
            ),
        ),
    ]
    converts_to: Annotated[
        Text,
        Ask(
            "Land use that the land turns to",
            "That candidate's stocks in year a are taken as those a years after conversion.",
            GHG.section("8.3"),
            options=final_list,
            when=_APPLIED,
        ),
    ]
    basis: Annotated[
        Entry[TrendBasis],
        Ask(
            "Form of the trend",
            clause=GHG.section("8.2"),
            when=_APPLIED,
            says=(
                "The trend is a yearly rate.",
                "The trend is estimated from land areas at two or more dates.",
                "The trend is a table of the share converted by each year.",
            ),
        ),
    ]
    rate_pct: Annotated[
        Number,
        Ask(
            "Share converted each year",
            clause=GHG.section("8.2.1"),
            unit=PERCENT / YEAR,
            at_least=0,
            at_most=100,
            when=is_("basis", TrendBasis.RATE),
        ),
    ]
    areas: Annotated[
        Table[AreasRow],
        Ask(
            "Land areas",
            "In the geographic area. Leave out land converted because of a climate programme.",
            GHG.section("8.2.2"),
            when=is_("basis", TrendBasis.AREAS),
        ),
    ]
    shares: Annotated[Table[ShareRow], Ask("Converted share", clause=GHG.section("8.2.2"), when=_BY_SHARES)]
    uneven: Annotated[YesNo, uneven_steps("years", _BY_SHARES)]
    justification: Annotated[
        Text, Ask("Evidence for the trend", clause=GHG.clause("box 8.1"), long=True, when=_APPLIED)
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        for condition in (self.reliable_data, self.discrete_change):
            if not condition.hidden and condition.value is False:
                yield condition.error("A trend factor can be applied only where this holds.")
        if not self.areas.hidden and len(self.areas.rows) == 1:
            yield self.areas.error("A trend needs the areas at two or more dates.")
        if self.shares.hidden:
            return
        uneven = bool(self.uneven.value)
        yield from time_problems(self.shares, "year", until=duration(scope), uneven=uneven, zero_implied=True)
        reached = 0.0
        for number, row in enumerate(self.shares.rows):
            if row.year == 0 and row.share_pct:
                yield Problem(self.shares.cell(number, "share_pct"), "Nothing is converted yet in year 0.")
            elif row.share_pct is not None and row.share_pct < reached:
                yield Problem(self.shares.cell(number, "share_pct"), "The share so far cannot fall.")
            reached = max(reached, row.share_pct or 0)
