"""VM0047's benchmark: matching beside SciPy's solver, a million donors, and rasters beside rasterio's own reading."""

import io
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import polars as pl
import rasterio
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from benchmarks.common import milliseconds, timed_command
from standbook.files.field_data import FileFieldData
from standbook.forest.benchmark.assignment import least_total
from standbook.forest.benchmark.sources import File, Image, PlotDraw, Rasters
from standbook.forest.land.layer import LayerSource
from tests.vm0047 import geotiff, land

draw = np.random.default_rng(1)


def beside_scipy(years):
    plots, donors = draw.normal(-0.3, 0.7, (300, years)), draw.normal(0, 1, (20_000, years))
    costs = cdist(plots, donors).repeat(5, axis=0)
    found = least_total(plots, donors, np.full(300, 5))
    total = sum(costs[5 * plot, each].sum() for plot, each in enumerate(found))
    ours = milliseconds(lambda: least_total(plots, donors, np.full(300, 5)), 5)[0]
    theirs = milliseconds(lambda: linear_sum_assignment(costs), 5)[0]
    print(
        f"300 × 5 from 20,000 donors, on {years} years: {ours:.0f} ms, SciPy {theirs:.0f} ms with its matrix ready, "
        f"{ours / theirs:.2f} × (target: 0.5 ×). Totals {total:.9f} and {costs[linear_sum_assignment(costs)].sum():.9f}"
    )


def write_a_million_donors(path):
    count = 1_000_300
    level = draw.normal(0.3, 0.05, count)
    plots = pl.DataFrame({"plot": range(count), "group": np.where(np.arange(count) < 300, "project", "donor")})
    with path.open("wb") as file:
        for year in (2005, 2010, 2015, 2016):
            index = pl.Series((level + draw.normal(0, 0.02, count)).round(4))
            plots.with_columns(year=year, stocking_index=index).write_csv(file, include_header=year == 2005)


def a_million_donors():
    with tempfile.TemporaryDirectory() as folder:
        # A child's peak memory starts from its parent's, so this comes before anything large.
        subprocess.run([sys.executable, "-m", "benchmarks.matching", table := f"{folder}/index.csv"], check=True)
        options = ["match", table, "--start-year", "2015", "--controls", "5", "--json"]
        seconds, megabytes, printed = timed_command(options)
    assert len(json.loads(printed)["matches"]) == 300
    print(
        f"From 1,000,000 donors, as a table of 4,000,000 rows: {seconds:.1f} s (target: 30), {megabytes:.0f} MB (1,000)"
    )


def rasters(**storage):
    files = {
        f"{year}.tif": geotiff(draw.normal(0.3, 0.05, (4000, 4000)).round(3).astype("float32"), **storage)
        for year in range(2006, 2016)
    }
    files |= {"land.json": land((1000, 1000, 1400, 1400)), "pool.json": land((0, 0, 4000, 4000))}
    settings = Rasters(tuple(Image(File(name)) for name in files if name.endswith(".tif")))

    def plot_values():
        data = FileFieldData(lambda name, sha256: files[name])
        parcels = tuple(data.layer(LayerSource("land.json")).parcels())
        table = data.stocking_index(
            settings, PlotDraw(settings, 2015, parcels, LayerSource("pool.json"), project_plots=300)
        )
        assert (len(table.names), len(table.values)) == (20_300, 10)

    def read():
        for file, _ in settings.images:
            with rasterio.open(io.BytesIO(files[file.name])) as dataset:
                dataset.read()

    ours, theirs = (milliseconds(each, 3)[0] for each in (plot_values, read))
    print(
        f"Ten years of 4,000 × 4,000 pixels, {storage.get('compress', 'uncompressed')}, to 20,300 plots: {ours:.0f} "
        f"ms, rasterio {theirs:.0f} ms, {ours / theirs:.2f} × (target: 3 ×)"
    )


if sys.argv[1:]:
    write_a_million_donors(Path(sys.argv[1]))
else:
    a_million_donors()
    beside_scipy(3)
    beside_scipy(11)
    rasters()
    rasters(compress="deflate", tiled=True)
