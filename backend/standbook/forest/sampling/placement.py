"""Where planned plots go. The same seed gives the same places."""

import math
import random
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import Proj
from shapely.geometry.base import BaseGeometry

from standbook.figures.figure import CalculationError
from standbook.forest.land.geometry import as_array, parts_of, polygons_in
from standbook.forest.land.tract import Tract, are_mapped
from standbook.forest.sampling.design import PlannedPlot, by_area

Points = NDArray[np.float64]

_MOST_TRIES = 5_000_000
_TOO_THIN = "A stratum is too thin or scattered for plots to be placed in it."


@lru_cache(maxsize=8)
def place_plots(
    strata: tuple[Tract, ...],
    counts: tuple[int, ...],
    parcels: tuple[Tract, ...],
    seed: int,
    area_m2: float | None,
    *,
    on_grid: bool,
) -> list[PlannedPlot]:
    """Only mapped strata get positions. Plots may fall at an edge, since keeping them from it would bias the sample."""
    placed: list[tuple[str, str, float | None, float | None]] = []
    in_parcels = _pieces(strata, parcels) if are_mapped(strata) else [{}] * len(strata)
    for stratum, count, own in zip(strata, counts, in_parcels, strict=True):
        # Python's generator gives the same numbers in every version.
        chance = random.Random(f"{seed} {stratum.name}")  # noqa: S311
        if not stratum.pieces:
            placed += [
                (stratum.name, name, None, None)
                for name in _unmapped(count, chance, parcels if len(strata) == 1 else ())
            ]
            continue
        centre = stratum.shape.centroid
        equal_area = Proj(proj="laea", lon_0=centre.x, lat_0=centre.y, ellps="WGS84")
        pieces = {name: _projected(shape, equal_area) for name, shape in own.items()}
        if on_grid:
            points = _on_grid(list(pieces.values()), count, chance)
        else:
            shares = by_area(count, [each.area for each in pieces.values()], chance.random())
            points = [_at_random(shape, share, chance) for shape, share in zip(pieces.values(), shares, strict=True)]
        for parcel, some in zip(pieces, points, strict=True):
            degrees = (equal_area(x, y, inverse=True) for x, y in some.tolist())
            placed += [
                (stratum.name, parcel, round(latitude, 7), round(longitude, 7)) for longitude, latitude in degrees
            ]
    digits = max(3, len(str(len(placed))))
    return [PlannedPlot(f"P{number:0{digits}}", *each, area_m2) for number, each in enumerate(placed, 1)]


def _projected(shape: BaseGeometry, projection: Proj) -> BaseGeometry:
    return shapely.transform(
        shapely.segmentize(shape, 0.005), lambda points: np.column_stack(projection(points[:, 0], points[:, 1]))
    )


def _unmapped(count: int, chance: random.Random, parcels: tuple[Tract, ...]) -> list[str]:
    if not parcels:
        return [""] * count
    shares = by_area(count, [each.area_ha for each in parcels], chance.random())
    return [each.name for each, share in zip(parcels, shares, strict=True) for _ in range(share)]


def _pieces(strata: tuple[Tract, ...], parcels: tuple[Tract, ...]) -> list[dict[str, BaseGeometry]]:
    """For each stratum, its land in each parcel."""
    if not are_mapped(parcels):
        return [{"": each.shape} for each in strata]
    tree = shapely.STRtree(as_array([each.shape for each in parcels]))
    found = []
    for stratum in strata:
        parts, own, pieces = parts_of(stratum.shape), {each.digest for each in stratum.pieces}, {}
        part, parcel = tree.query(parts)
        for place in np.unique(parcel).tolist():
            each = parcels[place]
            if each.pieces[0].digest in own:
                pieces[each.name] = each.shape
            elif len(land := parts_of(shapely.intersection(parts[part[parcel == place]], each.shape))):
                pieces[each.name] = shapely.MultiPolygon(land.tolist())
        if not pieces:
            raise CalculationError(
                f"The stratum “{stratum.name}” lies outside the parcels, so no plot can be placed in it."
            )
        found.append(pieces)
    return found


def _at_random(shape: BaseGeometry, count: int, chance: random.Random) -> Points:
    parts, found = polygons_in(shape), []
    shapely.prepare(parts)
    for part in chance.choices(parts, [each.area for each in parts], k=count):
        west, south, east, north = part.bounds
        tries = (
            (west + (east - west) * chance.random(), south + (north - south) * chance.random()) for _ in range(100_000)
        )
        if (point := next((each for each in tries if shapely.contains_xy(part, *each)), None)) is None:
            raise CalculationError(_TOO_THIN)
        found.append(point)
    return np.array(found).reshape(-1, 2)


def _on_grid(shapes: list[BaseGeometry], count: int, chance: random.Random) -> list[Points]:
    """One square grid over the whole stratum, drawn tighter until it holds enough plots."""
    spacing = math.sqrt(sum(each.area for each in shapes) / count)
    start = (chance.random(), chance.random())
    while True:
        found = [np.vstack([_nodes_in(part, spacing, start) for part in polygons_in(each)]) for each in shapes]
        if sum(map(len, found)) >= count:
            return found
        spacing *= 0.99


def _nodes_in(part: shapely.Polygon, spacing: float, start: tuple[float, float]) -> Points:
    west, south, east, north = np.array(part.bounds) / spacing - (*start, *start)
    if (east - west + 1) * (north - south + 1) > _MOST_TRIES:
        raise CalculationError(_TOO_THIN)
    columns, rows = np.meshgrid(np.arange(math.ceil(west), east), np.arange(math.ceil(south), north))
    nodes: Points = (np.column_stack([columns.ravel(), rows.ravel()]) + start) * spacing
    inside: Points = nodes[shapely.contains_xy(part, *nodes.T)]
    return inside
