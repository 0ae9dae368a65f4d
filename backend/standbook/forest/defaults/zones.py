"""FAO's ecological zones and the continents, as the defaults are tabled by them."""

import re
from collections.abc import Collection
from typing import NamedTuple


class Zone(NamedTuple):
    name: str
    moisture: str
    """humid, dry or mountain. Zones of one kind lend each other their studies."""
    description: str

    @property
    def key(self) -> str:
        return _key(self.name)

    @property
    def domain(self) -> str:
        return self.name.split()[0].lower()


def _key(text: str) -> str:
    return re.sub(r"[\s_-]+", "-", text.strip().lower())


ZONES = {
    each.key: each
    for each in (
        Zone("Tropical rainforest", "humid", "hot and wet, with up to 3 dry months"),
        Zone("Tropical moist deciduous forest", "humid", "hot, with 3 to 5 dry months"),
        Zone("Tropical dry forest", "dry", "hot, with 5 to 8 dry months"),
        Zone("Tropical shrubland", "dry", "hot and semi-arid"),
        Zone("Tropical desert", "dry", "hot, and dry all year"),
        Zone("Tropical mountain system", "mountain", "in the tropics, above about 1,000 m"),
        Zone("Subtropical humid forest", "humid", "mild winters, and rain all year"),
        Zone("Subtropical dry forest", "dry", "Mediterranean: wet winters and dry summers"),
        Zone("Subtropical steppe", "dry", "mild winters, and semi-arid"),
        Zone("Subtropical desert", "dry", "mild winters, and dry all year"),
        Zone("Subtropical mountain system", "mountain", "in the subtropics, above about 1,000 m"),
        Zone("Temperate oceanic forest", "humid", "cool, with the coldest month above freezing"),
        Zone("Temperate continental forest", "humid", "warm summers and freezing winters"),
        Zone("Temperate steppe", "dry", "cold winters, and semi-arid"),
        Zone("Temperate desert", "dry", "cold winters, and dry all year"),
        Zone("Temperate mountain system", "mountain", "in temperate lands, above about 800 m"),
        Zone("Boreal coniferous forest", "humid", "long winters, with dense conifer forest"),
        Zone("Boreal tundra woodland", "dry", "long winters, with sparse trees"),
        Zone("Boreal mountain system", "mountain", "in the far north, above about 600 m"),
    )
}
CONTINENTS = {
    "africa": "Africa",
    "america": "The Americas",
    "asia": "Asia",
    "europe": "Europe",
    "oceania": "Australia and the Pacific",
}


def _refusal(text: str, noun: str, choices: Collection[str]) -> ValueError:
    return ValueError(f"“{text[:60]}” is not {noun}. Choose from: {', '.join(choices)}.")


def zone_named(text: str) -> Zone:
    key = _key(text).replace("rain-forest", "rainforest").removesuffix("s")
    if key not in ZONES:
        raise _refusal(text, "an ecological zone in which trees grow", ZONES)
    return ZONES[key]


def continent_named(text: str) -> str:
    key = re.sub(r"^(the|north|south|central|latin)-", "", _key(text)).removesuffix("s")
    key = "oceania" if key.startswith("australia") else key
    if key not in CONTINENTS:
        raise _refusal(text, "a continent", CONTINENTS)
    return key
