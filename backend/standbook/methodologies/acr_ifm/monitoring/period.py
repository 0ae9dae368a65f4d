"""The total to a period's end. Equation 27 is cumulative, so it gives that directly."""

from dataclasses import dataclass
from typing import final

from standbook.figures import (
    CO2_PER_CARBON,
    NO_UNIT,
    T_C,
    T_CO2E,
    Figure,
    at,
    axis_of,
    constant,
    cumulative,
    is_below,
    lookup,
    maximum,
    named,
    placed_on,
    share_of,
    total,
)
from standbook.forest.periods import by_vintage, in_period
from standbook.methodologies.acr_ifm import equations
from standbook.methodologies.acr_ifm.calculation import crediting
from standbook.methodologies.acr_ifm.calculation.crediting import Pools, Uncertainty
from standbook.methodologies.acr_ifm.calculation.inventory import DEAD, LIVE, Cruise, cruise_of
from standbook.methodologies.acr_ifm.calculation.leakage import MarketLeakage, market_leakage
from standbook.methodologies.acr_ifm.calculation.plan import plan_of
from standbook.methodologies.acr_ifm.calculation.projection import added, carbon_in, project_area
from standbook.methodologies.acr_ifm.calculation.scenarios import burning_factors, stored_in_products
from standbook.methodologies.acr_ifm.equations import DE_MINIMIS, MARKET
from standbook.methodologies.acr_ifm.monitoring.page import Monitored
from standbook.methodologies.acr_ifm.pages.products import Product
from standbook.methodologies.acr_ifm.pages.scenarios import HarvestAs, harvest_measure
from standbook.methodologies.acr_ifm.pages.strata import Opening, strata_names
from standbook.methodologies.acr_ifm.standard import ACR, CREDITING_YEARS, FROM_THE_START, PRECISION_PCT, numbered
from standbook.monitoring import (
    BaselineStock,
    Deduction,
    Holding,
    MeasuredPool,
    PrecisionRule,
    Stage,
    ToDate,
    events_in,
    inventory_scope,
    project_start,
)
from standbook.quantifying import CARBON, Correction, Inputs, Scope, filled, once

PRECISION = ACR.section("D3")
KEY = "project"
_LIVE, _DEAD = MeasuredPool("Live trees and roots", tuple(LIVE)), MeasuredPool("Dead wood", tuple(DEAD))


@final
@dataclass(frozen=True, kw_only=True)
class Totals(ToDate):
    cruise: Cruise
    stored: Figure
    burning: Figure
    harvests: list[Figure]
    """By stratum, within the crediting period."""
    years_credited: Figure
    leakage: MarketLeakage
    uncertainty: Uncertainty
    reductions: Figure
    """By equation 27."""
    shifted: Figure
    has_other_sources: Figure | None
    """1 once they have been above de minimis, and otherwise 0."""


@once
def _harvests(scope: Scope, inputs: Inputs) -> tuple[dict[Product, Figure], list[list[Figure]]]:
    """By product, and the terms of each stratum."""
    page = scope.page(Monitored)
    strata = strata_names(scope)
    if not page.harvested.require():
        return {}, [[] for _ in strata.names]
    table = page.harvests
    rows = dict[tuple[int, Product], list[int]]()
    amounts = harvest_measure(page).in_metric(page, inputs.column(table, "amount", "Q"))
    for row, product in enumerate(filled(table, "product")):
        rows.setdefault((strata.place_of(table, row, "stratum"), product), []).append(row + 1)
    cut = {}
    for (stratum, product), numbers in rows.items():
        amount = total(placed_on(amounts, axis_of("row", numbers)))
        carbon = carbon_in(amount, product, scope, inputs) if page.harvest_as.value is HarvestAs.VOLUME else amount
        cut[stratum, product] = named(
            carbon, f"{product.label} harvested", "H", ACR.section("C3.2"), (*scope.subject, strata.names[stratum])
        )
    by_product = {
        product: named(added(terms), f"{product.label} harvested", "H_product", ACR.section("C3.2"), scope.subject)
        for product in Product
        if (terms := [each for (_, of), each in cut.items() if of is product])
    }
    return by_product, [[each for (of, _), each in cut.items() if of == place] for place in range(len(strata.names))]


def holdings(scope: Scope, inputs: Inputs) -> list[Holding]:
    whole, page = scope.project.scope, scope.sound(Monitored)
    page.disturbed.require()
    # It has the clearer words for an inventory that lacks a pool.
    cruise_of(inventory_scope(scope, page.closing.require()), inputs)
    planned = plan_of(whole, inputs).project.projection
    stocks = {pool: each for pool, each in ((_LIVE, planned.live), (_DEAD, planned.dead)) if each}
    holding = Holding(
        key=KEY,
        name="the project",
        page=page,
        area=project_area(whole, inputs),
        pools=[*stocks],
        events=events_in(page.events),
        opening=scope.page(Opening).inventory,
        planned_opening={pool: at(each, 0) for pool, each in stocks.items()},
        is_grown_to_start=True,
        is_forest=True,
        planned_trees=planned.live,
        planned_harvest=added([*planned.harvests.values()]),
        harvest=added([*_harvests(scope, inputs)[0].values()], None),
        precision=PrecisionRule(PRECISION_PCT, True, PRECISION),
    )
    return [holding]


@once
def _planned_harvest(scope: Scope, inputs: Inputs) -> Figure:
    by_year = added([*plan_of(scope, inputs).project.projection.harvests.values()])
    return named(cumulative(placed_on(by_year, FROM_THE_START)), "Planned harvest to date", "H_plan", MARKET)


def _market_leakage(stage: Stage, so_far: list[Figure], years_credited: Figure) -> MarketLeakage:
    """The project's harvest is what has been cut, and what the plan still has to come."""
    whole = stage.scope.project.scope
    plan, planned = plan_of(whole, stage.inputs), _planned_harvest(whole, stage.inputs)
    in_all = at(planned, CREDITING_YEARS)
    to_come = share_of(in_all - lookup(planned, years_credited), in_all)
    to_come = named(to_come, "Share of the planned harvest still to come", "ρ", MARKET, stage.scope.subject)
    harvests = [
        named(cut + each * to_come, "Harvest of the stratum, made and to come", "H_life", MARKET, cut.title.subject)
        for cut, each in zip(so_far, plan.project.projection.by_stratum, strict=True)
    ]
    return market_leakage(stage.scope, stage.inputs, plan.against.baseline.projection.by_stratum, harvests)


def _uncertainty(stage: Stage, cruise: Cruise, stored: Figure, years: Figure) -> Uncertainty:
    area = stage.stocks[KEY].holding.area
    sizes = {"live": cruise.live.mean * area, "products": stored / years.counted_in(NO_UNIT)}
    sizes |= {"dead": cruise.dead.mean * area} if cruise.dead else {}
    baseline = plan_of(stage.scope.project.scope, stage.inputs).against.uncertainty.baseline
    return crediting.uncertainty_of(stage.scope, baseline, Pools(cruise.errors, sizes))


def to_date(stage: Stage, before: Totals | None) -> Totals:
    scope, inputs, stock = stage.scope, stage.inputs, stage.stocks[KEY]
    whole, page, span = scope.project.scope, scope.page(Monitored), stage.period.span
    plan, start = plan_of(whole, inputs), project_start(scope).require()
    closes = span.years_elapsed(start)[1]
    years = named(at(closes, closes.labels[-1]), "Years elapsed", "t_end", None, scope.subject)
    years_credited = before.years_credited if before and not stage.is_credited else years

    by_product, in_strata = _harvests(scope, inputs)
    stored = stage.to_date(
        before and before.stored, stored_in_products(scope, inputs, by_product, None), "Wood products", "C_WP"
    )
    burned = (
        total(CARBON.in_metric(page, inputs.column(page.burns, "carbon", "BS")))
        if page.burned.require()
        else constant(0, T_C)
    )
    methane = equations.project_burning(burned, *burning_factors(whole, inputs))
    burning = stage.to_date(before and before.burning, methane, "CH₄ from burning", "GHG_all")
    changed = named(
        (stock.gain + stored) * CO2_PER_CARBON, "Change in all pools, to date", "ΔC_ACT", numbered(17), scope.subject
    )
    project = equations.project_removals(changed, burning)

    removals = plan.against.baseline.removals
    baseline = stage.to_date(
        before and before.baseline, in_period(removals, stage.shares), "Baseline removals", "ΔC_BSL,all"
    )
    gain = named(project - baseline, "Project less baseline, to date", "G", numbered(27), scope.subject)

    harvests = [
        named(
            added(
                [*(terms if stage.is_credited else ()), *(before.harvests[place : place + 1] if before else ())], None
            ),
            "Harvest to date",
            "H_made",
            None,
            (*scope.subject, name),
        )
        for place, (name, terms) in enumerate(zip(strata_names(scope).names, in_strata, strict=True))
    ]
    leakage = _market_leakage(stage, harvests, years_credited)
    cruise = cruise_of(stock.closing.found.scope, inputs)
    uncertainty = _uncertainty(stage, cruise, stored, years)
    shares = crediting.shares_deducted(gain, leakage, uncertainty)
    reductions = equations.net_reductions(gain, *shares.values())
    deductions = [
        Deduction(name, named(gain * share, f"{name}, to date", "D", None, scope.subject), share)
        for name, share in shares.items()
    ]

    found = inputs.number(page.shifted, "L_shifted", "Activity-shifting leakage")
    shifted = stage.to_date(before and before.shifted, found, crediting.SHIFTING, "L_all")
    deductions.append(Deduction(crediting.SHIFTING, shifted))
    has_other_sources = None
    if (yearly := plan.de_minimis.others) and (as_planned := plan.de_minimis.others_counted):
        others = yearly * years_credited.counted_in(NO_UNIT)
        was_above = (before and before.has_other_sources) or is_below(constant(0, T_CO2E), as_planned)
        is_above = maximum(was_above, is_below(equations.de_minimis(reductions), others))
        has_other_sources = named(
            is_above, "Other sources have been above de minimis: 1 or 0", "x_other", DE_MINIMIS, scope.subject
        )
        counted = named(
            others * has_other_sources, "Other sources deducted, to date", "L_other", DE_MINIMIS, scope.subject
        )
        deductions.append(Deduction(crediting.OTHER_SOURCES, counted))
        inputs.note(Correction.SMALL_EFFECTS, counted.value > 0 == as_planned.value)
    return Totals(
        project=project,
        baseline=baseline,
        deductions=deductions,
        other_stocks=[stored],
        baseline_stocks={KEY: BaselineStock(baseline)},
        baseline_by_vintage=by_vintage(removals, span, start) if stage.is_credited else None,
        cruise=cruise,
        stored=stored,
        burning=burning,
        harvests=harvests,
        years_credited=years_credited,
        leakage=leakage,
        uncertainty=uncertainty,
        reductions=reductions,
        shifted=shifted,
        has_other_sources=has_other_sources,
    )
