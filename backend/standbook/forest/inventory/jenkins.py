"""Jenkins et al. (2003), and the component ratio method that FIA built on it. Weights are kg of dry matter."""

import math
from collections.abc import Callable
from typing import NamedTuple

import polars as pl

from standbook.forest.conversions import CM_PER_INCH, KG_PER_POUND, M3_PER_CUBIC_FOOT
from standbook.forest.inventory.species import FiaSpecies

# Table 4: b0, b1, and the largest diameter in cm that the group's equation was fitted to.
_GROUPS = {
    1: (-2.0336, 2.2592, 250),
    2: (-2.2304, 2.4435, 210),
    3: (-2.5384, 2.4814, 230),
    4: (-2.5356, 2.4349, 180),
    5: (-2.0773, 2.3323, 250),
    6: (-2.2094, 2.3867, 70),
    7: (-1.9123, 2.3651, 66),
    8: (-2.4800, 2.4835, 56),
    9: (-2.0127, 2.4342, 73),
    10: (-0.7152, 1.7029, 78),
}
# Each part's share of the total: b0 and b1 for hardwoods, then for softwoods.
_SHARES = {
    "foliage": ((-4.0813, 5.8816), (-2.9584, 4.4766)),
    "roots": ((-1.6911, 0.8160), (-1.5619, 0.6614)),
    "bark": ((-2.0129, -1.6805), (-2.0980, -1.1432)),
    "wood": ((-0.3065, -5.4240), (-0.3737, -1.8055)),
}
_WATER_KG_FT3 = 62.4 * KG_PER_POUND
# FIA turns Jenkins's kilograms into pounds with a rounded factor.
_FIA_ROUNDING = 2.2046 * KG_PER_POUND
# Just under five inches, so that 12.7 cm is on the same side as 5.0 in.
SAPLING_BELOW_CM = 5 * CM_PER_INCH - 1e-9

DBH, ABOVE = pl.col("dbh"), pl.col("above")

BySpecies = Callable[[Callable[[FiaSpecies], float | None]], pl.Expr]
"""Makes a column from one number for each species."""


class Weights(NamedTuple):
    above: pl.Expr
    roots: pl.Expr | None
    stem: pl.Expr
    """What is left of a dead tree once its branches have gone."""
    steps: tuple[tuple[str, pl.Expr], ...] = ()
    """Columns to make first, so that none is worked out twice. `roots` and `stem` can also use `above`."""


def is_softwood(species: FiaSpecies) -> bool:
    return species.is_softwood if species.group in (None, 10) else (species.group or 0) <= 5


def _of_group(place: int) -> Callable[[FiaSpecies], float | None]:
    return lambda species: _GROUPS[int(species.group)][place] if species.group in _GROUPS and species.group else None


largest_dbh_cm = _of_group(2)


def share(part: str) -> pl.Expr:
    """Needs the columns `softwood` and `dbh`."""
    b0, b1 = (pl.when("softwood").then(soft).otherwise(hard) for hard, soft in zip(*_SHARES[part], strict=True))
    return (b0 + b1 / DBH).exp()


def most_stem_wood(*, is_softwood: bool) -> float:
    """Its share of the tree above ground, which rises to this with the diameter."""
    return math.exp(_SHARES["wood"][is_softwood][0])


def stem_of(above: pl.Expr) -> pl.Expr:
    return above * (share("wood") + share("bark"))


def _total(by_species: BySpecies) -> pl.Expr:
    return (by_species(_of_group(0)) + by_species(_of_group(1)) * DBH.log()).exp()


def jenkins(by_species: BySpecies) -> Weights:
    return Weights(_total(by_species), ABOVE * share("roots"), stem_of(ABOVE))


def _bole_kg_m3(species: FiaSpecies) -> float | None:
    if species.wood_gravity is None or species.bark_gravity is None or species.bark_pct is None:
        return None
    return (species.wood_gravity + species.bark_gravity * species.bark_pct / 100) * _WATER_KG_FT3 / M3_PER_CUBIC_FOOT


def _stump_kg_cm2(species: FiaSpecies) -> float:
    """For each square cm of diameter. A species without stump coefficients is given no stump."""

    def volume(a: float, b: float) -> float:
        return math.pi / 576 * ((a - b) ** 2 + 11 * b * (a - b) * math.log(2) + 15.125 * b**2)

    if species.stump_outside is None or species.stump_inside_a is None or species.stump_inside_b is None:
        return 0.0
    outside = volume(1, species.stump_outside)
    inside = volume(species.stump_inside_a, species.stump_inside_b)
    gravity = inside * (species.wood_gravity or 0) + (outside - inside) * (species.bark_gravity or 0)
    return gravity * _WATER_KG_FT3 / CM_PER_INCH**2


def from_volume(by_species: BySpecies) -> Weights:
    """The component ratio method for a tree of five inches or more, with no stump in its `stem`.

    FIA scales every part of Jenkins's tree by the measured bole over Jenkins's bole. Bole, stump and top then
    add up to that scaled tree less its foliage, so a live tree needs no stump equation.
    """
    scaled = pl.col("scaled")
    stem_share = pl.col("stem_share")
    steps = (
        ("stem_share", share("wood") + share("bark")),
        ("scaled", pl.col("volume") * by_species(_bole_kg_m3) / stem_share),
    )
    return Weights(scaled * (1 - share("foliage")), scaled * share("roots"), scaled * stem_share, steps)


def component_ratio(by_species: BySpecies) -> Weights:
    """For any tree: from its sound bole volume, or for a sapling from its diameter alone."""
    large = from_volume(by_species)
    total = pl.col("total")
    scaled = pl.col("scaled")
    is_sapling = DBH < SAPLING_BELOW_CM
    adjusted = total * by_species(lambda each: each.sapling_adjustment)
    steps = (
        ("total", _total(by_species) * _FIA_ROUNDING),
        ("scaled", pl.when(is_sapling).then(adjusted).otherwise(scaled)),
    )
    stump = pl.when(is_sapling).then(0.0).otherwise(scaled / total * by_species(_stump_kg_cm2) * DBH * DBH)
    return large._replace(stem=large.stem + stump, steps=large.steps + steps)


GROUP_NAMES = {
    1: "Cedar and larch",
    2: "Douglas-fir",
    3: "True fir and hemlock",
    4: "Pine",
    5: "Spruce",
    6: "Aspen, alder, cottonwood and willow",
    7: "Soft maple and birch",
    8: "Mixed hardwood",
    9: "Hard maple, oak, hickory and beech",
    10: "Woodland: juniper, oak and mesquite",
}


def coefficients() -> list[tuple[str, float, float]]:
    return [(GROUP_NAMES[group], b0, b1) for group, (b0, b1, _) in _GROUPS.items()]
