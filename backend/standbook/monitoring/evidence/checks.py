"""Every test of the evidence, by whether a later inventory can put its failure right."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from standbook.figures.figure import Figure
from standbook.monitoring.account.balance import AFTER_CREDITING, BEYOND_THE_SITE, NOT_STANDING, TO_REGROW, Balance
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.account.totals import Stage
from standbook.monitoring.citations import ADDING_UP, EVIDENCE, STANDING
from standbook.monitoring.evidence import (
    ground,
    harvests,
    land,
    likeness,
    plots,
    sampling,
    selection,
    tagged_trees,
    timing,
)
from standbook.monitoring.evidence.equations import equation_checks, root_checks
from standbook.monitoring.evidence.opening import opening_checks
from standbook.monitoring.evidence.wording import tonnes
from standbook.monitoring.pages.equations import Equations
from standbook.quantifying.offers import outdated_defaults
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.quantification import NOISE_T

_CAPS = {
    BEYOND_THE_SITE: "The baseline loses more than the site held at its opening inventory",
    NOT_STANDING: "The methodology's equations give more than now stands above the baseline",
    AFTER_CREDITING: "The crediting period has ended",
}


def _of_each(stage: Stage, checks: Callable[[HeldStock], Iterable[Check]]) -> Iterator[Check]:
    """What is said of one holding among several bears its name, unless it is said of their shared inventory."""
    for stock in stage.stocks.values():
        for check in checks(stock):
            is_named = len(stage.stocks) == 1 or check.location.page.startswith("inventor")
            yield check if is_named else replace(check, message=f"{stock.holding.name}: {check.message}")


def lasting_checks(balance: Balance[Any], before: Balance[Any] | None) -> Iterator[Check]:
    """Of what every later total rests on too."""
    earlier_visit = max((each.closing.day for each in before.stage.stocks.values()), default=None) if before else None
    stocks = [*balance.stage.stocks.values()]

    def checks(stock: HeldStock) -> Iterator[Check]:
        if not stock.before:
            yield from opening_checks(stock, earlier_visit)
            yield from timing.opening_date_checks(stock)
            yield from timing.events_before_the_opening(stock)
        if stock.opening and not stock.before:
            yield from timing.inventory_date_checks(stock.opening.found, stock.span.first)
            yield from land.sampled_area_checks(stock, stock.opening)
            yield from sampling.single_sample_checks(stock, stock.opening, stock.holding.opening.location)
        yield from likeness.repeated_row_checks(stock)
        yield from likeness.borrowed_plot_checks(stock, stocks[: stocks.index(stock)])
        yield from harvests.harvest_checks(stock)
        yield from timing.fire_checks(stock)

    return _of_each(balance.stage, checks)


def passing_checks(balance: Balance[Any], before: Balance[Any] | None, net: Figure) -> Iterator[Check]:
    """Of this period's own ends. `net` is the period's."""
    stage = balance.stage

    def checks(stock: HeldStock) -> Iterator[Check]:
        yield from sampling.precision_checks(stock)
        yield from sampling.single_sample_checks(stock, stock.closing, stock.holding.page.closing.location)
        for survey, day in ((stock.opening, stock.span.first), (stock.closing, stock.span.last)):
            if survey:
                yield from timing.inventory_date_checks(survey.found, day)
                yield from land.sampled_area_checks(stock, survey)
                yield from land.position_checks(survey.found, EVIDENCE)
                yield from sampling.transect_checks(survey.found, EVIDENCE)
        yield from timing.opening_date_checks(stock)
        yield from timing.closing_date_checks(stock)
        yield from timing.events_after_the_closing(stock)
        yield from likeness.dropped_pool_checks(stock)
        yield from likeness.threshold_checks(stock)
        yield from ground.ground_checks(stock)
        yield from selection.selection_checks(stock)
        yield from plots.permanent_plot_checks(stock)
        yield from tagged_trees.tagged_tree_checks(stock)
        yield from plots.small_tree_checks(stock)
        yield from harvests.growth_checks(stock)
        yield from harvests.other_pool_checks(stock)
        yield from timing.interpolation_checks(stock)

    yield from _of_each(stage, checks)
    grown = (
        each.holding.carbon(pool, gain).value
        for each in stage.stocks.values()
        for pool, gain in each.gains.items()
        if pool.is_live
    )
    yield from equation_checks(stage.scope, sum(grown))
    yield from root_checks(stage.scope)
    yield from outdated_defaults([stage.scope.sheet(Equations)])
    where = stage.period.name.location
    for name, why in _CAPS.items():
        if (capped := balance.deducted(name)) and capped.value >= 0.5:
            yield Check(
                Verdict.WARNING,
                f"{why}, so {tonnes(capped.value)} are deducted from the total to date.",
                STANDING,
                where,
            )
    if (regrowing := balance.deducted(TO_REGROW)) and regrowing.value <= -0.5:
        message = (
            f"{tonnes(-regrowing.value)} of the total to date have been harvested as planned. They are no loss while "
            "they regrow as planned and the long-term average covers them, and their regrowth earns nothing."
        )
        yield Check(Verdict.WARNING, message, STANDING, where)
    for each in (each for each in balance.deductions if each.spares_buffer):
        if before and (earlier := before.deducted(each.name)) and (back := earlier.value - each.to_date.value) >= 0.5:
            message = (
                f"{each.name}: {tonnes(back)} that were deducted before are given back, with no growth behind them."
            )
            yield Check(Verdict.WARNING, message, ADDING_UP, where)
    if (lost := -float(net.values.sum())) > NOISE_T:
        message = f"The period is a net loss of {tonnes(lost)}. It earns nothing, and is set against what was issued."
        yield Check(Verdict.WARNING, message, ADDING_UP, where)


def with_earlier_failures(current: Sequence[Check], earlier: Iterable[tuple[str, Sequence[Check]]]) -> list[Check]:
    """`earlier` has each period's name and its lasting checks. A condition that once failed is not shown as met."""
    failed = [
        replace(check, message=f"This failed in {name}, and stays. {check.message}")
        for name, checks in earlier
        for check in checks
        if check.verdict is Verdict.FAILED and check not in current
    ]
    conditions = {each.condition for each in failed} - {""}
    kept = (each for each in current if each.verdict is Verdict.FAILED or each.condition not in conditions)
    return list({each.text: each for each in (*kept, *failed)}.values())
