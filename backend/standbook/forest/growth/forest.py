"""Stands, and the options that each has. An option is one stand under one prescription, for one hectare."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]

YEARS_BEFORE = 10
"""How far before the start the stands are followed, for comparison with an older inventory."""

MOST_NAMED = 5


class GrowthError(ValueError):
    """The growth data cannot stand for the forest. The message says why."""


def some_of(names: Iterable[object]) -> str:
    listed = list(dict.fromkeys(map(str, names)))
    more = f" and {len(listed) - MOST_NAMED:,} more" if len(listed) > MOST_NAMED else ""
    return ", ".join(listed[:MOST_NAMED]) + more


class Stand(NamedTuple):
    name: str
    area_ha: float
    stratum: int = 0
    softwood_share: float = 1
    """Of what is harvested."""
    no_cut_share: float = 0
    limited_share: float = 0


@dataclass(frozen=True, eq=False)
class Cuts:
    """One element for each cut of each option, those after the horizon included."""

    option: Ints
    year: Ints
    since: Ints
    until: Ints
    """The stock falls, and the wood counts as harvested, in the years after `since` up to `until`."""
    volume_m3: Floats
    sawlog_share: Floats
    carbon_t: Floats | None
    """Where the model gives the harvest's carbon itself."""
    intensity: Floats
    """The share of the standing timber that it takes."""
    is_clearing: Flags
    discount: Floats
    """What a dollar from it is worth at the start. For a cut that repeats for ever, the sum over its repeats."""


class Pools(NamedTuple):
    live: Floats
    dead: Floats


@dataclass(frozen=True, eq=False)
class Forest:
    stands: tuple[Stand, ...]
    prescriptions: tuple[str, ...]
    stand: Ints
    """Of each option, in rising order. Every stand has one at least."""
    prescription: Ints
    years: Ints
    """From 0 to the horizon. Stocks lie on a straight line between them."""
    stocks: Pools
    """t C/ha, by option and by `years`. A year's stock is that after its cut."""
    before: Pools
    """By stand, for each of the years before the start, latest first. NaN where the model does not reach."""
    cuts: Cuts
    rate: float
    burned: Floats | None = None
    """t C/ha released by fire so far, like `stocks`."""
    regrown: Floats | None = None
    """By option, the share of its last cycle that is valued as repeating, where a model's run has to show that."""

    @property
    def horizon(self) -> int:
        return int(self.years[-1])

    @cached_property
    def first_options(self) -> Ints:
        return np.searchsorted(self.stand, np.arange(len(self.stands)))

    def of_stands(self, field: str) -> Floats:
        return np.array([getattr(each, field) for each in self.stands], dtype=np.float64)

    @cached_property
    def area_ha(self) -> Floats:
        """Of each option's whole stand."""
        return self.of_stands("area_ha")[self.stand]

    @cached_property
    def stratum(self) -> Ints:
        return self.of_stands("stratum").astype(np.intp)[self.stand]

    @cached_property
    def product_shares(self) -> Floats:
        """By cut, in the order of `wood_products.PRODUCTS`."""
        soft = self.of_stands("softwood_share")[self.stand[self.cuts.option]]
        sawlog = self.cuts.sawlog_share
        return np.column_stack([soft * sawlog, soft * (1 - sawlog), (1 - soft) * sawlog, (1 - soft) * (1 - sawlog)])

    @cached_property
    def discounts(self) -> Floats:
        """By cut: its discount, with a repeat held to what regrows."""
        cuts = self.cuts
        if self.regrown is None:
            return cuts.discount
        return cuts.discount * np.where(cuts.year > self.horizon, self.regrown[cuts.option], 1)

    @cached_property
    def heaviest_cut(self) -> Floats:
        """By option. Nothing for one that is never cut."""
        found = np.zeros(len(self.stand))
        np.maximum.at(found, self.cuts.option, self.cuts.intensity)
        return found

    @cached_property
    def _keys(self) -> Ints:
        return self.stand * len(self.prescriptions) + self.prescription

    def options_of(self, stands: Ints, prescriptions: Ints) -> Ints:
        """−1 where a stand does not have that prescription."""
        wanted = stands * len(self.prescriptions) + prescriptions
        places = np.minimum(np.searchsorted(self._keys, wanted), len(self._keys) - 1)
        return np.where(self._keys[places] == wanted, places, -1)

    def per_option(self, by_cut: Floats) -> Floats:
        return np.bincount(self.cuts.option, by_cut, len(self.stand)).astype(np.float64)


def read_at(years: Ints, values: Floats, points: Ints) -> Floats:
    """Each row at `points`, in a straight line between its known values. NaN beyond them."""
    known, places = ~np.isnan(values), np.arange(len(years))
    earlier = np.maximum.accumulate(np.where(known, places, -1), axis=1)
    later = np.minimum.accumulate(np.where(known, places, len(years))[:, ::-1], axis=1)[:, ::-1]
    inside = (points >= years[0]) & (points <= years[-1])
    points = np.clip(points, years[0], years[-1])
    low = earlier[:, np.searchsorted(years, points, "right") - 1]
    high = later[:, np.searchsorted(years, points)]
    found = inside & (low >= 0) & (high < len(years))
    low = np.where(found, low, 0)
    high = np.where(found, high, 0)
    weight = (points - years[low]) / np.maximum(years[high] - years[low], 1)
    first = np.take_along_axis(values, low, 1)
    second = np.take_along_axis(values, high, 1)
    return np.where(found, first + (second - first) * weight, np.nan)
