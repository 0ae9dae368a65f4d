"""A period's net anthropogenic removals, and the running total on which tCERs are issued."""

from dataclasses import dataclass

from standbook.figures import CO2_PER_CARBON, T_CO2E, Figure, constant, maximum, named, sum_or_nothing, total
from standbook.forest.periods import in_period
from standbook.forest.sampling.stratified import Estimate
from standbook.methodologies.ar_am0010.calculation import vegetation
from standbook.methodologies.ar_am0010.calculation.plan import plan_of
from standbook.methodologies.ar_am0010.calculation.vegetation import Prepared
from standbook.methodologies.ar_am0010.monitoring.page import Monitored, OldTrees
from standbook.methodologies.ar_am0010.pages.description import Description
from standbook.methodologies.ar_am0010.standard import CDM, numbered
from standbook.monitoring import (
    Equations,
    Measurement,
    activity_emissions,
    fuel_emissions,
    inventory_scope,
    measure,
    period_before,
    period_of,
    project_start,
    require_later,
)
from standbook.quantifying import Inputs, Names, Scope, once
from standbook.questions import InputError, Text

LIVE = ["live_above", "live_below"]
CREDITS = CDM.section("III.9.1")


@dataclass(frozen=True)
class Stand:
    found: Measurement
    live: Estimate
    above: Figure
    below: Figure


@dataclass(frozen=True)
class Reckoning:
    scope: Scope
    opening: Stand | None
    closing: Stand
    controls: tuple[Stand, Stand] | None
    prepared: dict[str, Prepared]
    prepared_so_far: Figure
    growth: Figure
    preparation: Figure
    emissions: list[Figure]
    actual: Figure
    on_site: Figure
    leakage: Figure
    other_forestry: Figure
    baseline: Figure
    net: Figure
    to_date: Figure
    shares: Figure


def _stand(scope: Scope, inputs: Inputs, answer: Text) -> Stand:
    found = measure(inventory_scope(scope, answer.require()), inputs)
    pools = found.stocks.pools
    equations = scope.page(Equations)
    if "live_above" not in pools:
        raise InputError(
            [equations.method.error("The methodology needs carbon: choose the expansion factor, or an equation.")]
        )
    if "live_below" not in pools:
        raise InputError([equations.roots.error("The methodology counts roots. Give a root-to-shoot ratio.")])
    above, below = (
        named(pools[pool].total, f"Carbon {where} ground", symbol, numbered(number), found.scope.subject)
        for pool, where, symbol, number in zip(LIVE, ("above", "below"), ("C_AB", "C_BB"), ("M5", "M6"), strict=True)
    )
    return Stand(found, found.stocks.sum_of_pools(LIVE, "Live trees and roots"), above, below)


def _growth(scope: Scope, opening: Stand | None, closing: Stand, label: str, symbol: str) -> Figure:
    above, below = (
        named(
            getattr(closing, pool) - getattr(opening, pool) if opening else getattr(closing, pool),
            f"Change {pool} ground",
            f"ΔC_{short}",
            numbered(number),
            scope.subject,
        )
        for pool, short, number in (("above", "AB", "M3"), ("below", "BB", "M4"))
    )
    return named((above + below) * CO2_PER_CARBON, label, symbol, numbered("M2"), scope.subject)


def _prepared(scope: Scope, inputs: Inputs, so_far: dict[str, Prepared]) -> dict[str, Prepared]:
    page = scope.page(Monitored)
    strata = vegetation.strata_of(scope)
    table = page.prepared
    names = Names([*map(vegetation.name_of, strata)], "baseline strata")
    shares = dict(so_far)
    for row in range(0 if table.hidden else len(table.require()["stratum"])):
        place = names.place_of(table, row, "stratum")
        stay = table.rows[row].trees is OldTrees.STAY
        if stay:
            page.trees_evidence.require()
        cleared, burned = (
            inputs.cell(table, row, column, symbol, names.names[place])
            for column, symbol in (("cleared_pct", "f_SP"), ("burned_pct", "f_burn"))
        )
        shares[strata[place].id] = Prepared(cleared, burned, stay)
    return shares


@once
def reckoning_of(scope: Scope, inputs: Inputs) -> Reckoning:
    def figure(value: Figure, label: str, symbol: str, number: str) -> Figure:
        return named(value, label, symbol, numbered(number), scope.subject)

    whole = scope.project.scope
    page = scope.sound(Monitored)
    earlier = period_before(scope)
    plan = plan_of(whole, inputs)
    before = reckoning_of(earlier, inputs) if earlier else None
    shares = period_of(scope).span.share_of_years(project_start(scope).require())
    opening = before.closing if before else None
    closing = _stand(scope, inputs, page.closing)
    require_later(page.closing, closing.found, opening.found if opening else None)
    growth = _growth(scope, opening, closing, "Removals by the planted trees", "ΔC_trees")

    prepared = _prepared(scope, inputs, before.prepared if before else vegetation.as_planned(whole, inputs))
    lost = vegetation.preparing(whole, inputs, prepared)
    so_far = preparation = figure(
        lost.cleared + lost.burning, "Emissions from preparing the site, to date", "E_site,all", "M11"
    )
    if before:
        # What was once counted as lost is not given back.
        so_far = figure(maximum(so_far, before.prepared_so_far), "The most that has been counted", "E_site,most", "M11")
        preparation = so_far - before.prepared_so_far
    preparation = figure(preparation, "Emissions from preparing the site", "E_site", "M11")
    potentials = scope.page(Description).warming_potentials.require()
    carbon = closing.found.stocks.factors.carbon_fraction
    emissions = activity_emissions(
        page.data, inputs, carbon, potentials, CDM.section("III.5.2.3"), vegetation.nitrogen_ratio(whole, inputs)
    )
    others = figure(sum_or_nothing(emissions, T_CO2E), "Other project emissions", "PE", "M11")
    actual = figure(growth - preparation - others, "Actual net removals", "ΔC_ACTUAL", "M1")
    leakage = figure(
        total(fuel_emissions(page.transport, inputs)) if page.transported.require() else constant(0, T_CO2E),
        "Leakage",
        "LE",
        "M12",
    )

    controls = None
    on_site = in_period(plan.on_site, shares)
    if page.has_controls.value:
        controls = _stand(scope, inputs, page.controls_before), _stand(scope, inputs, page.controls_after)
        require_later(page.controls_after, controls[1].found, controls[0].found)
        # The baseline has no losses (B3).
        on_site = maximum(_growth(scope, *controls, "Growth on the control plots", "ΔC_control"), 0)
    on_site = figure(on_site, "Baseline removals within the boundary", "ΔC_BSL-project", "B2")
    share = figure(
        in_period(plan.share, shares) / total(shares), "Mean share that would have been planted anyway", "s_mean", "M14"
    )
    # The baseline is discounted year by year where it is known by the year. The site's preparation falls in year 0.
    in_baseline = on_site * share if controls else in_period(plan.on_site * plan.share, shares)
    other_forestry = figure(
        share * (growth - others - leakage) - in_baseline,
        "Baseline removals by planting that would happen anyway",
        "ΔC_BSL-A/R",
        "M14",
    )
    baseline = figure(on_site + other_forestry, "Baseline net removals", "ΔC_BSL", "B1")
    net = figure(actual - baseline - leakage, "Net anthropogenic removals in the period", "C_period", "M13")
    to_date = named(
        before.to_date + net if before else net, "Net removals since the start", "tCER", CREDITS, scope.subject
    )
    return Reckoning(
        scope,
        opening,
        closing,
        controls,
        prepared,
        so_far,
        growth,
        preparation,
        emissions,
        actual,
        on_site,
        leakage,
        other_forestry,
        baseline,
        net,
        to_date,
        shares,
    )
