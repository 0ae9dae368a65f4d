"""Everything that decides a stocking index's plots and their values."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from standbook.forest.land.layer import LayerSource
from standbook.forest.land.tract import Tract


class File(NamedTuple):
    name: str
    sha256: str = ""


class Image(NamedTuple):
    """A GeoTIFF, or a zip of them."""

    file: File
    year: int | None = None
    """That of its first band, where neither its name nor its bands say."""


@dataclass(frozen=True)
class Rasters:
    images: tuple[Image, ...]
    holds: Literal["index", "years", "reflectance"] = "index"
    band: int | None = None
    red: int | None = None
    near_infrared: int | None = None
    scale: float | None = None
    """This and the next two take the place of what a file declares."""
    offset: float | None = None
    no_data: float | None = None


IndexSource = File | Rasters


@dataclass(frozen=True)
class PlotDraw:
    """How plots are laid out and drawn, on the grid of the start year's raster."""

    rasters: Rasters
    start_year: int
    land: tuple[Tract, ...]
    pool: LayerSource
    exclusions: tuple[LayerSource, ...] = ()
    side_m: float = 30
    project_plots: int = 100
    donors: int = 20_000
    radius_km: float = 100
    seed: int = 1
