"""Whether a holding's opening stock is known well enough for a gain to be counted from it."""

from collections.abc import Iterator
from datetime import date

from standbook.figures.numerals import display, plain
from standbook.forest.periods import years_between
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.account.surveys import Survey
from standbook.monitoring.citations import EVIDENCE, LIKE_WITH_LIKE, MEASURED
from standbook.monitoring.evidence.harvests import MOST_TIMES_THE_PLAN, expected_growth
from standbook.monitoring.evidence.wording import at_stake
from standbook.monitoring.pages.periods import project_start
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.quantification import NOISE_T
from standbook.questions.entries import in_words

BARE_TC_HA = 10
"""Standbook's own limit. Up to this, a typed stock of a pool is taken to be that of bare land."""
_USUAL_PRECISION_PCT = 10


def opening_checks(stock: HeldStock, earlier_visit: date | None) -> Iterator[Check]:
    """For the period in which the holding joins. `earlier_visit` is the project's last inventory before that."""
    if stock.opening:
        yield from _precision_checks(stock, stock.opening)
    elif not stock.holding.own_start:
        yield from _typed_checks(stock, earlier_visit)


def _precision_checks(stock: HeldStock, opening: Survey) -> Iterator[Check]:
    holding, where = stock.holding, stock.holding.opening.location
    if not opening.amounts:
        return
    estimate = opening.estimate(opening.amounts)
    if estimate.precision is None:
        message = (
            f"The opening stock has no precision, since a stratum of {opening.name} has only one plot. Measure two "
            "or more in each."
        )
        yield Check(Verdict.FAILED, message, EVIDENCE, where)
        return
    if holding.own_start:  # Its standard's deduction covers the opening stock's error.
        return
    target = holding.precision.target_pct if holding.precision else _USUAL_PRECISION_PCT
    if (relative := estimate.precision.half_width_pct) and relative.value > target:
        message = (
            f"The opening stock is known to ±{display(relative.value, 1)} %, which misses ±{plain(target)} %. If it "
            "was higher than its mean, the difference is credited as "
            f"growth.{at_stake(stock.first.value * relative.value / 100)}"
        )
        yield Check(Verdict.WARNING, message, EVIDENCE, where)


def _typed_checks(stock: HeldStock, earlier_visit: date | None) -> Iterator[Check]:
    holding, where = stock.holding, stock.holding.opening.location
    bare = BARE_TC_HA * holding.area.value
    gains = {pool: holding.carbon(pool, each).value for pool, each in stock.gains.items()}
    grown = sum(gain for pool, gain in gains.items() if pool.is_live)
    trees = holding.planned_trees
    start = project_start(stock.closing.found.scope).require()
    whole_years = int(years_between(start, earlier_visit)) if earlier_visit and earlier_visit > start else 0
    if holding.is_forest or trees[0] > bare:
        message = (
            "Standing forest cannot open on a typed stock, since any shortfall in that would be credited as growth. "
            f"Choose an opening inventory.{at_stake(grown)}"
        )
        yield Check(Verdict.FAILED, message, EVIDENCE, where)
    elif trees.values[: whole_years + 1].max() > trees[0] + NOISE_T:
        message = (
            f"By the plan it had trees on {in_words(earlier_visit)}, but the inventory of that day leaves it out. New "
            f"land needs its own opening stock: choose an inventory for it on this period's page.{at_stake(grown)}"
        )
        yield Check(Verdict.FAILED, message, LIKE_WITH_LIKE, where)
    elif grown > max(MOST_TIMES_THE_PLAN * expected_growth(stock), bare):
        message = (
            f"The trees have grown over {MOST_TIMES_THE_PLAN} times what the plan expects, from a typed opening stock. "
            "Check the inventory's units and plot sizes. If some were there at the start, open with an inventory."
            f"{at_stake(grown - expected_growth(stock))}"
        )
        yield Check(Verdict.WARNING, message, EVIDENCE, where)
    for pool, each in stock.pools.items():
        if each.is_typed and not pool.is_live and each.opening.value > bare and gains[pool] > NOISE_T:
            message = (
                f"{pool.label} gains against a typed opening stock, which is no measurement. Choose an opening "
                f"inventory, or write the gain off on the period's page.{at_stake(gains[pool])}"
            )
            yield Check(Verdict.FAILED, message, MEASURED, where)
