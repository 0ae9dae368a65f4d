"""The first place at which a stored result differs from a recomputed one. What is stored is only ever data."""

import io
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import starmap, zip_longest
from typing import Any

from standbook.figures.numerals import plain, shortened
from standbook.files.archive import unpack

# Another processor's logarithms can differ in the last digits.
_RELATIVE, _ABSOLUTE = 1e-9, 1e-6
_CELL = re.compile(rb"<c r=\"([A-Z]{1,3}\d{1,7})\"")
_VALUE = re.compile(rb"<v>([-+.\dEe]{1,40})</v>")
_ROW_HEIGHT = re.compile(rb'(?<= ht=")\d{1,3}\.\d{1,20}(?=" customHeight="1"[^<>]{0,60}>)')
_MOST_WORKBOOK_BYTES = 2**30


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300


def _agree(stored: Any, recomputed: Any) -> bool:
    if _is_number(stored) and _is_number(recomputed):
        return math.isclose(stored, recomputed, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE)
    return type(stored) is type(recomputed) and bool(stored == recomputed)


def _both(stored: Any, recomputed: Any) -> str:
    first, second = (
        plain(each) if _is_number(each) else f"“{shortened(str(each), 120)}”" for each in (stored, recomputed)
    )
    return f"is {first} as stored, and {second} as recomputed"


def data_differences(stored: Any, recomputed: Any, path: str) -> Iterator[str]:
    """It follows the shape of what was recomputed, so no stored shape can lead it deeper."""
    if isinstance(recomputed, dict) and isinstance(stored, dict):
        for key, each in recomputed.items():
            yield from data_differences(stored.get(key), each, f"{path} › {key}")
        yield from (
            f"{path} has “{shortened(key)}”, which is not recomputed." for key in stored if key not in recomputed
        )
    elif isinstance(recomputed, list) and isinstance(stored, list):
        for place, pair in enumerate(zip(stored, recomputed, strict=False), 1):
            yield from data_differences(*pair, f"{path} › {place}")
        if len(stored) != len(recomputed):
            yield f"The length of {path} {_both(len(stored), len(recomputed))}."
    elif isinstance(stored, dict | list):
        yield f"{path} is not of the kind that is recomputed."
    elif not _agree(stored, recomputed):
        yield f"{path} {_both(stored, recomputed)}."


def _named_figures(document: Any) -> dict[tuple[str, int, int], Any]:
    """By what they are called and how they are worked out, which outlasts a change in the order of working.

    Another version can give one name to another quantity, and the two are then not compared.
    """
    seen: dict[int, int] = defaultdict(int)
    workings: list[int] = []
    found = {}
    for figure in document["graph"]["figures"]:
        name = figure["name"]
        label = name and name["label"] + (f" ({', '.join(name['subject'])})" if name["subject"] else "")
        operands = [workings[each] for each in figure["operands"]]
        workings.append(working := hash((label, name and name["symbol"], figure["op"], *operands)))
        if name:
            seen[working] += 1
            found[label, working, seen[working]] = figure
    return found


def figure_differences(stored: Any, recomputed: Any) -> Iterator[str]:
    """From the inputs upwards, so the first is the cause of the rest."""
    before = _named_figures(stored)
    for key, figure in _named_figures(recomputed).items():
        axis = None if figure["axis"] is None else recomputed["graph"]["axes"][figure["axis"]]
        for place, pair in enumerate(zip(before.get(key, figure)["values"], figure["values"], strict=False)):
            if not _agree(*pair):
                where = f", {axis['name']} {(axis['names'] or axis['labels'])[place]}," if axis else ""
                yield f"“{key[0]}”{where} {_both(*pair)}."


def _in_whole_points(xml: bytes) -> bytes:
    """Some versions of XlsxWriter round a row's height to pixels, and others do not."""
    return _ROW_HEIGHT.sub(lambda height: b"%d" % round(float(height[0])), xml)


def workbook_differences(stored: bytes, recomputed: bytes, name: str) -> Iterator[str]:
    """Of their sheets, texts and names. The XML is compared as bytes and never parsed."""
    before, after = (unpack(each, name, _MOST_WORKBOOK_BYTES) for each in (stored, recomputed))
    if before.keys() != after.keys():
        yield f"{name} does not have the parts that are recomputed."
    for part in (each for each in after if re.search(r"worksheets/sheet|sharedStrings|workbook\.xml$", each)):
        old, new = (_VALUE.split(_in_whole_points(each.get(part, b""))) for each in (before, after))
        cell = b""
        for place, (first, second) in enumerate(zip(old, new, strict=False)):
            cell = (_CELL.findall(second) or [cell])[-1]
            if first != second and not (place % 2 and _agree(float(first), float(second))):
                yield (
                    f"{name} differs from the recomputed one in {part}"
                    + (f", at or before {cell.decode()}" if cell else "")
                    + "."
                )
        if len(old) != len(new):
            yield f"{name} differs from the recomputed one in {part}."


def _cells_agree(stored: bytes | None, recomputed: bytes | None) -> bool:
    try:
        return stored == recomputed or _agree(float(stored or b""), float(recomputed or b""))
    except ValueError:
        return False


def table_differences(stored: bytes, recomputed: bytes, name: str) -> Iterator[str]:
    """Of a CSV file that Standbook wrote. A comma within quotes splits both alike."""
    lines = zip_longest(io.BytesIO(stored), io.BytesIO(recomputed), fillvalue=b"")
    for number, (old, new) in enumerate(lines, 1):
        cells = new.split(b",")
        if old != new and not all(starmap(_cells_agree, zip_longest(old.split(b",", len(cells)), cells))):
            yield f"{name} differs from the recomputed one in line {number:,}."
