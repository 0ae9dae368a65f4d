"""The carbon stocks of the project activity and of each baseline candidate (chapter 9)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Any

from standbook.figures import T_C, T_C_PER_HA, T_DRY_MATTER, Unit
from standbook.methodologies.ghg_protocol.pages.barriers import Barriers, Decider
from standbook.methodologies.ghg_protocol.pages.candidates import Candidates, Standing
from standbook.methodologies.ghg_protocol.pages.description import ActivityKind, activity_of, duration
from standbook.methodologies.ghg_protocol.pages.pools import Pool, is_counted
from standbook.methodologies.ghg_protocol.pages.procedure import Procedure, works_through
from standbook.methodologies.ghg_protocol.pages.ranking import tied_for_lowest
from standbook.methodologies.ghg_protocol.pages.stock_methods import (
    FROM_TABLE,
    Method,
    PoolStock,
    RootStock,
    SoilStock,
    TreeStock,
)
from standbook.methodologies.ghg_protocol.pages.trend import Trend
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import Yield
from standbook.quantifying import Scope, offered
from standbook.questions import (
    Ask,
    Calendar,
    Choice,
    Entry,
    Number,
    Page,
    Problem,
    Row,
    Table,
    Text,
    YesNo,
    time_problems,
    uneven_steps,
)


class TableUnit(Choice):
    PER_HECTARE = "t_c_ha", "t C per hectare"
    TOTAL = "t_c", "t C over the activity's whole area"


def _table_unit(page: Stocks) -> Unit:
    return T_C if page.table_unit.value is TableUnit.TOTAL else T_C_PER_HA


def _column(pool: Pool, *aliases: str) -> Ask:
    return Ask(pool.label, unit_from=_table_unit, aliases=aliases, when=lambda page, scope: pool in page.tabled)


def _opens_with_an_increase(page: dict[str, Any]) -> bool:
    """There is none at the start, so such a first row is the end of a year."""
    first = page["table"]["rows"][0]
    return any(page.get(pool, {}).get("method") == Method.INCREASE and first.get(pool) for pool in Pool)


class StockRow(Row):
    year: Annotated[
        int | None,
        Ask(
            "Year",
            calendar=Calendar.STOCK,
            leaves_out_year_0=_opens_with_an_increase,
            whole=True,
            at_least=0,
            at_most=1000,
            rising=True,
            aliases=("time period",),
        ),
    ]
    trees: Annotated[float | None, _column(Pool.TREES, "above ground", "above", "live above")]
    herbaceous: Annotated[float | None, _column(Pool.HERBACEOUS)]
    roots: Annotated[float | None, _column(Pool.ROOTS, "below ground", "below", "live below")]
    litter: Annotated[float | None, _column(Pool.LITTER)]
    dead_wood: Annotated[float | None, _column(Pool.DEAD_WOOD)]
    soil: Annotated[float | None, _column(Pool.SOIL, "soil carbon")]
    wood_products: Annotated[float | None, _column(Pool.WOOD_PRODUCTS)]


def _pool(pool: Pool) -> Ask:
    return Ask(pool.label, when=lambda page, scope: is_counted(scope, pool))


def _has_table(page: Stocks, scope: Scope) -> bool:
    return bool(page.tabled)


def _converts_biomass(page: Stocks, scope: Scope) -> bool:
    biomass_curve = not page.trees.curve_unit.hidden and page.trees.curve_unit.value not in (None, Yield.CARBON)
    return biomass_curve or not page.roots.equation.hidden


class Stocks(Page):
    trees: Annotated[TreeStock, _pool(Pool.TREES)]
    herbaceous: Annotated[PoolStock, _pool(Pool.HERBACEOUS)]
    roots: Annotated[RootStock, _pool(Pool.ROOTS)]
    litter: Annotated[PoolStock, _pool(Pool.LITTER)]
    dead_wood: Annotated[PoolStock, _pool(Pool.DEAD_WOOD)]
    soil: Annotated[SoilStock, _pool(Pool.SOIL)]
    wood_products: Annotated[PoolStock, _pool(Pool.WOOD_PRODUCTS)]
    carbon_fraction: Annotated[
        Number,
        Ask(
            "Carbon fraction of dry biomass",
            clause=GHG.clause("part III, §7.1.2"),
            heading="Biomass to carbon",
            unit=T_C / T_DRY_MATTER,
            above=0,
            at_most=1,
            default=0.5,
            when=_converts_biomass,
            offers=offered.carbon_fraction,
        ),
    ]
    table_unit: Annotated[
        Entry[TableUnit],
        Ask("Unit of the table", heading="Table", default=TableUnit.PER_HECTARE, when=_has_table, says=()),
    ]
    table: Annotated[
        Table[StockRow],
        Ask(
            "Stock table",
            "At the end of each year listed, at any time step. Year 0 is the start.",
            GHG.section("9.3"),
            when=_has_table,
        ),
    ]
    uneven: Annotated[YesNo, uneven_steps("years", _has_table)]
    assumptions: Annotated[
        Text,
        Ask(
            "Methods and assumptions",
            "Measured, default or modelled; and any known bias, with its direction.",
            GHG.section("9.4"),
            heading="For the verifier",
            long=True,
        ),
    ]

    def pool(self, pool: Pool) -> PoolStock | SoilStock:
        section: PoolStock | SoilStock = getattr(self, pool.value)
        return section

    @cached_property
    def tabled(self) -> list[Pool]:
        """First asked for by the questions beneath the pools, when the pools are settled."""
        methods = {pool: self.pool(pool).method for pool in Pool}
        return [pool for pool, method in methods.items() if not method.hidden and method.value in FROM_TABLE]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        roots = self.roots.method
        if not roots.hidden and roots.value in (Method.RATIO, Method.EQUATION) and self.trees.method.hidden:
            yield roots.error("This needs the trees above ground, which are not counted.")
        increases = [pool for pool in self.tabled if self.pool(pool).method.value is Method.INCREASE]
        only_increases = increases == self.tabled
        yield from time_problems(
            self.table, "year", until=duration(scope), uneven=bool(self.uneven.value), zero_implied=only_increases
        )
        for pool in self.tabled:
            years = self.table.cells("year")
            stocks = self.table.cells(pool.value)
            if pool in increases:
                wrong = [number for number, year in enumerate(years) if year == 0 and stocks[number]]
            else:
                wrong = [number for number, stock in enumerate(stocks) if stock and stock < 0]
            cause = "The increase so far is 0 in year 0." if pool in increases else "A stock cannot be negative."
            yield from (Problem(self.table.cell(number, pool.value), cause) for number in wrong)


class ProjectStocks(Stocks):
    pass


def _is_for_planting(page: Stocks, scope: Scope) -> bool:
    return activity_of(scope).kind.value is ActivityKind.REFORESTATION


class CandidateStocks(Stocks):
    fall_cause: Annotated[
        Text,
        Ask(
            "Cause of any fall in stock",
            "Such as erosion or clearing. Needed only if the stock falls by over 10 %.",
            long=True,
            required=False,
            when=_is_for_planting,
        ),
    ]

    def why_not_needed(self, scope: Scope) -> str:
        candidate = scope.members[-1].value
        barriers = scope.page(Barriers)
        trend = scope.page(Trend)
        if trend.applied.value and trend.converts_to.value == candidate:
            return ""
        if works_through(scope, Procedure.PERFORMANCE_STANDARD) and any(
            row.id == candidate and row.standing is Standing.CANDIDATE for row in scope.page(Candidates).candidates.rows
        ):
            return ""
        if works_through(scope, Procedure.PROJECT_SPECIFIC) and (
            barriers.baseline.value == candidate
            or (barriers.decided_by.value is Decider.CONSERVATIVE and candidate in tied_for_lowest(scope))
        ):
            return ""
        return "This candidate is not the baseline scenario, part of a performance standard, or the end of a trend."
