"""What a crew takes into the field: the plots, how to lay them out, and what stood on them last time."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from standbook.figures.numerals import display
from standbook.forest.inventory.inventory import Inventory
from standbook.forest.inventory.spec import Nest
from standbook.forest.inventory.species import NOT_RECORDED
from standbook.forest.inventory.statuses import FATES
from standbook.forest.sampling.design import PlannedPlot

DECAY_CLASSES = {
    "1": "twigs and branches remain",
    "2": "no twigs, but branches",
    "3": "only large branches",
    "4": "the bole alone",
}
_STILL_STANDING = ("live", "dead", "dead_unmeasured", "too_small", "too_short", "pre_existing")


class LastTree(NamedTuple):
    tree: str
    species: str
    dbh_cm: float | None
    remark: str
    """Blank for an ordinary live tree."""


@dataclass(frozen=True)
class FieldPlan:
    title: str
    plots: Sequence[PlannedPlot]
    species: Sequence[str] = ()
    nests: Sequence[Nest] = ()
    needs_slope: bool = False
    last_trees: Mapping[str, Sequence[LastTree]] = field(default_factory=dict)
    """By the name of their plot."""

    @property
    def smallest_dbh_cm(self) -> float:
        return min((each.from_dbh_cm for each in self.nests), default=0)

    def sizes_of(self, plot: PlannedPlot) -> str:
        def size(area_m2: float | None, baf: float | None = None) -> str:
            if baf:
                return f"basal area factor {display(baf)} m²/ha"
            return (
                f"{display(area_m2)} m² (radius {math.sqrt(area_m2 / math.pi):.2f} m)" if area_m2 else "the whole plot"
            )

        nests = [
            f"From {display(each.from_dbh_cm)} cm DBH: {size(each.area_m2 or plot.area_m2, each.baf_m2_ha)}"
            for each in sorted(self.nests, key=lambda each: each.from_dbh_cm)
        ]
        return ". ".join(nests) or (size(plot.area_m2) if plot.area_m2 else "")


def plots_of(inventory: Inventory, *, with_areas: bool) -> list[PlannedPlot]:
    strata = list(inventory.strata_ha)
    rows = inventory.plots.select("plot", "stratum_place", "latitude", "longitude", "plot_area").rows()
    return [
        PlannedPlot(name, strata[place], "", north, east, area if with_areas else None)
        for name, place, north, east, area in rows
    ]


def trees_to_find_again(inventory: Inventory) -> dict[str, list[LastTree]]:
    """Those that stood, and have an id."""
    if inventory.trees is None:
        return {}
    remarks = {FATES[each]: "dead" if "dead" in each else FATES[each].lower() for each in _STILL_STANDING}
    remarks[FATES["live"]] = ""
    rows = inventory.tree_rows().filter(pl.col("status").is_in(list(remarks)), pl.col("tree").fill_null("") != "")
    found: dict[str, list[LastTree]] = {}
    for plot, tree, species, dbh, status in rows.select("plot", "tree", "species", "dbh_cm", "status").rows():
        named = "" if species == NOT_RECORDED else species
        found.setdefault(plot, []).append(LastTree(tree, named, dbh and round(dbh, 1), remarks[status]))
    return found
