"""The merchantable boles of an inventory's live trees."""

from collections.abc import Collection

import numpy as np
import polars as pl

from standbook.figures.figure import Figure, leaf
from standbook.figures.origins import Measured, Name
from standbook.figures.units import T_DRY_MATTER_PER_HA
from standbook.forest.inventory.codes import key, key_of
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.inventory.stocks import Stocks

_PARTS = (("bole", "Merchantable boles with their bark"), ("above", "Whole trees above ground"))


def boles_and_trees(stocks: Stocks, spec: InventorySpec, without: Collection[str] = ()) -> list[Figure]:
    """Dry matter by plot, leaving out the species named. Raises LookupError for one that the inventory lacks."""
    inventory, sample = stocks.inventory, stocks.sample
    values = [inventory.plots[f"{part}_biomass"].to_numpy() for part, _ in _PARTS]
    note = "The sum, over the plot's live trees, of each one's weight × its trees per hectare."
    if without and (trees := inventory.trees) is not None:
        known = {key_of(each or "") for each in trees["species"].unique()}
        if unknown := [each for each in without if key_of(each) not in known]:
            raise LookupError(f"The inventory has no species called “{unknown[0]}”.")
        kept = trees.filter(~key(pl.col("species")).is_in([*map(key_of, without)]).fill_null(False))
        places = kept["plot_place"].to_numpy()
        note = f"{note} Left out: {'; '.join(without)}."
        tonnes = ((kept[f"{part}_kg"] * kept["expansion"] / 1000).fill_null(0).to_numpy() for part, _ in _PARTS)
        values = [np.bincount(places, each, len(sample.plots)) for each in tonnes]
    return [
        leaf(
            each,
            sample.plots,
            T_DRY_MATTER_PER_HA,
            Name(f"{label}, on the plot", f"B_{part}", None, sample.subject),
            Measured(spec.key, f"{part}_biomass", note),
        )
        for each, (part, label) in zip(values, _PARTS, strict=True)
    ]
