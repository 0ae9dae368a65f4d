"""The closed set of operations that a figure can be made by.

Values are arrays whose last axis is the series (of length 1 for a single number). Any axes before it are
independent cases, which lets a graph be recomputed for many sets of inputs at once.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache, reduce
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]

# Cumulative areas carry rounding noise; without this a rank on a boundary could fall to the wrong side.
RANK_TOLERANCE = 1e-12
# Likewise for a threshold: a fall that is 5 % on paper must not count as less for being 4.999999999999999 %.
LIMIT_TOLERANCE = 1e-11


class Op(StrEnum):
    LEAF = "leaf"
    SAME = "same"
    ADD = "add"
    SUBTRACT = "subtract"
    MULTIPLY = "multiply"
    DIVIDE = "divide"
    SHARE = "share"
    POWER = "power"
    NEGATE = "negate"
    EXP = "exp"
    FLOOR = "floor"
    MODULO = "modulo"
    MINIMUM = "minimum"
    MAXIMUM = "maximum"
    SUM = "sum"
    IF_BELOW = "if_below"
    RANKED = "ranked"
    TOTAL = "total"
    GROUP_TOTAL = "group_total"
    CUMULATIVE = "cumulative"
    CHANGE = "change"
    PICK = "pick"
    LOOKUP = "lookup"
    CONVOLVE = "convolve"


class Node(Protocol):
    """What an operation needs to know of the figure that it makes."""

    values: Values
    positions: tuple[int, ...]

    @property
    def labels(self) -> tuple[int, ...]: ...

    @property
    def operands(self) -> Sequence[Node]: ...


def _same_position(figure: Node, operand: int, index: int) -> Iterable[int]:
    return [index]


@dataclass(frozen=True)
class Operation:
    evaluate: Callable[[Node, Sequence[Values]], Values]
    feeds: Callable[[Node, int, int], Iterable[int]] = _same_position
    """Which positions of a series operand went into one position of the result."""


def _elementwise(function: Callable[..., Values]) -> Operation:
    return Operation(lambda figure, values: function(*values))


def _folded(function: Callable[[Values, Values], Values]) -> Operation:
    return Operation(lambda figure, values: reduce(function, values))


def _if_below(value: Values, limit: Values, below: Values, otherwise: Values) -> Values:
    return np.where(value < limit - LIMIT_TOLERANCE * np.abs(limit), below, otherwise)


def _ranked(figure: Node, values: Sequence[Values]) -> Values:
    rank, *rest = np.broadcast_arrays(*values)
    count = len(rest) // 2
    levels = np.stack(rest[:count])
    sizes = np.stack(rest[count:])
    order = np.argsort(levels, axis=0, kind="stable")
    reached = np.cumsum(np.take_along_axis(sizes, order, axis=0), axis=0)
    rank = np.minimum(np.maximum(rank, 1), reached[-1])
    holder = np.argmax(reached >= rank * (1 - RANK_TOLERANCE), axis=0)
    found: Values = np.take_along_axis(np.take_along_axis(levels, order, axis=0), holder[None], axis=0)[0]
    return found


@lru_cache(maxsize=16)
def _as_array(positions: tuple[int, ...]) -> NDArray[np.intp]:
    return np.array(positions, dtype=np.intp)


def _pick(figure: Node, values: Sequence[Values]) -> Values:
    positions = _as_array(figure.positions)
    return np.where(positions < 0, 0.0, values[0][..., positions])


def _group_total(figure: Node, values: Sequence[Values]) -> Values:
    groups = _as_array(figure.positions)
    size = len(figure.labels)
    cases = values[0].reshape(-1, len(groups))
    totals = np.array([np.bincount(groups, case, size) for case in cases], dtype=np.float64)
    return totals.reshape(*values[0].shape[:-1], size)


def _brackets(figure: Node, at: Values) -> tuple[NDArray[np.intp], NDArray[np.intp], Values]:
    """The two entries around each point looked up, and the weight of the later one."""
    knots = _as_array(figure.operands[0].labels)
    upper = np.minimum(np.searchsorted(knots, at), len(knots) - 1)
    lower = np.maximum(upper - 1, 0)
    weight = np.where(upper == lower, 1.0, (at - knots[lower]) / np.maximum(knots[upper] - knots[lower], 1))
    # Nothing is extrapolated: a point outside the table has no value.
    return lower, upper, np.where((at < knots[0]) | (at > knots[-1]), np.nan, weight)


def _lookup(figure: Node, values: Sequence[Values]) -> Values:
    table, at = values
    if at.ndim == 1:
        lower, upper, weight = _brackets(figure, at)
        return table[..., lower] * (1 - weight) + table[..., upper] * weight
    cases = np.broadcast_shapes(table.shape[:-1], at.shape[:-1])
    table = np.broadcast_to(table, (*cases, table.shape[-1]))
    lower, upper, weight = _brackets(figure, np.broadcast_to(at, (*cases, at.shape[-1])))
    return np.take_along_axis(table, lower, -1) * (1 - weight) + np.take_along_axis(table, upper, -1) * weight


def _lookup_feeds(figure: Node, operand: int, index: int) -> Iterable[int]:
    if operand == 1:
        return [index]
    lower, upper, weight = _brackets(figure, figure.operands[1].values)
    return [int(upper[index])] if weight[index] == 1 else [int(lower[index]), int(upper[index])]


def _convolve(figure: Node, values: Sequence[Values]) -> Values:
    starts, by_age = np.broadcast_arrays(*values)
    first, end = figure.labels.index(1), starts.shape[-1]
    result = np.zeros(starts.shape)
    for start in range(first, end):
        result[..., start:] += starts[..., start, None] * by_age[..., first : first + end - start]
    return result


OPERATIONS: dict[Op, Operation] = {
    Op.SAME: _elementwise(lambda values: values),
    Op.ADD: _elementwise(np.add),
    Op.SUBTRACT: _elementwise(np.subtract),
    Op.MULTIPLY: _elementwise(np.multiply),
    Op.DIVIDE: _elementwise(np.divide),
    Op.SHARE: _elementwise(lambda part, whole: np.where(whole == 0, 0.0, part / whole)),
    Op.POWER: _elementwise(np.power),
    Op.NEGATE: _elementwise(np.negative),
    Op.EXP: _elementwise(np.exp),
    Op.FLOOR: _elementwise(np.floor),
    Op.MODULO: _elementwise(np.mod),
    Op.MINIMUM: _folded(np.minimum),
    Op.MAXIMUM: _folded(np.maximum),
    Op.SUM: _folded(np.add),
    Op.IF_BELOW: _elementwise(_if_below),
    Op.RANKED: Operation(_ranked),
    Op.TOTAL: Operation(
        lambda figure, values: values[0].sum(axis=-1, keepdims=True),
        lambda figure, operand, index: range(len(figure.operands[0].values)),
    ),
    Op.GROUP_TOTAL: Operation(
        _group_total, lambda figure, operand, index: np.flatnonzero(_as_array(figure.positions) == index).tolist()
    ),
    Op.CUMULATIVE: Operation(
        lambda figure, values: np.cumsum(values[0], axis=-1), lambda figure, operand, index: range(index + 1)
    ),
    Op.CHANGE: Operation(
        lambda figure, values: np.diff(values[0], axis=-1), lambda figure, operand, index: [index, index + 1]
    ),
    Op.PICK: Operation(
        _pick, lambda figure, operand, index: [figure.positions[index]] if figure.positions[index] >= 0 else []
    ),
    Op.LOOKUP: Operation(_lookup, _lookup_feeds),
    Op.CONVOLVE: Operation(_convolve, lambda figure, operand, index: range(figure.labels.index(1), index + 1)),
}
