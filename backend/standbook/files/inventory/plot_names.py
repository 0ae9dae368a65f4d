"""Plots whose ids are written in more ways than one, where no plot list would show it up."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from standbook.forest.inventory.answers import readings_on
from standbook.forest.inventory.codes import distinct, key
from standbook.forest.inventory.findings import FieldTable, Findings, some_of

_CONTINUED = r"\W+(cont(d|'d|inued|inuacion|inuacao)?|suite|forts(etzung)?|lanjutan)\W*$"
_PREFIX = r"^(p|plot|parcela|placette|petak) (\d)"


def with_one_spelling(trees: FieldTable, readings: Sequence[str], findings: Findings) -> FieldTable:
    """P-2, P02, Plot 2 and “P2 (cont.)” are like P2. Plots that both have a tree of one id are not the same."""
    if "like_ids_are_other_plots" in readings or not trees.has("plot"):
        return trees
    words = pl.col("key").str.replace(_CONTINUED, "").str.extract_all(r"\d+|[^\W\d_]+").list.join(" ")
    ids = distinct(trees.frame["plot"]).to_frame().with_columns(key=key(pl.col("plot")))
    ids = ids.with_columns(like=words.str.replace_all(r"\b0+(\d)", "${1}").str.replace(_PREFIX, "${2}"))
    alike = pl.col("key").n_unique().over("like") > 1
    if ids["like"].is_unique().all() or (ids := ids.filter(alike, pl.col("like") != "")).is_empty():
        return trees
    rows = trees.frame.join(ids, "plot", maintain_order="left")
    if trees.has("tree") and "like_ids_are_one_plot" not in readings:
        is_shared = pl.col("tree").is_not_null() & (pl.col("key").n_unique().over("like", "tree") > 1)
        rows = rows.filter(~is_shared.any().over("like"))
    ids = rows.select("plot", "like", first=pl.col("plot").first().over("like")).unique(maintain_order=True)
    if len(ids) and "like_ids_are_one_plot" not in readings:
        groups = ids.group_by("like", maintain_order=True).agg(pl.col("plot").str.join(" and "))["plot"].to_list()
        message = f"These plot ids are nearly the same: {some_of(groups)}. Say whether they are one plot."
        findings.note(trees.name, message, column=trees.headings["plot"], answers=readings_on("spellings"))
    return replace(trees, frame=trees.frame.with_columns(pl.col("plot").replace(ids["plot"], ids["first"])))
