"""Free text and field files without personal details or positions."""

import csv
import io
import re
from collections.abc import Collection, Sequence

from standbook.chapters.redaction import withholding
from standbook.files.errors import FileError
from standbook.files.inventory.guessing import guess
from standbook.files.tables.sheets import is_workbook, worksheets
from standbook.files.text import decode
from standbook.quantifying.project import Project

_PRIVATE = re.compile(
    r"(?<![a-z])(lat|lon|lng|latitude|longitude|easting|northing|utm|gps|geo\w*|coord\w*|wkt|"
    r"(land)?owner|crew|cruiser|observer|recorder|surveyor|submitter|submitted.by|username|contact|e?mail|phone|address|"
    r"notes?|comments?|remarks?)(?![a-z])"
)
_NUMBER = re.compile(r"[-+−]?[\d.,]+")
_LINES_WITH_HEADINGS = 30
_MOST_BYTES = 2**30


def withheld(texts: Sequence[str], project: Project) -> list[str]:
    return [*map(withholding(project), texts)]


def _is_private(heading: str, stated: Collection[str]) -> bool:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower()
    is_position = guess(heading, "plots").quantity in ("latitude", "longitude")
    return is_position or heading.lower() in stated or bool(_PRIVATE.search(words))


def _blanked(rows: list[list[object]], stated: Collection[str]) -> list[list[object]]:
    """A line of headings is one with several cells and no number. A line above it may give a value beside its name."""
    private: set[int] = set()
    has_headings = False
    for number, row in enumerate(rows):
        row[:] = ["" if place in private else cell for place, cell in enumerate(row)]
        if number >= _LINES_WITH_HEADINGS or has_headings:
            continue
        texts = {place: str(cell).strip() for place, cell in enumerate(row) if str(cell).strip()}
        named = {place for place, text in texts.items() if _is_private(text, stated)}
        if len(texts) > 1 and not any(map(_NUMBER.fullmatch, texts.values())):
            has_headings = sum(bool(guess(each, "trees").quantity) for each in texts.values()) > 1
            axes = {place for place, text in texts.items() if text.lower() in ("x", "y")}
            private |= named | (axes if len(axes) == 2 else set())
        elif named and not private:
            row[:] = [cell if place < min(named) else "" for place, cell in enumerate(row)]
    return rows


def _workbook(content: bytes, name: str, stated: Collection[str]) -> bytes:
    """Written anew from its cells, which leaves out hidden sheets, comments and the author's name."""
    import openpyxl  # Slow to import, and most commands meet no workbook.

    worksheets(content, name, _MOST_BYTES, 1)
    source = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    for sheet in (each for each in source.worksheets if each.sheet_state == "visible"):
        sheet.reset_dimensions()
        cells = [list(row) for row in sheet.iter_rows()]
        rows = _blanked([["" if each.value is None else each.value for each in row] for row in cells], stated)
        copy = book.create_sheet(sheet.title)
        for number, (old, new) in enumerate(zip(cells, rows, strict=True), 1):
            for column, (cell, value) in enumerate(zip(old, new, strict=True), 1):
                if value != "":
                    written = copy.cell(number, column, value)
                    written.number_format = cell.number_format or "General"
                    written.data_type = "s" if isinstance(value, str) else written.data_type
    book.save(buffer)
    return buffer.getvalue()


def field_file_in_public(content: bytes, name: str, encoding: str, positions: Collection[str]) -> bytes | None:
    """With its columns of positions, people and notes blank. None for a kind of file that cannot be rewritten.

    `positions` are the headings that the project says are a latitude or a longitude.
    """
    stated = {each.lower() for each in positions}
    try:
        if is_workbook(content, name):
            return _workbook(content, name, stated)
        text, _ = decode(content, name, encoding)
        head = text[:20_000]
        separator = max("\t;|,", key=lambda each: sum(each in line for line in head.splitlines()))
        rows: list[list[object]] = [[*row] for row in csv.reader(io.StringIO(text, newline=None), delimiter=separator)]
    except (FileError, csv.Error):
        return None
    if "\x00" in head or separator not in head or head.lstrip()[:1] in "{[<":
        return None
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator, lineterminator="\n").writerows(_blanked(rows, stated))
    return buffer.getvalue().encode(encoding or "utf-8")
