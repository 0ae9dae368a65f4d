"""What free text says of a tree, in English, Spanish, Portuguese, French, German and Indonesian."""

import re

import polars as pl

from standbook.forest.inventory.codes import key, key_of, unaccented

# Searched for by polars as well as by `re`, in lower case and without accents.
_NOT_LIVE = {
    "fallen": r"fallen|windthrown|uprooted|caid[oa]s?|tombad[oa]s?|chablis|umgefallen|tumbang|roboh",
    "cut": r"felled|stump|harvested|cortad[oa]s?|talad[oa]s?|tocon|souche|abattue?|gefallt|ditebang|tunggul",
    "dead": r"dead|died|killed|snags?|muert[oa]s?|mort[oae]?s?|morreu|chicot|abgestorben\w*|tot(e[rs]?|holz)?|mati",
}
NOT_LIVE = rf"\b({'|'.join(_NOT_LIVE.values())})\b|[†✝]"
DRY = r"\b(sec[oa]?s?|seche|durr|kering)\b"
"""Said of a dead tree, but also of a season or a kind of forest."""

OUTSIDE = (
    r"^(out|outside|off|excluded?|not in|fuera|afuera|fora|exclu\w+|hors|dehors|au(ss|s)erhalb|(di ?)?luar)"
    r"( (of|the|de|del|da|do|la|des|der))*( (plot|radius|sample|parcela|placette|probekreis\w*|petak))?\W*$"
)
NOT_A_TREE = (
    r"^(woody )?(lian[ae]|vine|climber|shrub|herb|cipo|bejuco|trepadeira|trepadora|arbusto|arbuste|arbrisseau|strauch"
    r"|semak|perdu|rotan)s?( (sp|spp|indet)\b.*| ?\d+)?$"
)
NO_TREES = (
    r"^(\(?(no|sin|sem|pas d|aucun|keine?|tidak ada|tanpa)[ ']?(live |tally )?"
    r"(trees?|arbol(es)?|arvores?|individuos?|arbres?|baume?|pohon)\)?"
    r"|(plot |parcela |placette |petak )?(empty|vaci[oa]|vazi[oa]|vide|leer|kosong)( plot)?|none)$"
)

_PART = (
    r"(tops?|tips?|branch(es)?|limbs?|leader|crown|fork|ramas?|punta|copa|galhos?|ponteiro|ponta|topo|cime|tete"
    r"|ast|aste|krone|wipfel|cabang|ranting|pucuk)"
)
_SOME = r"((a|one|two|some|few|many|several|large|big|lower|with|has|con|com|avec|mit) )*"
_OF_SOMETHING_ELSE = re.compile(
    rf"{_SOME}(({NOT_LIVE}|{DRY}) {_PART}|{_PART} (is |are )?({NOT_LIVE}|{DRY}))|(near|beside|next to|not) .*"
)


def plain(text: str) -> str:
    return unaccented(key_of(text)).replace("_", " ")


def all_plain(cells: pl.Series) -> pl.Series:
    """As `plain`, for a column."""
    words = key(pl.col("text")).str.normalize("NFKD").str.replace_all(r"\p{M}", "").str.replace_all("_", " ")
    return cells.to_frame("text").select(words).to_series()


def of_the_whole_tree(text: str) -> str:
    """Without the clauses that are plainly about a part or a neighbour. “Dead top broken” could be either."""
    clauses = (each.strip() for each in re.split(r"[,;.]| and ", plain(text)))
    return ", ".join(each for each in clauses if not _OF_SOMETHING_ELSE.fullmatch(each))


def fate_in(text: str) -> str | None:
    """What the text says that the tree is, if that is anything but a live tree."""
    if not re.search(NOT_LIVE, words := plain(text)):
        return "not_a_tree" if re.search(NOT_A_TREE, words) else "not_sampled" if re.search(OUTSIDE, words) else None
    words = of_the_whole_tree(text)
    found = (fate for fate, pattern in _NOT_LIVE.items() if re.search(rf"\b({pattern})\b", words))
    return next(found, "dead" if re.search(NOT_LIVE, words) else None)
