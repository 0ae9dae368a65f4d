"""Tests of a period's sampling (III.2), and of what happened in it."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from standbook.figures import Figure, display, named, percentage, placed_on, share_of
from standbook.forest.growth.forest import some_of
from standbook.forest.inventory.tree_checks import IS_LIVE
from standbook.forest.periods import years_between
from standbook.forest.sampling.design import plots_for_one
from standbook.forest.sampling.stratified import stratum_intervals
from standbook.methodologies.ar_am0010.calculation.vegetation import clearing_checks
from standbook.methodologies.ar_am0010.monitoring.page import Monitored
from standbook.methodologies.ar_am0010.monitoring.period import KEY, Totals
from standbook.methodologies.ar_am0010.standard import CDM, CONFIDENCE_PCT, PRECISION_PCT, VERIFIED_EVERY_YEARS
from standbook.monitoring import (
    Cause,
    HeldStock,
    Measurement,
    Stage,
    control_plot_checks,
    coverage_checks,
    distance_checks,
    inventory_date_checks,
)
from standbook.quantifying import Check, Verdict, affirmed_checks, condition
from standbook.questions import Location

_SAMPLE_SIZE = CDM.section("III.2.3")
_PLOTS = CDM.section("III.2.5")
_PLOT_M2, _LEAST_TREES, _LEAST_CONTROL_PLOTS = (100, 1000), 10, 5


class StratumPrecision(NamedTuple):
    name: str
    plots: int
    reached: tuple[Figure, int] | None
    """A series and the stratum's position in it. None with one plot."""
    more_plots: int


def precision_by_stratum(stock: HeldStock) -> list[StratumPrecision]:
    sample, live = stock.closing.found.stocks.sample, stock.estimate
    intervals = stratum_intervals(sample, live)
    means = live.by_stratum
    deviations = live.stratum_deviations
    relative = None
    if intervals and means and intervals.axis:
        # A stratum with nothing in it has no error either.
        relative = named(
            percentage(share_of(intervals, placed_on(means, intervals.axis))),
            "Precision in the stratum",
            "E_rel",
            _SAMPLE_SIZE,
        )
    found = []
    for place, (name, count) in enumerate(zip(sample.strata.names, map(int, sample.counts.values), strict=True)):
        if not (relative and means and deviations) or place not in relative.labels:
            found.append(StratumPrecision(name, count, None, 1))
            continue
        needed = (
            count
            if relative[place] <= PRECISION_PCT
            else plots_for_one(deviations[place] / means[place], PRECISION_PCT / 100, CONFIDENCE_PCT)
        )
        found.append(StratumPrecision(name, count, (relative, relative.labels.index(place)), needed - count))
    return found


def _precision(stock: HeldStock, where: Location) -> Check:
    target = f"±{PRECISION_PCT} % at {CONFIDENCE_PCT} % confidence"
    short = [
        f"{each.more_plots:,} in {each.name}" + ("" if each.reached else " at least")
        for each in precision_by_stratum(stock)
        if each.more_plots
    ]
    if short:
        return Check(
            Verdict.FAILED,
            f"Not every stratum is within {target}. Plots still needed: {some_of(short)}.",
            _SAMPLE_SIZE,
            where,
        )
    return Check(Verdict.PASSED, f"Every stratum is within {target}.", _SAMPLE_SIZE, where)


def _plot_checks(stock: HeldStock, where: Location) -> Iterator[Check]:
    inventory = stock.closing.found.stocks.inventory
    names = np.array(stock.closing.found.stocks.sample.plots.names)
    designed = max((each.area_m2 for each in stock.closing.found.spec.nests if each.area_m2), default=np.nan)
    sizes = inventory.plots["plot_area"].fill_null(designed).to_numpy()
    usual = f"{_PLOT_M2[0]} to {_PLOT_M2[1]:,} m²"
    if (is_odd := (sizes < _PLOT_M2[0]) | (sizes > _PLOT_M2[1])).any():
        yield Check(
            Verdict.WARNING,
            f"These plots of {stock.closing.found.name} are not of {usual}: {some_of(names[is_odd])}.",
            _PLOTS,
            where,
        )
    elif np.isnan(sizes).any():
        yield Check(
            Verdict.WARNING,
            f"{stock.closing.found.name} does not give every plot's area, which should be {usual}.",
            _PLOTS,
            where,
        )
    if inventory.trees is not None:
        counts = np.bincount(inventory.trees.filter(IS_LIVE)["plot_place"].to_numpy(), minlength=len(names))
        if (is_thin := counts < _LEAST_TREES).any():
            message = (
                f"These plots of {stock.closing.found.name} have fewer than {_LEAST_TREES} live trees: "
                f"{some_of(names[is_thin])}."
            )
            yield Check(Verdict.WARNING, message, _PLOTS, where)


def _timing(stage: Stage) -> Iterator[Check]:
    period = stage.period
    years = years_between(period.span.first, period.span.last + timedelta(1))
    if stage.stocks[KEY].before and abs(years - VERIFIED_EVERY_YEARS) > 0.01:
        message = (
            f"After the first, verifications fall every {VERIFIED_EVERY_YEARS} years, and this period has "
            f"{display(years, 2)}."
        )
        verdict = Verdict.FAILED if years > VERIFIED_EVERY_YEARS else Verdict.WARNING
        yield Check(verdict, message, CDM.section("III.2.7"), period.end.location)


def _controls(stage: Stage, controls: tuple[Measurement, Measurement]) -> Iterator[Check]:
    clause, span, holding = CDM.section("III.3.1"), stage.period.span, stage.stocks[KEY].holding
    yield from distance_checks(controls[0], span.first, "start")
    yield from distance_checks(controls[1], span.last, "end")
    yield from control_plot_checks(*controls, clause, stage.scope.page(Monitored).controls_after.location)
    for found, day in zip(controls, span, strict=True):
        yield from coverage_checks(found, holding.area_as_stated, clause)
        yield from inventory_date_checks(found, day)
        if thin := found.stocks.sample.with_fewer_than(_LEAST_CONTROL_PLOTS):
            message = (
                f"{found.name} has fewer than {_LEAST_CONTROL_PLOTS} plots in {some_of(thin)}, which suits only "
                "very sparse trees."
            )
            yield Check(Verdict.WARNING, message, clause, stage.scope.page(Monitored).controls_after.location)


def _no_harvest(page: Monitored, closing: Measurement) -> Check:
    data = page.data
    signs = {
        "A harvest is recorded.": data.harvested.value,
        "Illegal cutting is recorded.": not data.disturbances.hidden
        and Cause.THEFT in data.disturbances.cells("cause"),
        f"{closing.name} has trees that were cut.": closing.stocks.inventory.rows.reasons.get("Cut"),
    }
    why = " ".join(sign for sign, is_there in signs.items() if is_there)
    if why:
        why += " The methodology allows none, so this needs a variance from the registry, unless the entry is a slip."
    return condition("No harvest", not why, why or "None is recorded.", CDM.section("I.2"), data.harvested)


def conditions(stage: Stage, totals: Totals) -> Iterator[Check]:
    page, closing = stage.scope.page(Monitored), stage.stocks[KEY].closing
    yield from affirmed_checks(page, stage.scope)
    yield _no_harvest(page, closing.found)
    if totals.controls:
        yield from _controls(stage, totals.controls)


def sampling(stage: Stage, totals: Totals) -> Iterator[Check]:
    stock, page = stage.stocks[KEY], stage.scope.page(Monitored)
    where = page.closing.location
    yield _precision(stock, where)
    yield from _plot_checks(stock, where)
    yield from clearing_checks(
        stage.scope.project.scope, totals.prepared, stock.closing.area_ha, stage.inputs, page.preparing.location
    )
    yield from _timing(stage)
