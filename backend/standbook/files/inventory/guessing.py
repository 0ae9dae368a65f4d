"""What a heading probably means. A measurement whose unit is not stated is never given one."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from standbook.files.inventory import vocabulary
from standbook.files.inventory.vocabulary import IGNORE, INITIAL, QUANTITIES, QUANTITY_OF
from standbook.files.tables.headings import heading_key, name_in, spelled_alike, unit_in

_UNIT_WORDS = (
    (r"inch(es)?|\"", "in"),
    (r"feet|foot", "ft"),
    (r"acres?", "ac"),
    (r"centimet(re|er)s?", "cm"),
    (r"met(re|er)s?", "m"),
    (r"deg(rees?)?|°", "deg"),
    (r"cuft", "ft3"),
    (r"sqm", "m2"),
    (r"%", "pct"),
    (r"t/m3", "g/cm3"),
    (r"/", ""),
)


class Guess(NamedTuple):
    quantity: str | None = None
    meaning: str | None = None
    """None with a quantity, where its unit is unknown."""


def _unit_key(unit: str) -> str:
    unit = spelled_alike(unit.replace("_per_", "/").replace("_", " "))
    for pattern, usual in _UNIT_WORDS:
        unit = re.sub(pattern, usual, unit)
    return unit


@cache
def _names(role: str) -> dict[str, list[str]]:
    """The quantities that each name can stand for in this table, the likeliest first."""
    found: dict[str, list[str]] = {}
    for quantity, each in QUANTITIES.items():
        if INITIAL[role] in each.roles:
            for name in each.names:
                found.setdefault(heading_key(name), []).append(quantity)
    if "area" in found and role != "strata":
        found["area"] = ["plot_area"]
    return found


def guess(heading: str, role: str, unit: str = "", *, is_fia: bool = False) -> Guess:
    allowed = _allowed(role)
    unit = unit or unit_in(heading)
    name = name_in(heading)
    key = heading_key(name)
    known = vocabulary.SELF_EXPLAINING | (vocabulary.FIA_UNITS if is_fia else {})
    if (meaning := allowed.get(key) or allowed.get(heading_key(known.get(key, "")))) and not unit:
        return Guess(QUANTITY_OF[meaning], meaning)
    # The unit may be the heading's last words, as in dbh_cm or volume m3 ha, or be run into it.
    words = re.split(r"[\s_]+", name.strip())
    splits = [
        (key, unit),
        *((heading_key("".join(words[:at])), " ".join(words[at:])) for at in range(len(words) - 1, 0, -1)),
    ]
    splits += [(each, key.removeprefix(each)) for each in _names(role) if key.startswith(each) and len(each) > 2]
    for stem, stated in splits:
        for quantity in _names(role).get(stem, ()):
            units = QUANTITIES[quantity].units
            if units is None and stem == key:
                return Guess(quantity, quantity)
            for each, (written, _) in (units or {}).items():
                if stated and _unit_key(stated) == _unit_key(written):
                    return Guess(quantity, each)
    if meaning:
        same = _unit_key(unit) == _unit_key(
            (QUANTITIES[QUANTITY_OF[meaning]].units or {meaning: (unit, 1)})[meaning][0]
        )
        return Guess(QUANTITY_OF[meaning], meaning if same else None)
    return Guess(next(iter(_names(role).get(key, ())), None))


@cache
def _allowed(role: str) -> dict[str, str]:
    return {heading_key(meaning): meaning for meaning in vocabulary.meanings_for(role)}


def stated_meaning(meaning: str, role: str) -> str | None:
    """A meaning as the user gave it, for instance `area_ha`, which is a plot's or a stratum's by its table."""
    return IGNORE if meaning.lower() == IGNORE else guess(meaning, role).meaning


def guess_all(headings: Sequence[str], units: Sequence[str], role: str, stated: Mapping[str, str]) -> list[Guess]:
    keys = [heading_key(each) for each in headings]
    is_fia = bool(vocabulary.FIA_MARKS & set(keys))
    given = {heading_key(heading): each for heading, each in stated.items()}
    guesses = []
    for heading, key, unit in zip(headings, keys, units, strict=True):
        meaning = stated_meaning(given[key], role) if key in given else None
        guesses.append(
            Guess(QUANTITY_OF.get(meaning), meaning) if meaning else guess(heading, role, unit, is_fia=is_fia)
        )
    # What the user has named outranks a guess, as FIA's unique plot key does its plot number.
    firm = {
        each.quantity
        for key, each in zip(keys, guesses, strict=True)
        if (key in given and each.meaning) or key == "pltcn"
    }
    return [
        Guess() if each.quantity in firm and key not in given and key != "pltcn" else each
        for key, each in zip(keys, guesses, strict=True)
    ]
