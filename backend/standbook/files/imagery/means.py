"""The area-weighted mean of a raster over each plot."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from pyproj import Transformer
from rasterio.windows import Window

from standbook.files.errors import FileError
from standbook.files.imagery.geotiffs import Raster
from standbook.forest.benchmark.index import Floats, Places

LEAST_SEEN = 0.75
"""A plot with less of its area in valid pixels has no value for the year."""
_MOST_PLOT_PIXELS = 25_000_000
_STRIP_PIXELS, _AT_ONCE = 16_000_000, 1_000_000


class _Strip(NamedTuple):
    window: Window
    plots: Places
    pixels: Places
    """A row for each plot, of places in the flattened window."""
    shares: Floats
    """Of the plot's area."""


def _integral(height: Floats) -> Floats:
    """Of the height, held between 0 and 1."""
    return np.asarray(np.clip(height, 0, 1) ** 2 / 2 + np.maximum(height - 1, 0))


def _covered(corners: Floats, rows: int, columns: int) -> Floats:
    """The area that each plot has in each pixel, by Green's theorem, with a sign that tells which way round it runs."""
    tops, lefts = np.arange(rows)[:, None], np.arange(columns)
    areas = np.zeros((len(corners), rows, columns))
    for corner in range(corners.shape[1]):
        (x0, y0), (x1, y1) = (corners[:, each].T[..., None, None] for each in (corner - 1, corner))
        if (x0 == x1).all():
            continue
        enters, leaves = np.clip(x0, lefts, lefts + 1), np.clip(x1, lefts, lefts + 1)
        slope = (y1 - y0) / np.where(x1 == x0, 1, x1 - x0)
        first, last = (y0 + slope * (each - x0) - tops for each in (enters, leaves))
        is_level = np.abs(last - first) < 1e-7
        mean = np.clip((first + last) / 2, 0, 1)
        if not is_level.all():
            mean = np.where(is_level, mean, (_integral(last) - _integral(first)) / np.where(is_level, 1, last - first))
        areas += (leaves - enters) * mean
    return areas


def _in_pixels(corners: Floats, crs: Any, dataset: Any) -> Floats:
    x, y = corners.reshape(-1, 2).T
    if crs != dataset.crs:
        x, y = Transformer.from_crs(crs.to_wkt(), dataset.crs.to_wkt(), always_xy=True).transform(x, y)
    with np.errstate(invalid="ignore"):
        found = np.column_stack(~dataset.transform @ (x, y)).reshape(corners.shape)
        # Otherwise rounding would give a plot a sliver of the next pixel.
        return np.where(np.abs(found - found.round()) < 1e-7, found.round(), found)


def _strips(corners: Floats, raster: Raster) -> Iterator[_Strip]:
    """`corners` are in pixels. A plot that misses the raster is in no strip."""
    size = np.array([raster.dataset.width, raster.dataset.height])
    lows, highs = np.floor(corners.min(axis=1)), np.ceil(corners.max(axis=1))
    if not len(inside := np.flatnonzero((np.isfinite(lows + highs) & (highs > 0) & (lows < size)).all(axis=1))):
        return
    columns, rows = (highs - lows)[inside].max(axis=0).astype(int).tolist()
    if len(inside) * rows * columns > _MOST_PLOT_PIXELS:
        raise FileError(
            f"The plots cover over {_MOST_PLOT_PIXELS:,} pixels of {raster.name}. Take fewer donors, smaller plots or "
            "coarser pixels."
        )
    strip_of = lows[inside, 1] // max(_STRIP_PIXELS // (size[0] * len(raster.bands)), 1)
    for strip in np.unique(strip_of):
        plots = inside[strip_of == strip]
        low = lows[plots].astype(np.intp)
        parts = np.array_split(corners[plots] - low[:, None], 1 + len(plots) * rows * columns // _AT_ONCE)
        areas = np.concatenate([_covered(each, rows, columns) for each in parts])
        shares = areas / areas.sum(axis=(1, 2), keepdims=True)
        x, y = low[:, 0, None, None] + np.arange(columns), low[:, 1, None, None] + np.arange(rows)[:, None]
        shares[(shares < 1e-12) | (x < 0) | (x >= size[0]) | (y < 0) | (y >= size[1])] = 0
        x, y = np.clip(x, 0, size[0] - 1), np.clip(y, 0, size[1] - 1)
        left, top = int(x.min()), int(y.min())
        window = Window(left, top, int(x.max()) - left + 1, int(y.max()) - top + 1)
        pixels = (y - top) * window.width + x - left
        yield _Strip(window, plots, pixels.reshape(len(plots), -1), shares.reshape(len(plots), -1))


def plot_means(corners: Floats, crs: Any, rasters: Sequence[Raster]) -> dict[int, Floats]:
    """By year. `corners` has each plot's, in `crs`. Each raster is read on its own grid, and none is resampled."""
    found: dict[int, Floats] = {}
    grid, strips = None, list[_Strip]()
    for raster in rasters:
        dataset = raster.dataset
        if grid != (own := (dataset.crs, dataset.transform, dataset.shape, len(raster.bands))):
            grid, strips = own, list(_strips(_in_pixels(corners, crs, dataset), raster))
        found |= {year: np.full(len(corners), np.nan) for year in raster.years}
        for window, plots, pixels, shares in strips:
            for year, index in raster.index_at(window, pixels):
                is_seen = ~np.isnan(index)
                seen = np.einsum("ij,ij->i", shares, is_seen)
                sums = np.einsum("ij,ij->i", shares, np.where(is_seen, index, 0))
                found[year][plots] = sums / np.where(seen >= LEAST_SEEN - 1e-9, seen, np.nan)
    return found
