"""What became of a tree, in the codes that crews and FIA write."""

import re
from collections.abc import Mapping, Sequence

from standbook.forest.inventory.answers import Answer
from standbook.forest.inventory.codes import BLANKS, key_of, unaccented
from standbook.forest.inventory.findings import FieldTable
from standbook.forest.inventory.remarks import DRY, NOT_LIVE, OUTSIDE, of_the_whole_tree
from standbook.forest.inventory.spec import BLANK_CODE, InventorySpec

OTHER_CODES = "(others)"

STATUSES = {
    "live": "Live",
    "dead": "Standing dead",
    "fallen": "Fallen",
    "cut": "Cut",
    "gap": "Planting gap",
    "pre_existing": "There before the project",
    "not_sampled": "Not in the sample",
}
FATES = STATUSES | {
    "too_small": "Too small",
    "no_tree": "No tree on the row",
    "dead_unmeasured": "Dead, without the measurements that its equation needs",
    "other_visit": "Of another visit",
    "too_short": "Too short to have a diameter",
    "not_a_tree": "A shrub or a liana",
    "none_counted": "A count of no trees",
}
"""What is done with a row. Only the first two are used."""

FATE = {name: number for number, name in enumerate(FATES)}

# In English, Spanish, Portuguese, French, German and Indonesian, without accents.
_WORDS = {
    "live": "alive, living, live tree, vivo, viva, vivos, vivas, vivant, vivante, vif, vert, lebend, lebendig, hidup",
    "dead": "snag, standing dead, dead standing, dead tree, muerto, muerta, muerto en pie, muerta en pie, morto, "
    "morta, morto em pe, morta em pe, mort, morte, mort sur pied, mort debout, sec, seco, seca, chicot, tot, "
    "abgestorben, stehend tot, totholz stehend, stehendes totholz, mati, mati berdiri",
    "fallen": "down, downed, dead down, windthrown, caido, caida, muerto caido, tombado, tombada, tombe, chablis, "
    "mort au sol, liegend, umgefallen, windwurf, tumbang, rebah, roboh",
    "cut": "harvested, removed, felled, stump, cortado, cortada, talado, talada, tocon, colhido, colhida, toco, "
    "coupe, coupee, abattu, souche, exploite, gefallt, entnommen, stubben, ditebang, tebang, tunggul",
    "gap": "planting gap, falla, falha, manquant de plantation, fehlstelle",
    "pre_existing": "pre-existing, preexisting, pre existing, remnant, preexistente, remanente, remanescente, "
    "preexistant, uberhalter",
    "not_sampled": "not sampled, no muestreado, nao amostrado, nao amostrada, non echantillonne, nicht aufgenommen",
}
BY_WORD = {word: status for status, words in _WORDS.items() for word in (status, *words.split(", "))} | {
    key_of(label): status for status, label in STATUSES.items()
}
_FIA_CODES = {"1": "live", "2": "dead", "3": "cut"}
_INITIALS = {"l": "live", "d": "dead"}
_SCHEMES = {
    "FIA": _FIA_CODES | {"0": "not_sampled"},
    "FVS": dict.fromkeys([*"012345", BLANK_CODE], "live") | dict.fromkeys("6789", "dead"),
    # Prior: not yet large enough. Missing: not found. Gone: the stem is lost, though its tree lives.
    "ForestGEO": {"a": "live", "d": "dead", "g": "fallen", "gone": "fallen", "stem_gone": "fallen", "stem dead": "dead"}
    | dict.fromkeys(("p", "prior", "m", "missing"), "not_sampled"),
    "NEON": {"no longer qualifies": "not_sampled", "live": "live", "dead": "dead", "lost": "not_sampled"},
}

YES_NO = dict.fromkeys(("1", "yes", "y", "true", "x", "si", "sim", "oui", "ja", "ya"), True) | dict.fromkeys(
    ("0", "no", "n", "false", "nao", "non", "nein", "tidak"), False
)


def whole(code: str) -> str:
    """1.0 and 01 are how some programs write the code 1."""
    key = key_of(code).removesuffix(".0")
    return key.lstrip("0") or "0" if key.isdecimal() else key


def guess_statuses(
    codes: Sequence[str], stated: Mapping[str, str], scheme: str = "", heading: str = "status"
) -> dict[str, str | None]:
    """The status for each code, or None where it has to be asked.

    A letter or a digit is taken only if the whole column keeps to that scheme: beside N and F, a D is as likely
    a dominant tree as a dead one. Under a heading such as Estado, 1, 2 and 3 may well be good, fair and dead.
    """
    given = {whole(code): status for code, status in stated.items()}
    # A cell that says NA is read as a blank.
    given = {BLANK_CODE if code in BLANKS else code: status for code, status in given.items()}
    short = {unaccented(whole(code)) for code in codes if code} - set(BY_WORD)
    usual = next((each for each in (_FIA_CODES, _INITIALS) if short <= set(each)), {})
    is_contradicted = OTHER_CODES in given and any(given.get(code, each) != each for code, each in usual.items())
    is_unsure = is_contradicted or ("3" in short and "status" not in heading.lower())
    known = BY_WORD | (_SCHEMES.get(scheme) or ({} if is_unsure else usual))

    def status_of(code: str) -> str | None:
        # NEON adds the kind of damage after a comma.
        word = unaccented(re.sub(",.*", "", code) if scheme == "NEON" else code)
        # A remark that speaks of death is never swept up with the rest.
        return given.get(code) or known.get(word) or (given.get(OTHER_CODES) if _is_neutral(code) else None)

    return {code: status_of(whole(code) or BLANK_CODE) for code in codes}


def statuses_in(table: FieldTable, codes: Sequence[str], spec: InventorySpec) -> dict[str, str | None]:
    """For all the codes of the table's status column."""
    found = guess_statuses(codes, spec.statuses, table.scheme, table.headings["status"])
    counted = {code: "live" for code, each in found.items() if each == "pre_existing" and spec.counts_pre_existing}
    return found | counted


def _is_neutral(code: str) -> bool:
    words = of_the_whole_tree(code)
    return not (re.search(f"{NOT_LIVE}|{DRY}|{OUTSIDE}", words) or words in ("d", "ds", "sd", "m"))


def rest_are_live(codes: Sequence[str]) -> list[Answer]:
    is_of_use = sum(map(_is_neutral, codes)) > 1
    return [Answer("status", "live", "All the rest are live", OTHER_CODES)] if is_of_use else []


def status_answers(codes: Sequence[str]) -> list[Answer]:
    return [Answer("status", *each, code or BLANK_CODE) for code in codes for each in STATUSES.items()]
