"""Equations 32 and 33, as totals since the start."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import final

from standbook.figures import (
    NO_UNIT,
    T_CO2E,
    YEAR,
    Figure,
    Given,
    Name,
    constant,
    if_below,
    is_below,
    leaf,
    lookup,
    maximum,
    minimum,
    named,
    share_of,
    sum_of,
    sum_or_nothing,
    total,
)
from standbook.forest.benchmark.sets import MatchedSets
from standbook.forest.benchmark.trends import Trend, trends_since_the_start, z_and_benchmark
from standbook.forest.periods import years_between
from standbook.methodologies.vm0047 import equations
from standbook.methodologies.vm0047.calculation.fertiliser import fertiliser_emissions
from standbook.methodologies.vm0047.calculation.leakage import Produced, leakage_of
from standbook.methodologies.vm0047.calculation.matches import matched
from standbook.methodologies.vm0047.calculation.outcome import ABOVE_AVERAGE, EMISSIONS, LEAKAGE, UNCERTAINTY
from standbook.methodologies.vm0047.calculation.plan import (
    highest_so_far,
    is_harvested,
    mean_over_the_years,
    planned_growth,
    units_of,
)
from standbook.methodologies.vm0047.monitoring.felling import felled_year
from standbook.methodologies.vm0047.monitoring.holdings import BELOW
from standbook.methodologies.vm0047.monitoring.uncertainty import Tally, by_area, by_census
from standbook.methodologies.vm0047.pages.cohorts import Cohort, cohorts_of, scope_of
from standbook.methodologies.vm0047.pages.emissions import Leakage
from standbook.methodologies.vm0047.pages.period import Monitored, is_leakage_monitored
from standbook.methodologies.vm0047.standard import AVERAGE, numbered
from standbook.monitoring import Deduction, HeldStock, LateStart, MeasuredPool, Stage, ToDate, project_start
from standbook.quantifying import Inputs, Names, Scope, filled, needed
from standbook.questions import InputError


@dataclass(frozen=True)
class Compared:
    """A cohort against its controls."""

    sets: MatchedSets
    benchmark: Figure
    trends: tuple[Trend, Trend] | None = None
    slope: Figure | None = None
    """This and its error are the project plots', as they count."""
    error: Figure | None = None
    z: Figure | None = None
    earlier: Figure | None = None
    """The benchmark of the period before."""


@dataclass(frozen=True)
class Counted:
    cohort: Cohort
    change: Figure
    baseline: Figure
    uncertainty: Figure
    deducted: Figure
    burning: Figure
    """This and the next are the period's own."""
    fertiliser: Figure
    felled_year: int | None
    """The year of the project in which the plan first shows its last harvest, if that came when it was due."""
    compared: Compared | None
    tally: Tally | None


@dataclass(frozen=True)
class Average:
    measured: Figure
    """This and the next add up the stocks of every period's end."""
    planned: Figure
    level: Figure
    is_reached: Figure


@final
@dataclass(frozen=True, kw_only=True)
class Totals(ToDate):
    cohorts: Mapping[str, Counted]
    emissions: Figure
    leakage: Figure
    mitigation_fuel: Figure
    average: Average | None


def _compared(scope: Scope, earlier: Compared | None, average: Average | None) -> Compared:
    sets, subject = matched(scope), scope.subject
    if (trends := trends_since_the_start(sets, scope.sheet(Monitored).key, subject)) is None:
        note = Given("With no second year of the index, no difference from the controls can be shown.")
        return Compared(sets, leaf(1, None, NO_UNIT, Name("Performance benchmark", "PB", None, subject), note))
    slope, error = trends[0].slope, trends[0].error
    if average and earlier and earlier.slope and earlier.error:
        slope, error = (
            named(
                if_below(average.is_reached, 1, now, then),
                f"{now.title.label}, fixed once the average is reached",
                f"{now.title.symbol},held",
                AVERAGE,
                subject,
            )
            for now, then in ((slope, earlier.slope), (error, earlier.error))
        )
    z, benchmark = z_and_benchmark(slope, error, trends[1])
    return Compared(sets, benchmark, trends, slope, error, z, earlier.benchmark if earlier else None)


def _burning(scope: Scope, inputs: Inputs, stock: HeldStock, tally: Tally | None) -> Figure:
    page, subject = scope.page(Monitored), scope.subject
    if not page.burned.require():
        return constant(0, T_CO2E)
    # A census holds nothing at its start, so its first fire takes the units as they are next measured.
    survey = stock.opening or (stock.closing if tally else None)
    amounts = survey.amounts if survey else stock.holding.planned_opening
    carbon = sum_of([each for pool, each in amounts.items() if pool not in (BELOW, MeasuredPool.of("soil"))])
    fraction = survey.found.stocks.factors.carbon_fraction if survey else equations.carbon_fraction()
    if tally:
        share = minimum(inputs.column(page.burns, "units", "n_burn") / tally.sampled, 1)
        burned = named(share * carbon / fraction, "Biomass burned", "B", numbered(27), subject)
    else:
        biomass = named(carbon / stock.holding.area / fraction, "Biomass before the fire", "B", numbered(14), subject)
        burned = (
            inputs.column(page.burns, "area_ha", "A_burn") * biomass * inputs.column(page.burns, "combustion", "COMF")
        )
    factors = (inputs.column(page.burns, *each) for each in (("ch4", "EF_CH4"), ("n2o", "EF_N2O")))
    return named(
        total(equations.burning(burned, *factors)),
        "Emissions from burning",
        "PE_bburn",
        numbered(26 if tally else 13),
        subject,
    )


def _counted(cohort: Cohort, stage: Stage, before: Totals | None) -> Counted:
    scope, stock, inputs = scope_of(cohort, stage.scope), stage.stocks[cohort.id], stage.inputs
    page, earlier = scope.page(Monitored), before.cohorts.get(cohort.id) if before else None
    compared = tally = None
    if cohort.is_census:
        tally = by_census(stock, units_of(cohort, scope))
        # The two differ only where the account has left out growth from outside the periods.
        change = equations.stock_change(minimum(tally.carbon, stock.gain))
        baseline, share = constant(0, T_CO2E), tally.uncertainty
    else:
        compared = _compared(scope, earlier.compared if earlier else None, before and before.average)
        change = equations.stock_change(stock.gain)
        baseline, share = equations.by_the_benchmark(change, compared.benchmark), by_area(stock)
    fertiliser = (
        fertiliser_emissions(scope, inputs, page.fertiliser, total)
        if page.fertilised.require()
        else constant(0, T_CO2E)
    )
    return Counted(
        cohort,
        change,
        baseline,
        share,
        equations.for_uncertainty(change, baseline, share),
        _burning(scope, inputs, stock, tally),
        fertiliser,
        felled_year(cohort, scope, earlier.felled_year if earlier else None),
        compared,
        tally,
    )


def _produced(cohort: Cohort, stage: Stage) -> list[Produced]:
    scope = scope_of(cohort, stage.scope)
    plan, table = scope.sound(Leakage), scope.page(Monitored).production
    if not (rows := plan.rows_of(cohort, scope)):
        return []
    names = Names([needed(plan.commodities, row, "name") for row in rows], "plan's commodities")
    monitored = {names.place_of(table, row, "name"): row for row in range(len(filled(table, "name")))}
    if lacking := [name for place, name in enumerate(names.names) if place not in monitored]:
        raise InputError([table.missing(f"Add a row for {lacking[0]}, with 0 if none was produced.")])
    whole = int(years_between(cohort.start_date.require(), stage.period.span.last + timedelta(1)))
    age = leaf(
        whole,
        None,
        YEAR,
        Name("Years since the start", "t", None, scope.subject),
        Given("Whole years, to the period's end."),
    )
    return [
        Produced(
            row,
            age,
            stage.inputs.cell(table, monitored[place], "produced", "MP", names.names[place]),
            stage.inputs.cell(table, monitored[place], "elsewhere", "OMP", names.names[place])
            if plan.mitigated.value
            else None,
        )
        for place, row in enumerate(rows)
    ]


def _leaked(stage: Stage, cohorts: list[Cohort], before: Totals | None) -> tuple[Figure, Figure]:
    """With the mitigation area's emissions, which are a part of it."""
    if before and not is_leakage_monitored(stage.scope):
        return before.leakage, before.mitigation_fuel
    answers = (scope_of(each, stage.scope).page(Monitored).mitigation_fuel for each in cohorts)
    fuel = sum_or_nothing([stage.inputs.number(each, "E_FF") for each in answers if not each.hidden], T_CO2E)
    fuel = stage.to_date(before and before.mitigation_fuel, fuel, "Emissions in the mitigation area", "E_LM")
    produced = [each for cohort in cohorts for each in _produced(cohort, stage)]
    return (leakage_of(stage.scope, stage.inputs, produced, fuel) if produced else fuel), fuel


def _average(
    stage: Stage,
    counted: Mapping[str, Counted],
    change: Figure,
    emitted: Figure,
    earned: Figure,
    before: Average | None,
) -> tuple[Average, Figure]:
    """With what a planned harvest keeps of an earlier total."""
    subject = stage.scope.subject

    def figure(value: Figure, label: str, symbol: str) -> Figure:
        return named(value, label, symbol, AVERAGE, subject)

    curves = [each for each in planned_growth(stage.scope.project.scope, stage.inputs) if each.cohort.id in counted]
    years = min(
        years_between(project_start(stage.scope).require(), stage.period.span.last + timedelta(1)),
        curves[0].change.labels[-1],
    )
    now = leaf(
        years, None, YEAR, Name("Years to the period's end", "t", None, subject), Given("From the project's start.")
    )
    curve = figure(
        sum_of([each.change for each in curves]),
        "Planned change in the stocks of the cohorts that are counted",
        "ΔC_plan",
    )
    # The plan's stand lasts through the year in which it is felled, so one that is down is compared with the next.
    felled = {each.cohort.id: year for each in curves if (year := counted[each.cohort.id].felled_year) is not None}
    when = {key: maximum(now, min(year, curve.labels[-1])) for key, year in felled.items()}
    expected = [lookup(each.change, when.get(each.cohort.id, now)) for each in curves]
    measured = stage.to_date(
        before.measured if before else None, maximum(change, 0), "Measured stocks at each period's end", "S_measured"
    )
    planned = stage.to_date(
        before.planned if before else None,
        maximum(sum_of(expected), 0),
        "Planned stocks at each period's end",
        "S_planned",
    )
    ratio = figure(minimum(share_of(measured, planned), 1), "Measured stocks as a share of the planned", "k")
    level = figure(
        ratio * mean_over_the_years(curve, "Planned average of the stocks", "LC") - emitted, "Long-term average", "LA"
    )
    is_reached = 1 - is_below(earned, level) if not before else maximum(before.is_reached, 1 - is_below(earned, level))
    is_reached = figure(is_reached * is_below(-level, 0), "Whether the long-term average has been reached", "δ_LA")
    dips = [
        lookup(highest_so_far(each.change), when[each.cohort.id]) - stock
        for each, stock in zip(curves, expected, strict=True)
        if each.cohort.id in when
    ]
    regrowing = figure(ratio * sum_or_nothing(dips, T_CO2E), "Harvested by the plan, and not yet regrown", "H")
    return Average(measured, planned, level, is_reached), figure(
        minimum(level, earned + regrowing), "Most that a planned harvest keeps", "T_kept"
    )


def to_date(stage: Stage, before: Totals | None) -> Totals:
    cohorts = [each for each in cohorts_of(stage.scope) if each.id in stage.stocks]
    counted = {each.id: _counted(each, stage, before) for each in cohorts}

    def of_all(name: str, label: str, symbol: str) -> Figure:
        terms = [getattr(each, name) for each in counted.values()]
        return named(sum_of(terms), f"{label}, to date", symbol, None, stage.scope.subject)

    change, baseline = (
        of_all("change", "Project removals", "ΔC_all"),
        of_all("baseline", "Baseline removals", "ΔC_BSL,all"),
    )
    uncertain = of_all("deducted", UNCERTAINTY, "D_UNC,all")
    emitted = sum_of([term for each in counted.values() for term in (each.burning, each.fertiliser)])
    emissions = stage.to_date(before and before.emissions, emitted, EMISSIONS, "PE")
    leakage, fuel = _leaked(stage, cohorts, before)
    deductions = [
        Deduction(UNCERTAINTY, uncertain),
        Deduction(EMISSIONS, emissions, spares_buffer=True),
        Deduction(LEAKAGE, leakage, spares_buffer=True),
    ]
    average = kept = None
    if is_harvested(stage.scope):
        earned = named(
            change - baseline - uncertain - emissions - leakage,
            "Removals, to date",
            "CR",
            numbered(32),
            stage.scope.subject,
        )
        average, kept = _average(stage, counted, change, emissions + leakage, earned, before and before.average)
        beyond = named(
            maximum(earned - average.level, 0), f"{ABOVE_AVERAGE}, to date", "D_LA", AVERAGE, stage.scope.subject
        )
        deductions.append(Deduction(ABOVE_AVERAGE, beyond))
    return Totals(
        project=change,
        baseline=baseline,
        deductions=deductions,
        late_starts=[
            LateStart(
                day, each.change, each.baseline, {UNCERTAINTY: each.deducted, EMISSIONS: each.burning + each.fertiliser}
            )
            for each in counted.values()
            if (day := each.cohort.start_date.require()) > stage.period.span.first
        ],
        kept_through_harvest=kept,
        cohorts=counted,
        emissions=emissions,
        leakage=leakage,
        mitigation_fuel=fuel,
        average=average,
    )
