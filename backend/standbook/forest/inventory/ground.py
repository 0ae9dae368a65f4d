"""What is sampled on a plot's ground: non-woody plants, litter and soil."""

import polars as pl

from standbook.forest.inventory.answers import READINGS, readings_on
from standbook.forest.inventory.codes import key, places_in
from standbook.forest.inventory.findings import FieldTable, Findings, Rule
from standbook.forest.inventory.plots import by_plot, unlisted_plot_rules
from standbook.forest.inventory.soil_layers import layers_of, thickness_by_name, unsized_layers, warn_of_shallow_plots
from standbook.forest.inventory.spec import InventorySpec

SAMPLED = ("soil_carbon", "soil_carbon_pct", "litter_carbon", "litter_mass", "herb_biomass", "herb_mass")


def sampled_pools(table: FieldTable, plots: FieldTable, spec: InventorySpec, findings: Findings) -> pl.DataFrame:
    """Soil in t C/ha, litter in that or in dry matter, and herbs in dry matter.

    A plot with no sample is null, not zero.

    Rows of one sample are layers, and add up. The samples of one plot are averaged, layer by layer if each is one.
    """
    frame = table.frame
    places = (
        pl.int_range(pl.len(), dtype=pl.UInt32) if table is plots else places_in(frame["plot"], plots.frame["plot"])
    )
    frame = frame.with_columns(plot_place=places, sample=key(pl.col("sample")) if table.has("sample") else pl.lit(""))
    limits = {"soil_carbon": 1e4, "litter_carbon": 1e3, "soil_carbon_pct": 100, "bulk_density": 2.7, "soil_depth": 1000}
    limits |= {"coarse_pct": 100, "litter_mass": 1e6, "litter_frame": 1e3}
    limits |= {"herb_biomass": 1e3, "herb_mass": 1e6, "herb_frame": 1e3}
    rules = unlisted_plot_rules(table, plots)
    rules += [
        Rule(~pl.col(each).is_between(0, top), each, "This is negative, or too large to be right.")
        for each, top in limits.items()
        if table.has(each)
    ]
    pools: dict[str, pl.Expr] = {}
    if table.has("soil_carbon"):
        pools["soil_carbon"] = pl.col("soil_carbon")
    elif table.has("soil_carbon_pct"):
        frame = frame.with_columns(coarse_pct=pl.col("coarse_pct").fill_null(0) if table.has("coarse_pct") else 0.0)
        fine = 1 - pl.col("coarse_pct") / 100
        pools["soil_carbon"] = pl.col("soil_carbon_pct") * pl.col("bulk_density") * pl.col("soil_depth") * fine
        rules += _all_or_none("soil_carbon_pct", "bulk_density", "soil_depth")
    for pool, given in (("litter", "litter_carbon"), ("herb", "herb_biomass")):
        mass, area = f"{pool}_mass", f"{pool}_frame"
        if table.has(given):
            pools[given] = pl.col(given)
        elif table.has(mass):
            pools[f"{pool}_biomass"] = pl.col(mass) / pl.col(area) / 100
            rules += [*_all_or_none(mass, area), Rule(pl.col(area) == 0, area, "A frame's area must be more than 0.")]
    layers = None
    if "soil_carbon" in pools and table.has("layer", "sample") and table is not plots:
        soil = frame.with_columns(soil_carbon=pools["soil_carbon"])
        layers = layers_of(table, soil, findings)
        if not table.has("soil_depth") and (thickness := thickness_by_name(table, soil, layers, findings)) is not None:
            frame = frame.with_columns(soil_depth=thickness)
    has_depth = "soil_carbon" in pools and "soil_depth" in frame.columns
    by_layer = ["soil_carbon", *["soil_depth"] * has_depth] if layers is not None else []
    if not table.has("sample"):
        message = (
            "This plot has several rows. Add a sample column: layers of one sample are added, and samples averaged."
        )
        rules += [
            Rule(each.is_not_null() & (each.is_not_null().cum_sum().over("plot_place") > 1), "plot", message)
            for name, each in pools.items()
            if name not in by_layer
        ]
    else:
        for name in [each for each in pools if each != "soil_carbon"]:
            pools[name], more = _of_each_row(table, pools[name], spec)
            rules += more
    findings.check(table, rules, frame)
    if has_depth:
        # A layer that was dug and never analysed adds no depth.
        pools["soil_depth"] = pl.when(pools["soil_carbon"].is_not_null()).then(pl.col("soil_depth"))
    frame = frame.with_columns(**pools)
    means = _plot_means(frame, plots, list(pools), layers, by_layer)
    if "soil_carbon" in pools:
        warn_of_shallow_plots(table, frame, means["soil_depth" if has_depth else "layers"], findings)
        means = means.with_columns(by_plot(plots, unsized_layers(table, frame, layers)))
    if table.has("soil_carbon_pct") and not table.has("soil_carbon"):
        stones = frame.drop_nulls("soil_carbon").group_by("plot_place").agg(pl.col("coarse_pct").mean())
        means = means.with_columns(by_plot(plots, stones))
    return means.drop("layers")


def _of_each_row(table: FieldTable, amount: pl.Expr, spec: InventorySpec) -> tuple[pl.Expr, list[Rule]]:
    """Litter and herbs have layers less often than they are filled down beside the soil's, or are separate frames."""
    sample, present = ("plot_place", "sample"), pl.when(amount > 0).then(amount)
    if "litter_repeats_count_once" in spec.readings:
        amount = pl.when(amount.is_first_distinct().over(sample)).then(amount)
    if any(each in spec.readings for each in READINGS["litter"]) or (
        table.has("layer") and not table.has("soil_carbon", "soil_carbon_pct")
    ):
        return amount, []
    is_added = present.is_not_null() & (present.count().over(sample) > 1)
    is_repeated = (present.drop_nulls().n_unique().over(sample) == 1).filter(is_added).all()
    repeated = "This sample has the same litter or herbs on several rows. Say whether they count once."
    added = "This sample's litter or herbs are on several rows, and are added up. Name separate frames as samples."
    return amount, [
        Rule(is_added & is_repeated, "sample", repeated, answers=readings_on("litter")),
        Rule(is_added, "sample", added, "warning"),
    ]


def _plot_means(
    frame: pl.DataFrame, plots: FieldTable, pools: list[str], layers: pl.Series | None, by_layer: list[str]
) -> pl.DataFrame:
    """With `layers`, the most layers of soil that the plot has."""
    count = pl.col("soil_carbon").count().replace(0, None) if "soil_carbon" in pools else pl.lit(None, pl.UInt32)
    samples = frame.group_by("plot_place", "sample").agg(*map(_sum_if_any, pools), layers=count)
    means = by_plot(plots, samples.group_by("plot_place").agg(pl.col(pools).mean(), pl.col("layers").max()))
    if layers is None:
        return means
    layered = frame.with_columns(layers).drop_nulls("soil_carbon").group_by("plot_place", "layer")
    sums = layered.agg(pl.col(by_layer).mean()).group_by("plot_place").agg(*map(_sum_if_any, by_layer), layers=count)
    return means.with_columns(by_plot(plots, sums))


def _sum_if_any(column: str) -> pl.Expr:
    return pl.when(pl.col(column).count() > 0).then(pl.col(column).sum())


def _all_or_none(*quantities: str) -> list[Rule]:
    some = pl.any_horizontal(pl.col(quantities).is_not_null())
    return [Rule(some & pl.col(each).is_null(), each, "The sample needs this too.") for each in quantities]
