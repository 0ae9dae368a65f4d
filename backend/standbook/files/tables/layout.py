"""The top of a long table: where its headings are, found as for any other table, and a few of its rows."""

from dataclasses import dataclass
from itertools import zip_longest

from standbook.files.errors import FileError
from standbook.files.tables.headings import Recognise, choose_sheet, is_row_of_units, name_in, unit_in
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
    above: list[Line]
    """Titles and notes, above the headings."""
    other_sheets: list[str]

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
    sheets = _head(content, name)
    sheet, header = choose_sheet(sheets, name, recognise, settings)
    place = header.place if header else _widest_line(sheet)
    heading, below = sheet.lines[place], sheet.lines[place + 1 :]
    headings = [" ".join(as_text(cell).split()) for cell in heading.cells]
    if not sheet.separator:
        headings += [""] * (max(len(line.cells) for line in sheet.lines[place:]) - len(headings))
    last_above = heading
    if below and _are_subheadings(headings, below[0]):
        last_above, *below = below
        headings = _with_subheadings(headings, last_above)
    units = [unit_in(each) for each in headings]
    if below and is_row_of_units(below[0].cells):
        last_above, *below = below
        for position, unit in enumerate(last_above.cells[: len(units)]):
            units[position] = str(unit).strip("()[]-") or units[position]
    others = [each.title for each in sheets if each.lines and each.title != sheet.title]
    return Layout(
        name, headings, units, below, last_above.number, sheet.title, sheet.separator, sheet.lines[:place], others
    )


def _are_subheadings(headings: list[str], line: Line) -> bool:
    """A line that is filled only beneath headings which span several columns."""
    filled = {at for at, cell in enumerate(line.cells) if cell != ""}
    spanned = {at for at in range(1, len(headings)) if not headings[at] and any(headings[:at])}
    return bool(filled & spanned) and 0 not in filled and filled <= spanned | {at - 1 for at in spanned}


def _with_subheadings(headings: list[str], line: Line) -> list[str]:
    found, spanning = [], ""
    for heading, cell in zip_longest(headings, line.cells[: len(headings)], fillvalue=""):
        spanning = heading or spanning
        unit = f" ({unit_in(spanning)})" if unit_in(spanning) and not unit_in(cell) else ""
        found.append(f"{name_in(spanning)} {as_text(cell)}{unit}" if cell != "" else heading)
    return found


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
