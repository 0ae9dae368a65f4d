"""Tests of a period's sampling (III.2), and of what happened in it."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from standbook.figures import Figure, display, maximum, named, percentage, placed_on
from standbook.forest.growth.forest import some_of
from standbook.forest.inventory.codes import key_of
from standbook.forest.inventory.tree_checks import IS_LIVE
from standbook.forest.periods import years_between
from standbook.forest.sampling.design import plots_for_one
from standbook.forest.sampling.stratified import stratum_intervals
from standbook.methodologies.ar_am0010.calculation.vegetation import project_area
from standbook.methodologies.ar_am0010.monitoring.page import Monitored
from standbook.methodologies.ar_am0010.monitoring.period import CREDITS, Reckoning, Stand
from standbook.methodologies.ar_am0010.standard import CDM, CONFIDENCE_PCT, PRECISION_PCT, VERIFIED_EVERY_YEARS
from standbook.monitoring import AREA_TOLERANCE, period_checks, period_of
from standbook.quantifying import Check, Inputs, Verdict, affirmed_checks, condition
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


def precision_by_stratum(stand: Stand) -> list[StratumPrecision]:
    sample, live = stand.found.stocks.sample, stand.live
    intervals = stratum_intervals(sample, live)
    means = live.by_stratum
    deviations = live.stratum_deviations
    relative = None
    if intervals and means and intervals.axis:
        # A stratum with nothing in it has no error either.
        relative = named(
            percentage(intervals / maximum(placed_on(means, intervals.axis), 1e-12)),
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


def _precision(stand: Stand, where: Location) -> Check:
    target = f"±{PRECISION_PCT} % at {CONFIDENCE_PCT} % confidence"
    short = [
        f"{each.more_plots:,} in {each.name}" + ("" if each.reached else " at least")
        for each in precision_by_stratum(stand)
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


def _plot_checks(stand: Stand, where: Location) -> Iterator[Check]:
    inventory = stand.found.stocks.inventory
    names = np.array(stand.found.stocks.sample.plots.names)
    designed = max((each.area_m2 for each in stand.found.spec.nests if each.area_m2), default=np.nan)
    sizes = inventory.plots["plot_area"].fill_null(designed).to_numpy()
    usual = f"{_PLOT_M2[0]} to {_PLOT_M2[1]:,} m²"
    if (is_odd := (sizes < _PLOT_M2[0]) | (sizes > _PLOT_M2[1])).any():
        yield Check(
            Verdict.WARNING,
            f"These plots of {stand.found.name} are not of {usual}: {some_of(names[is_odd])}.",
            _PLOTS,
            where,
        )
    elif np.isnan(sizes).any():
        yield Check(
            Verdict.WARNING,
            f"{stand.found.name} does not give every plot's area, which should be {usual}.",
            _PLOTS,
            where,
        )
    if inventory.trees is not None:
        counts = np.bincount(inventory.trees.filter(IS_LIVE)["plot_place"].to_numpy(), minlength=len(names))
        if (is_thin := counts < _LEAST_TREES).any():
            message = (
                f"These plots of {stand.found.name} have fewer than {_LEAST_TREES} live trees: "
                f"{some_of(names[is_thin])}."
            )
            yield Check(Verdict.WARNING, message, _PLOTS, where)


def _timing(found: Reckoning) -> Iterator[Check]:
    period = period_of(found.scope)
    clause = CDM.section("III.2.7")
    years = years_between(period.span.first, period.span.last + timedelta(1))
    if found.opening and abs(years - VERIFIED_EVERY_YEARS) > 0.01:
        message = (
            f"After the first, verifications fall every {VERIFIED_EVERY_YEARS} years, and this period has "
            f"{display(years, 2)}."
        )
        yield Check(
            Verdict.FAILED if years > VERIFIED_EVERY_YEARS else Verdict.WARNING, message, clause, period.end.location
        )


def _controls(found: Reckoning, inputs: Inputs) -> Iterator[Check]:
    page = found.scope.page(Monitored)
    clause = CDM.section("III.3.1")
    span = period_of(found.scope).span
    for stand, day, end in zip(found.controls or (), span, ("start", "end"), strict=False):
        yield from period_checks.coverage_checks(stand.found, project_area(found.scope.project.scope, inputs), clause)
        yield from period_checks.date_checks(stand.found, day, end, clause)
        if thin := stand.found.stocks.sample.with_fewer_than(_LEAST_CONTROL_PLOTS):
            message = (
                f"{stand.found.name} has fewer than {_LEAST_CONTROL_PLOTS} plots in {some_of(thin)}, which suits "
                "only very sparse trees."
            )
            yield Check(Verdict.WARNING, message, clause, page.controls_after.location)


def checks_of(found: Reckoning, inputs: Inputs) -> Iterator[Check]:
    page = found.scope.page(Monitored)
    closing = found.closing.found
    period = period_of(found.scope)
    where, sample = page.closing.location, closing.stocks.sample
    yield _precision(found.closing, where)
    yield from _plot_checks(found.closing, where)
    yield from affirmed_checks(page, found.scope)
    is_cut = page.data.harvested.value or closing.stocks.inventory.rows.reasons.get("Cut")
    yield condition(
        "No harvest",
        not is_cut,
        "Trees were cut." if is_cut else "None is recorded.",
        CDM.section("I.2"),
        page.data.harvested,
    )
    area = project_area(found.scope.project.scope, inputs).value
    if sample.area.value > area * (1 + AREA_TOLERANCE):
        message = (
            f"The strata of {closing.name} cover {display(sample.area.value, 2)} ha, but the project has "
            f"{display(area, 2)} ha."
        )
        yield Check(Verdict.FAILED, message, CDM.section("III.1"), where)
    if found.opening:
        kept = set(map(key_of, sample.plots.names))
        if lost := [each for each in found.opening.found.stocks.sample.plots.names if key_of(each) not in kept]:
            yield Check(
                Verdict.WARNING,
                f"These permanent plots were not measured again: {some_of(lost)}.",
                CDM.section("III.2.2"),
                where,
            )
    yield from period_checks.position_checks(closing, CDM.section("III.2.4"))
    yield from period_checks.date_checks(closing, period.span.last, "end", CDM.section("III.2.7"))
    yield from period_checks.activity_checks(page.data, closing, CDM.section("III.5.2.2"))
    yield from _timing(found)
    yield from _controls(found, inputs)
    if found.net.value < 0:
        message = (
            f"The period is a net loss of {display(-found.net.value, 0)} t CO₂e. Fewer tCERs are issued, or lCERs "
            "have to be replaced."
        )
        yield Check(Verdict.WARNING, message, CREDITS, period.name.location)
