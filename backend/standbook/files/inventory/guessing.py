"""What a heading probably means. A measurement whose unit is not stated is never given one."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from standbook.files.inventory import synonyms, vocabulary
from standbook.files.inventory.dialects import YIELDING, Dialect
from standbook.files.inventory.vocabulary import INITIAL, QUANTITIES, QUANTITY_OF, REPEATABLE
from standbook.files.tables.headings import heading_key, name_in, spelled_alike, unit_in
from standbook.forest.inventory.answers import IGNORE
from standbook.forest.inventory.codes import unaccented

_UNIT_WORDS = (
    (r"inch(es)?|\"|pulgadas?|pulg|polegadas?|pouces?|zoll|inci", "in"),
    (r"feet|foot|^pies?$|^pes$|pieds?|fuss|kaki", "ft"),
    (r"acres?", "ac"),
    (r"hectareas?|hektar", "ha"),
    (r"[czs]entimet(re|er|ro)[sn]?", "cm"),
    (r"mill?imet(re|er|ro)[sn]?", "mm"),
    (r"met(re|er|ro)[sn]?", "m"),
    (r"deg(rees?|res?)?|°|grados?|graus?|grad|derajat", "deg"),
    (r"cuft", "ft3"),
    (r"sqm|qm", "m2"),
    (r"%", "pct"),
    (r"t/m3", "g/cm3"),
    (r"/|round", ""),
)
_NUMBER = r"\d{1,4}(?:[.,]\d+)?"
CLASS = re.compile(
    rf"(?i)[\[(\]]?\s*(?P<low>{_NUMBER})\s*(?:cm|mm|in)?\s*(?:[-–—_]|to|a|à|bis)\s*<?\s*(?P<high>{_NUMBER})\s*[\])\[]?"
    r"[\s_]*\(?(?P<unit>cm|mm|in)?\)?"
)
"""A class of diameters, such as 10–20 cm."""

OPEN_CLASS = r"[<>≥≤+]"

# How sure a guess is. Of two columns for one quantity, the surer is read.
STATED, BY_DIALECT, USUAL, SYNONYM, FALLBACK = range(5)


class Guess(NamedTuple):
    quantity: str | None = None
    meaning: str | None = None
    """None with a quantity, where its unit is unknown."""
    rank: int = USUAL
    is_girth: bool = False

    @property
    def options(self) -> list[str]:
        """The meanings that it could have."""
        return list(QUANTITIES["girth" if self.is_girth else self.quantity or ""].units or ())


def folded(heading: str) -> str:
    return heading_key(unaccented(heading))


def words_in(heading: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", unaccented(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading)))


@lru_cache(maxsize=512)
def unit_key(unit: str) -> str:
    unit = unaccented(unit).replace("_per_", "/").replace("_", " ")
    unit = spelled_alike(re.sub(r"^(in|en|em|dalam) +(?=\w)", "", unit))
    for pattern, usual in _UNIT_WORDS:
        unit = re.sub(pattern, usual, unit)
    return unit


@cache
def _names(role: str) -> dict[str, list[tuple[str, int]]]:
    """The quantities that each name can stand for in this table, the likeliest first, each with its rank."""
    found: dict[str, list[tuple[str, int]]] = {}
    usual = {quantity: each.names for quantity, each in QUANTITIES.items()}
    for rank, names in ((USUAL, usual), (SYNONYM, synonyms.SYNONYMS), (FALLBACK, synonyms.FALLBACKS)):
        for quantity, each in names.items():
            for name in each if INITIAL[role] in QUANTITIES[quantity].roles else ():
                found.setdefault(heading_key(name), []).append((quantity, rank))
    area = "stratum_area" if role == "strata" else "plot_area"
    for name in synonyms.AREA if INITIAL[role] in QUANTITIES[area].roles else ():
        found[name] = [(area, USUAL if name == "area" else SYNONYM)]
    return found


def _guessed(quantity: str, meaning: str | None, rank: int) -> Guess:
    return Guess("dbh", meaning, SYNONYM, True) if quantity == "girth" else Guess(quantity, meaning, rank)


def guess(heading: str, role: str, unit: str = "") -> Guess:
    allowed, names = _allowed(role), _names(role)
    unit = unit or unit_in(heading)
    name = name_in(heading)
    key = folded(name)
    if (meaning := allowed.get(key) or allowed.get(heading_key(vocabulary.SELF_EXPLAINING.get(key, "")))) and not unit:
        return Guess(QUANTITY_OF[meaning], meaning, SYNONYM if "girth" in key else USUAL)
    # The unit may be the heading's last words, as in dbh_cm or volume m3 ha, or be run into it.
    words = re.split(r"[\s_.]+", name.strip(" ."))
    splits = [(key, unit)]
    if key not in names:
        splits += [(folded("".join(words[:at])), " ".join(words[at:])) for at in range(len(words) - 1, 0, -1)]
        splits += [(key[:at], key[at:]) for at in range(3, len(key)) if key[:at] in names]
    for stem, stated in splits:
        for quantity, rank in names.get(stem, ()):
            units = QUANTITIES[quantity].units
            if stem == key and (units is None or (quantity in vocabulary.UNITLESS and not unit)):
                return Guess(quantity, next(iter(units or [quantity])), rank)
            for each, (written, _) in (units or {}).items():
                if stated and unit_key(stated) == unit_key(written):
                    return _guessed(quantity, each, rank)
    if meaning:
        is_same = unit_key(unit) == unit_key(vocabulary.UNITS.get(meaning, (unit, 1))[0])
        return Guess(QUANTITY_OF[meaning], meaning if is_same else None)
    return next((_guessed(quantity, None, rank) for quantity, rank in names.get(key, ())), Guess())


def numbered_diameter(heading: str, unit: str = "") -> tuple[Guess, int, bool] | None:
    """For DBH2 or “stem 2 girth”: what it is without its number, the number, and whether it is called a stem."""
    words = words_in(name_in(heading))
    numbers = [each for each in words if each.isdecimal()]
    rest = [each for each in words if each not in numbers and each not in synonyms.STEM_WORDS]
    is_stem = len(rest) + len(numbers) < len(words)
    if len(numbers) != 1 or len(numbers[0]) > 2:
        return None
    unit = unit or unit_in(heading)
    found = guess(" ".join(rest), "trees", unit)
    if found.quantity != "dbh" and is_stem and (unit or rest):
        found = guess(" ".join(["dbh", *rest]), "trees", unit)
    return (found, int(numbers[0]), is_stem) if found.quantity == "dbh" else None


def class_in(heading: str) -> re.Match[str] | None:
    """The class that a column of a tally counts, with or without a word for diameter before it."""
    found = CLASS.fullmatch(re.sub(r"(?i)^(dbh|dap|dhp|bhd|diam[a-z]*|class[a-z]*|[dnx])[\s_]*", "", heading.strip()))
    return found if found and float(found["low"].replace(",", ".")) < float(found["high"].replace(",", ".")) else None


def is_a_number(heading: str) -> bool:
    return bool(re.fullmatch(rf"{_NUMBER}( ?(cm|mm|in))?", heading))


def guess_in_trees(heading: str, role: str, unit: str = "") -> Guess:
    """As `guess`, and also the headings that hold a number: stems, and the classes of a tally."""
    found = guess(heading, role, unit)
    if found.quantity or role != "trees":
        return found
    if match := class_in(heading):
        stated = match["unit"] or unit
        return Guess("tally", f"tally_{stated.lower()}" if stated.lower() in ("cm", "mm", "in") else None)
    if numbered := numbered_diameter(heading, unit):
        plain, number, is_stem = numbered
        if number == 1:
            return plain._replace(rank=FALLBACK)
        if is_stem:
            return Guess("further_stem", "further_stem")
    return found


@cache
def _allowed(role: str) -> dict[str, str]:
    return {heading_key(meaning): meaning for meaning in vocabulary.meanings_for(role)}


def stated_meaning(meaning: str, role: str) -> str | None:
    """A meaning as the user gave it, for instance `area_ha`, which is a plot's or a stratum's by its table."""
    return IGNORE if meaning.lower() == IGNORE else guess(meaning, role).meaning


def guess_all(
    headings: Sequence[str], units: Sequence[str], role: str, stated: Mapping[str, str], dialect: Dialect
) -> list[Guess]:
    given = {heading_key(heading): stated_meaning(each, role) for heading, each in stated.items()}
    guesses = [
        Guess(QUANTITY_OF.get(meaning), meaning, STATED)
        if (meaning := given.get(heading_key(heading)))
        else guess_in_trees(heading, role, unit)
        for heading, unit in zip(headings, units, strict=True)
    ]
    # Beside metric columns, a layout's DIA and HT may be another crew's names for metric ones too.
    is_mixed = any(each.meaning in vocabulary.METRIC and each.rank != STATED for each in guesses)
    for at, heading in enumerate(headings):
        key = folded(heading)
        meaning = dialect.meanings.get(key)
        if guesses[at].rank == STATED or units[at] or (is_mixed and meaning in ("dbh_in", "height_ft")):
            continue
        if meaning == IGNORE or (not meaning and dialect.spares(key)):
            guesses[at] = Guess(rank=BY_DIALECT)
        elif meaning and heading_key(meaning) in _allowed(role):
            guesses[at] = Guess(QUANTITY_OF[meaning], meaning, FALLBACK if key in YIELDING else BY_DIALECT)
    if any(each.quantity == "tally" for each in guesses):
        # Classes may be headed by their middles alone.
        guesses = [
            Guess("tally") if each == Guess() and is_a_number(heading) else each
            for each, heading in zip(guesses, headings, strict=True)
        ]
        guesses = _with_one_tally_unit(guesses)
    return _surest(guesses)


def _with_one_tally_unit(guesses: list[Guess]) -> list[Guess]:
    """What is said of one class holds for the others. Beside a column of diameters, ranges are something else."""
    classes = [each for each in guesses if each.quantity == "tally"]
    if any(each.quantity == "dbh" for each in guesses):
        return [Guess() if each in classes and each.rank != STATED else each for each in guesses]
    meaning = next((each.meaning for each in classes if each.meaning), None)
    return [each._replace(meaning=each.meaning or meaning) if each in classes else each for each in guesses]


def _surest(guesses: list[Guess]) -> list[Guess]:
    """Columns that are equally sure are all kept, to be asked about."""

    def sureness(each: Guess) -> tuple[bool, int]:
        return not each.meaning, each.rank

    def slot(each: Guess) -> str | None:
        return "status" if each.quantity in ("is_dead", "is_alive") else each.quantity

    best = {slot(each): sureness(each) for each in sorted(guesses, key=sureness, reverse=True)}

    def kept(each: Guess) -> Guess:
        if not each.quantity or each.quantity in REPEATABLE or sureness(each) == best[slot(each)]:
            return each
        # A usual heading whose place the user has given to another column is set aside by that answer.
        is_answered = best[slot(each)][1] == STATED and each.rank == USUAL and each.quantity == slot(each)
        return Guess(rank=STATED if is_answered else USUAL)

    return [*map(kept, guesses)]
