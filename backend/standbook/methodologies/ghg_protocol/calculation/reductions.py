"""The GHG reduction of each activity and of the project (10.2), and the buffer (11.3)."""

from dataclasses import dataclass

from standbook.figures import T_C, T_CO2E, Figure, equation, sum_of, years
from standbook.methodologies.ghg_protocol import equations
from standbook.methodologies.ghg_protocol.calculation.baseline import Baseline, alternative, baseline_by
from standbook.methodologies.ghg_protocol.calculation.secondary_effects import Estimate, combined, estimates
from standbook.methodologies.ghg_protocol.calculation.stocks import Scenario, area_of
from standbook.methodologies.ghg_protocol.pages.barriers import THE_PROJECT
from standbook.methodologies.ghg_protocol.pages.procedure import Procedure, ProcedureChoice
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.quantifying import Inputs, Scope, once
from standbook.questions import InputError

_QUANTIFYING = GHG.section("10.2")


def _over_area(per_hectare: Figure, area: Figure) -> Figure:
    return per_hectare * area


project_stocks = equation("Project carbon stocks", "C_project", unit=T_C, source=_QUANTIFYING)(_over_area)
baseline_stocks = equation("Baseline carbon stocks", "C_baseline", unit=T_C, source=GHG.clause("box 6.1"))(_over_area)
project_removals = equation("Project removals", "R_project", unit=T_CO2E, source=_QUANTIFYING)(_over_area)
baseline_removals = equation("Baseline removals", "R_baseline", unit=T_CO2E, source=_QUANTIFYING)(_over_area)


ghg_reduction = equation("GHG reduction", "N", unit=T_CO2E, source=_QUANTIFYING)(sum_of)
all_project_removals = equation("Project removals of all activities", "PR", unit=T_CO2E, source=_QUANTIFYING)(sum_of)
all_baseline_removals = equation("Baseline removals of all activities", "BR", unit=T_CO2E, source=_QUANTIFYING)(sum_of)
all_secondary_effects = equation("Secondary effects of all activities", "SE", unit=T_CO2E, source=_QUANTIFYING)(sum_of)


@dataclass(frozen=True)
class ActivityResult:
    scope: Scope
    area: Figure
    scenario: Scenario
    baseline: Baseline
    comparison: Baseline | None
    """The baseline by the other procedure, where that was asked for and is complete."""
    estimates: list[Estimate]
    project_removals: Figure
    baseline_removals: Figure
    primary: Figure
    secondary: Figure
    reduction: Figure

    @property
    def name(self) -> str:
        return self.scope.members[0].label

    @property
    def baselines(self) -> list[Baseline]:
        return [self.baseline, *filter(None, [self.comparison])]


@once
def activity_result(scope: Scope, inputs: Inputs) -> ActivityResult:
    area = area_of(scope, inputs)
    choice = scope.page(ProcedureChoice)
    scenario = alternative(scope, inputs, THE_PROJECT)
    baseline = baseline_by(scope, inputs, choice.procedure.require())
    effects = estimates(scope, inputs)
    # A project that is its own baseline causes nothing, secondary effects included.
    counted = [each for each in effects if each.counted and not baseline.is_the_project]
    removed = project_removals(scenario.removals, area)
    otherwise = baseline_removals(baseline.removals, area)
    primary = equations.primary_effect(removed, otherwise)
    secondary = combined(counted, years(1, removed.labels[-1]))
    comparison = _comparison(scope, inputs, baseline.procedure) if choice.compare.value else None
    reduction = equations.activity_reduction(primary, secondary)
    return ActivityResult(
        scope, area, scenario, baseline, comparison, effects, removed, otherwise, primary, secondary, reduction
    )


def _comparison(scope: Scope, inputs: Inputs, chosen: Procedure) -> Baseline | None:
    try:
        return baseline_by(scope, inputs, next(each for each in Procedure if each is not chosen))
    except InputError:
        # It earns nothing, so what it lacks is left to the completeness check.
        return None
