"""A curve from a project's own plots, in whatever unit they are in."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from standbook.forest.defaults.growth import Series, shape

_LEAST_AGES = 3
_RATES = np.geomspace(0.01, 2, 800)


def scale_to(measured: ArrayLike, expected: ArrayLike) -> float:
    """A ratio of sums, so that a bare plot counts and a very young one does not rule."""
    if not np.sum(expected) > 0:
        raise ValueError("A curve can be scaled only to plots that are older than 0.")
    return float(np.sum(measured) / np.sum(expected))


def fitted_curve(ages: Sequence[float], stocks: Sequence[float], last_age: int) -> Series:
    """A (1 − e^(−kt))² by least squares, from age 0. It is held level from twice the oldest plot's age.

    Young plots say nothing of where a stand levels off, and a fit to them can rise without end.
    """
    if len({round(each) for each in ages if each > 0}) < _LEAST_AGES:
        raise ValueError(f"A fit needs plots of at least {_LEAST_AGES} ages, a year or more apart.")
    shapes = shape(np.array(ages)[None, :], _RATES[:, None])
    levels = shapes @ stocks / (shapes**2).sum(axis=1)
    best = int(((levels[:, None] * shapes - stocks) ** 2).sum(axis=1).argmin())
    return np.asarray(levels[best] * shape(np.minimum(np.arange(last_age + 1), 2 * max(ages)), _RATES[best]))
