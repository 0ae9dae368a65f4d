"""A wood density for each tree that has none, from a table by species, genus and family."""

import numpy as np
import polars as pl

from standbook.forest.defaults.densities import FAMILY, GENUS, SPECIES, DensityTable
from standbook.forest.defaults.names import family_in, taxon_in
from standbook.forest.inventory.biomass import Allometry
from standbook.forest.inventory.codes import coded
from standbook.forest.inventory.findings import FieldTable, Findings, Rule
from standbook.forest.inventory.spec import ANY_SPECIES
from standbook.forest.inventory.tree_checks import IS_LIVE, IS_USED

_OWN, _LISTED, _FIA = "The tree's own", "The project's species list", "The US Forest Service's"
_FOR_ALL, _PLOT, _INVENTORY = "The one given for all others", "Plot's mean", "Inventory's mean"
_LEVELS = pl.Enum([_OWN, _LISTED, SPECIES, GENUS, FAMILY, _FIA, _FOR_ALL, _PLOT, _INVENTORY])
_MOST_SPELLINGS = 300
_MOST_SUGGESTED = 20
_DENSITY = pl.col("wood_density")


def with_densities(
    table: FieldTable, frame: pl.DataFrame, allometry: Allometry, densities: DensityTable, findings: Findings
) -> pl.DataFrame:
    """Fills `wood_density`, and adds the `density_level` that each came from."""
    columns = [allometry.codes, coded(table.frame, "genus"), coded(table.frame, "family")]
    sizes = [len(each.texts) for each in columns]
    names, index = np.unique(
        np.ravel_multi_index([each.index.to_numpy() for each in columns], sizes), return_inverse=True
    )
    found: list[tuple[float | None, str | None]] = []
    meant: dict[str, list[int]] = {}
    listed = {each.name for each in allometry.spec.species if each.wood_density} - {ANY_SPECIES}
    unknown = 0
    for number, places in enumerate(zip(*np.unravel_index(names, sizes), strict=True)):
        text, genus, family = (each.texts[place] for each, place in zip(columns, places, strict=True))
        species, taxon = allometry.species[places[0]], taxon_in(text, genus)
        taxon = taxon._replace(family=family_in(family) or taxon.family)
        rule, tabled = species.rule, densities.find(taxon)
        options = (
            (rule.wood_density if rule.name in listed else None, _LISTED),
            (tabled.value, tabled.level) if tabled else (None, None),
            (species.fia and species.fia.wood_gravity, _FIA),
            (rule.wood_density or allometry.spec.wood_density, _FOR_ALL),
        )
        found.append(next(((value, level) for value, level in options if value), (None, None)))
        unknown += found[-1][1] is None
        is_in_doubt = taxon.genus and found[-1][1] not in (_LISTED, SPECIES, _FIA)
        if is_in_doubt and (tabled or unknown <= _MOST_SPELLINGS):
            meant.setdefault(densities.suggestion(taxon), []).append(number)
    values, levels = ([each[part] for each in found] for part in (0, 1))
    looked_up = frame.with_columns(
        wood_density=_DENSITY.fill_null(pl.Series(values, dtype=pl.Float64).gather(index)),
        density_level=pl.when(_DENSITY.is_not_null())
        .then(pl.lit(_OWN, _LEVELS))
        .otherwise(pl.Series(levels, dtype=_LEVELS).gather(index)),
    )
    meant.pop("", None)
    _warn(table, looked_up, pl.lit(pl.Series(index)), meant, findings)
    return _with_means(looked_up)


def _warn(
    table: FieldTable, frame: pl.DataFrame, names: pl.Expr, meant: dict[str, list[int]], findings: Findings
) -> None:
    takes_one = IS_USED & pl.col("density_level").ne_missing(_OWN)
    rules = [
        Rule(
            takes_one & names.is_in(numbers),
            "species",
            f"The table of densities does not have this name. Did you mean {name}? A wider mean is used instead.",
            "warning",
        )
        for name, numbers in [*meant.items()][:_MOST_SUGGESTED]
    ]
    message = "No density is known for this name, so the tree takes the mean of the known trees on its plot."
    findings.check(table, [*rules, Rule(IS_USED & _DENSITY.is_null(), "species", message, "warning")], frame)


def _with_means(frame: pl.DataFrame) -> pl.DataFrame:
    """Only trees with a density of their own or of their name's count towards a mean."""
    known = pl.when(IS_USED).then(_DENSITY)
    on_plot = known.mean().over("plot_place")
    level = pl.when(on_plot.is_null()).then(pl.lit(_INVENTORY, _LEVELS)).otherwise(pl.lit(_PLOT, _LEVELS))
    return frame.with_columns(
        wood_density=pl.coalesce(_DENSITY, on_plot, known.mean()),
        density_level=pl.col("density_level").fill_null(level),
    )


def biomass_by_level(frame: pl.DataFrame) -> list[tuple[str, float]]:
    """The per cent of the plots' live biomass that rests on each kind of density."""
    if "density_level" not in frame:
        return []
    biomass = (pl.col("above_kg") * pl.col("expansion")).sum()
    sums = frame.filter(IS_LIVE).group_by("density_level").agg(biomass).sort("density_level").rows()
    return [(level, 100 * part / whole) for level, part in sums if (whole := sum(each for _, each in sums))]
