"""One pool of one holding, from its first measurement to its last. It is only ever compared with itself."""

from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from standbook.figures.figure import Figure, leaf, named
from standbook.figures.functions import maximum, minimum
from standbook.figures.origins import Given, Name
from standbook.figures.units import NO_UNIT
from standbook.monitoring.citations import EVIDENCE, LIKE_WITH_LIKE
from standbook.questions.entries import in_words


class Point(NamedTuple):
    day: date
    amount: Figure


def _share(earlier: Point, later: Point, day: date) -> Figure:
    note = Given(f"The days from {in_words(earlier.day)} to {in_words(day)}, over those to {in_words(later.day)}.")
    name = Name("Share of the time between the inventories", "τ", EVIDENCE, later.amount.title.subject)
    return leaf((day - earlier.day) / (later.day - earlier.day), None, NO_UNIT, name, note)


def _interpolated(amount: Figure, like: Point) -> Figure:
    name = like.amount.title
    return named(amount, f"{name.label}, interpolated", "C_day", EVIDENCE, name.subject)


def opening_on(day: date, earlier: Point, later: Point) -> Figure:
    """Growth before the day is not the project's, and a loss stays the project's."""
    gain = maximum(later.amount - earlier.amount, 0)
    return _interpolated(earlier.amount + _share(earlier, later, day) * gain, earlier)


def closing_on(day: date, earlier: Point, later: Point) -> Figure:
    """Growth after the day is not yet earned, and a loss counts in full."""
    gain = maximum(later.amount - earlier.amount, 0)
    return _interpolated(later.amount - (1 - _share(earlier, later, day)) * gain, later)


@dataclass(frozen=True)
class PoolStock:
    opening: Figure
    closing: Figure
    """As it is counted at the period's end."""
    points: tuple[Point, ...]
    is_typed: bool = False
    """Whether it opens on the plan's stock."""
    is_measured: bool = True
    """Whether the period's closing inventory has it."""
    is_written_off: bool = False

    @classmethod
    def opened(cls, point: Point, opening: Figure | None = None, *, is_typed: bool = False) -> "PoolStock":
        return cls(opening or point.amount, opening or point.amount, (point,), is_typed)

    @property
    def is_compared(self) -> bool:
        """Whether it has two ends, and so can have gained or lost."""
        return len(self.points) > 1

    def measured(self, point: Point, on_day: date | None) -> "PoolStock":
        """`on_day` is the period's last, where the stock is to be interpolated."""
        earlier = [each for each in self.points if on_day and each.day <= on_day]
        closing = closing_on(on_day, earlier[-1], point) if on_day and earlier else point.amount
        points = self.points if self.points[-1].day == point.day else (*self.points, point)
        return PoolStock(self.opening, closing, points, self.is_typed)

    def unmeasured(self, *, write_off: bool) -> "PoolStock":
        if not write_off or self.is_written_off:
            return replace(self, is_measured=False)
        name = self.closing.title
        closing = named(minimum(self.closing, self.opening), f"{name.label}, written off", "C_kept", LIKE_WITH_LIKE)
        return replace(self, closing=closing, is_measured=False, is_written_off=True)
