import numpy as np
import pytest
import rasterio
import shapely
from exactextract import exact_extract
from exactextract.raster import NumPyRasterSource
from pyproj import Transformer
from rasterio.transform import Affine

from standbook.files.archive import pack
from standbook.files.errors import FileError
from standbook.files.gis.reading import read_layer
from standbook.files.imagery.geotiffs import opened
from standbook.files.imagery.means import plot_means
from standbook.files.imagery.plots import draw_plots, index_of
from standbook.files.imagery.table import read_index_table
from standbook.forest.benchmark.sources import File, Image, PlotDraw, Rasters
from standbook.forest.land.layer import LayerSource
from tests.field import real
from tests.vm0047 import NORTH, PLANTED, UTM, WEST, geotiff, land, scene

SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])


def settings_of(files, year=None, **more):
    return Rasters(tuple(Image(File(name), year) for name in files), **more)


def means(files, corners, crs, **more):
    with opened(settings_of(files, **more), lambda file: files[file.name]) as rasters:
        return plot_means(corners, rasterio.CRS.from_user_input(crs), rasters)


def turned_squares(bounds, side):
    draw = np.random.default_rng(1)
    angles = draw.uniform(0, np.pi, 60) * (np.arange(60) % 2)
    turns = np.array([[np.cos(angles), np.sin(angles)], [-np.sin(angles), np.cos(angles)]]).transpose(2, 0, 1)
    centres = draw.uniform(np.add(bounds[:2], side), np.subtract(bounds[2:], side), (60, 2))
    return centres[:, None] + (SQUARE - 0.5) * side @ turns


def by_exactextract(values, bounds, corners):
    shapes = [
        {"type": "Feature", "properties": {}, "geometry": shapely.geometry.mapping(shapely.Polygon(each))}
        for each in corners
    ]
    return [each["properties"]["mean"] for each in exact_extract(NumPyRasterSource(values, *bounds), shapes, "mean")]


def test_landsats_ndvi_agrees_with_exactextract():
    paths = sorted(real("rasters/landsat-annual").glob("*.tif"))
    with rasterio.open(paths[0]) as first:
        corners, crs = turned_squares(first.bounds, 100), first.crs
    found = means(
        {each.name: each.read_bytes() for each in paths}, corners, crs, holds="reflectance", red=3, near_infrared=4
    )
    assert list(found) == list(range(2002, 2025))
    for path in paths:
        with rasterio.open(path) as dataset:
            red, near = np.maximum(dataset.read((3, 4)), 0)
            assert found[int(path.stem)] == pytest.approx(
                by_exactextract((near - red) / (near + red), dataset.bounds, corners), abs=1e-6
            )


def test_modis_in_its_own_projection_agrees_with_exactextract():
    path = real("rasters/modis/ndvi.tif")
    with pytest.raises(FileError, match="Make one composite for each year"):
        means({"ndvi.tif": path.read_bytes()}, SQUARE[None], UTM, holds="years", year=2007)
    with rasterio.open(path) as dataset:
        yearly, corners = dataset.read(list(range(1, 138, 23))), turned_squares(dataset.bounds, 300)
        content = geotiff(yearly, dataset.transform, dataset.crs, nodata=dataset.nodata)
        in_degrees = np.dstack(
            Transformer.from_crs(dataset.crs.to_wkt(), "OGC:CRS84", always_xy=True).transform(*corners.T)
        ).transpose(1, 0, 2)
        found = means({"ndvi.tif": content}, in_degrees, "OGC:CRS84", holds="years", year=2007)
        for year, band in enumerate(yearly, 2007):
            assert found[year] == pytest.approx(by_exactextract(band, dataset.bounds, corners), abs=1e-6)


def test_a_plot_is_weighted_by_area_and_needs_three_quarters_of_it():
    content = geotiff(np.array([[1000, 2000, -1], [3000, 4000, -1]], "int16"), nodata=-1, scales=(0.0001,))
    corners = (
        np.array(
            [(WEST + 30 * x, NORTH - 60 + 30 * y) for x, y in ((0.5, 0.75), (1.2, 0), (1.3, 0), (-0.3, 0), (9, 9))]
        )[:, None]
        + 30 * SQUARE
    )
    found = means({"2015.tif": content}, corners, UTM)[2015]
    assert found == pytest.approx([0.15 * 0.75 + 0.35 * 0.25, 0.4, np.nan, np.nan, np.nan], nan_ok=True)


def index_from(files, parcels=(PLANTED,), pool=(0, 0, 120, 120), draw=None, **more):
    layers = {"land": land(*parcels), "pool": land(pool)}

    def layer_of(source):
        return read_layer(LayerSource(f"{source.name}.json"), layers[source.name])

    settings, tracts = settings_of(files, **more), tuple(layer_of(LayerSource("land")).parcels())
    plots = draw_plots(
        PlotDraw(settings, 2015, tracts, LayerSource("pool"), **draw or {}), lambda file: files[file.name], layer_of
    )
    return index_of(plots, settings, lambda file: files[file.name])


def test_a_project_plot_has_three_quarters_of_its_area_on_the_land():
    parcels = [(10.2, 10, 12.7, 11), (20, 20, 20.4, 21), (20.4, 20, 20.8, 21), (30, 30, 30.5, 31), (30.1, 30, 30.6, 31)]
    table = index_from({"2015.tif": geotiff(scene(2015))}, parcels)
    assert table.names.filter(table.is_project).to_list() == ["R11C11", "R11C12", "R21C21"]
    assert table.values[2015][:3] == pytest.approx(scene(2015)[[10, 10, 20], [10, 11, 20]])


def test_years_on_other_grids_and_in_other_forms_give_the_same_plots():
    finer = geotiff(scene(2016).repeat(3, 0).repeat(3, 1)[9:, 6:], Affine(10, 0, WEST + 60, 0, -10, NORTH - 90))
    plain = index_from(
        {"a_2015.tif": geotiff(scene(2015)), "a_2016.tif": geotiff(scene(2016))},
        pool=(5, 5, 100, 100),
        draw={"side_m": 90},
    )
    for files, more in (
        ({"all.zip": pack({"x/2015.tif": geotiff(scene(2015)), "x/20160701.TIF": finer, "notes.txt": b"."})}, {}),
        ({"all.tif": geotiff([scene(2016), scene(2015)], descriptions=("ndvi_2016", "ndvi_2015"))}, {"holds": "years"}),
    ):
        other = index_from(files, pool=(5, 5, 100, 100), draw={"side_m": 90}, **more)
        assert other.names.equals(plain.names)
        assert other.values[2016] == pytest.approx(plain.values[2016])


def test_whole_number_reflectance_needs_its_offset():
    files = {"2015.tif": geotiff(np.full((2, 120, 120), [[[10_000]], [[20_000]]], "uint16"))}
    bands = {"holds": "reflectance", "red": 1, "near_infrared": 2}
    with pytest.raises(FileError, match="scale factor and offset"):
        index_from(files, **bands)
    assert index_from(files, **bands, scale=0.0000275, offset=-0.2).values[2015] == pytest.approx(
        (0.35 - 0.075) / (0.35 + 0.075)
    )


VRT = b'<VRTDataset rasterXSize="1" rasterYSize="1"><VRTRasterBand dataType="Byte" band="1"/></VRTDataset>'
SOUND = geotiff(scene(2015))


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"2015.tif": VRT}, "is not a GeoTIFF"),
        ({"2015.tif": SOUND[:30_000]}, "damaged"),
        ({"2015.tif": geotiff(scene(2015), crs=None)}, "where on the Earth"),
        ({"2015.tif": geotiff(scene(2015), crs="EPSG:32619")}, "does not cover all of the cohort's land"),
        ({"2015.tif": geotiff(scene(2015)[:50])}, "does not cover all of the cohort's land"),
        (
            {"2015.tif": SOUND, "2016.tif": geotiff(scene(2016), crs="EPSG:32619")},
            "2016.tif has no data for any of the project plots",
        ),
        (
            {"2015.tif": geotiff(np.where(scene(2015) > 0.34, -9999, scene(2015)))},
            "-9999, which seems to stand for no data",
        ),
        ({"2015.tif": geotiff([scene(2015)] * 3)}, "3 bands. Say which holds the index"),
        ({"2015.tif": SOUND, "b-2015.tif": SOUND}, "both of 2015"),
        ({"2014.tif": SOUND}, "no raster of the start year"),
        ({"ndvi.tif": SOUND}, "does not tell its year"),
        ({"2015.tif": geotiff(scene(2015), Affine(500, 0, WEST, 0, -500, NORTH))}, "must have from 0.01 to 10"),
        (
            {"2015.tif": SOUND, "2016.tif": geotiff(scene(2016), Affine(250, 0, WEST, 0, -250, NORTH))},
            "larger than the plots",
        ),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_raster_is_refused(files, words):
    with pytest.raises(FileError, match=words):
        index_from(files)


def test_a_raster_beyond_the_limit_is_refused_before_it_is_read():
    with rasterio.MemoryFile() as file:
        grid = {"crs": UTM, "transform": Affine(30, 0, WEST, 0, -30, NORTH), "width": 30_000, "height": 30_000}
        file.open(driver="GTiff", count=1, dtype="uint8", tiled=True, sparse_ok=True, **grid).close()
        with pytest.raises(FileError, match="over 400,000,000 pixels"):
            index_from({"2015.tif": file.read()})


def test_a_table_is_read_long_or_wide():
    long = b"Plot ID;Group;Year;NDVI\nA;Project;2015;0,5\nb;control;2015;0,25\nB;control;2016;NA\na;project;2016;0,75\n"
    wide = b"plot,group,2015,ndvi_2016\nA,project,0.5,0.75\nb,donor,0.25,\n"
    for table in (read_index_table(each, "index.csv") for each in (long, wide)):
        assert (table.names.to_list(), table.is_project.tolist()) == (["A", "b"], [True, False])
        assert np.array([*table.values.values()]) == pytest.approx(np.array([[0.5, 0.25], [0.75, np.nan]]), nan_ok=True)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("A,donor,2016,0.5", "row 3: An earlier row puts A in the other group"),
        ("A,project,2015,0.6", "another index for 2015"),
        ("B,other,2015,0.5", "The group is “other”"),
        ("B,donor,15,0.5", "“15” is no calendar year"),
        ("B,donor,2015,cloud", "“cloud” under “stocking_index” is no number"),
        ("B,donor,2015,-9999", "seems to stand for no data"),
        (",donor,2015,0.5", "has no name"),
    ],
)
def test_a_wrong_row_of_the_table_is_named(row, words):
    with pytest.raises(FileError, match=words):
        read_index_table(f"plot,group,year,stocking_index\nA,project,2015,0.5\n{row}\n".encode(), "index.csv")
