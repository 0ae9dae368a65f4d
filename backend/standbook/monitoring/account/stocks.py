"""A holding's measured carbon, followed from its opening stock to the end of a period."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import final

from standbook.figures.figure import Figure, named
from standbook.figures.functions import maximum, sum_or_nothing
from standbook.figures.units import T_C
from standbook.forest.periods import Span
from standbook.forest.sampling.stratified import Estimate
from standbook.monitoring.account.holding import Holding, MeasuredPool
from standbook.monitoring.account.pools import Point, PoolStock, opening_on
from standbook.monitoring.account.precision import Imprecision, imprecision_of
from standbook.monitoring.account.surveys import Survey, survey_of
from standbook.monitoring.citations import LIKE_WITH_LIKE, MEASURED
from standbook.monitoring.pages.period import PeriodPage
from standbook.monitoring.pages.periods import period_before, period_of
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.project import Scope
from standbook.questions.entries import in_words
from standbook.questions.problems import InputError


@final
@dataclass(frozen=True, eq=False)
class HeldStock:
    holding: Holding
    span: Span
    subject: tuple[str, ...]
    before: HeldStock | None
    opening: Survey | None
    """The inventory that this period opens with."""
    closing: Survey
    pools: dict[MeasuredPool, PoolStock]
    estimate: Estimate
    """Of the closing inventory, for the pools that are compared."""
    imprecision: Imprecision
    interpolated: tuple[bool, bool]
    """Whether the stock at each end is."""

    def _carbon(self, amounts: Iterable[tuple[MeasuredPool, Figure]], label: str, symbol: str) -> Figure:
        terms = [self.holding.carbon(pool, amount) for pool, amount in amounts]
        return named(sum_or_nothing(terms, T_C), label, symbol, None, self.subject)

    @cached_property
    def first(self) -> Figure:
        """In t C, as are the next three."""
        return self._carbon(((pool, each.opening) for pool, each in self.pools.items()), "Opening stock", "C_open")

    @cached_property
    def mean(self) -> Figure:
        return self._carbon(
            ((pool, each.closing) for pool, each in self.pools.items()), "Closing stock, mean", "C_mean"
        )

    @cached_property
    def last(self) -> Figure:
        if self.imprecision.strictest is None:
            return self.mean
        reported = maximum(self.mean - self.imprecision.deducted, 0)
        return named(reported, "Closing stock as reported", "C_close", MEASURED, self.subject)

    @cached_property
    def gain(self) -> Figure:
        return named(self.last - self.first, "Measured gain to date", "ΔC_measured", LIKE_WITH_LIKE, self.subject)

    @cached_property
    def gains(self) -> dict[MeasuredPool, Figure]:
        """To date, before any deduction for precision."""
        return {
            pool: named(each.closing - each.opening, f"{pool.label}, gain to date", "ΔC", None, self.subject)
            for pool, each in self.pools.items()
        }

    @cached_property
    def earlier_surveys(self) -> list[Survey]:
        """The latest first."""
        earlier = [self.opening, *(self.before.earlier_surveys if self.before else ())]
        return [each for each in earlier if each and each.found is not self.closing.found]

    def change(self, pool: MeasuredPool) -> Figure:
        """In this period."""
        earlier = self.before and self.before.gains.get(pool)
        return self.gains[pool] - earlier if earlier else self.gains[pool]


def _require_later(page: PeriodPage, opening: Survey | None, closing: Survey, span: Span, *, may_be_same: bool) -> None:
    """One inventory can close several periods that are interpolated up to it, and a new stratum can count from it."""
    since = opening.day if opening else span.first
    if closing.day <= since and not (may_be_same and opening and opening.found is closing.found):
        message = f"It must be later than the stock that the period opens with, of {in_words(since)}."
        raise InputError([page.closing.error(message)])


def _opened(
    holding: Holding, opening: Survey | None, closing: Survey, span: Span, *, interpolate: bool
) -> dict[MeasuredPool, PoolStock]:
    pools, start = {}, holding.own_start or span.first
    is_late = start < span.first
    for pool in holding.pools:
        planned, later = holding.planned_opening.get(pool), closing.amounts.get(pool)
        if opening and (amount := opening.amounts.get(pool)):
            point = Point(opening.day, amount)
            if later and (interpolate or (is_late and opening.day < span.first < closing.day)):
                amount = opening_on(span.first, point, Point(closing.day, later))
            if holding.is_grown_to_start and planned:
                amount = named(
                    maximum(amount, planned), f"{pool.label}, at the start", "C_start", MEASURED, (holding.name,)
                )
            pools[pool] = PoolStock.opened(point, amount)
        elif not opening and planned and later:
            if holding.page.written_off.value and not pool.is_live:
                planned = maximum(planned, later)
            point = Point(start, named(planned, f"{pool.label}, at the start", "C_start", None, (holding.name,)))
            amount = opening_on(span.first, point, Point(closing.day, later)) if is_late else None
            pools[pool] = PoolStock.opened(point, amount, is_typed=True)
    return pools


def follow(holding: Holding, before: HeldStock | None, scope: Scope, inputs: Inputs) -> HeldStock | None:
    """None for a holding that has not joined yet. `scope` is the period's."""
    page, span = holding.page, period_of(scope).span
    page.closing.require()
    opening = before.closing if before else survey_of(holding, holding.opening, inputs, scope)
    closing = survey_of(holding, page.closing, inputs, scope)
    if closing is None:
        if opening:
            raise InputError([page.closing.error(f"{page.closing.text} has no stratum called {holding.stratum}.")])
        return None
    is_new_stratum = bool(holding.stratum and not before and period_before(scope))
    _require_later(page, opening, closing, span, may_be_same=before.interpolated[1] if before else is_new_stratum)
    # Across a harvest or a loss, a straight line would overstate what stood.
    is_even = bool(page.interpolated.value and not holding.events)
    at_start = before.interpolated[1] if before else bool(is_even and opening and opening.day < span.first)
    if holding.own_start and closing.day <= max(holding.own_start, span.first) and not before:
        raise InputError([page.closing.error(f"It must be later than the day from which {holding.name} is counted.")])
    at_end = is_even and closing.day > span.last
    pools = before.pools if before else _opened(holding, opening, closing, span, interpolate=at_start)
    pools = _closed(holding, pools, closing, span.last if at_end else None)
    if not (compared := [pool for pool, each in pools.items() if each.is_measured and each.is_compared]):
        if not (is_new_stratum and pools):
            raise InputError([page.closing.error("The inventories measure none of the counted pools at both ends.")])
        compared = list(pools)
    subject = (*scope.subject, holding.name)
    stock = closing.estimate(compared)
    imprecision = imprecision_of(holding, stock, frozenset(compared), before and before.imprecision, subject)
    return HeldStock(holding, span, subject, before, opening, closing, pools, stock, imprecision, (at_start, at_end))


def _closed(
    holding: Holding, pools: Mapping[MeasuredPool, PoolStock], closing: Survey, on_day: date | None
) -> dict[MeasuredPool, PoolStock]:
    """A pool that is measured for the first time counts from now on."""
    found = {}
    for pool in holding.pools:
        if amount := closing.amounts.get(pool):
            point = Point(closing.day, amount)
            found[pool] = pools[pool].measured(point, on_day) if pool in pools else PoolStock.opened(point)
        elif pool in pools:
            found[pool] = pools[pool].unmeasured(write_off=bool(holding.page.written_off.value))
    return found
