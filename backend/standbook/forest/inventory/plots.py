"""The list of plots and their strata, from their own files or from one combined sheet."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import polars as pl

from standbook.forest.inventory.answers import Answer
from standbook.forest.inventory.codes import key, key_of, places_in
from standbook.forest.inventory.findings import FieldTable, Findings, Rule
from standbook.forest.inventory.spec import InventorySpec

WHOLE_AREA = "Whole area"
NESTED = "This differs within the plot, so the plot is taken to be nested."

_NUMBERS = ("plot_area", "baf", "slope_factor", "latitude", "longitude", "stratum_area", "sapling_area")
# On a combined sheet these can differ between the trees of a nested plot.
_MAY_VARY = ("plot_area", "baf", "measured_on")
_WITHIN_STRATA = Answer("plots_within_strata", "yes", "Plots are numbered afresh in each stratum")


@dataclass(frozen=True)
class PlotList:
    table: FieldTable
    """With a row for each plot, and every one of its quantities as a column, if only of nulls."""
    strata_ha: dict[str, float]


def list_plots(tables: Mapping[str, FieldTable], spec: InventorySpec, findings: Findings) -> PlotList:
    trees = tables.get("trees")
    table = _one_row_each(tables["plots"], findings) if "plots" in tables else _from_sheet(tables["trees"], findings)
    if trees and "plots" in tables:
        _check_agreement(table, trees, findings)
        table = _completed_from(table, trees, findings)
    absent = {each: pl.lit(None, pl.Float64) for each in _NUMBERS if each not in table.frame.columns}
    texts = {
        each: pl.lit(None, kind)
        for each, kind in (("stratum", pl.String), ("measured_on", pl.Date))
        if not table.has(each)
    }
    table = replace(table, frame=table.frame.with_columns(**absent, **texts))
    if table.frame.is_empty():
        findings.note(table.name, "It lists no plots.")
    findings.check(table, [*size_rules(), *_position_rules()])
    strata_ha = _areas(table, tables.get("strata"), spec.strata_ha, findings)
    return PlotList(_in_strata(table, strata_ha, findings, spec.is_partial), strata_ha)


def size_rules() -> list[Rule]:
    area, baf = pl.col("plot_area"), pl.col("baf")
    return [
        Rule(~(area > 0) | area.is_infinite() | area.is_nan(), "plot_area", "A plot's area must be more than 0."),
        Rule(~(baf > 0) | baf.is_infinite() | baf.is_nan(), "baf", "A basal area factor must be more than 0."),
        Rule(
            ~area.is_between(1, 600_000), "plot_area", "This is an unlikely size for a plot. Check its unit.", "warning"
        ),
    ]


def unlisted_plot_rules(table: FieldTable, plots: FieldTable) -> list[Rule]:
    """For a frame with the table's rows and their `plot_place`."""
    is_blank = pl.lit(table.frame.select(key(pl.col("plot")).is_null()).to_series())
    where = "the plot list" if plots.role == "plots" else plots.name
    return [
        Rule(is_blank, "plot", "The plot's id is missing."),
        Rule(pl.col("plot_place").is_null(), "plot", f"This plot is not in {where}."),
    ]


def by_plot(plots: FieldTable, totals: pl.DataFrame) -> pl.DataFrame:
    """A row for each plot, in order, from the rows of those that have a `plot_place`."""
    places = plots.frame.select(plot_place=pl.int_range(pl.len(), dtype=pl.UInt32))
    return places.join(totals, "plot_place", "left", maintain_order="left").drop("plot_place")


def _position_rules() -> list[Rule]:
    return [
        Rule(~pl.col("latitude").is_between(-90, 90), "latitude", "A latitude lies between −90 and 90 degrees."),
        Rule(~pl.col("longitude").is_between(-180, 180), "longitude", "A longitude lies between −180 and 180 degrees."),
        Rule(~pl.col("slope_factor").is_between(1, 6), "slope_factor", "This is too steep to be a plot's slope."),
    ]


def _one_row_each(table: FieldTable, findings: Findings) -> FieldTable:
    # A table of plot totals often has no ids at all.
    ids = pl.col("plot").str.strip_chars() if table.has("plot") else pl.format("row {}", "row")
    frame = table.frame.with_columns(plot=ids).with_columns(key=key(pl.col("plot")))
    is_blank = pl.col("key").is_null()
    is_repeat = ~pl.col("key").is_first_distinct()
    differs = table.has("stratum") and not frame.select(pl.struct("key", "stratum").is_duplicated().any()).item()
    rules = [
        Rule(is_blank, "plot", "The plot's id is missing."),
        Rule(is_repeat, "plot", "This plot is listed twice.", answers=[_WITHIN_STRATA] if differs else []),
    ]
    findings.check(table, rules, frame)
    return replace(table, frame=frame.filter(~is_blank & ~is_repeat).drop("key"))


def _from_sheet(sheet: FieldTable, findings: Findings) -> FieldTable:
    attributes = [each for each in ("stratum", "measured_on", *_NUMBERS) if sheet.has(each)]
    distinct = sheet.frame.unique(["plot", *attributes], keep="first", maintain_order=True).select(
        "row", "plot", *attributes
    )
    distinct = distinct.with_columns(key=key(pl.col("plot"))).drop_nulls("key")
    rules = []
    for each in attributes:
        value = key(pl.col(each)) if each == "stratum" else pl.col(each)
        differs = value != value.drop_nulls().first().over("key")
        if each not in _MAY_VARY:
            hint = " If plots are numbered within strata, say so." if each == "stratum" else ""
            answers = [_WITHIN_STRATA] if hint else []
            rules.append(Rule(differs, each, f"An earlier row gives this plot another value.{hint}", answers=answers))
        elif each != "measured_on":
            rules.append(Rule(differs, each, NESTED, "warning"))
    findings.check(sheet, rules, distinct)
    firsts = (pl.col(each).drop_nulls().first() for each in ("row", "plot", *attributes))
    frame = distinct.group_by("key", maintain_order=True).agg(firsts).drop("key")
    return replace(sheet, frame=frame.with_columns(pl.col("plot").str.strip_chars()))


def _check_agreement(plots: FieldTable, trees: FieldTable, findings: Findings) -> None:
    """Land is stratified anew, and trees are measured on nests, so neither difference need be a mistake."""
    outcomes = {
        "stratum": "another stratum, which is the one used",
        "plot_area": "another area. The tree's own is used",
    }
    for each, outcome in outcomes.items():
        if trees.has(each) and plots.has(each):
            listed = pl.lit(plots.frame[each].gather(places_in(trees.frame["plot"], plots.frame["plot"])))
            differs = (
                key(pl.col(each)) != key(listed) if each == "stratum" else (pl.col(each) / listed - 1).abs() > 0.02
            )
            findings.check(trees, [Rule(differs, each, f"The plot list gives this plot {outcome}.", "warning")])


def _completed_from(plots: FieldTable, trees: FieldTable, findings: Findings) -> FieldTable:
    """Take from the tree sheet what the plot list lacks."""
    of_a_plot = ("stratum", "stratum_area", "slope_factor", "measured_on")
    lacking = [each for each in of_a_plot if trees.has(each) and not plots.has(each)]
    if not lacking:
        return plots
    narrowed = FieldTable(
        trees.name, trees.frame, {each: trees.headings[each] for each in ("plot", *lacking)}, trees.factors
    )
    more = _from_sheet(narrowed, findings).frame.select(*lacking, key=key(pl.col("plot")))
    frame = (
        plots.frame.with_columns(key=key(pl.col("plot"))).join(more, "key", "left", maintain_order="left").drop("key")
    )
    headings, factors = {**narrowed.headings, **plots.headings}, {**trees.factors, **plots.factors}
    return replace(plots, frame=frame, headings=headings, factors=factors)


def _areas(
    plots: FieldTable, strata: FieldTable | None, given_ha: Mapping[str, float] | None, findings: Findings
) -> dict[str, float]:
    if given_ha is not None:
        return dict(sorted(given_ha.items()))
    table = strata or plots
    if not table.has("stratum_area"):
        message = "The areas of the strata are not given. Add a strata file, or a column for them."
        findings.note(table.name, message, answers=[Answer("area", "", "Give the area of the land")])
        return {}
    if table.frame.is_empty():
        findings.note(table.name, "It lists no strata.")
        findings.stop_on_errors()
    name = pl.col("stratum").str.strip_chars() if table.has("stratum") else pl.lit(WHOLE_AREA)
    frame = table.frame.with_columns(stratum=name).with_columns(key=key(pl.col("stratum")))
    area = pl.col("stratum_area")
    first = pl.col("stratum_area").drop_nulls().first().over("key")
    rules = [
        Rule(pl.col("key").is_null(), "stratum", "The stratum is missing."),
        Rule(first.is_null(), "stratum_area", "The stratum's area is missing."),
        Rule(~area.is_between(1e-6, 1e10), "stratum_area", "A stratum's area must be more than 0."),
        Rule(~pl.col("key").is_first_distinct(), "stratum", "This stratum is listed twice.")
        if strata
        else Rule(area != first, "stratum_area", "An earlier row gives this stratum another area."),
    ]
    findings.check(table, rules, frame)
    listed = frame.with_columns(first.fill_null(0)).drop_nulls("key").unique("key", keep="first", maintain_order=True)
    return dict(listed.select("stratum", "stratum_area").rows())


def _in_strata(table: FieldTable, strata_ha: Mapping[str, float], findings: Findings, is_partial: bool) -> FieldTable:
    names = pl.Series(list({key_of(name): name for name in strata_ha}.values()), dtype=pl.String)
    if table.has("stratum") and list(strata_ha) != [WHOLE_AREA]:
        places = places_in(table.frame["stratum"], names)
    else:
        if len(names) > 1:
            findings.note(table.name, "There are several strata, but no column says which each plot is in.")
        places = pl.repeat(0, table.frame.height, dtype=pl.UInt32, eager=True)
    frame = table.frame.with_columns(stratum_place=places)
    if strata_ha:
        findings.check(
            table, [Rule(pl.col("stratum_place").is_null(), "stratum", "This is not among the strata.")], frame
        )
    if not (is_partial or findings.count("error")):
        for name in names.filter(~pl.int_range(len(names), eager=True).is_in(places.unique().implode())):
            findings.note(table.name, "No plot lies in this stratum, so its area cannot be estimated.", value=name)
    return replace(table, frame=frame)
