"""The change in an activity's carbon over a period, pool by pool, on one hectare."""

from dataclasses import dataclass

from standbook.figures import T_C_PER_HA, Figure, at, change, constant, fraction, minimum, named, sum_of, total
from standbook.forest.inventory.change import Change, change_between
from standbook.forest.periods import in_period
from standbook.forest.sampling.stratified import Estimate
from standbook.methodologies.ghg_protocol.calculation.reductions import ActivityResult
from standbook.methodologies.ghg_protocol.monitoring.page import (
    EX_ANTE,
    IfMissed,
    Monitored,
    Unmeasured,
    activity_scope,
)
from standbook.methodologies.ghg_protocol.pages.pools import Pool, is_counted
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import Measurement, inventory_scope, measure, period_before, visit_of
from standbook.quantifying import Inputs, Scope
from standbook.questions import InputError

QUANTIFYING = GHG.section("10.2")

_MEASURED_AS = {
    Pool.TREES: ("live_above",),
    Pool.ROOTS: ("live_below",),
    Pool.DEAD_WOOD: ("standing_dead", "lying_dead"),
    Pool.LITTER: ("litter",),
    Pool.SOIL: ("soil",),
}


@dataclass(frozen=True)
class Ends:
    """A period's two inventories, and the closing stock of the counted pools that both have."""

    opening: Measurement | None
    closing: Measurement
    measured: dict[Pool, list[str]]
    stock: Estimate
    is_precise: bool
    deduction: Figure | None

    @property
    def parts(self) -> list[str]:
        return [part for parts in self.measured.values() for part in parts]


@dataclass(frozen=True)
class PoolChange:
    pool: Pool
    basis: str
    change: Figure
    opening: Figure | None = None
    closing: Figure | None = None


@dataclass(frozen=True)
class StockChange:
    ends: Ends
    pools: list[PoolChange]
    restored: Figure | None
    """The deduction of the period before, since this one opens with the stock as that one reported it."""
    sampled: Change | None
    change: Figure


def opening_id(scope: Scope) -> str | None:
    before = period_before(scope)
    return before.page(Monitored).closing.value if before else scope.page(Monitored).opening.value


def ends_of(scope: Scope, inputs: Inputs) -> Ends:
    page = scope.sound(Monitored)
    before = period_before(scope)
    first = before.sound(Monitored).closing.require() if before else page.opening.require()
    opening = None if first == EX_ANTE else measure(inventory_scope(scope, first), inputs)
    closing = measure(inventory_scope(scope, page.closing.require()), inputs)
    last_day = visit_of(closing.scope).measured_on.require()
    if opening and visit_of(opening.scope).measured_on.require() >= last_day:
        raise InputError([page.closing.error(f"It must be later than the opening inventory, {opening.name}.")])
    known = set(closing.stocks.pools) & set((opening or closing).stocks.pools)
    counted = (pool for pool in _MEASURED_AS if is_counted(activity_scope(scope), pool))
    measured = {pool: parts for pool in counted if (parts := [each for each in _MEASURED_AS[pool] if each in known])}
    if not measured:
        raise InputError([page.closing.error("The inventories measure none of the pools that this activity counts.")])
    stock = closing.stocks.sum_of_pools([part for parts in measured.values() for part in parts], "Counted pools")
    precision = stock.precision
    target = page.target_pct.require()
    is_precise = bool(precision and (precision.half_width_pct is None or precision.half_width_pct.value <= target))
    deduction = None
    if not is_precise and page.if_missed.value is IfMissed.LOWER_BOUND:
        if precision is None:
            raise InputError([page.if_missed.error("There is no lower bound, since a stratum has only one plot.")])
        deduction = named(
            minimum(precision.half_width, stock.mean),
            "Deduction for missed precision",
            "u",
            GHG.clause("box 9.1"),
            scope.subject,
        )
    return Ends(opening, closing, measured, stock, is_precise, deduction)


def stock_change(scope: Scope, inputs: Inputs, planned: ActivityResult, shares: Figure) -> StockChange:
    ends = ends_of(scope, inputs)
    before = period_before(scope)
    pools = [
        _measured(scope, pool, ends, stock)
        if pool in ends.measured
        else _unmeasured(scope, inputs, pool, ends, planned, shares)
        for pool, stock in planned.scenario.pools.items()
    ]
    net = sum_of([each.change for each in pools])
    if ends.deduction:
        net = net - ends.deduction
    if restored := before and ends_of(before, inputs).deduction:
        restored = named(restored, "Deduction of the period before", "u_before", GHG.clause("box 9.1"), scope.subject)
        net = net + restored
    sampled = (
        change_between(ends.opening.stocks, ends.closing.stocks, ends.parts, "Change in the counted pools")
        if ends.opening
        else None
    )
    net = named(net, "Change in carbon stock per hectare", "Δc", GHG.clause("box 6.1"), scope.subject)
    return StockChange(ends, pools, restored or None, sampled, net)


def _change_in(scope: Scope, pool: Pool, figure: Figure) -> Figure:
    return named(figure, f"Change in {pool.label.lower()}", "Δc_pool", QUANTIFYING, scope.subject)


def _measured(scope: Scope, pool: Pool, ends: Ends, planned: Figure) -> PoolChange:
    def mean(found: Measurement) -> Figure:
        means = [found.stocks.pools[each].mean for each in ends.measured[pool]]
        return sum_of(means) if len(means) > 1 else means[0]

    opening = named(
        mean(ends.opening) if ends.opening else at(planned, 0),
        f"{pool.label}, opening",
        "c_open",
        QUANTIFYING,
        scope.subject,
    )
    closing = named(mean(ends.closing), f"{pool.label}, closing", "c_close", QUANTIFYING, scope.subject)
    return PoolChange(pool, "Measured", _change_in(scope, pool, closing - opening), opening, closing)


def _unmeasured(
    scope: Scope, inputs: Inputs, pool: Pool, ends: Ends, planned: ActivityResult, shares: Figure
) -> PoolChange:
    page = scope.page(Monitored)
    expected = in_period(change(planned.scenario.pools[pool]), shares)
    loss = minimum(expected, constant(0, T_C_PER_HA))
    if pool is not Pool.WOOD_PRODUCTS:
        figure = expected if page.unmeasured.value is Unmeasured.EX_ANTE else loss
        return PoolChange(pool, page.unmeasured.text, _change_in(scope, pool, figure))
    # Products come only from wood that was really cut, whatever was planned.
    if page.data.harvested.require():
        wood = total(inputs.column(page.data.harvests, "volume_m3", "V")) * inputs.number(page.product_density, "D")
        lasting = wood * ends.closing.stocks.factors.carbon_fraction * fraction(inputs.number(page.lasting_pct, "f"))
        loss = lasting / planned.area + loss
    return PoolChange(pool, "From the harvests recorded", _change_in(scope, pool, loss))
