"""The Forest Service's national-scale equations (Westfall et al. 2024), for trees with their tops.

The `nsvb` package's functions take a tree at a time, so its coefficient tables are evaluated in columns here.
"""

import locale
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

import polars as pl

from standbook.forest.conversions import CM_PER_INCH, KG_PER_POUND, M3_PER_CUBIC_FOOT, M_PER_FOOT
from standbook.forest.inventory.jenkins import BySpecies
from standbook.forest.inventory.species import FiaSpecies

_D = pl.col("dbh") / CM_PER_INCH
_H = pl.col("height") / M_PER_FOOT
_CULL = pl.col("cull").fill_null(0) / 100
_FT2_PER_SQUARE_INCH_OF_DIAMETER = 0.005454154
_TOP_INCHES, _STUMP_FT, _ROTTEN_WOOD_CLASS = 4, 1, 3


@cache
def _package_tables() -> ModuleType:
    """Slow to import, so left until needed. The package reads its UTF-8 files in the locale's encoding."""
    before = locale.setlocale(locale.LC_CTYPE)
    if locale.getpreferredencoding(False).lower() != "utf-8":
        with suppress(locale.Error):
            locale.setlocale(locale.LC_CTYPE, "C.UTF-8")
    try:
        return import_module("nsvb.tables")
    finally:
        locale.setlocale(locale.LC_CTYPE, before)


def divisions() -> set[str]:
    return {key[1] for name, table in _package_tables().TABLES.items() if name.endswith("a") for key in table} - {""}


class Equations:
    def __init__(self, by_species: BySpecies, division: str, planted: bool) -> None:
        tables = _package_tables()
        self._tables = tables
        self._by_species = by_species
        self._division = division
        self._origin = str(int(planted))

    def _row(self, table: str, species: FiaSpecies) -> dict[str, Any]:
        """The species' own coefficients, else its Jenkins group's."""
        try:
            return dict(
                self._tables.lookup_spcd_coefs(
                    self._tables.TABLES[f"{table}a"], species.code, self._division, self._origin
                )
            )
        except KeyError:
            return dict(self._tables.TABLES[f"{table}b"].get(species.group, {}))

    def _coefficient(self, table: str) -> Callable[[str], pl.Expr]:
        return lambda name: self._by_species(lambda species: self._row(table, species).get(name))

    def _model(self, table: str) -> pl.Expr:
        of = self._coefficient(table)
        form = of("model")
        a = of("a")
        b = of("b")
        b1 = of("b1")
        height = _H ** of("c")
        plain = a * _D**b * height
        return (
            pl.when((form == 2) & (of("k") <= _D + 1e-9))
            .then(a * of("k") ** (b - b1) * _D**b1 * height)
            .when(form == 3)
            .then(a * _D ** (of("a1") * (1 - (-b * _D).exp()) ** of("c1")) * height)
            .when(form == 4)
            .then(plain * (-b1 * _D).exp())
            .when(form == 5)
            .then(plain * self._by_species(lambda species: species.wood_gravity))
            .otherwise(plain)
        )

    def above_ground_kg(self) -> pl.Expr:
        """Without foliage, and less the weight that rot has taken from the stem."""

        def rotten_density(species: FiaSpecies) -> float:
            kind = "H" if self._tables.is_hardwood(species.code) else "S"
            return float(self._tables.WOOD_DENSITY_PROPORTIONS[kind, _ROTTEN_WOOD_CLASS]["DensProp"])

        wood = self._model("s1") * self._by_species(lambda species: species.wood_gravity) * 62.4
        lost = wood * _CULL * (1 - self._by_species(rotten_density))
        return self._model("s8") * (1 - lost / (wood + self._model("s6") + self._model("s7"))) * KG_PER_POUND

    def sound_volume_m3(self, trees: pl.DataFrame) -> pl.Series:
        """Inside bark, from a 1-foot stump to a 4-inch top. Null where the stem is nowhere that thick."""
        outside = self._coefficient("s4")
        inside = self._coefficient("s5")
        alpha = pl.col("alpha")
        beta = pl.col("beta")
        low = pl.col("low")
        high = pl.col("high")
        stems = trees.select(
            alpha=outside("alpha"),
            beta=outside("beta"),
            inner_alpha=inside("alpha"),
            inner_beta=inside("beta"),
            scale=self._model("s3") / _FT2_PER_SQUARE_INCH_OF_DIAMETER / _H * outside("alpha") * outside("beta"),
            sound=self._model("s1") * (1 - _CULL) * M3_PER_CUBIC_FOOT,
            stump=_STUMP_FT / _H,
            low=_STUMP_FT / _H,
            high=_H / _H,
        )
        middle = (low + high) / 2
        is_thicker = (
            pl.col("scale") * (1 - middle) ** (alpha - 1) * (1 - (1 - middle) ** alpha) ** (beta - 1) > _TOP_INCHES**2
        )
        for _ in range(32):  # Bisection on the taper curve, to a billionth of the height.
            stems = stems.with_columns(up=is_thicker).with_columns(
                low=pl.when("up").then(middle).otherwise(low), high=pl.when("up").then(high).otherwise(middle)
            )

        def share_below(height: pl.Expr) -> pl.Expr:
            return (1 - (1 - height) ** pl.col("inner_alpha")) ** pl.col("inner_beta")

        return stems.select(
            (pl.col("sound") * (share_below(middle) - share_below(pl.col("stump")))).fill_nan(None)
        ).to_series()
