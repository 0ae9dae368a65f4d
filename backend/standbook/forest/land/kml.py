"""Land as KML, with a polygon for each parcel."""

from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

import shapely

from standbook.forest.land.geometry import polygons_in
from standbook.forest.land.tract import Tract


def _ring(polygon: Element, side: str, ring: shapely.LinearRing) -> None:
    points = (f"{x - 360 * (x > 180):.8f},{y:.8f}" for x, y in shapely.get_coordinates(ring).tolist())
    SubElement(SubElement(SubElement(polygon, side), "LinearRing"), "coordinates").text = " ".join(points)


def land_as_kml(name: str, folders: Mapping[str, Sequence[Tract]]) -> bytes:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    SubElement(document, "name").text = name
    for title, tracts in folders.items():
        folder = SubElement(document, "Folder")
        SubElement(folder, "name").text = title
        for tract in tracts:
            mark = SubElement(folder, "Placemark")
            SubElement(mark, "name").text = tract.name
            area = SubElement(SubElement(mark, "ExtendedData"), "Data", name="area_ha")
            SubElement(area, "value").text = f"{tract.area_ha:.4f}"
            parts = SubElement(mark, "MultiGeometry")
            for each in polygons_in(shapely.orient_polygons(tract.shape)):
                _ring(polygon := SubElement(parts, "Polygon"), "outerBoundaryIs", each.exterior)
                for hole in each.interiors:
                    _ring(polygon, "innerBoundaryIs", hole)
    content: bytes = tostring(root, "utf-8", xml_declaration=True)
    return content
