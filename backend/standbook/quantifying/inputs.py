"""Makes the figures at the foot of the graph from a project's answers."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any, TypeVar

from standbook.figures.axis import Axis, axis_of
from standbook.figures.citation import Citation
from standbook.figures.figure import Figure, default, leaf, named
from standbook.figures.functions import fraction
from standbook.figures.origins import Entered, Name
from standbook.figures.units import PERCENT, Unit
from standbook.quantifying.corrections import Correction
from standbook.questions.entries import Number, Provenance, Sourced, Table
from standbook.questions.fields import Ask
from standbook.questions.problems import InputError, Location, Problem, Severity

T = TypeVar("T")
ScopeT = TypeVar("ScopeT", bound=Hashable)


@dataclass
class Uncertain:
    """An input with a stated uncertainty. The columns that hold a table's quantities move together."""

    entry: Sourced[Any]
    half_width: float
    leaves: list[Figure] = field(default_factory=list)


class Inputs:
    def __init__(self, sheet_subject: Callable[[str], tuple[str, ...]], bound_clause: Citation) -> None:
        self.bounds: Mapping[Location, int] = {}
        """The inputs to take at their upper (1) or lower (−1) bound."""
        self.uncertain: dict[Location, Uncertain] = {}
        self.corrections: set[Correction] = set()
        """Those that bear on what has been worked out."""
        self.worked_out: dict[object, Any] = {}
        self._subject = sheet_subject
        self._bound_clause = bound_clause
        self._leaves: dict[tuple[str, str], Figure] = {}
        self._bounded: dict[Figure, Figure] = {}
        self._variants: dict[frozenset[tuple[Location, int]], Inputs] = {frozenset(): self}

    def at_bounds(self, bounds: Mapping[Location, int]) -> "Inputs":
        """The same leaves, for a calculation that takes some of them at a bound."""
        key = frozenset(bounds.items())
        if key not in self._variants:
            variant = self._variants[key] = copy(self)
            variant.bounds, variant.worked_out, variant._bounded = bounds, {}, {}
        return self._variants[key]

    @property
    def as_stated(self) -> "Inputs":
        """With no input at a bound, for holding one answer against another."""
        return self._variants[frozenset()]

    @property
    def conservative(self) -> list[Uncertain]:
        return [each for each in self.uncertain.values() if each.entry.provenance.conservative]

    def note(self, correction: Correction, bears: object = True) -> None:
        if bears:
            self.corrections.add(correction)

    def number(self, entry: Number, symbol: str, label: str = "", within: str = "") -> Figure:
        """`within` names the item of a list that the number belongs to."""
        value, clause = entry.require(), entry.field.ask.clause
        if entry.raw is None and clause and not entry.filled_from:
            return self._once(entry.location, lambda: default(value, label or entry.label, symbol, entry.unit, clause))
        name = Name(label or entry.label, symbol, clause, self._subject_of(entry, within))
        return self._figure(entry, entry.field.ask, entry.location, value, None, entry.unit, name)

    def cell(self, table: Table[Any], row: int, column: str, symbol: str, within: str = "") -> Figure:
        ask = table.column(column).ask
        name = Name(ask.label, symbol, ask.clause, self._subject_of(table, within))
        (value,) = self.cells(table, column, [row])
        return self._figure(table, ask, table.cell(row, column), value, None, table.column_units[column], name)

    def column(
        self, table: Table[Any], column: str, symbol: str, axis: Axis | None = None, label: str = "", within: str = ""
    ) -> Figure:
        """A table's column as a series over `axis`, or over its row numbers."""
        ask = table.column(column).ask
        values = self.cells(table, column)
        name = Name(label or ask.label, symbol, ask.clause, self._subject_of(table, within))
        over = axis or axis_of("row", range(1, len(values) + 1))
        place = table.location.child(column, ask.label)
        return self._figure(table, ask, place, values, over, table.column_units[column], name)

    def axis(self, table: Table[Any], column: str, name: str) -> Axis:
        return axis_of(name, map(int, self.cells(table, column)))

    def cells(self, table: Table[Any], column: str, rows: Sequence[int] | None = None) -> list[float]:
        """Bare values, for what shapes a calculation rather than entering it."""
        cells = table.require()[column]
        numbers = range(len(cells)) if rows is None else rows
        values = cells if rows is None else [cells[row] for row in rows]
        if None in values:
            blank = table.cell(numbers[values.index(None)], column)
            raise InputError([Problem(blank, "This is needed for the result.", Severity.MISSING)])
        return values

    def _subject_of(self, entry: Sourced[Any], within: str) -> tuple[str, ...]:
        return (*self._subject(entry.location.page), *filter(None, [within]))

    def _once(self, location: Location, make: Callable[[], Figure]) -> Figure:
        # One answer is one leaf, however many equations use it.
        key = (location.page, location.path)
        if key not in self._leaves:
            self._leaves[key] = make()
        return self._leaves[key]

    def _figure(
        self,
        entry: Sourced[Any],
        ask: Ask,
        place: Location,
        values: float | Sequence[float],
        axis: Axis | None,
        unit: Unit,
        name: Name,
    ) -> Figure:
        stated = replace(entry.provenance, uncertainty_pct=None) if ask.is_factor else entry.provenance
        self.note(Correction.TABLE_BOUNDS, ask.is_factor and stated.conservative)
        figure = self._once(place, lambda: leaf(values, axis, unit, name, _origin(entry.location, place, stated)))
        if not stated.uncertainty_pct:
            return figure
        uncertain = self.uncertain.setdefault(entry.location, Uncertain(entry, stated.uncertainty_pct / 100))
        if figure not in uncertain.leaves:
            uncertain.leaves.append(figure)
        if entry.location in self.bounds and figure not in self._bounded:
            self._bounded[figure] = self._bound(figure, entry.location, stated.uncertainty_pct)
        return self._bounded.get(figure, figure)

    def _bound(self, stated: Figure, location: Location, uncertainty_pct: float) -> Figure:
        where = location.child("uncertainty_pct", "Uncertainty")
        name = replace(stated.title, label=f"Uncertainty of “{location.trail[-1]}”", symbol="u", source=None)
        origin = _origin(where, where, Provenance())
        width = fraction(self._once(where, lambda: leaf(uncertainty_pct, None, PERCENT, name, origin)))
        upper = self.bounds[location] > 0
        letter, _, suffix = stated.title.symbol.partition("_")
        return named(
            stated * (1 + width if upper else 1 - width),
            f"{stated.title.label}, {'upper' if upper else 'lower'} bound",
            f"{letter}_{suffix}{'+' if upper else '−'}",
            self._bound_clause,
        )


def _origin(location: Location, place: Location, stated: Provenance) -> Entered:
    return Entered(location.page, location.path, str(place), stated.source, stated.uncertainty_pct, stated.evidence)


def once(work: Callable[[ScopeT, Inputs], T]) -> Callable[[ScopeT, Inputs], T]:
    """For a part of the calculation that several others, or a step and the running result, both need."""

    @wraps(work)
    def remembered(scope: ScopeT, inputs: Inputs) -> T:
        key = (work, scope)
        if key not in inputs.worked_out:
            inputs.worked_out[key] = work(scope, inputs)
        found: T = inputs.worked_out[key]
        return found

    return remembered
