"""Which of two inventories' plots are the same ones."""

import numpy as np
import shapely

from standbook.forest.inventory.codes import key_of
from standbook.monitoring.measuring import Measurement

_SAME_PLACE_DEGREES = 0.0002
"""About 20 m, which is what a receiver can be out by under trees."""


def _places(found: Measurement) -> dict[str, int]:
    return {key_of(name): place for place, name in enumerate(found.stocks.sample.plots.names)}


def _on_the_same_ground(earlier: Measurement, later: Measurement) -> dict[int, int]:
    tables = (each.stocks.inventory.plots.select("longitude", "latitude").to_numpy() for each in (earlier, later))
    then, now = (np.where(np.isnan(each).any(axis=1), None, shapely.points(np.nan_to_num(each))) for each in tables)
    nearest = shapely.STRtree(then).query_nearest(now, _SAME_PLACE_DEGREES, all_matches=False)
    return dict(zip(nearest[1].tolist(), nearest[0].tolist(), strict=True))


def permanent_plots(earlier: Measurement, later: Measurement) -> dict[int, int]:
    """Each plot's later place, by its earlier one. Nothing where most have other names and lie on other ground."""
    then, now = _places(earlier), _places(later)
    least = min(len(then), len(now)) / 2
    if len(shared := {then[key]: place for key, place in now.items() if key in then}) <= least:
        shared = _on_the_same_ground(earlier, later)
    return shared if len(shared) > least else {}


def plot_sizes(found: Measurement) -> list[float | None]:
    """In m², as declared. The design's largest nest takes the place of a plot's own area."""
    largest = max(found.spec.nests, key=lambda each: each.from_dbh_cm, default=None)
    return [(largest and largest.area_m2) or each for each in found.stocks.inventory.plots["plot_area"].to_list()]
