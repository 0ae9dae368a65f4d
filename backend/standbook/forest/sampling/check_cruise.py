"""A verifier's remeasurement of some plots: which ones, and whether they agree with the project's.

The test is the paired sequential one of the Climate Action Reserve's U.S. Forest Protocol 5.1, §9.3.5.
"""

import hashlib
import math
import statistics
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from standbook.forest.conversions import HA_PER_ACRE
from standbook.forest.sampling.student import chance_beyond

_Z_ALPHA, _Z_BETA = 1.645, 0.8416
_ALLOWED_SHARE = 0.10
_ENOUGH_PLOTS = 12
_UP_TO_ACRES = (500, 5000, 10_000)
_IN_A_ROW = {1: (8, 10, 12, 12), 2: (4, 6, 8, 10), 3: (3, 4, 5, 6)}

Verdict = Literal["agrees", "disagrees", "undecided"]


def drawn_order(plots: Iterable[str], seed: str) -> list[str]:
    """By the SHA-256 of `seed:plot`, so that anyone can repeat the draw with no generator of ours."""
    return sorted(plots, key=lambda plot: hashlib.sha256(f"{seed}:{plot}".encode()).hexdigest())


def passes_needed(strata_checked: int, area_ha: float) -> int:
    return _IN_A_ROW[min(strata_checked, 3)][bisect_left(_UP_TO_ACRES, area_ha / HA_PER_ACRE - 1e-6)]


class Step(NamedTuple):
    """The test as it stands after one more plot."""

    mean_difference: float
    plots_needed: float | None
    passes: bool


class Sequential(NamedTuple):
    verdict: Verdict
    steps: list[Step]
    """Up to the plot that brought agreement, if one did."""
    allowed_difference: float


def sequential_test(differences: Sequence[float], project_mean: float, in_a_row: int) -> Sequential:
    """`differences` are in the order drawn. A disagreement can still be undone by further plots."""
    detectable = _ALLOWED_SHARE * abs(project_mean)
    allowed = _Z_ALPHA * detectable / (_Z_ALPHA + _Z_BETA)
    steps = list[Step]()
    streak = 0
    can_stop = False
    for count in range(1, len(differences) + 1):
        mean = statistics.fmean(differences[:count])
        needed = None
        if count > 1:
            needed = (_Z_ALPHA + _Z_BETA) ** 2 * statistics.variance(differences[:count]) / max(detectable, 1e-9) ** 2
        can_stop = needed is not None and count >= needed
        steps.append(Step(mean, needed, can_stop and abs(mean) <= allowed))
        streak = streak + 1 if steps[-1].passes else 0
        if streak >= in_a_row or (streak and count >= _ENOUGH_PLOTS):
            return Sequential("agrees", steps, allowed)
    return Sequential("disagrees" if can_stop and not streak else "undecided", steps, allowed)


class Paired(NamedTuple):
    plots: int
    mean_difference: float
    standard_error: float
    t: float | None
    """None where every plot differs by the same amount."""
    p: float


def paired_t_test(differences: Sequence[float]) -> Paired | None:
    """Two-sided. It needs two plots."""
    if (count := len(differences)) < 2:
        return None
    mean = statistics.fmean(differences)
    error = statistics.stdev(differences) / math.sqrt(count)
    if not error:
        return Paired(count, mean, 0, None, float(not mean))
    return Paired(count, mean, error, mean / error, chance_beyond(mean / error, count - 1))
