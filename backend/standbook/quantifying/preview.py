"""The running result of a project that is still being filled in."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from standbook.documents.blocks import Block, Notice, figures_in
from standbook.figures.figure import CalculationError, Figure, named
from standbook.figures.functions import total
from standbook.figures.graph import Graph
from standbook.figures.numerals import display
from standbook.quantifying.calculating import inputs_of, quantify
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.project import Project, Scope, Sheet
from standbook.quantifying.quantification import Quantification
from standbook.quantifying.us_units import in_project_units
from standbook.questions.edits import put
from standbook.questions.entries import Entry
from standbook.questions.problems import InputError, Problem, Severity


@dataclass(frozen=True)
class Preview:
    result: Quantification[Any] | None
    blockers: list[Problem]
    """Why there is no result yet."""
    insight: list[Block]
    graph: Graph
    """Numbered alike whenever the inputs and the page are the same, so that a link can name a figure."""
    deductions: Sequence[Figure] = ()
    """What lies between the project less its baseline and the net total."""


def attempted(
    project: Project, period: str, inputs: Inputs | None = None
) -> tuple[Quantification[Any] | None, list[Problem]]:
    """The result, or what stands in its way."""
    try:
        return quantify(project, period, inputs), []
    except InputError as error:
        return None, error.problems
    except CalculationError as error:
        return None, [Problem(next(iter(project.sheets.values())).page.location, str(error))]


def preview(project: Project, sheet: Sheet | None = None, period: str = "") -> Preview:
    if sheet and sheet.step.in_field:
        insight = in_project_units(_field_insight(project, sheet), project.scope)
        return Preview(None, [], insight, Graph(figures_in(insight)))
    result, blockers = attempted(project, period)
    insight = in_project_units(_insight(project, sheet, result), project.scope) if sheet else []
    deductions = _deductions(result) if result else []
    totals = [*result.totals.values(), *deductions] if result else []
    return Preview(result, blockers, insight, Graph([*totals, *figures_in(insight)]), deductions)


def _deductions(result: Quantification[Any]) -> list[Figure]:
    found = (each for each in result.outcome.deductions if round(each.values.sum()))
    return [named(total(each), each.title.label, "D", None) for each in found]


def tonnes_of_each(choice: Entry[Any], scope: Scope) -> str:
    """For the advice beside a choice: the net total under each of its options. Nothing until there is a result."""
    project, page, said = scope.project, choice.location.page, []
    for option in choice.field.choices:
        raw = deepcopy(project.sheets[page].raw)
        put(raw, choice.location.path, option.value)
        if result := attempted(project.with_page(page, raw), "")[0]:
            said.append(f"“{option.label}” gives {display(result.whole.value, 0)} t CO₂e.")
    return " ".join(said)


def _insight(project: Project, sheet: Sheet, result: Quantification[Any] | None) -> list[Block]:
    # Nothing is worked out from a project with a wrong value in it, lest a blank's default stand in for it.
    wrong = any(problem.severity is Severity.ERROR for problem in [*sheet.problems, *project.problems()])
    if sheet.step.insight is None or wrong:
        return []
    try:
        return sheet.step.insight(sheet.scope, result.inputs if result else inputs_of(project))
    except InputError as error:
        problem = error.problems[0]
        if problem.severity is Severity.ERROR:
            return [Notice(str(problem), "failed")]
        return [] if sheet.problems or sheet.why_not_needed else [Notice(f"Nothing yet. {problem}")]
    except CalculationError:
        return []


def _field_insight(project: Project, sheet: Sheet) -> list[Block]:
    """These pages have no running result beside them, so they say themselves what they are waiting for."""
    if sheet.step.insight is None or not sheet.raw or any(each.severity is Severity.ERROR for each in sheet.problems):
        return []
    try:
        return sheet.step.insight(sheet.scope, inputs_of(project))
    except InputError as error:
        return [Notice(f"Nothing yet. {error.problems[0]}")]
    except CalculationError as error:
        return [Notice(str(error), "failed")]
