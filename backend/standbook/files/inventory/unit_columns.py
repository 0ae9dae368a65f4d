"""A column that gives the unit of another, row by row."""

import re

from standbook.files.inventory.synonyms import DIAMETER_WORDS, GIRTH_WORDS
from standbook.files.inventory.unread import Doubt, Unread, word_set

_HEADINGS = word_set("unit units uom unidad unidades unidade unite unites einheit satuan")
_PLAIN = r"lbs?|pounds?|kg|grams?|tons?|tonnes?|mm|cm|inch(es)?|ft3?|feet|m[23]|t? ?co2e?|t ?c|ha|acres?"
_ONLY_UNDER_A_HEADING = r"g|t|mg|m|in|ac|c|d ?m"
_SPELLINGS = {"inch": "in", "inches": "in", "feet": "ft", "ac": "acre", "acres": "acre", "tonne": "t", "tonnes": "t"}
_MOST_UNITS = 6


def _words(cell: str) -> list[str]:
    return [each for each in re.findall(r"[a-z0-9]+", cell) if each != "per"]


def _is_a_unit(cell: str, *, is_headed: bool) -> bool:
    words, known = " ".join(_words(cell)), f"{_PLAIN}|{_ONLY_UNDER_A_HEADING}"
    return bool(re.fullmatch(rf"(({known})\b ?)+", words) and (is_headed or re.search(rf"\b({_PLAIN})\b", words)))


def other_units(column: Unread) -> Doubt | None:
    cells = column.bare.drop_nulls().to_list() if len(column.bare) <= _MOST_UNITS else []
    if not cells or not all(_is_a_unit(each, is_headed=column.says(_HEADINGS)) for each in cells):
        return None
    parts = (each.replace("acres", "acre").split("_") for each in column.read_as)
    read = {"".join(each[start:]) for each in parts for start in range(1, len(each))}
    stated = {"".join(_SPELLINGS.get(word, word) for word in _words(each)) for each in cells}
    if len(stated) == 1 and stated <= read:
        return None
    cause = (
        "This column gives a unit that the others are not read in. Convert them, or put their unit in their heading."
    )
    return Doubt(cause, ())


def girths_among_diameters(column: Unread) -> Doubt | None:
    cells = set(column.bare) if len(column.bare) <= _MOST_UNITS else set()
    is_girth = any(each.startswith("girth") for each in column.read_as)
    if not (column.table.has("dbh") and cells & (DIAMETER_WORDS if is_girth else GIRTH_WORDS)):
        return None
    cause = (
        "This column says that some sizes are diameters and some girths. Give the girths a column of their own, "
        "such as girth_cm, as a further stem."
    )
    return Doubt(cause, ())
