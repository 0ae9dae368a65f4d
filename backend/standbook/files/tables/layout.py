"""The top of a long table: where its headings are, found as for any other table, and a few of its rows."""

from dataclasses import dataclass

from standbook.files.errors import FileError
from standbook.files.tables.headings import Recognise, choose_sheet, is_row_of_units, unit_in
from standbook.files.tables.sheets import Cell, Line, Settings, Sheet, is_workbook, sheets_in_text, worksheets
from standbook.files.text import decode
from standbook.questions.values import as_text

MAX_BYTES = 2 * 2**30
"""Of a file, and of what a workbook unpacks to."""

_HEAD_BYTES = 2**15
_HEAD_ROWS = 80


@dataclass(frozen=True)
class Layout:
    name: str
    headings: list[str]
    units: list[str]
    """What each heading's brackets, or the line beneath it, says."""
    sample: list[Line]
    lines_above: int
    """Before the first row of data."""
    sheet: str
    separator: str
    """Nothing for a workbook."""

    def column(self, position: int) -> list[Cell]:
        return [
            line.cells[position] for line in self.sample if position < len(line.cells) and line.cells[position] != ""
        ]


def as_utf8(content: bytes, name: str, settings: Settings) -> tuple[bytes, str]:
    """A workbook as it is, or text as UTF-8 with plain line ends; and any notice about its encoding."""
    if len(content) > MAX_BYTES:
        raise FileError(f"{name} is larger than {MAX_BYTES // 2**30} GB, the limit for field data.")
    if is_workbook(content, name):
        return content, ""
    notice = ""
    if settings.encoding or not content.isascii() or b"\x00" in content:
        text, notice = decode(content, name, settings.encoding)
        content = text.encode(errors="replace")
    head = content[:_HEAD_BYTES]
    if head.count(b"\r") > head.count(b"\r\n") + 1:
        content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content.removesuffix(b"\x1a"), notice


def layout_of(content: bytes, name: str, recognise: Recognise, settings: Settings) -> Layout:
    """`content` comes from `as_utf8`."""
    sheet, header = choose_sheet(_head(content, name), name, recognise, settings)
    place = header.place if header else _widest_line(sheet)
    heading, below = sheet.lines[place], sheet.lines[place + 1 :]
    headings = [" ".join(as_text(cell).split()) for cell in heading.cells]
    units = [unit_in(each) for each in headings]
    last_above = heading
    if below and is_row_of_units(below[0].cells):
        last_above, *below = below
        for position, unit in enumerate(last_above.cells[: len(units)]):
            units[position] = str(unit).strip("()[]-") or units[position]
    return Layout(name, headings, units, below, last_above.number, sheet.title, sheet.separator)


def _head(content: bytes, name: str) -> list[Sheet]:
    if is_workbook(content, name):
        return worksheets(content, name, MAX_BYTES, _HEAD_ROWS)
    lines = content[:_HEAD_BYTES].split(b"\n")
    whole = lines if len(content) <= _HEAD_BYTES else lines[:-1]
    return sheets_in_text(b"\n".join(whole[:_HEAD_ROWS]).decode(errors="replace"), name)


def _widest_line(sheet: Sheet) -> int:
    """Where no heading is known, so that the user can be asked what each one means."""
    filled = [sum(cell != "" for cell in line.cells) for line in sheet.lines]
    return filled.index(max(filled))
