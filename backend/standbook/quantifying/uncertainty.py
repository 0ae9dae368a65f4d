"""What the stated uncertainties do to a result, found by recomputing its graph."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from standbook.figures.figure import CalculationError, Figure
from standbook.figures.graph import Graph
from standbook.figures.operations import Values
from standbook.quantifying.inputs import Uncertain
from standbook.questions.problems import Location

# Rounding noise, relative to the number being compared.
_NOISE = 1e-9


@dataclass(frozen=True)
class Swing:
    """The targets with one input at the lower and at the upper end of its interval."""

    uncertain: Uncertain
    at_lower: list[float]
    at_upper: list[float]


def swings(uncertain: Sequence[Uncertain], targets: Sequence[Figure]) -> list[Swing]:
    cases = 2 * len(uncertain)
    changes: dict[Figure, Values] = {}
    for number, each in enumerate(uncertain):
        scale = np.ones((cases, 1))
        scale[2 * number : 2 * number + 2, 0] = 1 - each.half_width, 1 + each.half_width
        changes |= {leaf: leaf.values * scale for leaf in each.leaves}
    moved = Graph(targets).recompute(changes)
    results = np.hstack([np.broadcast_to(moved.get(target, target.values), (cases, 1)) for target in targets])
    for case in np.flatnonzero(~np.isfinite(results).all(axis=1)):
        location = uncertain[int(case) // 2].entry.location
        raise CalculationError(f"{location}: no result can be calculated at the end of its uncertainty range.")
    return [
        Swing(each, results[2 * number].tolist(), results[2 * number + 1].tolist())
        for number, each in enumerate(uncertain)
    ]


def conservative_sides(
    uncertain: Sequence[Uncertain], totals: Sequence[Figure], tie_breakers: Sequence[Figure]
) -> list[dict[Location, int]]:
    """For each total, the bound of each input that lowers it.

    The side is worked out, not assumed: a higher baseline stock is conservative where the baseline grows,
    but earns more where the baseline is being cleared. An input that does not move a total takes the side of the
    last one that it moves, or else of the first tie-breaker.
    """
    sides: list[dict[Location, int]] = [{} for _ in totals]
    for swing in swings(uncertain, [*totals, *tie_breakers]):
        lowering = [
            (1 if upper < lower else -1) if _differ(lower, upper) else 0
            for lower, upper in zip(swing.at_lower, swing.at_upper, strict=True)
        ]
        otherwise = next(filter(None, [*reversed(lowering[: len(totals)]), *lowering[len(totals) :]]), -1)
        for own, side in zip(sides, lowering, strict=False):
            own[swing.uncertain.entry.location] = side or otherwise
    return sides


def _differ(first: float, second: float) -> bool:
    return abs(first - second) > _NOISE * max(abs(first), abs(second), 1)


def is_raised(bounded: Figure, stated: Figure) -> bool:
    """Bounds can together cross a threshold that none crosses alone. They are then not taken."""
    return bounded.value > stated.value and _differ(bounded.value, stated.value)
