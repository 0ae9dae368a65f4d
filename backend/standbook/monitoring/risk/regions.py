"""How hard climate change is projected to hit each of the IPCC's 46 reference regions.

The changes, the confidence in them and the bands are those of Verra's workbook, which takes them from the IPCC's Sixth
Assessment Report. A blank in `regions.csv` is a driver with no projection.
"""

import csv
from bisect import bisect_right
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import fmean

# The size of the change, up or down, at which each of the levels 1 to 5 begins.
_BANDS = {
    "warming": (1, 2, 3, 4, 5),
    "heat": (0, 41, 81, 121, 160),
    "cold": (1, 2, 3, 4, 5),
    "rain": (0, 10, 20, 30, 40),
    "floods": (0, 0.01, 0.02, 0.05, 0.1),
    "landslides": (1, 2, 3, 4, 5),
    "soil_moisture": (0, 1, 2, 3, 4),
    "drought": (0.5, 1, 1.5, 2, 2.5),
    "wind": (1, 2, 4, 6, 8),
    "cyclones": (1, 3, 5, 10, 13),
    "coastal_floods": (0.1, 0.2, 0.4, 0.6, 0.8),
    "coastal_erosion": (0, 50, 100, 150, 200),
}
_FIRE_WEATHER = ("heat", "drought", "wind")
_COASTAL = ("coastal_floods", "coastal_erosion")
_WEIGHTS = {"high": 1, "medium": 0.75, "low": 0.5, "": 0}
_COUNTS_FROM = 2


@dataclass(frozen=True)
class Region:
    name: str
    impacts: dict[str, float]
    """Each driver's level times the confidence in it, where it has a level."""

    @property
    def strong(self) -> dict[str, float]:
        """The drivers on land that can raise the natural risk."""
        return {key: each for key, each in self.impacts.items() if each >= _COUNTS_FROM and key not in _COASTAL}

    @property
    def coastal(self) -> float:
        found = [self.impacts[each] for each in _COASTAL if each in self.impacts]
        return fmean(found) if found else 0


def _region(row: dict[str, str]) -> Region:
    banded = {key: bisect_right(bands, abs(float(row[key]))) for key, bands in _BANDS.items() if row[key]}
    levels: dict[str, float] = {key: level for key, level in banded.items() if level}
    levels["fire_weather"] = fmean(levels[each] for each in _FIRE_WEATHER if each in levels)
    return Region(row["name"], {key: level * _WEIGHTS[row[f"{key}_confidence"]] for key, level in levels.items()})


@cache
def regions() -> dict[str, Region]:
    """By the IPCC's abbreviation."""
    lines = Path(__file__).with_name("regions.csv").read_text("utf-8").splitlines()
    return {row["region"]: _region(row) for row in csv.DictReader(lines)}
