"""Unread columns that say how soil, litter or herbs were sampled."""

import re

import polars as pl

from standbook.files.inventory.unread import Doubt, Unread, word_set
from standbook.forest.inventory.soil_layers import DEPTHS, name_layers

_DEPTH = word_set("depth profundidad profundidade profondeur tiefe kedalaman")
_LAYER = _DEPTH | word_set("horizon horizonte capa camada couche top upper from desde von")
_REPLICATE = word_set(
    "replicate rep core pit quadrat frame subsample replica repeticion repeticao repetition wiederholung ulangan"
)
_SOIL_CARBON = word_set("soil soc carbon suelo solo sol boden tanah")
_FRAMES = word_set("frames quadrats marcos cadres rahmen")


def layers(column: Unread) -> Doubt | None:
    table = column.table
    if table.has("layer") or not table.has("soil_carbon", "soil_carbon_pct") or not column.varies_within_a_plot():
        return None
    are_apart = not (table.has("sample") and table.frame.select(*column.plot_ids(), "sample").is_duplicated().any())
    are_depths = column.texts.str.contains(DEPTHS).all() and column.matching(r"^0\D")
    is_like = column.says(_LAYER) or are_depths or pl.select(name_layers(pl.lit(column.bare))).item()
    cause = "This column looks like the soil's layers, and without it they would be averaged."
    return Doubt(cause, ["layer"]) if are_apart and is_like else None


def depth(column: Unread) -> Doubt | None:
    table = column.table
    if table.has("layer", "soil_depth") or not (table.has("soil_carbon") and column.says(_DEPTH)):
        return None
    meanings = ["layer"] * (table.role == "samples") + ["thickness_cm"] * (column.numbers is not None)
    cause = "This column looks like the soil's depth, without which a deeper sample at the next visit is a gain."
    return Doubt(cause, meanings) if meanings else None


def more_layers(column: Unread) -> Doubt | None:
    has_soil = column.numbers is not None and column.table.has("soil_carbon", "soil_carbon_pct")
    is_like = has_soil and column.says(_SOIL_CARBON) and re.search(DEPTHS, column.heading.lower())
    cause = "This column looks like one more layer of soil. To count it, give each layer a row of its own."
    return Doubt(cause, ()) if is_like else None


def replicates(column: Unread) -> Doubt | None:
    table = column.table
    if table.has("layer") or not (table.has("plot") and table.has("sample") and column.says(_REPLICATE)):
        return None
    differs = pl.col(column.name).drop_nulls().n_unique().over(*column.plot_ids(), "sample") > 1
    cause = "This column looks like separate samples under one name, which would be added up as its layers."
    return Doubt(cause, ["sample"]) if table.frame.select(differs.any()).item() else None


def frames(column: Unread) -> Doubt | None:
    is_count = column.says(_FRAMES) and column.numbers is not None and (column.numbers > 1).any()
    cause = "This column looks like a count of frames. The frame's area has to be that of all the frames weighed."
    return Doubt(cause, ()) if is_count and column.table.has("litter_mass", "herb_mass") else None
