"""A file's cells, before anything is known of what they mean."""

import csv
import io
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from standbook.figures.numerals import plain
from standbook.files.archive import open_archive
from standbook.files.errors import FileError
from standbook.files.text import decode
from standbook.questions.fields import MAX_ROWS
from standbook.questions.values import as_text, clean_text

MAX_BYTES = 20 * 2**20
_MAX_COLUMNS = 200
_MAX_LINES = 10 * MAX_ROWS
_SEPARATORS = "\t;,|"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"

Cell = str | float


class Line(NamedTuple):
    number: int
    cells: list[Cell]


@dataclass(frozen=True)
class Sheet:
    """One worksheet, or one way of splitting a text into cells. Empty lines are left out."""

    lines: list[Line]
    title: str = ""
    separator: str = ""
    notice: str = ""


@dataclass(frozen=True)
class Settings:
    """The user's answers about a file, where it needs any."""

    decimal: str = ""
    sheet: str = ""
    encoding: str = ""


def is_workbook(content: bytes, name: str) -> bool:
    if content.startswith(_OLD_EXCEL):
        raise FileError(f"{name} is an old or protected Excel file. Save it as .xlsx or CSV.")
    return content.startswith(b"PK\x03\x04")


def sheets_in_file(content: bytes, name: str, encoding: str = "") -> list[Sheet]:
    if len(content) > MAX_BYTES:
        raise FileError(f"{name} is larger than {MAX_BYTES // 2**20} MB, the limit for a table.")
    if is_workbook(content, name):
        return worksheets(content, name, 5 * MAX_BYTES)
    text, notice = decode(content, name, encoding)
    return sheets_in_text(text, name, notice)


def sheets_in_text(text: str, name: str, notice: str = "") -> list[Sheet]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    separators = _SEPARATORS
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        text = text[declared.end() - 1 :]
        separators = declared[1]
    sheets, failure = [], ""
    for separator in separators:
        # Spaces before a quoted cell are skipped, but a tab between cells must not be.
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            lines = _lines(((reader.line_num, [*map(clean_text, row)]) for row in reader), name)
        except (csv.Error, ValueError) as error:
            failure = str(error) if isinstance(error, FileError) else f"{name}, line {reader.line_num}: {error}."
        else:
            sheets.append(Sheet(lines, separator=separator, notice=notice))
    if not sheets:
        raise FileError(failure)
    return sheets


def _lines(rows: Iterable[tuple[int, list[Cell]]], name: str) -> list[Line]:
    lines = []
    for number, cells in rows:
        if any(cell != "" for cell in cells):
            lines.append(Line(number, cells))
        if len(lines) > _MAX_LINES:
            raise FileError(f"{name} has too many rows. A table here can hold {MAX_ROWS:,}.")
    return lines


def worksheets(content: bytes, name: str, max_bytes: int, first_rows: int | None = None) -> list[Sheet]:
    import openpyxl  # Slow to import, and most commands meet no workbook.

    open_archive(content, name, max_bytes)
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            return [Sheet(_lines(islice(_worksheet_rows(sheet), first_rows), name), sheet.title) for sheet in visible]
    except FileError:
        raise
    except Exception as error:  # openpyxl passes on whatever its XML and zip readers raise.
        raise FileError(f"{name} is not an .xlsx workbook, or is damaged.") from error


def _worksheet_rows(sheet: Any) -> Iterator[tuple[int, list[Cell]]]:
    sheet.reset_dimensions()  # Some programs record them wrongly, which would cut the table short.
    for number, row in enumerate(sheet.iter_rows(), 1):
        yield number, [_worksheet_cell(cell) for cell in row[:_MAX_COLUMNS]]


def _worksheet_cell(cell: Any) -> Cell:
    if type(cell.value) not in (int, float):
        return as_text(cell.value)
    # Excel shows 0.05 as 5%. The sign is kept so that only a column of percentages accepts it.
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return f"{plain(round(cell.value * 100, 12))}e0%"
    return float(cell.value)
