"""Carbon stocks on one hectare, pool by pool and year by year (chapter 9)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from standbook.figures import (
    YEAR,
    Axis,
    Figure,
    axis_of,
    change,
    constant,
    display,
    elapsed,
    lookup,
    maximum,
    named,
    placed_on,
    throughout,
    total,
    years,
)
from standbook.forest import roots, soil, stands
from standbook.methodologies.ghg_protocol import equations
from standbook.methodologies.ghg_protocol.pages.description import Description, activity_of
from standbook.methodologies.ghg_protocol.pages.pools import Pool, Pools
from standbook.methodologies.ghg_protocol.pages.stock_methods import (
    AfterCurve,
    Establishment,
    Method,
)
from standbook.methodologies.ghg_protocol.pages.stocks import Stocks, TableUnit
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import STANDING, Yield
from standbook.quantifying import Inputs, Scope
from standbook.questions import InputError

_METHODS = GHG.section("9.3")
_CURVES = GHG.section("9.3.2")


@dataclass(frozen=True)
class Scenario:
    """One use of the land, per hectare. Stocks run from year 0, and changes from year 1."""

    pools: dict[Pool, Figure]
    stock: Figure
    change: Figure
    removals: Figure
    changing: tuple[Pool, ...]

    @cached_property
    def falls(self) -> dict[Pool, Figure]:
        """All that each changing pool loses, without what it gains."""
        return {
            pool: named(
                total(maximum(-change(self.pools[pool]), 0)), f"Carbon lost from {pool.label.lower()}", "l", STANDING
            )
            for pool in self.changing
        }


def stock_years(scope: Scope) -> Axis:
    return years(0, scope.page(Description).duration_years.require())


def area_of(scope: Scope, inputs: Inputs) -> Figure:
    return inputs.number(activity_of(scope).area_ha, "A", "Area of the activity", within=scope.members[0].label)


def scenario(scope: Scope, page: Stocks, inputs: Inputs) -> Scenario:
    decisions = scope.page(Pools)
    reader = _PoolStocks(scope, page, inputs)
    pools = {pool: reader.stock(pool) for pool in Pool if decisions.decision(pool).included.require()}
    stock = equations.stock_of_all_pools(list(pools.values()))
    change_in_stock = equations.stock_change(stock)
    changing = tuple(pool for pool in pools if page.pool(pool).method.value is not Method.CONSTANT)
    return Scenario(pools, stock, change_in_stock, equations.removals_per_hectare(change_in_stock), changing)


class _PoolStocks:
    def __init__(self, scope: Scope, page: Stocks, inputs: Inputs) -> None:
        self.scope, self.page, self.inputs = scope, page, inputs
        self.years = stock_years(scope)
        self._stocks: dict[Pool, Figure] = {}

    def stock(self, pool: Pool) -> Figure:
        if pool not in self._stocks:
            label = f"Carbon in {pool.label.lower()}"
            symbol = f"c_{_word(pool)}"
            figure = named(self._by_method(pool), label, symbol, _METHODS, self.scope.subject)
            if (lowest := float(figure.values.min())) < -1e-9:
                year = int(figure.values.argmin())
                message = f"This takes the stock below zero: {display(lowest)} t C/ha in year {year}."
                raise InputError([self.page.pool(pool).method.error(message)])
            self._stocks[pool] = figure
        return self._stocks[pool]

    def _by_method(self, pool: Pool) -> Figure:
        match self.page.pool(pool).method.require():
            case Method.CONSTANT:
                return throughout(self._opening(pool), self.years)
            case Method.TABLE:
                return self._from_table(pool, f"{pool.label} in the table")
            case Method.INCREASE:
                return self._opening(pool) + self._from_table(pool, f"{pool.label}, increase in the table")
            case Method.YIELD_CURVE:
                return self._over_stands(lambda carbon, when: carbon)
            case Method.RATIO:
                return self.stock(Pool.TREES) * self.inputs.number(self.page.roots.ratio, "R")
            case Method.EQUATION if self.page.trees.method.require() is Method.YIELD_CURVE:
                return self._over_stands(self._root_carbon)
            case Method.EQUATION:
                return self._root_carbon(self.stock(Pool.TREES), "")
            case Method.RATE | Method.NEW_FACTORS:
                return self._changing_soil()

    def _opening(self, pool: Pool) -> Figure:
        section = self.page.soil
        if pool is Pool.SOIL and not section.reference.hidden:
            number = self.inputs.number
            factors = (
                number(section.land_use, "F_LU"),
                number(section.management, "F_MG"),
                number(section.inputs, "F_I"),
            )
            return soil.opening_stock(number(section.reference, "SOC_REF"), *factors)
        if pool is Pool.SOIL:
            section.opening_by.require()
        label = f"Opening stock in {pool.label.lower()}"
        return self.inputs.number(self.page.pool(pool).opening, f"c_{_word(pool)},0", label)

    def _from_table(self, pool: Pool, label: str) -> Figure:
        table = self.page.table
        column = self.inputs.column(table, pool.value, f"T_{_word(pool)}", self._table_years, label)
        by_year = lookup(equations.from_zero(column), elapsed(self.years))
        return by_year / self._area if self.page.table_unit.require() is TableUnit.TOTAL else by_year

    @cached_property
    def _table_years(self) -> Axis:
        return self.inputs.axis(self.page.table, "year", "year")

    @cached_property
    def _area(self) -> Figure:
        return area_of(self.scope, self.inputs)

    @cached_property
    def _carbon_fraction(self) -> Figure:
        return self.inputs.number(self.page.carbon_fraction, "CF")

    @cached_property
    def _planted(self) -> Figure | None:
        """The area planted in each year, where the trees have a schedule."""
        trees = self.page.trees
        if trees.establishment.hidden or trees.establishment.require() is Establishment.WHOLE_AREA:
            return None
        listed = self.inputs.axis(trees.planting, "year", "year")
        return placed_on(self.inputs.column(trees.planting, "area_ha", "P", listed), self.years)

    @cached_property
    def _since_start(self) -> Figure:
        """The years since each planting, or since the project began."""
        return elapsed(self.years if self._planted is None else axis_of("age", self.years.labels))

    @cached_property
    def _stand_carbon(self) -> Figure:
        trees, number = self.page.trees, self.inputs.number
        curve = self.inputs.column(
            trees.curve, "stock", "Y", self.inputs.axis(trees.curve, "age", "age"), "Yield curve"
        )
        age = self._since_start
        if self._planted is None:
            age = age + number(trees.opening_age, "a_0")
        if not trees.after_curve.hidden:
            replanted = trees.after_curve.require() is AfterCurve.REPLANT
            age = (stands.age_in_rotation if replanted else stands.age_held_at)(age, constant(curve.labels[-1], YEAR))
        stock = lookup(equations.from_zero(curve), age if age.name else named(age, "Age of the stand", "age", _CURVES))
        unit = trees.curve_unit.require()
        if unit is Yield.VOLUME:
            stock = stock * number(trees.wood_density, "D") * number(trees.expansion_factor, "BEF")
        if unit is not Yield.CARBON:
            stock = stock * self._carbon_fraction
        return named(stock, "Tree carbon on one hectare of stand", "y", _CURVES)

    def _over_stands(self, of_stand: Callable[[Figure, str], Figure]) -> Figure:
        """A function of tree carbon, applied to each cohort before the cohorts are averaged."""
        grown = of_stand(self._stand_carbon, "")
        if self._planted is None:
            return grown
        before = of_stand(self.inputs.number(self.page.trees.before_planting, "y_0"), "0")
        return stands.over_cohorts(before, self._planted, grown - before, self._area)

    def _root_carbon(self, tree_carbon: Figure, when: str) -> Figure:
        root_biomass = roots.EQUATIONS[self.page.roots.equation.require()]
        carbon = root_biomass(equations.dry_biomass(tree_carbon, self._carbon_fraction)) * self._carbon_fraction
        label = "Root carbon before planting" if when else "Root carbon on one hectare of stand"
        return named(carbon, label, f"z_{when}", _CURVES)

    def _changing_soil(self) -> Figure:
        section, number = self.page.soil, self.inputs.number
        opening = self._opening(Pool.SOIL)
        period = number(section.years_to_equilibrium, "D_soil")
        if section.method.value is Method.RATE:
            rate = number(section.rate, "r_soil", "Yearly change in soil carbon")
        else:
            equilibrium = soil.equilibrium_stock(
                number(section.reference, "SOC_REF"),
                number(section.new_land_use, "F_LU,new"),
                number(section.new_management, "F_MG,new"),
                number(section.new_inputs, "F_I,new"),
            )
            rate = soil.rate_between(opening, equilibrium, period)
        gain = soil.gain(rate, self._since_start, period)
        return (
            opening + gain if self._planted is None else stands.over_cohorts(opening, self._planted, gain, self._area)
        )


def _word(pool: Pool) -> str:
    return {Pool.HERBACEOUS: "herbs", Pool.DEAD_WOOD: "dead", Pool.WOOD_PRODUCTS: "products"}.get(pool, pool.value)
