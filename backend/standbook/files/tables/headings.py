"""Matching a file's headings, and the units in them, to a table's columns."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from standbook.figures.numerals import shortened
from standbook.figures.units import Unit
from standbook.files.errors import AmbiguousFileError, FileError
from standbook.files.tables.sheets import Cell, Line, Settings, Sheet
from standbook.questions.fields import Field, Option

_LINES_SEARCHED = 30
_UNIT = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]\s*$")
_ONE_UNIT = r"(?:(?:t|kg|g|lb)(?:c|co2e|dm|ch4|n2o)?|[cm]?m[23]?|km|in|inch|inches|ft[23]?|feet|ha|ac|acres?|yr|%)"
_USUAL_UNIT = re.compile(rf"{_ONE_UNIT}(?:/{_ONE_UNIT})*")
_SPELLINGS = (
    (r"tonnes?|mg", "t"),
    (r"hectares?", "ha"),
    (r"\bacres?\b", "ac"),
    (r"\bcu\.? ?ft\b|\bcubic feet\b", "ft3"),
    (r"\btons\b", "ton"),
    (r"years?|yrs?", "yr"),
    (r"percent|pct", "%"),
    (r"\bper\b", "/"),
    (r"[\s.·_]", ""),
    (r"ha[-−]1", "/ha"),
    (r"co2(eq?|-eq?)?", "co2e"),
)


class Header(NamedTuple):
    place: int
    """Its place among the sheet's lines."""
    columns: dict[int, str]
    """The name of the column at each recognised position."""


Recognise = Callable[[Cell], str | None]
"""The column that a heading names, if any."""


def heading_key(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def name_in(heading: Cell) -> str:
    return _UNIT.sub("", str(heading))


def column_for(heading: Cell, columns: Sequence[Field]) -> str | None:
    key = heading_key(name_in(heading))
    for column in columns:
        if key in map(heading_key, (column.name, column.ask.label, *column.ask.aliases)):
            return column.name
    return None


def choose_sheet(
    sheets: Sequence[Sheet], name: str, recognise: Recognise, settings: Settings
) -> tuple[Sheet, Header | None]:
    """The worksheet, or the way of splitting a text, under which the table's headings appear."""
    if settings.sheet and any(sheet.title for sheet in sheets):
        sheets = [sheet for sheet in sheets if sheet.title == settings.sheet]
    if not sheets:
        raise FileError(f"{name} has no visible sheet named “{shortened(settings.sheet)}”.")
    found = [(sheet, _find_header(sheet, recognise)) for sheet in sheets if sheet.lines]
    if not found:
        raise FileError(f"{name} is empty.")
    headed = [each for each in found if each[1]] or found
    if sheets[0].title and len(headed) > 1:
        options = [Option(sheet.title, sheet.title) for sheet, _ in headed]
        raise AmbiguousFileError(f"{name} has several sheets that could hold this table.", "sheet", options)
    return max(headed, key=lambda each: (len(each[1].columns) if each[1] else 0, _splits_evenly(each[0])))


def _splits_evenly(sheet: Sheet) -> tuple[bool, bool]:
    usual = Counter(len(line.cells) for line in sheet.lines).most_common(1)[0][0]
    # A lone comma is as likely a decimal mark as a separator, unless the first line has one among words.
    has_words = any(re.search(r"[^\W\d]", str(cell)) for cell in sheet.lines[0].cells[1:])
    return usual > (2 if sheet.separator == "," else 1), usual > 1 and has_words


def _find_header(sheet: Sheet, recognise: Recognise) -> Header | None:
    """The line near the top that names most columns. A title or notes may stand above it."""
    found = (_as_header(index, line, recognise) for index, line in enumerate(sheet.lines[:_LINES_SEARCHED]))
    return max(filter(None, found), key=lambda header: len(header.columns), default=None)


def _as_header(index: int, line: Line, recognise: Recognise) -> Header | None:
    named = {position: name for position, cell in enumerate(line.cells) if (name := recognise(cell))}
    # Lower down, one matching word is more likely a value than a heading.
    return Header(index, named) if len(named) > 1 or (named and index == 0) else None


def unit_in(heading: Cell) -> str:
    match = _UNIT.search(str(heading))
    return match[1].strip() if match else ""


def is_row_of_units(cells: Sequence[Cell]) -> bool:
    """Some sheets give the units on a line of their own, beneath the headings."""
    filled = [spelled_alike(str(cell).strip("()[]")) for cell in cells if cell not in ("", "-")]
    return sum(bool(_USUAL_UNIT.fullmatch(each)) for each in filled) > len(filled) / 2


def is_same_unit(stated: str, unit: Unit) -> bool:
    return spelled_alike(stated) == spelled_alike(str(unit))


def spelled_alike(unit: str) -> str:
    unit = unicodedata.normalize("NFKC", unit).casefold()
    for pattern, usual in _SPELLINGS:
        unit = re.sub(pattern, usual, unit)
    return unit
