"""An activity's baseline on one hectare, by either procedure (6.3, 7.1.5 and 8.3)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from standbook.figures import (
    CO2_PER_CARBON,
    Figure,
    at,
    change,
    maximum,
    minimum,
    named,
    sum_of,
)
from standbook.methodologies.ghg_protocol import equations
from standbook.methodologies.ghg_protocol.calculation.stocks import Scenario, scenario
from standbook.methodologies.ghg_protocol.calculation.stringency import Levels, stringency_levels, weighted_stock
from standbook.methodologies.ghg_protocol.calculation.trend import Conversion, conversion
from standbook.methodologies.ghg_protocol.pages.barriers import THE_PROJECT, Barriers
from standbook.methodologies.ghg_protocol.pages.candidates import final_list
from standbook.methodologies.ghg_protocol.pages.description import ActivityKind, activity_of
from standbook.methodologies.ghg_protocol.pages.performance_standard import PerformanceStandard, Stringency
from standbook.methodologies.ghg_protocol.pages.pools import Pool
from standbook.methodologies.ghg_protocol.pages.procedure import Procedure
from standbook.methodologies.ghg_protocol.pages.stocks import CandidateStocks, ProjectStocks
from standbook.methodologies.ghg_protocol.pages.trend import Trend
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import STANDING
from standbook.quantifying import NOISE_T, Correction, Inputs, Scope


@dataclass(frozen=True)
class Baseline:
    procedure: Procedure
    removals: Figure
    stock: Figure | None
    """None where the standard's total stocks have no meaning, for the reason in `stock_note`."""
    stock_note: str = ""
    scenario: Scenario | None = None
    levels: Levels | None = None
    is_the_project: bool = False
    before_trend: Figure | None = None
    conversion: Conversion | None = None
    converted: Scenario | None = None
    beyond_the_site: Figure | None = None
    """What it would have lost to date, in t C/ha, beyond what the site held."""

    def at_risk(self, held: Mapping[Pool, Figure]) -> Figure | None:
        """The most that it can lose from a hectare that holds so much. A pool loses only where an alternative does."""
        alternatives = [*(self.levels.candidates.values() if self.levels else ()), self.scenario, self.converted]
        falls = {pool: [each.falls[pool] for each in alternatives if each and pool in each.falls] for pool in held}
        terms = [minimum(held[pool], sum_of(each)) for pool, each in falls.items() if each]
        return named(sum_of(terms), "Carbon that the baseline can lose", "c_risk", STANDING) if terms else None


def alternative(scope: Scope, inputs: Inputs, identity: str) -> Scenario:
    if identity == THE_PROJECT:
        return scenario(scope, scope.page(ProjectStocks), inputs)
    inner = scope.within(next(member for member in final_list(scope) if member.value == identity))
    return scenario(inner, inner.page(CandidateStocks), inputs)


def unadjusted_baseline(scope: Scope, inputs: Inputs, procedure: Procedure) -> Baseline:
    if procedure is Procedure.PROJECT_SPECIFIC:
        chosen = scope.page(Barriers).baseline.require()
        found = alternative(scope, inputs, chosen)
        return Baseline(procedure, found.removals, found.stock, scenario=found, is_the_project=chosen == THE_PROJECT)
    levels = stringency_levels(scope, inputs)
    stringency = scope.page(PerformanceStandard).stringency.require()
    stock, note = _stock_of_standard(scope, inputs, levels, stringency)
    return Baseline(procedure, levels.removals[stringency], stock, note, levels=levels)


def _stock_of_standard(
    scope: Scope, inputs: Inputs, levels: Levels, stringency: Stringency
) -> tuple[Figure | None, str]:
    removals = levels.removals[stringency]
    if activity_of(scope).kind.require() is not ActivityKind.REFORESTATION:
        stock = equations.stock_from_inventory(alternative(scope, inputs, THE_PROJECT).stock, removals)
        return stock, "Baseline stocks are the site's opening stock plus the standard's changes."
    if stringency is Stringency.WEIGHTED_MEAN:
        stocks = [candidate.stock for candidate in levels.candidates.values()]
        note = "Baseline stocks share the site among the candidates as the geographic area is shared."
        return weighted_stock(stocks, levels.areas, levels.whole_area), note
    matching = [
        name
        for name, candidate in levels.candidates.items()
        if np.allclose(candidate.removals.values, removals.values, rtol=1e-9, atol=1e-9)
    ]
    if len(matching) == 1:
        note = f"The standard is {matching[0]} in every year, so the baseline stocks are that candidate's."
        return levels.candidates[matching[0]].stock, note
    cause = (
        f"{' and '.join(matching)} all have its removals" if matching else "it follows different candidates over time"
    )
    return (None, f"Total baseline stocks have no meaning for this standard: {cause}, so it describes no one land use.")


def _with_trend(scope: Scope, inputs: Inputs, procedure: Procedure) -> Baseline:
    baseline = unadjusted_baseline(scope, inputs, procedure)
    trend = scope.page(Trend)
    if baseline.is_the_project or not trend.applied.require():
        return baseline
    converting = conversion(scope, inputs)
    converted = alternative(scope, inputs, trend.converts_to.require())
    source = GHG.section("8.3")
    before = named(baseline.removals, "Baseline removals per hectare, before the trend", "B", source)
    by_age = named(converted.removals, "Removals per hectare of converted land, by years since conversion", "X", source)
    removals = equations.with_trend(before, converting.share, by_age)
    stock = equations.stock_with_trend(baseline.stock, removals, before) if baseline.stock else None
    return replace(
        baseline, removals=removals, stock=stock, before_trend=before, conversion=converting, converted=converted
    )


def baseline_by(scope: Scope, inputs: Inputs, procedure: Procedure) -> Baseline:
    """Candidates are typed apart from the site, and a trend can clear it twice, so its loss is held to its stock."""
    baseline = _with_trend(scope, inputs, procedure)
    site = alternative(scope, inputs, THE_PROJECT)
    at_risk = baseline.at_risk({pool: at(each, 0) for pool, each in site.pools.items()})
    if baseline.is_the_project or at_risk is None:
        return baseline
    beyond = maximum(-equations.accumulated(baseline.removals, site.stock) - at_risk, 0)
    beyond = named(beyond, "Baseline loss to date beyond what the site holds", "z", STANDING, scope.subject)
    inputs.note(Correction.BASELINE_FLOOR, beyond.values.max() > NOISE_T)
    removals = baseline.removals + change(beyond) * CO2_PER_CARBON
    removals = named(
        removals, "Baseline removals per hectare, held to the site's stock", "x_held", STANDING, scope.subject
    )
    stock = baseline.stock and named(baseline.stock + beyond, baseline.stock.title.label, "c_held", STANDING)
    return replace(baseline, removals=removals, stock=stock, beyond_the_site=beyond)
