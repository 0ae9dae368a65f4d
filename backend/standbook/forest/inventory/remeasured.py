"""A second crew's measurements of some plots, beside the first's."""

from typing import NamedTuple

import polars as pl

from standbook.forest.inventory.codes import key, key_of
from standbook.forest.inventory.inventory import Inventory

_QUANTITIES = {
    "above_biomass": ("Live trees above ground", "t d.m./ha"),
    "above_carbon": ("Live trees above ground", "t C/ha"),
    "volume": ("Volume", "m³/ha"),
}
_COMPARED = ("species", "status", "dbh_cm", "height_m", "above_kg")


class Quantity(NamedTuple):
    column: str
    label: str
    unit: str


def compared_quantity(inventory: Inventory) -> Quantity:
    return next(Quantity(column, *words) for column, words in _QUANTITIES.items() if column in inventory.plots.columns)


def measured_plots(inventory: Inventory, column: str) -> dict[str, float]:
    """By the key of each plot that has a row in the tree file. On a partial visit, any other was not measured."""
    plots = inventory.plots
    if inventory.trees is not None:
        plots = plots[inventory.trees["plot_place"].unique()]
    return {key_of(name): value for name, value in plots.select("plot", column).rows()}


def tree_differences(first: Inventory, second: Inventory) -> pl.DataFrame:
    """Every tree on the second crew's plots, matched by its id. Those that one crew lacks come first."""
    if first.trees is None or second.trees is None:
        return pl.DataFrame()

    def keyed(inventory: Inventory) -> pl.DataFrame:
        rows = inventory.tree_rows().with_columns(plot_key=key(pl.col("plot")), tree_key=key(pl.col("tree")))
        measured = pl.when(~pl.col("height_predicted")).then("height_m")
        return rows.with_columns(height_m=measured).select("plot_key", "tree_key", "plot", "tree", *_COMPARED)

    checked = keyed(second)
    claimed = keyed(first).join(checked, "plot_key", "semi")
    claimed, checked = (
        each.filter(pl.col("dbh_cm").is_not_null() | pl.col("tree_key").is_not_null()) for each in (claimed, checked)
    )
    both = claimed.join(checked, ["plot_key", "tree_key"], "full", suffix="_check", maintain_order="left_right")
    note = (
        pl.when(pl.col("status_check").is_null())
        .then(pl.lit("Not found by the verifier"))
        .when(pl.col("status").is_null())
        .then(pl.lit("Not in the project's data"))
        .when(pl.col("status") != pl.col("status_check"))
        .then(pl.lit("Another status"))
        .when(pl.col("species") != pl.col("species_check"))
        .then(pl.lit("Another species"))
        .otherwise(pl.lit(""))
    )
    found = both.select(
        *(pl.coalesce(name, f"{name}_check") for name in ("plot", "tree")),
        *(pl.col(name + side) for name in _COMPARED for side in ("", "_check")),
        dbh_difference_cm=pl.col("dbh_cm") - pl.col("dbh_cm_check"),
        height_difference_m=pl.col("height_m") - pl.col("height_m_check"),
        note=note,
    )
    return found.sort(pl.col("note") == "", -pl.col("dbh_difference_cm").abs(), nulls_last=True, maintain_order=True)
