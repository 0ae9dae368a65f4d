"""Areas on the ellipsoid, and what lies where."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import Geod
from shapely.geometry.base import BaseGeometry

from standbook.figures.numerals import display
from standbook.forest.conversions import M2_PER_HA
from standbook.forest.land.tract import Tract

_ELLIPSOID = Geod(ellps="WGS84")
# Neighbours that were digitised apart share slivers. Below this share of the smaller one, they are not reported.
_SLIVER = 1e-4
_MOST_NOTICES, _MOST_OVERLAPS = 20, 50_000


def polygons_in(shape: BaseGeometry | None) -> list[shapely.Polygon]:
    if isinstance(shape, shapely.Polygon):
        return [] if shape.is_empty else [shape]
    return [polygon for part in getattr(shape, "geoms", ()) for polygon in polygons_in(part)]


def area_ha(shape: BaseGeometry) -> float:
    def enclosed(ring: shapely.LinearRing) -> float:
        return abs(_ELLIPSOID.polygon_area_perimeter(*shapely.get_coordinates(ring).T)[0])

    return sum(enclosed(each.exterior) - sum(map(enclosed, each.interiors)) for each in polygons_in(shape)) / M2_PER_HA


def merged(shapes: Sequence[BaseGeometry | None]) -> BaseGeometry:
    return shapes[0] if len(shapes) == 1 and shapes[0] else shapely.union_all(shapes)


def place_of(shape: BaseGeometry) -> str:
    point = shape.representative_point()
    return f"latitude {point.y:.5f}, longitude {(point.x + 180) % 360 - 180:.5f}"


class Overlap(NamedTuple):
    one: Tract
    other: Tract
    hectares: float
    place: str

    def __str__(self) -> str:
        return f"“{self.one.name}” and “{self.other.name}” overlap by {display(self.hectares, 2)} ha, at {self.place}."


def overlap_notices(tracts: Sequence[Tract]) -> list[str]:
    found = overlaps(tuple(tracts))
    more = [f"There are at least {len(found) - _MOST_NOTICES:,} more overlaps."] * (len(found) > _MOST_NOTICES)
    return [*map(str, found[:_MOST_NOTICES]), *more]


@lru_cache(maxsize=32)
def overlaps(tracts: tuple[Tract, ...]) -> list[Overlap]:
    shapes = np.array([each.shape for each in tracts], dtype=object)
    found = []
    for first, second in sorted(map(tuple, shapely.STRtree(shapes).query(shapes, "intersects").T.tolist())):
        if first < second:
            one, other, shared = tracts[first], tracts[second], shapely.intersection(shapes[first], shapes[second])
            if (hectares := area_ha(shared)) > _SLIVER * min(one.area_ha, other.area_ha):
                found.append(Overlap(one, other, hectares, place_of(shared)))
        if len(found) == _MOST_OVERLAPS:
            break
    return found


@lru_cache(maxsize=32)
def hectares_outside(tracts: tuple[Tract, ...], within: tuple[Tract, ...]) -> float:
    return area_ha(merged([each.shape for each in tracts]).difference(merged([each.shape for each in within])))


def covers(shape: BaseGeometry, longitudes: NDArray[np.float64], latitudes: NDArray[np.float64]) -> NDArray[np.bool_]:
    # Land across the date line is held with longitudes beyond 180.
    found: NDArray[np.bool_] = shapely.intersects_xy(shape, longitudes, latitudes) | shapely.intersects_xy(
        shape, longitudes + 360, latitudes
    )
    return found


@lru_cache(maxsize=32)
def outlines(tracts: tuple[Tract, ...]) -> list[list[list[tuple[float, float]]]]:
    """Each tract's rings, with no more detail than a map of them all can show when zoomed in a little."""
    west, south, east, north = shapely.total_bounds([each.shape for each in tracts])
    tolerance = max(east - west, north - south) / 5000
    simplified = (polygons_in(each.shape.simplify(tolerance)) if each.shape else [] for each in tracts)
    return [
        [
            [(round(x, 6), round(y, 6)) for x, y in ring.coords]
            for each in parts
            for ring in (each.exterior, *each.interiors)
        ]
        for parts in simplified
    ]


def tract_of_each(tracts: Sequence[Tract], positions: NDArray[np.float64]) -> NDArray[np.intp]:
    """The place of a tract that holds each longitude and latitude, or −1."""
    tree, found = shapely.STRtree(np.array([each.shape for each in tracts], dtype=object)), np.full(len(positions), -1)
    crosses = len(tracts) and shapely.total_bounds(tree.geometries)[2] > 180
    for turn in (0, 360) if crosses else (0,):
        points = shapely.STRtree(np.asarray(shapely.points(positions + np.array([turn, 0]))))
        # Asked this way round, each tract is prepared once for all of its points.
        tract, point = points.query(tree.geometries, "intersects") if len(tracts) else ([], [])
        found[point] = tract
    return found
