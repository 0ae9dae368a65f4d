"""Joins FVS's tables, from one file or several, into runs and their rows."""

from collections.abc import Callable, Sequence

import polars as pl

from standbook.files.errors import FileError
from standbook.files.fvs.columns import HEADINGS, NUMBERS, TEXTS, FvsTable
from standbook.files.fvs.database import is_database, tables_in_database
from standbook.files.fvs.exports import tables_in_export
from standbook.forest.conversions import HA_PER_ACRE, M3_PER_CUBIC_FOOT
from standbook.forest.growth.forest import some_of
from standbook.forest.growth.fvs import FvsFile, FvsOutput

_KEY = ("run", "year")
_NEEDED = ("above", "below", "removed")
_CARBON = (*_NEEDED, "standing_dead", "down_dead", "burned")
_VOLUMES = ("standing", "cut", "sawlog")
_ABOUT_RUNS = (*TEXTS.values(), "sampling_weight", "file")


def read_fvs(files: Sequence[FvsFile], content_of: Callable[[FvsFile], bytes]) -> FvsOutput:
    tables, notices = [], []
    for file in files:
        content = content_of(file)
        found, notice = (
            (tables_in_database(content, file.name), "")
            if is_database(content)
            else tables_in_export(content, file.name)
        )
        if not found:
            raise FileError(
                f"{file.name} has none of FVS's tables: FVS_Carbon, FVS_Cases, FVS_Hrv_Carbon or FVS_Summary2."
            )
        tables += [_checked(each, file.name) for each in found]
        notices += [notice] if notice else []
    if not any("above" in each.frame.columns and each.frame.height for each in tables):
        raise FileError("There is no FVS_Carbon table. Run FVS with the keywords CarbRept and CarbReDB.")
    frames = _with_runs(tables)
    carbon = _one_row_a_year([each for each in frames if "above" in each.columns], _CARBON, "FVS_Carbon")
    runs = _runs(frames, carbon)
    rows = _with_volumes(_with_merchantable(carbon, frames), frames, runs)
    places = runs.select("run").with_row_index("place")
    rows = rows.join(places, "run").drop("run").rename({"place": "run"}).sort(_KEY)
    return FvsOutput(runs.drop("run"), rows, tuple(notices))


def _checked(table: FvsTable, file: str) -> FvsTable:
    frame = table.frame.with_columns(
        pl.col(pl.String).str.replace_all(r"[\s\x00-\x1f]+", " ").str.strip_chars().replace("", None), file=pl.lit(file)
    )
    is_yearly = bool(set(frame.columns) & (set(NUMBERS.values()) - {"sampling_weight"}))
    identity = "case_id" if "case_id" in frame.columns else "stand"
    for column in (identity, *(["year"] if is_yearly else []), *(_NEEDED if "above" in frame.columns else [])):
        if column not in frame.columns:
            raise FileError(f"{table.name} has no column {HEADINGS[column]}.")
        if frame[column].null_count():
            row = frame.filter(pl.col(column).is_null())["row"][0]
            raise FileError(f"{table.name}, row {row}: {HEADINGS[column]} is blank.")
    for column in frame.select(pl.col(pl.Float64)).columns:
        value = pl.col(column)
        is_sound = value.is_between(1000, 3000) & (value % 1 == 0) if column == "year" else value.is_between(-1e-3, 1e9)
        for row, wrong in frame.filter(~is_sound).select("row", column).head(1).rows():
            raise FileError(f"{table.name}, row {row}: {HEADINGS[column]} cannot be {wrong:g}.")
    return FvsTable(table.name, frame.with_columns(pl.col(pl.Float64).clip(0)))


def _with_runs(tables: list[FvsTable]) -> list[pl.DataFrame]:
    """A run is a CaseID. Exports may lack it, and then a run is a stand with what else all the tables say of it."""
    shared = set.intersection(*(set(each.frame.columns) for each in tables))
    key: list[str] = (
        ["case_id"] if "case_id" in shared else [each for each in ("stand", "mgmt_id", "run_title") if each in shared]
    )
    if key[:1] not in (["case_id"], ["stand"]):
        raise FileError("The tables cannot be joined: each needs a CaseID, or each a StandID.")
    if key == ["stand"] and all("above" in each.frame.columns for each in tables):
        key.append("file")
    run = pl.concat_str([pl.col(each).fill_null("") for each in key], separator="\n")
    return [each.frame.with_columns(run=run) for each in tables]


def _stacked(frames: list[pl.DataFrame], columns: Sequence[str]) -> pl.DataFrame:
    def column(frame: pl.DataFrame, name: str) -> pl.Expr:
        return pl.col(name) if name in frame.columns else pl.lit(None, pl.Float64).alias(name)

    return pl.concat(frame.select(*_KEY, *(column(frame, name) for name in columns)) for frame in frames)


def _one_row_a_year(frames: list[pl.DataFrame], columns: Sequence[str], table: str) -> pl.DataFrame:
    # A table that was joined to FVS_Summary2 has the same carbon on both rows of a harvest year.
    rows = _stacked(frames, columns).unique(maintain_order=True)
    for run, year in rows.filter(pl.struct(_KEY).is_duplicated()).select(_KEY).head(1).rows():
        raise FileError(
            f"{table} has different rows for {' '.join(run.split())} in {year:.0f}. Export it with CaseID, which "
            "tells runs apart."
        )
    return rows.sort(_KEY)


def _runs(frames: list[pl.DataFrame], carbon: pl.DataFrame) -> pl.DataFrame:
    # FVS_Cases comes first, since a spreadsheet is likelier to have spoilt the ids in the long tables.
    ordered = sorted(frames, key=lambda each: "year" in each.columns)
    described = pl.concat(
        (
            each.select("run", *(name for name in _ABOUT_RUNS if name in each.columns)).unique(
                "run", keep="first", maintain_order=True
            )
            for each in ordered
        ),
        how="diagonal",
    )
    runs = described.group_by("run", maintain_order=True).agg(pl.all().drop_nulls().first())
    runs = runs.join(carbon.select("run"), "run", "semi", maintain_order="left").with_columns(
        pl.lit(None, pl.Float64 if name == "sampling_weight" else pl.String).alias(name)
        for name in _ABOUT_RUNS
        if name not in runs.columns
    )
    if runs["stand"].null_count():
        raise FileError("Some runs have no StandID. Add the table FVS_Cases.")
    return runs


def _with_merchantable(carbon: pl.DataFrame, frames: list[pl.DataFrame]) -> pl.DataFrame:
    """FVS_Hrv_Carbon is cumulative."""
    harvested = [each for each in frames if "merch_removed" in each.columns]
    if not harvested:
        return carbon.with_columns(merch_removed=pl.lit(None, pl.Float64))
    rows = carbon.join(_one_row_a_year(harvested, ["merch_removed"], "FVS_Hrv_Carbon"), _KEY, "left").sort(_KEY)
    so_far = pl.col("merch_removed")
    rows = rows.with_columns(so_far - so_far.forward_fill().shift().fill_null(0).over("run"))
    if rows.select((so_far < -0.01).any()).item():
        raise FileError("Merch_Carbon_Removed falls from one year to the next, but FVS writes it as a running total.")
    return rows.with_columns(so_far.clip(0))


def _with_volumes(carbon: pl.DataFrame, frames: list[pl.DataFrame], runs: pl.DataFrame) -> pl.DataFrame:
    columns = [*(f"{each}_m3" for each in _VOLUMES), "cut_trees"]
    summaries = [
        each.with_columns(
            (pl.col(f"{name}_ft3") * (M3_PER_CUBIC_FOOT / HA_PER_ACRE)).alias(f"{name}_m3")
            for name in _VOLUMES
            if f"{name}_ft3" in each.columns
        )
        for each in frames
        if {"cut_ft3", "cut_m3"} & set(each.columns)
    ]
    if not summaries:
        return carbon.with_columns(pl.lit(None, pl.Float64).alias(each) for each in columns)
    # FVS_Summary2 has two rows in a harvest year. The one before the cut has the most of everything.
    volumes = _stacked(summaries, columns).group_by(_KEY).max()
    last = carbon.group_by("run").agg(last=pl.col("year").max())
    unseen = (
        volumes.join(carbon, _KEY, "anti")
        .join(last, "run")
        .filter(pl.col("cut_m3") > 0, pl.col("year") < pl.col("last"))
    )
    if unseen.height:
        names = some_of(
            f"{stand} in {year:.0f}" for stand, year in unseen.join(runs, "run").select("stand", "year").rows()
        )
        raise FileError(f"FVS_Carbon has no row for these cuts: {names}. Have FVS report carbon in every cycle.")
    return carbon.join(volumes, _KEY, "left")
