"""KML, whose folders are layers, and GPX, whose tracks may go round parcels."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

import shapely
from defusedxml import DefusedXmlException, ElementTree
from shapely.geometry.base import BaseGeometry

from standbook.figures.numerals import shortened
from standbook.files.errors import FileError
from standbook.files.gis.loops import is_a_loop
from standbook.files.gis.shapes import (
    ALL_LAYERS,
    BAD_SHAPE,
    DEGREES,
    Features,
    Points,
    Shapes,
    chosen_layer,
    not_read,
    polygon_from,
)
from standbook.files.text import decode
from standbook.forest.land.layer import LayerSource

_NO_FOLDER = "(no folder)"
_DEEPEST = 50

Path = tuple[str, ...]


def from_xml(source: LayerSource, content: bytes) -> Shapes:
    # The XML parser knows few encodings by itself.
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", content)
    text = decode(content, source.name, declared[1].decode() if declared else "").text
    try:
        root = ElementTree.fromstring(_with_prefixes_declared(text.lstrip()))
    except (ElementTree.ParseError, DefusedXmlException, ValueError, LookupError) as error:
        raise FileError(f"{source.name} is not KML or GPX that can be read: {error}.") from None
    return _from_gpx(source.name, root) if _tag(root) == "gpx" else _from_kml(source, root)


def _with_prefixes_declared(text: str) -> str:
    """ArcGIS and others use xsi: or gx: without declaring them."""
    root = re.search(
        r"<(?![?!])[\w:.-]+([^>]*)", re.sub(r"(?s)<!--.*?-->", lambda each: " " * len(each[0]), text[: 2**16])
    )
    if root is None:
        return text
    used = {element or attribute for element, attribute in re.findall(r"<(\w+):\w|\s(\w+):\w+\s*=", text)}
    lacking = sorted(each for each in used - {"xml", "xmlns"} if f"xmlns:{each}" not in root[1] and each[0].isalpha())
    at = root.start(1)
    return text[:at] + "".join(f' xmlns:{each}="urn:undeclared:{each}"' for each in lacking) + text[at:]


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _placemarks(parent: Element, path: Path, name: str) -> Iterator[tuple[Path, Element]]:
    """Each with the names of the folders that it lies in."""
    if len(path) > _DEEPEST:
        raise FileError(f"{name} has folders more than {_DEEPEST} deep.")
    for number, child in enumerate(parent, 1):
        if _tag(child) == "Placemark":
            yield path, child
        elif _tag(child) in ("Folder", "Document"):
            title = " ".join((child.findtext("{*}name") or "").split()) or f"{_tag(child)} {number}"
            yield from _placemarks(child, (*path, title), name)
        else:
            yield from ((path, each) for each in child.iterfind(".//{*}Placemark"))


def _from_kml(source: LayerSource, root: Element) -> Shapes:
    marks = list(_placemarks(root, (), source.name))
    is_land = [mark.find(".//{*}Polygon") is not None for _, mark in marks]
    paths = list(
        dict.fromkeys(path for (path, _), is_so in zip(marks, is_land, strict=True) if is_so or not any(is_land))
    )
    layers = _layers(paths)
    notices = ["It links to other files, which were not followed."] * (root.find(".//{*}NetworkLink") is not None)
    kept = set(paths)
    if source.layer != ALL_LAYERS and len(paths) > 1:
        within = {path for path in paths if source.layer in path and source.layer not in layers}
        kept = within or layers[chosen_layer(source, list(layers), can_join=True)]
        notices += not_read([name for name, each in layers.items() if len(each) == 1 and not each & kept])
    elif paths and source.layer not in ("", ALL_LAYERS, *paths[0]):
        notices.append(f"It has no folder “{source.layer}” with land in it, and only one layer, which was read.")
    features: Features = []
    for number, (path, mark) in enumerate(marks, 1):
        if path in kept or path not in paths:
            attributes = {"name": mark.findtext("{*}name")} | ({"folder": path[-1]} if len(paths) > 1 and path else {})
            attributes |= {each.get("name", ""): each.findtext("{*}value") for each in mark.iterfind(".//{*}Data")}
            attributes |= {each.get("name", ""): each.text for each in mark.iterfind(".//{*}SimpleData")}
            try:
                features.append((_geometry(mark, f"Placemark {number}", notices), attributes))
            except BAD_SHAPE:
                raise FileError(f"{source.name}, placemark {number}: its coordinates do not make a shape.") from None
    read = [mark for (path, mark), is_so in zip(marks, is_land, strict=True) if is_so and path in kept]
    if 0 < len(hidden := [each for each in read if (each.findtext("{*}visibility") or "").strip() == "0"]) < len(read):
        names = shortened(", ".join(each.findtext("{*}name") or "(no name)" for each in hidden))
        notices.append(f"Placemarks that are switched off count as land all the same: {names}.")
    return Shapes(features, DEGREES, notices=notices)


def _layers(paths: list[Path]) -> dict[str, set[Path]]:
    """By name, the folders that hold land. A folder of folders is a layer too, unless it holds them all."""
    found: dict[str, set[Path]] = {}
    starts = dict.fromkeys(path[:depth] for path in paths for depth in range(len(path) + 1))
    for start in starts:
        within = {path for path in paths if path[: len(start)] == start}
        is_all = len(within) == len(paths) > 1
        if start in paths or 1 < len(within) < len(paths):
            is_shared = sum(each[-1:] == start[-1:] for each in starts) > 1
            name = _NO_FOLDER if is_all or not start else "/".join(start[-2:]) if is_shared else start[-1]
            found.setdefault(name, set()).update({start} if is_all else within)
    return found


def _geometry(mark: Element, where: str, notices: list[str]) -> BaseGeometry:
    parts: list[BaseGeometry] = []
    rings_of_polygons = set()
    for polygon in mark.iterfind(".//{*}Polygon"):
        rings_of_polygons |= set(polygon.iterfind(".//{*}LinearRing"))
        shells, holes = (
            [*map(_points, polygon.iterfind(f"{{*}}{side}BoundaryIs//{{*}}coordinates"))] for side in ("outer", "inner")
        )
        if len(shells) > 1:
            notices.append(f"{where}: a polygon has {len(shells)} outer rings, and each is read as land.")
        for shell in shells or [[]]:
            bare = polygon_from(shell, [], where, [])
            own = [hole for hole in holes if len(shells) == 1 or bare.intersects(shapely.MultiPoint(hole))]
            parts.append(polygon_from(shell, own, where, notices))
    for line in (*mark.iterfind(".//{*}LineString"), *mark.iterfind(".//{*}LinearRing")):
        if line not in rings_of_polygons and len(points := _points(line.find("{*}coordinates"))) > 1:
            parts.append(shapely.LineString(points))
    for track in mark.iterfind(".//{*}Track"):
        points = [
            (float(x), float(y)) for x, y, *_ in ((each.text or "").split() for each in track.iterfind("{*}coord"))
        ]
        parts += [shapely.LineString(points)] if len(points) > 1 else []
    return shapely.GeometryCollection(parts)


def _points(coordinates: Element | None) -> Points:
    text = "" if coordinates is None else coordinates.text or ""
    positions = ",".join(part.strip() for part in text.split(",")).split()
    if len(positions) == 1 and positions[0].count(",") > 3:
        raise ValueError("Nothing separates the positions.")
    return [(float(x), float(y)) for x, y, *_ in (each.split(",") for each in positions)]


def _from_gpx(name: str, root: Element) -> Shapes:
    features: Features = []
    try:
        for line in (*root.iterfind("{*}trk"), *root.iterfind("{*}rte")):
            pieces = [
                [
                    (float(each.attrib["lon"]), float(each.attrib["lat"]))
                    for each in piece
                    if _tag(each) in ("trkpt", "rtept")
                ]
                for piece in line.findall("{*}trkseg") or [line]
            ]
            # A receiver starts a new segment when it loses its signal, and also when it is carried to the next parcel.
            lines = [shapely.LineString(each) for each in pieces if len(each) > 1]
            are_loops = len(lines) > 1 and all(map(is_a_loop, lines))
            points = [point for each in pieces for point in each]
            shape = (
                shapely.MultiLineString(lines) if are_loops else shapely.LineString(points if len(points) > 1 else [])
            )
            features.append((shape, {"name": line.findtext("{*}name")}))
    except BAD_SHAPE:
        raise FileError(f"{name}: a point of track {len(features) + 1} has no latitude and longitude.") from None
    features += [(shapely.Point(), {}) for _ in root.iterfind("{*}wpt")]
    return Shapes(features, DEGREES)
