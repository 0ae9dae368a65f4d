"""What a methodology is given for a period, and the totals since the start that it gives back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from standbook.figures.figure import Figure, named
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.pages.periods import Period, crediting_end, period_of, project_start
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.project import Scope


@dataclass(frozen=True, eq=False)
class Stage:
    """A period, with its holdings' carbon as the account has followed it."""

    scope: Scope
    inputs: Inputs
    stocks: Mapping[str, HeldStock]

    @property
    def period(self) -> Period:
        return period_of(self.scope)

    @cached_property
    def shares(self) -> Figure:
        """Of each year of the project, for `in_period`."""
        shares = self.period.span.share_of_years(project_start(self.scope).require())
        return replace(shares, name=replace(shares.title, subject=self.scope.subject))

    @property
    def is_credited(self) -> bool:
        """False for a period after the crediting period, which is monitored for losses alone."""
        return self.period.span.first < crediting_end(self.scope)

    def to_date(self, before: Figure | None, now: Figure, label: str, symbol: str) -> Figure:
        return named(before + now if before else now, f"{label}, to date", symbol, None, self.scope.subject)


class Deduction(NamedTuple):
    name: str
    to_date: Figure
    rate: Figure | None = None
    """Where it is a share of the project less its baseline, so that each vintage bears its own."""
    spares_buffer: bool = False
    """Whether the buffer is a share of the gain before it, since what was emitted can never be reversed."""


class BaselineStock(NamedTuple):
    change: Figure
    """To date, in t CO₂e."""
    at_risk: Figure | None = None
    """The most that it can lose, in t C, where that is not the measured opening stock."""


class LateStart(NamedTuple):
    """The part of the totals that belongs to a holding which starts within this period, and to no earlier vintage."""

    day: date
    project: Figure
    baseline: Figure
    deductions: Mapping[str, Figure]

    def deducted(self, name: str) -> Figure | None:
        return self.deductions.get(name)


@dataclass(frozen=True, kw_only=True)
class ToDate:
    """From the project's start to a period's end, in t CO₂e. A methodology adds what its next period builds on."""

    project: Figure
    baseline: Figure
    deductions: Sequence[Deduction]
    other_stocks: Sequence[Figure] = ()
    """What the project has gained beside the measured pools, in t C: products, modelled pools, less what it cleared."""
    baseline_stocks: Mapping[str, BaselineStock] = field(default_factory=dict)
    """By holding. The baseline of any other keeps the opening stock."""
    avoided: Figure | None = None
    """Emissions that the project has avoided."""
    included: Mapping[str, Figure] = field(default_factory=dict)
    """Parts of `project` that are shown apart, such as modelled growth."""
    baseline_by_vintage: Figure | None = None
    """This period's, where the standard does not share it by days."""
    late_starts: Sequence[LateStart] = ()
    kept_through_harvest: Figure | None = None
    """Under a long-term average: how much of an earlier total a planned harvest leaves as it is. It earns nothing."""
