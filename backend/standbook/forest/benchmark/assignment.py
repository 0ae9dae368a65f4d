"""The controls with the least total distance, by successive shortest paths.

SciPy's solver needs a row for each control and a column for each donor, which is 12 GB for a million donors. Here a
path runs from plot to plot, each taking a control from the next, and the last takes its nearest free donor. So only
donors that are held, and each plot's nearest, are ever looked at. The tests compare the totals with SciPy's.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from standbook.forest.benchmark.index import BenchmarkError, Floats, Places

_MOST_TREE_DIMENSIONS = 5


class Reach(NamedTuple):
    """Points in space, and how far from its plot a control may lie."""

    plots: Floats
    donors: Floats
    limit: float


def _lengths(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt(np.einsum("ij,ij->i", vectors, vectors)))


def _nearest_of(donors: Floats) -> Callable[[Floats, int], Places]:
    """Finds so many donors near a point, in no order. In many dimensions a tree is slower than looking at all."""
    if donors.shape[1] <= _MOST_TREE_DIMENSIONS:
        from scipy.spatial import KDTree  # It is slow to load, and most commands match nothing.

        tree = KDTree(donors, balanced_tree=False, compact_nodes=False)
        return lambda point, count: np.atleast_1d(tree.query(point, count)[1])
    middle = donors.mean(axis=0)
    by_year = np.ascontiguousarray((donors - middle).T)
    halves = np.einsum("ij,ij->j", by_year, by_year) / 2

    def find(point: Floats, count: int) -> Places:
        order = halves - (point - middle) @ by_year
        return np.flatnonzero(order <= np.partition(order, count - 1)[count - 1])

    return find


class _Assignment:
    def __init__(self, plots: Floats, donors: Floats, reach: Reach | None) -> None:
        count = len(plots)
        self.plots, self.donors, self.reach = plots, donors, reach
        self.find = _nearest_of(donors)
        self.held: list[list[int]] = [[] for _ in plots]
        self.distances: dict[int, Floats] = {}
        """From every plot, for each donor that is held."""
        self.taking = np.full((count, count), np.inf)
        """What it adds to the total if the row's plot takes a control from the column's."""
        self.prices = np.zeros(count)
        """They make every step of a path cost nothing or more, as Dijkstra's search needs."""
        self.candidates = [*map(self._by_distance, range(count))]
        self.nearest = [*map(next, self.candidates)]

    def _by_distance(self, plot: int) -> Iterator[tuple[float, int]]:
        count, seen = 32, set[int]()
        while True:
            donors = self.find(self.plots[plot], min(count, len(self.donors)))
            if self.reach:
                donors = donors[_lengths(self.reach.donors[donors] - self.reach.plots[plot]) <= self.reach.limit]
            distances = _lengths(self.donors[donors] - self.plots[plot])
            # Donors at equal distances can come in another order from a wider search.
            for distance, donor in sorted(zip(distances.tolist(), donors.tolist(), strict=True)):
                if donor not in seen:
                    seen.add(donor)
                    yield distance, donor
            if count >= len(self.donors):
                yield np.inf, -1
            count *= 4

    def _nearest_free(self, plot: int) -> float:
        while self.nearest[plot][1] in self.distances:
            self.nearest[plot] = next(self.candidates[plot])
        return self.nearest[plot][0]

    def _cheapest_path(self, start: int) -> list[int]:
        """From the plot that takes a free donor back to `start`."""
        waiting, before = np.full(len(self.plots), np.inf), np.full(len(self.plots), -1)
        prices, settled = self.prices.copy(), dict[int, float]()
        plot, so_far, least, last = start, 0.0, np.inf, -1
        while so_far < least:
            settled[plot] = so_far
            offset = so_far - self.prices[plot]
            if (ending := offset + self._nearest_free(plot)) < least:
                least, last = ending, plot
            waiting[plot] = prices[plot] = np.inf
            onward = self.taking[plot] + prices + offset
            before[onward < waiting] = plot
            np.minimum(waiting, onward, out=waiting)
            so_far = waiting[plot := int(waiting.argmin())]
        if last < 0:
            raise BenchmarkError("Too few donors lie within reach of the project's plots. Widen the donor pool.")
        self.prices[[*settled]] += least - np.fromiter(settled.values(), float)
        path = [last]
        while path[-1] != start:
            path.append(int(before[path[-1]]))
        return path

    def _hold(self, donors: list[int]) -> Floats:
        """A row for each donor, of its distances from the plots."""
        from scipy.spatial.distance import cdist

        distances: Floats = cdist(self.donors[donors], self.plots)
        if self.reach:
            distances[cdist(self.reach.donors[donors], self.reach.plots) > self.reach.limit * (1 + 1e-12)] = np.inf
        self.distances.update(zip(donors, distances, strict=True))
        return distances

    def take_the_uncontested(self, needs: Places) -> None:
        """A plot takes its nearest donors until it comes to one that is held. No path could do better."""
        taken = set[int]([-1])
        for turn in range(needs.max(initial=0)):
            for plot in np.flatnonzero(needs > turn).tolist():
                if (nearest := self.nearest[plot])[1] not in taken:
                    taken.add(nearest[1])
                    self.held[plot].append(nearest[1])
                    self.prices[plot], self.nearest[plot] = nearest[0], next(self.candidates[plot])
        for plot, held in enumerate(self.held):
            if held:
                distances = self._hold(held)
                self.taking[:, plot] = (distances - distances[:, plot, None]).min(axis=0)

    def add_control(self, start: int) -> None:
        path = self._cheapest_path(start)
        self._hold([donor := self.nearest[path[0]][1]])
        for plot, taker in zip(path, [*path[1:], None], strict=True):
            held = self.held[plot]
            given = min(held, key=lambda each: self._gain(each, taker, plot)) if taker is not None else -1
            held[:] = [*(each for each in held if each != given), donor]
            self.taking[:, plot] = np.min([self.distances[each] - self.distances[each][plot] for each in held], axis=0)
            donor = given

    def _gain(self, donor: int, taker: int, giver: int) -> float:
        return float(self.distances[donor][taker] - self.distances[donor][giver])


def least_total(plots: Floats, donors: Floats, needs: Places, reach: Reach | None = None) -> list[list[int]]:
    """Each plot's donors, as many as it needs. Distances are Euclidean, and no donor is taken twice."""
    if needs.sum() > len(donors):
        raise BenchmarkError(
            f"{needs.sum():,} controls are needed, but there are {len(donors):,} donors. Add donors, or take fewer "
            "controls for each plot."
        )
    assignment = _Assignment(plots, donors, reach)
    assignment.take_the_uncontested(needs)
    left = needs - [*map(len, assignment.held)]
    for turn in range(left.max(initial=0)):
        for plot in np.flatnonzero(left > turn).tolist():
            assignment.add_control(plot)
    return assignment.held
