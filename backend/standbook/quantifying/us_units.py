"""Blocks in US units, for a project that has chosen them. Carbon stays in tonnes, and equations as they are worked."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from standbook.documents.blocks import Block, Cell, Chart, DataTable, Facts, Value
from standbook.figures.figure import Figure, constant, named
from standbook.figures.units import ACRE, CUBIC_METRE, HECTARE, T_C, T_CO2E, T_DRY_MATTER, Unit
from standbook.forest.conversions import HA_PER_ACRE, M3_PER_CUBIC_FOOT
from standbook.quantifying.pages.measures import VOLUME, System, units_of
from standbook.quantifying.project import Scope

_PER_ACRE = {
    T_C: (T_C, 1.0),
    T_CO2E: (T_CO2E, 1.0),
    T_DRY_MATTER: (T_DRY_MATTER, 1.0),
    CUBIC_METRE: (VOLUME.us, 1 / M3_PER_CUBIC_FOOT),
}
_IN_US = {HECTARE: (ACRE, 1 / HA_PER_ACRE), CUBIC_METRE: _PER_ACRE[CUBIC_METRE]} | {
    unit / HECTARE: (us / Unit.named("acre"), factor * HA_PER_ACRE) for unit, (us, factor) in _PER_ACRE.items()
}
_BY_NAME = {f"{sign}{metric}": f"{sign}{us}" for metric, (us, _) in _IN_US.items() for sign in ("", "± ")}


def in_project_units(blocks: Iterable[Block], scope: Scope) -> list[Block]:
    if units_of(scope) is not System.US:
        return list(blocks)

    @cache
    def converted(figure: Figure) -> Figure:
        if figure.unit not in _IN_US:
            return figure
        unit, factor = _IN_US[figure.unit]
        return named(figure * constant(factor, unit / figure.unit), f"{figure.title.label}, in {unit}", "X_US", None)

    def cell(each: Cell) -> Cell:
        return replace(each, figure=converted(each.figure)) if isinstance(each, Value) else each

    def table(block: DataTable) -> DataTable:
        rows = [*block.rows, *filter(None, [block.footer])]
        own = {each.unit for each in block.columns}
        # A column of typed text cannot be converted, and one that has a US twin need not be.
        places = {
            place
            for place, column in enumerate(block.columns)
            if column.unit in _BY_NAME
            and _BY_NAME[column.unit] not in own
            and all(
                isinstance(each := row[place], Value) and str(each.figure.unit) == column.unit.removeprefix("± ")
                for row in rows
                if row[place] != ""
            )
        }
        columns = [
            replace(each, unit=_BY_NAME[each.unit]) if place in places else each
            for place, each in enumerate(block.columns)
        ]
        rows = [[cell(each) if place in places else each for place, each in enumerate(row)] for row in rows]
        return replace(block, columns=columns, rows=rows[: len(block.rows)], footer=rows[-1] if block.footer else None)

    def block_of(block: Block) -> Block:
        match block:
            case Facts():
                return replace(block, rows=[(label, cell(each)) for label, each in block.rows])
            case Chart():
                return replace(block, series=[(label, converted(each)) for label, each in block.series])
            case DataTable():
                return table(block)
        return block

    return [*map(block_of, blocks)]
