"""Corners that lie far from the rest of their shape, as a mistyped coordinate or a lost GPS fix does."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

_LONG_SHARE = 0.15
# How many times all the short edges together. A strip's long sides do not meet, so it takes more to doubt those.
_SPIKE, _LEAP = 3, 50


def stray_corners(shapes: NDArray[Any], *, in_degrees: bool) -> Iterator[tuple[int, float, float]]:
    """Each with its shape's place, and its two coordinates. A triangle has none, however thin."""
    parts, owners = shapely.get_parts(shapes, return_index=True)
    outlines = shapely.get_exterior_ring(parts)
    points, rings = shapely.get_coordinates(outlines, return_index=True)
    east, north = np.diff(points, axis=0).T
    lengths = np.hypot((east + 180) % 360 - 180 if in_degrees else east, north)
    edges = np.flatnonzero((np.diff(rings) == 0) & (lengths > 0))
    rings, lengths = rings[edges], lengths[edges]
    before = np.arange(len(edges)) - 1
    firsts = np.flatnonzero(np.diff(rings, prepend=-1))
    before[firsts] += np.bincount(rings)[rings[firsts]]
    is_short = lengths < _LONG_SHARE * np.bincount(rings, lengths)[rings]
    shorts, rest = (np.bincount(rings, each)[rings] for each in (is_short, lengths * is_short))
    is_spike = (np.minimum(lengths, lengths[before]) > _SPIKE * rest) & (shorts > 1)
    is_leap = (lengths > _LEAP * rest) & (shorts > 3) & is_short[before]
    named = set()
    for at in np.flatnonzero(is_spike | is_leap):
        ends = points[edges[at] : edges[at] + 1 + is_leap[at]]
        middle = np.median(shapely.get_coordinates(outlines[rings[at]]), axis=0)
        x, y = max(ends, key=lambda each: np.hypot(*(each - middle)))
        if (found := (int(owners[rings[at]]), x, y)) not in named:
            named.add(found)
            yield found
