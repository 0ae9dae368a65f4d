"""A period's result, with the account behind it."""

from dataclasses import dataclass
from typing import Generic

from standbook.figures.figure import Figure
from standbook.monitoring.account.balance import Balance, ToDateT
from standbook.monitoring.account.totals import Stage
from standbook.quantifying.outcome import Outcome


@dataclass(frozen=True, kw_only=True)
class PeriodOutcome(Outcome, Generic[ToDateT]):
    account: list[Balance[ToDateT]]
    """From the first period to this one, each at its own conservative bounds."""
    days: Figure
    planned: Outcome
    rating: Figure | None

    @property
    def stage(self) -> Stage:
        return self.account[-1].stage

    @property
    def totals(self) -> ToDateT:
        return self.account[-1].totals
