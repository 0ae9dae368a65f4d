"""The one way that a project becomes tonnes, for the wizard, the worker and the command line."""

from collections.abc import Mapping
from typing import Any

from standbook.quantifying.inputs import Inputs
from standbook.quantifying.methodology import methodology_of
from standbook.quantifying.outcome import Outcome
from standbook.quantifying.project import Project
from standbook.quantifying.quantification import Quantification
from standbook.quantifying.uncertainty import conservative_sides
from standbook.questions.problems import InputError, Location, Severity


def inputs_of(project: Project, bounds: Mapping[Location, int] | None = None) -> Inputs:
    return Inputs(lambda page: project.sheets[page].scope.subject, bounds or {}, project.methodology.bound_clause)


def quantify(project: Project, period: str = "") -> Quantification[Any]:
    """Ex ante, or for a period. Raises InputError for a wrong value, or a blank that the calculation needs."""
    if errors := project.problems(Severity.ERROR, period):
        raise InputError(errors)

    def calculate(inputs: Inputs) -> Outcome:
        methodology = methodology_of(project)
        return (
            methodology.monitoring.calculate(project, inputs, period)
            if period
            else methodology.calculate(project, inputs)
        )

    inputs = inputs_of(project)
    stated = Quantification(project, inputs, calculate(inputs), period)
    bounded = [each for each in inputs.uncertain.values() if each.entry.provenance.conservative]
    if not bounded:
        return stated
    inputs = inputs_of(project, conservative_sides(bounded, [stated.totals["net"], *stated.outcome.tie_breakers]))
    return Quantification(project, inputs, calculate(inputs), period, stated)
