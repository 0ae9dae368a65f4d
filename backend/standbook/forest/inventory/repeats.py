"""Trees that may have been given twice: in a copy of a file, a block pasted again, or a form sent again."""

import polars as pl

from standbook.forest.inventory.answers import readings_on
from standbook.forest.inventory.codes import key
from standbook.forest.inventory.findings import PART, FieldTable, Findings, some_of
from standbook.forest.inventory.spec import InventorySpec

_MEASURES = ("dbh", "height", "volume", "piece_diameter", "tree_count")
_TELLING_ROWS = 3
_PLOT = key(pl.col("plot"))


def check_repeats(table: FieldTable, spec: InventorySpec, findings: Findings) -> None:
    measures = [each for each in _MEASURES if table.has(each)]
    if "repeats_are_other_trees" in spec.readings or not (measures and table.has("plot")):
        return
    # A tree with an id is found twice by its id.
    has_ids = table.has("tree") and not table.frame["tree"].null_count()
    causes = [_sent_twice(table)] if table.has("submission") else []
    if not has_ids:
        codes = [key(pl.col(each).cast(pl.String)) for each in ("species", "status", "subplot") if table.has(each)]
        frame = table.frame.filter(pl.any_horizontal(pl.col(measures).is_not_null()), _has_no_id(table))
        rows = frame.select(
            "plot",
            size=measures[0],
            part=pl.col("row") // PART,
            tree=pl.struct(pl.col(measures).round(4), *codes).hash(),
        )
        causes += [_in_two_files(table, rows, findings) if table.name in findings.parts else "", _pasted_twice(rows)]
    if cause := next(filter(None, causes), ""):
        message = f"{cause} Remove the repeat, or say that these are other trees."
        findings.note(table.name, message, answers=readings_on("repeats"))


def _has_no_id(table: FieldTable) -> pl.Expr:
    """Or, where only some files have ids, every row."""
    if not table.has("tree"):
        return pl.lit(True)
    return pl.col("tree").is_null() | (pl.col("row").max() > PART)


def _names(rows: pl.DataFrame) -> str:
    return some_of(rows["plot"].drop_nulls().unique(maintain_order=True).to_list())


def _sent_twice(table: FieldTable) -> str:
    twice = table.frame.filter(pl.col("submission").drop_nulls().n_unique().over(_PLOT) > 1)
    return f"These plots were submitted twice or more: {_names(twice)}." if len(twice) else ""


def _in_two_files(table: FieldTable, rows: pl.DataFrame, findings: Findings) -> str:
    rows = rows.with_columns(key=_PLOT)
    first_part = pl.col("part").min()
    again = rows.filter(pl.col("part") > first_part.over("key"))
    if again.is_empty():
        return ""
    copied = rows.filter(pl.col("part") > first_part.over("key", "tree"))
    if 2 * len(copied) >= len(again):
        return f"The same trees are in two files, as in a copy, on these plots: {_names(copied)}."
    earlier = rows.filter(pl.col("part") == first_part.over("key")).join(again, "key", "semi")
    middle = again.select(pl.col("size").median()).item()
    # Saplings, snags or one species may have a file of their own. Trees like the first file's may be a later visit.
    are_alike = middle is not None and earlier.select(pl.lit(middle).is_between(*_range("size"))).item()
    if are_alike and again["key"].n_unique() > 1 and not table.has("tree"):
        return f"These plots are in two files, which may be two visits: {_names(again)}."
    message = f"These plots have trees in more than one file, which are added up: {_names(again)}."
    findings.note(table.name, message, "warning")
    return ""


def _range(column: str) -> tuple[pl.Expr, pl.Expr]:
    return pl.col(column).min(), 1.5 * pl.col(column).max()


def _pasted_twice(rows: pl.DataFrame) -> str:
    half = len(rows) // 2
    cells = rows.select("plot", "tree")
    if half > 1 and cells.head(half).equals(cells.slice(half)) and cells.head(half)["tree"].n_unique() > 1:
        return "The second half of its rows is the same as the first, as if pasted twice."
    runs = rows.with_columns(run=pl.col("plot").rle_id())
    tree, is_early = pl.col("tree"), 2 * pl.int_range(pl.len()) < pl.len()
    blocks = (
        runs.with_columns(early=pl.when(is_early.over("run")).then(tree))
        .group_by("run", maintain_order=True)
        .agg(pl.col("plot").first(), tree.sum(), pl.col("early").sum(), rows=pl.len(), kinds=tree.n_unique())
    )
    is_doubled = pl.col("early") + pl.col("early") == tree
    twice = blocks.filter(
        pl.col("kinds") >= _TELLING_ROWS, is_doubled | ~pl.struct("plot", "tree", "rows").is_first_distinct()
    )
    return f"The same rows are given twice for these plots: {_names(twice)}." if len(twice) else ""
