"""Numbers that are allowed, but are more likely in the wrong unit, and would then earn tonnes."""

from collections.abc import Iterator
from typing import Any

from standbook.figures import display
from standbook.methodologies.vm0047.pages.cohorts import uses
from standbook.methodologies.vm0047.pages.emissions import Emissions, Fertiliser, Leakage
from standbook.methodologies.vm0047.pages.growth import Approach
from standbook.methodologies.vm0047.standard import PARAMETERS, VM0047
from standbook.quantifying import Check, Scope, Verdict
from standbook.questions import Table

_LEAKAGE = VM0047.section("8.4")
_MOST_TIMES = 10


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


def in_the_plan(scope: Scope) -> Iterator[Check]:
    yield from nitrogen_slips(scope.page(Emissions).fertiliser)
    page = scope.page(Leakage)
    table = page.commodities
    for place, row in enumerate(table.rows if uses(scope, Approach.AREA) and not table.hidden else ()):
        yield from production_slips(table, place, "expected", row.before)
        own = (row.before or 0) / page.cohort_of(place, scope).area_ha.require()
        if own and (row.new_yield or 0) > _MOST_TIMES**2 * own:
            message = (
                f"{row.name}: the yield on new land is {display(row.new_yield or 0)}, but the cohort's land gave "
                f"{display(own)} on a hectare. Give both in the same unit, or the leakage is understated."
            )
            yield Check(Verdict.WARNING, message, _LEAKAGE, table.cell(place, "new_yield"))
