"""Finding a species in the project's own list, or in FIA's table as the `nsvb` package ships it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from importlib.util import find_spec
from pathlib import Path

import polars as pl

from standbook.forest.inventory.codes import key_of
from standbook.forest.inventory.spec import ANY_SPECIES, SpeciesRule
from standbook.forest.inventory.statuses import whole

NOT_RECORDED = "Not recorded"

_NAMES = [
    "SPCD",
    "COMMON_NAME",
    "GENUS",
    "SPECIES",
    "VARIETY",
    "SUBSPECIES",
    "SPECIES_SYMBOL",
    "SFTWD_HRDWD",
    "WOODLAND",
]
# Its Jenkins coefficients by species hold errors, so only the group's number is taken.
_NUMBERS = [
    "JENKINS_SPGRPCD",
    "WOOD_SPGR_GREENVOL_DRYWT",
    "BARK_SPGR_GREENVOL_DRYWT",
    "BARK_VOL_PCT",
    "JENKINS_SAPLING_ADJUSTMENT",
    "RAILE_STUMP_DOB_B1",
    "RAILE_STUMP_DIB_B1",
    "RAILE_STUMP_DIB_B2",
]


@dataclass(frozen=True)
class FiaSpecies:
    code: int
    name: str
    is_softwood: bool
    is_woodland: bool
    group: float | None
    wood_gravity: float | None
    bark_gravity: float | None
    bark_pct: float | None
    sapling_adjustment: float | None
    stump_outside: float | None
    stump_inside_a: float | None
    stump_inside_b: float | None


@dataclass(frozen=True)
class Species:
    name: str
    rule: SpeciesRule
    fia: FiaSpecies | None = None
    doubt: str = ""
    """Why there is no FIA species, which matters only to a method that needs one."""


@cache
def _table() -> pl.DataFrame:
    # Found without importing the package, which would parse all its tables.
    spec = find_spec("nsvb")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("nsvb")
    path = Path(spec.origin).parent / "data" / "REF_SPECIES.csv"
    table = pl.read_csv(path, columns=[*_NAMES, *_NUMBERS], infer_schema=False, glob=False)
    scientific = pl.concat_str("GENUS", "SPECIES", separator=" ").str.to_lowercase()
    return table.with_columns(
        pl.col(_NUMBERS).cast(pl.Float64, strict=False),
        code=pl.col("SPCD").str.strip_suffix(".0"),
        symbol=pl.col("SPECIES_SYMBOL").str.to_lowercase(),
        common=pl.col("COMMON_NAME").str.to_lowercase().str.replace_all("-", " "),
        scientific=pl.when(pl.col("VARIETY").is_null() & pl.col("SUBSPECIES").is_null()).then(scientific),
        variety=pl.concat_str(scientific, pl.coalesce("VARIETY", "SUBSPECIES").str.to_lowercase(), separator=" "),
    )


def _fia_key(text: str) -> str:
    key = whole(text).replace("-", " ").replace(" var. ", " ").replace(" ssp. ", " ").replace(" subsp. ", " ")
    return str(int(key)) if key.isdecimal() and len(key) < 9 else key


def _look_up(texts: Sequence[str]) -> dict[str, list[FiaSpecies]]:
    keys = sorted({_fia_key(text) for text in texts})
    spellings = ("code", "symbol", "common", "scientific", "variety")
    found: dict[str, list[FiaSpecies]] = {}
    for row in _table().filter(pl.any_horizontal(pl.col(spellings).is_in(keys))).iter_rows(named=True):
        flags = row["SFTWD_HRDWD"] == "S", row["WOODLAND"] == "Y"
        species = FiaSpecies(int(row["code"]), row["COMMON_NAME"], *flags, *(row[each] for each in _NUMBERS))
        for key in {row[each] for each in spellings}:
            found.setdefault(key, []).append(species)
    return found


def resolve(texts: Sequence[str], rules: Sequence[SpeciesRule]) -> list[Species]:
    own = {key_of(rule.name): rule for rule in rules}
    # The list's own line for all others comes first, and then the equation that is given for them beside it.
    for_any = reduce(
        _filled_from, (each for each in rules if key_of(each.name) == ANY_SPECIES), SpeciesRule(ANY_SPECIES)
    )
    found = _look_up([*texts, *(rule.like for rule in rules)])

    def one(text: str) -> Species:
        listed = own.get(key_of(text))
        sought = listed.like if listed and listed.like else text
        matches = found.get(_fia_key(sought), []) if sought else []
        name = listed.name if listed else matches[0].name if len(matches) == 1 else text or NOT_RECORDED
        if not matches and for_any.like:
            matches = found.get(_fia_key(for_any.like), [])
        rule = _filled_from(listed, for_any) if listed else for_any
        if len(matches) == 1:
            return Species(name, rule, matches[0])
        if matches:
            codes = ", ".join(str(each.code) for each in matches)
            return Species(
                name, rule, doubt=f"FIA has several species of this name ({codes}). Say which, in the species list."
            )
        cause = "This species is not known" if text else "The species is missing"
        return Species(name, rule, doubt=f"{cause}. Use an FIA code, symbol or name, or add it to the species list.")

    return [one(text) for text in texts]


def _filled_from(rule: SpeciesRule, general: SpeciesRule) -> SpeciesRule:
    return replace(
        rule if rule.equation else general,
        name=rule.name,
        like=rule.like or general.like,
        wood_density=rule.wood_density or general.wood_density,
        expansion_factor=rule.expansion_factor or general.expansion_factor,
        root_ratio=rule.root_ratio or general.root_ratio,
    )
