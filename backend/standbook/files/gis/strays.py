"""Corners that lie far from the rest of their shape, as a mistyped coordinate or a lost GPS fix does."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

# The way to the corner and back is this share of the ring's length.
_DETOUR = 0.9


def stray_corners(shapes: NDArray[Any], *, in_degrees: bool) -> Iterator[tuple[int, float, float]]:
    """Each with its shape's place, and its two coordinates. A triangle has none, however thin."""
    parts, owners = shapely.get_parts(shapes, return_index=True)
    points, rings = shapely.get_coordinates(shapely.get_exterior_ring(parts), return_index=True)
    east, north = np.diff(points, axis=0).T
    lengths = np.hypot((east + 180) % 360 - 180 if in_degrees else east, north)
    edges = np.flatnonzero((np.diff(rings) == 0) & (lengths > 0))
    rings, lengths = rings[edges], lengths[edges]
    counts = np.bincount(rings)
    before = np.arange(len(edges)) - 1
    firsts = np.flatnonzero(np.diff(rings, prepend=-1))
    before[firsts] += counts[rings[firsts]]
    is_stray = (lengths + lengths[before] > _DETOUR * np.bincount(rings, lengths)[rings]) & (counts[rings] > 3)
    for at in np.flatnonzero(is_stray):
        x, y = points[edges[at]]
        yield int(owners[rings[at]]), x, y
