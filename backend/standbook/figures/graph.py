"""Whole graphs of figures: numbering them, storing them and recomputing them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from standbook.figures.axis import Axis
from standbook.figures.figure import Figure
from standbook.figures.operations import OPERATIONS, Op, Values
from standbook.figures.origins import Name, Origin
from standbook.figures.units import Unit


class _ByKind:
    """Tells Pydantic which origin is which, without loading it for a command that stores no graph."""

    @staticmethod
    def __get_pydantic_core_schema__(source: Any, handler: Any) -> Any:
        from pydantic import Field

        return handler(Annotated[source, Field(discriminator="kind")])


@dataclass(frozen=True, slots=True)
class StoredFigure:
    op: Op
    values: list[float]
    unit: Unit
    operands: tuple[int, ...] = ()
    axis: int | None = None
    name: Name | None = None
    origin: Annotated[Origin, _ByKind] | None = None
    positions: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class StoredGraph:
    """Values are stored with the graph, so a run reads the same whatever later software would calculate."""

    axes: list[Axis]
    figures: list[StoredFigure]


class Graph:
    """Figures numbered so that each comes after everything it was made of."""

    def __init__(self, roots: Iterable[Figure] = ()) -> None:
        self.figures: list[Figure] = []
        self._numbers: dict[Figure, int] = {}
        for root in roots:
            self.number(root)

    def number(self, figure: Figure) -> int:
        """The figure's number, which it and its operands are given on first sight."""
        # Not by recursion, since a running total is as deep as its project has periods.
        waiting = [] if figure in self._numbers else [(figure, iter(figure.operands))]
        while waiting:
            for operand in waiting[-1][1]:
                if operand not in self._numbers:
                    waiting.append((operand, iter(operand.operands)))
                    break
            else:
                done, _ = waiting.pop()
                self._numbers[done] = len(self.figures)
                self.figures.append(done)
        return self._numbers[figure]

    def recompute(
        self, changes: Mapping[Figure, Values], scales: Mapping[Figure, Values] | None = None
    ) -> dict[Figure, Values]:
        """The values of every figure that depends on the changed or scaled ones. The figures stay as they are."""
        changed = dict(changes)
        with np.errstate(all="ignore"):
            for figure in self.figures:
                if figure not in changed and any(operand in changed for operand in figure.operands):
                    values = [changed.get(operand, operand.values) for operand in figure.operands]
                    changed[figure] = OPERATIONS[figure.op].evaluate(figure, values)
                if scales and figure in scales:
                    changed[figure] = changed.get(figure, figure.values) * scales[figure]
        return changed

    def store(self) -> StoredGraph:
        axes: dict[Axis, int] = {}
        figures = [
            StoredFigure(
                op=figure.op,
                values=figure.values.tolist(),
                unit=figure.unit,
                operands=tuple(self._numbers[operand] for operand in figure.operands),
                axis=None if figure.axis is None else axes.setdefault(figure.axis, len(axes)),
                name=figure.name,
                origin=figure.origin,
                positions=figure.positions,
            )
            for figure in self.figures
        ]
        return StoredGraph(list(axes), figures)

    @classmethod
    def restore(cls, stored: StoredGraph) -> Graph:
        graph = cls()
        for each in stored.figures:
            operands = tuple(graph.figures[number] for number in each.operands)
            axis = None if each.axis is None else stored.axes[each.axis]
            values = np.array(each.values, dtype=np.float64)
            graph.number(Figure(each.op, operands, values, axis, each.unit, each.name, each.origin, each.positions))
        return graph
