"""The whole project: every activity, added up."""

from dataclasses import dataclass

from standbook.figures import Figure, named, sum_of, total
from standbook.methodologies.ghg_protocol import equations
from standbook.methodologies.ghg_protocol.calculation import reductions
from standbook.methodologies.ghg_protocol.calculation.checks import activity_checks
from standbook.methodologies.ghg_protocol.calculation.reductions import ActivityResult
from standbook.methodologies.ghg_protocol.pages.description import ACTIVITIES, Activities, Description
from standbook.methodologies.ghg_protocol.pages.reversibility import Reversibility, uses_risk_tool
from standbook.monitoring import risk_checks, risk_rating
from standbook.quantifying import Deviation, Inputs, Outcome, Project, Scope, deviations_in


@dataclass(frozen=True, kw_only=True)
class GhgOutcome(Outcome):
    secondary: Figure
    activities: list[ActivityResult]


def buffer_share(scope: Scope, inputs: Inputs) -> Figure:
    if uses_risk_tool(scope):
        return risk_rating(scope, inputs)
    return inputs.number(scope.page(Reversibility).buffer_pct, "b", "Buffer share")


def calculate(project: Project, inputs: Inputs) -> GhgOutcome:
    project.scope.page(Description).duration_years.require()
    project.scope.page(Activities).activities.require()
    activities = [reductions.activity_result(scope, inputs) for scope in project.scopes(ACTIVITIES)]
    net = reductions.ghg_reduction([each.reduction for each in activities])
    buffer = equations.buffer(net, buffer_share(project.scope, inputs))
    secondary = reductions.all_secondary_effects([each.secondary for each in activities])
    return GhgOutcome(
        deductions=[named(-secondary, "Secondary effects", "D", None)],
        area=sum_of([each.area for each in activities]),
        project=reductions.all_project_removals([each.project_removals for each in activities]),
        baseline=reductions.all_baseline_removals([each.baseline_removals for each in activities]),
        secondary=secondary,
        net=net,
        buffer=buffer,
        issuable=equations.issuable(net, buffer),
        activities=activities,
        checks=[
            *(check for each in activities for check in activity_checks(each, inputs)),
            *risk_checks(project.scope, inputs),
        ],
        tie_breakers=[-total(buffer), *_tie_breakers(activities)],
    )


def _tie_breakers(activities: list[ActivityResult]) -> list[Figure]:
    """More removals by candidates, then more emissions, then less stock in the project than in its baseline."""
    candidates = [
        candidate
        for each in activities
        for baseline in each.baselines
        for candidate in (baseline.levels.candidates.values() if baseline.levels else [baseline.scenario])
        if candidate
    ]
    effects = [total(effect) for each in activities for estimate in each.estimates if (effect := estimate.co2e)]
    return [
        -sum_of([total(each.removals) for each in candidates]),
        *([sum_of(effects)] if effects else []),
        sum_of([total(each.scenario.stock) for each in activities])
        - sum_of([total(each.stock) for each in candidates]),
    ]


def deviations(project: Project) -> list[Deviation]:
    return deviations_in(project.scope.page(Description), "warming_potentials")
