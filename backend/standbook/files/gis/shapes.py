"""A file's shapes as it has them, and the choice among its layers."""

from collections.abc import Sequence
from itertools import compress
from typing import Any, NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from standbook.files.errors import AmbiguousFileError, FileError
from standbook.forest.land.layer import LayerSource
from standbook.questions.fields import Option

MAX_FEATURES = 50_000
MAX_VERTICES = 5_000_000
DEGREES = "OGC:CRS84"
ALL_LAYERS = "*"

BAD_SHAPE = (ValueError, TypeError, KeyError, IndexError, AttributeError, OverflowError, shapely.errors.ShapelyError)

Points = list[tuple[float, float]]
Features = list[tuple[BaseGeometry | None, dict[str, Any]]]


class Shapes(NamedTuple):
    features: Features
    projection: str | None
    is_declared: bool = True
    """False where the projection is only what the format assumes."""
    notices: Sequence[str] = ()

    def noting(self, *notices: str) -> "Shapes":
        return self._replace(notices=[*self.notices, *notices])


def chosen_layer(source: LayerSource, layers: Sequence[str], *, can_join: bool = False) -> str:
    if not layers:
        raise FileError(f"{source.name} holds no layer of polygons.")
    if source.layer in layers or (len(layers) == 1 and not source.layer):
        return source.layer or layers[0]
    if len(alike := [each for each in layers if each.casefold() == source.layer.casefold()]) == 1:
        return alike[0]
    options = [*(Option(each, each) for each in layers), *([Option(ALL_LAYERS, "All of them")] if can_join else [])]
    cause = f"it has no layer “{source.layer}”. Say" if source.layer else "say"
    also = f"; or {ALL_LAYERS} for all of them" if can_join else ""
    raise AmbiguousFileError(
        f"{source.name}: {cause} which layer to read: {', '.join(layers)}{also}.", "layer", options
    )


def joined(source: LayerSource, parts: Sequence[Shapes]) -> Shapes:
    if len({each.projection for each in parts}) > 1:
        raise FileError(f"{source.name}: its layers declare different projections, so only one of them can be read.")
    features = [feature for each in parts for feature in each.features]
    notices = list(dict.fromkeys(notice for each in parts for notice in each.notices))
    return Shapes(features, parts[0].projection, all(each.is_declared for each in parts), notices)


def too_many_shapes(name: str) -> FileError:
    return FileError(f"{name} has over {MAX_FEATURES:,} shapes or {MAX_VERTICES:,} vertices, the limits.")


def not_read(layers: Sequence[str]) -> list[str]:
    return [f"These layers were not read: {', '.join(layers)}."] if layers else []


def polygon_from(shell: Points, holes: Sequence[Points], where: str, notices: list[str]) -> shapely.Polygon:
    """A ring of fewer than three points encloses nothing, so it is no reason to refuse the rest."""
    is_ring = [len({*map(tuple, each[:4])}) > 2 or len({*map(tuple, each)}) > 2 for each in (shell, *holes)]
    if not all(is_ring):
        notices.append(f"{where}: a ring with fewer than three corners was passed over.")
    return shapely.Polygon(shell, [*compress(holes, is_ring[1:])]) if is_ring[0] else shapely.Polygon()
