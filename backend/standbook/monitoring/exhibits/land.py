"""The land, its map, and what does not add up."""

from collections.abc import Sequence
from typing import Any

from standbook.documents.blocks import Block, Cell, Column, DataTable, Map, MapArea, MapPoint, Notice, Value
from standbook.figures.figure import named
from standbook.figures.functions import total
from standbook.forest.land.geometry import outlines
from standbook.forest.land.tract import Tract, are_mapped
from standbook.monitoring.evidence.land import land_warnings
from standbook.monitoring.measuring import areas_of
from standbook.monitoring.pages.land import Land, Tracts, parcels_of
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.project import Scope

_MOST_ROWS = 200


def map_of(
    title: str, strata: tuple[Tract, ...], parcels: tuple[Tract, ...], points: Sequence[MapPoint] = (), **labels: Any
) -> list[Block]:
    areas: list[MapArea] = []
    for tracts in (strata, parcels):
        if are_mapped(tracts):
            is_filled = not areas
            areas += [
                MapArea(each.name, rings, is_filled) for each, rings in zip(tracts, outlines(tracts), strict=True)
            ]
    longitudes = [each.longitude for each in points]
    crosses = any(x > 180 for area in areas for ring in area.rings for x, _ in ring)
    if crosses or (not areas and points and max(longitudes) - min(longitudes) > 180):
        points = [MapPoint(each.name, each.longitude % 360, each.latitude, each.is_flagged) for each in points]
    return [Map(title, areas, list(points), **labels)] if areas or points else []


def areas_table(scope: Scope, section: Tracts, inputs: Inputs) -> DataTable:
    areas = areas_of(scope, section, inputs)
    tracts = section.tracts(scope)
    rows: list[list[Cell]] = [[each.name, Value(areas, 2, place)] for place, each in enumerate(tracts[:_MOST_ROWS])]
    return DataTable(
        f"Areas: {section.location.trail[-2 if section.is_strata else -1]}",
        [Column("Name"), Column("Area", "ha", True)],
        rows,
        ["All", Value(named(total(areas), "Area of them all", "A_all", None), 2)],
        f"The first {_MOST_ROWS} of {len(tracts):,} are listed." if len(tracts) > _MOST_ROWS else "",
    )


def land(scope: Scope, inputs: Inputs) -> list[Block]:
    page, parcels = scope.page(Land), parcels_of(scope)
    sections = [("Parcels", page.parcels), *((each.location.trail[-1], each.strata) for each in page.stratifications)]
    blocks: list[Block] = []
    for title, section in sections:
        if section.given_by.value and not (section.areas.is_blank and section.file.is_blank):
            strata = section.tracts(scope) if section.is_strata else ()
            blocks += [Notice(f"{title}: {each}", "warning") for each in land_warnings(scope, section)]
            blocks += [
                *(map_of(title, strata, parcels) if section.areas.hidden else []),
                areas_table(scope, section, inputs),
            ]
    return blocks
