"""NEON's vegetation structure: stems in one table, their species in another, and plots by year in a third."""

from collections.abc import Sequence

import polars as pl

from standbook.files.errors import FileError
from standbook.files.inventory.bundles.linked import LEFT_OUT, Linked, with_plots

MARKS = ({"plotid", "totalsampledareatrees"}, {"individualid", "taxonid"}, {"individualid", "plantstatus"})

_OF_THE_PLOT = ("totalsampledareatrees", "totalsampledareashrubsapling", "decimallatitude", "decimallongitude")


def _stacked(tables: Sequence[Linked]) -> Linked | None:
    """A download has a file for each site and month."""
    return Linked(tables[0].name, pl.concat([each.frame for each in tables], how="diagonal")) if tables else None


def _stem_tables(tables: Sequence[Linked]) -> list[Linked]:
    return [
        each for each in tables if each.has("plotid", "individualid", "stemdiameter") and "non-woody" not in each.name
    ]


def is_download(tables: Sequence[Linked]) -> bool:
    return bool(_stem_tables(tables))


def combined(tables: Sequence[Linked], name: str) -> tuple[pl.DataFrame, list[Linked]]:
    """The sheet, and the tables that went into it."""
    stem_tables = _stem_tables(tables)
    tag_tables = [each for each in tables if each.has("individualid", "taxonid") and not each.has("plantstatus")]
    plot_tables = [
        each for each in tables if each.has("plotid", "totalsampledareatrees") and not each.has("individualid")
    ]
    stems, tags, plots = map(_stacked, (stem_tables, tag_tables, plot_tables))
    if stems is None:
        raise FileError(f"{name} lacks NEON's table of apparent individuals.")
    frame = stems.frame
    if tags and not stems.has("taxonid"):
        # An individual is listed again whenever it is named anew, and the latest name holds.
        named = tags.frame.select(id=tags.text("individualid"), taxon=tags.text("taxonid"), day=tags.text("date"))
        latest = named.drop_nulls(["id", "taxon"]).sort("day", maintain_order=True).unique("id", keep="last")
        frame = frame.with_columns(
            taxonID=stems.text("individualid").replace_strict(latest["id"], latest["taxon"], default=None)
        )
    if plots:
        keys = {stems.heading(each): each for each in ("plotid", "eventid") if stems.has(each) and plots.has(each)}
        is_partial = plots.text("datacollected").str.contains("(?i)dendrometer|partial")
        is_missed = plots.text("samplingimpractical").fill_null("OK") != "OK"
        listed = plots.frame.select(
            *(plots.text(key).alias(heading or key) for heading, key in keys.items()),
            *(plots.text(key).alias(heading) for key in _OF_THE_PLOT if (heading := plots.heading(key))),
            pl.when(is_missed | is_partial)
            .then(pl.lit("Of a visit at which the plot was not fully measured"))
            .alias(LEFT_OUT),
            plots.text("treespresent").alias("\npresent"),
        ).unique(maintain_order=True)
        headings = [each for each in keys if each]
        if listed.select(headings).is_duplicated().any():
            raise FileError(f"{name}: {plots.name} describes a plot twice for one visit, in different ways.")
        # A plot with no stems is a zero only if the crew found no trees there.
        is_bare = (pl.int_range(pl.len()) >= len(frame)) & pl.col("\npresent").str.contains("(?i)^(y|present)")
        unmeasured = pl.when(is_bare).then(pl.lit("A plot with trees, none of which is in the table"))
        frame = with_plots(frame, listed, headings).with_columns(pl.coalesce(LEFT_OUT, unmeasured)).drop("\npresent")
    return frame, [*stem_tables, *tag_tables, *plot_tables]
