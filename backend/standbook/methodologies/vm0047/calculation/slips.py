"""Numbers that are allowed, but are more likely in the wrong unit, and would then earn tonnes."""

from collections.abc import Iterator
from typing import Any

from standbook.figures import display
from standbook.methodologies.vm0047.pages.cohorts import uses
from standbook.methodologies.vm0047.pages.emissions import Emissions, Fertiliser, Leakage
from standbook.methodologies.vm0047.pages.growth import Approach, Growth
from standbook.methodologies.vm0047.standard import PARAMETERS, VM0047
from standbook.quantifying import Check, Scope, Verdict
from standbook.questions import Table

_LEAKAGE = VM0047.section("8.4")
# These limits are Standbook's own.
_MOST_TIMES = 10
_LEAST_ON_NEW_LAND, _MOST_IN_A_STAND = 1, 500


def nitrogen_slips(table: Table[Any]) -> Iterator[Check]:
    for place, row in enumerate(() if table.hidden else table.rows):
        if row.kind is Fertiliser.SYNTHETIC and row.nitrogen_pct and row.nitrogen_pct < 1:
            message = (
                f"A synthetic fertiliser has only {display(row.nitrogen_pct)} % nitrogen. If you mean "
                f"{display(100 * row.nitrogen_pct)} %, type that."
            )
            yield Check(Verdict.WARNING, message, PARAMETERS, table.cell(place, "nitrogen_pct"))


def harvest_slips(table: Table[Any]) -> Iterator[Check]:
    for place, row in enumerate(() if table.hidden else table.rows):
        if row.removed_pct and row.removed_pct <= 1:
            message = (
                f"A harvest took only {display(row.removed_pct)} % of the carbon. If you mean "
                f"{display(100 * row.removed_pct)} %, type that."
            )
            yield Check(Verdict.WARNING, message, PARAMETERS, table.cell(place, "removed_pct"))


def production_slips(table: Table[Any], place: int, column: str, before: float | None) -> Iterator[Check]:
    row = table.rows[place]
    if before and (now := getattr(row, column) or 0) > _MOST_TIMES * before:
        message = (
            f"{row.name}: {display(now)} a year is over {_MOST_TIMES} times the {display(before)} from before the "
            "project, and cancels its leakage. Give both in the same unit."
        )
        yield Check(Verdict.FAILED, message, _LEAKAGE, table.cell(place, column))
    elif before and now > before:
        message = (
            f"{row.name}: {display(now)} a year on the planted land is more than the {display(before)} from before the "
            "project, which lowers or cancels its leakage. Count only what the cohort's own land produces."
        )
        yield Check(Verdict.WARNING, message, _LEAKAGE, table.cell(place, column))


def _yield_slips(scope: Scope) -> Iterator[Check]:
    for curve in (each for each in scope.page(Growth).curves if each.approach.value is Approach.AREA):
        if (most := max((row.stock or 0 for row in curve.yields.rows), default=0)) > _MOST_IN_A_STAND:
            message = (
                f"{curve.name.text} reaches {display(most)} t C/ha above ground, which few forests ever hold. Check "
                "that it is carbon, and not volume or CO₂."
            )
            yield Check(Verdict.WARNING, message, PARAMETERS, curve.yields.location)


def in_the_plan(scope: Scope) -> Iterator[Check]:
    yield from nitrogen_slips(scope.page(Emissions).fertiliser)
    yield from _yield_slips(scope)
    page = scope.page(Leakage)
    table, biomass = page.commodities, page.biomass_tc_ha
    if (
        uses(scope, Approach.AREA)
        and not biomass.hidden
        and biomass.value is not None
        and biomass.value < _LEAST_ON_NEW_LAND
    ):
        message = (
            f"The land that would be taken into production holds only {display(biomass.value)} t C/ha, which is less "
            "than grassland. Check its unit, or the leakage is understated."
        )
        yield Check(Verdict.WARNING, message, _LEAKAGE, biomass.location)
    for place, row in enumerate(table.rows if uses(scope, Approach.AREA) and not table.hidden else ()):
        yield from production_slips(table, place, "expected", row.before)
        own = (row.before or 0) / page.cohort_of(place, scope).area_ha.require()
        if own and (row.new_yield or 0) > _MOST_TIMES**2 * own:
            message = (
                f"{row.name}: the yield on new land is {display(row.new_yield or 0)}, but the cohort's land gave "
                f"{display(own)} on a hectare. Give both in the same unit, or the leakage is understated."
            )
            yield Check(Verdict.WARNING, message, _LEAKAGE, table.cell(place, "new_yield"))
