"""Lines that go round land, as a track walked along a boundary does."""

import shapely
from shapely.geometry.base import BaseGeometry

# The ends may be this share of the line's length apart.
_WIDEST_GAP = 0.05


def is_a_loop(line: shapely.LineString) -> bool:
    return (
        len(set(line.coords)) > 2
        and shapely.Point(line.coords[0]).distance(shapely.Point(line.coords[-1])) <= _WIDEST_GAP * line.length
    )


def lines_in(shape: BaseGeometry | None) -> list[shapely.LineString]:
    if isinstance(shape, shapely.LineString):
        return [] if shape.is_empty else [shape]
    return [line for part in getattr(shape, "geoms", ()) for line in lines_in(part)]


def enclosed_by_loops(shape: BaseGeometry | None) -> list[shapely.Polygon]:
    return [shapely.Polygon(each.coords) for each in lines_in(shape) if is_a_loop(each)]
