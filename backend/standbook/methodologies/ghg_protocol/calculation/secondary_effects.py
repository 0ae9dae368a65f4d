"""The size of each secondary effect (3.4 and 10.2)."""

from dataclasses import dataclass

from standbook.figures import (
    T_C,
    T_CO2E,
    Axis,
    Figure,
    change,
    constant,
    elapsed,
    lookup,
    named,
    spread,
    years,
)
from standbook.methodologies.ghg_protocol import equations
from standbook.methodologies.ghg_protocol.calculation.stocks import stock_years
from standbook.methodologies.ghg_protocol.pages.description import Description
from standbook.methodologies.ghg_protocol.pages.secondary_effects import (
    AmountRow,
    Basis,
    Effect,
    OffSiteRow,
    SecondaryEffects,
    Treatment,
)
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.quantifying import Gas, Inputs, Scope, warming_potential
from standbook.questions import Table

_QUANTIFYING = GHG.section("10.2")


@dataclass(frozen=True)
class Estimate:
    effect: Effect
    difference: Figure | None
    """In t CO₂e for emissions and t C for stocks; negative where the project does worse. None if not estimated."""

    @property
    def counted(self) -> bool:
        return self.effect.treatment.require() is Treatment.COUNTED

    @property
    def co2e(self) -> Figure | None:
        return (
            equations.off_site_co2(self.difference)
            if self.difference and self.difference.unit == T_C
            else self.difference
        )


def estimates(scope: Scope, inputs: Inputs) -> list[Estimate]:
    page = scope.page(SecondaryEffects)
    return [Estimate(effect, _difference(scope, inputs, effect)) for effect in page.effects]


def combined(counted: list[Estimate], over: Axis) -> Figure:
    differences = [each.difference for each in counted if each.difference]
    return equations.secondary_effects(
        equations.all_emissions([each for each in differences if each.unit == T_CO2E], over),
        equations.off_site_co2(
            equations.all_off_site_changes([each for each in differences if each.unit == T_C], over)
        ),
    )


def _difference(scope: Scope, inputs: Inputs, effect: Effect) -> Figure | None:
    match effect.basis.require():
        case Basis.NOT_ESTIMATED:
            return None
        case Basis.STOCKS:
            return equations.off_site_difference(
                _off_site_change(scope, inputs, effect, effect.project_stocks, "project"),
                _off_site_change(scope, inputs, effect, effect.baseline_stocks, "baseline"),
            )
    project = _emissions(scope, inputs, effect, effect.project_amounts, "project")
    if effect.in_baseline.require():
        return equations.emissions_difference(
            _emissions(scope, inputs, effect, effect.baseline_amounts, "baseline"), project
        )
    return equations.emissions_difference(constant(0, T_CO2E), project)


def _off_site_change(scope: Scope, inputs: Inputs, effect: Effect, table: Table[OffSiteRow], whose: str) -> Figure:
    listed = inputs.axis(table, "year", "year")
    column = inputs.column(table, "stock", f"T_{whose}", listed, table.label, effect.location.trail[-1])
    stock = named(lookup(column, elapsed(stock_years(scope))), f"Off-site stock, {whose}", f"o_{whose}", _QUANTIFYING)
    return named(change(stock), f"Change in off-site stock, {whose}", f"Δo_{whose}", _QUANTIFYING)


def _emissions(scope: Scope, inputs: Inputs, effect: Effect, table: Table[AmountRow], whose: str) -> Figure:
    name = effect.location.trail[-1]
    gas = effect.gas.require()
    starts = map(int, inputs.cells(table, "year"))
    spans = [range(start, (row.to_year or start) + 1) for start, row in zip(starts, table.rows, strict=True)]
    rows = inputs.column(table, "amount", f"Q_{whose}", label=f"Amount each year, {whose}", within=name)
    tonnes = spread(rows, spans, years(1, stock_years(scope).labels[-1]))
    if effect.basis.value is Basis.ACTIVITY:
        effect.activity_unit.require()
        tonnes = tonnes * inputs.number(effect.factor, "EF", within=name) / constant(1000, gas.kilograms / gas.tonnes)
    if gas is not Gas.CO2E:
        tonnes = tonnes * warming_potential(gas, scope.page(Description).warming_potentials.require())
    return named(tonnes, f"Emissions, {whose}", f"E_{whose}", GHG.section("3.4"))
