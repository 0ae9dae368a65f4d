"""A span of days, against the years of a project and of the calendar."""

from datetime import date, timedelta
from typing import NamedTuple

from standbook.figures.axis import axis_of, years
from standbook.figures.figure import CalculationError, Figure, leaf, named
from standbook.figures.functions import cumulative, lookup, placed_on, total
from standbook.figures.origins import Given, Name
from standbook.figures.units import NO_UNIT, YEAR, Unit

DAY = Unit.named("days")


def anniversary(start: date, count: int) -> date:
    """That of 29 February falls on 1 March in a common year."""
    if start.year + count > date.max.year:
        raise CalculationError("The project runs beyond the end of the calendar. Check its start date.")
    return date.fromordinal(date(start.year + count, start.month, 1).toordinal() + start.day - 1)


def years_between(earlier: date, later: date) -> float:
    """Whole years by their anniversaries, and the share of the next by its days."""
    whole = later.year - earlier.year - (later < anniversary(earlier, later.year - earlier.year))
    since = anniversary(earlier, whole)
    until = anniversary(earlier, whole + 1)
    return whole + (later - since) / (until - since)


def is_more_than(whole_years: int, earlier: date, later: date) -> bool:
    """Whether more than so many years lie between two days."""
    return (later.year - whole_years, later.month, later.day) > (earlier.year, earlier.month, earlier.day)


class Span(NamedTuple):
    first: date
    last: date
    """Both days belong to it."""

    def _days_within(self, first: int, after_last: int) -> int:
        return max(0, min(self.last.toordinal() + 1, after_last) - max(self.first.toordinal(), first))

    def days_by_vintage(self, since: date | None = None) -> Figure:
        vintages = axis_of("vintage", range(self.first.year, self.last.year + 1))
        days = [
            self._days_within(
                max(date(year, 1, 1), since or self.first).toordinal(), date(year, 12, 31).toordinal() + 1
            )
            for year in vintages.labels
        ]
        name = Name(f"Days of the period from {since}", "d_late") if since else Name("Days of the period", "d")
        return leaf(days, vintages, DAY, name, Given("Those that fall in this calendar year."))

    def share_of_years(self, start: date) -> Figure:
        """Over the years of the project that it touches."""
        starts = [anniversary(start, count).toordinal() for count in range(self.last.year - start.year + 2)]
        shares = {
            year: self._days_within(starts[year - 1], starts[year]) / (starts[year] - starts[year - 1])
            for year in range(1, len(starts))
        }
        touched = [year for year, share in shares.items() if share]
        note = Given("The days of this year of the project that fall in the period, over all of its days.")
        return leaf(
            [shares[year] for year in touched],
            years(touched[0], touched[-1]),
            NO_UNIT,
            Name("Share of the year in the period", "σ"),
            note,
        )

    def years_elapsed(self, start: date) -> tuple[Figure, Figure]:
        """The age of a project that began on `start`, as each vintage of the span opens and as it closes."""
        vintages = axis_of("vintage", range(self.first.year, self.last.year + 1))
        edges = [self.first, *(date(year, 1, 1) for year in vintages.labels[1:]), self.last + timedelta(1)]
        ages = [years_between(start, day) for day in edges]
        note = Given("Whole years since the start, and the share of the next by its days.")
        return (
            leaf(ages[:-1], vintages, YEAR, Name("Years elapsed as the vintage opens", "t_open"), note),
            leaf(ages[1:], vintages, YEAR, Name("Years elapsed as the vintage closes", "t_close"), note),
        )


def in_period(by_year: Figure, shares: Figure) -> Figure:
    """`shares` comes from `Span.share_of_years`."""
    if shares.axis is None:
        raise TypeError("The shares are a series")
    return total(placed_on(by_year, shares.axis) * shares)


def by_vintage(by_year: Figure, span: Span, start: date) -> Figure:
    """Each year of the project is shared among calendar years by its days."""
    name = by_year.title
    opens, closes = span.years_elapsed(start)
    so_far = cumulative(placed_on(by_year, years(0, by_year.labels[-1])))
    so_far = named(so_far, f"{name.label}, to date", "X_cum", name.source)
    return lookup(so_far, closes) - lookup(so_far, opens)
