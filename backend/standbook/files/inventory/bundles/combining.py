"""Finds linked tables among an inventory's files, and puts one combined sheet in their place."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from standbook.files.errors import FileError
from standbook.files.inventory.bundles import fvs_input, linked, neon, submissions
from standbook.files.inventory.bundles.linked import Linked
from standbook.files.inventory.guessing import folded
from standbook.files.tables.layout import MAX_BYTES
from standbook.files.tables.sheets import is_workbook, worksheets
from standbook.forest.inventory.findings import some_of
from standbook.forest.inventory.spec import Source

_MARKS = (*submissions.MARKS, *neon.MARKS, *fvs_input.MARKS)
_LAYOUTS = (
    (submissions.is_export, submissions.combined),
    (neon.is_download, neon.combined),
    (fvs_input.is_input, fvs_input.combined),
)


class Given(NamedTuple):
    role: str
    source: Source
    content: bytes
    notes: Sequence[str] = ()


def _is_marked(keys: set[str]) -> bool:
    return any(each <= keys for each in _MARKS)


def combined(files: Sequence[Given], *, is_partial: bool = False) -> list[Given]:
    """Files that are not linked come back as they are."""
    found = [_unpacked(each) if each.role == "trees" else each for each in files]
    loose = [
        each
        for each in files
        if each in found and each.role in ("trees", "plots") and not each.content.startswith(b"PK")
    ]
    heads = [linked.first_line(each.content) for each in loose]
    if any(map(_is_marked, heads)) and (len(loose) > 1 or "parentkey" in heads[0]):
        parts = [each for each, keys in zip(loose, heads, strict=True) if _is_marked(keys) or "standid" in keys]
        tables = [linked.from_text(each.source.name, each.content, each.source.encoding) for each in parts]
        if parts[0].role == "trees" and (sheet := _sheet(parts[0], tables)):
            found = [sheet if each is parts[0] else each for each in found if each is parts[0] or each not in parts]
    sheets = [each for each in found if each.notes]
    if sheets and not is_partial and any(each.role == "plots" for each in found) and _lists_plots(sheets[0]):
        raise FileError(
            f"{sheets[0].source.name} lists the plots that were measured, so it is the plot list too. Give no other."
        )
    return found


def _lists_plots(sheet: Given) -> bool:
    return bool(linked.first_line(sheet.content) & {"whyleftout", "fvstreesperacre"})


def _unpacked(given: Given) -> Given:
    name, content = given.source.name, given.content
    if content.startswith(b"SQLite format 3"):
        if sheet := _sheet(given, linked.from_database(name, content)):
            return sheet
        raise FileError(f"{name} is a database without FVS's input tables, FVS_TreeInit and FVS_StandInit.")
    if linked.is_zip_of_tables(content, name):
        texts = linked.zipped_texts(content, name)
        if len(texts) == 1 and "parentkey" not in linked.first_line(*texts.values()):
            return given._replace(content=next(iter(texts.values())))
        marked = {
            path: text
            for path, text in texts.items()
            if _is_marked(keys := linked.first_line(text)) or "standid" in keys
        }
        if sheet := _sheet(
            given, [linked.from_text(*each, given.source.encoding) for each in marked.items()], list(texts)
        ):
            return sheet
        raise FileError(
            f"{name} is not an .xlsx workbook, or an export from ODK Central or NEON. Unpack it, and give its tables."
        )
    if is_workbook(content, name) and not given.source.sheet:
        heads = [
            {folded(str(cell)) for line in each.lines for cell in line.cells}
            for each in worksheets(content, name, MAX_BYTES, 1)
        ]
        if len(heads) > 1 and any(map(_is_marked, heads)):
            return _sheet(given, list(linked.from_workbook(name, content))) or given
    return given


def _sheet(given: Given, tables: Sequence[Linked], names: Sequence[str] = ()) -> Given | None:
    combine = next((combine for applies, combine in _LAYOUTS if applies(tables)), None)
    if combine is None:
        return None
    frame, used = combine(tables, given.source.name)
    read = [each.name for each in used]
    notes = [f"These tables were joined, and rows are numbered as in the first: {some_of(read)}."]
    if others := [each for each in names or [table.name for table in tables] if each not in read]:
        notes.append(f"These tables were not read: {some_of(others)}.")
    return Given("trees", replace(given.source, encoding="", sheet=""), frame.write_csv().encode(), notes)
