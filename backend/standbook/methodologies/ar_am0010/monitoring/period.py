"""The net anthropogenic removals to a period's end, on which tCERs are issued."""

from dataclasses import dataclass

from standbook.figures import (
    CO2_PER_CARBON,
    T_C,
    T_CO2E,
    Figure,
    constant,
    cumulative,
    maximum,
    named,
    placed_on,
    sum_or_nothing,
    total,
)
from standbook.forest.periods import in_period
from standbook.methodologies.ar_am0010 import equations
from standbook.methodologies.ar_am0010.calculation import vegetation
from standbook.methodologies.ar_am0010.calculation.plan import plan_of
from standbook.methodologies.ar_am0010.calculation.vegetation import Prepared, project_area
from standbook.methodologies.ar_am0010.monitoring.page import Monitored, OldTrees
from standbook.methodologies.ar_am0010.pages.description import Description
from standbook.methodologies.ar_am0010.standard import CDM, numbered
from standbook.monitoring import (
    BaselineStock,
    Deduction,
    Equations,
    Holding,
    MeasuredPool,
    Measurement,
    Stage,
    ToDate,
    activity_emissions,
    events_in,
    fuel_emissions,
    inventory_scope,
    measure,
    project_start,
    visit_of,
)
from standbook.quantifying import Correction, Inputs, Names, Scope
from standbook.questions import InputError, Text

CREDITS = CDM.section("III.9.1")
KEY = "project"
LIVE = MeasuredPool.of("live_above"), MeasuredPool.of("live_below")


@dataclass(frozen=True, kw_only=True)
class Totals(ToDate):
    controls: tuple[Measurement, Measurement] | None
    prepared: dict[str, Prepared]
    cleared: Figure
    preparation: Figure
    on_site: Figure
    other_forestry: Figure
    growth: Figure
    emissions: Figure
    leakage: Figure


def _with_carbon(scope: Scope, inputs: Inputs, answer: Text) -> Measurement:
    found, page = measure(inventory_scope(scope, answer.require()), inputs), scope.page(Equations)
    if "live_above" not in found.stocks.pools:
        raise InputError(
            [page.method.error("The methodology needs carbon: choose the expansion factor, or an equation.")]
        )
    if "live_below" not in found.stocks.pools:
        raise InputError([page.roots.error("The methodology counts roots. Give a root-to-shoot ratio.")])
    return found


def holdings(scope: Scope, inputs: Inputs) -> list[Holding]:
    whole, page = scope.project.scope, scope.sound(Monitored)
    _with_carbon(scope, inputs, page.closing)
    holding = Holding(
        key=KEY,
        name="the project",
        page=page,
        area=project_area(whole, inputs),
        pools=LIVE,
        events=events_in(page.events),
        # Only planted trees are counted, so there is no opening inventory to name.
        opening=project_start(scope),
        planned_opening=dict.fromkeys(LIVE, constant(0, T_C)),
        is_forest=False,
        planned_trees=cumulative(plan_of(whole, inputs).growth) / CO2_PER_CARBON,
        is_planted_in_part=True,
    )
    return [holding]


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


def _controls(scope: Scope, inputs: Inputs) -> tuple[Measurement, Measurement] | None:
    page = scope.page(Monitored)
    if not page.has_controls.value:
        return None
    earlier, later = (_with_carbon(scope, inputs, each) for each in (page.controls_before, page.controls_after))
    since = visit_of(earlier.scope).measured_on
    if visit_of(later.scope).measured_on.require() <= since.require():
        raise InputError(
            [page.controls_after.error(f"It must be later than the first visit to them, of {since.text}.")]
        )
    inputs.note(Correction.CONTROL_PLOTS)
    return earlier, later


def _on_site(stage: Stage, controls: tuple[Measurement, Measurement] | None, share: Figure) -> tuple[Figure, Figure]:
    """The baseline's removals in the period, and the same × the share that would have been planted anyway.

    That share is each year's own wherever the removals are known by the year.
    """
    whole = stage.scope.project.scope
    plan = plan_of(whole, stage.inputs)
    if controls is None:
        return in_period(plan.on_site, stage.shares), in_period(plan.on_site * plan.share, stage.shares)
    earlier, later = ([found.stocks.pools[pool.parts[0]].total for pool in LIVE] for found in controls)
    # The baseline has no losses (B3).
    trees = maximum(equations.measured_growth(later[0] - earlier[0], later[1] - earlier[1]), 0)
    trees = named(trees, "Growth on the control plots", "ΔC_control", CDM.section("III.3.1"), stage.scope.subject)
    axis = vegetation.all_years(whole)
    by_plant = vegetation.removals_by_plant(whole, stage.inputs).values()
    shrubs = sum_or_nothing([placed_on(each["shrubs"], axis) for each in by_plant if "shrubs" in each], T_CO2E, axis)
    return trees + in_period(shrubs, stage.shares), trees * share + in_period(shrubs * plan.share, stage.shares)


def to_date(stage: Stage, before: Totals | None) -> Totals:
    scope, inputs, stock = stage.scope, stage.inputs, stage.stocks[KEY]
    whole, page = scope.project.scope, scope.page(Monitored)

    def figure(value: Figure, label: str, symbol: str, number: str) -> Figure:
        return named(value, label, symbol, numbered(number), scope.subject)

    def added(name: str, now: Figure, label: str, symbol: str) -> Figure:
        return stage.to_date(getattr(before, name, None), now, label, symbol)

    prepared = _prepared(scope, inputs, before.prepared if before else vegetation.as_planned(whole, inputs))
    if before and page.prepared.hidden:
        cleared, preparation = before.cleared, before.preparation
    else:
        lost = vegetation.preparing(whole, inputs, prepared)
        cleared, preparation = lost.cleared, lost.cleared + lost.burning
        if before:
            # What was once counted as lost is not given back.
            cleared, preparation = maximum(cleared, before.cleared), maximum(preparation, before.preparation)
        preparation = figure(preparation, "Emissions from preparing the site, to date", "E_site", "M11")

    growth = equations.measured_growth(*map(stock.change, LIVE))
    potentials = scope.page(Description).warming_potentials.require()
    carbon, nitrogen = stock.closing.found.stocks.factors.carbon_fraction, vegetation.nitrogen_ratio(whole, inputs)
    sources = activity_emissions(page.data, inputs, carbon, potentials, CDM.section("III.5.2.3"), nitrogen)
    emissions = figure(sum_or_nothing([*sources.values()], T_CO2E), "Other project emissions", "PE", "M11")
    transport = total(fuel_emissions(page.transport, inputs)) if page.transported.require() else constant(0, T_CO2E)
    leakage = figure(transport, "Leakage", "LE", "M12")

    share = in_period(plan_of(whole, inputs).share, stage.shares) / total(stage.shares)
    share = figure(share, "Mean share that would have been planted anyway", "s_mean", "M14")
    controls = _controls(scope, inputs)
    on_site, discounted = _on_site(stage, controls, share)
    on_site = figure(on_site, "Baseline removals within the boundary", "ΔC_BSL-project", "B2")
    other_forestry = equations.discount(share, growth - emissions, leakage, discounted)

    on_site = added("on_site", on_site, "Baseline removals within the boundary", "ΔC_BSL-project,all")
    other_forestry = added("other_forestry", other_forestry, "Planting that would happen anyway", "ΔC_BSL-A/R,all")
    growth = added("growth", growth, "Removals by the planted trees", "ΔC_trees,all")
    emissions = added("emissions", emissions, "Other project emissions", "PE_all")
    leakage = added("leakage", leakage, "Leakage", "LE_all")
    return Totals(
        project=equations.measured_removals(growth, preparation, emissions),
        baseline=equations.baseline_removals(on_site, other_forestry),
        deductions=[Deduction("Leakage", leakage)],
        other_stocks=[-cleared / CO2_PER_CARBON],
        baseline_stocks={KEY: BaselineStock(on_site)},
        controls=controls,
        prepared=prepared,
        cleared=cleared,
        preparation=preparation,
        on_site=on_site,
        other_forestry=other_forestry,
        growth=growth,
        emissions=emissions,
        leakage=leakage,
    )
