"""Standbook's own growth curves: carbon above ground, by age. `fitting/growth_curves.py` makes their parameters."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from standbook.forest.defaults import EDITION
from standbook.forest.defaults.densities import built_in
from standbook.forest.defaults.names import COMMON_NAMES, Taxon, likely_meant, taxon_in
from standbook.forest.defaults.zones import Zone

Series = NDArray[np.float64]
Fit = dict[str, Any]
REFERENCE_AGE = 15
SPREAD_AGES = (15, 35)
"""The range has one width up to the first, and another from the second."""
REGROWTH = "Natural regrowth"
MOST_SPECIES = 20
_FEW_STUDIES = 5


def shape(ages: ArrayLike, rate: ArrayLike) -> Series:
    """(1 − e^(−kt))², as a share of its value at the reference age."""
    return np.asarray((np.expm1(-np.multiply(rate, ages)) / np.expm1(-np.multiply(rate, REFERENCE_AGE))) ** 2)


def terms(zone: Zone, taxon: Taxon) -> tuple[list[str], list[str]]:
    """The groups whose effects add up to the logarithms of a stand's level and of its rate."""
    shared = ["all", zone.domain, *[taxon.genus] * bool(taxon.genus)]
    own = [f"{taxon.genus} in {zone.key}"] * bool(taxon.genus) + [taxon.name] * bool(taxon.epithet)
    return [*shared, zone.moisture, zone.key, *own], shared


def groups(zone: Zone, genus: str) -> list[str]:
    """Those whose studies are counted, the nearest first."""
    places = [zone.key, zone.domain]
    return [*(f"{genus} in {each}" for each in places if genus), *places]


class Stand(NamedTuple):
    """In t C/ha, at each age asked for. Four stands in five lie from low to high."""

    middle: Series
    low: Series
    high: Series


@dataclass(frozen=True)
class Curve:
    name: str
    taxon: Taxon
    level: str
    """genus_and_zone, genus_and_domain, zone or domain: the nearest group that has studies."""
    basis: str
    """That group, in words."""
    studies: int
    oldest_age: int
    at_reference_age: float
    rate: float
    spread: list[list[float]]
    cautions: list[str]

    def at(self, ages: ArrayLike) -> Stand:
        middle = self.at_reference_age * shape(ages, self.rate)
        # The range narrows with age, which must not make its top fall.
        whole = np.arange(np.max(ages, initial=0) + 2)
        grown = self.at_reference_age * shape(whole, self.rate)
        low, high = (np.maximum.accumulate(grown * np.interp(whole, SPREAD_AGES, each)) for each in self.spread)
        return Stand(middle, *(np.interp(np.asarray(ages), whole, each) for each in (low, high)))


@cache
def fits() -> dict[str, Fit]:
    stored: dict[str, Fit] = json.loads((Path(__file__).parent / f"growth-curves-{EDITION}.json").read_text("utf-8"))
    return stored


def genera_with_studies(fit: Fit) -> set[str]:
    return {name.partition(" in ")[0] for name in fit["studies"] if " in " in name}


def curve_from(fit: Fit, zone: Zone, name: str, named: Taxon) -> Curve:
    # A genus that no study grows in this climate takes nothing from how well it does in another.
    grown = (each for each in named.aliases() if f"{each.genus} in {zone.domain}" in fit["studies"])
    taxon = next(grown, Taxon())
    group = next(each for each in groups(zone, taxon.genus) if each in fit["studies"])
    studies, oldest_age = fit["studies"][group]
    is_own_zone = group.endswith(zone.key)
    what = taxon.genus.capitalize() or (REGROWTH.lower() if name == REGROWTH else "plantations of all species")
    where = f"in the zone {zone.name}" if is_own_zone else f"in other {zone.domain} zones"
    level, rate = (
        float(np.exp(sum(fit[part].get(each, 0) for each in names)))
        for part, names in zip(("level", "rate"), terms(zone, taxon), strict=True)
    )
    cautions = []
    if named.genus and not taxon.genus:
        cautions.append(_why_the_zones(fit, zone, name, named))
    elif taxon.epithet and taxon.name not in fit["level"] and (meant := built_in().suggestion(named)):
        cautions.append(f"“{name}” takes its genus's curve. Did you mean {meant}?")
    if zone.key not in fit["studies"]:
        cautions.append("No study comes from this zone, so its curve is borrowed from others and may be far out.")
    elif studies < _FEW_STUDIES:
        cautions.append(f"With so few studies of {what}, the curve leans on those of like stands.")
    if re.search("desert|steppe|shrubland|tundra", zone.key):
        cautions.append("Studies in such harsh zones tend to be of watered or sheltered sites. Expect the low end.")
    return Curve(
        name,
        named,
        "genus_and_" * bool(taxon.genus) + ("zone" if is_own_zone else "domain"),
        f"{studies} {'study' if studies == 1 else 'studies'} of {what} {where}",
        studies,
        oldest_age,
        level,
        rate,
        fit["spread"]["genus" if taxon.genus else "zone"],
        cautions,
    )


def _why_the_zones(fit: Fit, zone: Zone, name: str, taxon: Taxon) -> str:
    genera, instead = {each.genus for each in taxon.aliases()}, "so it takes the zone's curve for all species."
    if genera & genera_with_studies(fit):
        return f"No study grows {name} in a {zone.domain} climate, {instead} Check that it can live there."
    if genera & built_in().genera.keys():
        return f"There is no study of {name} or of its genus, {instead}"
    usual = [*genera_with_studies(fit), *COMMON_NAMES]
    meant = likely_meant(taxon.genus, usual, 0.75) or likely_meant(taxon.genus, built_in().genera, 0.85)
    return f"The species “{name}” is not known, {instead}" + f" Did you mean {meant}?" * bool(meant)


def regrowth_curve(zone: Zone) -> Curve:
    return curve_from(fits()["regrowth"], zone, REGROWTH, Taxon())


def species_in(text: str) -> list[str]:
    """A list, in which “B. pubescens” is of the genus before it."""
    names: list[str] = []
    for name in filter(None, (" ".join(each.split()) for each in re.split(r"[,;+\n]| and ", text))):
        is_short = names and re.match(rf"(?i){re.escape(names[-1][0])}\.", name)
        names.append(f"{names[-1].split()[0]} {name[2:].strip()}" if is_short else name)
    return list(dict.fromkeys(names))


def planted_curves(zone: Zone, species: str) -> list[Curve]:
    names = species_in(species)
    if not 0 < len(names) <= MOST_SPECIES:
        raise ValueError(f"Name from 1 to {MOST_SPECIES} species, or choose natural regrowth.")
    if long := [each for each in names if len(each) > 100]:
        raise ValueError(f"“{long[0][:40]}…” is too long for a species' name.")
    taxa = (taxon if (taxon := taxon_in(name)).genus else Taxon("?") for name in names)
    return [curve_from(fits()["plantations"], zone, name, taxon) for name, taxon in zip(names, taxa, strict=True)]


def mixture(curves: Sequence[Curve], ages: ArrayLike) -> Stand:
    """Each species has an equal share of the land."""
    return Stand(*np.mean([each.at(ages) for each in curves], axis=0))


def basis_of(curves: Sequence[Curve]) -> str:
    return "; ".join(dict.fromkeys(each.basis for each in curves))


def source_of(curves: Sequence[Curve]) -> str:
    data = "Cook-Patton et al. 2020" if curves[0].name == REGROWTH else "Bukoski et al. 2022"
    oldest = min(each.oldest_age for each in curves)
    return (
        f"Standbook's own fit (edition {EDITION}) to the data of {data}: {basis_of(curves)}. "
        f"Ages above {oldest} are beyond the data"
    )
