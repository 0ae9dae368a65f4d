"""The tables and columns of FVS's output that are read."""

import re
from typing import NamedTuple

import polars as pl

from standbook.files.tables.headings import heading_key, name_in
from standbook.files.tables.sheets import Cell

TABLE_NAME = re.compile(r"fvs_(cases|carbon|hrv_carbon|summary2?)(_east)?(_metric)?", re.IGNORECASE)

TEXTS = {
    "CaseID": "case_id",
    "StandID": "stand",
    "MgmtID": "mgmt_id",
    "RunTitle": "run_title",
    "KeywordFile": "keyword_file",
    "Variant": "variant",
}
NUMBERS = {
    "Year": "year",
    "SamplingWt": "sampling_weight",
    "Aboveground_Total_Live": "above",
    "Belowground_Live": "below",
    "Standing_Dead": "standing_dead",
    "Forest_Down_Dead_Wood": "down_dead",
    "Total_Removed_Carbon": "removed",
    "Carbon_Released_From_Fire": "burned",
    "Merch_Carbon_Removed": "merch_removed",
    "MCuFt": "standing_ft3",
    "RMCuFt": "cut_ft3",
    "RSCuFt": "sawlog_ft3",
    "MCuM": "standing_m3",
    "RMCuM": "cut_m3",
    "RSCuM": "sawlog_m3",
    "RTpa": "cut_trees",
    "RTph": "cut_trees",
}
HEADINGS = {name: heading for heading, name in (TEXTS | NUMBERS).items()}
_BY_KEY = {heading_key(heading): name for heading, name in (TEXTS | NUMBERS).items()}


class FvsTable(NamedTuple):
    name: str
    frame: pl.DataFrame
    """`row`, and those of the columns above that it has."""


def column_named(heading: Cell) -> str | None:
    return _BY_KEY.get(heading_key(name_in(heading)))
