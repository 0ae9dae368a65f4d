"""Each format's shapes, as the file has them. The format is told from the content, never from the name."""

import json
import re
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import shapely
from defusedxml import DefusedXmlException, ElementTree
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from standbook.files.archive import unpack
from standbook.files.errors import AmbiguousFileError, FileError
from standbook.files.text import decode
from standbook.forest.land.layer import LayerSource
from standbook.questions.fields import Option
from standbook.questions.values import as_text

MAX_BYTES = 200 * 2**20
"""Of a file, and of what it unpacks to."""
DEGREES = "OGC:CRS84"

_SIDECARS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_BAD_SHAPE = (ValueError, TypeError, KeyError, IndexError, AttributeError, OverflowError, shapely.errors.ShapelyError)


class Shapes(NamedTuple):
    features: list[tuple[BaseGeometry | None, dict[str, Any]]]
    projection: str | None
    is_declared: bool = True
    """False where the projection is only what the format assumes."""


def read_shapes(source: LayerSource, content: bytes) -> Shapes:
    if content.startswith(b"PK"):
        return _from_archive(source, unpack(content, source.name, MAX_BYTES))
    if content.startswith(b"SQLite format 3") and content[68:70] == b"GP":
        return _with_gdal(source, {"layer.gpkg": content})
    if content.startswith(b"\x00\x00\x27\x0a"):
        raise FileError(f"{source.name} is one part of a shapefile. Zip it with its .shx, .dbf and .prj files.")
    start = content[:200].translate(None, b"\x00\xef\xbb\xbf\xff\xfe").lstrip()
    if start.startswith(b"<"):
        return _from_kml(source.name, content)
    if start.startswith(b"{"):
        return _from_geojson(source.name, decode(content, source.name).text)
    raise FileError(f"{source.name} is not a zipped shapefile, GeoPackage, GeoJSON, KML or KMZ.")


def _chosen(source: LayerSource, layers: list[str]) -> str:
    if not layers:
        raise FileError(f"{source.name} holds no layer of polygons.")
    if source.layer in layers or (len(layers) == 1 and not source.layer):
        return source.layer or layers[0]
    message = f"{source.name}: say which layer to read: {', '.join(layers)}."
    raise AmbiguousFileError(message, "layer", [Option(each, each) for each in layers])


def _from_archive(source: LayerSource, files: dict[str, bytes]) -> Shapes:
    readable = {
        path: PurePosixPath(path).suffix.lower() for path in files if not PurePosixPath(path).name.startswith(".")
    }
    paths = {
        path.removesuffix(path[-len(suffix) :]): path
        for path, suffix in readable.items()
        if suffix in (".shp", ".kml", ".geojson")
    }
    stem = _chosen(source, list(paths))
    if readable[paths[stem]] == ".kml":
        return _from_kml(source.name, files[paths[stem]])
    if readable[paths[stem]] == ".geojson":
        return _from_geojson(source.name, decode(files[paths[stem]], source.name).text)
    parts = {
        f"layer{suffix}": files[path]
        for path, suffix in readable.items()
        if suffix in _SIDECARS and path.lower() == stem.lower() + suffix
    }
    if "layer.shx" not in parts:
        raise FileError(f"{source.name} lacks {stem}.shx. Zip all the files of the shapefile together.")
    if not parts["layer.shp"].startswith(b"\x00\x00\x27\x0a"):
        raise FileError(f"{source.name}: {stem}.shp is not a shapefile, or is damaged.")
    return _with_gdal(LayerSource(source.name), parts)


def _with_gdal(source: LayerSource, files: dict[str, bytes]) -> Shapes:
    """GDAL is given only these two formats, under fixed names, since others can point at further files."""
    import pyogrio

    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        path = Path(folder, "layer.gpkg" if "layer.gpkg" in files else "layer.shp")
        try:
            layers = [
                name
                for name, kind in pyogrio.list_layers(path)
                if kind and not any(each in kind for each in ("Point", "Line"))
            ]
            meta, _, geometries, columns = pyogrio.raw.read(
                path, layer=_chosen(source, layers), force_2d=True, datetime_as_string=True
            )
            shapes = shapely.from_wkb(geometries, on_invalid="fix")
        except (RuntimeError, UnicodeError, shapely.errors.ShapelyError):
            raise FileError(f"{source.name} is damaged, and cannot be read.") from None
    rows = zip(*(column.tolist() for column in columns), strict=True) if len(columns) else [()] * len(shapes)
    features = [(each, dict(zip(meta["fields"], row, strict=True))) for each, row in zip(shapes, rows, strict=True)]
    if path.suffix == ".shp" and None in list(shapes):
        raise FileError(f"{source.name}, feature {list(shapes).index(None) + 1}: its shape is missing or damaged.")
    projection = meta["crs"]
    return Shapes(features, None if not projection or "Undefined" in projection[:40] else projection)


def _from_geojson(name: str, text: str) -> Shapes:
    try:
        document = json.loads(text)
        items = document["features"] if document["type"] == "FeatureCollection" else [document]
        declared = ((document.get("crs") or {}).get("properties") or {}).get("name")
        numbered = list(enumerate(items, 1))
    except json.JSONDecodeError as error:
        raise FileError(f"{name}, line {error.lineno}: this is not valid JSON ({error.msg.lower()}).") from None
    except (*_BAD_SHAPE, RecursionError):
        raise FileError(f"{name} is JSON, but not GeoJSON.") from None
    features = []
    for number, item in numbered:
        try:
            geometry = item["geometry"] if item["type"] == "Feature" else item
            with warnings.catch_warnings(action="ignore"):
                features.append((shape(geometry) if geometry else None, dict(item.get("properties") or {})))
        except (*_BAD_SHAPE, RecursionError):
            raise FileError(f"{name}, feature {number}: its coordinates do not make a shape.") from None
    return Shapes(features, as_text(declared) or DEGREES, bool(declared))


def _from_kml(name: str, content: bytes) -> Shapes:
    # The XML parser knows few encodings by itself.
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", content)
    text = decode(content, name, declared[1].decode() if declared else "").text
    try:
        root = ElementTree.fromstring(text.lstrip())
    except (ElementTree.ParseError, DefusedXmlException, ValueError, LookupError) as error:
        raise FileError(f"{name} is not KML that can be read: {error}.") from None
    features: list[tuple[BaseGeometry | None, dict[str, Any]]] = []
    for number, mark in enumerate(root.iterfind(".//{*}Placemark"), 1):
        attributes = {"name": mark.findtext("{*}name")}
        attributes |= {each.get("name", ""): each.findtext("{*}value") for each in mark.iterfind(".//{*}Data")}
        attributes |= {each.get("name", ""): each.text for each in mark.iterfind(".//{*}SimpleData")}
        try:
            polygons = [
                shapely.Polygon(next(_rings(each, "outer")), list(_rings(each, "inner")))
                for each in mark.iterfind(".//{*}Polygon")
            ]
        except (*_BAD_SHAPE, StopIteration):
            raise FileError(f"{name}, placemark {number}: its coordinates do not make a shape.") from None
        features.append((shapely.MultiPolygon(polygons), attributes))
    return Shapes(features, DEGREES)


def _rings(polygon: Element, side: str) -> Iterator[list[tuple[float, float]]]:
    for ring in polygon.iterfind(f"{{*}}{side}BoundaryIs//{{*}}coordinates"):
        points = ",".join(part.strip() for part in (ring.text or "").split(",")).split()
        yield [(float(x), float(y)) for x, y, *_ in (each.split(",") for each in points)]
