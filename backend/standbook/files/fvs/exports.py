"""Reads FVS's tables from CSV or xlsx. A table is known by its columns, whatever its file or sheet is called."""

from standbook.figures.numerals import shortened
from standbook.files.errors import AmbiguousFileError, FileError
from standbook.files.fvs.columns import HEADINGS, NUMBERS, TEXTS, FvsTable, column_named
from standbook.files.tables.frames import read_body
from standbook.files.tables.layout import MAX_BYTES, as_utf8, layout_of
from standbook.files.tables.sheets import Settings, is_workbook, worksheets

_TELLING = {"above", "merch_removed", "cut_ft3", "cut_m3", "sampling_weight", "mgmt_id"}


def tables_in_export(content: bytes, name: str) -> tuple[list[FvsTable], str]:
    """The tables, and any notice about the file's encoding."""
    content, notice = as_utf8(content, name, Settings())
    titles = (
        [each.title for each in worksheets(content, name, MAX_BYTES, 80) if each.lines]
        if is_workbook(content, name)
        else [""]
    )
    try:
        found = [_table(content, name, Settings(sheet=title)) for title in titles]
    except AmbiguousFileError as error:
        raise FileError(f"{error} Save it with decimal points and commas between the cells.") from None
    return [each for each in found if each], notice


def _table(content: bytes, name: str, settings: Settings) -> FvsTable | None:
    layout = layout_of(content, name, column_named, settings)
    where = ", ".join(filter(None, [name, layout.sheet]))
    named = [column_named(each) for each in layout.headings]
    places = {column: place for place, column in enumerate(named) if column}
    is_cases = "year" not in places and "case_id" in places
    if not places.keys() & (_TELLING if is_cases else _TELLING - {"mgmt_id", "sampling_weight"}):
        return None
    if not places.keys() & {"case_id", "stand"}:
        return None  # One of FVS's composite tables, which average the stands.
    if twice := [column for column in places if named.count(column) > 1]:
        raise FileError(f"{where} has two columns for {HEADINGS[twice[0]]}. Keep one.")
    texts, numbers = ({each: places[each] for each in kind.values() if each in places} for kind in (TEXTS, NUMBERS))
    body = read_body(content, layout, texts, numbers, settings)
    for column, wrong in body.unreadable.items():
        row, value = wrong.row(0)
        raise FileError(f"{where}, row {row}, {HEADINGS[column]}: “{shortened(value)}” is not a number.")
    return FvsTable(where, body.frame)
