"""Plots and trees that do the impossible between two visits to the same plots."""

from functools import lru_cache

import polars as pl

from standbook.forest.inventory.codes import key
from standbook.forest.inventory.findings import FieldTable, Findings, Rule, some_of
from standbook.forest.inventory.inventory import Inventory
from standbook.forest.inventory.statuses import FATE

# Bark flakes, and tapes are not held alike twice.
SHRINKAGE_ALLOWED_CM = 0.5
GONE = [FATE[each] for each in ("dead", "dead_unmeasured", "fallen", "cut")]


@lru_cache(maxsize=4)
def compare_visits(earlier: Inventory, later: Inventory) -> Findings:
    findings = Findings()
    findings.parts = {"earlier": earlier.files, "later": later.files}
    for one, other in ((earlier, later), (later, earlier)):
        if len(bare := plots_without_rows(one).filter(pl.col("key").is_in(_with_rows(other).implode()))):
            message = (
                f"These plots have no rows here, and count as empty, but have some at the other visit: "
                f"{some_of(bare['plot'].to_list())}. If they were not measured, take them off this visit's plot list."
            )
            findings.note(" and ".join(one.files), message, "warning")
    before, after = _keyed(earlier), _keyed(later)
    if before is None or after is None:
        return findings
    is_live = pl.col("fate") == FATE["live"]
    was = pl.col("fate_before")
    shrank = pl.col("dbh") < pl.col("dbh_before") - SHRINKAGE_ALLOWED_CM - 1e-9
    both = after.join(before, ["plot", "key"], suffix="_before", maintain_order="left")
    findings.check(
        FieldTable("later", both, {"tree": "tree"}),
        [
            Rule(
                is_live & (was == FATE["live"]) & shrank,
                "tree",
                f"This tree has shrunk by over {SHRINKAGE_ALLOWED_CM} cm since the last visit.",
                "warning",
            ),
            Rule(
                is_live & was.is_in(GONE),
                "tree",
                "This tree is live, but was dead or cut at the last visit.",
                "warning",
            ),
        ],
    )
    revisited = later.plots.select(key(pl.col("plot")))
    absent = before.join(revisited, "plot", "semi").join(after, ["plot", "key"], "anti").sort("row")
    message = "This live tree has vanished: the next visit has no row for it."
    findings.check(FieldTable("earlier", absent, {"tree": "tree"}), [Rule(is_live, "tree", message, "warning")])
    return findings


def _with_rows(inventory: Inventory) -> pl.Series:
    plots = inventory.plots.select(key(pl.col("plot"))).to_series()
    return plots if inventory.trees is None else plots.gather(inventory.trees["plot_place"].unique())


def plots_without_rows(inventory: Inventory) -> pl.DataFrame:
    """Those that only the plot list has, each with its `place` and the `key` of its id."""
    plots = inventory.plots.select("plot", key=key(pl.col("plot"))).with_row_index("place")
    return plots.filter(~pl.col("key").is_in(_with_rows(inventory).implode()))


def _keyed(inventory: Inventory) -> pl.DataFrame | None:
    if inventory.trees is None:
        return None
    plots = inventory.plots.select(key(pl.col("plot"))).to_series()
    trees = inventory.trees.select(
        "row", "tree", "fate", "dbh", plot=pl.lit(plots).gather(pl.col("plot_place")), key=key(pl.col("tree"))
    )
    return trees.drop_nulls("key") if trees["key"].count() else None
