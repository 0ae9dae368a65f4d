"""Keeps the rows of one visit, which means the same in every table."""

from collections.abc import Mapping
from dataclasses import replace

import polars as pl

from standbook.forest.inventory.absent_plots import PLOT, Tables, are_empty, some_as_written, without_plots
from standbook.forest.inventory.answers import Answer, leave_out, readings_on
from standbook.forest.inventory.codes import key, key_of
from standbook.forest.inventory.findings import FieldTable, Findings, Rule, some_of
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.inventory.statuses import FATES, whole

ONE_VISIT_DAYS = 90
"""Rows of a plot that are further apart than this are not added up unasked."""

_ENDS = {"first": "The first visit to each plot", "last": "The last visit to each plot"}
_MOST_OFFERED = 12
_ABSENT = "have rows at other visits, but none at this one"
_OF_THE_PLOT = ("row", "plot", "stratum", "stratum_area", "plot_area", "baf", "slope_factor", "latitude", "longitude")
# What tells visits apart, the surest first.
_MARKERS = ("visit", "day", "year")


def of_one_visit(tables: Tables, spec: InventorySpec, findings: Findings) -> Tables:
    """`spec.visit` is a value of the visit column, a year, or `first` or `last` for each plot's own."""
    markers = _markers(tables, spec)
    marked = {role: _marked(tables[role], marker, findings) for role, marker in markers.items()}
    visit = key_of(spec.visit)
    if not visit and (several := [role for role, each in marked.items() if each["label"].drop_nulls().n_unique() > 1]):
        _ask_which(tables[several[0]], markers[several[0]], marked[several[0]], findings)
        visit = "last"
    if visit and marked:
        if visit in _ENDS:
            kept = _at_an_end(tables, marked, visit, spec, findings)
        else:
            kept = {role: _named(each, visit) for role, each in marked.items()}
            for role in (each for each in marked if markers[each] == "year"):
                _warn_of_two_campaigns(tables[role], marked[role], kept[role], findings)
        only = {role: _only(tables, role, marked[role], each, spec, findings) for role, each in kept.items()}
        whole_files, tables = tables, tables | only
        if "trees" in kept and "plots" in tables and "plots" not in kept:
            absent = marked["trees"]["plot"].filter(_is_absent(marked["trees"], kept["trees"]))
            if not are_empty(whole_files["trees"], absent, _ABSENT, spec, findings):
                tables = without_plots(tables, absent, findings)
    elif not spec.is_partial:
        named = [
            tables[role] for role, marker in markers.items() if marker == "visit" and marked[role]["label"].count()
        ]
        if len({marked[each.role]["label"].max() for each in named}) > 1:
            answers = [leave_out(each.headings["visit"], each.role) for each in named]
            findings.note(
                " and ".join(each.name for each in named), "These files are of different visits.", answers=answers
            )
    for table in tables.values() if "dates_are_one_visit" not in spec.readings else ():
        if table.role != "plots" and (is_apart := _apart(table, "day")) is not None:
            message = f"This is over {ONE_VISIT_DAYS} days after the plot's first date, so it may be of another visit."
            findings.check(table, [Rule(is_apart, "measured_on", message, answers=readings_on("dates"))])
    return tables


def _apart(table: FieldTable, marker: str) -> pl.Expr | None:
    """Which rows are much later than their plot's first, if any are."""
    if marker not in table.frame.columns or not table.has("plot"):
        return None
    when, slack = pl.col(marker).cast(pl.Float64), ONE_VISIT_DAYS if marker == "day" else 0
    if not table.frame.select(when.max() - when.min() > slack).item():
        return None
    is_apart = when - when.min().over(PLOT) > slack
    return is_apart if table.frame.select("plot", marker).unique().select(is_apart.any()).item() else None


def _markers(tables: Tables, spec: InventorySpec) -> dict[str, str]:
    """Dates mark visits only where some plot has been measured twice by them."""
    found = {role: "visit" for role, each in tables.items() if each.has("visit")}
    for marker in _MARKERS[1:] if "dates_are_one_visit" not in spec.readings else ():
        others = {role: each for role, each in tables.items() if role not in found and marker in each.frame.columns}
        if apart := [role for role, each in others.items() if _apart(each, marker) is not None]:
            found |= {role: marker for role in others if role != "plots" or role in apart}
    return found


def _marked(table: FieldTable, marker: str, findings: Findings) -> pl.DataFrame:
    """Each row's `plot`, the `label` of its visit, its `order` in time, and the `slack` within one visit."""
    frame = table.frame.select(marker, plot=PLOT if table.has("plot") else pl.lit(""))
    if marker == "visit" and "visit_day" in table.frame.columns:
        frame, marker = frame.with_columns(day=table.frame["visit_day"]), "day"
    if marker == "day":
        day = pl.col("day")
        is_new = (day.diff().dt.total_days() > ONE_VISIT_DAYS).fill_null(True)
        days = frame.select("plot", "day").drop_nulls().unique().sort("day")
        starts = days.with_columns(start=pl.when(is_new).then(day).forward_fill().over("plot"))
        # A plot's undated rows are of its only visit, if it has only one.
        only = pl.when(pl.col("start").drop_nulls().n_unique() == 1).then(pl.col("start").max()).over("plot")
        frame = frame.join(starts, ["plot", "day"], "left", maintain_order="left")
        start = pl.col("start").fill_null(only)
        frame = frame.with_columns(label=start.cast(pl.String), order=start.cast(pl.Float64))
    else:
        text = key(pl.col(marker).cast(pl.String))
        label = text.str.replace(r"^0*(\d+)(\.0)?$", "${1}")
        number = text.str.extract(r"^\D*(\d+(?:[.,]\d+)?)\D*$").str.replace(",", ".").cast(pl.Float64, strict=False)
        frame = frame.with_columns(label=label, order=number)
    if table.scheme == "ForestGEO" and frame["label"].drop_nulls().n_unique() == 1:
        # A census's table lists the trees of other censuses too, with nothing measured.
        frame = frame.with_columns(pl.col("label", "order").forward_fill().backward_fill())
    if frame["label"].count():
        quantity = "visit" if table.has("visit") else _quantity(marker)
        message = "Nothing says which visit this row is of."
        findings.check(table, [Rule(pl.lit(frame["label"].is_null()), quantity, message)])
    return frame.select("plot", "label", "order", slack=pl.lit(ONE_VISIT_DAYS if marker == "day" else 0))


def _quantity(marker: str) -> str:
    return "measured_on" if marker == "day" else marker


def _ask_which(table: FieldTable, marker: str, marked: pl.DataFrame, findings: Findings) -> None:
    in_order = marked.drop_nulls("label").sort("order")
    labels = _campaigns(in_order).str.head(4) if marked["slack"][0] else in_order["label"]
    values = labels.unique(maintain_order=True).to_list()
    answers = [Answer("visit", *each) for each in _ENDS.items()] if marked["order"].count() else []
    named = some_of(values)
    if answers and len(values) > _MOST_OFFERED:
        named = f"{len(values)} of them, from {values[0]} to {values[-1]}"
    else:
        answers += [Answer("visit", each, f"Visit {each}") for each in values[:_MOST_OFFERED]]
    cause = "It holds several visits" if marker == "visit" else "By its dates, it holds several visits to a plot"
    findings.note(
        table.name,
        f"{cause}: {named}. Say which to take.",
        column=table.headings[_quantity(marker)],
        answers=(*answers, *(() if marker == "visit" else readings_on("dates"))),
    )
    findings.only_questions = True


def _campaigns(dated: pl.DataFrame) -> pl.Series:
    """Each row's first day of fieldwork, which may run on past New Year. Where crews never pause, its plot's own."""
    visits = dated.select("plot", "label", "order").drop_nulls().unique().sort("order")
    is_new = (pl.col("order").diff() > ONE_VISIT_DAYS).fill_null(True)
    visits = visits.with_columns(campaign=pl.when(is_new).then("label").forward_fill())
    if visits.select("plot", "campaign").is_duplicated().any():
        return dated["label"]
    return dated.join(visits, ["plot", "label"], "left", maintain_order="left")["campaign"]


def _named(marked: pl.DataFrame, visit: str) -> pl.Series:
    is_named = marked["label"] == whole(visit)
    if marked["slack"].max():
        campaigns = _campaigns(marked)
        # One that begins in the year comes before one that only ends in it.
        chosen = campaigns.filter(campaigns.str.head(4) == visit)
        chosen = chosen if len(chosen) else campaigns.filter(marked["label"].str.head(4) == visit)
        is_named |= campaigns.is_in(chosen.unique().implode())
    return is_named.fill_null(False)


def _warn_of_two_campaigns(table: FieldTable, marked: pl.DataFrame, kept: pl.Series, findings: Findings) -> None:
    """A year alone cannot tell the end of one campaign from the start of the next."""
    visits = marked.select("plot", "order", kept=kept).drop_nulls().unique().sort("order", "plot")
    visits = visits.with_columns(number=pl.col("order").rank("dense").over("plot"), all=pl.len().over("plot"))
    # Plots that were added or dropped have fewer visits than the rest.
    chosen = visits.filter("kept", pl.col("all") == pl.col("all").max())
    if chosen["number"].n_unique() > 1:
        ahead = chosen.filter(pl.col("number") > pl.col("number").min())["plot"]
        message = (
            f"This year is a later visit to some plots than to the others: {some_as_written(table, ahead)}. "
            "If the fieldwork ran past New Year, give its dates, or a column of visits."
        )
        findings.note(table.name, message, "warning", column=table.headings["year"])


def _at_an_end(
    tables: Tables, marked: Mapping[str, pl.DataFrame], end: str, spec: InventorySpec, findings: Findings
) -> dict[str, pl.Series]:
    for role, each in marked.items():
        is_unordered = pl.lit(each["order"].is_null() & each["label"].is_not_null())
        message = "To be put in order, a visit must be a number or a date."
        findings.check(tables[role], [Rule(is_unordered, "visit", message)])
    if len({each["slack"][0] for each in marked.values() if len(each)}) > 1:
        names = " and ".join(tables[role].name for role in marked)
        findings.note(names, "One tells its visits by date and another by number. Give both the same visit column.")
        findings.stop_on_errors()
    time = pl.col("order") * (1 if end == "last" else -1)
    leading = [each for role, each in marked.items() if role in ("trees", "plots")] or list(marked.values())
    visits = pl.concat(leading).drop_nulls().unique()
    ends = visits.group_by("plot").agg(end=time.max())
    if "trees" in marked and "plots" not in marked:
        # A plot lags if it ends at a visit that others have gone beyond.
        passed = visits.join(ends, "plot").filter(time < pl.col("end")).select((time + pl.col("slack")).max()).item()
        lags = pl.col("end") <= passed if passed is not None else pl.lit(False)
        if are_empty(tables["trees"], ends.filter(lags)["plot"], f"have no rows at the {end} visit", spec, findings):
            ends = ends.filter(~lags)
    is_kept = (time >= pl.col("end") - pl.col("slack")).fill_null(False)
    return {
        role: each.join(ends, "plot", "left", maintain_order="left").select(is_kept).to_series()
        for role, each in marked.items()
    }


def _is_absent(marked: pl.DataFrame, kept: pl.Series) -> pl.Series:
    return ~marked["plot"].is_in(marked["plot"].filter(kept).implode())


def _only(
    tables: Tables, role: str, marked: pl.DataFrame, kept: pl.Series, spec: InventorySpec, findings: Findings
) -> FieldTable:
    table = tables[role]
    frame = table.frame.filter(kept)
    # A plot list may name a visit at which no plot had trees.
    if (
        frame.is_empty()
        and len(kept)
        and (role == "plots" or "plots" not in tables or not tables["plots"].has("visit"))
    ):
        findings.note(table.name, "No row is of this visit.", column=table.headings.get("visit", ""), value=spec.visit)
        findings.stop_on_errors()
    if role == "trees" and "plots" not in tables:
        absent = _is_absent(marked, kept)
        are_permanent = (~absent & ~kept).any()
        if are_permanent and are_empty(table, marked["plot"].filter(absent), _ABSENT, spec, findings):
            is_marker = absent & marked["plot"].is_first_distinct()
            bare = table.frame.filter(is_marker).select(each for each in _OF_THE_PLOT if each in frame.columns)
            frame = pl.concat([frame, bare], how="diagonal").sort("row", maintain_order=True)
    findings.leave_out(table, table.frame.join(frame, "row", "anti")["row"], FATES["other_visit"])
    return replace(table, frame=frame)
