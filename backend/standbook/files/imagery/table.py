"""A table of the stocking index, with a row for each plot and year, or a column for each year."""

import re

import numpy as np
import polars as pl

from standbook.files.errors import FileError
from standbook.files.tables.long import POSITIONS, LongTable, read_long_table
from standbook.files.tables.sheets import Cell
from standbook.forest.benchmark.index import (
    MOST_DONORS,
    MOST_PROJECT_PLOTS,
    MOST_YEARS,
    USUAL_NO_DATA,
    Floats,
    IndexTable,
)
from standbook.questions.values import as_text

MAX_BYTES = 2**30
_COLUMNS = {
    "plot": ("plot id", "id", "plot name"),
    "group": ("type", "role"),
    "year": (),
    "stocking_index": ("si", "index", "ndvi", "ndfi"),
    **POSITIONS,
}
_GROUPS = dict.fromkeys(("project", "project plot", "treated", "treatment"), True) | dict.fromkeys(
    ("donor", "control", "donor plot", "control plot"), False
)


def _year_of(heading: Cell) -> str | None:
    found = re.fullmatch(r"(?:(?:si|index|ndvi|ndfi|year|x|y)[ _.]?)?((?:19|2\d)\d\d)", as_text(heading).lower())
    return found[1] if found else None


def read_index_table(content: bytes, name: str) -> IndexTable:
    if len(content) > MAX_BYTES:
        raise FileError(f"{name} is larger than 1 GB, the limit for a stocking index.")
    table = read_long_table(content, name, _COLUMNS, ["plot"], ("plot", "group"), _year_of)
    frame = table.frame
    years = [each for each in frame.columns if each.isdecimal()]
    if bool(years) == ("stocking_index" in frame) or bool(years) == ("year" in frame):
        raise FileError(f"{name} needs the columns “year” and “stocking_index”, or else a column for each year.")
    table.refuse(pl.col("plot").is_null(), "plot", "The plot has no name.")
    first = frame.with_row_index("at").select(pl.col("at").first().over(pl.col("plot").str.to_lowercase()))
    firsts, places = np.unique(first.to_series().to_numpy(), return_inverse=True)
    if len(firsts) > MOST_DONORS + MOST_PROJECT_PLOTS:
        raise FileError(f"{name} has {len(firsts):,} plots, and the limit is {MOST_DONORS:,} donors. Take a sample.")

    def of_each_plot(column: str, values: np.ndarray, why: str) -> np.ndarray:
        table.refuse(pl.Series(values != values[firsts][places]), column, why)
        return np.asarray(values[firsts])

    is_project, positions = np.zeros(len(firsts), bool), None
    if "group" in frame:
        groups = frame["group"].str.to_lowercase().replace_strict(_GROUPS, default=None, return_dtype=pl.Boolean)
        table.refuse(groups.is_null(), "group", "The group is “{}”, and has to be project or donor.")
        is_project = of_each_plot("plot", groups.to_numpy(), "An earlier row puts {} in the other group.")
    if "latitude" in frame or "longitude" in frame:
        if not ("latitude" in frame and "longitude" in frame):
            raise FileError(f"{name} needs both a latitude and a longitude, or neither.")
        table.check_positions()
        moved = "An earlier row puts {} in another place."
        positions = np.column_stack([of_each_plot("plot", frame[each].to_numpy(), moved) for each in POSITIONS][::-1])
    if not (values := _values(table, years, places, len(firsts))):
        raise FileError(f"{name} has no value of the index.")
    return IndexTable(frame["plot"].gather(firsts), is_project, values, positions, table.notices)


def _values(table: LongTable, columns: list[str], places: np.ndarray, plots: int) -> dict[int, Floats]:
    frame, every_row = table.frame, np.ones(len(places), bool)
    if not columns:
        year = pl.col("year")
        is_year = (year.is_between(1900, 2399) & (year % 1 == 0)).fill_null(False)
        table.refuse(~is_year, "year", "“{}” is no calendar year.")
    years = sorted(map(int, columns or frame["year"].unique()))
    if len(years) > MOST_YEARS:
        raise FileError(f"{table.name} has {len(years):,} years, and the limit is {MOST_YEARS}.")
    for column in columns or ["stocking_index"]:
        is_mark = pl.col(column).is_in([float(each) for each in USUAL_NO_DATA if each < 0]) | (
            pl.col(column).abs() > 1e12
        )
        table.refuse(is_mark, column, "{} seems to stand for no data. Leave such a cell blank.")
    found = {}
    for each in years:
        column = str(each) if columns else "stocking_index"
        given = frame[column].to_numpy()
        rows = (every_row if columns else frame["year"].to_numpy() == each) & ~np.isnan(given)
        values = np.full(plots, np.nan)
        values[places[rows]] = given[rows]
        if (values[places[rows]] != given[rows]).any():
            table.refuse(
                pl.Series(rows & (values[places] != given)), "plot", f"A later row gives {{}} another index for {each}."
            )
        if rows.any():
            found[each] = values
    return found
