"""Checks on tables that run over years or ages."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from standbook.questions.entries import Table
from standbook.questions.fields import Ask, Condition
from standbook.questions.problems import Problem


def uneven_steps(what: str, when: Condition) -> Ask:
    return Ask(
        f"The {what} are unevenly spaced on purpose",
        "Otherwise a longer step is taken for a lost row. Values between rows lie on a straight line.",
        default=False,
        when=when,
    )


def time_problems(
    table: Table[Any], column: str, *, until: int | None, uneven: bool, zero_implied: bool
) -> Iterator[Problem]:
    """A table must start at 0, reach `until`, and skip no step unless the user says that it does."""
    times = table.cells(column)
    if table.hidden or not times or None in times or times != sorted(set(times)):
        return
    if times[0] != 0 and not zero_implied:
        yield Problem(table.cell(0, column), f"The table starts at {column} {times[0]}. Add {column} 0, the start.")
    if until is not None and times[-1] < until:
        message = f"The table ends at {column} {times[-1]}, but the project runs to year {until}. Add the later rows."
        yield Problem(table.cell(len(times) - 1, column), message)
    steps = Counter(later - earlier for earlier, later in pairwise(times))
    if uneven or not steps:
        return
    usual = min(steps, key=lambda step: (-steps[step], step))
    for row, (earlier, later) in enumerate(pairwise([0 if zero_implied else times[0], *times])):
        if later - earlier > usual:
            yield Problem(
                table.cell(row, column),
                f"There is a gap: {column} {earlier + usual} is missing between {earlier} and {later}. "
                "Add it, or say that the steps are uneven on purpose.",
            )
