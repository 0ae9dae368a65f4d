"""From the two scenarios to ERTs: uncertainty (equations 15, 25 and 26), and equations 27 and 28."""

from collections.abc import Mapping
from dataclasses import dataclass

from standbook.figures import (
    PERCENT,
    T_CO2E,
    Figure,
    constant,
    equation,
    fraction,
    if_below,
    maximum,
    named,
    square_root,
    squared,
    sum_of,
)
from standbook.methodologies.acr_ifm.calculation.inventory import POOL_NAMES, Errors
from standbook.methodologies.acr_ifm.pages.safeguards import Cover, Permanence
from standbook.methodologies.acr_ifm.pages.strata import ErrorMethod, Opening
from standbook.methodologies.acr_ifm.standard import ACR, PRECISION_PCT, numbered
from standbook.quantifying import Inputs, Scope


@dataclass(frozen=True)
class Pools:
    """A scenario's errors, and the size of each pool in t C, under the same keys."""

    errors: Errors
    sizes: Mapping[str, Figure]


@dataclass(frozen=True)
class Combined:
    baseline: Figure
    project: Figure
    total: Figure


@dataclass(frozen=True)
class Uncertainty:
    baseline: Pools
    project: Pools
    by_method: dict[ErrorMethod, Combined]
    method: ErrorMethod
    deducted: Figure


def _of_scenario(pools: Pools, method: ErrorMethod, whose: str, symbol: str, number: int) -> Figure:
    sizes = {
        pool: named(pools.sizes[pool], f"Mean of {POOL_NAMES[pool]}", f"x_{pool}", numbered(number), (whose,))
        for pool in pools.errors
    }
    largest = named(maximum(*sizes.values()), "Largest pool", "x_z", numbered(number), (whose,))
    if not largest.value:
        return named(
            constant(0, PERCENT), f"Uncertainty of the {whose.lower()}, which has no stock", symbol, numbered(number)
        )
    terms = [squared(getattr(error, method.value) * (sizes[pool] / largest)) for pool, error in pools.errors.items()]
    return named(square_root(sum_of(terms)), f"Uncertainty of the {whose.lower()}", symbol, numbered(number), (whose,))


@equation("Total uncertainty", "UNC_all", unit=PERCENT, source=numbered(26))
def total_uncertainty(baseline: Figure, project: Figure) -> Figure:
    return square_root(squared(baseline) + squared(project))


@equation("Uncertainty deducted", "UNC", unit=PERCENT, source=ACR.section("F3"))
def deducted_uncertainty(found: Figure) -> Figure:
    return if_below(found, PRECISION_PCT, constant(0, PERCENT), found)


def uncertainty_of(scope: Scope, baseline: Pools, project: Pools) -> Uncertainty:
    by_method = {}
    for method in ErrorMethod:
        without = _of_scenario(baseline, method, "Baseline", "UNC_BSL", 15)
        within = _of_scenario(project, method, "Project", "UNC_P", 25)
        by_method[method] = Combined(without, within, total_uncertainty(without, within))
    method = scope.sound(Opening).errors.require()
    return Uncertainty(baseline, project, by_method, method, deducted_uncertainty(by_method[method].total))


@equation("Net reductions to date", "C_ACR", unit=T_CO2E, source=numbered(27))
def net_reductions(gain: Figure, leakage: Figure, uncertainty: Figure) -> Figure:
    """Neither deduction shrinks a loss, and an uncertainty of over 100 % does not turn a gain into one."""
    return if_below(gain, 0, gain, gain * (1 - leakage) * maximum(1 - fraction(uncertainty), 0))


@equation("Buffer", "BUF", unit=T_CO2E, source=numbered(28))
def _buffer(net: Figure, share: Figure) -> Figure:
    return fraction(share) * maximum(net, 0)


@equation("Emission Reduction Tons", "ERT", unit=T_CO2E, source=numbered(28))
def erts(net: Figure, withheld: Figure) -> Figure:
    return net - withheld


def buffer_of(scope: Scope, inputs: Inputs, net: Figure) -> Figure:
    page = scope.sound(Permanence)
    if page.cover.require() is Cover.INSURANCE:
        return _buffer(
            net, named(constant(0, PERCENT), "Buffer share, with approved insurance", "b", ACR.section("B5"))
        )
    return _buffer(net, inputs.number(page.rating_pct, "b", "Buffer share"))
