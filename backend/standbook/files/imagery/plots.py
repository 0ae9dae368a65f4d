"""Laying plots out on a raster's grid, drawing those of the project and the donors, and taking their index."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import polars as pl
import shapely
from pyproj import Geod, Transformer
from rasterio.features import rasterize
from scipy.spatial import KDTree

from standbook.figures.numerals import display
from standbook.files.errors import FileError
from standbook.files.imagery.geotiffs import Raster, opened
from standbook.files.imagery.means import plot_means
from standbook.forest.benchmark.index import Floats, IndexTable, Places, on_the_globe
from standbook.forest.benchmark.sources import File, PlotDraw, Rasters
from standbook.forest.conversions import M2_PER_HA
from standbook.forest.land.layer import Layer, LayerSource

LEAST_INSIDE = 0.75
_LEAST_HA, _MOST_HA = 0.01, 10
_MOST_CELLS = 100_000_000
_MOST_LAND_MISSED = 0.005
_CORNERS = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])


@dataclass(frozen=True)
class Plots:
    table: IndexTable
    """With no values yet."""
    corners: Floats
    crs: Any
    square_metres: float


def _pixel_m(dataset: Any) -> tuple[float, float]:
    """On the ground, at the raster's middle."""
    x, y = dataset.transform @ (dataset.width / 2 + np.array([0, 1, 0]), dataset.height / 2 + np.array([0, 0, 1]))
    east, north = Transformer.from_crs(dataset.crs.to_wkt(), "OGC:CRS84", always_xy=True).transform(x, y)
    across, down = Geod(ellps="WGS84").inv(east[[0, 0]], north[[0, 0]], east[1:], north[1:])[2]
    return float(across), float(down)


class _Grid:
    """Plots of whole pixels. In its own coordinates, each is a unit square."""

    def __init__(self, raster: Raster, side_m: float) -> None:
        dataset, sides = raster.dataset, _pixel_m(raster.dataset)
        if not all(0 < each < math.inf for each in sides):
            raise FileError(f"{raster.name} does not lie on the Earth. Check its projection.")
        across, down = (max(round(side_m / each), 1) for each in sides)
        self.hectares = across * down * sides[0] * sides[1] / M2_PER_HA
        if not 0.99 * _LEAST_HA <= self.hectares <= _MOST_HA:
            raise FileError(
                f"Plots of whole pixels of {raster.name} would have {display(self.hectares, 4)} ha, and must have from "
                f"{_LEAST_HA} to {_MOST_HA}. Change their side, or use finer pixels."
            )
        self.crs, self.transform = dataset.crs, dataset.transform @ dataset.transform.scale(across, down)
        self.rows, self.columns = dataset.height // down, dataset.width // across
        self.whole = shapely.box(0, 0, dataset.width / across, dataset.height / down)
        if self.rows * self.columns > _MOST_CELLS:
            raise FileError(f"{raster.name} holds over {_MOST_CELLS:,} plots. Clip it, or take larger plots.")
        self._from_degrees = Transformer.from_crs("OGC:CRS84", self.crs.to_wkt(), always_xy=True)
        around = self.degrees(shapely.get_coordinates(shapely.segmentize(self.whole, self.whole.length / 256)))
        if not np.isfinite(around).all():
            raise FileError(
                f"{raster.name} reaches beyond its own projection. Clip it to the donor pool and the project."
            )
        if np.ptp(around[:, 0]) > 180 > np.ptp(around[:, 0] % 360):
            around[:, 0] %= 360
        self.outline = shapely.make_valid(shapely.Polygon(around))

    def placed(self, shapes: Sequence[Any]) -> np.ndarray:
        """Those parts that lie near the raster, since a projection can fail far from its home."""

        def to_plots(points: Floats) -> Floats:
            return np.column_stack(~self.transform @ self._from_degrees.transform(*points.T))

        near = shapely.envelope(self.outline.buffer(0.05))
        parts = shapely.get_parts(np.array(shapes, dtype=object))
        is_beyond = ~shapely.covers(near, parts)
        parts[is_beyond] = shapely.intersection(parts[is_beyond], near)
        parts = shapely.get_parts(parts[shapely.area(parts) > 0])
        placed = shapely.transform(shapely.segmentize(parts[shapely.area(parts) > 0], 0.005), to_plots)
        return np.asarray(shapely.make_valid(placed, method="structure", keep_collapsed=False))

    def degrees(self, points: Floats) -> Floats:
        x, y = self.transform @ points.T
        return np.column_stack(self._from_degrees.transform(x, y, direction="INVERSE"))

    def origins(self, cells: Places) -> Floats:
        return np.column_stack([cells % self.columns, cells // self.columns]).astype(np.float64)

    def marked(self, *layers: tuple[np.ndarray, int]) -> Places:
        """The plots whose last mark is 1. Each layer marks every plot that its shapes touch."""
        shapes = [(each, mark) for some, mark in layers for each in some if not each.is_empty]
        if not (shapes and self.rows and self.columns):
            return np.zeros(0, np.intp)
        return np.flatnonzero(rasterize(shapes, (self.rows, self.columns), all_touched=True, dtype="uint8").view(bool))


def _drawn(cells: Places, wanted: int, seed: tuple[int, int], fits: Callable[[Places], np.ndarray]) -> Places:
    """The first that fit, in a random order. NumPy promises that PCG64's raw stream never changes."""
    bits, is_drawn, found = np.random.PCG64(seed), np.zeros(len(cells), bool), list[int]()
    left = len(cells)
    while len(found) < wanted and left:
        if left > 4 * wanted:
            places = (bits.random_raw(2 * max(wanted, 1000)) % np.uint64(len(cells))).astype(np.intp)
            places = places[np.sort(np.unique(places, return_index=True)[1])]
            places = places[~is_drawn[places]]
        else:
            places = np.flatnonzero(~is_drawn)[np.argsort(bits.random_raw(left), kind="stable")]
        is_drawn[places], left = True, left - len(places)
        found += cells[places][fits(cells[places])].tolist()
    return np.sort(np.array(found[:wanted], dtype=np.intp))


def _project_plots(grid: _Grid, draw: PlotDraw, land: np.ndarray, name: str) -> Places:
    shapes = np.array([each.shape for each in draw.land], dtype=object)
    beyond = shapely.difference(shapes[~shapely.covers(grid.outline, shapes)], grid.outline)
    if shapely.area(beyond).sum() > _MOST_LAND_MISSED * shapely.area(shapes).sum():
        raise FileError(f"{name} does not cover all of the cohort's land. Check its projection, or export a wider one.")
    tree = shapely.STRtree(land)

    def is_inside(cells: Places) -> np.ndarray:
        origins = grid.origins(cells)
        squares = np.asarray(shapely.box(*origins.T, *(origins + 1).T))
        plot, part = tree.query(squares, "intersects")
        pieces = np.asarray(shapely.intersection(squares[plot], land[part]))
        shares = np.bincount(plot, shapely.area(pieces), len(cells))
        for each in np.flatnonzero((np.bincount(plot, minlength=len(cells)) > 1) & (shares >= LEAST_INSIDE)):
            shares[each] = shapely.union_all(pieces[plot == each]).area
        return np.asarray(shares >= LEAST_INSIDE - 1e-9)

    if not len(found := _drawn(grid.marked((land, 1)), draw.project_plots, (draw.seed, 0), is_inside)):
        raise FileError(
            f"No plot of {display(grid.hectares, 2)} ha has {LEAST_INSIDE:.0%} of its area on the cohort's land. Take "
            "smaller plots, or finer pixels."
        )
    return found


def draw_plots(draw: PlotDraw, content_of: Callable[[File], bytes], layer_of: Callable[[LayerSource], Layer]) -> Plots:
    with opened(draw.rasters, content_of) as rasters:
        if not (first := next((each for each in rasters if draw.start_year in each.years), None)):
            given = ", ".join(map(str, sorted(year for each in rasters for year in each.years)))
            raise FileError(f"There is no raster of the start year, {draw.start_year}. The years given are {given}.")
        grid = _Grid(first, draw.side_m)
    land = grid.placed([each.shape for each in draw.land])
    pool, *excluded = (
        grid.placed([each.shape for each in layer_of(source).features]) for source in (draw.pool, *draw.exclusions)
    )
    plots = _project_plots(grid, draw, land, first.name)
    near = KDTree(on_the_globe(grid.degrees(grid.origins(plots) + 0.5)))
    # A donor lies wholly in the pool, and touches neither the project nor an exclusion.
    pool = shapely.get_parts(shapely.union_all(pool))
    cells = grid.marked((pool, 1), (shapely.boundary(pool), 0), *((each, 0) for each in (land, *excluded)))

    def is_in_reach(some: Places) -> np.ndarray:
        return np.asarray(near.query(on_the_globe(grid.degrees(grid.origins(some) + 0.5)))[0] <= draw.radius_km)

    if not len(donors := _drawn(cells, draw.donors, (draw.seed, 1), is_in_reach)):
        raise FileError(
            f"No plot of {first.name} lies in {draw.pool.name}, outside the exclusions and the project, and within "
            f"{display(draw.radius_km)} km of it."
        )
    origins = grid.origins(np.concatenate([plots, donors]))
    places = pl.DataFrame(origins.astype(np.int64) + 1, ["column", "row"], orient="row")
    names = places.select(pl.format("R{}C{}", "row", "column")).to_series()
    corners = np.column_stack(grid.transform @ (origins[:, None] + _CORNERS).reshape(-1, 2).T).reshape(-1, 4, 2)
    notices = [f"The cohort's land holds only {len(plots):,} plots, and all are taken."] * (
        len(plots) < draw.project_plots
    )
    notices += [
        f"{source.name} lies beyond the raster, and excludes nothing."
        for source, shapes in zip(draw.exclusions, excluded, strict=True)
        if not shapely.intersects(grid.whole, shapes).any()
    ]
    is_project = np.arange(len(origins)) < len(plots)
    return Plots(
        IndexTable(names, is_project, {}, grid.degrees(origins + 0.5).round(7), notices),
        corners,
        grid.crs,
        grid.hectares * M2_PER_HA,
    )


def index_of(plots: Plots, settings: Rasters, content_of: Callable[[File], bytes]) -> IndexTable:
    is_project, notices = plots.table.is_project, list(plots.table.notices)
    with opened(settings, content_of) as rasters:
        values = plot_means(plots.corners, plots.crs, rasters)
        names = {year: each.name for each in rasters for year in each.years}
        if coarse := [each.name for each in rasters if math.prod(_pixel_m(each.dataset)) > 1.5 * plots.square_metres]:
            raise FileError(f"The pixels of {coarse[0]} are larger than the plots. Take larger plots, or finer pixels.")
    for year, each in values.items():
        for whose, own in (("project plots", each[is_project]), ("donors", each[~is_project])):
            if np.isnan(own).all():
                raise FileError(f"{names[year]} has no data for any of the {whose} in {year}. It may miss the land.")
        if (each == 0).mean() > 0.01:
            notices.append(
                f"In {year}, {(each == 0).mean():.0%} of the plots are exactly 0. If that means no data, say so."
            )
    return replace(plots.table, values=dict(sorted(values.items())), notices=notices)
