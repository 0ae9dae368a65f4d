"""An inventory as the methodology needs it: its pools (C3.1.1 and C3.1.2), their errors, and PMP (D7)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from standbook.figures import (
    Figure,
    at,
    fraction,
    listed,
    named,
    of_group,
    percentage,
    share_of,
    square_root,
    squared,
    total,
)
from standbook.forest.inventory.merchantable import boles_and_trees
from standbook.forest.sampling.stratified import Estimate, estimate, stratum_intervals
from standbook.methodologies.acr_ifm.pages.strata import TYPED, Opening, Strata, strata_names
from standbook.methodologies.acr_ifm.standard import ACR, CARBON_FRACTION, numbered
from standbook.monitoring import (
    Equations,
    InventoryFiles,
    Measurement,
    Method,
    Roots,
    inventory_scope,
    measure,
    visit_of,
)
from standbook.quantifying import Check, Inputs, Names, Scope, Verdict, once
from standbook.questions import InputError

LIVE = ["live_above", "live_below"]
DEAD = ["standing_dead", "lying_dead"]
POOL_NAMES = {"live": "live trees", "dead": "dead wood", "products": "timber"}


@dataclass(frozen=True)
class PoolError:
    """The strata's errors, combined in both ways."""

    printed: Figure
    stratified: Figure


Errors = dict[str, PoolError]
"""By the keys of `POOL_NAMES`. Dead wood is absent where it is not counted."""


@dataclass(frozen=True)
class Cruise:
    found: Measurement
    live: Estimate
    dead: Estimate | None
    timber: Estimate
    errors: Errors

    @property
    def oldest_plot(self) -> date:
        stated = visit_of(self.found.scope).measured_on.require()
        earliest = self.found.stocks.inventory.plots["measured_on"].min()
        return min(stated, earliest) if isinstance(earliest, date) else stated


def _pool_error(pool: str, by_stratum: Figure, stratified: Figure) -> PoolError:
    what = f"Error of {POOL_NAMES[pool]}"
    return PoolError(
        named(square_root(total(squared(by_stratum))), f"{what}, as printed", f"E_{pool}", numbered(15)),
        named(stratified, f"{what}, stratified", f"E_{pool}", numbered(15)),
    )


def _measured_error(pool: str, found: Measurement, stock: Estimate) -> PoolError:
    sample, means = found.stocks.sample, stock.by_stratum
    intervals = stratum_intervals(sample, stock)
    if not (stock.precision and means and intervals):
        thin = ", ".join(sample.with_fewer_than(2))
        message = f"Equation 15 needs each stratum's error, and so two plots or more in: {thin}."
        raise InputError([found.scope.page(InventoryFiles).stratification.error(message)])
    # A stratum with none of the pool has no error either.
    relative = percentage(share_of(intervals, means))
    by_stratum = named(relative, f"Error of {POOL_NAMES[pool]} in the stratum", "E_rel", ACR.section("C5"))
    return _pool_error(pool, by_stratum, percentage(share_of(stock.precision.half_width, stock.mean)))


@once
def cruise_of(scope: Scope, inputs: Inputs) -> Cruise:
    """`scope` is that of the inventory."""
    found = measure(scope, inputs)
    equations = scope.page(Equations)
    page = scope.page(InventoryFiles)
    stocks = found.stocks
    has_dead = scope.page(Strata).dead_wood.require()
    if "bole_biomass" not in stocks.inventory.plots.columns:
        raise InputError(
            [equations.method.error("The methodology needs each tree's bole. Choose the component ratio method.")]
        )
    if has_dead and not set(DEAD) <= set(stocks.on_every_plot):
        message = "Dead wood is counted, so the inventory needs each tree's status, and transects on every plot."
        raise InputError([page.transects.file.error(message)])
    live = stocks.sum_of_pools(LIVE, "Live trees and roots")
    dead = stocks.sum_of_pools(DEAD, "Dead wood") if has_dead else None
    timber = estimate(stocks.sample, boles_and_trees(stocks, found.spec)[0], "Merchantable boles", "b")
    pools = {"live": live, "dead": dead, "products": timber}
    return Cruise(
        found, live, dead, timber, {pool: _measured_error(pool, found, each) for pool, each in pools.items() if each}
    )


def opening_cruise(scope: Scope, inputs: Inputs) -> Cruise | None:
    chosen = scope.sound(Opening).inventory.require()
    return None if chosen == TYPED else cruise_of(inventory_scope(scope, chosen), inputs)


def _typed_rows(scope: Scope) -> list[int]:
    """Each stratum's row among the typed results."""
    table = scope.sound(Opening).results
    strata = strata_names(scope)
    rows = {strata.place_of(table, row, "stratum"): row for row in range(len(table.require()["stratum"]))}
    if absent := [name for place, name in enumerate(strata.names) if place not in rows]:
        raise InputError([table.missing(f"Add a row for {absent[0]}.")])
    return [rows[place] for place in range(len(strata.names))]


def opening_errors(scope: Scope, inputs: Inputs, areas: Figure) -> Errors:
    if cruise := opening_cruise(scope, inputs):
        return cruise.errors
    table = scope.page(Opening).results
    rows = _typed_rows(scope)
    names = strata_names(scope).names
    strata = listed("stratum", names)
    as_typed = listed("stratum", (names[rows.index(row)] for row in range(len(rows))))

    def column(name: str, symbol: str) -> Figure:
        return of_group(inputs.column(table, name, symbol, as_typed), tuple(rows), strata)

    if any(each is not None for each in table.cells("stock_pct")):
        sizes = fraction(column("stock_pct", "s"))
        label = "Weight of the stratum"
    else:
        sizes, label = areas, "Weight of the stratum, by its area"
    weights = named(sizes / total(sizes), label, "w", ACR.section("C5"))
    errors = {pool: column(f"{pool}_pct", "E_rel") for pool in POOL_NAMES if f"{pool}_pct" not in table.hidden_columns}
    return {pool: _pool_error(pool, each, square_root(total(squared(weights * each)))) for pool, each in errors.items()}


@once
def merchantable_shares(scope: Scope, inputs: Inputs) -> list[Figure]:
    """PMP, for each stratum."""
    page = scope.sound(Opening)
    names = strata_names(scope).names
    cruise = opening_cruise(scope, inputs)
    if cruise is None:
        return [
            inputs.cell(page.results, row, "pmp_pct", "PMP", name)
            for name, row in zip(names, _typed_rows(scope), strict=True)
        ]
    found = cruise.found
    left_out = [name for each in page.non_commercial.text.split(";") if (name := each.strip())]
    try:
        by_plot = boles_and_trees(found.stocks, found.spec, left_out)
    except LookupError as error:
        raise InputError([page.non_commercial.error(str(error))]) from None
    sample = found.stocks.sample
    boles, trees = (
        estimate(sample, each, what, symbol).by_stratum
        for each, what, symbol in zip(by_plot, ("Boles of commercial species", "Commercial species"), "bc", strict=True)
    )
    sampled = Names(sample.strata.names, "strata")
    shares = []
    for name in names:
        place = sampled.find(name)
        if place is None or not (boles and trees and boles[place]):
            lacks = "no stratum called" if place is None else "no merchantable tree in"
            raise InputError(
                [page.inventory.error(f"PMP is needed for each stratum, and {found.name} has {lacks} {name}.")]
            )
        share = percentage(at(boles, place) / at(trees, place))
        shares.append(named(share, "Merchantable share, PMP", "PMP", ACR.section("D7"), (name,)))
    return shares


def method_checks(scope: Scope) -> Iterator[Check]:
    page = scope.page(Equations)
    clause = ACR.section("C3.1.1")
    for entry, required, words in (
        (page.method, Method.CRM, "the component ratio method"),
        (page.roots, Roots.OWN, "roots by Jenkins's component ratios"),
        (page.carbon_fraction, CARBON_FRACTION, f"a carbon fraction of {CARBON_FRACTION}"),
    ):
        if entry.value != required:
            yield Check(Verdict.FAILED, f"The methodology requires {words}.", clause, entry.location)
