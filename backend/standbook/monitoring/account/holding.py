"""What a methodology tells the account about its land."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from standbook.figures.citation import Citation
from standbook.figures.figure import Figure
from standbook.forest.inventory.stocks import POOLS
from standbook.monitoring.pages.period import PeriodPage
from standbook.quantifying.pages.rows import filled
from standbook.questions.entries import Entry, Table

STANDING_VOLUME = "volume"
"""Beside the carbon pools of an inventory, for a standard that works from standing volume."""


class MeasuredPool(NamedTuple):
    label: str
    parts: tuple[str, ...]
    """The inventory's pools that it is the sum of."""

    @classmethod
    def of(cls, part: str) -> "MeasuredPool":
        return cls(POOLS.get(part, "Standing volume"), (part,))

    @property
    def is_live(self) -> bool:
        return self.parts[0] in ("live_above", "live_below", STANDING_VOLUME)


class Event(NamedTuple):
    day: date
    table: Table[Any]


def events_in(tables: Iterable[Table[Any]]) -> list[Event]:
    """An event with no day could lie anywhere, so each needs one."""
    return [Event(day, table) for table in tables if not table.hidden for day in filled(table, "day")]


class PrecisionRule(NamedTuple):
    target_pct: float
    takes_lower_bound: bool
    clause: Citation


@dataclass(frozen=True, kw_only=True)
class Holding:
    """Land whose carbon is followed from visit to visit: a whole project, an activity or a planting.

    Stocks are for all of it, in t C, or for `STANDING_VOLUME` in m³.
    """

    key: str
    name: str
    page: PeriodPage
    area: Figure
    pools: Sequence[MeasuredPool]
    events: Sequence[Event]

    opening: Entry[Any]
    """The answer that names its opening inventory. Any other value means the plan's stocks."""
    planned_opening: Mapping[MeasuredPool, Figure]
    is_forest: bool
    """Whether it was forest when it joined."""
    planned_trees: Figure
    """In t C by year, from year 0."""
    planned_harvest: Figure | None = None
    harvest: Figure | None = None
    """The period's, in t C, wherever a harvest earns anything."""

    precision: PrecisionRule | None = None
    stratum: str = ""
    """Where it is one stratum of its inventories. It joins with the first that has it."""
    carbon_per_m3: Figure | None = None
    is_grown_to_start: bool = False
    """Whether the plan's opening stocks are the opening inventory's, grown to the start by a model."""
    is_planted_in_part: bool = False
    """Whether its inventories cover only what has been planted so far, the rest holding nothing."""

    own_start: date | None = None
    """Where it has a start of its own, and the standard says when and how its stock of that day is found.

    If it joins in a later period than that day's, it earns from that period's first day.
    """

    stated_area: Figure | None = None
    """The account gives this where `area` may be at a bound."""

    @property
    def area_as_stated(self) -> Figure:
        return self.stated_area or self.area

    def carbon(self, pool: MeasuredPool, amount: Figure) -> Figure:
        return amount * self.carbon_per_m3 if self.carbon_per_m3 and STANDING_VOLUME in pool.parts else amount
