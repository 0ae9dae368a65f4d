"""Heights for the trees that have none, from those that do: ln(H − 1.3) = a + b/D."""

import math
from typing import NamedTuple

import polars as pl

BREAST_HEIGHT_M = 1.3
ALL_SPECIES = "All species"

REGIONAL = (
    "Too few heights are measured to fit a curve, so Feldpausch's is used. It is for mature moist forest, and "
    "overstates dry forest's biomass by about three quarters."
)
_TREES_FOR_A_SPECIES, _TREES_FOR_ALL = 10, 5


class HeightFit(NamedTuple):
    species: str
    trees: int
    a: float
    """With the correction for taking a mean on the log scale."""
    b: float
    r_squared: float


def _fit(name: str, trees: pl.DataFrame, least: int) -> HeightFit | None:
    x = 1 / pl.col("dbh")
    y = (pl.col("height") - BREAST_HEIGHT_M).log()
    if trees.height < least:
        return None
    mean_x, mean_y, var_x, var_y, covariance = trees.select(
        x.mean(), y.mean(), x.var().alias("x"), y.var().alias("y"), pl.cov(x, y).alias("xy")
    ).row(0)
    # A curve that falls with diameter says only that these trees are too few or too alike.
    if var_x < 1e-12 or covariance >= 0 or not math.isfinite(var_y):
        return None
    slope = covariance / var_x
    unexplained = max(var_y - slope * covariance, 0.0)
    residual = unexplained * (trees.height - 1) / (trees.height - 2)
    return HeightFit(name, trees.height, mean_y - slope * mean_x + residual / 2, slope, 1 - unexplained / var_y)


def fit_heights(measured: pl.DataFrame, wanted: set[str]) -> dict[str, HeightFit]:
    """A fit for each species wanted: its own where it has enough live trees, else that of all together."""
    usable = measured.filter(pl.col("dbh") > 0, pl.col("height") > BREAST_HEIGHT_M).select("name", "dbh", "height")
    together = _fit(ALL_SPECIES, usable, _TREES_FOR_ALL)
    groups = usable.partition_by("name", as_dict=True)
    fits = {
        name: _fit(name, groups.get((name,), usable.clear()), _TREES_FOR_A_SPECIES) or together
        for name in sorted(wanted)
    }
    return {name: fit for name, fit in fits.items() if fit}


def predicted(a: pl.Expr, b: pl.Expr) -> pl.Expr:
    return BREAST_HEIGHT_M + (a + b / pl.col("dbh")).exp()
