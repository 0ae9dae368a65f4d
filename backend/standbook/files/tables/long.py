"""A long table whose columns go by known headings."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

import polars as pl

from standbook.figures.numerals import shortened
from standbook.files.errors import FileError
from standbook.files.tables.frames import read_body
from standbook.files.tables.headings import heading_key, name_in
from standbook.files.tables.layout import as_utf8, layout_of
from standbook.files.tables.sheets import Cell, Settings
from standbook.questions.values import as_text

POSITIONS = {"latitude": ("lat",), "longitude": ("lon", "long", "lng")}


class LongTable(NamedTuple):
    name: str
    frame: pl.DataFrame
    """`row`, and the columns that were found. Text is trimmed, and a blank is null."""
    notices: list[str]

    def refuse(self, is_wrong: pl.Expr | pl.Series, column: str, why: str) -> None:
        """Raises FileError for the first such row. `why` may have {} for its cell."""
        wrong = self.frame.select("row", cell=column, is_wrong=is_wrong).filter("is_wrong")
        if wrong.height:
            more = f" {wrong.height - 1:,} more rows are alike." * (wrong.height > 1)
            cause = why.replace("{}", shortened(as_text(wrong["cell"][0])))
            raise FileError(f"{self.name}, row {wrong['row'][0]}: {cause}{more}")

    def check_positions(self) -> None:
        for column, limit in (("latitude", 90), ("longitude", 180)):
            self.refuse(pl.col(column).is_null(), column, f"The {column} is missing.")
            self.refuse(~pl.col(column).is_between(-limit, limit), column, f"{{}} is no {column} in degrees.")


def read_long_table(
    content: bytes,
    name: str,
    columns: Mapping[str, Collection[str]],
    required: Collection[str],
    texts: Collection[str],
    other: Callable[[Cell], str | None] = lambda heading: None,
) -> LongTable:
    """`columns` has each one's other headings, and `other` can name more. All but `texts` are numbers."""
    known = {heading_key(each): column for column, others in columns.items() for each in (column, *others)}

    def recognise(heading: Cell) -> str | None:
        return known.get(heading_key(name_in(heading))) or other(heading)

    content, notice = as_utf8(content, name, Settings())
    layout = layout_of(content, name, recognise, Settings())
    meanings = [recognise(each) for each in layout.headings]
    if twice := [each for each, count in Counter(filter(None, meanings)).items() if count > 1]:
        raise FileError(f"{name} has two columns for “{twice[0]}”. Keep one.")
    if absent := [each for each in required if each not in meanings]:
        found = ", ".join(shortened(each, 30) for each in layout.headings[:12])
        raise FileError(f"{name} has no column “{absent[0]}”. Its headings are: {found}.")
    places = {meaning: place for place, meaning in enumerate(meanings) if meaning}
    as_texts = {column: place for column, place in places.items() if column in texts}
    numbers = {column: place for column, place in places.items() if column not in texts}
    body = read_body(content, layout, as_texts, numbers, Settings())
    for column, cells in body.unreadable.items():
        raise FileError(
            f"{name}, row {cells['row'][0]}: “{shortened(cells['value'][0])}” under “{column}” is no number."
        )
    if body.frame.is_empty():
        raise FileError(f"{name} has no rows.")
    frame = body.frame.with_columns(
        *(pl.col(each).str.strip_chars().replace("", None) for each in as_texts),
        *(pl.col(each).fill_nan(None) for each in numbers),
    )
    unread = [
        shortened(each, 30) for each, meaning in zip(layout.headings, meanings, strict=True) if each and not meaning
    ]
    notices = [notice, f"These columns of {name} are not read: {', '.join(unread[:12])}." * bool(unread)]
    return LongTable(name, frame, [*filter(None, notices)])
