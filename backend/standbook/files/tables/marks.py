"""What a worksheet shows beside its values: merged cells, hidden rows, and cells that are struck through."""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

from standbook.files.archive import open_archive
from standbook.files.errors import FileError
from standbook.files.tables.layout import MAX_BYTES, Layout

_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell +ref=["']([A-Z]{1,3})(\d{1,7}):\1(\d{1,7})["']""")
_HIDDEN = re.compile(rb"""<(?:\w+:)?row(?=[^<>]* hidden=["'](?:1|true)["'])[^<>]* r=["'](\d{1,7})["']""")
_STYLED = rb"""<(?:\w+:)?c(?=[^<>]* s=["'](?:%s)["'])[^<>]* r=["']([A-Z]{1,3})(\d{1,7})["']"""


class Merge(NamedTuple):
    position: int
    first_row: int
    last_row: int


class Marks(NamedTuple):
    merges: list[Merge]
    """Those in one column, beneath the headings. Their value is stored only in the first cell."""
    hidden_rows: list[int]
    struck: list[tuple[int, int]]
    """Each cell's position and row."""


def marks_on(content: bytes, layout: Layout) -> Marks:
    """openpyxl gives these only by loading every cell."""
    from defusedxml import DefusedXmlException, ElementTree  # Most commands meet no workbook.
    from openpyxl.utils import column_index_from_string

    archive = open_archive(content, layout.name, MAX_BYTES)
    try:
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        ids = [value for each in sheets if each.get("name") == layout.sheet for value in each.attrib.values()]
        targets = [each.get("Target", "") for each in links if each.get("Id") in ids]
        xml = archive.read(_path(targets[0]))
        styles = [each.get("Target", "") for each in links if each.get("Type", "").endswith("/styles")]
        striking = _striking(ElementTree.fromstring(archive.read(_path(styles[0])))) if styles else b""
    except (LookupError, ElementTree.ParseError, DefusedXmlException):
        raise FileError(f"{layout.name} is not an .xlsx workbook, or is damaged.") from None

    def position(letters: bytes) -> int:
        return int(column_index_from_string(letters.decode())) - 1

    merges = _MERGE.findall(xml, max(xml.rfind(b"sheetData>"), 0))
    return Marks(
        [Merge(position(at), int(first), int(last)) for at, first, last in merges if int(first) > layout.lines_above],
        [*map(int, _HIDDEN.findall(xml))] if b" hidden=" in xml else [],
        [(position(at), int(row)) for at, row in re.findall(_STYLED % striking, xml)] if striking else [],
    )


def _path(target: str) -> str:
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _striking(styles: Element) -> bytes:
    """The numbers of the styles that strike through, as a pattern."""
    strikes = (each.find("{*}strike") for each in styles.iterfind("{*}fonts/{*}font"))
    fonts = {str(at) for at, each in enumerate(strikes) if each is not None and each.get("val") not in ("0", "false")}
    cells = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return "|".join(str(at) for at, each in cells if each.get("fontId") in fonts).encode()
