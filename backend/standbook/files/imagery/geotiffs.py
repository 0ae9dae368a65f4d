"""GeoTIFFs, opened in memory and as nothing else, and the year that each band belongs to."""

import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import rasterio
from rasterio.enums import MaskFlags
from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from standbook.files.archive import unpack
from standbook.files.errors import FileError
from standbook.forest.benchmark.index import MOST_YEARS, USUAL_NO_DATA, Floats
from standbook.forest.benchmark.sources import File, Rasters

MAX_BYTES = 2**30
MOST_PIXELS = 400_000_000
"""Of one band."""
_MOST_BLOCK_BYTES = 2**30
_YEAR = re.compile(r"(?<!\d)((?:19[7-9]|20\d)\d)(?:[01]\d[0-3]\d)?(?!\d)")
_SIGNATURES = (b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+")
# GDAL would otherwise look for files beside this one, and keep a twentieth of the memory as its cache.
_ALONE = {"GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR", "GDAL_PAM_ENABLED": "NO", "GDAL_CACHEMAX": 64 * 2**20}


@dataclass(frozen=True)
class Raster:
    name: str
    dataset: Any
    settings: Rasters
    years: dict[int, tuple[int, ...]]
    """Each year's band, or its red and near-infrared bands, counted from 1."""

    @property
    def bands(self) -> list[int]:
        return sorted({band for each in self.years.values() for band in each})

    def index_at(self, window: Window, pixels: np.ndarray) -> Iterator[tuple[int, Floats]]:
        """Each year's index at these places in the flattened window. No data is NaN."""
        dataset, bands = self.dataset, self.bands
        try:
            stored = dict(
                zip(bands, (each.ravel()[pixels] for each in dataset.read(bands, window=window)), strict=True)
            )
            flags = dataset.mask_flag_enums[bands[0] - 1]
            is_masked = (
                MaskFlags.per_dataset in flags and dataset.read_masks(bands[0], window=window).ravel()[pixels] == 0
            )
        except RasterioError:
            raise FileError(f"{self.name} is damaged, or was not copied to its end.") from None
        for year, own in self.years.items():
            index, *near_infrared = (self._scaled(band, stored[band]) for band in own)
            if near_infrared:
                red, near = np.maximum(index, 0), np.maximum(near_infrared[0], 0)
                # Landsat and Sentinel fill their margins with zeros.
                is_filled = (stored[own[0]] == 0) & (stored[own[1]] == 0)
                index = (near - red) / np.where(is_filled | (near + red == 0), np.nan, near + red)
            yield year, np.where(is_masked, np.nan, index)

    def _scaled(self, band: int, stored: np.ndarray) -> Floats:
        dataset, given = self.dataset, self.settings
        values = stored.astype(np.float64)
        values[np.isinf(values)] = np.nan
        for mark in (dataset.nodatavals[band - 1], given.no_data):
            if mark is not None:
                values[np.abs(values - mark) <= 1e-7 * abs(mark)] = np.nan
        if (is_mark := np.isin(values, USUAL_NO_DATA) | (np.abs(values) > 1e12)).any():
            raise FileError(
                f"{self.name} holds {values[is_mark][0]:g}, which seems to stand for no data, and does not declare it. "
                "Give it as the value for no data."
            )
        scale = dataset.scales[band - 1] if given.scale is None else given.scale
        offset = dataset.offsets[band - 1] if given.offset is None else given.offset
        return np.asarray(values * scale + offset)


def _open(name: str, content: bytes, stack: ExitStack) -> Any:
    if not content.startswith(_SIGNATURES):
        raise FileError(f"{name} is not a GeoTIFF. Export it as one.")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)
            dataset = stack.enter_context(stack.enter_context(rasterio.MemoryFile(content)).open(driver="GTiff"))
    except (RasterioError, CRSError, ValueError):
        raise FileError(f"{name} is damaged, or is not a GeoTIFF.") from None
    grid = dataset.transform
    if (
        not (dataset.crs and (dataset.crs.is_geographic or dataset.crs.is_projected))
        or grid.is_identity
        or not 0 < abs(grid.determinant) < np.inf
    ):
        raise FileError(f"{name} does not say where on the Earth it lies. Export it with its projection.")
    if dataset.width * dataset.height > MOST_PIXELS:
        raise FileError(f"{name} has over {MOST_PIXELS:,} pixels in a band. Clip it to the donor pool and the project.")
    if "complex" in dataset.dtypes[0] or np.prod(dataset.block_shapes[0]) * dataset.count * 8.0 > _MOST_BLOCK_BYTES * 4:
        raise FileError(f"{name} is stored in an unusual way. Export it again with real numbers, in tiles.")
    return dataset


def _years_in(text: str | None) -> set[int]:
    return set(map(int, _YEAR.findall(text or "")))


def _band_years(name: str, dataset: Any, first: int | None) -> Sequence[int]:
    named = [_years_in(each) for each in dataset.descriptions]
    if all(len(each) == 1 for each in named):
        years = [min(each) for each in named]
        if len(set(years)) < len(years):
            raise FileError(f"{name} has several bands for one year. Make one composite for each year.")
        if first and first != years[0]:
            raise FileError(f"{name}: its first band is named for {years[0]}, not {first}.")
        return years
    in_name = _years_in(name)
    if not (first := first or min(in_name, default=None)):
        raise FileError(f"{name} does not name the years of its bands. Give the year of the first.")
    years = list(range(first, first + dataset.count))
    if len(in_name) > 1 and max(in_name) != years[-1]:
        raise FileError(f"{name} has {dataset.count} bands, and not one for each of {first} to {max(in_name)}.")
    return years


def _years_of(name: str, dataset: Any, year: int | None, settings: Rasters) -> dict[int, tuple[int, ...]]:
    if dataset.count > MOST_YEARS:
        raise FileError(f"{name} has {dataset.count} bands. Make one composite for each year, of the same season.")
    if settings.holds == "years":
        return {each: (band,) for band, each in enumerate(_band_years(name, dataset, year), 1)}
    named = _years_in(name.rpartition("/")[2]) or _years_in(name)
    if year and named and year not in named:
        raise FileError(f"{name} is given as {year}, but its name says {min(named)}. Correct one of the two.")
    if not year and len(named) != 1:
        raise FileError(f"The name of {name} does not tell its year. Give the year.")
    is_index = settings.holds == "index"
    bands = (
        (settings.band or int(dataset.count == 1),) if is_index else (settings.red or 0, settings.near_infrared or 0)
    )
    if not all(0 < each <= dataset.count for each in bands) or len(set(bands)) < len(bands):
        wanted = "which holds the index" if is_index else "which is red, and which near infrared"
        raise FileError(f"{name} has {dataset.count} band{'s' * (dataset.count > 1)}. Say {wanted}.")
    is_whole = np.issubdtype(dataset.dtypes[0], np.integer)
    if not is_index and is_whole and dataset.scales[bands[0] - 1] == 1 and None in (settings.scale, settings.offset):
        raise FileError(
            f"{name} holds reflectance as whole numbers, and does not declare their scale factor and offset. Give "
            "both, since an offset changes the index."
        )
    return {year or min(named): bands}


def _members(file: File, content: bytes) -> dict[str, bytes]:
    if not content.startswith(b"PK\x03\x04"):
        return {file.name: content}
    members = unpack(content, file.name, 2 * MAX_BYTES)
    if not (found := {name: each for name, each in members.items() if name.lower().endswith((".tif", ".tiff"))}):
        raise FileError(f"{file.name} holds no .tif file.")
    return found


@contextmanager
def opened(settings: Rasters, content_of: Callable[[File], bytes]) -> Iterator[list[Raster]]:
    with ExitStack() as stack:
        stack.enter_context(rasterio.Env(**_ALONE))
        found: list[Raster] = []
        for file, year in settings.images:
            if len(content := content_of(file)) > MAX_BYTES:
                raise FileError(f"{file.name} is larger than 1 GB. Clip it to the donor pool and the project.")
            for name, each in sorted((members := _members(file, content)).items()):
                dataset = _open(name, each, stack)
                raster = Raster(
                    name, dataset, settings, _years_of(name, dataset, None if len(members) > 1 else year, settings)
                )
                for other in found:
                    if twice := other.years.keys() & raster.years.keys():
                        raise FileError(
                            f"{other.name} and {name} are both of {min(twice)}. Give one mosaic for each year."
                        )
                found.append(raster)
        yield found
