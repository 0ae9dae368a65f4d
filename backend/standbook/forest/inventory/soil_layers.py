"""Soil layers that were bagged and named apart, which are added up where samples would be averaged."""

import polars as pl

from standbook.forest.inventory.codes import key
from standbook.forest.inventory.findings import FieldTable, Findings, Rule

_CM_IN = {"cm": 1, "mm": 0.1, 'in|inch|inches|"': 2.54, "ft|feet|'": 30.48}
DEPTHS = rf"(\d+(?:[.,]\d+)?) ?(?:-|–|_|a|to|bis) ?(\d+(?:[.,]\d+)?) ?(?:{'|'.join(_CM_IN)})?\)?(?: \w{{1,4}})?$"
"""As a name ends, such as P1 0-10, or 0-10 B."""

_SAME_DEPTH = 0.9
_DEEPEST_M = 3
_UPPER = "top(soil)?|upper|surface|shallow|superficial|superficie|superior|oben|oberboden|atas"
_LOWER = (
    "sub(soil|surface|superficial|suelo|solo)?|lower|bottom|deep|profund[ao]|profond(e|eur)?|inferior|unten|unterboden|"
    "bawah"
)


def name_layers(names: pl.Expr) -> pl.Expr:
    """Whether the names hold both a word for an upper layer and one for a lower. They may be places on a slope."""
    upper, lower = (key(names).str.contains(rf"(^|\PL)({words})($|\PL)").any() for words in (_UPPER, _LOWER))
    return upper & lower


def _depths(column: str) -> list[pl.Expr]:
    found = (key(pl.col(column)).str.extract(DEPTHS, place).str.replace(",", ".") for place in (1, 2))
    return [each.cast(pl.Float64, strict=False) for each in found]


def _has_uneven_cores(table: FieldTable) -> pl.Expr:
    """Whether the plot's samples reach different depths, as where extra cores are taken of the topsoil alone."""
    has_soil = pl.col("soil_carbon").is_not_null()
    reach = has_soil.sum()
    if table.has("soil_depth"):
        reach = pl.col("soil_depth").filter(has_soil).sum()
    elif table.has("layer"):
        reach = pl.coalesce(_depths("layer")[1].filter(has_soil).max(), reach)
    reach = pl.when(has_soil).then(reach.over("plot_place", "sample"))
    return reach.min().over("plot_place") < _SAME_DEPTH * reach.max().over("plot_place")


def _warn_of_averaged_layers(table: FieldTable, frame: pl.DataFrame, findings: Findings) -> None:
    has_soil = pl.col("soil_carbon").is_not_null()
    signs = {"sample": ("are named like layers", name_layers(pl.col("sample").filter(has_soil)))}
    if table.has("soil_depth"):
        signs["soil_depth"] = ("differ in thickness", pl.col("soil_depth").drop_nulls().n_unique() > 1)
    advice = "and are averaged. If they are layers, name those in a column headed layer."
    rules = [
        Rule(has_soil & is_so.over("plot_place"), quantity, f"This plot's samples {sign}, {advice}", "warning")
        for quantity, (sign, is_so) in signs.items()
    ]
    findings.check(table, rules, frame)


def layers_of(table: FieldTable, frame: pl.DataFrame, findings: Findings) -> pl.Series | None:
    """Each row's layer, or None where the rows of a sample are its layers. `frame` has `soil_carbon`."""
    has_soil = pl.col("soil_carbon").is_not_null()
    rows = frame.filter(has_soil)
    has_replicates = table.has("layer") and rows.select("plot_place", "sample", "layer").is_duplicated().any()
    if table.has("sample") and not has_replicates and rows.select("plot_place", "sample").is_duplicated().any():
        is_uneven = has_soil & _has_uneven_cores(table)
        if not (table.has("layer") and frame.select(is_uneven.any()).item()):
            message = "This plot's samples reach different depths, and are averaged. Name their rows' layers."
            findings.check(table, [Rule(is_uneven, "sample", message, "warning")], frame)
            return None
    source = "layer" if table.has("layer") else "sample"
    top, bottom = _depths(source)
    if source == "sample":
        # Names such as 1-2 and 2-3 number the cores, but only a layer starts at 0.
        is_chained = (top == 0).any() & top.is_in(bottom.implode()).any()
        if not rows.select((top < bottom).all(ignore_nulls=False) & is_chained).item():
            _warn_of_averaged_layers(table, frame, findings)
            return None
        findings.note(table.name, "The samples are named by their depths, so a plot's layers are added up.", "warning")
    layer = pl.coalesce(pl.concat_str(top, bottom, separator="-").str.replace_all(r"\.0\b", ""), key(pl.col(source)))
    spans = rows.select("plot_place", top=top, bottom=bottom).drop_nulls().unique().sort("top", "bottom")
    crossed = spans.filter(pl.col("top") < pl.col("bottom").shift().over("plot_place"))["plot_place"]
    rules = [
        Rule(has_soil & layer.is_null(), source, "The layer is missing."),
        Rule(has_soil & pl.col("plot_place").is_in(crossed.implode()), source, "This plot's layers overlap."),
    ]
    findings.check(table, rules, frame)
    return frame.select(layer=layer).to_series()


def thickness_by_name(
    table: FieldTable, frame: pl.DataFrame, layers: pl.Series | None, findings: Findings
) -> pl.Series | None:
    """In cm, of the layers that are named by their depths, so that visits can be held to the same depth."""
    source = "layer" if table.has("layer") else "sample"
    if source == "sample" and layers is None:
        return None
    top, bottom = _depths(source)
    rows = frame.drop_nulls("soil_carbon")
    if not rows.select(((top == 0) & (bottom > 0)).any()).item():
        return None
    message = "This layer's name has no two depths, so it adds no depth. A spreadsheet can turn 10-30 into a date."
    is_unsized = pl.col("soil_carbon").is_not_null() & ~(top < bottom).fill_null(False)
    findings.check(table, [Rule(is_unsized, source, message, "warning")], frame)
    written = key(pl.lit(pl.Series([table.headings[source], *rows[source].unique()])))
    stated = (cm for unit, cm in _CM_IN.items() if pl.select(written.str.contains(rf"\PL({unit})\W?$").any()).item())
    cm = next(stated, 100 if rows.select(bottom.max()).item() <= _DEEPEST_M else 1)
    return frame.select(pl.when(top < bottom).then((bottom - top) * cm)).to_series()


def unsized_layers(table: FieldTable, frame: pl.DataFrame, layers: pl.Series | None) -> pl.DataFrame:
    """Each plot's layers that have no thickness. Only their names can show that another visit had the same."""
    has_soil = pl.col("soil_carbon").is_not_null()
    name = pl.format("layer {}", has_soil.cum_sum().over("plot_place", "sample"))
    if layers is not None or table.has("layer"):
        name = key(pl.col("layer")).fill_null(name) if layers is None else pl.lit(layers)
    is_unsized = pl.col("soil_depth").is_null() if "soil_depth" in frame.columns else has_soil
    named = frame.with_columns(unsized_layers=name).filter(has_soil)
    return named.group_by("plot_place").agg(pl.col("unsized_layers").filter(is_unsized).unique().sort())


def warn_of_shallow_plots(table: FieldTable, frame: pl.DataFrame, reach: pl.Series, findings: Findings) -> None:
    """`reach` is each plot's depth, or else its number of layers. A layer lost at one visit is a gain at the next."""
    shallow = pl.select((pl.lit(reach) < _SAME_DEPTH * pl.lit(reach).max()).arg_true()).to_series()
    is_first = pl.col("plot_place").is_first_distinct() & pl.col("plot_place").is_in(shallow.implode())
    message = (
        "This plot's soil is sampled less deep than others', and only what was sampled counts. Where a core met "
        "bedrock, give the rest as a layer with no carbon."
    )
    findings.check(table, [Rule(is_first, "plot", message, "warning")], frame)
