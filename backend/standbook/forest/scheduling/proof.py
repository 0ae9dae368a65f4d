"""Checks a schedule with no solver.

Put any prices of nothing or more on the limits, and let each stand take its best option net of them: no schedule
within the limits can be worth more than that. A schedule that reaches this bound is therefore the best there is.
"""

from typing import NamedTuple

import numpy as np

from standbook.forest.growth.forest import Floats, some_of
from standbook.forest.scheduling.model import Limit, Model

TOLERANCE = 1e-6


class Solution(NamedTuple):
    shares: Floats
    shadow_prices: Floats | None
    """By limit: the dollars that one more unit of room would earn."""


def _room(model: Model, shares: Floats) -> tuple[Floats, Floats]:
    """What each limit has to spare, and the rounding that it is allowed."""
    return model.bounds - model.weights @ (shares @ model.totals), TOLERANCE * (np.abs(model.weights) @ model.sizes)


def broken_by(model: Model, shares: Floats) -> list[str]:
    """The constraints that a schedule does not keep."""
    forest, found = model.forest, []
    names = np.array([each.name for each in forest.stands])
    if (wrong := np.abs(np.bincount(forest.stand, shares) - 1) > TOLERANCE).any():
        found.append(f"The whole area of {some_of(names[wrong])}")
    for zone in model.zones:
        if (wrong := np.bincount(forest.stand, shares * zone.allows) < zone.shares - TOLERANCE).any():
            found.append(f"{zone.name} of {some_of(names[wrong])}")
    room, rounding = _room(model, shares)
    return found + [model.limits[each].name for each in np.flatnonzero(room < -rounding)]


def _best_by_zone(model: Model, values: Floats, shadow_prices: Floats) -> tuple[Floats, list[Floats]]:
    """By stand, net of the limits' prices: its best option, and what each zone loses against that."""
    net = values - model.totals @ (shadow_prices @ model.weights)
    starts, (no_cut, limited) = model.forest.first_options, model.zones
    best, losses = np.maximum.reduceat(net, starts), []
    for zone, shares in ((no_cut, no_cut.shares), (limited, limited.shares - no_cut.shares)):
        allowed = np.maximum.reduceat(np.where(zone.allows, net, -np.inf), starts)
        losses.append(np.where(shares > 0, best - allowed, 0) * np.maximum(shares, 0))
    return best, losses


def upper_bound(model: Model, values: Floats, shadow_prices: Floats) -> float:
    """`values` are by option, for its whole stand."""
    best, losses = _best_by_zone(model, values, shadow_prices)
    return float(best.sum() - np.sum(losses) + shadow_prices @ model.bounds)


def is_best(model: Model, values: Floats, shares: Floats, shadow_prices: Floats) -> bool:
    size = np.maximum.reduceat(np.abs(values), model.forest.first_options).sum()
    gap = upper_bound(model, values, shadow_prices) - shares @ values
    return bool((shadow_prices >= 0).all() and gap <= TOLERANCE * size)


def limits_reached(model: Model, shares: Floats) -> list[tuple[int, Limit]]:
    room, rounding = _room(model, shares)
    return [(int(each), model.limits[each]) for each in np.flatnonzero(room <= rounding)]


def zone_costs(model: Model, values: Floats, shadow_prices: Floats) -> dict[str, float]:
    """The present value that each kind of zone forgoes, at the margin."""
    losses = _best_by_zone(model, values, shadow_prices)[1]
    return {zone.name: float(each.sum()) for zone, each in zip(model.zones, losses, strict=True) if zone.shares.any()}
