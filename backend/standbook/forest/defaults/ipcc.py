"""Defaults from volume 4 of the IPCC's 2019 Refinement. A cell that could not be confirmed is None, or left out."""

from typing import NamedTuple

from standbook.forest.defaults.zones import CONTINENTS, Zone

CARBON_FRACTION = 0.47
ROOT_CLASS_T_HA = 125

Cells = tuple[float | None, ...]
_FORESTS = ("primary forest", "secondary forest over 20 years old", "secondary forest up to 20 years old")
_FOREST_BIOMASS: dict[tuple[str, str], Cells] = {
    ("tropical-rainforest", "africa"): (404.2, 212.9, 52.8),
    ("tropical-rainforest", "america"): (307.1, 206.4, 75.7),
    ("tropical-rainforest", "asia"): (413.1, 131.6, 45.6),
    ("tropical-moist-deciduous-forest", "africa"): (236.6, 72.8, 72.8),
    ("tropical-moist-deciduous-forest", "america"): (187.3, 131.0, 55.7),
    ("tropical-moist-deciduous-forest", "asia"): (67.7, 67.7, 67.7),
    ("tropical-dry-forest", "africa"): (69.6, 69.6, 69.6),
    ("tropical-dry-forest", "america"): (127.5, 118.9, 32.2),
    ("tropical-dry-forest", "asia"): (184.6, 184.6, 184.6),
    ("tropical-shrubland", "africa"): (48.4, 48.4, 48.4),
    ("tropical-shrubland", "america"): (71.5, 71.5, 71.5),
    ("tropical-shrubland", "asia"): (38.3, 38.3, 38.3),
    ("tropical-mountain-system", "africa"): (190.0, 190.0, 190.0),
    ("tropical-mountain-system", "america"): (195.0, 184.4, 75.9),
    ("tropical-mountain-system", "asia"): (None, 66.4, 66.4),
    ("subtropical-humid-forest", "africa"): (54.1, 54.1, 54.1),
    ("subtropical-humid-forest", "america"): (84.5, 84.5, 84.5),
    ("subtropical-humid-forest", "asia"): (323.0, 258.4, 258.4),
    ("subtropical-dry-forest", "africa"): (65.2, 65.2, 65.2),
    ("subtropical-dry-forest", "america"): (115.9, 115.9, 115.9),
    ("subtropical-dry-forest", "asia"): (70.9, 70.9, 70.9),
    ("subtropical-steppe", "africa"): (50.5, 50.5, 50.5),
    ("subtropical-steppe", "america"): (44.0, 44.0, 44.0),
    ("subtropical-steppe", "asia"): (41.6, 41.6, 41.6),
    ("subtropical-mountain-system", "africa"): (35.1, 35.1, 35.1),
    ("subtropical-mountain-system", "america"): (74.6, 74.6, 74.6),
    ("subtropical-mountain-system", "asia"): (250.2, 155.2, 155.2),
}
_STANDS = tuple(
    f"{origin} forest of {size} {ROOT_CLASS_T_HA} t/ha"
    for origin in ("natural", "planted")
    for size in ("up to", "over")
)
_ROOT_RATIOS: dict[tuple[str, str], Cells] = {
    ("tropical-rainforest", "africa"): (0.825, 0.532, None, None),
    ("tropical-rainforest", "america"): (0.221, 0.221, 0.17, 0.17),
    ("tropical-rainforest", "asia"): (0.207, 0.212, 0.325, None),
    ("tropical-moist-deciduous-forest", "africa"): (0.232, 0.232, None, None),
    ("tropical-moist-deciduous-forest", "america"): (0.2845, 0.284, None, None),
    ("tropical-moist-deciduous-forest", "asia"): (0.323, 0.246, None, None),
    ("tropical-dry-forest", "africa"): (0.332, 0.379, None, None),
    ("tropical-dry-forest", "america"): (0.334, 0.379, None, None),
    ("tropical-dry-forest", "asia"): (0.44, 0.379, None, None),
    ("tropical-mountain-system", "america"): (0.348, 0.283, None, None),
    ("tropical-mountain-system", "asia"): (0.322, 0.345, None, None),
    ("subtropical-humid-forest", "africa"): (0.232, 0.232, None, None),
    ("subtropical-humid-forest", "america"): (0.175, 0.284, None, None),
    ("subtropical-humid-forest", "asia"): (0.23, 0.246, None, None),
    ("subtropical-dry-forest", "america"): (0.336, 0.352, None, None),
    ("subtropical-dry-forest", "asia"): (0.44, 0.44, None, None),
    ("subtropical-steppe", "america"): (1.338, None, None, None),
    ("subtropical-steppe", "asia"): (None, 1.338, None, None),
}
_SOILS = ("high-activity clay", "low-activity clay", "sandy", "spodic", "volcanic", "wetland")
_SOIL_CARBON: dict[str, Cells] = {
    "boreal": (63, None, 10, 117, 20, 116),
    "cool temperate dry": (43, 33, 13, None, 20, None),
    "cool temperate moist": (81, 76, 51, 128, 136, 128),
    "warm temperate dry": (24, 19, 10, None, 84, 74),
    "warm temperate moist": (64, 55, 36, 143, 138, 135),
    "tropical dry": (21, None, None, None, None, None),
    "tropical moist": (40, 38, 27, None, 70, 68),
    "tropical wet": (60, 52, 46, None, 77, 49),
    "tropical montane": (51, 44, 52, None, 96, 82),
}
# The soil table goes by climate, whose borders are not quite the zones'.
_TROPICAL_CLIMATES = {
    "tropical-rainforest": "tropical wet",
    "tropical-moist-deciduous-forest": "tropical moist",
    "tropical-mountain-system": "tropical montane",
}


class Default(NamedTuple):
    value: float
    case: str
    """Which of the table's classes it is for."""
    source: str


CARBON = Default(CARBON_FRACTION, "dry biomass", "IPCC 2006, as VM0047 v1.1 cites it")


def _row(table: str, where: str, cases: tuple[str, ...], cells: Cells) -> list[Default]:
    return [
        Default(cell, case, f"IPCC 2019, volume 4, table {table}: {where}, {case}")
        for case, cell in zip(cases, cells, strict=False)
        if cell is not None
    ]


def _where(zone: Zone, continent: str) -> str:
    return f"{zone.name.lower()}, {CONTINENTS.get(continent)}"


def forest_biomass(zone: Zone, continent: str) -> list[Default]:
    """Above ground in natural forest, in t of dry matter on a hectare."""
    return _row("4.7", _where(zone, continent), _FORESTS, _FOREST_BIOMASS.get((zone.key, continent), ()))


def root_ratios(zone: Zone, continent: str) -> list[Default]:
    return _row("4.4", _where(zone, continent), _STANDS, _ROOT_RATIOS.get((zone.key, continent), ()))


def soil_carbon(zone: Zone) -> list[Default]:
    """To 30 cm under native vegetation, in t C/ha. Mountains outside the tropics can be of either climate."""
    kinds = {"humid": ["moist"], "dry": ["dry"], "mountain": ["moist", "dry"]}[zone.moisture]
    climates = {
        "tropical": [_TROPICAL_CLIMATES.get(zone.key, "tropical dry")],
        "subtropical": [f"warm temperate {each}" for each in kinds],
        "temperate": [f"cool temperate {each}" for each in kinds],
        "boreal": ["boreal"],
    }[zone.domain]
    return [
        each
        for climate in climates
        for each in _row("2.3", "to 30 cm", tuple(f"{soil} soil, {climate}" for soil in _SOILS), _SOIL_CARBON[climate])
    ]
