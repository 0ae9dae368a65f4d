"""The land of a first estimate, from a GIS file or from corners that were drawn or typed."""

import json
import re

import shapely

from standbook.files.errors import FileError
from standbook.files.gis.reading import read_layer
from standbook.forest.estimate.forecast import Land
from standbook.forest.land.layer import LayerSource

MOST_CORNERS = 100
_CORNER = re.compile(r"\s*([-+]?\d+(?:\.\d+)?)\s*[,;\s]\s*([-+]?\d+(?:\.\d+)?)\s*", re.ASCII)


def land_in(source: LayerSource, content: bytes) -> Land:
    layer = read_layer(source, content)
    parcels = layer.parcels("")
    middle = shapely.GeometryCollection([each.shape for each in parcels]).centroid
    # Rounded down, so that it is never beyond the boundary.
    hectares = int(layer.area_ha * 1e4) / 1e4
    return Land(hectares, middle.y, [*layer.notices, *layer.overlap_notices(parcels)])


def from_corners(text: str) -> bytes:
    """GeoJSON, from a latitude and a longitude on each line."""
    ring = []
    for number, line in enumerate(filter(str.strip, text.replace("−", "-").splitlines()), 1):
        corner = _CORNER.fullmatch(line)
        if not corner or abs(float(corner[1])) > 90 or abs(float(corner[2])) > 180:
            raise FileError(f"Corner {number}, “{line[:40]}”, is not a latitude and a longitude, such as -3.1, 37.25.")
        ring.append([float(corner[2]), float(corner[1])])
    if not 3 <= len(ring) <= MOST_CORNERS:
        raise FileError(f"A boundary needs from 3 to {MOST_CORNERS} corners, not {len(ring)}.")
    shape = {"type": "Polygon", "coordinates": [ring if ring[0] == ring[-1] else [*ring, ring[0]]]}
    feature = {"type": "Feature", "properties": {"name": "Drawn boundary"}, "geometry": shape}
    return json.dumps({"type": "FeatureCollection", "features": [feature]}).encode()
