"""A GIS file as valid polygons in degrees."""

import hashlib
import math
import re
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from shapely.geometry.base import BaseGeometry

from standbook.figures.numerals import display, shortened
from standbook.files.errors import AmbiguousFileError, FileError
from standbook.files.gis.formats import MAX_BYTES, read_shapes
from standbook.files.gis.loops import enclosed_by_loops, lines_in
from standbook.files.gis.shapes import DEGREES, MAX_FEATURES, MAX_VERTICES, Shapes, too_many_shapes
from standbook.files.gis.strays import stray_corners
from standbook.forest.land.geometry import area_ha, as_array, common_land, place_of, polygons_in
from standbook.forest.land.layer import Feature, Layer, LayerSource, Shared
from standbook.questions.values import as_text

__all__ = ["MAX_BYTES", "read_layer"]

_MOST_OVERLAPS = 200_000
_MOST_STRAYS = 20

_CODE = re.compile(r"(?:(EPSG|ESRI)[: ]*)?(\d{4,6})", re.IGNORECASE)
_DECLARED = re.compile(r"\w+:\w+|urn:ogc:def:crs:[\w:.]+|https?://www\.opengis\.net/def/crs/[\w/.]+|\w+\[.*", re.DOTALL)
# An edge that is straight on a grid is not quite a geodesic, so long ones are cut into lengths of this many metres.
_EDGE_M = 1000


class _Found(NamedTuple):
    number: int
    shape: BaseGeometry
    attributes: dict[str, str]


def read_layer(source: LayerSource, content: bytes) -> Layer:
    if len(content) > MAX_BYTES:
        raise FileError(f"{source.name} is larger than {MAX_BYTES // 2**20} MB, the limit for a GIS file.")
    found = read_shapes(source, content)
    notices = list(found.notices)
    kept = _with_land(source, found, notices)
    shapes = np.array([each.shape for each in kept], dtype=object)
    if len(kept) > MAX_FEATURES or shapely.get_num_coordinates(shapes).sum() > MAX_VERTICES:
        raise too_many_shapes(source.name)
    crs = _projection(source, found, notices)
    in_degrees = _in_degrees(source, shapes, crs, is_declared=found.is_declared)
    notices += [
        f"Feature {kept[at].number} has a corner far from all its others, at x {x:.10g}, y {y:.10g}. It is read as it "
        "stands, so check that it is no slip."
        for at, x, y in islice(stray_corners(shapes, in_degrees=crs.is_geographic), _MOST_STRAYS)
    ]
    features, faults = [], []
    for each, shape in zip(kept, in_degrees, strict=True):
        repaired, fault = _valid(shape)
        if repaired.is_empty:
            faults.append(f"{each.number}: it encloses no land ({fault})")
            continue
        features.append(_feature(each._replace(shape=repaired)))
        if fault:
            notices.append(
                f"Feature {each.number} was repaired: {fault}. It now covers {display(area_ha(repaired), 2)} ha."
            )
    if not features:
        raise FileError(f"{source.name}, feature {faults[0]}.")
    notices += [f"Feature {each}, and was passed over." for each in faults]
    return Layer(source.name, features, crs.name, notices, _shared(source, features))


def _feature(found: _Found) -> Feature:
    digest = hashlib.sha256(found.shape.wkb).hexdigest()[:24]
    return Feature(found.number, found.attributes, area_ha(found.shape), digest, lambda: found.shape)


def _shared(source: LayerSource, features: list[Feature]) -> list[Shared]:
    pairs = islice(common_land(as_array([each.shape for each in features])), _MOST_OVERLAPS + 1)
    if len(found := [Shared(one, other, area_ha(land), place_of(land)) for one, other, land in pairs]) > _MOST_OVERLAPS:
        raise FileError(f"{source.name} has over {_MOST_OVERLAPS:,} pairs of shapes that overlap. Remove the copies.")
    return found


def _with_land(source: LayerSource, found: Shapes, notices: list[str]) -> list[_Found]:
    """Lines that close are land only in a file with no polygons. Beside polygons they may be roads or buffers."""
    shapes = [shape for shape, _ in found.features]
    has_polygons = any(map(polygons_in, shapes))
    land = [*map(polygons_in if has_polygons else enclosed_by_loops, shapes)]
    kept = [
        _Found(number, shapely.force_2d(shapely.MultiPolygon(parts)), _texts(attributes))
        for number, (parts, (_, attributes)) in enumerate(zip(land, found.features, strict=True), 1)
        if parts
    ]
    if not kept:
        raise FileError(f"{source.name} holds no polygons, and no line that comes back to its start.")
    if not has_polygons:
        notices.append(
            f"It has no polygons. Lines that come back to their start were closed, and read as land: {len(kept):,}."
        )
    null = sum(each is None for each in shapes)
    of_land = [(shape, parts) for shape, parts in zip(shapes, land, strict=True) if parts]
    counts = {
        "Features with no shape were passed over": null,
        "Features that are not polygons were passed over": len(shapes) - len(kept) - null,
        "Lines within features that also hold land were passed over": sum(
            len(lines_in(shape)) - (0 if has_polygons else len(parts)) for shape, parts in of_land
        ),
        "Lines that close are not counted as land beside polygons. Make polygons of any that are": sum(
            len(enclosed_by_loops(shape)) for shape, parts in zip(shapes, land, strict=True) if not parts
        ),
    }
    notices += [f"{what}: {count:,}." for what, count in counts.items() if count]
    return kept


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


def _valid(shape: BaseGeometry) -> tuple[BaseGeometry, str]:
    """With what was wrong, if anything."""
    if shape.is_valid:
        return shape, ""
    parts = polygons_in(shape)
    # GeoJSON cuts land in two at 180°, so its halves share an edge.
    if len(parts) > 1 and all(each.is_valid for each in parts) and 180 in shapely.get_coordinates(shape)[:, 0]:
        joined = shapely.MultiPolygon(polygons_in(shapely.union_all(parts)))
        if math.isclose(joined.area, sum(each.area for each in parts)):
            return joined, ""
    cause, _, place = shapely.is_valid_reason(shape).rstrip("]").partition("[")
    longitude, latitude = map(float, place.split()[:2])
    fault = f"{cause.lower()} at latitude {latitude:.5f}, longitude {(longitude + 180) % 360 - 180:.5f}"
    repaired = shapely.MultiPolygon(polygons_in(shapely.make_valid(shape, method="structure", keep_collapsed=False)))
    return repaired, fault
