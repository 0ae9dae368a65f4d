"""The functions that equations are written with, beside ordinary arithmetic."""

from collections.abc import Sequence
from functools import lru_cache

from standbook.figures.axis import Axis
from standbook.figures.figure import Figure, Operand, alike, as_figure, constant, derive, elementwise, leaf, named
from standbook.figures.operations import Op
from standbook.figures.origins import Given, Name
from standbook.figures.units import NO_UNIT, PERCENT, T_C, T_CO2E, YEAR, Unit, UnitError

CO2_PER_CARBON = constant(44, T_CO2E) / constant(12, T_C)
_HUNDRED_PERCENT = constant(100, PERCENT)


def fraction(percentage: Figure) -> Figure:
    return percentage / _HUNDRED_PERCENT


def percentage(share: Figure) -> Figure:
    return _HUNDRED_PERCENT * share


def share_of(part: Figure, whole: Figure) -> Figure:
    """A quotient that is nothing where the whole is nothing, so that no caller has to look at its value."""
    return elementwise(Op.SHARE, [part, whole], part.unit / whole.unit)


def minimum(*operands: Operand) -> Figure:
    return alike(Op.MINIMUM, operands)


def maximum(*operands: Operand) -> Figure:
    return alike(Op.MAXIMUM, operands)


def sum_of(terms: Sequence[Figure]) -> Figure:
    """Add figures to each other. To add up the values of one series, use `total`."""
    return alike(Op.SUM, terms)


def floor(figure: Figure) -> Figure:
    return elementwise(Op.FLOOR, [figure], figure.unit)


def modulo(figure: Figure, divisor: Operand) -> Figure:
    return alike(Op.MODULO, [figure, divisor])


def exp(figure: Figure) -> Figure:
    if figure.unit != NO_UNIT:
        raise UnitError(f"Cannot take the exponential of {figure.unit}")
    return elementwise(Op.EXP, [figure], NO_UNIT)


def if_below(value: Figure, limit: Operand, below: Figure, otherwise: Figure) -> Figure:
    limit = as_figure(limit, value.unit)
    if value.unit != limit.unit or below.unit != otherwise.unit:
        raise UnitError("Both sides of a comparison, and both of its outcomes, must share a unit")
    return elementwise(Op.IF_BELOW, [value, limit, below, otherwise], below.unit)


def ranked(rank: Figure, levels: Sequence[Figure], sizes: Sequence[Figure]) -> Figure:
    """The level of the `rank`-th unit, lowest first, where `sizes[j]` units have `levels[j]`.

    A rank beyond either end takes the level at that end.
    """
    return elementwise(Op.RANKED, [rank, *levels, *sizes], levels[0].unit)


def total(series: Figure) -> Figure:
    return derive(Op.TOTAL, [series], None, series.unit)


def group_totals(series: Figure, groups: tuple[int, ...], axis: Axis) -> Figure:
    """`groups` gives, for each value of the series, its position on `axis`."""
    return derive(Op.GROUP_TOTAL, [series], axis, series.unit, groups)


def of_group(by_group: Figure, groups: tuple[int, ...], axis: Axis) -> Figure:
    """For each member on `axis`, the value of its group."""
    return derive(Op.PICK, [by_group], axis, by_group.unit, groups)


def squared(figure: Figure) -> Figure:
    return (figure.counted_in(NO_UNIT) ** 2).counted_in(figure.unit * figure.unit)


def square_root(figure: Figure) -> Figure:
    if any(power % 2 for _, power in figure.unit.powers):
        raise UnitError(f"Cannot take the square root of {figure.unit}")
    unit = Unit(tuple((symbol, power // 2) for symbol, power in figure.unit.powers))
    return (figure.counted_in(NO_UNIT) ** 0.5).counted_in(unit)


def cumulative(series: Figure) -> Figure:
    return derive(Op.CUMULATIVE, [series], series.axis, series.unit)


def change(series: Figure) -> Figure:
    """Each value less the one before, so the result starts one position later."""
    if series.axis is None:
        raise TypeError(f"{series!r} is one number, which cannot change")
    return derive(Op.CHANGE, [series], Axis(series.axis.name, series.labels[1:]), series.unit)


def at(series: Figure, label: int) -> Figure:
    return derive(Op.PICK, [series], None, series.unit, (series.labels.index(label),))


def throughout(number: Figure, axis: Axis) -> Figure:
    return derive(Op.PICK, [number], axis, number.unit, (0,) * len(axis))


def placed_on(series: Figure, axis: Axis) -> Figure:
    """The series on another axis, matched by label, with nothing at the labels that it lacks."""
    if series.axis is axis:
        return series
    positions = {label: position for position, label in enumerate(series.labels)}
    return derive(Op.PICK, [series], axis, series.unit, tuple(positions.get(label, -1) for label in axis.labels))


def spread(rows: Figure, spans: Sequence[range], axis: Axis) -> Figure:
    """Give each label of `axis` the value of the row whose span holds it, and nothing elsewhere."""
    positions = {label: row for row, span in enumerate(spans) for label in span}
    return derive(Op.PICK, [rows], axis, rows.unit, tuple(positions.get(label, -1) for label in axis.labels))


def added_over(rows: Figure, spans: Sequence[range], axis: Axis) -> Figure:
    """As `spread`, for spans that may overlap: each label gets the sum of the rows that hold it."""
    layers: list[dict[int, range]] = []
    for row, span in enumerate(spans):
        free = (
            each
            for each in layers
            if all(span.start >= other.stop or other.start >= span.stop for other in each.values())
        )
        if (layer := next(free, None)) is None:
            layers.append(layer := {})
        layer[row] = span
    terms = [spread(rows, [each.get(row, range(0)) for row in range(len(spans))], axis) for each in layers]
    return sum_or_nothing(terms, rows.unit, axis)


def sum_or_nothing(terms: Sequence[Figure], unit: Unit, axis: Axis | None = None) -> Figure:
    if terms:
        return sum_of(terms) if len(terms) > 1 else terms[0]
    return throughout(constant(0, unit), axis) if axis else constant(0, unit)


def lookup(table: Figure, points: Figure) -> Figure:
    """Read a table at `points`, in a straight line between its entries and never beyond them."""
    return derive(Op.LOOKUP, [table, points], points.axis, table.unit)


def convolve(starts: Figure, by_age: Figure) -> Figure:
    """Add up cohorts: what starts in year k is of age 1 in that year, and of age t − k + 1 in year t."""
    if starts.labels != by_age.labels:
        raise TypeError(f"{starts!r} and {by_age!r} must cover the same span")
    return derive(Op.CONVOLVE, [starts, by_age], starts.axis, starts.unit * by_age.unit)


@lru_cache(maxsize=256)
def elapsed(axis: Axis) -> Figure:
    """The labels of an axis of years or ages, as a figure."""
    name = Name(axis.name.capitalize(), axis.letter)
    return leaf(axis.labels, axis, YEAR, name, Given(f"The {axis.name} that the value belongs to."))


def is_below(value: Figure, limit: Operand) -> Figure:
    """1 or 0."""
    return if_below(value, limit, constant(1), constant(0))


def over_all_years(series: Figure) -> Figure:
    name = series.title
    letter, _, suffix = name.symbol.partition("_")
    symbol = f"{letter}_{','.join(filter(None, [suffix, 'total']))}"
    return named(total(series), f"{name.label}, all years", symbol, name.source)
