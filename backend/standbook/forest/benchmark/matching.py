"""Matching controls to project plots, and replacing those that have become invalid (VM0047, appendix 1)."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from standbook.forest.benchmark.assignment import Reach, least_total
from standbook.forest.benchmark.index import (
    MOST_CONTROLS,
    MOST_DONORS,
    MOST_PROJECT_PLOTS,
    BenchmarkError,
    Floats,
    IndexTable,
    Places,
    check_scales,
    on_the_globe,
)
from standbook.forest.benchmark.sets import MatchedSets, standardised_difference
from standbook.forest.inventory.findings import some_of

HISTORY_YEARS = 10
_CLOUD_MARKS = (0, -1)


@dataclass(frozen=True)
class Rules:
    start_year: int
    controls: int
    is_euclidean: bool = False
    radius_km: float = 100


def _whitening(covariates: Floats, is_project: np.ndarray) -> Floats:
    """A matrix after which plain distances are Mahalanobis's, on the pooled covariance within the two groups."""
    centred = covariates.copy()
    for group in (is_project, ~is_project):
        centred[group] -= covariates[group].mean(axis=0)
    covariance = centred.T @ centred / max(len(centred) - 2, 1)
    spread = np.sqrt(np.diag(covariance))
    spread[spread <= 1e-12 * np.abs(covariates).max(axis=0)] = np.inf
    sizes, directions = np.linalg.eigh(covariance / np.outer(spread, spread))
    # A year that only repeats others adds no direction.
    if not (kept := sizes > 1e-10).any():
        raise BenchmarkError("The index is the same on every plot, so no plot is more alike than another.")
    return np.asarray(directions[:, kept] / np.sqrt(sizes[kept]) / spread[:, None])


class _Space:
    """The plots that have every covariate, as points whose distances are to be added up."""

    def __init__(self, table: IndexTable, rules: Rules) -> None:
        start = rules.start_year
        self.table, self.rules = table, rules
        self.years = [year for year in sorted(table.values) if start - HISTORY_YEARS <= year <= start]
        if start not in self.years:
            given = some_of([*map(str, sorted(table.values))])
            raise BenchmarkError(f"There is no index for the start year, {start}. The years given are {given}.")
        covariates = np.column_stack([table.values[year] for year in self.years])
        self.is_seen = ~np.isnan(covariates).any(axis=1)
        self.plots, self.donors = (
            np.flatnonzero(self.is_seen & each) for each in (table.is_project, ~table.is_project)
        )
        self._require_both(covariates)
        self.points = covariates
        if not rules.is_euclidean:
            self.points = covariates @ _whitening(covariates[self.is_seen], table.is_project[self.is_seen])
        self.globe = None if table.positions is None else on_the_globe(table.positions)

    def _require_both(self, covariates: Floats) -> None:
        groups = (
            ("project plot", self.plots, self.table.is_project, MOST_PROJECT_PLOTS),
            ("donor", self.donors, ~self.table.is_project, MOST_DONORS),
        )
        for noun, places, is_member, most in groups:
            if not is_member.any():
                raise BenchmarkError(f"There is no {noun}. The column “group” has to say project or donor.")
            if not len(places):
                year = self.years[int(np.isnan(covariates[is_member]).sum(axis=0).argmax())]
                raise BenchmarkError(f"No {noun} has an index in every year up to the start. Most lack {year}.")
            if len(places) > most:
                raise BenchmarkError(f"There are {len(places):,} {noun}s, and the limit is {most:,}. Take a sample.")

    def distances(self, plots: Places, controls: Places) -> Floats:
        return np.asarray(np.linalg.norm(self.points[plots] - self.points[controls], axis=-1))

    def best(self, plots: Places, donors: Places, needs: Places, kept: Sequence[Sequence[str]]) -> list[list[int]]:
        """Two matchings can be equally good. `kept` is taken if it is one of the best, so that a result lasts."""
        reach = None if self.globe is None else Reach(self.globe[plots], self.globe[donors], self.rules.radius_km)
        found = [donors[each].tolist() for each in least_total(self.points[plots], self.points[donors], needs, reach)]
        if [*map(len, kept)] != needs.tolist():
            return found
        owners, stored = plots.repeat(needs), self.table.places_of([name for each in kept for name in each])
        totals = [self.distances(owners, each).sum() for each in (stored, np.concatenate(found).astype(np.intp))]
        is_near = self.globe is None or (
            np.linalg.norm(self.globe[owners] - self.globe[stored], axis=1).max() <= self.rules.radius_km
        )
        is_valid = is_near and np.isin(stored, donors).all() and len(set(stored)) == len(stored)
        is_as_good = is_valid and totals[0] <= totals[1] * (1 + 1e-9) + 1e-12
        return [each.tolist() for each in np.split(stored, needs.cumsum()[:-1])] if is_as_good else found

    def as_sets(self, plots: Places, controls: Sequence[Sequence[int]]) -> MatchedSets:
        table, chosen = self.table, np.sort(controls, axis=1)
        distances = self.distances(plots[:, None], chosen)
        order = np.argsort(distances.round(9), axis=1, kind="stable")
        places = np.column_stack([plots, np.take_along_axis(chosen, order, axis=1)])
        evenly = np.full(len(self.donors), 1 / len(self.donors))
        by_year = {year: table.values[year] for year in self.years}
        return MatchedSets(
            start_year=self.rules.start_year,
            names=np.reshape(table.names.gather(places.ravel()).to_list(), places.shape).tolist(),
            distances=np.take_along_axis(distances, order, axis=1).tolist(),
            covariates={year: each[places].tolist() for year, each in by_year.items()},
            values={},
            positions=None
            if table.positions is None
            else [[*map(tuple, row)] for row in table.positions[places].tolist()],
            donors=len(self.donors),
            sdm_before={
                year: standardised_difference(each[plots], each[self.donors], evenly) for year, each in by_year.items()
            },
            notices=[*table.notices, *self._notices()],
        )

    def _notices(self) -> list[str]:
        table, found = self.table, []
        if len(lacking := np.flatnonzero(~self.is_seen & table.is_project)):
            names = some_of(table.names.gather(lacking).to_list())
            found.append(f"These project plots lack a year up to the start, and are left out: {names}.")
        if count := int((~self.is_seen & ~table.is_project).sum()):
            found.append(f"Donors that lack a year up to the start are left out: {count:,}.")
        try:
            check_scales({year: table.values[year] for year in self.years})
        except BenchmarkError as error:
            found.append(str(error))
        return found


def match(table: IndexTable, rules: Rules, kept: MatchedSets | None = None) -> MatchedSets:
    if not 1 <= rules.controls <= MOST_CONTROLS:
        raise BenchmarkError(f"Each project plot can have from 1 to {MOST_CONTROLS} controls.")
    space = _Space(table, rules)
    needs = np.full(len(space.plots), rules.controls)
    stored = [row[1:] for row in kept.names] if kept else []
    return space.as_sets(space.plots, space.best(space.plots, space.donors, needs, stored))


def with_replacements(
    sets: MatchedSets, table: IndexTable, rules: Rules, invalid: Collection[int], kept: MatchedSets | None = None
) -> MatchedSets:
    """`invalid` are places in the table that was matched on. Valid controls stay, and no other returns."""
    places = table.places_of([name for row in sets.names for name in row]).reshape(len(sets.names), -1)
    plots, controls = places[:, 0], places[:, 1:]
    if not (is_lost := np.isin(controls, list(invalid))).any():
        return sets
    space, short = _Space(table, rules), np.flatnonzero(is_lost.any(axis=1))
    spent = [*invalid, *controls.ravel(), *table.places_of([name for name, _ in sets.replaced])]
    is_like = kept and len(kept.names) == len(sets.names)
    stored = (
        [[name for name in kept.names[at] if name not in sets.names[at]] for at in short] if kept and is_like else []
    )
    found = space.best(plots[short], np.setdiff1d(space.donors, spent), is_lost[short].sum(axis=1), stored)
    controls[is_lost] = np.concatenate(found)
    lost = [(sets.names[row][column + 1], sets.names[row][0]) for row, column in np.argwhere(is_lost).tolist()]
    return replace(space.as_sets(plots, controls.tolist()), replaced=[*sets.replaced, *lost])


def _drop_cloud(values: dict[int, Floats], sets: MatchedSets) -> Iterator[str]:
    """A control that seems to lose everything would raise the project's tonnes, so doubt leaves it out."""
    is_control = np.arange(len(sets.names) * len(sets.names[0])) % len(sets.names[0]) > 0
    for mark in (each for each in _CLOUD_MARKS if each not in np.array([*sets.covariates.values()])):
        for year, seen in sorted(values.items()):
            if count := np.count_nonzero(is_marked := is_control & (seen == mark)):
                values[year] = np.where(is_marked, np.nan, seen)
                yield (
                    f"{count:,} controls have exactly {mark} in {year}, which no plot had before the start. That is "
                    "taken for cloud or no data, and they are left out of that year."
                )


def _require_own_images(values: dict[int, Floats]) -> None:
    """Copies of one year would pass for more evidence of the trend."""
    for one, other in combinations(sorted(values), 2):
        if np.nanmax(values[one], initial=0) and np.array_equal(values[one], values[other], equal_nan=True):
            raise BenchmarkError(
                f"Every plot has the same index in {one} as in {other}. Give each year its own imagery."
            )


def with_values(sets: MatchedSets, tables: Sequence[IndexTable], last_year: int) -> MatchedSets:
    """Each year comes from the first table that has it. A later one may repeat a value, but not change it."""
    names, values = [name for row in sets.names for name in row], dict[int, Floats]()
    for table in tables:
        years = [year for year in sorted(table.values) if sets.start_year <= year <= last_year]
        for year, seen in zip(years, table.seen(table.places_of(names), years).T, strict=True):
            known = values.setdefault(year, seen)
            if len(changed := np.flatnonzero(np.abs(seen - known) > 1e-6 * np.maximum(np.abs(known), 1e-3))):
                at = int(changed[0])
                raise BenchmarkError(
                    f"The index of {names[at]} in {year} was given as {known[at]:.6g}, and now as {seen[at]:.6g}. "
                    "A year that has been given stays as it is, so give only the new years."
                )
            values[year] = np.where(np.isnan(known), seen, known)
    check_scales(values)
    _require_own_images(values)
    clouds = list(_drop_cloud(values, sets))
    shape = len(sets.names), -1
    stored = {
        year: [[None if np.isnan(value) else value for value in row] for row in each.reshape(shape).tolist()]
        for year, each in sorted(values.items())
    }
    notices = dict.fromkeys([*sets.notices, *(notice for table in tables for notice in table.notices), *clouds])
    return replace(sets, values=stored, notices=list(notices))
