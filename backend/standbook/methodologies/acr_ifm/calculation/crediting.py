"""What the uncertainty (equations 15, 25 and 26) and the buffer (equation 28) are worked out from."""

from collections.abc import Mapping
from dataclasses import dataclass

from standbook.figures import (
    PERCENT,
    Figure,
    constant,
    named,
)
from standbook.methodologies.acr_ifm import equations
from standbook.methodologies.acr_ifm.calculation.inventory import POOL_NAMES, Errors
from standbook.methodologies.acr_ifm.calculation.leakage import MarketLeakage
from standbook.methodologies.acr_ifm.pages.safeguards import Cover, Permanence, uses_risk_tool
from standbook.methodologies.acr_ifm.pages.strata import ErrorMethod, Opening
from standbook.methodologies.acr_ifm.standard import ACR, numbered
from standbook.monitoring import risk_rating
from standbook.quantifying import Inputs, Scope

SHIFTING, OTHER_SOURCES = "Activity shifting", "Other sources above de minimis"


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


def _terms(pools: Pools, whose: str, number: int) -> tuple[dict[str, Figure], Figure]:
    means = {
        pool: named(pools.sizes[pool], f"Mean of {POOL_NAMES[pool]}", f"x_{pool}", numbered(number), (whose,))
        for pool in pools.errors
    }
    return means, equations.largest_pool([*means.values()])


def _errors(pools: Pools, method: ErrorMethod) -> dict[str, Figure]:
    return {pool: getattr(error, method.value) for pool, error in pools.errors.items()}


def uncertainty_of(scope: Scope, baseline: Pools, project: Pools) -> Uncertainty:
    of_baseline, of_project = _terms(baseline, "Baseline", 15), _terms(project, "Project", 25)
    by_method = {}
    for method in ErrorMethod:
        without = equations.baseline_uncertainty(_errors(baseline, method), *of_baseline)
        within = equations.project_uncertainty(_errors(project, method), *of_project)
        by_method[method] = Combined(without, within, equations.total_uncertainty(without, within))
    method = scope.sound(Opening).errors.require()
    return Uncertainty(baseline, project, by_method, method, equations.deducted_uncertainty(by_method[method].total))


def buffer_share(scope: Scope, inputs: Inputs) -> Figure:
    page = scope.sound(Permanence)
    if page.cover.require() is Cover.INSURANCE:
        return named(constant(0, PERCENT), "Buffer share, with approved insurance", "b", ACR.section("B5"))
    if uses_risk_tool(scope):
        return risk_rating(scope, inputs)
    return inputs.number(page.rating_pct, "b", "Buffer share")


def shares_deducted(gain: Figure, leakage: MarketLeakage, uncertainty: Uncertainty) -> dict[str, Figure]:
    """Of the project less its baseline, to date, by the deduction's name."""
    return {
        "Market leakage": equations.leakage_share(gain, leakage.factor),
        "Uncertainty": equations.uncertainty_share(gain, leakage.factor, uncertainty.deducted),
    }
