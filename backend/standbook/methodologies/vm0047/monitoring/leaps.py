"""Changes since the last verification that the equations take as they are, but that a slip would explain as well."""

from collections.abc import Iterator

import numpy as np

from standbook.figures import display
from standbook.forest.benchmark.trends import Trend
from standbook.forest.inventory.codes import key_of
from standbook.forest.inventory.findings import some_of
from standbook.methodologies.vm0047.calculation.plan import forecast_of
from standbook.methodologies.vm0047.monitoring.totals import Counted
from standbook.methodologies.vm0047.monitoring.uncertainty import surveys_of
from standbook.methodologies.vm0047.pages.cohorts import scope_of
from standbook.methodologies.vm0047.pages.period import Monitored
from standbook.methodologies.vm0047.standard import BENCHMARK, VM0047
from standbook.monitoring import HeldStock, Survey, at_stake, tonnes
from standbook.quantifying import Check, Inputs, Scope, Verdict

# These limits are Standbook's own.
_STEEP_FALL, _LEAST_FALL = 0.5, 0.02


def _largest_step(trends: tuple[Trend, Trend]) -> str:
    """Where the controls fall most, or the project plots rise most beyond their usual pace."""
    project, controls = (np.diff(each.means.values) for each in trends)
    steps = np.array([project - np.median(project), -controls])
    whose, place = np.unravel_index(steps.argmax(), steps.shape)
    years, means = trends[whose].means.labels, trends[whose].means.values
    return (
        f"The {('project plots', 'controls')[whose]} go from a mean index of {display(means[place], 3)} in "
        f"{years[place]} to {display(means[place + 1], 3)} in {years[place + 1]}."
    )


def benchmark_falls(counted: Counted, stock: HeldStock, scope: Scope, inputs: Inputs) -> Iterator[Check]:
    """It applies to the whole gain to date, so a fall gives back what earlier periods had deducted."""
    compared, gain = counted.compared, counted.change.value
    if not (compared and compared.trends) or gain <= 0:
        return
    now, where = compared.benchmark.value, scope.page(Monitored).has_imagery.location
    # Until the slopes differ it is 1, and is meant to fall.
    if compared.earlier and compared.earlier.value < 1:
        usual, when = compared.earlier.value, "the period before"
    else:
        usual, when = forecast_of(scope_of(counted.cohort, scope.project.scope), inputs).benchmark.value, "the plan"
    fall = f"The benchmark has fallen to {display(100 * now, 1)} %, from {display(100 * usual, 1)} % in {when}"
    if usual < 1 and now < min(usual * _STEEP_FALL, usual - _LEAST_FALL):
        message = (
            f"{fall}. {_largest_step(compared.trends)} Check that every year has the same sensor, season, scale and "
            f"offset. About {tonnes(gain * (usual - now))} are at stake."
        )
        yield Check(Verdict.WARNING, message, BENCHMARK, where)
    has_grown = not stock.before or stock.gain.value > stock.before.gain.value
    if not has_grown and compared.earlier and (given_back := gain * (compared.earlier.value - now)) >= 0.5:
        message = (
            f"The stocks have not grown in this period. A lower benchmark gives back {tonnes(given_back)} that were "
            "deducted from earlier growth."
        )
        yield Check(Verdict.WARNING, message, BENCHMARK, where)


def _carbon_by_unit(survey: Survey) -> dict[str, float]:
    stocks = survey.found.stocks
    return dict(zip(stocks.sample.plots.names, stocks.sum_by_plot(["live_above"], "Carbon").values, strict=True))


def revived_units(stock: HeldStock) -> Iterator[Check]:
    *earlier, now = map(_carbon_by_unit, surveys_of(stock))
    dead = {key_of(name) for each in earlier for name, carbon in each.items() if not carbon}
    if revived := {name: carbon for name, carbon in now.items() if carbon and key_of(name) in dead}:
        message = (
            f"These units are live in {stock.closing.name}, but were dead or missing before: {some_of([*revived])}. "
            "One that was planted again is a new unit, of a later cohort."
            f"{at_stake(stock.mean.value * sum(revived.values()) / sum(now.values()))}"
        )
        yield Check(Verdict.WARNING, message, VM0047.section("4.3(7)"), stock.holding.page.closing.location)
