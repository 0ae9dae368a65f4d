"""Reads an FVS database. SQLite gets a copy in memory, and may do nothing to it but read plain tables."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import polars as pl

from standbook.figures.numerals import shortened
from standbook.files.errors import FileError
from standbook.files.fvs.columns import HEADINGS, TABLE_NAME, TEXTS, FvsTable, column_named
from standbook.questions.values import as_text

MAX_ROWS = 5_000_000

_SIGNATURE = b"SQLite format 3\x00"
_INPUT_TABLE = re.compile(r"FVS_(Tree|Stand)Init(_Plot)?", re.IGNORECASE | re.ASCII)
_BATCH = 100_000


def is_database(content: bytes) -> bool:
    return content.startswith(_SIGNATURE)


def _only_reading(action: int, first: str | None, *others: str | None) -> int:
    is_listing = action == sqlite3.SQLITE_PRAGMA and first == "table_xinfo"
    allowed = is_listing or action in (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ)
    return sqlite3.SQLITE_OK if allowed else sqlite3.SQLITE_DENY


@contextmanager
def _opened(content: bytes, name: str) -> Iterator[sqlite3.Connection]:
    # Bytes 18 and 19 mark write-ahead logging, which a database in memory cannot have.
    copy = content[:18] + b"\x01\x01" + content[20:]
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            database.deserialize(copy)
            database.executescript("PRAGMA query_only = ON; PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON")
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, 1_000_000)
            database.set_authorizer(_only_reading)
            database.text_factory = lambda text: text.decode(errors="replace")
            yield database
    except (sqlite3.Error, UnicodeError, MemoryError) as error:
        raise FileError(f"{name} is a damaged database ({shortened(str(error))}).") from None


def _plain_tables(database: sqlite3.Connection, file: str, names: re.Pattern[str]) -> Iterator[tuple[str, list[Any]]]:
    """Each with its columns. Views, virtual tables and generated columns would run the file's own SQL."""
    listed = database.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0").fetchall()
    for (table,) in listed:
        if isinstance(table, str) and names.fullmatch(table):
            described = database.execute(f"PRAGMA table_xinfo({table})").fetchall()
            if any(each[6] for each in described):
                raise FileError(f"{file}: {table} has calculated columns, which FVS does not write.")
            yield table, described


def input_tables(content: bytes, name: str) -> list[tuple[str, list[list[str | None]]]]:
    """The stands and trees that FVS starts from, as rows of text under their headings."""
    found = []
    with _opened(content, name) as database:
        for table, described in _plain_tables(database, name, _INPUT_TABLE):
            rows = database.execute(f"SELECT * FROM {table}").fetchmany(MAX_ROWS + 1)  # noqa: S608
            if len(rows) > MAX_ROWS:
                raise FileError(f"{name}: {table} has more than {MAX_ROWS:,} rows.")
            found.append(
                (table, [[each[1] for each in described], *([as_text(cell) or None for cell in row] for row in rows)])
            )
    return found


def tables_in_database(content: bytes, name: str) -> list[FvsTable]:
    with _opened(content, name) as database:
        return list(_tables(database, name))


def _tables(database: sqlite3.Connection, file: str) -> Iterator[FvsTable]:
    for table, described in _plain_tables(database, file, TABLE_NAME):
        places = {name: place for place, each in enumerate(described) if (name := column_named(each[1]))}
        columns = ", ".join('"' + described[place][1].replace('"', '""') + '"' for place in places.values())
        if not columns:
            continue
        cursor = database.execute(f"SELECT {columns} FROM {table}")  # noqa: S608
        parts = list[pl.DataFrame]()
        while rows := cursor.fetchmany(_BATCH):
            if len(parts) * _BATCH >= MAX_ROWS:
                raise FileError(f"{file}: {table} has more than {MAX_ROWS:,} rows.")
            cells = zip(places, zip(*rows, strict=True), strict=True)
            parts.append(pl.DataFrame([_series(name, each, f"{file}, {table}") for name, each in cells]))
        if parts:
            yield FvsTable(f"{file}, {table}", pl.concat(parts).with_row_index("row", 1))


def _series(name: str, cells: tuple[object, ...], where: str) -> pl.Series:
    """SQLite lets any column hold anything."""
    if name in TEXTS.values():
        return pl.Series(name, [None if each is None else str(each) for each in cells], pl.String)
    numbers = []
    for each in cells:
        try:
            numbers.append(None if each is None or each == "" else float(each))  # type: ignore[arg-type]
        except ValueError:
            raise FileError(f"{where}, {HEADINGS[name]}: “{shortened(str(each))}” is not a number.") from None
    return pl.Series(name, numbers, pl.Float64)
