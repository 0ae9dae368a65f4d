"""Columns of ids and codes, which repeat, so that each distinct text is dealt with once."""

import unicodedata
from dataclasses import dataclass, replace
from typing import cast

import numpy as np
import polars as pl

BLANKS = ("na", "n/a", "nan", "null", "#n/a", "<na>")
"""How programs write an empty cell."""

_FIRST_ROWS = 50_000


def key_of(text: str) -> str:
    """Codes match whatever their letter case and spacing. 007 is still not 7."""
    return " ".join(unicodedata.normalize("NFKC", text).lower().split())


def unaccented(text: str) -> str:
    return "".join(each for each in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(each))


def distinct(cells: pl.Series) -> pl.Series:
    """Ids mostly stand in runs, and finding those is quicker than hashing every cell."""
    if len(cells) > _FIRST_ROWS and 4 * len(cells.head(1000).rle()) < 1000:
        cells = cells.rle().struct.field("value")
    return cells.unique().drop_nulls()


def key(text: pl.Expr) -> pl.Expr:
    """As `key_of`, with null for a blank."""
    return (
        text.str.normalize("NFKC").str.to_lowercase().str.replace_all(r"\s+", " ").str.strip_chars().replace("", None)
    )


@dataclass(frozen=True)
class Coded:
    texts: list[str]
    """The distinct cells, trimmed, with a blank last."""
    index: pl.Series
    """Each row's place among them."""
    slots: list[int] | None = None
    """Where `index` holds the codes themselves: the code for each text."""

    def only(self, rows: pl.Series) -> "Coded":
        return replace(self, index=self.index[rows])

    def spread(self, values: list[object], dtype: pl.DataType | type[pl.DataType]) -> pl.Expr:
        """One value for each distinct text, as a column."""
        if len(set(values)) == 1:
            return pl.repeat(pl.lit(values[0], dtype), len(self.index))
        if self.slots:
            by_code = dict(zip(self.slots, values, strict=True))
            values = [by_code.get(each, values[0]) for each in range(self.slots[-1] + 1)]
        return pl.lit(pl.Series(values, dtype=dtype)).gather(self.index)


def coded(frame: pl.DataFrame, column: str) -> Coded:
    """A column that the frame lacks is blank throughout."""
    if column not in frame.columns:
        return Coded([""], pl.repeat(0, frame.height, dtype=pl.UInt32, eager=True))
    cells = frame[column]
    if cells.dtype == pl.UInt16:
        blank = cast(int, cells.max() or 0) + 1
        index = cells.cast(pl.UInt32).fill_null(blank).rechunk()
        is_present = np.zeros(blank + 1, dtype=bool)
        is_present[index.to_numpy()] = True
        numbers = np.flatnonzero(is_present[:-1]).tolist()
        return Coded([*map(str, numbers), ""], index, [*numbers, blank])
    # The first rows usually hold every code, which saves a pass over the rest.
    for looked_at in (cells.head(_FIRST_ROWS), cells):
        texts = looked_at.unique().drop_nulls().sort().to_list()
        index = cells.cast(pl.Enum(texts), strict=False)
        if index.null_count() == cells.null_count():
            break
    return Coded(
        [*(text.strip() for text in texts), ""], index.to_physical().rechunk().cast(pl.UInt32).fill_null(len(texts))
    )


def places_in(ids: pl.Series, listed: pl.Series) -> pl.Series:
    """Each id's place in a list of distinct ids, or null."""
    if len(ids) > _FIRST_ROWS and 4 * len(ids.head(1000).rle()) < 1000:
        # A plot's rows mostly stand together, so each run of them is looked up once.
        runs = ids.rle().struct.unnest()
        places = _places(runs["value"], listed)
        if not places.null_count():
            steps = np.zeros(len(ids), dtype=np.int32)
            steps[(runs["len"].cum_sum() - runs["len"]).to_numpy()] = np.diff(
                places.cast(pl.Int32).to_numpy(), prepend=0
            )
            return pl.Series(steps.cumsum(out=steps).view(np.uint32))
    return _places(ids, listed).rechunk()


def _places(ids: pl.Series, listed: pl.Series) -> pl.Series:
    exact = ids.cast(pl.Enum(listed), strict=False).to_physical().cast(pl.UInt32)
    if exact.null_count() == ids.null_count():
        return exact
    keys = listed.to_frame("id").select(key(pl.col("id"))).to_series()
    each = distinct(ids)
    found = each.to_frame("id").select(key(pl.col("id")).cast(pl.Enum(keys), strict=False).to_physical()).to_series()
    return ids.replace_strict(each, found, default=None, return_dtype=pl.UInt32)
