"""A monitoring period, with volumes from the inventories."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from standbook.figures import CUBIC_METRE, T_CO2E, Figure, at, axis_of, constant, display, named, placed_on, total
from standbook.forest.periods import in_period, years_between
from standbook.methodologies.alberta import conditions, equations
from standbook.methodologies.alberta.pages import Flexibility, Planting
from standbook.methodologies.alberta.plan import (
    Account,
    Grown,
    account_of,
    area_of,
    grown,
    plan_of,
    plantings_of,
    project_area,
)
from standbook.methodologies.alberta.standard import ALBERTA, P8, PROVISIONS, QUANTIFYING, TESTS
from standbook.monitoring import (
    AREA_TOLERANCE,
    Day,
    Disturbances,
    Disturbed,
    Equations,
    InventoryFiles,
    Measurement,
    Period,
    dated_period,
    inventories,
    inventory_scope,
    inventory_sheets,
    measure,
    outside_the_period,
    period_before,
    period_checks,
    periods_until,
    project_start,
    require_later,
    visit_of,
)
from standbook.quantifying import (
    Check,
    Inputs,
    Names,
    Outcome,
    Project,
    Scope,
    Sheet,
    Verdict,
    condition,
    without_buffer,
)
from standbook.questions import Ask, InputError, Option, Page, Problem, Row, Table, Text, YesNo, is_, prose

BARE = "*bare"


class CutRow(Row):
    day: Day
    planting: Annotated[str | None, Ask("Planting", required=False)]
    volume_m3: Annotated[float | None, Ask("Volume harvested", unit=CUBIC_METRE, at_least=0)]


class FarmRow(Row):
    source: Annotated[str | None, Ask("Source")]
    tonnes: Annotated[float | None, Ask("Emissions in the period", unit=T_CO2E, at_least=0)]


def _openings(scope: Scope) -> list[Option]:
    return [*inventories(scope), Option(BARE, "The yield tables' volumes at the start, as for bare land")]


class Monitored(Page):
    opening: Annotated[
        Text, Ask("Opening volumes", options=_openings, when=lambda page, scope: period_before(scope) is None)
    ]
    closing: Annotated[Text, Ask("Closing inventory", "The next period opens with it.", options=inventories)]
    harvested: Annotated[YesNo, Ask("Was any wood harvested?")]
    harvests: Annotated[
        Table[CutRow], Ask("Harvests", "The planting can be blank if there is one.", when=is_("harvested", True))
    ]
    disturbed: Disturbed
    disturbances: Disturbances
    farm: Annotated[
        Table[FarmRow],
        Ask(
            "Emissions of the crops and livestock",
            clause=PROVISIONS[1],
            when=lambda page, scope: bool(scope.page(Flexibility).agroforestry.value),
        ),
    ]
    management: Annotated[Text, prose("Planting and management as they were carried out")]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        return outside_the_period(scope, (self.harvests, self.disturbances))


@dataclass(frozen=True)
class PeriodOutcome(Outcome):
    period: Period
    scope: Scope
    days: Figure
    shares: Figure
    opening: Measurement | None
    closing: Measurement
    account: Account
    plan: Account


def _opening_answer(scope: Scope) -> Text:
    before = period_before(scope)
    return before.page(Monitored).closing if before else scope.page(Monitored).opening


def sheets(project: Project, identity: str) -> list[Sheet]:
    scopes = periods_until(project, identity)
    used = {answer.value for each in scopes for answer in (_opening_answer(each), each.page(Monitored).closing)}
    return [*inventory_sheets(project, used), *(each.sheet(Monitored) for each in scopes[-1:])]


def _volume(found: Measurement, planting: Planting, is_alone: bool) -> Figure | None:
    """On a hectare. None where the inventory has no stratum of the planting's name."""
    estimate, name = found.stocks.volume, planting.location.trail[-1]
    if estimate is None or estimate.by_stratum is None:
        raise InputError(
            [found.scope.page(Equations).method.error("The protocol works from volumes. Choose “Volume only”.")]
        )
    place = Names(found.stocks.sample.strata.names, "strata").find(name)
    if not is_alone and place is None:
        return None
    return named(
        estimate.mean if is_alone or place is None else at(estimate.by_stratum, place),
        "Standing volume",
        "V",
        P8,
        (name, found.name),
    )


def _was_planted(scope: Scope, planting: Planting, found: Measurement) -> bool:
    """Before the first period's opening inventory. In a later one, a planting left out has never been credited."""
    elapsed = years_between(project_start(scope).require(), visit_of(found.scope).measured_on.require())
    return period_before(scope) is None and (planting.first_year.value or 1) - 1 < elapsed


def _grown(scope: Scope, inputs: Inputs, planned: Grown, opening: Measurement | None, closing: Measurement) -> Grown:
    page = scope.page(Monitored)
    plantings = plantings_of(scope)
    planting = planned.planting
    first, last = (found and _volume(found, planting, len(plantings) == 1) for found in (opening, closing))
    # A planting that is in neither inventory has not been planted yet, and earns nothing.
    if (first and not last) or (opening and last and not first and _was_planted(scope, planting, opening)):
        lacking = opening if opening and not first else closing
        raise InputError([page.closing.error(f"{lacking.name} has no stratum called {planned.name}.")])
    at_the_start = named(at(planned.volume, 0), "Standing volume at the start", "V_0", P8, (planned.name,))
    first, last = first or at_the_start, last or at_the_start
    harvested = constant(0, CUBIC_METRE)
    if page.harvested.require():
        names = Names([each.location.trail[-1] for each in plantings], "plantings")
        table = page.harvests
        amounts = inputs.column(table, "volume_m3", "Q")
        if own := [row for row in amounts.labels if plantings[names.place_of(table, row - 1, "planting")] is planting]:
            harvested = total(placed_on(amounts, axis_of("row", own)))
    return grown(planting, inputs, last, last - first, harvested)


def _soil(scope: Scope, inputs: Inputs, opening: Measurement | None, closing: Measurement) -> Figure | None:
    if not scope.page(Flexibility).soil.value:
        return None
    if opening is None:
        raise InputError(
            [
                scope.page(Monitored).opening.error(
                    "Soil carbon is counted, so the period opens with the inventory that first measured it."
                )
            ]
        )
    for found in (opening, closing):
        if "soil" not in found.stocks.pools:
            raise InputError(
                [
                    found.scope.page(InventoryFiles).samples.file.error(
                        "Soil carbon is counted, so every inventory needs soil samples."
                    )
                ]
            )
    return equations.in_soil(
        closing.stocks.pools["soil"].mean - opening.stocks.pools["soil"].mean, project_area(scope.project.scope, inputs)
    )


def calculate(project: Project, inputs: Inputs, identity: str) -> PeriodOutcome:
    period = dated_period(project, identity)
    planned = conditions.calculate(project, inputs)
    scope = periods_until(project, identity)[-1]
    plan = plan_of(project.scope, inputs)
    page = scope.sound(Monitored)
    first = _opening_answer(scope).require()
    opening = None if first == BARE else measure(inventory_scope(scope, first), inputs)
    closing = measure(inventory_scope(scope, page.closing.require()), inputs)
    require_later(page.closing, closing, opening)
    page.disturbed.require()
    shares = period.span.share_of_years(project_start(scope).require())
    days = period.span.days_by_vintage()
    plantings = [_grown(scope, inputs, each, opening, closing) for each in plan.plantings]
    farm = None if page.farm.hidden else total(inputs.column(page.farm, "tonnes", "E"))
    account = account_of(plantings, _soil(scope, inputs, opening, closing), farm, in_period(plan.burning, shares))
    removals, baseline, net = (
        named(
            each * days / total(days),
            each.title.label,
            f"{each.title.symbol},v" if "_" in each.title.symbol else "N_v",
            QUANTIFYING,
        )
        for each in (account.project, account.baseline, account.net)
    )
    checks = [
        *(each for each in planned.checks if each.verdict is not Verdict.PASSED),
        *_checks(scope, inputs, period, opening, closing),
    ]
    checks += period_checks.reversal_checks(net, period, ALBERTA.clause("appendix A"))
    return PeriodOutcome(
        removals,
        baseline,
        net,
        *without_buffer(net, QUANTIFYING),
        checks,
        [total(planned.net)],
        period,
        scope,
        days,
        shares,
        opening,
        closing,
        account,
        plan,
    )


def _area_checks(scope: Scope, inputs: Inputs, found: Measurement) -> Iterator[Check]:
    plantings = plantings_of(scope)
    sample = found.stocks.sample
    if len(plantings) == 1:
        yield from period_checks.coverage_checks(found, project_area(scope.project.scope, inputs), TESTS[5])
        return
    yield from period_checks.position_checks(found, TESTS[5])
    names = Names([each.location.trail[-1] for each in plantings], "plantings")
    where = found.scope.page(InventoryFiles).stratification
    for name, hectares in zip(sample.strata.names, sample.areas.values, strict=True):
        if (place := names.find(name)) is None:
            raise InputError([where.error(f"Its stratum {name} is not among the plantings. Name them alike.")])
        if abs(hectares - (area := area_of(plantings[place], inputs).value)) > AREA_TOLERANCE * area:
            message = (
                f"{name} has {display(hectares, 2)} ha in {found.name}, but {display(area, 2)} ha in the plan, which "
                "was used."
            )
            yield Check(Verdict.FAILED, message, TESTS[5], where.location)


def _precision(scope: Scope, closing: Measurement) -> Check:
    volume = closing.stocks.volume
    target = scope.page(Flexibility).target_pct
    precision = volume.precision if volume else None
    where = scope.page(Monitored).closing.location
    if precision is None:
        return Check(
            Verdict.FAILED,
            "The closing volume has no precision, since a stratum has only one plot.",
            PROVISIONS[4],
            where,
        )
    reached = precision.half_width_pct.value if precision.half_width_pct else 0
    known = (
        f"The closing volume is known to ±{display(reached, 1)} % at {display(closing.stocks.sample.confidence_pct)} "
        "% confidence"
    )
    if target.hidden or target.value is None:
        return Check(Verdict.PASSED, f"{known}. The abridged text sets no bound.", PROVISIONS[4], where)
    is_met = reached <= target.value
    return Check(
        Verdict.PASSED if is_met else Verdict.FAILED,
        f"{known}, which {'meets' if is_met else 'misses'} the ±{target.text} % stated.",
        PROVISIONS[4],
        where,
    )


def _checks(
    scope: Scope, inputs: Inputs, period: Period, opening: Measurement | None, closing: Measurement
) -> Iterator[Check]:
    page = scope.page(Monitored)
    yield _precision(scope, closing)
    for found, day, end in ((opening, period.span.first, "start"), (closing, period.span.last, "end")):
        if found:
            yield from _area_checks(scope, inputs, found)
            yield from period_checks.date_checks(found, day, end, TESTS[5])
    yield from period_checks.unseen_losses(closing, (page.harvests, page.disturbances), TESTS[5])
    if opening and scope.page(Flexibility).soil.value and period_before(scope) is None:
        measured = visit_of(opening.scope).measured_on
        is_in_time = measured.require() <= period.span.first
        yield condition(
            "Soil carbon from the outset",
            is_in_time,
            f"{opening.name} is of {measured.text}.",
            PROVISIONS[2],
            page.opening,
        )
