"""How many trees on a hectare each measured tree stands for."""

import math

import polars as pl

from standbook.forest.conversions import M2_PER_HA
from standbook.forest.inventory.answers import READINGS, Answer, readings_on
from standbook.forest.inventory.findings import FieldTable, Findings, Rule
from standbook.forest.inventory.plots import size_rules
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.inventory.statuses import FATE

_DBH = pl.col("dbh")
_SLOPES = (Answer("slopes", "along", "Along the slope"), Answer("slopes", "horizontal", "Horizontally"))
# NEON's line between the trees of the whole plot and those of its nested subplots.
_SAPLINGS_BELOW_CM = 10


def slope_factor(plots: FieldTable, spec: InventorySpec, findings: Findings) -> pl.Expr:
    """On the plots' frame. A plot laid out along a slope covers less of the map than its nominal size."""
    if plots.has("slope_factor") and spec.along_slope is None:
        message = "There are slopes. Say whether plot sizes were measured along the slope or horizontally."
        findings.note(plots.name, message, column=plots.headings["slope_factor"], answers=_SLOPES)
    if spec.along_slope:
        findings.check(plots, [Rule(pl.col("slope_factor").is_null(), "slope_factor", "The plot's slope is missing.")])
    return pl.col("slope_factor") if spec.along_slope else pl.repeat(1.0, pl.len())


def is_below_smallest(spec: InventorySpec) -> pl.Expr:
    is_below = min(nest.from_dbh_cm for nest in spec.nests) - 1e-9 > _DBH if spec.nests else pl.lit(False)
    return is_below if spec.trees_above_cm is None else is_below | (spec.trees_above_cm + 1e-9 >= _DBH)


def _count(trees: FieldTable, frame: pl.DataFrame, spec: InventorySpec, findings: Findings) -> pl.Expr:
    """What a row's factor is multiplied by."""
    count, is_used = pl.col("tree_count"), pl.col("is_used")
    has_factor = pl.col("trees_per_ha").is_not_null() if trees.has("trees_per_ha") else pl.lit(False)
    rules = []
    if frame["tree_count"].count() and not READINGS["blank_count"].keys() & spec.readings:
        message = "The count is blank. Say whether that means one tree or none."
        rules.append(Rule(is_used & count.is_null(), "tree_count", message, answers=readings_on("blank_count")))
    if not READINGS["factor"].keys() & spec.readings:
        message = "There is a count beside an expansion factor. Say whether the factor is for one tree or for all."
        rules.append(Rule(is_used & has_factor & (count != 1), "tree_count", message, answers=readings_on("factor")))
    findings.check(trees, rules, frame)
    return pl.when(has_factor & ("factor_is_for_row" in spec.readings)).then(1).otherwise(count.fill_null(1))


def _by_growth_form(
    trees: FieldTable, frame: pl.DataFrame, plots: FieldTable, area: pl.Expr, spec: InventorySpec, findings: Findings
) -> pl.Expr:
    """NEON measures small trees on a part of each plot."""
    is_small = pl.lit(~trees.frame["neon_growth_form"].str.contains("(?i)bole")).fill_null(_DBH < _SAPLINGS_BELOW_CM)
    if plots.has("sapling_area"):
        return pl.when(is_small).then(pl.lit(plots.frame["sapling_area"]).gather(pl.col("plot_place"))).otherwise(area)
    if len(spec.nests) < 2:
        message = "NEON may have measured small trees on only a part of the plot, and no area is given for that."
        findings.check(trees, [Rule(is_small & pl.col("is_used"), "neon_growth_form", message, "warning")], frame)
    return area


def with_expansion(
    trees: FieldTable, frame: pl.DataFrame, plots: FieldTable, spec: InventorySpec, findings: Findings
) -> pl.DataFrame:
    """Adds `expansion`. A given factor stands as it is; else the design's size applies; else the plot's."""
    count = _count(trees, frame, spec, findings) if trees.has("tree_count") else pl.lit(1)
    given = pl.col("trees_per_ha") if trees.has("trees_per_ha") else pl.lit(None, pl.Float64)
    if trees.has("trees_per_ha") and not frame.select((given.is_null() & pl.col("is_used")).any()).item():
        return frame.with_columns(expansion=given * count)
    is_sized = (
        trees.has("plot_area", "baf")
        or plots.has("plot_area", "baf")
        or any(each.area_m2 or each.baf_m2_ha for each in spec.nests)
    )
    if not is_sized:
        if not trees.has("trees_per_ha"):
            findings.note(
                trees.name,
                "Nothing says how large the plots are. Give their area, a basal area factor, or trees per hectare.",
                answers=[Answer("nest", "", "Give the size of the plots")],
            )
        return frame.with_columns(expansion=given * count if trees.has("trees_per_ha") else 0.0)
    of_plot = plots.frame.select("plot_area", "baf", slope=slope_factor(plots, spec, findings))

    def size(quantity: str) -> pl.Expr:
        plot_own = pl.lit(of_plot[quantity]).gather(pl.col("plot_place"))
        if not trees.has(quantity):
            return plot_own
        # A row that gives one kind of size does not inherit the other from its plot.
        has_own = pl.any_horizontal(pl.col(each).is_not_null() for each in ("plot_area", "baf") if trees.has(each))
        return pl.when(has_own).then(quantity).otherwise(plot_own)

    area, baf = size("plot_area"), size("baf")
    if trees.has("neon_growth_form"):
        area = _by_growth_form(trees, frame, plots, area, spec, findings)
    own_area, own_baf = area, baf
    for nest in sorted(spec.nests, key=lambda each: each.from_dbh_cm):
        applies = _DBH.fill_null(math.inf) >= nest.from_dbh_cm - 1e-9
        is_own = not (nest.area_m2 or nest.baf_m2_ha)
        area = pl.when(applies).then(own_area if is_own else pl.lit(nest.area_m2, pl.Float64)).otherwise(area)
        baf = pl.when(applies).then(own_baf if is_own else pl.lit(nest.baf_m2_ha, pl.Float64)).otherwise(baf)
    if len(spec.nests) == 1 and spec.nests[0].area_m2 and (trees.has("plot_area") or plots.has("plot_area")):
        differs = pl.col("is_used") & given.is_null() & ((own_area / area - 1).abs() > 0.02)
        message = (
            "The files give this tree's plot another area than the plot size that you gave, which is the one used."
        )
        findings.check(trees, [Rule(differs, "plot", message, "warning")], frame)
    frame = frame.with_columns(plot_area=area, baf=baf)
    is_both = given.is_null() & pl.col("is_used") & pl.col("plot_area").is_not_null() & pl.col("baf").is_not_null()
    message = "This plot has both an area and a basal area factor. Say from which diameter each applies."
    rules = [Rule(is_both, "plot", message), *(size_rules()[:2] if trees.has("plot_area", "baf") else [])]
    if len(spec.nests) > 1:
        is_unplaced = given.is_null() & (pl.col("fate") == FATE["live"]) & _DBH.is_null()
        rules.append(Rule(is_unplaced, "dbh", "On a nested plot, a tree needs a diameter to say which nest it is in."))
    findings.check(trees, rules, frame)
    sampled = pl.coalesce(M2_PER_HA / pl.col("plot_area"), pl.col("baf") / (math.pi * (_DBH / 200) ** 2))
    if len(spec.nests) > 1:
        sampled = pl.when(_DBH.is_not_null() | (pl.col("fate") == FATE["live"])).then(sampled)
    return frame.with_columns(
        expansion=pl.coalesce(given, sampled * pl.lit(of_plot["slope"]).gather(pl.col("plot_place"))) * count
    )
