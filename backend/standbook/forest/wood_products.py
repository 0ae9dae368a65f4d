"""The share of harvested carbon that is still in use or in landfill after 100 years."""

from typing import NamedTuple

from standbook.figures.citation import Publication

SMITH_2006 = Publication(
    "Smith et al. 2006",
    "Smith, J. E., Heath, L. S., Skog, K. E. and Birdsey, R. A. (2006). Methods for calculating forest ecosystem and "
    "harvested carbon with standard estimates for forest types of the United States. General Technical Report "
    "NE-343. USDA Forest Service.",
)
SOURCE = SMITH_2006.clause("table 6, as the Forest Vegetation Simulator tabulates it")

PRODUCTS = {
    "softwood_sawlog": "Softwood sawlogs",
    "softwood_pulp": "Softwood pulpwood",
    "hardwood_sawlog": "Hardwood sawlogs",
    "hardwood_pulp": "Hardwood pulpwood",
}


class Fate(NamedTuple):
    in_use: float
    in_landfill: float


_WESTERN_HARDWOOD = Fate(0.0465, 0.2189)


def _western(softwood: Fate) -> tuple[Fate, ...]:
    return softwood, softwood, _WESTERN_HARDWOOD, _WESTERN_HARDWOOD


AFTER_100_YEARS: dict[str, tuple[Fate | None, ...]] = {
    "northeast": (Fate(0.0955, 0.2227), Fate(0.0056, 0.0843), Fate(0.0352, 0.2814), Fate(0.1032, 0.1577)),
    "north_central": (Fate(0.0956, 0.2502), Fate(0.0083, 0.0845), None, Fate(0.1272, 0.1769)),
    "southeast": (Fate(0.1045, 0.2321), Fate(0.0364, 0.1050), Fate(0.0366, 0.2673), Fate(0.0630, 0.1251)),
    "south_central": (Fate(0.1104, 0.2237), Fate(0.0480, 0.1144), Fate(0.0342, 0.2514), Fate(0.0562, 0.1197)),
    "pacific_northwest_west": (Fate(0.1298, 0.2790), Fate(0, 0.0757), Fate(0.0298, 0.1773), Fate(0.0298, 0.1773)),
    "pacific_northwest_east": _western(Fate(0.1157, 0.2211)),
    "pacific_southwest": _western(Fate(0.1118, 0.2426)),
    "rocky_mountain": _western(Fate(0.1121, 0.2549)),
}
"""By region, in the order of `PRODUCTS`. None is a value that could not be confirmed."""
