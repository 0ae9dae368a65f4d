"""Works out the built-in means from the Global Wood Density Database.

python -m fitting.wood_densities DATABASE.csv FILE.json
"""

import argparse
import json
from pathlib import Path

from standbook.files.inventory.density_table import read_density_table
from standbook.forest.defaults.names import taxon_in

CREDIT = "Means in g/cm³, worked out by Standbook from the Global Wood Density Database (Zanne et al. 2009, CC0)."


def planted() -> set[str]:
    """Each line of the list is a genus and its epithets."""
    lines = Path(__file__).with_name("planted-species.txt").read_text("utf-8").splitlines()
    taxa = (taxon_in(f"{genus} {each}") for genus, *epithets in map(str.split, lines) for each in epithets)
    return {alias.name for taxon in taxa for alias in taxon.aliases()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", type=Path)
    parser.add_argument("file", type=Path)
    given = parser.parse_args()
    table = read_density_table(given.database.read_bytes(), given.database.name)
    genera: dict[str, dict[str, float]] = {}
    for genus, density in sorted(table.genera.items()):
        genera.setdefault(table.family_of.get(genus, ""), {})[genus] = round(density, 3)
    means = {
        "credit": CREDIT,
        "species": {name: round(table.species[name], 3) for name in sorted(planted() & table.species.keys())},
        "genera": genera,
        "families": {name: round(density, 3) for name, density in sorted(table.families.items())},
    }
    given.file.write_text(json.dumps(means, separators=(",", ":")) + "\n", "utf-8")


if __name__ == "__main__":
    main()
