"""An activity as the account follows it, and the pools that its inventories do not measure."""

from collections.abc import Iterator
from dataclasses import dataclass

from standbook.figures import (
    T_C,
    T_C_PER_HA,
    Figure,
    at,
    change,
    constant,
    fraction,
    maximum,
    minimum,
    named,
    sum_of,
    sum_or_nothing,
    total,
)
from standbook.forest.periods import in_period
from standbook.methodologies.ghg_protocol.calculation.reductions import ActivityResult, activity_result
from standbook.methodologies.ghg_protocol.monitoring.page import (
    EX_ANTE,
    IfMissed,
    Monitored,
    Unmeasured,
    activity_scope,
)
from standbook.methodologies.ghg_protocol.pages.description import ACTIVITIES, ActivityKind, activity_of
from standbook.methodologies.ghg_protocol.pages.pools import Pool
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import (
    STANDING,
    HeldStock,
    Holding,
    MeasuredPool,
    PrecisionRule,
    Stage,
    events_in,
    factors_of,
    inventory_scope,
    measure,
    period_of,
)
from standbook.quantifying import Inputs, Scope, once
from standbook.questions import InputError

QUANTIFYING = GHG.section("10.2")
_MEASURED_AS = {
    Pool.TREES: ("live_above",),
    Pool.ROOTS: ("live_below",),
    Pool.DEAD_WOOD: ("standing_dead", "lying_dead"),
    Pool.LITTER: ("litter",),
    Pool.SOIL: ("soil",),
}


def parts_of(pool: Pool) -> list[MeasuredPool]:
    return [MeasuredPool.of(each) for each in _MEASURED_AS.get(pool, ())]


def joined(scope: Scope) -> Iterator[Scope]:
    """A period's activities."""
    scopes = (scope.within(each) for each in ACTIVITIES.members(scope.project.scope))
    return (each for each in scopes if not each.sheet(Monitored).why_not_needed)


@once
def _harvest(scope: Scope, inputs: Inputs) -> Figure | None:
    """In t C, where it makes products that count."""
    page = scope.page(Monitored)
    if not page.data.harvested.require() or page.product_density.hidden:
        return None
    wood = total(inputs.column(page.data.harvests, "volume_m3", "V")) * inputs.number(page.product_density, "D")
    return named(wood * factors_of(scope, inputs).carbon_fraction, "Carbon harvested", "H", QUANTIFYING, scope.subject)


def _holding(scope: Scope, inputs: Inputs) -> Holding:
    page, planned = scope.sound(Monitored), activity_result(activity_scope(scope), inputs)
    pools, area = planned.scenario.pools, planned.area
    typed = {}
    if not page.opening.hidden and page.opening.require() == EX_ANTE:
        measured = measure(inventory_scope(scope, page.closing.require()), inputs).stocks.pools
        for pool, stock in pools.items():
            # The plan has one stock of dead wood, where an inventory can have two.
            for place, part in enumerate(each for each in parts_of(pool) if each.parts[0] in measured):
                typed[part] = constant(0, T_C) if place else at(stock, 0) * area
    live = [pools[each] for each in (Pool.TREES, Pool.ROOTS) if each in pools]
    harvest, planned_harvest = _harvest(scope, inputs), None
    if harvest and (lasting := page.lasting_pct.require()):
        planned_harvest = maximum(change(pools[Pool.WOOD_PRODUCTS]), 0) * area / (lasting / 100)
    return Holding(
        key=scope.members[1].value,
        name=planned.name,
        page=page,
        area=area,
        pools=[part for pool in pools for part in parts_of(pool)],
        events=events_in(page.events),
        opening=page.opening,
        planned_opening=typed,
        is_forest=activity_of(planned.scope).kind.require() is not ActivityKind.REFORESTATION,
        planned_trees=sum_or_nothing(live, T_C_PER_HA, planned.scenario.stock.axis) * area,
        planned_harvest=planned_harvest,
        harvest=harvest if planned_harvest else None,
        precision=PrecisionRule(
            page.target_pct.require(), page.if_missed.value is IfMissed.LOWER_BOUND, GHG.section("10.1.1")
        ),
    )


def holdings(scope: Scope, inputs: Inputs) -> list[Holding]:
    if not (found := [_holding(each, inputs) for each in joined(scope)]):
        raise InputError([period_of(scope).name.error("No activity has joined by this period.")])
    return found


@dataclass(frozen=True)
class Unsampled:
    """A pool's change to date, in t C, over the periods that no pair of measurements spans."""

    settled: Figure | None = None
    """Before its first measurement."""
    pending: Figure | None = None
    """Since its last, which the next will replace."""

    @property
    def terms(self) -> list[Figure]:
        return [each for each in (self.settled, self.pending) if each]


def modelled(stage: Stage, scope: Scope, planned: ActivityResult, pool: Pool, before: Unsampled) -> Unsampled:
    followed = stage.stocks[scope.members[1].value].pools
    parts = [followed[each] for each in parts_of(pool) if each in followed]
    if any(each.is_measured and each.is_compared for each in parts):
        return Unsampled(before.settled)
    expected = in_period(change(planned.scenario.pools[pool]), stage.shares) * planned.area
    # Products come only from wood that was really cut, and a pool that has been measured does not go back to a model.
    may_gain = scope.page(Monitored).unmeasured.value is Unmeasured.EX_ANTE and pool is not Pool.WOOD_PRODUCTS
    now = expected if may_gain and not any(each.is_compared for each in parts) else minimum(expected, 0)
    label = f"{pool.label}, as estimated ex ante"
    if any(each.is_measured for each in parts):
        # A model cannot have gained more than the first measurement finds above the plan's opening stock.
        found = sum_of([each.opening for each in parts]) - at(planned.scenario.pools[pool], 0) * planned.area
        held = minimum(stage.to_date(before.pending, now, label, "ΔC_model"), maximum(found, 0))
        return Unsampled(named(held, f"{label}, held to what is measured", "ΔC_held", STANDING, scope.subject))
    return Unsampled(before.settled, stage.to_date(before.pending, now, label, "ΔC_model"))


def products(scope: Scope, inputs: Inputs) -> Figure | None:
    harvest = _harvest(scope, inputs)
    return harvest and harvest * fraction(inputs.number(scope.page(Monitored).lasting_pct, "f"))


def held_at_the_start(stock: HeldStock, planned: ActivityResult) -> dict[Pool, Figure]:
    """On a hectare: as measured, and otherwise as planned."""
    held = {}
    for pool, typed in planned.scenario.pools.items():
        measured = [stock.pools[each].opening for each in parts_of(pool) if each in stock.pools]
        held[pool] = sum_of(measured) / planned.area if measured else at(typed, 0)
    return held
