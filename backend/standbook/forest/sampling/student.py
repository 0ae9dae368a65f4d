"""Student's t. SciPy has it, but takes longer to import than a million trees take to weigh."""

import math
from functools import lru_cache

import numpy as np


def _within(t: float, freedom: int) -> float:
    """The chance of lying between −t and t, by the finite series for whole degrees of freedom."""
    angle = math.atan(t / math.sqrt(freedom))
    sine = math.sin(angle)
    cosine = math.cos(angle)
    is_odd = freedom % 2
    steps = np.arange(1 + is_odd, freedom - 1, 2)
    series = 1 + float(np.cumprod(steps / (steps + 1) * cosine**2).sum())
    if not is_odd:
        return sine * series
    return 2 / math.pi * (angle + (sine * cosine * series if freedom > 1 else 0))


def chance_beyond(t: float, freedom: int) -> float:
    """Two-sided."""
    return max(1 - _within(abs(t), freedom), 0)


@lru_cache(maxsize=256)
def two_sided_t(confidence_pct: float, freedom: int) -> float:
    peak = math.exp(math.lgamma((freedom + 1) / 2) - math.lgamma(freedom / 2)) / math.sqrt(freedom * math.pi)
    t, step = 0.0, 1.0
    # The curve is concave, so Newton's steps rise to the answer and never pass it.
    while step > 1e-12 * max(t, 1):
        density = peak * (1 + t * t / freedom) ** (-(freedom + 1) / 2)
        step = (confidence_pct / 100 - _within(t, freedom)) / (2 * density)
        t += step
    return t
