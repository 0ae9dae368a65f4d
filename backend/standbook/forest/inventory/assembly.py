"""Puts an inventory together from its tables. It is all or nothing, and reports every error at once."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
import polars as pl

from standbook.forest.defaults.densities import DensityTable
from standbook.forest.inventory import ground
from standbook.forest.inventory.densities import biomass_by_level
from standbook.forest.inventory.findings import FieldTable, Findings
from standbook.forest.inventory.inventory import Inventory, RowCounts
from standbook.forest.inventory.lying_wood import lying_volumes
from standbook.forest.inventory.plot_totals import given_totals
from standbook.forest.inventory.plots import list_plots
from standbook.forest.inventory.row_dates import date_bounds
from standbook.forest.inventory.spec import FOR_US_SPECIES, InventorySpec
from standbook.forest.inventory.statuses import FATE, FATES
from standbook.forest.inventory.tree_checks import IS_LIVE, tree_key
from standbook.forest.inventory.trees import Trees, weigh_trees


def assemble(
    tables: Mapping[str, FieldTable], spec: InventorySpec, findings: Findings, densities: DensityTable | None
) -> Inventory:
    listed = list_plots(tables, spec, findings)
    plots = listed.table
    if plots.frame.is_empty():
        findings.stop_on_errors()
    trees = weigh_trees(tables["trees"], plots, spec, findings, densities) if "trees" in tables else None
    if trees and trees.frame.is_empty():
        findings.note(trees.table.name, "It lists no trees, so every plot counts as empty.", "warning")
    for role, outcome in (("transects", "no plot has lying dead wood"), ("samples", "its pools are not measured")):
        if role in tables and tables[role].frame.is_empty():
            findings.note(tables[role].name, f"It has no rows, so {outcome}.", "warning")
    more = [] if trees else [given_totals(plots, spec, findings)]
    if "transects" in tables:
        more.append(lying_volumes(tables["transects"], plots, spec, findings))
    if "samples" in tables or ("plots" in tables and plots.has(*ground.SAMPLED)):
        more.append(ground.sampled_pools(tables.get("samples", plots), plots, spec, findings))
    findings.stop_on_errors()
    more.append(date_bounds(tables, plots))
    frame = plots.frame.select("plot", "row", "stratum_place", "latitude", "longitude", "measured_on", "plot_area")
    frame = frame.with_columns(
        column for part in (*more, *([_sums(trees, frame.height)] if trees else [])) for column in part
    )
    rows = _row_counts(trees, frame.height, findings)
    if trees is None:
        return Inventory([plots.name], listed.strata_ha, frame, rows, findings.kinds, accounts=findings.accounts)
    predicted = int(trees.frame.select((pl.col("height_predicted") & pl.col("is_used")).sum()).item())
    return Inventory(
        findings.parts.get(trees.table.name, [trees.table.name]),
        listed.strata_ha,
        frame,
        rows,
        findings.kinds,
        trees.height_fits,
        predicted,
        lambda: _tree_rows(trees),
        findings.accounts,
        biomass_by_level(trees.frame),
    )


def _row_counts(trees: Trees | None, plots: int, findings: Findings) -> RowCounts:
    fates = {FATE["live"]: plots}
    if trees:
        # A row that holds several stems counts once, and is used if any of them is.
        has_stems = "nth" in trees.frame.columns
        by_row = trees.frame.group_by("row").agg(pl.col("fate").min()) if has_stems else trees.frame
        fates = dict(by_row["fate"].value_counts().rows())
    used = fates.get(FATE["live"], 0) + fates.get(FATE["dead"], 0)
    reasons = Counter({label: fates[FATE[name]] for name, label in list(FATES.items())[2:] if FATE[name] in fates})
    for account in findings.accounts:
        if account.role == ("trees" if trees else "plots"):
            reasons.update(account.rows_left_out)
    return RowCounts(used + reasons.total(), used, dict(reasons))


def _sums(trees: Trees, plots: int) -> pl.DataFrame:
    """A listed plot with no trees is a zero."""
    method = trees.allometry.spec.method
    expansion = pl.col("expansion")
    tonnes = {"above_biomass": "above_kg"} if method != "volume" else {}
    if method in FOR_US_SPECIES or (trees.allometry.spec.has_roots_by_species and method != "volume"):
        tonnes["below_biomass"] = "below_kg"
    knows_dead = trees.table.has("status") or "species_gives_status" in trees.allometry.spec.readings
    if knows_dead and method != "volume":
        tonnes["dead_biomass"] = "dead_kg"
    if trees.allometry.spec.with_boles:
        tonnes["bole_biomass"] = "bole_kg"
    each_tree = {name: pl.col(weight) * expansion / 1000 for name, weight in tonnes.items()}
    if method in ("bef", "volume"):
        each_tree["volume"] = pl.when(IS_LIVE).then(pl.col("volume") * expansion)
    places = trees.frame["plot_place"].to_numpy().astype(np.intp)
    columns = trees.frame.select(**{name: each.fill_null(0.0) for name, each in each_tree.items()})
    return pl.DataFrame({each.name: np.bincount(places, each.to_numpy(), plots).astype(float) for each in columns})


def _tree_rows(trees: Trees) -> pl.DataFrame:
    has_ids = trees.table.has("tree")
    ids = trees.table.frame.select(tree_key(trees.table, trimmed_only=True)).to_series() if has_ids else ""
    return trees.frame.select(
        "row",
        "plot_place",
        pl.lit(ids).alias("tree"),
        trees.allometry.of_each(lambda each: each.name, pl.String).alias("species"),
        *("fate", "dbh", "height", "height_predicted", "volume", "wood_density", "expansion"),
        *("above_kg", "below_kg", "dead_kg"),
        *(["density_level"] if "density_level" in trees.frame else []),
        *(["bole_kg"] if trees.allometry.spec.with_boles else []),
    )
