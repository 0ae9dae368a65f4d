"""Each format's shapes, as the file has them. The format is told from the content, never from the name."""

import json
import struct
import tempfile
import warnings
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import shapely
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from standbook.files.archive import unpack
from standbook.files.errors import AmbiguousFileError, FileError
from standbook.files.gis.shapes import (
    ALL_LAYERS,
    BAD_SHAPE,
    DEGREES,
    MAX_VERTICES,
    Features,
    Shapes,
    chosen_layer,
    joined,
    not_read,
    polygon_from,
    too_many_shapes,
)
from standbook.files.gis.xml_formats import from_xml
from standbook.files.text import decode
from standbook.forest.land.layer import LayerSource
from standbook.questions.values import as_text

MAX_BYTES = 200 * 2**20
"""Of a file, and of what it unpacks to."""

_SIDECARS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_IN_ARCHIVES = (".shp", ".kml", ".geojson", ".gpkg", ".kmz", ".gpx")
_SHAPEFILE = b"\x00\x00\x27\x0a"
_POLYGON_TYPES = (b"\x05", b"\x0f", b"\x19")
_DEEPEST_ARCHIVE = 2


def read_shapes(source: LayerSource, content: bytes, depth: int = 0) -> Shapes:
    if content.startswith(b"PK") and depth < _DEEPEST_ARCHIVE:
        return _from_archive(source, unpack(content, source.name, MAX_BYTES), depth)
    if content.startswith(b"SQLite format 3") and content[68:70] == b"GP":
        return _with_gdal(source, {"layer.gpkg": content})
    if content.startswith(_SHAPEFILE):
        raise FileError(f"{source.name} is one part of a shapefile. Zip it with its .shx, .dbf and .prj files.")
    start = content[:200].translate(None, b"\x00\xef\xbb\xbf\xff\xfe").lstrip()
    if start.startswith(b"<"):
        return from_xml(source, content)
    if start.startswith(b"{"):
        if _positions_in(content) > MAX_VERTICES:
            raise too_many_shapes(source.name)
        return _from_geojson(source.name, decode(content, source.name).text)
    raise FileError(f"{source.name} is not a zipped shapefile, GeoPackage, GeoJSON, KML, KMZ or GPX.")


def _from_archive(source: LayerSource, files: dict[str, bytes], depth: int, *, names_others: bool = True) -> Shapes:
    """A layer of one file among several is named `file/layer`."""
    suffixes = {
        path: PurePosixPath(path).suffix.lower() for path in files if not PurePosixPath(path).name.startswith(".")
    }
    found = [path for path, suffix in suffixes.items() if suffix in _IN_ARCHIVES]
    found = found or [path for path, suffix in suffixes.items() if suffix in (".json", ".zip")]
    stems = [path.removesuffix(path[-len(suffixes[path]) :]) for path in found]
    paths = {path if stems.count(stem) > 1 else stem: path for stem, path in zip(stems, found, strict=True)}
    with_land = [
        name for name, path in paths.items() if suffixes[path] != ".shp" or files[path][32:33] in _POLYGON_TYPES
    ]
    name = next((each for each in paths if f"{source.layer}/".startswith(f"{each}/")), None)
    inner = source.layer[len(name) + 1 :] if name else source.layer
    is_only = len(with_land or paths) == 1
    if name is None and source.layer == ALL_LAYERS and len(with_land) > 1:
        # A shapefile is one layer, but a KML file may have folders.
        layers = (f"{each}/{ALL_LAYERS}" if suffixes[paths[each]] in (".kml", ".kmz") else each for each in with_land)
        parts = [_from_archive(replace(source, layer=each), files, depth, names_others=False) for each in layers]
        return joined(source, parts).noting(*not_read([each for each in paths if each not in with_land]))
    if name is None:
        asked = replace(source, layer="") if is_only else source
        name = chosen_layer(asked, with_land or list(paths), can_join=len(with_land) > 1)
    path, others = paths[name], not_read([each for each in paths if each != name and names_others])
    if suffixes[path] == ".shp":
        if inner:
            chosen_layer(source, [name])
        return _from_shapefile(source, path[:-4], {each: files[each] for each in suffixes}).noting(*others)
    try:
        return read_shapes(replace(source, layer=inner), files[path], depth + 1).noting(*others)
    except AmbiguousFileError as error:
        if is_only:
            raise
        options = [each._replace(value=f"{name}/{each.value}") for each in error.options]
        raise AmbiguousFileError(f"{error} Write “{name}/” before its name.", error.setting, options) from None


def _from_shapefile(source: LayerSource, stem: str, files: dict[str, bytes]) -> Shapes:
    parts = {
        f"layer{suffix}": each
        for path, each in files.items()
        for suffix in _SIDECARS
        if path.lower() == stem.lower() + suffix
    }
    if "layer.shx" not in parts:
        raise FileError(f"{source.name} lacks {stem}.shx. Zip all the files of the shapefile together.")
    if not parts["layer.shp"].startswith(_SHAPEFILE):
        raise FileError(f"{source.name}: {stem}.shp is not a shapefile, or is damaged.")
    if "layer.cpg" not in parts and (table := parts.get("layer.dbf")):
        # Text in a code page is hardly ever valid UTF-8 by chance.
        with suppress(UnicodeError):
            if not table[int.from_bytes(table[8:10], "little") :].decode().isascii():
                parts["layer.cpg"] = b"UTF-8"
    found = _with_gdal(LayerSource(source.name), parts)
    for number, (each, _) in enumerate(found.features, 1):
        if each is None and not _is_null_shape(parts, number):
            raise FileError(f"{source.name}, feature {number}: its shape is damaged.")
    return found


def _is_null_shape(parts: dict[str, bytes], number: int) -> bool:
    """GDAL gives nothing both for a record that has no shape and for one that it cannot read."""
    try:
        (words,) = struct.unpack_from(">I", parts["layer.shx"], 92 + 8 * number)
        return bool(struct.unpack_from("<I", parts["layer.shp"], 2 * words + 8) == (0,))
    except struct.error:
        return False


def _with_gdal(source: LayerSource, files: dict[str, bytes]) -> Shapes:
    """GDAL is given only these two formats, under fixed names, since others can point at further files."""
    import pyogrio

    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        path = Path(folder, "layer.gpkg" if "layer.gpkg" in files else "layer.shp")
        try:
            kinds = {name: kind for name, kind in pyogrio.list_layers(path) if kind and "Point" not in kind}
            layers = [name for name, kind in kinds.items() if "Line" not in kind or name == source.layer]
            layer = chosen_layer(source, layers or list(kinds))
            others = [name for name, kind in pyogrio.list_layers(path) if kind and name != layer]
            meta, _, geometries, columns = pyogrio.raw.read(path, layer=layer, force_2d=True, datetime_as_string=True)
            shapes = shapely.from_wkb(geometries, on_invalid="fix")
        except (RuntimeError, UnicodeError, shapely.errors.ShapelyError):
            raise FileError(f"{source.name} is damaged, and cannot be read.") from None
    rows = zip(*(column.tolist() for column in columns), strict=True) if len(columns) else [()] * len(shapes)
    features = [(each, dict(zip(meta["fields"], row, strict=True))) for each, row in zip(shapes, rows, strict=True)]
    projection = meta["crs"]
    return Shapes(
        features, None if not projection or "Undefined" in projection[:40] else projection, notices=not_read(others)
    )


def _positions_in(content: bytes) -> int:
    """Counted before parsing, which takes over ten times the file's size in memory. Each has at least five bytes."""
    if len(content) < 5 * MAX_VERTICES:
        return 0
    return content.translate(bytes.maketrans(b"-123456789", b"0" * 10), b" \t\r\n\x00").count(b"[0")


def _packed(found: dict[str, Any]) -> dict[str, Any]:
    """Each ring becomes an array as soon as it is parsed. Anything unusual is left for the slow way, which names it."""
    with suppress(*BAD_SHAPE):
        polygons = {"Polygon": [found["coordinates"]], "MultiPolygon": found["coordinates"]}[found["type"]]
        for rings in polygons:
            for place, ring in enumerate(rings):
                points = np.array(ring, dtype=np.float64)
                if points.ndim == 2 and points.shape[1] > 1 and np.isfinite(points).all():
                    rings[place] = points[:, :2]
    return found


def _from_geojson(name: str, text: str) -> Shapes:
    try:
        document = json.loads(text, object_hook=_packed)
        items = document["features"] if document["type"] == "FeatureCollection" else [document]
        declared = ((document.get("crs") or {}).get("properties") or {}).get("name")
        numbered = list(enumerate(items, 1))
    except json.JSONDecodeError as error:
        raise FileError(f"{name}, line {error.lineno}: this is not valid JSON ({error.msg.lower()}).") from None
    except (*BAD_SHAPE, RecursionError):
        raise FileError(f"{name} is JSON, but not GeoJSON.") from None
    features: Features = []
    notices: list[str] = []
    for number, item in numbered:
        try:
            geometry = item["geometry"] if item["type"] == "Feature" else item
            with warnings.catch_warnings(action="ignore"):
                found = _geometry(geometry, f"Feature {number}", notices) if geometry else None
            features.append((found, dict(item.get("properties") or {})))
        except (*BAD_SHAPE, RecursionError):
            raise FileError(f"{name}, feature {number}: its coordinates do not make a shape.") from None
    return Shapes(features, as_text(declared) or DEGREES, bool(declared), notices)


def _geometry(geometry: dict[str, Any], where: str, notices: list[str]) -> BaseGeometry:
    kind = geometry["type"]
    if kind == "GeometryCollection":
        return shapely.GeometryCollection([_geometry(each, where, notices) for each in geometry["geometries"]])
    coordinates = _flat(geometry["coordinates"])
    if kind not in ("Polygon", "MultiPolygon"):
        return shape({"type": kind, "coordinates": coordinates})
    polygons = [coordinates] if kind == "Polygon" else coordinates
    return shapely.GeometryCollection(
        [polygon_from(rings[0], rings[1:], where, notices) for rings in polygons if rings]
    )


def _flat(coordinates: Any) -> Any:
    """A position may go on to a height and a time."""
    if isinstance(coordinates, np.ndarray):
        return coordinates
    if coordinates and not isinstance(coordinates[0], list | np.ndarray):
        return float(coordinates[0]), float(coordinates[1])
    return [*map(_flat, coordinates)]
