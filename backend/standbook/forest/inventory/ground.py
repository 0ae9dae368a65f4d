"""What is measured on a plot besides its trees: lying dead wood, non-woody plants, litter and soil."""

import math

import polars as pl

from standbook.figures.numerals import plain
from standbook.forest.inventory.answers import readings_on
from standbook.forest.inventory.codes import key, places_in
from standbook.forest.inventory.findings import FieldTable, Findings, Rule
from standbook.forest.inventory.plots import unlisted_plot_rules
from standbook.forest.inventory.soil_layers import layers_of, thickness_by_name, warn_of_shallow_plots
from standbook.forest.inventory.spec import InventorySpec

DENSITY_CLASSES = ("sound", "intermediate", "rotten")
SAMPLED = ("soil_carbon", "soil_carbon_pct", "litter_carbon", "litter_mass", "herb_biomass", "herb_mass")

_OTHER_NAMES = (
    "solid sano sana duro sólido solido são sain fest keras",
    "intermedio intermedia intermediário intermediario intermédiaire intermediaire mittel sedang",
    "podrido podrida podre pourri morsch lapuk",
)
_CLASS_OF = {
    name: each
    for number, (each, others) in enumerate(zip(DENSITY_CLASSES, _OTHER_NAMES, strict=True), 1)
    for name in (each, each[0], str(number), f"{number}.0", *others.split())
}


def _by_plot(plots: FieldTable, totals: pl.DataFrame) -> pl.DataFrame:
    places = plots.frame.select(plot_place=pl.int_range(pl.len(), dtype=pl.UInt32))
    return places.join(totals, "plot_place", "left", maintain_order="left").drop("plot_place")


def _lengths(table: FieldTable, frame: pl.DataFrame, spec: InventorySpec, findings: Findings) -> pl.Expr:
    """The total length of transect on each row's plot."""
    length = pl.col("transect_length")
    stated = length.drop_nulls().first().over("plot_place")
    line = key(pl.col("transect")) if table.has("transect") else pl.lit("")
    has_lines = table.has("transect") and frame.select((line.n_unique().over("plot_place") > 1).any()).item()
    is_total = "length_is_per_plot" in spec.readings or (
        "length_is_per_line" not in spec.readings and "total" in table.headings["transect_length"].lower()
    )
    if is_total or not has_lines:
        if "length_is_per_line" in spec.readings and not table.has("transect"):
            findings.note(table.name, "Lengths are said to be for one line, so a column has to name each line.")
        findings.check(
            table,
            [Rule(length != stated, "transect_length", "An earlier row gives this plot another total length.")],
            frame,
        )
        return stated
    if "length_is_per_line" not in spec.readings:
        message = "A plot has several lines. Say whether this length is each line's, or the total for the plot."
        findings.note(table.name, message, column=table.headings["transect_length"], answers=readings_on("length"))
    own = length.drop_nulls().first().over("plot_place", line)
    lines = line.n_unique().over("plot_place")
    fewer = "This plot has fewer lines than others. A line that crossed no wood needs a row, or its length is missed."
    rules = [
        Rule(line.is_null(), "transect", "The line is missing."),
        Rule(own.is_null(), "transect_length", "This line's length is missing."),
        Rule(length != own, "transect_length", "An earlier row gives this line another length."),
        Rule((lines < lines.max()) & pl.col("plot_place").is_first_distinct(), "plot", fewer, "warning"),
    ]
    findings.check(table, rules, frame)
    is_first = pl.struct("plot_place", line).is_first_distinct()
    return pl.lit(
        frame.with_columns(own=pl.when(is_first).then(own)).select(pl.col("own").sum().over("plot_place")).to_series()
    )


def lying_volumes(table: FieldTable, plots: FieldTable, spec: InventorySpec, findings: Findings) -> pl.DataFrame:
    """m³/ha in each density class: π² Σ d² / 8 L, with d in cm and L in m (Van Wagner 1968)."""
    diameter = pl.col("piece_diameter")
    frame = table.frame.with_columns(plot_place=places_in(table.frame["plot"], plots.frame["plot"]))
    lengths = _lengths(table, frame, spec, findings) if table.has("transect_length") else pl.lit(None, pl.Float64)
    frame = frame.with_columns(
        state=key(pl.col("density_class")).replace_strict(_CLASS_OF, default=None, return_dtype=pl.String),
        length=lengths.fill_null(pl.lit(spec.transect_m, pl.Float64)),
    )
    is_piece = diameter.is_not_null()
    rules = [
        *unlisted_plot_rules(table, plots),
        Rule(~diameter.is_between(1e-6, 1000), "piece_diameter", "A diameter must be more than 0, and under 10 m."),
        Rule(~is_piece & pl.col("state").is_not_null(), "piece_diameter", "This piece needs its diameter."),
        Rule(
            is_piece & pl.col("state").is_null(), "density_class", "A density class is sound, intermediate or rotten."
        ),
        Rule(
            is_piece & ~pl.col("length").is_between(1e-6, 1e6).fill_null(False),
            "transect_length",
            "The total length of transect on this plot is needed.",
        ),
    ]
    pieces = pl.col("tree_count") if table.has("tree_count") else pl.lit(1)
    if table.has("tree_count"):
        rules.append(Rule(is_piece & ~pieces.is_between(0, 1e6).fill_null(False), "tree_count", "This needs a count."))
    findings.check(table, rules, frame)
    volume = math.pi**2 * pieces * diameter**2 / (8 * pl.col("length"))
    is_counted = diameter >= spec.lying_from_cm * (1 - 1e-9)
    totals = frame.group_by("plot_place").agg(
        *(volume.filter(is_counted, pl.col("state") == each).sum().alias(f"lying_{each}") for each in DENSITY_CLASSES),
        transect_m=pl.col("length").first(),
    )
    if thin := frame.filter(~is_counted).height:
        findings.note(
            table.name, f"{thin:,} pieces are under {plain(spec.lying_from_cm)} cm, and are left out.", "warning"
        )
    if (unlisted := plots.frame.height - totals.height) > 0:
        message = f"{unlisted:,} of the plots have no row here, and are taken to have no lying wood."
        findings.note(table.name, message, "warning")
    return _by_plot(plots, totals).with_columns(pl.exclude("transect_m").fill_null(0.0))


def sampled_pools(table: FieldTable, plots: FieldTable, findings: Findings) -> pl.DataFrame:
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
        fine = 1 - pl.col("coarse_pct").fill_null(0) / 100 if table.has("coarse_pct") else 1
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
        if not table.has("soil_depth") and (thickness := thickness_by_name(table, soil, layers)) is not None:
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
    findings.check(table, rules, frame)
    if has_depth:
        # A layer that was dug and never analysed adds no depth.
        pools["soil_depth"] = pl.when(pools["soil_carbon"].is_not_null()).then(pl.col("soil_depth"))
    frame = frame.with_columns(**pools)
    means = _plot_means(frame, plots, list(pools), layers, by_layer)
    if "soil_carbon" in pools:
        warn_of_shallow_plots(table, frame, means["soil_depth" if has_depth else "layers"], findings)
    return means.drop("layers")


def _plot_means(
    frame: pl.DataFrame, plots: FieldTable, pools: list[str], layers: pl.Series | None, by_layer: list[str]
) -> pl.DataFrame:
    """With `layers`, the most layers of soil that the plot has."""
    count = pl.col("soil_carbon").count().replace(0, None) if "soil_carbon" in pools else pl.lit(None, pl.UInt32)
    samples = frame.group_by("plot_place", "sample").agg(*map(_sum_if_any, pools), layers=count)
    means = _by_plot(plots, samples.group_by("plot_place").agg(pl.col(pools).mean(), pl.col("layers").max()))
    if layers is None:
        return means
    layered = frame.with_columns(layers).drop_nulls("soil_carbon").group_by("plot_place", "layer")
    sums = layered.agg(pl.col(by_layer).mean()).group_by("plot_place").agg(*map(_sum_if_any, by_layer), layers=count)
    return means.with_columns(_by_plot(plots, sums))


def _sum_if_any(column: str) -> pl.Expr:
    return pl.when(pl.col(column).count() > 0).then(pl.col(column).sum())


def _all_or_none(*quantities: str) -> list[Rule]:
    some = pl.any_horizontal(pl.col(quantities).is_not_null())
    return [Rule(some & pl.col(each).is_null(), each, "The sample needs this too.") for each in quantities]
