"""A schedule gives each option its share of its stand. This adds up what follows from one, year by year."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from standbook.forest.growth.forest import Floats, Forest, Ints, Pools, read_at


@dataclass(frozen=True, eq=False)
class Schedule:
    forest: Forest
    shares: Floats

    @cached_property
    def hectares(self) -> Floats:
        return self.shares * self.forest.area_ha

    @cached_property
    def chosen(self) -> Ints:
        return np.flatnonzero(self.shares)

    @cached_property
    def chosen_cuts(self) -> Ints:
        return np.flatnonzero(self.shares[self.forest.cuts.option])

    def yearly(self, per_hectare: Floats, last_year: int) -> Floats:
        """By chosen option and by year, from year 0, for its whole area."""
        read = read_at(self.forest.years, per_hectare[self.chosen], np.arange(last_year + 1))
        return read * self.hectares[self.chosen, None]

    def by_stratum(self, by_chosen: Floats, strata: int) -> Floats:
        found = np.zeros((strata, *by_chosen.shape[1:]))
        np.add.at(found, self.forest.stratum[self.chosen], by_chosen)
        return found

    def stocks(self, last_year: int, strata: int) -> Pools:
        return Pools(*(self.by_stratum(self.yearly(pool, last_year), strata) for pool in self.forest.stocks))

    def harvest(self, per_hectare: Floats, last_year: int) -> Floats:
        """By chosen option, product and year from 1. `per_hectare` is what each cut yields."""
        cuts, which = self.forest.cuts, self.chosen_cuts
        which = which[cuts.since[which] < last_year]
        since = cuts.since[which, None]
        until = cuts.until[which, None]
        years = np.arange(1, last_year + 1)
        in_year = ((years > since) & (years <= until)) / (until - since)
        amounts = (per_hectare[which] * self.hectares[cuts.option[which]])[:, None] * self.forest.product_shares[which]
        found = np.zeros((len(self.chosen), amounts.shape[1], last_year))
        np.add.at(found, np.searchsorted(self.chosen, cuts.option[which]), amounts[:, :, None] * in_year[:, None, :])
        return found

    def area_by_prescription(self) -> dict[str, float]:
        areas = np.bincount(self.forest.prescription, self.hectares)
        return {self.forest.prescriptions[each]: float(areas[each]) for each in np.flatnonzero(areas)}
