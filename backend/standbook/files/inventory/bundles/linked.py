"""The tables in a zip file, a workbook or a database, with every cell as text."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath

import polars as pl

from standbook.files.archive import open_archive, read_member
from standbook.files.errors import FileError
from standbook.files.inventory.guessing import folded
from standbook.files.tables.frames import check_extent
from standbook.files.tables.layout import MAX_BYTES, as_utf8
from standbook.files.tables.sheets import Settings

LEFT_OUT = "why_left_out"
"""The column in which a combined sheet says why a row does not count."""


@dataclass(frozen=True)
class Linked:
    name: str
    frame: pl.DataFrame

    def heading(self, key: str) -> str | None:
        return next((each for each in self.frame.columns if folded(each) == key), None)

    def has(self, *keys: str) -> bool:
        return all(map(self.heading, keys))

    def text(self, key: str) -> pl.Expr:
        heading = self.heading(key)
        return (
            pl.nth(self.frame.columns.index(heading)).str.strip_chars().replace(["", "NA"], None)
            if heading
            else pl.lit(None, pl.String)
        )


def is_zip_of_tables(content: bytes, name: str) -> bool:
    return content.startswith(b"PK\x03\x04") and not any(
        each.startswith("xl/") for each in open_archive(content, name, MAX_BYTES).namelist()
    )


def first_line(content: bytes) -> set[str]:
    """The keys of a text's first line, whatever separates them."""
    line = content[: 2**13].decode(errors="replace").splitlines()[:1]
    return {folded(each) for text in line for each in text.replace(";", ",").replace("\t", ",").split(",")}


def zipped_texts(content: bytes, name: str) -> dict[str, bytes]:
    """Photographs and the like are not unpacked."""
    archive = open_archive(content, name, MAX_BYTES)
    return {
        each.filename: read_member(archive, each, name)
        for each in archive.infolist()
        if each.filename.lower().endswith((".csv", ".tsv")) and not PurePosixPath(each.filename).name.startswith(".")
    }


def from_text(name: str, content: bytes, encoding: str = "") -> Linked:
    text = as_utf8(content, name, Settings(encoding=encoding))[0].decode()
    separator = max(",;\t", key=text.partition("\n")[0].count)
    try:
        rows = [row for row in csv.reader(io.StringIO(text), delimiter=separator, strict=True) if row]
    except csv.Error as error:
        raise FileError(f"{name} cannot be read as a table: {error}.") from None
    return _from_rows(name, [[cell or None for cell in row] for row in rows])


def _from_rows(name: str, rows: list[list[str | None]]) -> Linked:
    headings = [each or f"column {at + 1}" for at, each in enumerate(rows[0])] if rows else []
    headings = [f"{each} {at + 1}" if each in headings[:at] else each for at, each in enumerate(headings)]
    for number, row in enumerate(rows, 1):
        if any(row[len(headings) :]):
            raise FileError(f"{name}, row {number}: it has more cells than there are headings.")
    body = [(row + [None] * len(headings))[: len(headings)] for row in rows[1:]]
    return Linked(name, pl.DataFrame(body, dict.fromkeys(headings, pl.String), orient="row"))


def from_database(name: str, content: bytes) -> list[Linked]:
    from standbook.files.fvs.database import input_tables  # Most commands meet no database.

    return [_from_rows(table, rows) for table, rows in input_tables(content, name)]


def from_workbook(name: str, content: bytes) -> Iterator[Linked]:
    import fastexcel  # Most commands meet no workbook.

    check_extent(content, name)
    try:
        book = fastexcel.read_excel(content)
        for sheet in book.sheet_names:
            cells = book.load_sheet(sheet, header_row=None, dtypes="string").to_polars()
            yield _from_rows(sheet, [list(row) for row in cells.rows()])
    except fastexcel.FastExcelError as error:
        raise FileError(f"{name} is not an .xlsx workbook, or is damaged.") from error


def with_plots(trees: pl.DataFrame, plots: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
    """The trees in their order, and then a row for each plot that has none. A tree's own value comes first."""
    shared = [each for each in plots.columns if each in trees.columns and each not in keys]
    found = trees.join(plots, keys, "left", suffix="\n", maintain_order="left")
    found = found.with_columns(pl.coalesce(each, f"{each}\n") for each in shared).drop(f"{each}\n" for each in shared)
    return pl.concat([found, plots.join(trees, keys, "anti", maintain_order="left")], how="diagonal")
