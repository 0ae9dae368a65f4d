"""Mean wood densities of species, genera and families, in g/cm³."""

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from standbook.forest.defaults import EDITION
from standbook.forest.defaults.names import Taxon, likely_meant

SPECIES, GENUS, FAMILY = "Species' mean", "Genus's mean", "Family's mean"
_CONIFERS = ("araucariaceae", "cephalotaxaceae", "cupressaceae", "pinaceae", "podocarpaceae", "taxaceae")


class Density(NamedTuple):
    value: float
    level: str
    name: str
    """Of the species, genus or family."""


@dataclass(frozen=True)
class DensityTable:
    species: dict[str, float]
    genera: dict[str, float]
    families: dict[str, float]
    family_of: dict[str, str]

    def find(self, taxon: Taxon) -> Density | None:
        aliases = taxon.aliases()
        levels = (
            (SPECIES, self.species, [each.name for each in aliases]),
            (GENUS, self.genera, [each.genus for each in aliases]),
            (FAMILY, self.families, [taxon.family]),
        )
        found = (Density(means[name], level, name) for level, means, names in levels for name in names if name in means)
        return next(found, None)

    def suggestion(self, taxon: Taxon) -> str:
        """A known name that is nearly this one, if this one is not known."""
        found = self.find(taxon)
        if not found or found.level == FAMILY:
            return likely_meant(taxon.genus, self.genera)
        if found.level == SPECIES or not taxon.epithet:
            return ""
        epithets = [name.split()[1] for name in self.species if name.startswith(f"{found.name} ")]
        meant = likely_meant(taxon.epithet, epithets)
        return meant and f"{found.name} {meant}".capitalize()

    def is_conifer(self, taxon: Taxon) -> bool:
        return any(self.family_of.get(each.genus) in _CONIFERS for each in taxon.aliases())


def _means(pairs: Iterable[tuple[str, float]]) -> dict[str, float]:
    groups = defaultdict(list)
    for name, value in pairs:
        groups[name].append(value)
    return {name: fmean(values) for name, values in groups.items() if name}


def table_of(records: list[tuple[Taxon, float]]) -> DensityTable:
    """A genus is the mean of its species, and a family of its genera, so that a much-studied tree counts once."""
    family_of = {taxon.genus: taxon.family for taxon, _ in records if taxon.family}
    named = _means((taxon.name, value) for taxon, value in records)
    genera = _means((name.split()[0], value) for name, value in named.items())
    families = _means((family_of.get(genus, ""), value) for genus, value in genera.items())
    return DensityTable({name: value for name, value in named.items() if " " in name}, genera, families, family_of)


@cache
def built_in(edition: int = EDITION) -> DensityTable:
    stored = json.loads((Path(__file__).parent / f"wood-densities-{edition}.json").read_text("utf-8"))
    by_family = stored["genera"]
    return DensityTable(
        stored["species"],
        {genus: value for genera in by_family.values() for genus, value in genera.items()},
        stored["families"],
        {genus: family for family, genera in by_family.items() for genus in genera},
    )
