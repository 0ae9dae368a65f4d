"""A GIS file as valid polygons in degrees."""

import re
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from shapely.geometry.base import BaseGeometry

from standbook.figures.numerals import display, shortened
from standbook.files.errors import AmbiguousFileError, FileError
from standbook.files.gis.formats import DEGREES, MAX_BYTES, Shapes, read_shapes
from standbook.forest.land.geometry import area_ha, polygons_in
from standbook.forest.land.layer import Feature, Layer, LayerSource
from standbook.questions.values import as_text

__all__ = ["MAX_BYTES", "read_layer"]

MAX_FEATURES = 50_000
MAX_VERTICES = 5_000_000

_CODE = re.compile(r"(?:(EPSG|ESRI)[: ]*)?(\d{4,6})", re.IGNORECASE)
_DECLARED = re.compile(r"\w+:\w+|urn:ogc:def:crs:[\w:.]+|https?://www\.opengis\.net/def/crs/[\w/.]+|\w+\[.*", re.DOTALL)
# An edge that is straight on a grid is not quite a geodesic, so long ones are cut into lengths of this many metres.
_EDGE_M = 1000


def read_layer(source: LayerSource, content: bytes) -> Layer:
    if len(content) > MAX_BYTES:
        raise FileError(f"{source.name} is larger than {MAX_BYTES // 2**20} MB, the limit for a GIS file.")
    found = read_shapes(source, content)
    kept = [
        Feature(number, shapely.force_2d(shapely.MultiPolygon(parts)), _texts(attributes))
        for number, (shape, attributes) in enumerate(found.features, 1)
        if shape is not None and (parts := polygons_in(shape))
    ]
    if not kept:
        raise FileError(f"{source.name} holds no polygons. Points and lines have no area.")
    shapes = np.array([each.shape for each in kept], dtype=object)
    if len(kept) > MAX_FEATURES or shapely.get_num_coordinates(shapes).sum() > MAX_VERTICES:
        raise FileError(f"{source.name} has over {MAX_FEATURES:,} shapes or {MAX_VERTICES:,} vertices, the limits.")
    notices = []
    if skipped := len(found.features) - len(kept):
        notices.append(f"Features that are not polygons were passed over: {skipped:,}.")
    crs = _projection(source, found, notices)
    in_degrees = _in_degrees(source, shapes, crs, is_declared=found.is_declared)
    features = [
        Feature(each.number, _valid(source.name, each.number, shape, notices), each.attributes)
        for each, shape in zip(kept, in_degrees, strict=True)
    ]
    return Layer(source.name, features, crs.name, notices)


def _texts(attributes: dict[str, Any]) -> dict[str, str]:
    """A number that is not there comes as NaN, which differs from itself."""
    return {
        as_text(name): " ".join(as_text(value).split()) for name, value in attributes.items() if name and value == value
    }


def _projection(source: LayerSource, found: Shapes, notices: list[str]) -> CRS:
    text = found.projection
    if source.projection:
        code = _CODE.fullmatch(source.projection.strip())
        text = f"{code[1] or 'EPSG'}:{code[2]}" if code else "not a code"
    elif not text:
        raise AmbiguousFileError(
            f"{source.name} does not say what its projection is. Give its code, such as EPSG:26913.", "projection", []
        )
    try:
        crs = CRS.from_user_input(text) if _DECLARED.fullmatch(text) else None
    except ProjError:
        crs = None
    if crs is None or not (crs.is_geographic or crs.is_projected):
        message = (
            f"{source.name}: “{shortened(source.projection or text)}” is not a known projection. Give a code such "
            "as EPSG:26913."
        )
        raise AmbiguousFileError(message, "projection", [])
    if source.projection and found.projection and found.is_declared:
        notices.append(f"It is read as {crs.name}, as you said, in place of the projection that it declares.")
    return crs


def _in_degrees(source: LayerSource, shapes: NDArray[Any], crs: CRS, *, is_declared: bool) -> NDArray[Any]:
    points = shapely.get_coordinates(shapes)
    fits_degrees = bool((np.abs(points) <= (360, 90)).all())
    if not (np.abs(points) < 1e9).all():
        raise FileError(f"{source.name} has a coordinate that is not a place on the Earth.")
    if crs.is_geographic != fits_degrees:
        said = f"as {crs.name} has them" if is_declared or source.projection else "and it declares no projection"
        kind = (
            "not degrees of longitude and latitude" if crs.is_geographic else "degrees by the look of them, not lengths"
        )
        raise AmbiguousFileError(
            f"{source.name}: its coordinates are {kind}, {said}. Give its projection's code.", "projection", []
        )
    edge = _EDGE_M / crs.axis_info[0].unit_conversion_factor
    if crs.is_projected and shapely.length(shapes).sum() / edge < MAX_VERTICES:
        shapes = np.where(shapely.is_valid(shapes), shapely.segmentize(shapes, edge), shapes)
    try:
        transformer = Transformer.from_crs(crs, DEGREES, always_xy=True)
        eastings, northings = shapely.get_coordinates(shapes).T
        points = np.column_stack(transformer.transform(eastings, northings, errcheck=True))
    except ProjError:
        raise AmbiguousFileError(
            f"{source.name}: its coordinates lie outside {crs.name}. Give its projection's code.", "projection", []
        ) from None
    if np.ptp(points[:, 0]) > 180 > np.ptp(points[:, 0] % 360):
        points[:, 0] %= 360
    return shapely.set_coordinates(shapes.copy(), points)


def _valid(name: str, number: int, shape: BaseGeometry, notices: list[str]) -> BaseGeometry:
    if shape.is_valid:
        return shape
    cause, _, place = shapely.is_valid_reason(shape).rstrip("]").partition("[")
    longitude, latitude = map(float, place.split()[:2])
    fault = f"{cause.lower()} at latitude {latitude:.5f}, longitude {(longitude + 180) % 360 - 180:.5f}"
    repaired = shapely.MultiPolygon(polygons_in(shapely.make_valid(shape, method="structure", keep_collapsed=False)))
    if repaired.is_empty:
        raise FileError(f"{name}, feature {number}: it encloses no land ({fault}).")
    notices.append(f"Feature {number} was repaired: {fault}. It now covers {display(area_ha(repaired), 2)} ha.")
    return repaired
