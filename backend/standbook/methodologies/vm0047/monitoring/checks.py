"""What VM0047 asks of a period, beside the account's own tests."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta

import numpy as np

from standbook.figures import display
from standbook.forest.benchmark.rules import balance, gaps_in
from standbook.forest.benchmark.trends import SIGNIFICANT_Z
from standbook.forest.inventory.codes import key_of
from standbook.forest.inventory.findings import some_of
from standbook.forest.periods import is_more_than
from standbook.methodologies.vm0047.calculation import slips
from standbook.methodologies.vm0047.calculation.land import are_outside, of_cohort
from standbook.methodologies.vm0047.monitoring.felling import MOST_CUT_PCT
from standbook.methodologies.vm0047.monitoring.leaps import benchmark_falls, revived_units
from standbook.methodologies.vm0047.monitoring.totals import Compared, Counted, Totals
from standbook.methodologies.vm0047.pages.cohort_pages import Census, planting_units
from standbook.methodologies.vm0047.pages.cohorts import START, Cohort, Preparation, cohort_in, mapped_land_of, scope_of
from standbook.methodologies.vm0047.pages.emissions import Leakage
from standbook.methodologies.vm0047.pages.growth import Growth
from standbook.methodologies.vm0047.pages.period import Monitored
from standbook.methodologies.vm0047.standard import AVERAGE, BENCHMARK, CARBON_FRACTION, GROUPING, PARAMETERS, VM0047
from standbook.monitoring import Equations, HeldStock, InventoryFiles, Stage, Survey
from standbook.quantifying import Check, Scope, Verdict, affirmed_checks, condition
from standbook.questions import InputError, in_words

_MONITORED = VM0047.section("9.2")
_LEAST_SOIL_CM, _MOST_YEARS = 30, 5
_LEAST_OWN_SAMPLE = 30


def _opening(cohort: Cohort, stock: HeldStock, page: Monitored, scope: Scope) -> Iterator[Check]:
    start, title = cohort.start_date.require(), "The stock at t = 0"
    is_cleared = cohort.preparation.value is Preparation.CLEARED
    others = [pool for pool in stock.holding.pools if not pool.is_live]
    if stock.opening is None:
        yield from affirmed_checks(page, scope)
        why = (
            "Remote sensing may stand in for plots only where woody plants were cleared before any were measured, "
            "and for no other pool."
        )
        yield condition(title, is_cleared and not others, why, VM0047.section("8.2.1.2"), page.opening)
        return
    days = [stock.opening.day, *stock.opening.found.stocks.inventory.plots["measured_on"].drop_nulls().to_list()]
    is_late = max(days) > start if is_cleared else is_more_than(2, start, max(days))
    rule = "in the two years before the site was prepared" if is_cleared else "within two years of the start"
    when = " to ".join(map(in_words, dict.fromkeys((min(days), max(days)))))
    why = f"{stock.opening.name} is of {when}. It has to be measured {rule}, on {in_words(start)}."
    lacking = [pool.label.lower() for pool in others if pool not in stock.opening.amounts]
    why += f" It lacks pools that are counted: {', '.join(lacking)}." * bool(lacking)
    yield condition(title, not (is_late or lacking or is_more_than(2, min(days), start)), why, START, page.opening)


def _harvests(stock: HeldStock, scope: Scope) -> Iterator[Check]:
    cuts, each = [], stock
    while each:
        table = each.holding.page.events[0]
        cuts += [] if table.hidden else [(row.day, row.removed_pct or 0) for row in table.rows]
        each = each.before  # type: ignore[assignment]
    own = [day for day, _ in cuts if day >= stock.span.first or not stock.before]
    most = max(
        (sum(share for day, share in cuts if day <= last and not is_more_than(5, day, last)) for last in own), default=0
    )
    if most > MOST_CUT_PCT and not cohort_in(scope).growth(scope).harvested.value:
        message = (
            f"{display(most)} % of the carbon was cut within five years, so the long-term average applies. Mark its "
            "growth curve as harvested."
        )
        yield Check(Verdict.FAILED, message, AVERAGE, stock.holding.page.events[0].location)


def _plots(cohort: Cohort, survey: Survey, scope: Scope) -> Iterator[Check]:
    plots, page = survey.found.stocks.inventory.plots, survey.found.scope.page(InventoryFiles)
    positions = plots.select("longitude", "latitude").drop_nulls().to_numpy()
    with suppress(InputError):
        if 2 * np.count_nonzero(are_outside(cohort, scope, positions)) > len(positions):
            message = f"Most plots of {survey.name} lie outside the cohort's land, so it is an inventory of other land."
            yield Check(Verdict.FAILED, message, GROUPING, page.trees.file.location)
        if not (len(positions) or cohort.is_census) and len(land := mapped_land_of(cohort, scope)) > 1:
            message = (
                f"The plots of {survey.name} have no positions, so nothing shows that they were drawn from each of "
                f"the cohort's {len(land):,} parcels. Give their latitude and longitude."
            )
            yield Check(Verdict.WARNING, message, GROUPING, page.trees.file.location)
    is_counted = any("soil" in pool.parts for pool in survey.amounts)
    if is_counted and "soil_depth" in plots and len(thin := plots.filter(plots["soil_depth"] < _LEAST_SOIL_CM * 0.99)):
        message = (
            f"The soil of {survey.name} has to be sampled to {_LEAST_SOIL_CM} cm or more, and is not on these plots: "
            f"{some_of(thin['plot'].to_list())}. Where a core met bedrock, give the rest as a layer with no carbon."
        )
        yield Check(Verdict.FAILED, message, _MONITORED, page.samples.file.location)


def _production(cohort: Cohort, scope: Scope) -> Iterator[Check]:
    plan, table = scope.page(Leakage), scope.page(Monitored).production
    if not table.hidden:
        rows = (plan.commodities.rows[each] for each in plan.rows_of(cohort, scope))
        before = {key_of(each.name or ""): each.before for each in rows}
        for place, row in enumerate(table.rows):
            yield from slips.production_slips(table, place, "produced", before.get(key_of(row.name or "")))


def _lasting(counted: Counted, stage: Stage) -> Iterator[Check]:
    cohort, stock = counted.cohort, stage.stocks[counted.cohort.id]
    scope = scope_of(cohort, stage.scope)
    if not stock.before:
        if is_more_than(_MOST_YEARS, cohort.start_date.require(), stock.span.first):
            message = f"It is first counted over {_MOST_YEARS} years after its start, which is too late to add it."
            yield Check(Verdict.FAILED, message, GROUPING, cohort.joins.location)
        if not cohort.is_census:
            yield from _opening(cohort, stock, scope.page(Monitored), scope)
            yield from _plots(cohort, stock.opening, scope) if stock.opening else ()
    yield from _harvests(stock, scope)
    yield from _production(cohort, scope)


def conditions(stage: Stage, totals: Totals) -> Iterator[Check]:
    for each in totals.cohorts.values():
        yield from of_cohort(each.cohort, stage.scope, _lasting(each, stage))


def _benchmark(compared: Compared, stage: Stage, page: Monitored) -> Iterator[Check]:
    sets, last, where = compared.sets, stage.period.span.last, page.has_imagery.location
    # A period that ends in the first half of a year cannot wait for that year's season.
    needed = max((last - timedelta(182)).year, sets.start_year)
    if sets.start_year not in sets.usable_years or max(sets.usable_years) < needed:
        message = (
            f"The benchmark needs 30 whole sets of plots in {sets.start_year} and in {needed}. Add imagery, or fill "
            "its gaps."
        )
        yield Check(Verdict.FAILED, message, BENCHMARK, where)
    warnings = [*gaps_in(sets, needed), *sets.notices]
    if sets.replaced:
        warnings.append(
            f"These controls have become invalid, and are replaced: {some_of([name for name, _ in sets.replaced])}."
        )
        warnings += [why for is_met, why in [balance(sets)] if not is_met]
    yield from (Check(Verdict.WARNING, each, BENCHMARK, where) for each in warnings)
    z = compared.z.value if compared.z else 0
    if compared.benchmark.value < 1:
        message = f"The project plots gain more than their controls, with a Z of {display(z, 2)}."
        yield Check(Verdict.PASSED, message, VM0047.section("7.3.2"), where)
    else:
        message = (
            f"The project plots do not yet gain significantly more than their controls: Z is {display(z, 2)}, and "
            f"needs {SIGNIFICANT_Z}. The gain to date earns nothing."
        )
        yield Check(Verdict.WARNING, message, VM0047.section("7.3.2"), where)


def _sample(cohort: Cohort, stock: HeldStock, page: Monitored, scope: Scope) -> Iterator[Check]:
    census, where = scope_of(cohort, scope.project.scope).page(Census), page.closing.location
    try:
        units = planting_units(census, scope)
    except InputError as error:
        yield Check(
            Verdict.FAILED,
            f"The sample cannot be checked against the census. {error.problems[0].message}",
            _MONITORED,
            census.file.location,
        )
        return
    sampled = {key_of(each): each for each in stock.closing.found.stocks.sample.plots.names}
    if strange := [sampled[key] for key in sorted(sampled.keys() - units.keys)]:
        yield Check(
            Verdict.FAILED,
            f"These units of {stock.closing.name} are not in the census: {some_of(strange)}.",
            _MONITORED,
            where,
        )
    if len(late := np.flatnonzero(units.frame["year"] > stock.span.last.year)):
        message = (
            f"These units are planted after the period's end: {some_of(units.named(late))}. They belong to a later "
            "cohort."
        )
        yield Check(Verdict.FAILED, message, PARAMETERS, census.file.location)
    if not page.sample_size.value and len(sampled) < len(units.keys):
        is_small = len(sampled) < _LEAST_OWN_SAMPLE
        message = (
            f"The sample of {len(sampled):,} units was not drawn by Standbook, so nothing shows that no small or dead "
            "unit was left out."
        ) + f" Have it drawn here, or sample {_LEAST_OWN_SAMPLE} or more." * is_small
        yield Check(Verdict.FAILED if is_small else Verdict.WARNING, message, VM0047.section("4.3(7)"), where)
    if page.sample_size.value:
        drawn = {key_of(each): each for each in units.drawn(page.sample_size.value, page.seed.require())}
        if lacking := [name for key, name in drawn.items() if key not in sampled]:
            message = (
                f"These units were drawn, but are not in {stock.closing.name}: {some_of(lacking)}. List one that was "
                "not found as dead."
            )
            yield Check(Verdict.FAILED, message, VM0047.section("4.3(7)"), where)
        if more := [name for key, name in sampled.items() if key not in drawn]:
            yield Check(
                Verdict.FAILED,
                f"These units of {stock.closing.name} were not drawn: {some_of(more)}.",
                _MONITORED,
                where,
            )


def _passing(counted: Counted, stage: Stage) -> Iterator[Check]:
    cohort, stock = counted.cohort, stage.stocks[counted.cohort.id]
    scope = scope_of(cohort, stage.scope)
    page, share = scope.page(Monitored), counted.uncertainty.value
    yield from _benchmark(counted.compared, stage, page) if counted.compared else _sample(cohort, stock, page, scope)
    yield from benchmark_falls(counted, stock, scope, stage.inputs) if counted.compared else revived_units(stock)
    yield from _plots(cohort, stock.closing, scope)
    yield from slips.harvest_slips(page.harvests)
    yield from slips.nitrogen_slips(page.fertiliser)
    if counted.tally and not counted.tally.mortality.value:
        message = (
            "No sampled unit is dead. One that died or was not found has to be listed too, or the carbon is overstated."
        )
        yield Check(Verdict.WARNING, message, VM0047.section("4.3(7)"), page.closing.location)
    if share > 0 and counted.change.value > 0:
        message = (
            "The interval of the gain is wider than the gain itself, so it earns nothing. Measure more plots."
            if share >= 1
            else f"{display(100 * share, 1)} % is deducted for uncertainty. A larger sample would lower that."
        )
        if not cohort.is_census:
            message += " But visits are paired only while their plots are the same, so adding a few can raise it."
        yield Check(Verdict.WARNING, message, VM0047.section("8.5"), page.closing.location)
    if is_more_than(_MOST_YEARS, max(stock.span.first, cohort.start_date.require()), stock.span.last):
        message = (
            f"The period is over {_MOST_YEARS} years long, but the stocks and the benchmark are due every "
            f"{_MOST_YEARS}."
        )
        yield Check(Verdict.WARNING, message, _MONITORED, stage.period.end.location)


def sampling(stage: Stage, totals: Totals) -> Iterator[Check]:
    for each in totals.cohorts.values():
        yield from of_cohort(each.cohort, stage.scope, _passing(each, stage))
    page = stage.scope.page(Equations)
    if page.carbon_fraction.require() > CARBON_FRACTION:
        message = f"The carbon fraction is {page.carbon_fraction.text}, but VM0047 sets it at {CARBON_FRACTION}."
        yield Check(Verdict.FAILED, message, PARAMETERS, page.carbon_fraction.location)
    planned = stage.scope.page(Growth).root_ratio
    if not page.root_ratio.hidden and page.root_ratio.require() > planned.require():
        message = (
            f"The inventories take a root-to-shoot ratio of {page.root_ratio.text}, which is above the plan's "
            f"{planned.text}."
        )
        yield Check(Verdict.WARNING, message, PARAMETERS, page.root_ratio.location)
    if totals.average and totals.average.is_reached.value:
        message = (
            f"The long-term average of {display(totals.average.level.value, 0)} t CO₂e has been reached, and no more "
            "is credited."
        )
        yield Check(Verdict.WARNING, message, AVERAGE, stage.period.name.location)
