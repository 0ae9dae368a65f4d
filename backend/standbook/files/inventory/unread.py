"""A column that is not read, and the doubt that it can raise."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from standbook.files.inventory.guessing import words_in
from standbook.forest.inventory import remarks
from standbook.forest.inventory.codes import key
from standbook.forest.inventory.findings import FieldTable
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.inventory.statuses import statuses_in

NO = r"^(0|no?|false|nao|non|nein|tidak)$"

_ROWS_SAMPLED = 5000


def word_set(words: str) -> set[str]:
    return set(words.split())


class Doubt(NamedTuple):
    cause: str
    meanings: Sequence[str]
    """What it might be."""


class Sample:
    """Whole plots from the top of a table, which show its pattern as well as a million rows would."""

    def __init__(self, table: FieldTable) -> None:
        self.table = table
        self._frame: pl.DataFrame | None = None

    def frame(self) -> pl.DataFrame:
        if self._frame is None:
            frame = self.table.frame
            if len(frame) > _ROWS_SAMPLED:
                frame = frame.filter(pl.col("plot").is_in(frame["plot"].head(_ROWS_SAMPLED).unique().implode()))
            self._frame = frame
        return self._frame


class Unread(NamedTuple):
    table: FieldTable
    sample: Sample
    spec: InventorySpec
    name: str
    """In the table's frame."""
    heading: str
    """Blank if it has none."""
    read_as: Sequence[str]
    """The meanings of the columns that are read, such as `dbh_cm`."""
    follows_diameter: bool
    texts: pl.Series
    """Its distinct cells, in lower case."""
    bare: pl.Series
    """The same, without accents."""
    numbers: pl.Series | None
    """By row, if most of its cells are numbers."""

    @classmethod
    def of(
        cls,
        sample: Sample,
        spec: InventorySpec,
        name: str,
        heading: str,
        read_as: Sequence[str],
        *,
        follows_diameter: bool,
    ) -> "Unread":
        cells = sample.table.frame[name]
        texts = cells.drop_nulls().unique(maintain_order=True).to_frame("text").select(key(pl.col("text"))).to_series()
        numbers = None
        if 2 * texts.head(1000).str.contains(r"^-?\d+([.,]\d+)?$").sum() >= min(len(texts), 1000):
            numbers = cells.str.strip_chars().str.replace(",", ".").cast(pl.Float64, strict=False)
        bare = remarks.all_plain(texts) if texts.str.contains(r"[^ -~]|_").any() else texts
        return cls(sample.table, sample, spec, name, heading, read_as, follows_diameter, texts, bare, numbers)

    def says(self, words: set[str]) -> bool:
        return bool(words & set(words_in(self.heading)))

    def plot_ids(self) -> list[str]:
        return [each for each in ("plot", "stratum", "plot_group", "visit") if self.table.has(each)]

    def varies_within_a_plot(self) -> bool:
        if not self.table.has("plot"):
            return False
        within = self.plot_ids()
        pairs = self.table.frame.select(*within, self.name).unique().drop_nulls(self.name)
        return bool(pairs.select(within).is_duplicated().any())

    def marks_some_of_a_plot(self) -> bool:
        """As `varies_within_a_plot`, with a blank as one more value."""
        if not self.table.has("plot"):
            return False
        return bool(self.table.frame.select((pl.col(self.name).n_unique().over(self.plot_ids()) > 1).any()).item())

    def marks_a_live_row(self, texts: Sequence[str], *conditions: pl.Expr) -> bool:
        """Whether one of these cells is on a row that meets the conditions, and would count as live."""
        table = self.table
        if not texts:
            return False
        rows = table.frame.filter(key(pl.col(self.name)).is_in(texts), *conditions)
        if not table.has("status"):
            return not rows.is_empty()
        # A code is read beside all the others of its column.
        every, marked = (each["status"].unique().cast(pl.String).fill_null("") for each in (table.frame, rows))
        meanings = statuses_in(table, every.to_list(), self.spec)
        return any(meanings[code] == "live" for code in marked)

    def matching(self, pattern: str) -> list[str]:
        """The distinct cells in which the pattern is found, once their accents are off."""
        return self.texts.filter(self.bare.str.contains(pattern)).to_list()
