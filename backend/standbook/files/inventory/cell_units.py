"""Numbers that have their unit beside them in the cell, as in “21 cm”."""

from collections.abc import Mapping

import polars as pl

from standbook.files.inventory.guessing import unit_key
from standbook.files.inventory.vocabulary import QUANTITIES

# Three digits after a mark could be thousands, so such a cell stays unread.
_WITH_UNIT = r"""^\s*(\d+(?:[.,](?:\d{1,2}|\d{4,}))?|0[.,]\d+)\s*([\p{L}"][\p{L}²³23]*)\.?\s*$"""
_MEASURED = ("dbh", "height", "volume", "piece_diameter", "plot_area", "plot_radius", "transect_length", "stratum_area")


def with_cell_units(
    frame: pl.DataFrame, unreadable: Mapping[str, pl.DataFrame], *, is_girth: bool
) -> tuple[pl.DataFrame, dict[str, pl.DataFrame]]:
    """The frame is in metric units, and a cell's own unit outranks its column's. Also gives the cells still unread."""
    left = dict(unreadable)
    for name in left.keys() & _MEASURED:
        units = QUANTITIES["girth" if is_girth and name == "dbh" else name].units or {}
        factors = {unit_key(written): float(factor) for written, factor in units.values()}
        cells = left[name].with_columns(unit=pl.col("value").str.extract(_WITH_UNIT, 2))
        known = {
            each: factors[key] for each in cells["unit"].drop_nulls().unique() if (key := unit_key(each)) in factors
        }
        if not known:
            continue
        number = pl.col("value").str.extract(_WITH_UNIT, 1).str.replace(",", ".").cast(pl.Float64, strict=False)
        cells = cells.with_columns(own=number * pl.col("unit").replace_strict(known, default=None))
        own = frame.select("row").join(cells, "row", "left", maintain_order="left")["own"]
        frame = frame.with_columns(pl.coalesce(own, name).alias(name))
        left[name] = cells.filter(pl.col("own").is_null()).select("row", "value")
    return frame, left
