"""The controls with the least total distance, by successive shortest paths.

SciPy's solver needs a row for each control and a column for each donor, which is 12 GB for a million donors. Here a
path runs from plot to plot, each taking a control from the next, and the last takes its nearest free donor. So only
donors that are held, and each plot's nearest, are ever looked at. The tests compare the totals with SciPy's.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from standbook.forest.benchmark.index import BenchmarkError, Floats, Places


class Reach(NamedTuple):
    """Points in space, and how far from its plot a control may lie."""

    plots: Floats
    donors: Floats
    limit: float


def _lengths(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt(np.einsum("ij,ij->i", vectors, vectors)))


class _Assignment:
    def __init__(self, plots: Floats, donors: Floats, reach: Reach | None) -> None:
        from scipy.spatial import KDTree  # It is slow to load, and most commands match nothing.

        count = len(plots)
        self.plots, self.donors, self.reach = plots, donors, reach
        self.tree = KDTree(donors, balanced_tree=False, compact_nodes=False)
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
        count, seen = 16, set[int]()
        while True:
            distances, donors = map(np.atleast_1d, self.tree.query(self.plots[plot], min(count, self.tree.n)))
            if self.reach:
                within = _lengths(self.reach.donors[donors] - self.reach.plots[plot]) <= self.reach.limit
                distances, donors = distances[within], donors[within]
            # Donors at equal distances can come in another order from a wider search.
            for distance, donor in zip(distances.tolist(), donors.tolist(), strict=True):
                if donor not in seen:
                    seen.add(donor)
                    yield distance, donor
            if count >= self.tree.n:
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

    def add_control(self, start: int) -> None:
        path = self._cheapest_path(start)
        donor = self.nearest[path[0]][1]
        distances = self.distances[donor] = _lengths(self.plots - self.donors[donor])
        if self.reach:
            distances[_lengths(self.reach.plots - self.reach.donors[donor]) > self.reach.limit] = np.inf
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
    for turn in range(needs.max(initial=0)):
        for plot in np.flatnonzero(needs > turn).tolist():
            assignment.add_control(plot)
    return assignment.held
