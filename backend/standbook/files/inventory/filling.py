"""Cells that are blank because they repeat the one above, or that only spell a blank."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from standbook.files.tables.marks import Merge
from standbook.forest.inventory.answers import readings_on
from standbook.forest.inventory.codes import BLANKS, distinct
from standbook.forest.inventory.findings import FieldTable, Findings, Rule

# Spread over merged rows, these would count twice.
_OF_ONE_ROW = (
    "tree",
    "dbh",
    "volume",
    "tree_count",
    "piece_diameter",
    "further_stem",
    "second_reading",
    "tally",
    "species_count",
)
_OF_SEVERAL_PLOTS = ("plot_group", "stratum", "visit", "year")
_DITTO = r"""^\s*(["〃”„–-]|''|idem|ditto|dito)\s*$"""
_BLANK = rf"(?i)^\s*({'|'.join(BLANKS)})?\s*$"


def without_spelled_blanks(frame: pl.DataFrame) -> tuple[pl.DataFrame, dict[str, pl.Series]]:
    """NA, NaN and spaces become nulls. Also gives each column of text's distinct cells."""
    texts = {}
    for column in frame:
        if column.dtype == pl.Float64 and column.is_nan().any():
            frame = frame.with_columns(column.fill_nan(None))
        elif column.dtype == pl.String:
            cells = distinct(column)
            is_blank = cells.str.contains(f"{_BLANK}|{_DITTO}" if column.name == "plot" else _BLANK)
            texts[column.name] = cells.filter(~is_blank)
            if is_blank.any():
                own = pl.col(column.name)
                frame = frame.with_columns(pl.when(~own.is_in(cells.filter(is_blank).implode())).then(own))
    return frame, texts


def unmerged(frame: pl.DataFrame, merges: Sequence[Merge], positions: Mapping[str, int]) -> pl.DataFrame:
    for name, position in positions.items():
        spans = sorted((each.first_row, each.last_row) for each in merges if each.position == position)
        if spans and name.partition(":")[0] not in _OF_ONE_ROW:
            rows = pl.DataFrame(spans, {"row": frame["row"].dtype, "last": pl.Int64}, orient="row")
            firsts = rows.join(frame.select("row", value=name), "row", "left", maintain_order="left")
            above = frame.select("row").join_asof(firsts, on="row")
            frame = frame.with_columns(
                pl.when(above["row"] <= above["last"]).then(above["value"]).otherwise(name).alias(name)
            )
    return frame


def names_each_plot_once(frame: pl.DataFrame) -> bool:
    """As a field sheet does, on the first of its rows."""
    named = frame.filter(pl.col("plot").is_not_null()).select(
        each for each in ("plot", *_OF_SEVERAL_PLOTS) if each in frame
    )
    starts_named = len(frame) and frame["plot"][0] is not None
    return bool(starts_named and len(named) > 1 and not named.fill_null(strategy="forward").is_duplicated().any())


def filled_down(table: FieldTable, readings: Sequence[str], findings: Findings) -> FieldTable:
    frame = table.frame
    if table.role not in ("trees", "transects", "samples") or not table.has("plot") or not frame["plot"].null_count():
        return table
    is_blank = pl.col("plot").is_null()
    if "fill_down" in readings or names_each_plot_once(frame):
        rule = Rule(is_blank, "plot", "The plot is blank, and is taken from the row above.", "warning")
    else:
        message = "The plot's id is missing. Fill it in, or say that it is the plot of the row above."
        rule = Rule(is_blank, "plot", message, answers=readings_on("blank_plot"))
    findings.check(table, [rule])
    block = pl.col("plot").is_not_null().cum_sum()
    of_the_plot = [each for each in ("measured_on", "transect", "sample") if table.has(each)]
    frame = frame.with_columns(
        *(pl.col(each).forward_fill() for each in ("plot", *_OF_SEVERAL_PLOTS) if table.has(each)),
        *(pl.col(each).forward_fill().over(block) for each in of_the_plot),
    )
    return replace(table, frame=frame)
