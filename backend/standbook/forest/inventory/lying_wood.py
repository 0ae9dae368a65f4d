"""Lying dead wood, from the pieces that a plot's transects cross."""

import math

import polars as pl

from standbook.figures.numerals import plain
from standbook.forest.inventory.answers import readings_on
from standbook.forest.inventory.codes import key, places_in
from standbook.forest.inventory.findings import FieldTable, Findings, Rule
from standbook.forest.inventory.plots import by_plot, unlisted_plot_rules
from standbook.forest.inventory.spec import InventorySpec

DENSITY_CLASSES = ("sound", "intermediate", "rotten")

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
        thinnest_piece=diameter.filter(is_counted).min(),
    )
    if thin := frame.filter(~is_counted).height:
        findings.note(
            table.name, f"{thin:,} pieces are under {plain(spec.lying_from_cm)} cm, and are left out.", "warning"
        )
    if (unlisted := plots.frame.height - totals.height) > 0:
        message = f"{unlisted:,} of the plots have no row here, and are taken to have no lying wood."
        findings.note(table.name, message, "warning")
    return by_plot(plots, totals).with_columns(pl.exclude("transect_m", "thinnest_piece").fill_null(0.0))
