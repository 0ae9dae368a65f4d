"""Monitoring periods, which follow each other from the project's start with no gap and no overlap."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import takewhile
from typing import Annotated

from standbook.forest.periods import Span, anniversary
from standbook.quantifying.pages.description import described
from standbook.quantifying.project import Collection, Project, Scope, per_scope
from standbook.questions.entries import Entry, Item, Items, Page, Text, in_words
from standbook.questions.fields import Ask, Filled, Option
from standbook.questions.problems import Problem


def _day_due(period: Item, scope: Scope) -> Filled | None:
    earlier = list(takewhile(lambda each: each is not period, scope.page(Periods).periods))
    if not earlier:
        return Filled(project_start(scope).require().isoformat(), "The project's start date")
    last = min(earlier[-1].end.require(), date.max - timedelta(1))
    return Filled((last + timedelta(1)).isoformat(), "The day after the period before")


class Period(Item):
    name: Annotated[Text, Ask("Name of the period")]
    start: Annotated[Entry[date], Ask("First day", fill=_day_due)]
    end: Annotated[Entry[date], Ask("Last day")]

    @property
    def span(self) -> Span:
        return Span(self.start.require(), self.end.require())


def project_start(scope: Scope) -> Entry[date]:
    return described(scope).start_date


def crediting_end(scope: Scope) -> date:
    """The day after the last that can earn anything."""
    return anniversary(project_start(scope).require(), described(scope).years(scope) or 0)


def _advice(page: Page, scope: Scope) -> str:
    start = project_start(scope)
    return (
        f"The first begins on the project's start date, {start.text}."
        if start.value
        else "Give the project its start date first."
    )


class Periods(Page):
    periods: Annotated[
        Items[Period],
        Ask("Monitoring periods", "In order. Each gets its pages on the left.", item="period", advice=_advice),
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        first = project_start(scope).value
        years = described(scope).years(scope)
        term = scope.project.methodology.term_years
        expected = first and first.toordinal()
        follows = "the project's start date"
        for period in self.periods:
            start, end = period.start.value, period.end.value
            if start and expected and start.toordinal() != expected:
                fault = "leaves a gap" if start.toordinal() > expected else "overlaps what comes before"
                due = in_words(date.fromordinal(min(expected, date.max.toordinal())))
                yield period.start.error(f"This {fault}. It must be {due}, {follows}.")
            if start and end and end < start:
                yield period.end.error("This is before the first day.")
            if end and first and years and first.year + max(years, term) <= date.max.year:
                credited_until = anniversary(first, years)
                if end >= anniversary(first, max(years, term)):
                    yield period.end.error(f"This is beyond the {max(years, term)} years that the project runs for.")
                elif start and start < credited_until <= end:
                    yield period.end.error(
                        f"This is beyond the {years} years that are credited. End the period on "
                        f"{in_words(credited_until - timedelta(1))}, and monitor for losses in a new one."
                    )
            expected = end and end.toordinal() + 1
            follows = "the day after the period before ends"


@per_scope
def _listed(scope: Scope) -> list[Option]:
    return [Option(each.id, each.location.trail[-1]) for each in scope.page(Periods).periods]


def periods_of(scope: Scope) -> list[Option]:
    return list(_listed(scope.project.scope))


PERIODS = Collection("period", periods_of)


def period_name(project: Project, identity: str) -> str:
    return dict(periods_of(project.scope)).get(identity, "")


@per_scope
def period_of(scope: Scope) -> Period:
    return next(each for each in scope.page(Periods).periods if each.id == scope.members[0].value)


@per_scope
def period_before(scope: Scope) -> Scope | None:
    """The same scope, one period earlier."""
    listed = periods_of(scope)
    place = listed.index(scope.members[0])
    return Scope(scope.project, (listed[place - 1], *scope.members[1:])) if place else None
