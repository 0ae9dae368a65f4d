"""An imported inventory: what each plot holds, and what became of every row."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

import polars as pl

from standbook.forest.inventory.account import FileAccount
from standbook.forest.inventory.findings import PART, Kind, file_of_row
from standbook.forest.inventory.heights import HeightFit
from standbook.forest.inventory.statuses import FATES


@dataclass(frozen=True)
class RowCounts:
    read: int
    used: int
    reasons: Mapping[str, int]
    """How many were left out, by reason."""

    @property
    def excluded(self) -> int:
        return sum(self.reasons.values())


@dataclass(frozen=True, eq=False)
class Inventory:
    files: Sequence[str]
    """Those that hold the trees, or the plots' totals."""
    strata_ha: Mapping[str, float]
    plots: pl.DataFrame
    """`plot`, `row`, `stratum_place`, `latitude`, `longitude`, `measured_on`, `plot_area` in m², and per
    hectare whichever are known of `volume`, `above_biomass`, `below_biomass`, `dead_biomass`, `bole_biomass`,
    `litter_biomass`, `lying_sound`, `lying_intermediate`, `lying_rotten`, `above_carbon`, `below_carbon`,
    `herb_biomass`, `litter_carbon` and `soil_carbon`. Where they are known, how it was measured: `transect_m`,
    `thinnest_piece` and `soil_depth` in cm, `unsized_layers`, `coarse_pct`, `begun_by` and `ended_from`."""
    rows: RowCounts
    warnings: list[Kind]
    height_fits: list[HeightFit] = field(default_factory=list)
    heights_predicted: int = 0
    load_trees: Callable[[], pl.DataFrame] | None = None
    """Most uses need only the plots."""
    accounts: Sequence[FileAccount] = ()
    density_levels: Sequence[tuple[str, float]] = ()
    """Where densities were looked up: the per cent of live biomass that rests on each kind."""

    @property
    def mean_date(self) -> date | None:
        """Of the plots that are dated, rounded down."""
        days = [each.toordinal() for each in self.plots["measured_on"].drop_nulls()]
        return date.fromordinal(sum(days) // len(days)) if days else None

    @property
    def has_regional_heights(self) -> bool:
        return bool(self.heights_predicted and not self.height_fits)

    @cached_property
    def trees(self) -> pl.DataFrame | None:
        """`row`, `plot_place`, `tree`, `species`, `fate`, `dbh`, `height`, `height_predicted`, `volume`,
        `wood_density`, `expansion`, `above_kg`, `below_kg`, `dead_kg` and, if asked for, `bole_kg`."""
        return self.load_trees() if self.load_trees else None

    def tree_rows(self, plot_place: int | None = None) -> pl.DataFrame:
        """For people to read: every row of the tree files, or of one plot, with what became of it."""
        if self.trees is None:
            return pl.DataFrame()
        trees = self.trees if plot_place is None else self.trees.filter(plot_place=plot_place)
        return trees.select(
            file=file_of_row(self.files),
            row=pl.col("row") % PART,
            plot=pl.lit(self.plots["plot"]).gather(pl.col("plot_place")),
            tree="tree",
            species="species",
            status=pl.lit(pl.Series(FATES.values(), dtype=pl.String)).gather(pl.col("fate")),
            dbh_cm="dbh",
            height_m="height",
            height_predicted="height_predicted",
            volume_m3="volume",
            wood_density="wood_density",
            **({"density_from": pl.col("density_level").cast(pl.String)} if "density_level" in trees else {}),
            trees_per_ha="expansion",
            above_kg="above_kg",
            below_kg="below_kg",
            dead_kg="dead_kg",
            **({"bole_kg": "bole_kg"} if "bole_kg" in trees.columns else {}),
        )
