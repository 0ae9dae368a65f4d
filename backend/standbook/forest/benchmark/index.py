"""A stocking index, by plot and year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl
from numpy.typing import NDArray

from standbook.figures.numerals import display

Floats = NDArray[np.float64]
Places = NDArray[np.intp]

MOST_PROJECT_PLOTS, MOST_DONORS, MOST_CONTROLS, MOST_YEARS = 1000, 2_000_000, 10, 120
LEAST_SETS = 30
USUAL_NO_DATA = (-9999, -999, -32768, -32767, 32767, 65535)
_MOST_TIMES = 20
_EQUATOR_KM, _ECCENTRICITY_SQUARED = 6378.137, 0.00669438


class BenchmarkError(ValueError):
    """The plots or their values allow no benchmark. The message says what to do."""


@dataclass(frozen=True, eq=False)
class IndexTable:
    names: pl.Series
    is_project: NDArray[np.bool_]
    values: dict[int, Floats]
    """By calendar year. A plot that was not seen is NaN."""
    positions: Floats | None = None
    """Longitude and latitude."""
    notices: list[str] = field(default_factory=list)

    def seen(self, places: Places, years: Sequence[int]) -> Floats:
        """A row for each place and a column for each year. A place of −1 was never seen."""
        found = np.full((len(places), len(years)), np.nan)
        for column, year in enumerate(years):
            if year in self.values:
                found[:, column] = np.where(places < 0, np.nan, self.values[year][places])
        return found

    def places_of(self, names: Sequence[str]) -> Places:
        """−1 for a name that is not here."""
        wanted = pl.Series(names, dtype=pl.String).str.to_lowercase()
        own = self.names.str.to_lowercase()
        found = own.is_in(wanted.implode()).arg_true()
        places = dict(zip(own.gather(found), found, strict=True))
        return np.array([places.get(name, -1) for name in wanted], dtype=np.intp)


def check_scales(values: Mapping[int, Floats]) -> None:
    """A year that lacks the others' scale factor would pass for growth, or for its loss."""
    sizes = {year: float(np.nanmax(np.abs(each))) for year, each in values.items() if np.nansum(np.abs(each))}
    if sizes and max(sizes.values()) > _MOST_TIMES * min(sizes.values()):
        low, high = min(sizes, key=sizes.__getitem__), max(sizes, key=sizes.__getitem__)
        raise BenchmarkError(
            f"The index reaches {display(sizes[high])} in {high}, but only {display(sizes[low])} in {low}. Give every "
            "year the same scale factor, and leave out any number that stands for no data."
        )


def on_the_globe(positions: Floats) -> Floats:
    """Points in space, in km. Over 100 km a chord is a metre shorter than its arc."""
    longitude, latitude = np.radians(positions).T
    across = _EQUATOR_KM / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(latitude) ** 2)
    ring, height = across * np.cos(latitude), across * (1 - _ECCENTRICITY_SQUARED) * np.sin(latitude)
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), height])
