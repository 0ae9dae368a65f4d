"""Which inputs move a result most."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from standbook.figures.figure import Figure
from standbook.figures.graph import Graph
from standbook.figures.operations import Values
from standbook.figures.origins import Entered, Given, Measured, Modelled

STEP_PCT = 10
_AT_ONCE = 100


@dataclass(frozen=True)
class Influence:
    leaves: list[Figure]
    """One input. A published value is a leaf wherever it is used."""
    lower: float | None
    higher: float | None
    """What a step down and a step up add to the result. None where the step leaves a table's range."""

    @property
    def size(self) -> float:
        return max(abs(self.lower or 0), abs(self.higher or 0))


def _identity(leaf: Figure) -> object:
    match leaf.origin:
        case Entered(place=place):
            return place
        case Measured(inventory=inventory, quantity=quantity):
            return inventory, quantity
        case Modelled():
            return leaf.title.full_label
        case Given() if leaf.title.source and leaf.axis is None:
            return leaf.title.full_label, leaf.value
    return None


def influences(target: Figure) -> list[Influence]:
    """Each input that the target rests on, moved by a step either way. The strongest come first."""
    graph, inputs = Graph([target]), defaultdict(list)
    for figure in graph.figures:
        if (identity := _identity(figure)) is not None:
            inputs[identity].append(figure)
    groups, found = list(inputs.values()), []
    for start in range(0, len(groups), _AT_ONCE):
        some = groups[start : start + _AT_ONCE]
        scales: dict[Figure, Values] = {}
        for place, leaves in enumerate(some):
            scale = np.ones((2 * len(some), 1))
            scale[2 * place : 2 * place + 2, 0] = 1 - STEP_PCT / 100, 1 + STEP_PCT / 100
            scales |= dict.fromkeys(leaves, scale)
        moves = (graph.recompute({}, scales)[target] - target.value).reshape(-1, 2).tolist()
        found += [
            Influence(leaves, *(each if np.isfinite(each) else None for each in pair))
            for leaves, pair in zip(some, moves, strict=True)
        ]
    return sorted(found, key=lambda each: -each.size)
