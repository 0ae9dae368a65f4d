"""Text whose cells are separated by spaces, as R and older programs write it."""

import csv
import io
import re

from standbook.files.errors import FileError
from standbook.files.tables.headings import Recognise
from standbook.files.tables.layout import Layout

# A unit in brackets belongs to the word before it.
_CELL = re.compile(r'"([^"]*)"|(\S+(?: +[(\[][^\s()\[\]]*[)\]])?)')
_LINES_SEARCHED = 30


def _cells(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in _CELL.findall(line)]


def _known(line: str, recognise: Recognise) -> int:
    return len({*map(recognise, _cells(line))} - {None})


def is_spaced(content: bytes, layout: Layout, recognise: Recognise) -> bool:
    """Whether spaces split out headings that no other separator does."""
    if not layout.separator or any(map(recognise, layout.headings)):
        return False
    lines = content[: 2**13].decode(errors="replace").splitlines()[:_LINES_SEARCHED]
    return any(_known(line, recognise) > 1 and not re.search(r"[,;|\t]", line) for line in lines)


def with_tabs(content: bytes, name: str, recognise: Recognise) -> bytes:
    """Line for line. Spaces cannot show which cell is empty, so every row must be full."""
    lines = content.decode(errors="replace").split("\n")
    place = max(range(min(len(lines), _LINES_SEARCHED)), key=lambda at: _known(lines[at], recognise))
    headings, rows = _cells(lines[place]), [*map(_cells, lines[place + 1 :])]
    # R numbers its rows, and gives that column no heading.
    if all(row[0].isdecimal() and len(row) == len(headings) + 1 for row in rows if row) and '"' in lines[place]:
        headings.insert(0, "")
    for number, row in enumerate(rows, place + 2):
        if row and len(row) != len(headings):
            raise FileError(
                f"{name}, row {number}: it has {len(row)} cells between its spaces, under {len(headings)} headings. "
                "Write NA in an empty cell, and put quotation marks round a cell that holds a space."
            )
    out = io.StringIO()
    titles = ([line.strip()] if line.strip() else [] for line in lines[:place])
    csv.writer(out, delimiter="\t", lineterminator="\n").writerows([*titles, headings, *rows])
    return out.getvalue().encode()
