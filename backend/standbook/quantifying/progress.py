"""How much is still to be answered: for a number, and then to submit."""

from typing import NamedTuple

from standbook.quantifying.project import Project, Sheet
from standbook.questions.entries import Entry
from standbook.questions.fields import Kind
from standbook.questions.problems import Problem, Severity


class Outstanding(NamedTuple):
    for_a_number: list[Problem]
    to_submit: list[Problem]
    """The others."""


def bears_on_number(sheet: Sheet, entry: Entry[object]) -> bool:
    ask = entry.field.ask
    if ask.for_a_number is not None:
        return ask.for_a_number
    is_wording = entry.field.kind is Kind.TEXT or (entry.field.kind is Kind.FILE and not sheet.step.in_field)
    return sheet.step.bears_on_number and not is_wording


def _holds_the_number_back(sheet: Sheet, problem: Problem) -> bool:
    if problem.severity is Severity.ERROR:
        return True
    path = f"{problem.location.path}."
    around = [each for each in sheet.entries if path.startswith(f"{each.location.path}.")]
    return bool(around) and all(bears_on_number(sheet, each) for each in around)


def outstanding(project: Project, blockers: list[Problem] | None) -> Outstanding:
    """`blockers` are what the calculation stopped at, or None where it was not tried."""
    problems = project.problems()
    needed = [
        each for each in problems if blockers != [] and _holds_the_number_back(project.sheets[each.location.page], each)
    ]
    places = {each.location for each in needed}
    needed += [each for each in blockers or () if each.location not in places]
    places |= {each.location for each in blockers or ()}
    return Outstanding(needed, [each for each in problems if each.location not in places])
