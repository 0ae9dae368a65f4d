"""A period's ERTs. Equation 27 is cumulative, so each period builds on the one before."""

from dataclasses import dataclass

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
    if_below,
    lookup,
    maximum,
    named,
    placed_on,
    sum_of,
    total,
)
from standbook.forest.periods import by_vintage
from standbook.forest.sampling.stratified import Estimate
from standbook.methodologies.acr_ifm import equations
from standbook.methodologies.acr_ifm.calculation import crediting
from standbook.methodologies.acr_ifm.calculation.crediting import Pools, Uncertainty
from standbook.methodologies.acr_ifm.calculation.inventory import Cruise, cruise_of, opening_cruise
from standbook.methodologies.acr_ifm.calculation.leakage import MarketLeakage, market_leakage
from standbook.methodologies.acr_ifm.calculation.plan import plan_of
from standbook.methodologies.acr_ifm.calculation.projection import added, carbon_in, project_area
from standbook.methodologies.acr_ifm.calculation.scenarios import burning_factors, stored_in_products
from standbook.methodologies.acr_ifm.equations import MARKET
from standbook.methodologies.acr_ifm.monitoring.page import Monitored
from standbook.methodologies.acr_ifm.pages.products import Product
from standbook.methodologies.acr_ifm.pages.scenarios import HarvestAs, harvest_measure
from standbook.methodologies.acr_ifm.pages.strata import strata_names
from standbook.methodologies.acr_ifm.standard import ACR, FROM_THE_START, PRECISION_PCT, numbered
from standbook.monitoring import inventory_scope, period_before, period_of, project_start, require_later
from standbook.quantifying import CARBON, Inputs, Scope, filled, once

PRECISION = ACR.section("D3")
_VINTAGES = ACR.section("G1")


@dataclass(frozen=True)
class Closing:
    cruise: Cruise
    stock: Estimate
    mean: Figure
    reported: Figure


@dataclass(frozen=True)
class SoFar:
    """From the start to the end of a period."""

    harvests: list[Figure]
    stored: Figure
    gain: Figure
    reductions: Figure
    shifted: Figure


@dataclass(frozen=True)
class Reckoning:
    scope: Scope
    opening: Figure
    closing: Closing
    stored: Figure
    burning: Figure
    leakage: MarketLeakage
    uncertainty: Uncertainty
    revision: Figure | None
    deductions: list[Figure]
    so_far: SoFar
    elapsed: Figure
    days: Figure
    project: Figure
    baseline: Figure
    net: Figure
    """These four are by vintage."""


def _closing(scope: Scope, inputs: Inputs, earlier: Cruise | None) -> Closing:
    page = scope.page(Monitored)
    cruise = cruise_of(inventory_scope(scope, page.closing.require()), inputs)
    require_later(page.closing, cruise.found, earlier.found if earlier else None)
    stock = cruise.found.stocks.sum_of_pools(cruise.pools, "Counted pools")
    area = project_area(scope.project.scope, inputs)
    mean = reported = named(stock.mean * area, "Closing stock, mean", "C_mean", numbered(18), scope.subject)
    if stock.precision and (relative := stock.precision.half_width_pct):
        lower = named(
            maximum(stock.mean - stock.precision.half_width, 0) * area,
            "Closing stock, lower bound",
            "C_lower",
            PRECISION,
            scope.subject,
        )
        reported = if_below(constant(PRECISION_PCT, relative.unit), relative, lower, mean)
    return Closing(
        cruise, stock, mean, named(reported, "Closing stock as reported", "C_close", PRECISION, scope.subject)
    )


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


def _over_the_crediting_period(scope: Scope, inputs: Inputs, so_far: list[Figure], elapsed: Figure) -> list[Figure]:
    """The project's harvest by stratum: what has been cut, and what the plan still has to come."""
    planned = plan_of(scope.project.scope, inputs).project.projection
    to_date = named(
        cumulative(placed_on(added([*planned.harvests.values()]), FROM_THE_START)),
        "Planned harvest to date",
        "H_plan",
        MARKET,
    )
    whole = at(to_date, FROM_THE_START.labels[-1])
    if not whole.value:
        return so_far
    to_come = named(
        1 - lookup(to_date, elapsed) / whole, "Share of the planned harvest still to come", "ρ", MARKET, scope.subject
    )
    return [
        named(cut + each * to_come, "Harvest of the stratum, made and to come", "H_life", MARKET, cut.title.subject)
        for cut, each in zip(so_far, planned.by_stratum, strict=True)
    ]


@once
def reckoning_of(scope: Scope, inputs: Inputs) -> Reckoning:
    def figure(value: Figure, label: str, symbol: str, *numbers: int) -> Figure:
        return named(value, label, symbol, numbered(*numbers) if numbers else _VINTAGES, scope.subject)

    def to_date(now: Figure, name: str, label: str, symbol: str) -> Figure:
        return figure(getattr(before.so_far, name) + now if before else now, label, symbol)

    whole = scope.project.scope
    page = scope.sound(Monitored)
    earlier = period_before(scope)
    plan = plan_of(whole, inputs)
    before = reckoning_of(earlier, inputs) if earlier else None
    span = period_of(scope).span
    start = project_start(scope).require()
    days = span.days_by_vintage()
    opens, closes = span.years_elapsed(start)
    share = figure(days / total(days), "Share of the period", "σ")
    last = days.labels[-1]
    elapsed = figure(at(closes, last), "Years elapsed", "t_end")
    page.disturbed.require()

    opening = figure(before.closing.reported if before else at(plan.project.stock, 0), "Opening stock", "C_open", 18)
    closing = _closing(scope, inputs, before.closing.cruise if before else opening_cruise(whole, inputs))
    harvests, in_strata = _harvests(scope, inputs)
    stored = stored_in_products(scope, inputs, harvests, None)
    burned = (
        total(CARBON.in_metric(page, inputs.column(page.burns, "carbon", "BS")))
        if page.burned.require()
        else constant(0, T_C)
    )
    burning = equations.project_burning(burned, *burning_factors(whole, inputs))
    changed = figure((closing.reported - opening + stored) * CO2_PER_CARBON, "Change in all pools", "ΔC_ACT", 17)
    project = figure(equations.project_removals(changed, burning) * share, "Project removals", "ΔC_P,v")
    baseline = figure(by_vintage(plan.against.baseline.removals, span, start), "Baseline removals", "ΔC_BSL,v", 3)

    cut_so_far = [
        named(
            added(terms + ([before.so_far.harvests[place]] if before else []), None),
            "Harvest to date",
            "H_made",
            MARKET,
            (*scope.subject, name),
        )
        for place, (name, terms) in enumerate(zip(strata_names(scope).names, in_strata, strict=True))
    ]
    lifetime = _over_the_crediting_period(scope, inputs, cut_so_far, elapsed)
    leakage = market_leakage(scope, inputs, plan.against.baseline.projection.by_stratum, lifetime)
    stored_so_far = to_date(stored, "stored", "Wood products to date", "C_WP")
    area = project_area(whole, inputs)
    cruise = closing.cruise
    sizes = {"live": cruise.live.mean * area, "products": stored_so_far / elapsed.counted_in(NO_UNIT)}
    sizes |= {"dead": cruise.dead.mean * area} if cruise.dead else {}
    uncertainty = crediting.uncertainty_of(scope, plan.against.uncertainty.baseline, Pools(cruise.errors, sizes))

    def reductions(gain: Figure, label: str, symbol: str) -> Figure:
        return figure(equations.net_reductions(gain, leakage.factor, uncertainty.deducted), label, symbol, 27)

    gain = to_date(cumulative(project - baseline), "gain", "Project less baseline, as the vintage closes", "G")
    gain_before = figure(gain - (project - baseline), "Project less baseline, as the vintage opens", "G_open")
    at_close = reductions(gain, "Net reductions as the vintage closes", "C_ACR,close")
    at_open = reductions(gain_before, "Net reductions as the vintage opens", "C_ACR,open")
    revision = None
    if before:
        label = "Earlier periods, at this period's leakage and uncertainty"
        revision = figure(at(at_open, days.labels[0]) - before.so_far.reductions, label, "R", 27)
    deductions = [inputs.number(page.shifted, "L_shifted", "Activity-shifting leakage")]
    if others := plan.de_minimis.others_counted:
        deductions.append(
            figure(others * total(closes - opens).counted_in(NO_UNIT), "Other sources, above de minimis", "L_other")
        )
    adjustment = (revision or constant(0, T_CO2E)) - (sum_of(deductions) if others else deductions[0])
    net = figure(at_close - at_open + adjustment * share, "Net reductions", "N", 28)
    so_far = SoFar(
        cut_so_far,
        stored_so_far,
        figure(at(gain, last), "Project less baseline, to date", "G_before", 27),
        figure(at(at_close, last), "Net reductions to date", "C_ACR,before", 27),
        to_date(deductions[0], "shifted", "Activity-shifting leakage to date", "L_all"),
    )
    return Reckoning(
        scope,
        opening,
        closing,
        stored,
        burning,
        leakage,
        uncertainty,
        revision,
        deductions,
        so_far,
        elapsed,
        days,
        project,
        baseline,
        net,
    )
