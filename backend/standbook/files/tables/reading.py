"""From a sheet to the rows of a declared table. What could be read in two ways is asked, not guessed."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from standbook.figures.numerals import DecimalMark, depends_on_mark, marks_shown_by, plain, read_with, shortened
from standbook.figures.units import NO_UNIT, Unit
from standbook.files.errors import FileError
from standbook.files.tables.decimal_marks import stated_mark, which_mark
from standbook.files.tables.headings import Header, choose_sheet, column_for, is_row_of_units, is_same_unit, unit_in
from standbook.files.tables.sheets import Cell, Line, Settings, Sheet
from standbook.files.tables.writing import unescape
from standbook.questions.fields import MAX_ROWS, Ask, Field, Kind, Raw
from standbook.questions.values import as_text, without_unit

_ID = Field("id", Kind.TEXT, Ask("id", required=False))


@dataclass
class ReadTable:
    name: str
    has_header: bool
    rows: list[Raw] = field(default_factory=list)
    """Every column that was read has a key, None where the cell is empty."""
    line_numbers: list[int] = field(default_factory=list)
    stated_units: dict[str, str] = field(default_factory=dict)
    ignored_headings: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    @property
    def columns(self) -> list[str]:
        return list(self.rows[0]) if self.rows else []

    def check_units(self, table: Field, units: Mapping[str, Unit]) -> None:
        for column in table.children:
            stated = self.stated_units.get(column.name)
            unit = units[column.name]
            if stated and unit != NO_UNIT and not is_same_unit(stated, unit):
                raise FileError(
                    f"{self.name}: the column “{column.ask.label}” says that it is in {shortened(stated)}, "
                    f"but this table is in {unit}. Convert the values, or correct the unit."
                )


def read_table(
    sheets: Sequence[Sheet], name: str, table: Field, settings: Settings, in_order: Sequence[Field] = ()
) -> ReadTable:
    """Columns are found by their headings. Failing that they are taken as `in_order`, if that is given."""
    columns = [*table.children, _ID] if table.identified else list(table.children)
    sheet, header = choose_sheet(sheets, name, lambda heading: column_for(heading, columns), settings)
    result = ReadTable(name, header is not None, notices=[sheet.notice] if sheet.notice else [])
    if header:
        positions = _by_heading(result, sheet, header, in_order)
        lines = sheet.lines[header.place + 1 :]
        heading = sheet.lines[header.place].cells
        if lines and is_row_of_units(lines[0].cells):
            units = lines.pop(0)
            result.stated_units |= {
                column: str(unit).strip("()[]")
                for position, column in positions.items()
                if (unit := _cell(units, position))
            }
        # Long exports repeat their headings at each page break.
        lines = [line for line in lines if line.cells != heading]
        width = len(heading)
    elif in_order:
        positions = {position: column.name for position, column in enumerate(in_order)}
        lines = _below_titles(result, sheet.lines, in_order)
        width = len(in_order)
    else:
        raise FileError(f"{name} has no row of headings. Expected: {', '.join(each.name for each in columns)}.")
    if len(lines) > MAX_ROWS:
        raise FileError(f"{name} has {len(lines):,} rows. A table here can hold {MAX_ROWS:,}.")
    fields = {position: next(each for each in columns if each.name == column) for position, column in positions.items()}
    filled = max((len(line.cells) for line in lines), default=0)
    fields = {position: column for position, column in fields.items() if header or position < filled}
    mark = _decimal_mark(name, sheet, lines, fields, settings)
    for line in lines:
        if extra := [cell for cell in line.cells[width:] if cell != ""]:
            raise FileError(
                f"{name}, line {line.number}: “{shortened(as_text(extra[0]))}” lies beyond the table's last column."
            )
        row = {column.name: _value(column, _cell(line, position), mark) for position, column in fields.items()}
        if any(value is not None for column, value in row.items() if column != "id"):
            result.rows.append(row)
            result.line_numbers.append(line.number)
    return result


def _by_heading(result: ReadTable, sheet: Sheet, header: Header, in_order: Sequence[Field]) -> dict[int, str]:
    cells, positions = sheet.lines[header.place].cells, header.columns
    if twice := [column for column, count in Counter(positions.values()).items() if count > 1]:
        raise FileError(f"{result.name} has two columns for “{twice[0]}”. Keep one.")
    used = [position for position, cell in enumerate(cells) if cell != ""]
    order = dict(zip(used, (column.name for column in in_order), strict=False))
    if len(used) == len(in_order) > len(positions) and positions.items() <= order.items():
        positions = order
        result.notices.append(_in_order_notice(in_order))
    result.stated_units = {column: unit_in(cells[position]) for position, column in positions.items()}
    body = sheet.lines[header.place + 1 :]
    result.ignored_headings = [
        shortened(as_text(cell)) or f"column {position + 1}"
        for position, cell in enumerate(cells)
        if position not in positions and any(_cell(line, position) != "" for line in body)
    ]
    if result.ignored_headings:
        result.notices.append(f"{result.name}: not used: {', '.join(result.ignored_headings)}.")
    return positions


def _in_order_notice(in_order: Sequence[Field]) -> str:
    labels = ", ".join(column.ask.label for column in in_order)
    return f"Some headings were not recognised, so the columns were taken in order: {labels}."


def _below_titles(result: ReadTable, lines: list[Line], in_order: Sequence[Field]) -> list[Line]:
    """In a table of numbers, the lines above the first number are titles and headings."""
    if any(column.kind is not Kind.PLAIN_NUMBER for column in in_order):
        return lines
    first = next((index for index, line in enumerate(lines) if any(map(_is_number, line.cells))), 0)
    if first:
        result.notices.append(_in_order_notice(in_order))
        result.stated_units = {
            column.name: unit_in(cell) for column, cell in zip(in_order, lines[first - 1].cells, strict=False)
        }
    return lines[first:]


def _is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or read_with(cell, ".") is not None or read_with(cell, ",") is not None


def _cell(line: Line, position: int) -> Cell:
    return line.cells[position] if position < len(line.cells) else ""


def _decimal_mark(
    name: str, sheet: Sheet, lines: Sequence[Line], fields: Mapping[int, Field], settings: Settings
) -> DecimalMark:
    if settings.decimal:
        return stated_mark(name, settings)
    numerals = [
        (line, column, without_unit(column, cell))
        for line in lines
        for position, column in fields.items()
        if column.kind is Kind.PLAIN_NUMBER and isinstance(cell := _cell(line, position), str)
    ]
    shown = marks_shown_by(text for _, _, text in numerals)
    if len(shown) == 1:
        return shown.pop()
    for line, column, text in numerals:
        # A file that is separated by commas has decimal points.
        if depends_on_mark(text) and (shown or sheet.separator != "," or "," in text):
            raise which_mark(f"{name}, line {line.number}, {column.ask.label}", text)
    return "."


def _value(column: Field, cell: Cell, mark: DecimalMark) -> Cell | None:
    """A cell that is no number stays as its text, to be shown with its error."""
    if isinstance(cell, float):
        return cell if column.kind is Kind.PLAIN_NUMBER else plain(cell)
    if column.kind is Kind.PLAIN_NUMBER:
        number = read_with(without_unit(column, cell), mark)
        return (cell.removeprefix("'") or None) if number is None else number
    return unescape(cell) or None
