"""A wizard's grid to and from a spreadsheet."""

import secrets
from collections.abc import Sequence
from typing import Any

from standbook.files.errors import FileError
from standbook.files.tables.reading import ReadTable, read_table
from standbook.files.tables.sheets import Settings, Sheet
from standbook.files.tables.writing import Verbatim, write_csv
from standbook.questions.entries import Table
from standbook.questions.fields import Field, Kind, Raw
from standbook.questions.values import as_text


def new_id() -> str:
    return secrets.token_hex(4)


def fill_grid(
    table: Table[Any],
    old: list[Raw],
    sheets: Sequence[Sheet],
    name: str,
    settings: Settings,
    anchor: tuple[int, str] | None = None,
) -> tuple[list[Raw], list[str]]:
    """The rows that follow from `old`, and any notices.

    Cells without headings that are pasted at `anchor` (a row and a column) overwrite as they would in a
    spreadsheet. Anything else replaces the table.
    """
    start, first_column = anchor or (0, "")
    names = [column.name for column in table.columns]
    in_order = table.columns[names.index(first_column) if first_column in names else 0 :]
    read = read_table(sheets, name, table.field, settings, in_order)
    read.check_units(table.field, table.column_units)
    if not read.rows:
        raise FileError(f"{name} has headings, but no rows.")
    rows = read.rows
    if anchor and _fills_part(read, table):
        rows = _overwritten(old, read, 0 if read.has_header else min(start, len(old)))
    unused = [table.column(column).ask.label for column in read.rows[0] if column in table.hidden_columns]
    notices = [f"Kept, but not used by the present answers: {', '.join(unused)}."] if unused else []
    return _with_ids(table.field, old, rows) if table.field.identified else rows, [*read.notices, *notices]


def _fills_part(read: ReadTable, table: Table[Any]) -> bool:
    """Headed columns without the first one, such as the year, can only be meant for the rows already there."""
    return not read.has_header or not any(table.columns[0].name in row for row in read.rows)


def _overwritten(old: list[Raw], read: ReadTable, start: int) -> list[Raw]:
    rows = [*old, *({} for _ in range(start + len(read.rows) - len(old)))]
    rows[start : start + len(read.rows)] = [rows[start + offset] | row for offset, row in enumerate(read.rows)]
    return rows


def _with_ids(table: Field, old: list[Raw], rows: list[Raw]) -> list[Raw]:
    """Other pages hang on a row's id, so it follows the row's name and never its position."""
    name = table.children[0].name
    known = {as_text(row[name]).casefold(): row.get("id") for row in old if row.get(name)}
    return [row | {"id": known.pop(as_text(row.get(name)).casefold(), None) or new_id()} for row in rows]


def grid_as_csv(table: Field, rows: Sequence[Raw], columns: Sequence[Field]) -> bytes:
    def cell(row: Raw, column: Field) -> str | float | None:
        value: str | float | None = row.get(column.name)
        return Verbatim(value) if column.kind is Kind.PLAIN_NUMBER and isinstance(value, str) else value

    identity = ["id"] if table.identified else []
    body = ([*(row[name] for name in identity), *(cell(row, column) for column in columns)] for row in rows)
    return write_csv([[*identity, *(column.name for column in columns)], *body])
