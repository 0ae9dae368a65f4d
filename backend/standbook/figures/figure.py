"""A number or a series that remembers what it was made of."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from itertools import takewhile
from typing import ParamSpec

import numpy as np

from standbook.figures.axis import Axis
from standbook.figures.citation import Citation
from standbook.figures.operations import OPERATIONS, Op, Values
from standbook.figures.origins import Given, Name, Origin
from standbook.figures.units import NO_UNIT, Unit, UnitError

P = ParamSpec("P")


class CalculationError(ValueError):
    """The inputs lead to something that is not a number, such as a division by zero."""


@dataclass(eq=False, slots=True, repr=False)
class Figure:
    """Figures with a name are shown to people; those without are the working inside one equation."""

    op: Op
    operands: tuple[Figure, ...]
    values: Values
    axis: Axis | None
    unit: Unit
    name: Name | None = None
    origin: Origin | None = None
    positions: tuple[int, ...] = ()
    """For PICK, the operand's position behind each value, or −1 for none. For GROUP_TOTAL, the group of each."""

    @property
    def value(self) -> float:
        if self.axis is not None:
            raise TypeError(f"{self!r} is a series, not one number")
        return float(self.values[0])

    @property
    def labels(self) -> tuple[int, ...]:
        if self.axis is None:
            raise TypeError(f"{self!r} is one number, not a series")
        return self.axis.labels

    @property
    def title(self) -> Name:
        if self.name is None:
            raise TypeError("Only a figure that an equation or an input has named can be shown")
        return self.name

    def __getitem__(self, label: int) -> float:
        return float(self.values[self.labels.index(label)])

    def __repr__(self) -> str:
        return f"<Figure {self.name.full_label if self.name else self.op} [{self.unit}]>"

    def __add__(self, other: Operand) -> Figure:
        return alike(Op.ADD, [self, other])

    def __radd__(self, other: float) -> Figure:
        return alike(Op.ADD, [other, self])

    def __sub__(self, other: Operand) -> Figure:
        return alike(Op.SUBTRACT, [self, other])

    def __rsub__(self, other: float) -> Figure:
        return alike(Op.SUBTRACT, [other, self])

    def __mul__(self, other: Operand) -> Figure:
        other = as_figure(other)
        return elementwise(Op.MULTIPLY, [self, other], self.unit * other.unit)

    def __rmul__(self, other: float) -> Figure:
        return constant(other) * self

    def __truediv__(self, other: Operand) -> Figure:
        other = as_figure(other)
        return elementwise(Op.DIVIDE, [self, other], self.unit / other.unit)

    def __rtruediv__(self, other: float) -> Figure:
        return constant(other) / self

    def __pow__(self, exponent: Operand) -> Figure:
        if self.unit != NO_UNIT:
            raise UnitError(f"State the unit of an empirical power with counted_in(), not {self.unit}")
        return elementwise(Op.POWER, [self, as_figure(exponent)], NO_UNIT)

    def __neg__(self) -> Figure:
        return elementwise(Op.NEGATE, [self], self.unit)

    def counted_in(self, unit: Unit) -> Figure:
        """The same values under another unit, for empirical equations whose coefficients carry one."""
        return elementwise(Op.SAME, [self], unit)

    def named_operands(self) -> Iterator[Figure]:
        """The named figures that this one's equation is written in, repeats included."""
        for operand in self.operands:
            if operand.name:
                yield operand
            else:
                yield from operand.named_operands()


Operand = Figure | float


def leaf(values: float | Sequence[float] | Values, axis: Axis | None, unit: Unit, name: Name, origin: Origin) -> Figure:
    return Figure(Op.LEAF, (), np.array(values, dtype=np.float64, ndmin=1), axis, unit, name, origin)


def default(value: float, label: str, symbol: str, unit: Unit, source: Citation) -> Figure:
    return leaf(value, None, unit, Name(label, symbol, source), Given("A published value."))


def constant(value: float, unit: Unit = NO_UNIT) -> Figure:
    """A number that is written out in the equation itself."""
    return Figure(Op.LEAF, (), np.array([value], dtype=np.float64), None, unit)


def as_figure(operand: Operand, unit: Unit = NO_UNIT) -> Figure:
    return operand if isinstance(operand, Figure) else constant(operand, unit)


def derive(
    op: Op, operands: Sequence[Figure], axis: Axis | None, unit: Unit, positions: tuple[int, ...] = ()
) -> Figure:
    figure = Figure(op, tuple(operands), operands[0].values, axis, unit, positions=positions)
    with np.errstate(all="ignore"):
        figure.values = OPERATIONS[op].evaluate(figure, [operand.values for operand in operands])
    if not np.isfinite(figure.values).all():
        labels = dict.fromkeys(operand.title.full_label for operand in figure.named_operands())
        raise CalculationError(f"No number can be calculated from {' and '.join(labels)}. Check their values.")
    return figure


def elementwise(op: Op, operands: Sequence[Figure], unit: Unit) -> Figure:
    axes = [operand.axis for operand in operands if operand.axis is not None]
    if any(axis != axes[0] for axis in axes):
        raise TypeError(f"Cannot {op} series that run over different axes: {operands}")
    return derive(op, operands, axes[0] if axes else None, unit)


def alike(op: Op, operands: Sequence[Operand]) -> Figure:
    """An operation on figures of one unit, which bare numbers take on."""
    units = {operand.unit for operand in operands if isinstance(operand, Figure)}
    if len(units) != 1:
        raise UnitError(f"Cannot {op} {' and '.join(sorted(map(str, units)))}")
    (unit,) = units
    return elementwise(op, [as_figure(operand, unit) for operand in operands], unit)


def named(
    figure: Figure, label: str, symbol: str, source: Citation | None, subject: tuple[str, ...] | None = None
) -> Figure:
    if figure.name or figure.op is Op.LEAF:
        figure = figure.counted_in(figure.unit)
    return replace(figure, name=Name(label, symbol, source, subject or _shared_subject(figure)))


def _shared_subject(figure: Figure) -> tuple[str, ...]:
    """What the operands' subjects have in common, passing over those that belong to the whole project."""
    subjects = {operand.title.subject for operand in figure.named_operands()} - {()}
    levels = takewhile(lambda names: len(set(names)) == 1, zip(*subjects, strict=False))
    return tuple(names[0] for names in levels)


def equation(
    label: str, symbol: str, *, unit: Unit, source: Citation
) -> Callable[[Callable[P, Figure]], Callable[P, Figure]]:
    """Name the figure that a function returns, and hold the function to its declared unit."""

    def decorate(function: Callable[P, Figure]) -> Callable[P, Figure]:
        @wraps(function)
        def calculate(*args: P.args, **kwargs: P.kwargs) -> Figure:
            figure = function(*args, **kwargs)
            if figure.unit != unit:
                raise UnitError(f"{label} is declared in {unit}, but comes out in {figure.unit}")
            return named(figure, label, symbol, source)

        return calculate

    return decorate
