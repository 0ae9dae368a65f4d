"""Takes each scenario's projection through its equations: 1–9 for the baseline, and 16–19 for the project."""

from collections.abc import Mapping
from dataclasses import dataclass

from standbook.figures import (
    NO_UNIT,
    Axis,
    Figure,
    default,
    named,
)
from standbook.forest.wood_products import AFTER_100_YEARS, SOURCE
from standbook.methodologies.acr_ifm import equations
from standbook.methodologies.acr_ifm.calculation.projection import Projection, added
from standbook.methodologies.acr_ifm.pages.description import Description
from standbook.methodologies.acr_ifm.pages.products import Product, WoodProducts
from standbook.methodologies.acr_ifm.pages.scenarios import Baseline
from standbook.methodologies.acr_ifm.standard import ACR, YEARS, numbered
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
def burning_factors(scope: Scope, inputs: Inputs) -> tuple[Figure, Figure]:
    potential = warming_potential(Gas.CH4, scope.sound(Description).warming_potentials.require())
    return inputs.number(scope.sound(Baseline).emission_ratio, "ER_CH4"), potential


def on_site(projection: Projection, clause_number: int) -> Figure:
    stock = projection.live + projection.dead if projection.dead else projection.live
    return named(stock, "Stock on the site", "C", numbered(clause_number), projection.subject)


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
    average = equations.long_term_average(stock)
    products = equations.yearly_products(stored)
    reached = equations.year_reached(stock, average)
    burning = equations.baseline_burning(projection.burned, *burning_factors(scope, inputs))
    dead_wood = projection.dead and equations.change_in_dead_wood(projection.dead)
    pools = equations.change_in_pools(equations.change_in_trees(projection.live), dead_wood, products)
    projected = equations.projected_removals(pools, burning)
    return BaselineAccount(
        projection,
        stock,
        stored,
        products,
        burning,
        removals=equations.baseline_removals(projected, stock, average, reached),
        average=average,
        reached=reached,
        held=equations.held_stock(stock, average, reached),
        with_products=equations.projected_stock(stock, products),
        projected=projected,
    )


def project_account(scope: Scope, inputs: Inputs, projection: Projection) -> Account:
    stock = on_site(projection, 18)
    stored = stored_in_products(scope, inputs, projection.harvests, YEARS)
    burning = equations.project_burning(projection.burned, *burning_factors(scope, inputs))
    removals = equations.project_removals(equations.change_in_project(equations.project_stock(stock, stored)), burning)
    return Account(projection, stock, stored, equations.yearly_products(stored), burning, removals)
