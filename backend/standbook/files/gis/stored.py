"""A layer that has been read, as it is stored: a summary that every page can afford, and its shapes apart."""

import json
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from itertools import accumulate

import shapely
from shapely.geometry.base import BaseGeometry

from standbook.forest.land.layer import Feature, Layer, Shared


def as_stored(layer: Layer) -> tuple[bytes, bytes]:
    """Any attribute may come to name the strata, so the joint areas of all are worked out now."""
    for attribute in layer.attributes if layer.shared else ():
        with suppress(LookupError):
            layer.strata(attribute)
    shapes = [each.shape.wkb for each in layer.features]
    ends = list(accumulate(map(len, shapes)))
    summary = {
        "area_ha": layer.area_ha,
        "features": [
            [each.number, each.attributes, each.area_ha, each.digest, start, end]
            for each, start, end in zip(layer.features, [0, *ends], ends, strict=False)
        ],
        "projection": layer.projection,
        "notices": layer.notices,
        "shared": layer.shared,
        "joint_areas": list(layer.joint_areas.items()),
    }
    return json.dumps(summary, separators=(",", ":")).encode(), b"".join(shapes)


def from_stored(name: str, summary: bytes, shapes: Callable[[], bytes]) -> Layer:
    found, content = json.loads(summary), cache(shapes)

    def shape(start: int, end: int) -> BaseGeometry:
        return shapely.from_wkb(content()[start:end])

    return Layer(
        name,
        [
            Feature(number, named, hectares, digest, partial(shape, *span))
            for number, named, hectares, digest, *span in found["features"]
        ],
        found["projection"],
        found["notices"],
        [Shared(*each) for each in found["shared"]],
        {tuple(places): hectares for places, hectares in found["joint_areas"]},
    )
