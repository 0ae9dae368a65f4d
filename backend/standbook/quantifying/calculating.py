"""The one way that a project becomes tonnes, for the wizard, the worker and the command line."""

from dataclasses import replace
from typing import Any

from standbook.quantifying.inputs import Inputs, once
from standbook.quantifying.methodology import methodology_of
from standbook.quantifying.offers import outdated_defaults
from standbook.quantifying.outcome import Outcome
from standbook.quantifying.project import Project, Scope
from standbook.quantifying.quantification import Quantification
from standbook.quantifying.uncertainty import conservative_sides, is_raised
from standbook.questions.problems import InputError, Severity


def inputs_of(project: Project) -> Inputs:
    return Inputs(lambda page: project.sheets[page].scope.subject, project.methodology.bound_clause)


@once
def as_planned(scope: Scope, inputs: Inputs) -> Outcome:
    methodology = methodology_of(scope.project)
    outcome = methodology.calculate(scope.project, inputs)
    stated = as_planned(scope, inputs.as_stated) if inputs.bounds else outcome
    on_land = methodology.monitoring.boundary_checks(scope.project, stated.area)
    return replace(outcome, checks=[*outcome.checks, *on_land, *outdated_defaults(scope.project.sheets_for())])


def quantify(project: Project, period: str = "", inputs: Inputs | None = None) -> Quantification[Any]:
    """Ex ante, or for a period. Raises InputError for a wrong value, or a blank that the calculation needs.

    Several periods of one project can be given the same `inputs`, and then share their working.
    """
    if errors := project.problems(Severity.ERROR, period):
        raise InputError(errors)
    inputs = inputs or inputs_of(project)
    if period:
        return methodology_of(project).monitoring.quantify(project, inputs, period)
    stated = Quantification(project, inputs, as_planned(project.scope, inputs))
    if not inputs.conservative:
        return stated
    (sides,) = conservative_sides(inputs.conservative, [stated.whole], stated.outcome.tie_breakers)
    inputs = inputs.at_bounds(sides)
    bounded = Quantification(project, inputs, as_planned(project.scope, inputs), as_stated=stated)
    return stated if is_raised(bounded.whole, stated.whole) else bounded
