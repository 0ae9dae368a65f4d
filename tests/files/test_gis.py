import json
import math

import numpy as np
import pyogrio
import pytest
import shapely

from standbook.files.archive import pack
from standbook.files.errors import AmbiguousFileError, FileError
from standbook.files.gis import formats
from standbook.files.gis.reading import read_layer
from standbook.forest.land.layer import LayerSource
from tests.field import geojson, square

# A kilometre square with a hole, on the central meridian of UTM zone 13, where the grid's scale is 0.9996.
ON_GRID = shapely.Polygon(square(499_500, 4_900_000, 1000), [square(499_900, 4_900_400, 200)])
GRID_HA = 96 / 0.9996**2


def layer_of(content, **answers):
    return read_layer(LayerSource("land", **answers), content)


def hectares(content, **answers):
    return sum(each.area_ha for each in layer_of(content, **answers).parcels())


def band_ha(south, north, degrees_wide):
    """The exact area between two parallels on WGS 84."""
    e = math.sqrt(0.00669437999014)

    def up_to(latitude):
        sine = math.sin(math.radians(latitude))
        return sine / (1 - (e * sine) ** 2) + math.atanh(e * sine) / e

    return 6_378_137**2 * (1 - e * e) * math.radians(degrees_wide) * (up_to(north) - up_to(south)) / 2e4


def write(path, layer=None):
    shapes, names = np.array([ON_GRID.wkb], dtype=object), [np.array(["Hügel"], dtype=object)]
    pyogrio.raw.write(path, shapes, names, ["NAME"], layer=layer, crs="EPSG:26913", geometry_type="Polygon")


@pytest.fixture
def shapefile(tmp_path):
    write(tmp_path / "land.shp")
    return {f"my folder/{each.name}": each.read_bytes() for each in tmp_path.iterdir()}


def test_a_projected_shapefile_with_a_hole(shapefile):
    (parcel,) = layer_of(pack(shapefile)).parcels()
    assert (parcel.name, parcel.area_ha) == ("Hügel", pytest.approx(GRID_HA, rel=1e-6))


def test_a_missing_projection_is_asked_for(shapefile):
    del shapefile["my folder/land.prj"]
    in_metres = geojson(square(499_500, 4_900_000, 1000))
    for content in (pack(shapefile), in_metres):
        with pytest.raises(AmbiguousFileError, match="projection"):
            layer_of(content)
    assert hectares(pack(shapefile), projection="26913") == pytest.approx(GRID_HA, rel=1e-6)
    declared = geojson(square(499_500, 4_900_000, 1000), crs={"properties": {"name": "urn:ogc:def:crs:EPSG::26913"}})
    assert hectares(declared) == pytest.approx(100 / 0.9996**2, rel=1e-6)
    for wrong in ("4326", "99999", "+init=/etc/hosts"):
        with pytest.raises(AmbiguousFileError):
            layer_of(in_metres, projection=wrong)


def test_a_geopackage_with_two_layers(tmp_path):
    for layer in ("stands", "roads"):
        write(tmp_path / "land.gpkg", layer)
    content = (tmp_path / "land.gpkg").read_bytes()
    with pytest.raises(AmbiguousFileError, match="stands"):
        layer_of(content)
    assert hectares(content, layer="stands") == pytest.approx(GRID_HA, rel=1e-6)


def test_kml_and_kmz_with_parts_and_a_hole():
    def ring(side, *corner):
        points = " ".join(f"{x}, {y},0" for x, y in square(*corner))
        return f"<{side}BoundaryIs><LinearRing><coordinates>{points}</coordinates></LinearRing></{side}BoundaryIs>"

    holed = ring("outer", 10, 60, 0.03) + ring("inner", 10.01, 60.01, 0.01)
    polygons = f"<Polygon>{holed}</Polygon><Polygon>{ring('outer', 11, 60, 0.01)}</Polygon>"
    marks = f"<Placemark><MultiGeometry>{polygons}</MultiGeometry></Placemark><Placemark><Point/></Placemark>"
    kml = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Folder>{marks}</Folder></kml>'.encode()
    expected = band_ha(60, 60.03, 0.03) - band_ha(60.01, 60.02, 0.01) + band_ha(60, 60.01, 0.01)
    assert [hectares(kml), hectares(pack({"doc.kml": kml}))] == pytest.approx([expected] * 2, rel=1e-6)
    assert layer_of(kml).notices == ["Features that are not polygons were passed over: 1."]


def test_the_winding_and_the_date_line_change_nothing():
    across = [[(x + 180) % 360 - 180, y] for x, y in square(179.99, -17, 0.02)]
    areas = [hectares(geojson(each)) for each in (square(5, -17, 0.02), square(5, -17, 0.02)[::-1], across)]
    assert areas == pytest.approx([band_ha(-17, -16.98, 0.02)] * 3, rel=1e-6)


def test_a_bow_tie_is_repaired_with_its_place():
    content = geojson([[0, 0], [0.02, 0.02], [0.02, 0], [0, 0.02], [0, 0]])
    assert "self-intersection at latitude 0.01000, longitude 0.01000" in layer_of(content).notices[0]
    assert hectares(content) == pytest.approx(band_ha(0, 0.02, 0.02) / 2, rel=1e-6)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is not a zipped shapefile"),
        (b"{", "not valid JSON"),
        (b'{"a": 1}', "not GeoJSON"),
        (geojson([[0, 0], [1, 1], [2, 2], [0, 0]]), "feature 1: it encloses no land"),
        (geojson([[0, 0], ["x", 1], [2, 0], [0, 0]]), "feature 1: its coordinates"),
        (geojson([[0, 0], [math.nan, 1], [2, 0], [0, 0]]), "not a place on the Earth"),
        (json.dumps({"type": "Point", "coordinates": [1, 2]}).encode(), "no polygons"),
        (b'<!DOCTYPE k [<!ENTITY a "b">]><kml>&a;</kml>', "not KML"),
        (b"<OGRVRTDataSource/>", "no polygons"),
        (pack({"notes.txt": b"x"}), "no layer"),
        (pack({"a.shp": b"<OGRVRTDataSource/>", "a.shx": b""}), "not a shapefile"),
    ],
)
def test_what_cannot_be_land_is_refused(content, cause):
    with pytest.raises(FileError, match=cause):
        layer_of(content)


def test_a_cut_off_shapefile_and_an_archive_that_unpacks_too_far(shapefile, monkeypatch):
    with pytest.raises(FileError, match="damaged"):
        layer_of(pack(shapefile | {"my folder/land.shp": shapefile["my folder/land.shp"][:150]}))
    monkeypatch.setattr(formats, "MAX_BYTES", 2**20)
    with pytest.raises(FileError, match="unpacks to more than 1 MB"):
        layer_of(pack({"a.kml": bytes(2**21)}))


def kml_ring(side, points):
    text = " ".join(f"{x},{y}" for x, y in points)
    return f"<{side}BoundaryIs><LinearRing><coordinates>{text}</coordinates></LinearRing></{side}BoundaryIs>"


def placemark(*rings):
    return f"<Placemark><Polygon>{''.join(rings)}</Polygon></Placemark>"


def folder(name, *content):
    return f"<Folder><name>{name}</name>{''.join(content)}</Folder>"


def kml(*content):
    return f'<kml><Document xsi:schemaLocation="x"><gx:Tour/>{"".join(content)}</Document></kml>'.encode()


SQUARE_HA = band_ha(0, 0.01, 0.01)
SQUARES = [placemark(kml_ring("outer", square(10 + each, 0, 0.01))) for each in range(3)]


@pytest.mark.parametrize("wrap", [bytes, lambda each: pack({"land.kmz": pack({"doc.kml": each})})])
def test_kml_folders_are_layers(wrap):
    content = wrap(
        kml(folder("Project", folder("North", SQUARES[0]), folder("South", SQUARES[1])), folder("Belt", SQUARES[2]))
    )
    with pytest.raises(AmbiguousFileError, match="Project, North, South, Belt"):
        layer_of(content)
    areas = [hectares(content, layer=each) for each in ("North", "Project", "*")]
    assert areas == pytest.approx([SQUARE_HA, 2 * SQUARE_HA, 3 * SQUARE_HA])
    assert layer_of(content, layer="Project").notices == ["These layers were not read: Belt."]


def test_the_files_of_a_zip_can_be_joined():
    content = pack({"a.kml": kml(SQUARES[0]), "b.kml": kml(folder("N", SQUARES[1]), folder("S", SQUARES[2]))})
    with pytest.raises(AmbiguousFileError, match="for all of them"):
        layer_of(content)
    assert hectares(content, layer="*") == pytest.approx(3 * SQUARE_HA)
    assert layer_of(content, layer="*").notices == []


def test_no_ring_or_line_goes_without_a_notice_or_refuses_the_rest():
    hole = kml_ring("inner", square(12.002, 0.002, 0.005))
    two_rings = placemark(kml_ring("outer", square(11, 0, 0.01)), kml_ring("outer", square(12, 0, 0.01)), hole)
    stub, flat = (placemark(kml_ring("outer", each)) for each in ([(1, 1), (2, 2)], [(1, 1), (2, 2), (3, 3), (1, 1)]))
    line = "<Placemark><LineString><coordinates>1,1 1,2 2,2 1,1</coordinates></LineString></Placemark>"
    content = kml(two_rings, stub, flat, line)
    assert hectares(content) == pytest.approx(1.75 * SQUARE_HA)
    said = " ".join(layer_of(content).notices)
    assert all(each in said for each in ("2 outer rings", "fewer than three", "encloses no land", "Lines that close"))


def test_geojson_with_heights_and_times_or_cut_at_the_date_line():
    ring = [[*point, *[5, 1e9][: at % 3]] for at, point in enumerate(square(10, 0, 0.01))]
    assert hectares(geojson(ring)) == pytest.approx(SQUARE_HA)
    halves = json.dumps({"type": "MultiPolygon", "coordinates": [[square(179.99, 0, 0.01)], [square(-180, 0, 0.01)]]})
    assert (hectares(halves.encode()), layer_of(halves.encode()).notices) == (pytest.approx(2 * SQUARE_HA), [])


def test_a_zipped_geopackage_and_a_shapefile_with_no_code_page_and_a_null_shape(tmp_path):
    write(tmp_path / "land.gpkg")
    assert hectares(pack({"gis/land.gpkg": (tmp_path / "land.gpkg").read_bytes()})) == pytest.approx(GRID_HA)
    shapes, names = np.array([ON_GRID.wkb, None], dtype=object), [np.array(["Đồi Hügel", "x"], dtype=object)]
    pyogrio.raw.write(tmp_path / "a.shp", shapes, names, ["NAME"], crs="EPSG:26913", geometry_type="Polygon")
    layer = layer_of(pack({each.name: each.read_bytes() for each in tmp_path.glob("a.*") if each.suffix != ".cpg"}))
    assert ([each.name for each in layer.parcels()], layer.notices) == (
        ["Đồi Hügel"],
        ["Features with no shape were passed over: 1."],
    )


def test_a_track_is_land_only_if_it_comes_back_to_its_start():
    def gpx(*segments):
        pieces = ("".join(f'<trkpt lat="{y}" lon="{x}"/>' for x, y in each) for each in segments)
        track = "".join(f"<trkseg>{each}</trkseg>" for each in pieces)
        return f'<gpx xmlns="http://www.topografix.com/GPX/1/1"><trk><name>Walk</name>{track}</trk></gpx>'.encode()

    corners = [*square(10, 0, 0.01)[:4], (10, 0.0002)]
    assert hectares(gpx(corners[:2], corners[2:])) == pytest.approx(SQUARE_HA)
    assert hectares(gpx(corners, square(11, 0, 0.01))) == pytest.approx(2 * SQUARE_HA)
    with pytest.raises(FileError, match="comes back to its start"):
        layer_of(gpx(corners[:3]))


@pytest.mark.parametrize("corner", range(4))
def test_a_corner_far_from_the_others_is_named(corner):
    ring = square(30, 0, 0.01)[:4]
    ring[corner] = [31.5, ring[corner][1]]
    content = geojson(square(10, 0, 0.01), [*ring, ring[0]])
    named = [each for each in layer_of(content).notices if "far from" in each]
    assert [each.startswith("Feature 2") and "x 31.5," in each for each in named] == [True]


@pytest.mark.parametrize("moved", [{0: (0.1, 0)}, {0: (0.1, 0), 6: (-0.1, 0)}, {2: (0, 2.4), 3: (0, 2.4)}])
def test_several_or_nearer_stray_corners(moved):
    ring = [[36.5 + 0.005 * math.cos(n * math.pi / 6), -1.2 + 0.005 * math.sin(n * math.pi / 6)] for n in range(12)]
    ring = [np.add(each, moved.get(n, 0)).tolist() for n, each in enumerate(ring)]
    named = " ".join(each for each in layer_of(geojson([*ring, ring[0]])).notices if "far from" in each)
    assert {n for n, (x, y) in enumerate(ring) if f"x {x:.10g}, y {y:.10g}." in named} == moved.keys()


def test_a_strip_and_a_thin_triangle_have_no_stray_corner():
    strip = [[10, 0], [11, 0], [11, 0.001], [10, 0.001], [10, 0]]
    assert layer_of(geojson(strip, [[20, 0], [21, 0], [20, 0.001], [20, 0]])).notices == []


def test_a_placemark_that_is_switched_off_is_named():
    draft = SQUARES[1].replace("<Placemark>", "<Placemark><name>Old draft</name><visibility>0</visibility>")
    content = kml(SQUARES[0], draft)
    assert "Old draft" in " ".join(layer_of(content).notices)
    assert hectares(content) == pytest.approx(2 * SQUARE_HA)
