"""Areas on the ellipsoid, and what lies where. A shape is held only against its neighbours, never against all."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import Geod
from shapely.geometry.base import BaseGeometry

from standbook.forest.conversions import M2_PER_HA
from standbook.forest.land.tract import Tract

Shapes = NDArray[np.object_]
Rings = list[list[tuple[float, float]]]
_ELLIPSOID = Geod(ellps="WGS84")
_AT_ONCE = 64
_STEPS_ACROSS = 5000


def polygons_in(shape: BaseGeometry | None) -> list[shapely.Polygon]:
    if isinstance(shape, shapely.Polygon):
        return [] if shape.is_empty else [shape]
    return [polygon for part in getattr(shape, "geoms", ()) for polygon in polygons_in(part)]


def area_ha(shape: BaseGeometry) -> float:
    def enclosed(ring: shapely.LinearRing) -> float:
        return abs(_ELLIPSOID.polygon_area_perimeter(*shapely.get_coordinates(ring).T)[0])

    return sum(enclosed(each.exterior) - sum(map(enclosed, each.interiors)) for each in polygons_in(shape)) / M2_PER_HA


def as_array(shapes: Sequence[BaseGeometry | None]) -> Shapes:
    return np.array(shapes, dtype=object)


def parts_of(shapes: BaseGeometry | Shapes) -> Shapes:
    parts = shapely.get_parts(shapely.get_parts(shapes))
    return np.asarray(parts[shapely.area(parts) > 0])


def merged(shapes: Sequence[BaseGeometry] | Shapes) -> BaseGeometry:
    return shapes[0] if len(shapes) == 1 else shapely.disjoint_subset_union_all(shapes)


def place_of(shape: BaseGeometry) -> str:
    point = shape.representative_point()
    return f"latitude {point.y:.5f}, longitude {(point.x + 180) % 360 - 180:.5f}"


def common_land(shapes: Shapes, others: Shapes | None = None) -> Iterator[tuple[int, int, BaseGeometry]]:
    """The places of each two that share land, and that land. With no `others`, each pair of `shapes` once."""
    tree = shapely.STRtree(shapes if others is None else others)
    for start in range(0, len(shapes), _AT_ONCE):
        first, second = tree.query(shapes[start : start + _AT_ONCE])
        order = np.lexsort((second, first))
        first, second = first[order] + start, second[order]
        if others is None:
            first, second = first[first < second], second[first < second]
        is_met = shapely.intersects(shapes[first], tree.geometries[second])
        first, second = first[is_met], second[is_met]
        land = shapely.intersection(shapes[first], tree.geometries[second])
        yield from (each for each in zip(first.tolist(), second.tolist(), land, strict=True) if each[2].area > 0)


def hectares_beyond(shapes: Shapes, within: Shapes) -> float:
    parts, outer = parts_of(shapes), parts_of(within)
    same = set(shapely.to_wkb(outer))
    parts = parts[[each not in same for each in shapely.to_wkb(parts)]]
    # Asked this way round, a large outer shape is prepared once for all that it holds.
    parts = np.delete(parts, shapely.STRtree(parts).query(outer, "covers")[1])
    tree = shapely.STRtree(outer)
    left = [shapely.difference(each, merged(outer[tree.query(each)])) for each in parts]
    return area_ha(merged(parts_of(as_array(left))))


@lru_cache(maxsize=32)
def hectares_outside(tracts: tuple[Tract, ...], within: tuple[Tract, ...]) -> float:
    same = {piece.digest for each in within for piece in each.pieces}
    if not (shapes := [piece.shape for each in tracts for piece in each.pieces if piece.digest not in same]):
        return 0
    return hectares_beyond(as_array(shapes), as_array([piece.shape for each in within for piece in each.pieces]))


def rings_of(groups: Sequence[Sequence[BaseGeometry]]) -> list[Rings]:
    """Each group's rings, with no more detail than a map of them all can show when zoomed in a little."""
    shapes, owners = (
        as_array([each for group in groups for each in group]),
        np.repeat(range(len(groups)), [*map(len, groups)]),
    )
    west, south, east, north = shapely.total_bounds(shapes)
    parts, of_shape = shapely.get_parts(shapes, return_index=True)
    simple = np.asarray(
        shapely.simplify(parts, max(east - west, north - south) / _STEPS_ACROSS, preserve_topology=False)
    )
    # A parcel that is smaller than the map's detail still gets its mark.
    polygons, of_part = shapely.get_parts(
        np.where(shapely.is_empty(simple), shapely.envelope(parts), simple), return_index=True
    )
    rings, of_polygon = shapely.get_rings(polygons, return_index=True)
    points = [*map(tuple, shapely.get_coordinates(rings).round(6).tolist())]
    ends = np.cumsum(shapely.get_num_coordinates(rings)).tolist()
    found: list[Rings] = [[] for _ in groups]
    for owner, start, end in zip(owners[of_shape[of_part[of_polygon]]].tolist(), [0, *ends], ends, strict=False):
        found[owner].append(points[start:end])
    return found


@lru_cache(maxsize=32)
def outlines(tracts: tuple[Tract, ...]) -> list[Rings]:
    return rings_of([[each.shape] for each in tracts])


def tract_of_each(tracts: Sequence[Tract], positions: NDArray[np.float64]) -> NDArray[np.intp]:
    """The place of a tract that holds each longitude and latitude, or −1."""
    found = np.full(len(positions), -1)
    tract, point = tracts_holding(tracts, positions)
    found[point] = tract
    return found


def tracts_holding(
    tracts: Sequence[Tract], positions: NDArray[np.float64]
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The places of a tract and of a position, for each that lies in one."""
    shapes = as_array([piece.shape for each in tracts for piece in each.pieces])
    owners = np.repeat(np.arange(len(tracts)), [len(each.pieces) for each in tracts])
    if not (len(shapes) and len(positions)):
        return owners[:0], owners[:0]
    # Land across the date line is held with longitudes beyond 180.
    turns = (0, 360) if shapely.total_bounds(shapes)[2] > 180 else (0,)
    points = shapely.points(np.vstack([positions + np.array([turn, 0]) for turn in turns]))
    piece, point = shapely.STRtree(np.asarray(points)).query(shapes, "intersects")
    return owners[piece], point % len(positions)
