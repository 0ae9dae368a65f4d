"""Plots with no trees that may not have been measured. As zeros they would lower an opening stock."""

from dataclasses import replace

import polars as pl

from standbook.forest.inventory.answers import readings_on
from standbook.forest.inventory.codes import distinct, key
from standbook.forest.inventory.findings import FieldTable, Findings, some_of
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.inventory.statuses import statuses_in

UNMEASURED = "is_unmeasured"
"""A column that a table has if some of its rows say that their plot was not measured."""

PLOT = key(pl.col("plot"))

Tables = dict[str, FieldTable]


def some_as_written(table: FieldTable, plots: pl.Series) -> str:
    """Names the plots with these keys as the table spells them."""
    return some_of(table.frame.filter(PLOT.is_in(plots.implode()))["plot"].unique(maintain_order=True).to_list())


def are_empty(table: FieldTable, plots: pl.Series, cause: str, spec: InventorySpec, findings: Findings) -> bool:
    """Whether these plots count as zeros. Until the user has said, they are asked about."""
    if "absent_plots_are_empty" in spec.readings:
        return True
    if len(plots) and "absent_plots_not_visited" not in spec.readings and not findings.only_questions:
        message = f"These plots {cause}: {some_as_written(table, plots)}. Say whether they had no trees."
        findings.note(table.name, message, answers=readings_on("absent"))
    return False


def without_plots(tables: Tables, plots: pl.Series, findings: Findings) -> Tables:
    is_gone, kept = PLOT.is_in(plots.implode()).fill_null(False), dict(tables)
    for role, table in tables.items():
        if table.has("plot") and len(plots):
            findings.leave_out(table, table.frame.filter(is_gone)["row"], "Of a plot that was not measured")
            kept[role] = replace(table, frame=table.frame.filter(~is_gone))
    return kept


def _with_no_tree_sampled(trees: FieldTable, spec: InventorySpec) -> pl.Series:
    """In a standard layout that status is a tree's own, such as one that has yet to grow in."""
    if spec.is_census or trees.scheme or not (trees.has("status") and trees.has("plot")):
        return pl.Series(dtype=pl.String)
    meanings = statuses_in(trees, distinct(trees.frame["status"]).cast(pl.String).to_list(), spec)
    if not (codes := [code for code, each in meanings.items() if each == "not_sampled"]):
        return pl.Series(dtype=pl.String)
    is_unsampled = pl.col("status").cast(pl.String).is_in(codes).fill_null(False)
    return trees.frame.group_by(PLOT).agg(is_unsampled.all()).filter("status")["plot"].drop_nulls()


def without_unmeasured(tables: Tables, spec: InventorySpec, findings: Findings) -> Tables:
    """A plot that has any measured tree was measured, whatever a remark says."""
    for role in [role for role in ("plots", "trees") if role in tables and UNMEASURED in tables[role].frame]:
        table = tables[role]
        plots = table.frame.filter(UNMEASURED).select(PLOT.drop_nulls().unique()).to_series()
        if trees := tables.get("trees"):
            sizes = [each for each in ("dbh", "height", "volume") if each in trees.frame]
            is_counted = pl.col("tree_count").ne_missing(0) if trees.has("tree_count") else pl.lit(True)
            is_sized = pl.any_horizontal(pl.lit(False), *(pl.col(each) > 0 for each in sizes))
            measured = trees.frame.filter(is_sized, is_counted)
            plots = plots.filter(~plots.is_in(measured.select(PLOT.unique()).to_series().implode()))
        tables = tables | {role: replace(table, frame=table.frame.drop(UNMEASURED))}
        if len(plots) and not are_empty(table, plots, "are marked as not measured", spec, findings):
            tables = without_plots(tables, plots, findings)
    if (trees := tables.get("trees")) and len(plots := _with_no_tree_sampled(trees, spec)):
        is_empty = are_empty(trees, plots, "have only trees that were not sampled", spec, findings)
        return tables if is_empty else without_plots(tables, plots, findings)
    return tables
