"""Areas on the ellipsoid, and what lies where."""

from collections.abc import Sequence
from functools import lru_cache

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
_MOST_NOTICES = 20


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


def overlap_notices(tracts: Sequence[Tract]) -> list[str]:
    return list(_overlaps(tuple(tracts)))


@lru_cache(maxsize=32)
def _overlaps(tracts: tuple[Tract, ...]) -> list[str]:
    shapes = np.array([each.shape for each in tracts], dtype=object)
    notices = []
    for first, second in sorted(map(tuple, shapely.STRtree(shapes).query(shapes, "intersects").T.tolist())):
        if first >= second:
            continue
        one = tracts[first]
        other = tracts[second]
        shared = shapes[first].intersection(shapes[second])
        if (hectares := area_ha(shared)) > _SLIVER * min(one.area_ha, other.area_ha):
            notices.append(
                f"“{one.name}” and “{other.name}” overlap by {display(hectares, 2)} ha, at {place_of(shared)}."
            )
        if len(notices) == _MOST_NOTICES:
            return [*notices, "There may be more overlaps than these."]
    return notices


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
