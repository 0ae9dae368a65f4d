"""Output of the Forest Vegetation Simulator, as stands and their options."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl

from standbook.forest.growth.forest import (
    YEARS_BEFORE,
    Cuts,
    Flags,
    Floats,
    Forest,
    GrowthError,
    Ints,
    Pools,
    Stand,
    read_at,
    some_of,
)

# Runs of one stand start from the same trees, so only interpolation can part them.
_SAME_OPENING = 0.01
_MOST_CELLS = 20_000_000


class NoSawlogsError(GrowthError):
    pass


class StartYearError(GrowthError):
    pass


class FvsFile(NamedTuple):
    name: str
    sha256: str


@dataclass(frozen=True, eq=False)
class FvsOutput:
    runs: pl.DataFrame
    """`case_id`, `stand`, `mgmt_id`, `run_title`, `keyword_file`, `file`, `variant` and `sampling_weight`."""
    rows: pl.DataFrame
    """By `run` (a place in `runs`) and `year`. In the files' unit of carbon: `above`, `below`, `standing_dead`,
    `down_dead`, `removed`, `merch_removed` and `burned`. In m³/ha: `cut_m3`, `sawlog_m3` and `standing_m3`, which is
    before the cut. Removals are those of the year. What the files lack is null."""
    notices: tuple[str, ...] = ()


class Assigned(NamedTuple):
    run: int
    stand: int
    prescription: int


@dataclass(frozen=True)
class FvsReading:
    """What the output does not say about itself."""

    start_year: int
    to_tc_ha: float
    harvest_from: str
    """`merch_removed`, `removed` or `volume`."""
    clearing_from: float
    sawlog_shares: tuple[float | None, ...]
    """By stand. None takes the output's own sawlog volume."""
    tc_per_m3: tuple[float, ...] = ()
    """By stand, for an output that has no volumes."""


def forest_of(
    output: FvsOutput,
    assigned: tuple[Assigned, ...],
    stands: tuple[Stand, ...],
    prescriptions: tuple[str, ...],
    reading: FvsReading,
    rate: float,
) -> Forest:
    run, stand, prescription = np.array(sorted(assigned, key=lambda each: each[1:])).T
    grid = _Grid(output, run, reading.start_year)
    stand_names = np.array([each.name for each in stands])[stand]
    if (late := grid.first > 0).any():
        raise StartYearError(
            f"The project starts in {reading.start_year}, but the runs of {some_of(stand_names[late])} begin as late "
            f"as {reading.start_year + grid.first.max()}. Every stand needs a run from the start or before."
        )
    horizon = int(grid.last.min())
    if horizon < 1:
        raise StartYearError(f"The shortest run ends in {reading.start_year + horizon}, before the project has begun.")
    removed = np.nan_to_num(grid.of("removed"))
    volume = grid.of("cut_m3")
    is_cut = (removed > 0) | (volume > 0) | (grid.of("cut_trees") > 0)
    source = _opening_runs(grid, is_cut, stand, stand_names)
    years = grid.years[(grid.years >= 0) & (grid.years <= horizon)]
    earlier = -np.arange(1, YEARS_BEFORE + 1)
    stocks, before = [], []
    for parts in (("above", "below"), ("standing_dead", "down_dead")):
        values = (grid.of(parts[0]) + grid.of(parts[1])) * reading.to_tc_ha
        opening = read_at(grid.years, values, np.array([0]))[:, 0]
        own = np.where(grid.hides_opening(is_cut), opening[source][stand], opening)
        if "above" in parts and (apart := ~np.isclose(own, opening[source][stand], rtol=_SAME_OPENING)).any():
            raise GrowthError(
                f"The runs of one stand must start from the same stock. See {some_of(stand_names[apart])}."
            )
        before.append(read_at(grid.years, values[source], earlier))
        values[:, grid.zero] = opening[source][stand]
        stocks.append(read_at(grid.years, values, years))
    cuts, regrown = _cuts(grid, is_cut, stand, reading, horizon, rate)
    burned = read_at(grid.years, grid.so_far("burned") * reading.to_tc_ha, years)
    known = None if np.isnan(burned).any() else burned
    return Forest(
        stands, prescriptions, stand, prescription, years, Pools(*stocks), Pools(*before), cuts, rate, known, regrown
    )


class _Grid:
    """The runs' rows on one set of years, counted from the start. A year that a run lacks is NaN."""

    def __init__(self, output: FvsOutput, run: Ints, start_year: int) -> None:
        option_of = np.full(output.runs.height, -1)
        option_of[run] = np.arange(len(run))
        options = option_of[output.rows["run"].to_numpy()]
        self._rows = output.rows.filter(pl.Series(options >= 0))
        options = options[options >= 0]
        offsets = self._rows["year"].to_numpy().astype(np.intp) - start_year
        self.years = np.union1d(offsets, [0])
        if len(run) * len(self.years) > _MOST_CELLS:
            raise GrowthError("The runs report too many different years. Run FVS with the same cycles for all stands.")
        self.zero = int(np.searchsorted(self.years, 0))
        self._places = options, np.searchsorted(self.years, offsets)
        self.has = np.zeros((len(run), len(self.years)), dtype=bool)
        self.has[self._places] = True
        self.first = self.years[self.has.argmax(axis=1)]
        self.last = self.years[::-1][self.has[:, ::-1].argmax(axis=1)]

    def of(self, column: str) -> Floats:
        values = np.full(self.has.shape, np.nan)
        values[self._places] = self._rows[column].to_numpy()
        return values

    def so_far(self, column: str) -> Floats:
        """Added up from the start."""
        values = self.of(column)
        added = np.where(self.has, np.cumsum(np.where(self.has & (self.years >= 0), values, 0), axis=1), np.nan)
        added[:, self.zero] = 0
        return added

    def hides_opening(self, is_cut: Flags) -> Flags:
        """A row is after its cut, so a cut in the first row from the start on lowers the stock read at the start."""
        first = self.zero + self.has[:, self.zero :].argmax(axis=1)
        found: Flags = is_cut[np.arange(len(first)), first]
        return found

    def spans(self, option: Ints, place: Ints) -> tuple[Ints, Ints]:
        """The cycle that ends with each cut. For a cut at the very start, the cycle that follows."""
        own = np.where(self.has & (self.years > 0), self.years, 0)
        previous = np.maximum.accumulate(own, axis=1)[option, np.maximum(place - 1, 0)]
        first = self.years[(own > 0).argmax(axis=1)][option]
        return previous, np.where(place == self.zero, first, self.years[place])


def _opening_runs(grid: _Grid, is_cut: Flags, stand: Ints, names: np.ndarray) -> Ints:
    """For each stand, a run that shows its stock at the start."""
    showing = np.flatnonzero(~grid.hides_opening(is_cut))
    if len(hidden := np.flatnonzero(~np.isin(stand, stand[showing]))):
        raise GrowthError(
            f"Every run of {some_of(names[hidden])} is cut in its first row from the project's start on, which hides "
            "the opening stock. Add a run with no cut then."
        )
    source: Ints = showing[np.unique(stand[showing], return_index=True)[1]]
    history = is_cut[:, : grid.zero]
    if (differs := (history != history[source][stand]).any(axis=1)).any():
        raise GrowthError(f"Some runs of {some_of(names[differs])} are cut before the project starts, and others not.")
    return source


def _cuts(
    grid: _Grid, is_cut: Flags, stand: Ints, reading: FvsReading, horizon: int, rate: float
) -> tuple[Cuts, Floats]:
    option, place = np.nonzero(is_cut & (grid.years >= 0))

    def of(column: str) -> Floats:
        values: Floats = grid.of(column)[option, place]
        return values

    year = grid.years[place]
    volume = of("cut_m3")
    removed = of("removed")
    standing = of("standing_m3")
    carbon = None if reading.harvest_from == "volume" else of(reading.harvest_from) * reading.to_tc_ha
    if np.isnan(volume if carbon is None else carbon).any():
        lacking = {"volume": "FVS_Summary2 (RMCuFt)", "merch_removed": "FVS_Hrv_Carbon"}.get(reading.harvest_from)
        raise GrowthError(
            f"Some cuts have no row in {lacking or 'FVS_Carbon'}. Add that table, or take the harvest from another."
        )
    if carbon is not None and reading.tc_per_m3:
        volume = np.where(np.isnan(volume), carbon / np.array(reading.tc_per_m3)[stand[option]], volume)
    sawlog = np.array(reading.sawlog_shares, dtype=np.float64)[stand[option]]
    with np.errstate(all="ignore"):
        own_sawlog = np.minimum(of("sawlog_m3") / volume, 1)
        by_carbon = np.nan_to_num(removed / (removed + of("above")))
        intensity = np.where(standing > 0, np.minimum(volume / standing, 1), by_carbon)
    if (unknown := np.isnan(sawlog) & (volume != 0)).any() and not (own_sawlog[unknown] > 0).any():
        raise NoSawlogsError(
            "The output has no sawlog volume (RSCuFt). Give each stratum the sawlog share of its harvest."
        )
    sawlog = np.nan_to_num(np.where(np.isnan(sawlog), own_sawlog, sawlog))
    # A cut that yields no wood is still an entry, which a no-cut zone forbids.
    intensity = np.maximum(intensity, 1e-6)
    is_clearing = intensity >= reading.clearing_from
    since, until = grid.spans(option, place)
    again, again_year, again_discount = _repeats(option, year, is_clearing, horizon, rate)
    both = np.concatenate([np.arange(len(option)), again])
    regrown = _regrown(grid, option, place, is_clearing & (year <= horizon), horizon)
    cuts = Cuts(
        option[both],
        np.concatenate([year, again_year]),
        np.concatenate([since, np.maximum(again_year - 1, horizon)]),
        np.concatenate([until, again_year]),
        volume[both],
        sawlog[both],
        None if carbon is None else carbon[both],
        intensity[both],
        is_clearing[both],
        np.concatenate([np.where(year <= horizon, (1 + rate) ** -year.astype(float), 0), again_discount]),
    )
    return cuts, regrown


def _regrown(grid: _Grid, option: Ints, place: Ints, is_clearing: Flags, horizon: int) -> Floats:
    """By option, how much of a lone clearing can be cut again after a cycle, at the regrowth that the run shows."""
    above = grid.of("above")
    shares = np.ones(len(above))
    is_lone = is_clearing & (np.bincount(option, is_clearing, len(above))[option] == 1)
    option, place = option[is_lone], place[is_lone]
    left = above[option, place]
    earlier = np.where(grid.years < grid.years[place, None], above[option], np.nan)
    cleared = np.fmax(grid.of("removed")[option, place], np.fmax.reduce(earlier, axis=1) - left)
    grown = read_at(grid.years, above[option], np.array([horizon]))[:, 0] - left
    with np.errstate(all="ignore"):
        share = grown / (horizon - grid.years[place]) * horizon / cleared
    shares[option] = np.clip(np.nan_to_num(share, posinf=0), 0, 1)
    return shares


def _repeats(option: Ints, year: Ints, is_clearing: Flags, horizon: int, rate: float) -> tuple[Ints, Ints, Floats]:
    """The cuts of each option's last cycle, which go on for ever, with the year and the worth of their repeats.

    A cycle runs from one clearing to the next, or from one cut to the next where nothing is cleared. With only
    one to go by, it is as long as the horizon.
    """
    count = int(option.max(initial=-1)) + 1
    within = year <= horizon
    clears = np.bincount(option, is_clearing & within, count) > 0
    is_end = within & (is_clearing | ~clears[option])
    last, previous = np.full((2, count), -1)
    np.maximum.at(last, option[is_end], year[is_end])
    is_earlier = is_end & (year < last[option])
    np.maximum.at(previous, option[is_earlier], year[is_earlier])
    cycle = np.where(previous < 0, horizon, last - previous)[option]
    again = np.flatnonzero((year <= last[option]) & (year > last[option] - cycle))
    year, cycle = year[again], cycle[again]
    first = year + ((horizon - year) // cycle + 1) * cycle
    return again, first, (1 + rate) ** -first.astype(float) / (1 - (1 + rate) ** -cycle.astype(float))
