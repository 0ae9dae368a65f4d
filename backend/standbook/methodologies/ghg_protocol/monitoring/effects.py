"""An activity's secondary effects ex post: recorded, as estimated, and left out as small (10.1.1)."""

from collections.abc import Container
from dataclasses import dataclass
from typing import final

from standbook.figures import (
    CO2_PER_CARBON,
    T_CO2E,
    Figure,
    maximum,
    minimum,
    named,
    sum_of,
    sum_or_nothing,
    total,
)
from standbook.forest.periods import in_period
from standbook.methodologies.ghg_protocol import equations
from standbook.methodologies.ghg_protocol.calculation.reductions import ActivityResult
from standbook.methodologies.ghg_protocol.calculation.secondary_effects import Estimate
from standbook.methodologies.ghg_protocol.monitoring.page import EffectUse, Monitored
from standbook.methodologies.ghg_protocol.pages.description import Description
from standbook.methodologies.ghg_protocol.pages.secondary_effects import SecondaryEffects
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import Emitter, Stage, activity_emissions, factors_of
from standbook.quantifying import Correction, Scope

RETESTING = GHG.section("10.1.1")


@final
@dataclass(frozen=True)
class Effects:
    """Emissions are positive."""

    recorded: dict[Emitter, Figure]
    estimated: list[tuple[Estimate, Figure]]
    """These two are the period's, and the rest are to date."""
    counted: Figure
    left_out: Figure | None = None
    is_large_so_far: Figure | None = None
    is_significant: Figure | None = None
    """1 once what was left out has been large both so far and over all years, and otherwise 0."""
    expected: Figure | None = None
    """The primary effect, by the plan."""

    @property
    def readmitted(self) -> Figure | None:
        return self.left_out and self.is_significant and maximum(self.left_out, 0) * self.is_significant


def is_replaced(page: Monitored, estimate: Estimate, recorded: Container[Emitter]) -> bool:
    return page.effects.of(estimate.effect.id) is EffectUse.REPLACED and estimate.effect.emitter in recorded


def effects_of(stage: Stage, scope: Scope, planned: ActivityResult, primary: Figure, before: Effects | None) -> Effects:
    """`primary` is the activity's primary effect to date."""
    page, inputs = scope.page(Monitored), stage.inputs
    potentials = scope.page(Description).warming_potentials.require()
    recorded = activity_emissions(
        page.data, inputs, factors_of(scope, inputs).carbon_fraction, potentials, GHG.section("3.4")
    )
    estimated = [
        (
            each,
            named(
                -in_period(co2e, stage.shares),
                f"{each.effect.location.trail[-1]}, as estimated ex ante",
                "E_estimated",
                None,
                scope.subject,
            ),
        )
        for each in planned.estimates
        if (co2e := each.co2e)
    ]
    kept = [tonnes for each, tonnes in estimated if each.counted and not is_replaced(page, each, recorded)]
    now = sum_or_nothing([*recorded.values(), *kept], T_CO2E)
    counted = stage.to_date(before and before.counted, now, "Secondary effects", "E_secondary")
    small = [(each, tonnes) for each, tonnes in estimated if each.effect.needs_size_test]
    if not small:
        return Effects(recorded, estimated, counted)
    # Records of a source are counted already, so only the rest of its estimate is left out.
    taken = {each.effect.emitter for each, _ in estimated if each.counted and is_replaced(page, each, recorded)}
    rest = []
    for source in dict.fromkeys(each.effect.emitter for each, _ in small):
        adverse = sum_of([maximum(tonnes, 0) for each, tonnes in small if each.effect.emitter is source])
        rest.append(maximum(adverse - recorded[source], 0) if source in recorded and source not in taken else adverse)
    left_out = stage.to_date(before and before.left_out, sum_of(rest), "Effects left out as small", "E_small")
    threshold = inputs.number(planned.scope.page(SecondaryEffects).threshold_pct, "q_small")
    expected = stage.to_date(
        before and before.expected, in_period(planned.primary, stage.shares), "Primary effect by the plan", "PE_plan"
    )
    stock = stage.stocks[scope.members[1].value]
    measured = named(
        primary + (stock.mean - stock.last) * CO2_PER_CARBON,
        "Primary effect at the mean",
        "PE_mean",
        None,
        scope.subject,
    )
    in_all = sum_of([maximum(-total(co2e), 0) for each, _ in small if (co2e := each.co2e)])
    is_large_so_far = equations.is_significant(left_out, primary, threshold)
    is_large_in_all = equations.is_significant(
        named(in_all, "Effects left out as small, all years", "E_all", None, scope.subject),
        equations.primary_at_the_measured_rate(total(planned.primary), measured, expected),
        threshold,
    )
    fails = minimum(is_large_so_far, is_large_in_all)
    fails = maximum(fails, before.is_significant) if before and before.is_significant else fails
    fails = named(fails, "What was left out has been significant: 1 or 0", "x_small", RETESTING, scope.subject)
    inputs.note(Correction.SMALL_EFFECTS, fails.value)
    return Effects(recorded, estimated, counted, left_out, is_large_so_far, fails, expected)
