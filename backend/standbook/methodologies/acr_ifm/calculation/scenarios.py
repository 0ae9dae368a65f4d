"""Each scenario's removals: equations 1–9 for the baseline, and 16–19 for the project."""

from collections.abc import Mapping
from dataclasses import dataclass

from standbook.figures import (
    CO2_PER_CARBON,
    NO_UNIT,
    T_C,
    T_CO2E,
    YEAR,
    Axis,
    Figure,
    at,
    change,
    constant,
    cumulative,
    default,
    elapsed,
    equation,
    if_below,
    is_below,
    named,
    placed_on,
    throughout,
    total,
)
from standbook.forest.emissions import CH4_PER_CARBON
from standbook.forest.wood_products import AFTER_100_YEARS, SOURCE
from standbook.methodologies.acr_ifm.calculation.projection import Projection, added
from standbook.methodologies.acr_ifm.pages.description import Description
from standbook.methodologies.acr_ifm.pages.products import Product, WoodProducts
from standbook.methodologies.acr_ifm.pages.scenarios import Baseline
from standbook.methodologies.acr_ifm.standard import ACR, CREDITING_YEARS, FROM_THE_START, YEARS, numbered
from standbook.quantifying import Gas, Inputs, Scope, once, warming_potential
from standbook.questions import InputError

_PRODUCTS = ACR.section("C3.2")


@once
def lasting_shares(scope: Scope, inputs: Inputs) -> dict[Product, Figure]:
    """Of the products that have one."""
    page, found = scope.sound(WoodProducts), {}
    own = page.overrides.cells("product")
    for product, fate in zip(Product, AFTER_100_YEARS[page.region.require()], strict=True):
        if product in own:
            in_use, in_landfill = (
                inputs.cell(page.overrides, own.index(product), column, symbol, product.label)
                for column, symbol in (("in_use", "f_use"), ("in_landfill", "f_landfill"))
            )
        elif fate:
            in_use = default(fate.in_use, f"{product.label} in use", "f_use", NO_UNIT, SOURCE)
            in_landfill = default(fate.in_landfill, f"{product.label} in landfill", "f_landfill", NO_UNIT, SOURCE)
        else:
            continue
        found[product] = named(in_use + in_landfill, "Share left after 100 years", "f", _PRODUCTS, (product.label,))
    return found


def stored_in_products(scope: Scope, inputs: Inputs, harvests: Mapping[Product, Figure], axis: Axis | None) -> Figure:
    shares = lasting_shares(scope.project.scope, inputs)
    if unknown := [each for each, cut in harvests.items() if each not in shares and cut.values.any()]:
        message = (
            f"Standbook has no confirmed shares for {unknown[0].label.lower()} in this region. Add a row for them."
        )
        raise InputError([scope.page(WoodProducts).overrides.missing(message)])
    terms = [cut * shares[each] for each, cut in harvests.items() if each in shares]
    return named(added(terms, axis), "Carbon stored in wood products", "C_AWP", _PRODUCTS, _subject(harvests))


def _subject(harvests: Mapping[Product, Figure]) -> tuple[str, ...]:
    return next((each.title.subject for each in harvests.values()), ())


@once
def _burning_factors(scope: Scope, inputs: Inputs) -> tuple[Figure, Figure]:
    potential = warming_potential(Gas.CH4, scope.sound(Description).warming_potentials.require())
    return inputs.number(scope.sound(Baseline).emission_ratio, "ER_CH4"), potential


def from_burning(scope: Scope, inputs: Inputs, burned: Figure, number: int) -> Figure:
    ratio, potential = _burning_factors(scope.project.scope, inputs)
    return named(burned * ratio * CH4_PER_CARBON * potential, "CH₄ from burning slash", "GHG_E", numbered(number))


def on_site(projection: Projection, clause_number: int) -> Figure:
    stock = projection.live + projection.dead if projection.dead else projection.live
    return named(stock, "Stock on the site", "C", numbered(clause_number), projection.subject)


@equation("Long-term average stock", "C_AVE", unit=T_C, source=numbered(2))
def long_term_average(stock: Figure) -> Figure:
    return total(placed_on(stock, YEARS)) / CREDITING_YEARS


@equation("Year in which the average is reached", "T", unit=YEAR, source=numbered(3))
def year_reached(stock: Figure, average: Figure) -> Figure:
    opening, later = at(stock, 0), placed_on(stock, YEARS)
    still_above = is_below(average, opening) * is_below(average, later)
    still_below = is_below(opening, average) * is_below(later, average)
    has_reached = named(
        1 - still_above - still_below, "The stock has reached or crossed the average: 1 or 0", "x", numbered(3)
    )
    return (1 + total(is_below(cumulative(has_reached), 1))).counted_in(YEAR)


def _stock_change(stock: Figure, label: str, symbol: str, number: int) -> Figure:
    return named(change(placed_on(stock, FROM_THE_START)) * CO2_PER_CARBON, label, symbol, numbered(number))


@equation("Wood products in each year", "C_WP", unit=T_C, source=numbered(8))
def yearly_products(stored: Figure) -> Figure:
    return total(stored) / CREDITING_YEARS


@equation("Baseline removals", "ΔC_BSL", unit=T_CO2E, source=numbered(3))
def baseline_removals(projected: Figure, stock: Figure, average: Figure, reached: Figure) -> Figure:
    to_the_average = named(
        projected + (average - placed_on(stock, YEARS)) * CO2_PER_CARBON,
        "Removals if the stock moves to the average",
        "ΔC_AVE",
        numbered(3),
    )
    year = elapsed(YEARS)
    return if_below(year, reached, projected, if_below(reached, year, constant(0, T_CO2E), to_the_average))


@dataclass(frozen=True)
class Account:
    projection: Projection
    stock: Figure
    stored: Figure
    """In wood products, from each year's harvest."""
    products: Figure
    """The yearly mean of that."""
    burning: Figure
    removals: Figure


@dataclass(frozen=True)
class BaselineAccount(Account):
    average: Figure
    reached: Figure
    held: Figure
    """The stock that is credited against: as projected until T, and the average from then on."""
    with_products: Figure
    projected: Figure


def baseline_account(scope: Scope, inputs: Inputs, projection: Projection) -> BaselineAccount:
    stock = on_site(projection, 1)
    stored = stored_in_products(scope, inputs, projection.harvests, YEARS)
    average = long_term_average(stock)
    products = yearly_products(stored)
    reached = year_reached(stock, average)
    burning = from_burning(scope, inputs, projection.burned, 9)
    pools = _stock_change(projection.live, "Change in live trees", "ΔC_TREE", 6)
    if projection.dead:
        pools += _stock_change(projection.dead, "Change in dead wood", "ΔC_DW", 7)
    changes = named(
        pools + products * CO2_PER_CARBON, "Change in all pools", "ΔC_pools", numbered(5), projection.subject
    )
    projected = named(changes - burning, "Removals as projected", "ΔC_PROJ", numbered(4))
    term = stock.axis or FROM_THE_START
    held = if_below(elapsed(term), reached, stock, throughout(average, term))
    return BaselineAccount(
        projection,
        stock,
        stored,
        products,
        burning,
        baseline_removals(projected, stock, average, reached),
        average,
        reached,
        named(held, "Stock that is credited against", "C_held", numbered(3)),
        named(placed_on(stock, YEARS) + products, "Projected stock with wood products", "C_PROJ", numbered(1)),
        projected,
    )


@equation("Project removals", "ΔC_P", unit=T_CO2E, source=numbered(16))
def project_removals(stock_change: Figure, burning: Figure) -> Figure:
    return stock_change - burning


def project_account(scope: Scope, inputs: Inputs, projection: Projection) -> Account:
    stock = on_site(projection, 18)
    stored = stored_in_products(scope, inputs, projection.harvests, YEARS)
    pools = placed_on(stock, FROM_THE_START) + cumulative(placed_on(stored, FROM_THE_START))
    pools = named(pools, "Stock with wood products to date", "C_PP", numbered(18), projection.subject)
    burning = from_burning(scope, inputs, projection.burned, 19)
    removals = project_removals(_stock_change(pools, "Change in all pools", "ΔC_ACT", 17), burning)
    return Account(projection, stock, stored, yearly_products(stored), burning, removals)
