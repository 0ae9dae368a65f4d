"""Lists that a project keeps of its land and its trees: the parcels' start dates, and a census of planting units."""

import polars as pl

from standbook.files.errors import FileError
from standbook.files.tables.long import POSITIONS, read_long_table
from standbook.forest.census import MOST_UNITS, PlantingUnits
from standbook.forest.land.instances import Instance

_UNITS = {
    "unit": ("unit id", "id", "tree", "tree id", "planting unit"),
    "year": ("year planted", "planted"),
    "species": (),
    **POSITIONS,
}
_INSTANCES = {
    "parcel": ("name", "id", "parcel id", "instance"),
    "start_date": ("start", "date", "planted"),
    "approach": (),
    "area_ha": ("hectares", "ha"),
}
_MOST_INSTANCES = 50_000


def read_planting_units(content: bytes, name: str) -> PlantingUnits:
    table = read_long_table(content, name, _UNITS, _UNITS, ("unit", "species"))
    if table.frame.height > MOST_UNITS:
        raise FileError(f"{name} lists over {MOST_UNITS:,} planting units, the limit for one cohort.")
    for column in ("unit", "species", "year"):
        table.refuse(pl.col(column).is_null(), column, f"The {column} is missing.")
    table.refuse(~pl.col("unit").str.to_lowercase().is_first_distinct(), "unit", "{} is listed twice.")
    table.refuse(~pl.col("year").is_between(1900, 2399) | (pl.col("year") % 1 != 0), "year", "{} is no calendar year.")
    table.check_positions()
    return PlantingUnits(table.frame.drop("row").cast({"year": pl.Int32}), table.notices)


def read_instances(content: bytes, name: str) -> list[Instance]:
    table = read_long_table(content, name, _INSTANCES, ("parcel", "start_date"), ("parcel", "start_date", "approach"))
    if table.frame.height > _MOST_INSTANCES:
        raise FileError(f"{name} lists over {_MOST_INSTANCES:,} parcels, the limit.")
    table.refuse(pl.col("parcel").is_null(), "parcel", "The parcel has no name.")
    table.refuse(~pl.col("parcel").str.to_lowercase().is_first_distinct(), "parcel", "{} is listed twice.")
    if "area_ha" in table.frame:
        table.refuse(
            ~pl.col("area_ha").is_between(1e-6, 1e8).fill_null(False), "area_ha", "“{}” is no area in hectares."
        )
    return [
        Instance(row["parcel"], row["start_date"] or "", row.get("approach") or "", row.get("area_ha"))
        for row in table.frame.iter_rows(named=True)
    ]
