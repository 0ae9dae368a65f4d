"""The uncertainty of a cohort's gain to date."""

from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from standbook.figures import (
    NO_UNIT,
    Figure,
    Given,
    Name,
    leaf,
    maximum,
    named,
    placed_on,
    share_of,
    square_root,
    squared,
    sum_of,
    total,
)
from standbook.forest.inventory.change import Change, change_between
from standbook.forest.sampling.stratified import Precision
from standbook.forest.sampling.student import two_sided_t
from standbook.methodologies.vm0047 import equations
from standbook.methodologies.vm0047.standard import numbered
from standbook.monitoring import HeldStock, Survey

_CONFIDENCE_PCT = 90


def _given(value: float, label: str, symbol: str, note: str, subject: tuple[str, ...]) -> Figure:
    return leaf(value, None, NO_UNIT, Name(label, symbol, None, subject), Given(note))


def _t(freedom: int, subject: tuple[str, ...]) -> Figure:
    note = f"Two-sided, at {_CONFIDENCE_PCT} % confidence, with {freedom:,} degrees of freedom."
    return _given(two_sided_t(_CONFIDENCE_PCT, freedom), "Student's t", "T", note, subject)


def _all_of_it(subject: tuple[str, ...]) -> Figure:
    return _given(1, "Uncertainty deduction, as a share", "UNC", "The sample is too small to give an error.", subject)


def surveys_of(stock: HeldStock) -> list[Survey]:
    """From the first to the last, each once."""
    earlier = surveys_of(stock.before) if stock.before else [*filter(None, [stock.opening])]
    return earlier if earlier and earlier[-1].found is stock.closing.found else [*earlier, stock.closing]


def _errors(stock: HeldStock) -> list[Precision | None]:
    """Of each stretch over which the plots were all permanent, or all drawn afresh (appendix 3)."""
    surveys, first = surveys_of(stock), stock
    while first.before:
        first = first.before
    compared = [pool for pool, each in stock.pools.items() if each.is_compared and each.is_measured]
    if first.opening is None:
        return [stock.closing.estimate(compared).precision]
    parts = [part for pool in compared if pool in surveys[0].amounts for part in pool.parts]
    surveys = [each for each in surveys if all(part in each.found.stocks.pools for part in parts)]

    def between(earlier: Survey, later: Survey) -> Change:
        return change_between(earlier.found.stocks, later.found.stocks, parts)

    if (whole := between(surveys[0], surveys[-1])).is_paired or len(surveys) == 2:
        return [whole.difference.precision]
    runs = (list(run) for _, run in groupby(pairwise(surveys), lambda pair: between(*pair).is_paired))
    return [between(run[0][0], run[-1][1]).difference.precision for run in runs]


def by_area(stock: HeldStock) -> Figure:
    subject, errors = stock.subject, _errors(stock)
    if len(known := [*filter(None, errors)]) < len(errors):
        return _all_of_it(subject)
    error = square_root(sum_of([each.variance for each in known])) * stock.holding.area
    error = named(error, "Standard error of the gain to date", "SE_ΔC", numbered("A13" if known[1:] else 28), subject)
    relative = share_of(_t(min(each.freedom for each in known), subject) * error, maximum(stock.gain, 0))
    return equations.uncertainty(
        named(relative, "Half the interval, as a share of the gain", "U_rel", numbered(28), subject)
    )


@dataclass(frozen=True)
class Tally:
    """The sample of a census."""

    sampled: Figure
    mortality: Figure
    mean: Figure
    """Of a live unit, in t C."""
    carbon: Figure
    uncertainty: Figure


def by_census(stock: HeldStock, units: Figure) -> Tally:
    stocks, subject = stock.closing.found.stocks, stock.subject
    each = stocks.sum_by_plot(["live_above", "live_below"], "Carbon") * stock.holding.area / units
    each = named(each, "Carbon in the sampled unit", "C_unit", numbered(25), subject)
    alive = stocks.sample.plots.only(np.flatnonzero(each.values > 0).tolist())
    sampled = _given(len(each.values), "Units sampled", "n", "A count of the units in the inventory.", subject)
    live = _given(len(alive), "Live units among them", "n_live", "Those that have any live biomass.", subject)
    mortality = named(1 - live / sampled, "Mortality", "M", numbered(24), subject)
    mean = named(share_of(total(each), live), "Carbon in a live unit", "C_pu", numbered(25), subject)
    carbon = equations.in_planting_units(units, mortality, mean)
    if len(alive) < 2:
        return Tally(sampled, mortality, mean, carbon, _all_of_it(subject))
    error = square_root(total(squared(placed_on(each, alive) - mean)) / (live * (live - 1)))
    error = named(error, "Standard error of a live unit's carbon", "SE", numbered(29), subject)
    relative = equations.census_half_width(_t(len(alive) - 1, subject), error, mean, mortality, sampled)
    return Tally(sampled, mortality, mean, carbon, equations.uncertainty(relative))
