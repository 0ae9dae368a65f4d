"""Tests of an activity against the Guidance. They warn or fail, and never alter a number."""

from collections.abc import Iterator

import numpy as np

from standbook.figures import display
from standbook.methodologies.ghg_protocol.calculation.baseline import Baseline, alternative
from standbook.methodologies.ghg_protocol.calculation.reductions import ActivityResult
from standbook.methodologies.ghg_protocol.calculation.significance import significance_checks
from standbook.methodologies.ghg_protocol.calculation.stringency import Levels
from standbook.methodologies.ghg_protocol.pages.barriers import THE_PROJECT, Barriers, Decider, alternatives
from standbook.methodologies.ghg_protocol.pages.candidates import final_list
from standbook.methodologies.ghg_protocol.pages.description import ActivityKind, activity_of
from standbook.methodologies.ghg_protocol.pages.performance_standard import PerformanceStandard, Stringency
from standbook.methodologies.ghg_protocol.pages.pools import TABLE_9_1, Advice, Pool, Pools, advice_for
from standbook.methodologies.ghg_protocol.pages.procedure import Procedure, ProcedureChoice
from standbook.methodologies.ghg_protocol.pages.ranking import tied_for_lowest
from standbook.methodologies.ghg_protocol.pages.stocks import CandidateStocks, ProjectStocks
from standbook.methodologies.ghg_protocol.pages.trend import Trend
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import STANDING, at_stake, baseline_fall_checks
from standbook.quantifying import Check, Inputs, Scope, Verdict
from standbook.questions import InputError

# Opening stocks that differ by less than this share are taken to be the same, rounded.
_SAME_STOCK = 0.005


def activity_checks(result: ActivityResult, inputs: Inputs) -> Iterator[Check]:
    scope, baseline = result.scope, result.baseline
    yield from _pool_checks(scope)
    yield from significance_checks(result)
    choice = scope.page(ProcedureChoice)
    if baseline.procedure is Procedure.PERFORMANCE_STANDARD and choice.carbon_data_available.value is False:
        message = "A performance standard is used, though reliable carbon data are said to be lacking."
        yield Check(Verdict.WARNING, message, GHG.section("4.2"), choice.procedure.location)
    if baseline.levels:
        yield from stringency_checks(scope, baseline.levels)
    else:
        yield from barrier_checks(scope, inputs)
    yield from trend_checks(scope, baseline)
    yield from _stock_checks(result)
    yield from _fall_checks(result)


def _fall_checks(result: ActivityResult) -> Iterator[Check]:
    scope, baseline = result.scope, result.baseline
    if baseline.beyond_the_site and (beyond := float(baseline.beyond_the_site.values.max()) * result.area.value) >= 0.5:
        message = (
            "The baseline would lose more than the site holds, and is held to that. Check the opening stocks of the "
            f"project and its candidates.{at_stake(beyond)}"
        )
        yield Check(Verdict.WARNING, message, STANDING, scope.page(ProjectStocks).location)
    # Under the other kinds of activity, the logging or clearing that they prevent is the cause.
    if (
        baseline.scenario
        and not baseline.is_the_project
        and activity_of(scope).kind.value is ActivityKind.REFORESTATION
    ):
        chosen = next(each for each in final_list(scope) if each.value == scope.page(Barriers).baseline.value)
        cause = scope.within(chosen).page(CandidateStocks).fall_cause
        yield from baseline_fall_checks(baseline.scenario.stock * result.area, None, cause)


def _pool_checks(scope: Scope) -> Iterator[Check]:
    for pool in Pool:
        included = scope.page(Pools).decision(pool).included
        if included.value is False and advice_for(scope, pool) is Advice.YES:
            message = f"{pool.label}: left out, though a large change is usual for this kind of activity."
            yield Check(Verdict.WARNING, message, TABLE_9_1, included.location)


def barrier_checks(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    page = scope.page(Barriers)
    names = dict(alternatives(scope))
    tied = tied_for_lowest(scope)
    chosen, decider = page.baseline.value, page.decided_by.value

    def check(verdict: Verdict, message: str) -> Check:
        return Check(verdict, message, GHG.section("6.2.2"), page.baseline.location)

    if chosen == THE_PROJECT:
        yield check(Verdict.FAILED, "The project activity is its own baseline scenario, so it earns nothing.")
    if not tied or chosen is None or chosen == THE_PROJECT:
        return
    lowest = " and ".join(names[each] for each in tied)
    if chosen not in tied:
        message = f"The matrix gives the lowest barriers to {lowest}, not to {names[chosen]}. Justify the difference."
        yield check(Verdict.FAILED if tied == [THE_PROJECT] else Verdict.WARNING, message)
    elif len(tied) == 1:
        yield check(Verdict.PASSED, f"{names[chosen]} faces the lowest barriers.")
    elif decider is Decider.CONSERVATIVE:
        yield check(*_most_conservative(scope, inputs, tied, chosen, names))
    elif decider is Decider.NET_BENEFITS:
        yield check(*_highest_benefits(page, tied, chosen, names))
    else:
        yield check(Verdict.FAILED, f"{lowest} tie. Take the most conservative, or assess their net benefits.")


def _most_conservative(
    scope: Scope, inputs: Inputs, tied: list[str], chosen: str, names: dict[str, str]
) -> tuple[Verdict, str]:
    try:
        removed = {each: float(alternative(scope, inputs, each).removals.values.sum()) for each in tied}
    except InputError:
        return (Verdict.FAILED, "The most conservative alternative cannot be found without the stocks of all that tie.")
    best = max(removed, key=lambda each: removed[each])
    if removed[best] > removed[chosen] + 1e-9:
        return (
            Verdict.FAILED,
            f"Of those that tie, {names[best]} removes more, so it is the more conservative baseline.",
        )
    return Verdict.PASSED, f"Of those that tie, none removes more than {names[chosen]}."


def _highest_benefits(page: Barriers, tied: list[str], chosen: str, names: dict[str, str]) -> tuple[Verdict, str]:
    ranks = {item.alternative.value: item.rank.value for item in page.net_benefits if item.rank.value is not None}
    if unranked := [names[each] for each in tied if each not in ranks]:
        return Verdict.FAILED, f"The net benefits assessment does not rank {' or '.join(unranked)}."
    if rivals := [names[each] for each in tied if each != chosen and ranks[each] <= ranks[chosen]]:
        return Verdict.FAILED, f"{names[chosen]} does not rank above {' and '.join(rivals)} in net benefits."
    return Verdict.PASSED, f"Of those that tie, {names[chosen]} has the highest net benefits."


def stringency_checks(scope: Scope, levels: Levels) -> Iterator[Check]:
    entry = scope.page(PerformanceStandard).stringency
    if entry.value is None:
        return
    chosen = levels.removals[entry.value]
    mean = levels.removals[Stringency.WEIGHTED_MEAN]
    below = [chosen.labels[index] for index in np.flatnonzero(chosen.values < mean.values - 1e-12)]
    if below:
        message = (
            f"The chosen level ({entry.text.lower()}) lies below the weighted mean in {len(below)} of "
            f"{len(chosen.labels)} years, first in year {below[0]}. A standard should be better than average."
        )
        yield Check(Verdict.WARNING, message, GHG.section("7.1.4"), entry.location)
    else:
        message = f"The chosen level ({entry.text.lower()}) is never below the weighted mean."
        yield Check(Verdict.PASSED, message, GHG.section("7.1.4"), entry.location)


def _differ(first: float, second: float) -> bool:
    return abs(first - second) > _SAME_STOCK * max(abs(first), abs(second))


def trend_checks(scope: Scope, baseline: Baseline) -> Iterator[Check]:
    page = scope.page(Trend)
    if baseline.conversion and baseline.conversion.slope and baseline.conversion.slope.value <= 0:
        message = "The converted land use is not expanding, so the estimated trend factor is 0."
        yield Check(Verdict.WARNING, message, GHG.section("8.2.2"), page.areas.location)
    if baseline.converted and baseline.scenario:
        before, after = baseline.scenario.stock[0], baseline.converted.stock[0]
        if _differ(before, after):
            message = (
                f"{page.converts_to.text} opens at {display(after)} t C/ha and the baseline scenario at "
                f"{display(before)}. Any carbon lost or gained in the act of conversion is not counted."
            )
            yield Check(Verdict.WARNING, message, GHG.section("8.3"), page.converts_to.location)


def _stock_checks(result: ActivityResult) -> Iterator[Check]:
    page = result.scope.page(ProjectStocks)
    source = GHG.section("9.2")
    if result.baseline.scenario:
        project = result.scenario.stock[0]
        baseline = result.baseline.scenario.stock[0]
        if _differ(project, baseline):
            message = (
                f"The project opens at {display(project)} t C/ha and its baseline at {display(baseline)}, on the "
                "same land. Only changes are counted, so the difference is neither credited nor debited."
            )
            yield Check(Verdict.WARNING, message, source, page.location)
    planting = page.trees.planting
    area_ha = activity_of(result.scope).area_ha.require()
    planted_ha = sum(row.area_ha or 0 for row in planting.rows)
    if not planting.hidden and _differ(planted_ha, area_ha):
        message = f"The schedule plants {display(planted_ha)} of {display(area_ha)} ha. The rest stays as it is."
        yield Check(Verdict.WARNING, message, source, planting.location)
