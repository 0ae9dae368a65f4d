"""A worksheet's merged cells, whose value is stored only in the first."""

import re
from typing import NamedTuple

from standbook.files.archive import open_archive
from standbook.files.errors import FileError
from standbook.files.tables.layout import MAX_BYTES, Layout

_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell +ref=["']([A-Z]{1,3})(\d{1,7}):\1(\d{1,7})["']""")


class Merge(NamedTuple):
    position: int
    first_row: int
    last_row: int


def merged_down(content: bytes, layout: Layout) -> list[Merge]:
    """Those in one column, beneath the headings. openpyxl gives them only by loading every cell."""
    from defusedxml import DefusedXmlException, ElementTree  # Most commands meet no workbook.
    from openpyxl.utils import column_index_from_string

    archive = open_archive(content, layout.name, MAX_BYTES)
    try:
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        ids = [value for each in sheets if each.get("name") == layout.sheet for value in each.attrib.values()]
        targets = [each.get("Target", "") for each in links if each.get("Id") in ids]
        xml = archive.read(targets[0][1:] if targets[0].startswith("/") else f"xl/{targets[0]}")
    except (LookupError, ElementTree.ParseError, DefusedXmlException):
        raise FileError(f"{layout.name} is not an .xlsx workbook, or is damaged.") from None
    return [
        Merge(column_index_from_string(letters.decode()) - 1, int(first), int(last))
        for letters, first, last in _MERGE.findall(xml, max(xml.rfind(b"sheetData>"), 0))
        if int(first) > layout.lines_above
    ]
