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


def conservative_sides(uncertain: Sequence[Uncertain], targets: Sequence[Figure]) -> dict[Location, int]:
    """For each input, the bound that lowers the first target which it moves at all.

    The side is worked out, not assumed: a higher baseline stock is conservative where the baseline grows,
    but earns more where the baseline is being cleared.
    """
    sides = {}
    for swing in swings(uncertain, targets):
        moved = (
            upper - lower
            for lower, upper in zip(swing.at_lower, swing.at_upper, strict=True)
            if abs(upper - lower) > _NOISE * max(abs(lower), abs(upper), 1)
        )
        sides[swing.uncertain.entry.location] = 1 if next(moved, 0) < 0 else -1
    return sides
