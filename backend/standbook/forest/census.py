"""A census of planting units, and how its units lie."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import polars as pl
import shapely

from standbook.forest.benchmark.index import Floats, Places, on_the_globe
from standbook.forest.inventory.codes import key_of
from standbook.forest.land.tract import Tract

if TYPE_CHECKING:
    from scipy.spatial import KDTree

MOST_UNITS = 2_000_000
_HECTARE_RADIUS_M = (10_000 / np.pi) ** 0.5
_MOST_CENTRES, _NEIGHBOURS = 50_000, 16


@dataclass(frozen=True, eq=False)
class PlantingUnits:
    frame: pl.DataFrame
    """`unit`, `latitude`, `longitude`, `year` and `species`."""
    notices: list[str]

    @cached_property
    def positions(self) -> Floats:
        return self.frame.select("longitude", "latitude").to_numpy()

    @cached_property
    def _tree(self) -> "KDTree":
        from scipy.spatial import KDTree  # It is slow to load, and few projects need it.

        return KDTree(1000 * on_the_globe(self.positions))

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(map(key_of, self.frame["unit"]))

    def named(self, places: Places) -> list[str]:
        return self.frame["unit"].gather(places).to_list()

    @cached_property
    def spacing_m(self) -> Floats:
        """From each unit to its nearest neighbour."""
        return np.asarray(self._tree.query(self._tree.data, 2)[0][:, 1])

    @cached_property
    def densest(self) -> tuple[str, int]:
        """The unit with the most in the round hectare about it, and their number."""
        step = 1 + len(self.frame) // _MOST_CENTRES
        counts = self._tree.query_ball_point(self._tree.data[::step], _HECTARE_RADIUS_M, return_length=True)
        return self.frame["unit"][int(counts.argmax()) * step], int(counts.max())

    def near(self, other: "PlantingUnits", metres: float) -> Places:
        return np.flatnonzero(other._tree.query(self._tree.data, distance_upper_bound=metres)[0] < metres)

    def near_another(self, groups: Places, metres: float) -> Places:
        """Those that stand so near a unit of another group. A crowd has failed already, and is not searched whole."""
        distances, neighbours = self._tree.query(self._tree.data, _NEIGHBOURS, distance_upper_bound=metres)
        others = np.append(groups, -1)[neighbours]
        return np.flatnonzero(
            ((distances < metres) & (others != groups[:, None]) & (others >= 0)).any(axis=1) & (groups >= 0)
        )

    def near_land(self, tracts: Sequence[Tract], metres: float) -> Places:
        points = np.asarray(shapely.points(self.positions))
        shapes = np.array([each.shape for each in tracts], dtype=object)
        widest = metres / 110_000 / max(np.cos(np.radians(np.abs(self.positions[:, 1]).max())), 0.01)
        units, near = shapely.STRtree(shapes).query(points, "dwithin", widest)
        ends = shapely.get_coordinates(shapely.shortest_line(points[units], shapes[near]))
        lengths = 1000 * np.linalg.norm(on_the_globe(ends[::2]) - on_the_globe(ends[1::2]), axis=1)
        return np.unique(units[lengths < metres])

    def drawn(self, size: int, seed: int) -> list[str]:
        """Systematically through the list, from a random start."""
        size, start = min(size, len(self.frame)), np.random.PCG64(seed).random_raw() / 2**64
        return self.named(((np.arange(size) + start) * len(self.frame) / size).astype(np.intp) % len(self.frame))
