"""The body of a long table, in Polars columns."""

import csv
import io
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import polars as pl

from standbook.figures.numerals import PATTERNS, DecimalMark, marks_shown_by, shortened
from standbook.files.archive import open_archive
from standbook.files.errors import FileError
from standbook.files.tables.decimal_marks import stated_mark, which_mark
from standbook.files.tables.layout import MAX_BYTES, Layout
from standbook.files.tables.sheets import Settings

MAX_ROWS = 20_000_000

_MAX_WORKBOOK_CELLS = 60_000_000
_BLANKS = ["", "na", "n/a", "nan", "#n/a", "<na>", "null", "-", "–", "."]
_BEYOND = "beyond"
_LONG_BYTES = 2**23

Types = Mapping[str, type[pl.DataType]]


@dataclass(frozen=True)
class Body:
    frame: pl.DataFrame
    """`row`, as a spreadsheet would number it, and the columns asked for. Text is not trimmed."""
    unreadable: dict[str, pl.DataFrame]
    """By column: the `row` and `value` of each cell that is no number, and so is null in the frame."""
    commas: dict[str, pl.DataFrame]
    """Likewise, the cells that were read with a decimal comma, though most in their column have none."""


def read_body(
    content: bytes,
    layout: Layout,
    texts: Mapping[str, int],
    numbers: Mapping[str, int],
    settings: Settings,
    codes: Collection[str] = (),
) -> Body:
    """`texts` and `numbers` give the position of each column wanted. A worksheet's columns beyond the last heading come
    too, each named by its position, as `_7`.

    `codes` are those texts in which 01 means 1. They come as whole numbers where they all are, which is quicker.
    """
    wanted = {**texts, **numbers}
    if layout.separator:
        if len(content) > 5 * MAX_ROWS:
            _check_length(layout, content.count(b"\n") - layout.lines_above)
        mark = _plain_mark(content, layout, numbers, settings)
        floats = dict.fromkeys(numbers if mark else (), pl.Float64)
        whole = (
            name
            for name in codes
            if name in texts and all(str(cell).isdecimal() for cell in layout.column(texts[name]))
        )
        frame = _from_text(content, layout, wanted, [floats | dict.fromkeys(whole, pl.UInt16), floats, {}], mark)
    else:
        frame = _from_workbook(content, layout, texts, numbers)
        wanted |= {each: int(each[1:]) for each in frame.columns if each not in wanted}
    _check_length(layout, frame.height)
    frame = frame.with_row_index("row", layout.lines_above + 1)
    as_text = [name for name in numbers if frame.schema[name] == pl.String]
    if as_text or not numbers or _BEYOND in frame.columns:
        frame = _without_spare_rows(frame, layout, wanted)
    elif frame.null_count().row(0)[1:].count(0) <= 1:
        # An empty line is null throughout, and one of spaces in all columns but one.
        blank = frame.filter(pl.all_horizontal(pl.col(*numbers).is_null()))
        spare = blank.join(_without_spare_rows(blank, layout, wanted), "row", "anti")["row"]
        frame = frame.filter(~pl.col("row").is_in(spare.implode())) if len(spare) else frame
    return _with_numbers(frame, as_text, layout, wanted, settings) if as_text else Body(frame, {}, {})


def _check_length(layout: Layout, rows: int) -> None:
    if rows > MAX_ROWS:
        raise FileError(f"{layout.name} has more than {MAX_ROWS:,} rows, the limit for field data.")


def _plain_mark(content: bytes, layout: Layout, numbers: Mapping[str, int], settings: Settings) -> DecimalMark | None:
    """The decimal mark, where it is so sure that Polars may read the numbers itself."""
    shown = marks_shown_by(str(cell) for position in numbers.values() for cell in layout.column(position))
    marks = {settings.decimal} if settings.decimal else {"."} if layout.separator == "," else shown
    if marks == {"."}:
        return "."
    # Told of decimal commas, Polars would still read 1.500 as one and a half.
    return "," if marks == {","} and layout.separator != "," and not re.search(rb"\.\d", content) else None


def _from_text(
    content: bytes, layout: Layout, wanted: Mapping[str, int], attempts: list[Types], mark: DecimalMark | None
) -> pl.DataFrame:
    # Each costs as much as a column, so a long file is searched only a little way past its last.
    beyond = [f"{_BEYOND}{each}" for each in range(1 if len(content) > _LONG_BYTES else 40)]
    widest = max((len(line.cells) for line in layout.sample), default=0) - len(layout.headings)
    beyond += [f"{_BEYOND}{each}" for each in range(len(beyond), widest)]

    def scan(source: bytes, skip: int, types: Types) -> pl.DataFrame:
        at = {position: name for name, position in wanted.items()}
        names = [*(at.get(position, f"_{position}") for position in range(len(layout.headings))), *beyond]
        frame = pl.scan_csv(
            source,
            has_header=False,
            separator=layout.separator,
            decimal_comma=mark == ",",
            skip_lines=skip,
            schema={name: types.get(name, pl.String) for name in names},
            missing_columns="insert",
            extra_columns="ignore",
            truncate_ragged_lines=True,
            raise_if_empty=False,
        ).with_columns(pl.coalesce(beyond).alias(_BEYOND))
        found = frame.select(*wanted, is_long=pl.col(_BEYOND).is_not_null()).collect()
        return frame.select(*wanted, _BEYOND).collect() if found["is_long"].any() else found.drop("is_long")

    # Polars takes neither a space before a quote nor an inch mark in a cell, and Python's reader takes both.
    is_loose = re.search(rb'[,;|\t] +"', content[: 2**15])
    for types in () if is_loose else {tuple(each): each for each in attempts}.values():
        try:
            return scan(content, layout.lines_above, types)
        except pl.exceptions.PolarsError:
            continue
    return scan(_rewritten(content, layout), 0, {})


def _rewritten(content: bytes, layout: Layout) -> bytes:
    lines = io.StringIO(content.decode(errors="replace"), newline=None)
    out = io.StringIO()
    for _ in range(layout.lines_above):
        lines.readline()
    reader = csv.reader(lines, delimiter=layout.separator, skipinitialspace=True, strict=True)
    try:
        csv.writer(out, delimiter=layout.separator, lineterminator="\n").writerows(reader)
    except csv.Error:
        line = layout.lines_above + reader.line_num
        raise FileError(f"{layout.name}: a quotation mark at or above line {line} is not closed properly.") from None
    return out.getvalue().encode()


def _from_workbook(
    content: bytes, layout: Layout, texts: Mapping[str, int], numbers: Mapping[str, int]
) -> pl.DataFrame:
    import fastexcel  # Most commands meet no workbook.

    check_extent(content, layout.name)
    wanted = {**texts, **numbers}
    try:
        sheet = fastexcel.read_excel(content).load_sheet(layout.sheet, header_row=None, skip_rows=0, dtypes="string")
        cells = sheet.to_polars()
    except fastexcel.FastExcelError as error:
        raise FileError(f"{layout.name} is not an .xlsx workbook, or is damaged.") from error
    # Empty columns on the left are not read, so positions are counted from the first that is.
    at = {column.absolute_index: cells.columns[place] for place, column in enumerate(sheet.selected_columns)}
    wanted |= {f"_{position}": position for position in at if position >= len(layout.headings)}
    frame = cells.slice(layout.lines_above).select(
        (pl.col(at[position]) if position in at else pl.lit(None, pl.String)).alias(name)
        for name, position in wanted.items()
    )
    # Excel shows 0.05 as 5%.
    percentages = [name for name, at in numbers.items() if any(str(cell).endswith("e0%") for cell in layout.column(at))]
    return frame.with_columns(
        pl.coalesce((pl.col(name).cast(pl.Float64, strict=False) * 100).cast(pl.String), name) for name in percentages
    )


def check_extent(content: bytes, name: str) -> None:
    """The reader makes room for every cell up to the last one used, however far away that is."""
    archive = open_archive(content, name, MAX_BYTES)
    for member in archive.namelist():
        if member.startswith("xl/worksheets/") and member.endswith(".xml"):
            xml = archive.read(member)
            last_row = re.match(rb'[^>]*?\br="(\d+)"', xml[xml.rfind(b"<row ") :][:200])
            letters = next((count for count in (3, 2) if re.search(rb' r="[A-Z]{%d}\d' % count, xml)), 1)
            if last_row and int(last_row[1]) * (26, 100, 16_384)[letters - 1] > _MAX_WORKBOOK_CELLS:
                raise FileError(f"{name} has cells far beyond its table. Remove them, or save the table as CSV.")


def _without_spare_rows(frame: pl.DataFrame, layout: Layout, wanted: Mapping[str, int]) -> pl.DataFrame:
    """Drop empty rows and repeated headings, and refuse a row that has more cells than headings."""
    if _BEYOND in frame.columns:
        long = frame.filter(pl.col(_BEYOND).str.strip_chars() != "")
        if long.height:
            row, cell = long["row"][0], shortened(long[_BEYOND][0])
            raise FileError(f"{layout.name}, row {row}: “{cell}” lies beyond the table's last column.")
    trimmed = {name: pl.col(name).cast(pl.String).str.strip_chars().fill_null("") for name in wanted}
    is_empty = pl.all_horizontal(each == "" for each in trimmed.values())
    headings = dict(enumerate(layout.headings))
    is_heading = pl.all_horizontal(each == headings.get(wanted[name], "") for name, each in trimmed.items())
    return frame.drop(_BEYOND, strict=False).filter(~is_empty & ~is_heading)


def _with_numbers(
    frame: pl.DataFrame, columns: list[str], layout: Layout, wanted: Mapping[str, int], settings: Settings
) -> Body:
    readings = {name: _readings(frame[name]) for name in columns}
    mark = _decimal_mark(frame, readings, layout, wanted, settings)
    unreadable, commas = {}, {}
    for name, each in readings.items():
        # A workbook's own numbers always come with points, whatever its text cells have.
        number = (
            pl.coalesce(pl.when(~pl.col("text").str.contains(",")).then("."), mark)
            if not layout.separator
            else pl.col(mark)
        )
        values = frame[name].replace_strict(
            each["cell"], each.select(number).to_series(), default=None, return_dtype=pl.Float64
        )
        wrong = each.filter(number.is_null() & ~pl.col("text").str.to_lowercase().is_in(_BLANKS))["cell"]
        if len(wrong):
            unreadable[name] = frame.filter(pl.col(name).is_in(wrong.implode())).select("row", value=name)
        if layout.separator in (",", "") and mark == "," and not settings.decimal:
            cells = frame.filter(pl.col(name).str.contains(","), values.is_not_null()).select("row", value=name)
            if 0 < 2 * len(cells) <= values.count():
                commas[name] = cells
        frame = frame.with_columns(values)
    return Body(frame, unreadable, commas)


def _readings(cells: pl.Series) -> pl.DataFrame:
    """Each distinct cell as `numerals.read_with` would read it, under each decimal mark."""
    text = pl.col("cell").str.strip_chars().str.replace("−", "-", literal=True).str.strip_suffix("%").str.strip_chars()
    for _ in range(2):
        text = text.str.replace_all(r"(\d)[ \u{a0}\u{202f}\u{2009}'’](\d{3})\b", "${1}${2}")
    distinct = cells.drop_nulls().unique(maintain_order=True).to_frame("cell").with_columns(text=text)
    bare = {
        ".": pl.col("text").str.replace_all(",", "", literal=True),
        ",": pl.col("text").str.replace_all(".", "", literal=True).str.replace(",", ".", literal=True),
    }
    return distinct.with_columns(
        pl.when(pl.col("text").str.contains(f"^(?:{pattern.pattern})$"))
        .then(bare[mark])
        .cast(pl.Float64, strict=False)
        .alias(mark)
        for mark, pattern in PATTERNS.items()
    )


def _decimal_mark(
    frame: pl.DataFrame,
    readings: Mapping[str, pl.DataFrame],
    layout: Layout,
    wanted: Mapping[str, int],
    settings: Settings,
) -> DecimalMark:
    if settings.decimal:
        return stated_mark(layout.name, settings)
    point = pl.col(".")
    comma = pl.col(",")
    has_comma = pl.col("text").str.contains(",")
    telling = pl.concat(readings.values()).filter(has_comma if not layout.separator else True)
    by_point, by_comma = telling.select(
        (point.is_not_null() & comma.is_null()).any(), (comma.is_not_null() & point.is_null()).any()
    ).row(0)
    if by_point != by_comma:
        return "." if by_point else ","
    # A file that is separated by commas has decimal points.
    trusted = layout.separator in (",", "") and not by_point
    for name, each in readings.items():
        for cell, text in (
            each.filter(point != comma, has_comma if trusted else True).select("cell", "text").head(1).rows()
        ):
            row = frame.filter(pl.col(name) == cell)["row"][0]
            raise which_mark(f"{layout.name}, row {row}, {layout.headings[wanted[name]]}", text)
    return "."
