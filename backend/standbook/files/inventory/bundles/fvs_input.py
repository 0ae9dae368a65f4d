"""The input tables of the Forest Vegetation Simulator: trees in FVS_TreeInit, and their design in FVS_StandInit."""

import math
from collections.abc import Sequence

import polars as pl

from standbook.files.errors import FileError
from standbook.files.inventory.bundles.linked import Linked
from standbook.forest.inventory.findings import some_of

MARKS = ({"standid", "basalareafactor"}, {"standid", "invplotsize"})

_FT2_PER_SQUARE_INCH_OF_DIAMETER = math.pi / 576
_USUAL_BREAK_IN = 5
_METRIC_VARIANTS = ["BC", "ON"]
_MOST_PLOTS = 10_000


def _tree_tables(tables: Sequence[Linked]) -> list[Linked]:
    return [each for each in tables if each.has("standid", "species") and (each.has("dbh") or each.has("diameter"))]


def _stand_tables(tables: Sequence[Linked]) -> list[Linked]:
    designs = [
        each for each in tables if each.has("standid") and (each.has("basalareafactor") or each.has("invplotsize"))
    ]
    return [each for each in designs if "plotinit" not in each.name.lower() and len(each.frame)]


def is_input(tables: Sequence[Linked]) -> bool:
    return bool(_tree_tables(tables) and _stand_tables(tables))


def _design(stands: Linked, name: str) -> pl.DataFrame:
    def number(key: str) -> pl.Expr:
        if len(
            wrong := stands.frame.filter(
                stands.text(key).is_not_null() & stands.text(key).cast(pl.Float64, strict=False).is_null()
            )
        ):
            raise FileError(f"{name}: in {stands.name}, “{wrong.select(stands.text(key)).item(0, 0)}” is not a number.")
        return stands.text(key).cast(pl.Float64)

    if stands.frame.select(stands.text("variant").str.to_uppercase().is_in(_METRIC_VARIANTS).any()).item():
        raise FileError(f"{name} is for a metric variant of FVS. Give its trees as a table with units in the headings.")
    design = stands.frame.select(
        stand=stands.text("standid"),
        large=number("basalareafactor"),
        small=number("invplotsize"),
        limit=number("brkdbh").fill_null(_USUAL_BREAK_IN),
        plots=number("numplots"),
    ).drop_nulls("stand")
    if design["stand"].is_duplicated().any():
        raise FileError(f"{name}: {stands.name} lists a stand twice.")
    return design


def combined(tables: Sequence[Linked], name: str) -> tuple[pl.DataFrame, list[Linked]]:
    """The sheet, with each tree's own trees per acre on its plot, and the tables that went into it."""
    tree_tables, stand_tables = [each for each in _tree_tables(tables) if len(each.frame)], _stand_tables(tables)
    if len(tree_tables) != 1 or len(stand_tables) != 1:
        raise FileError(f"{name} must hold one table of FVS's trees, and one of its stands.")
    trees, design = tree_tables[0], _design(stand_tables[0], name)
    diameter = pl.coalesce(trees.text("diameter"), trees.text("dbh")).cast(pl.Float64, strict=False)
    rows = trees.frame.select(stand=trees.text("standid"), plot=trees.text("plotid"), dbh=diameter)
    rows = rows.join(design, "stand", "left", maintain_order="left")
    # A positive factor is a prism's, and a negative one the inverse of a fixed plot's acres.
    large, dbh = pl.col("large"), pl.col("dbh")
    of_large = pl.when(large > 0).then(large / (_FT2_PER_SQUARE_INCH_OF_DIAMETER * dbh**2)).when(large < 0).then(-large)
    factor = pl.when(dbh >= pl.col("limit")).then(of_large).otherwise(pl.when(pl.col("small") > 0).then("small"))
    # With one plot to a stand, as in data made ready from FIA's, the ids are those of its subplots.
    plot = pl.when(pl.col("plots") == 1).then(pl.lit("1")).otherwise(pl.col("plot").fill_null("1"))
    rows = rows.with_columns(factor=factor, plot=plot)
    if len(lacking := rows.filter(pl.col("factor").is_null() & (dbh > 0))):
        stands = some_of(lacking["stand"].fill_null("(blank)").unique(maintain_order=True).to_list())
        raise FileError(f"{name}: {stand_tables[0].name} gives no plot size for some trees of these stands: {stands}.")
    stand_id, plot_id = trees.heading("standid") or "", trees.heading("plotid") or "Plot_ID"
    frame = trees.frame.with_columns(rows["plot"].alias(plot_id), FVS_trees_per_acre=rows["factor"].cast(pl.String))
    if trees.has("dbh", "diameter"):
        frame = frame.with_columns(rows["dbh"].cast(pl.String).alias(trees.heading("dbh") or "")).drop(
            trees.heading("diameter") or ""
        )
    listed = dict(rows.group_by("stand").agg(pl.col("plot").n_unique()).rows())
    empty = []
    for stand, plots in design.select("stand", "plots").rows():
        if plots and not listed.get(stand, 0) <= plots <= _MOST_PLOTS:
            raise FileError(
                f"{name}: stand {stand} has trees on {listed.get(stand, 0)} plots, but Num_Plots is {plots:g}."
            )
        empty += [(stand, f"empty {each + 1}") for each in range(int(plots or 0) - listed.get(stand, 0))]
    bare = pl.DataFrame(empty, {stand_id: pl.String, plot_id: pl.String}, orient="row")
    return pl.concat([frame, bare], how="diagonal"), [trees, stand_tables[0]]
