"""Each cohort that has joined, as the running account follows it."""

from collections.abc import Iterator
from dataclasses import replace

from standbook.figures import T_C, Figure, Given, constant, leaf, named
from standbook.methodologies.vm0047.calculation.plan import area_of, planned_growth, units_of
from standbook.methodologies.vm0047.pages.cohorts import Cohort, cohorts_of, has_joined, scope_of
from standbook.methodologies.vm0047.pages.conditions import Pools
from standbook.methodologies.vm0047.pages.growth import Growth
from standbook.methodologies.vm0047.pages.period import REMOTE, Monitored
from standbook.monitoring import (
    Equations,
    Holding,
    InventoryFiles,
    MeasuredPool,
    events_in,
    inventory_scope,
    measure,
    period_before,
    shown,
)
from standbook.quantifying import Inputs, Scope
from standbook.questions import InputError, Text

ABOVE, BELOW = MeasuredPool.of("live_above"), MeasuredPool.of("live_below")
_PARTS = {"herb": ("herb",), "dead_wood": ("standing_dead", "lying_dead"), "litter": ("litter",), "soil": ("soil",)}


def population_key(cohort: Cohort) -> str:
    return f"*{cohort.id}"


def pools_of(cohort: Cohort, scope: Scope) -> list[MeasuredPool]:
    page = scope.sound(Pools)
    counted = (part for name, parts in _PARTS.items() if getattr(page, name).value for part in parts)
    return [ABOVE, BELOW, *(() if cohort.is_census else map(MeasuredPool.of, counted))]


def _answers(scope: Scope) -> Iterator[tuple[Cohort, Text]]:
    """Each answer that names an inventory, in this period and those before it."""
    if earlier := period_before(scope):
        yield from _answers(earlier)
    for cohort in (each for each in cohorts_of(scope) if has_joined(each, scope)):
        page = scope_of(cohort, scope).page(Monitored)
        yield from ((cohort, each) for each in (page.opening, page.closing) if shown(each) not in (None, REMOTE))


def _require_its_own(
    cohort: Cohort, answer: Text, scope: Scope, inputs: Inputs, owners: dict[str | None, Cohort]
) -> None:
    visit = inventory_scope(scope, answer.require())
    if (owner := owners[answer.value]) is not cohort:
        raise InputError([answer.error(f"{answer.text} is an inventory of {owner.title}. Each cohort needs its own.")])
    strata = visit.page(InventoryFiles).stratification
    is_anothers = any(strata.value == population_key(each) for each in cohorts_of(scope) if each is not cohort)
    if is_anothers or (cohort.is_census and strata.value != population_key(cohort)):
        raise InputError([strata.error(f"It is used for {cohort.title}, so choose that cohort here.")])
    found = measure(visit, inputs).stocks.pools
    if "live_above" not in found:
        raise InputError([scope.page(Equations).method.error("VM0047 needs biomass, and not volume alone.")])
    if "live_below" not in found:
        raise InputError([scope.page(Equations).roots.error("VM0047 counts roots. Choose a root-to-shoot ratio.")])


def _area(cohort: Cohort, scope: Scope, inputs: Inputs) -> Figure:
    area = area_of(cohort, inputs)
    if not cohort.is_census:
        return area
    note = Given("Each sampled unit is given this area. The carbon does not depend on it.")
    units, name = units_of(cohort, scope), replace(area.title, label="Land for each unit", symbol="a_pu")
    each = leaf(cohort.area_ha.require() / units.value, None, area.unit, name, note)
    return named(units * each, "Land that the units stand on", "A", None, (cohort.title,))


def holdings(scope: Scope, inputs: Inputs) -> Iterator[Holding]:
    owners = {answer.value: cohort for cohort, answer in reversed([*_answers(scope)])}
    for grown in planned_growth(scope.project.scope, inputs):
        if not has_joined(cohort := grown.cohort, scope):
            continue
        page, area = scope_of(cohort, scope).sound(Monitored), _area(cohort, scope, inputs)
        for answer in (page.harvested, page.disturbed, page.burned):
            answer.require()
        for given in (each for each in (page.opening, page.closing) if not each.hidden and each.require() != REMOTE):
            _require_its_own(cohort, given, scope, inputs, owners)
        opening = dict.fromkeys((ABOVE, BELOW), constant(0, T_C))
        if shown(page.opening) == REMOTE:
            above = inputs.number(page.remote_tc_ha, "C_remote") * area
            factors = scope.sound(Equations)
            ratio = scope.page(Growth).root_ratio if factors.root_ratio.hidden else factors.root_ratio
            opening = {ABOVE: above, BELOW: above * inputs.number(ratio, "R")}
        yield Holding(
            key=cohort.id,
            name=cohort.title,
            page=page,
            area=area,
            pools=pools_of(cohort, scope),
            events=events_in(page.events),
            opening=page.opening,
            planned_opening=opening,
            is_forest=False,
            planned_trees=grown.gain,
            own_start=cohort.start_date.require(),
        )
