"""The linear programme: each stand's area is shared among its options, within limits on the forest's totals."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from standbook.forest.growth.forest import Flags, Floats, Forest

NO_CUT_ZONES, LIMITED_ZONES = "No-cut zones", "Limited zones"


@dataclass(frozen=True)
class Rules:
    period_years: int
    limited_intensity: float = 0
    """The heaviest cut that a limited zone allows."""
    largest_cut_m3: float | None = None
    smallest_cut_m3: float | None = None
    largest_clearing_ha: float | None = None
    largest_rise: float | None = None
    largest_fall: float | None = None
    """Both as shares of the volume of the period before."""
    ending_share: float | None = None
    """Of the opening live carbon."""


class Limit(NamedTuple):
    """Σ weight × total ≤ bound."""

    family: str
    period: int
    """From 1, or 0 for one that belongs to no period."""
    weights: dict[int, float]
    bound: float
    unit: str

    @property
    def name(self) -> str:
        return f"{self.family}, period {self.period}" if self.period else self.family


class Zone(NamedTuple):
    name: str
    shares: Floats
    """By stand: what must go to the options that are allowed."""
    allows: Flags


@dataclass(frozen=True, eq=False)
class Model:
    forest: Forest
    rules: Rules

    @property
    def periods(self) -> int:
        return -(-self.forest.horizon // self.rules.period_years)

    @cached_property
    def totals(self) -> Floats:
        """By option, for its whole stand: m³ cut in each period, hectares cleared in each, and ending live t C."""
        forest, cuts, periods = self.forest, self.forest.cuts, self.periods
        within, width = cuts.year <= forest.horizon, 2 * periods + 1
        cells = cuts.option[within] * width + np.maximum(cuts.year[within] - 1, 0) // self.rules.period_years
        amounts = np.concatenate([cuts.volume_m3[within], cuts.is_clearing[within]])
        counted = np.bincount(np.concatenate([cells, cells + periods]), amounts, len(forest.stand) * width)
        found = counted.astype(np.float64, copy=False).reshape(-1, width)
        found[:, -1] = forest.stocks.live[:, -1]
        found *= forest.area_ha[:, None]
        return found

    @cached_property
    def limits(self) -> list[Limit]:
        rules, forest, found = self.rules, self.forest, []
        for place in range(self.periods):
            # A last period that the horizon cuts short cannot be held to a whole period's volume.
            period = place + 1
            is_whole = (place + 1) * rules.period_years <= forest.horizon
            if rules.largest_cut_m3 is not None:
                found.append(Limit("Largest cut", period, {place: 1}, rules.largest_cut_m3, "m³"))
            if rules.smallest_cut_m3 is not None and is_whole:
                found.append(Limit("Smallest cut", period, {place: -1}, -rules.smallest_cut_m3, "m³"))
            if rules.largest_clearing_ha is not None:
                cleared = {self.periods + place: 1.0}
                found.append(Limit("Largest area cleared", period, cleared, rules.largest_clearing_ha, "ha"))
            if place and rules.largest_rise is not None:
                found.append(Limit("Rise in volume", period, {place: 1, place - 1: -1 - rules.largest_rise}, 0, "m³"))
            if place and rules.largest_fall is not None and is_whole:
                found.append(Limit("Fall in volume", period, {place: -1, place - 1: 1 - rules.largest_fall}, 0, "m³"))
        if rules.ending_share is not None:
            opening = float((forest.stocks.live[:, 0] * forest.area_ha)[forest.first_options].sum())
            found.append(Limit("Ending stock", 0, {2 * self.periods: -1}, -rules.ending_share * opening, "t C"))
        return found

    @cached_property
    def weights(self) -> Floats:
        """By limit and total."""
        found = np.zeros((len(self.limits), 2 * self.periods + 1))
        for row, limit in zip(found, self.limits, strict=True):
            row[list(limit.weights)] = list(limit.weights.values())
        return found

    @cached_property
    def bounds(self) -> Floats:
        return np.array([each.bound for each in self.limits], dtype=np.float64)

    @cached_property
    def sizes(self) -> Floats:
        """A usual size for each total, by which it is scaled and its tolerance is set."""
        by_kind = np.split(self.totals.sum(axis=0), [self.periods, 2 * self.periods])
        options_a_stand = len(self.forest.stand) / len(self.forest.stands)
        return np.concatenate([np.full(len(each), each.mean() / options_a_stand or 1.0) for each in by_kind])

    @cached_property
    def zones(self) -> tuple[Zone, Zone]:
        """What is left uncut also satisfies a limited zone, so the second holds the first."""
        no_cut = self.forest.of_stands("no_cut_share")
        limited = self.forest.of_stands("limited_share")
        heaviest = self.forest.heaviest_cut
        return (
            Zone(NO_CUT_ZONES, no_cut, heaviest == 0),
            Zone(
                LIMITED_ZONES,
                np.where(limited > 0, np.minimum(no_cut + limited, 1), 0),
                heaviest <= self.rules.limited_intensity + 1e-9,
            ),
        )
