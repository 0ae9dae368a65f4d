"""Made-up VM0047 projects and imagery, whose tonnes can be worked out in the head.

Project plots gain 0.05 of the index each year and donors 0.01, so the benchmark is a fifth. Roots add a quarter.
"""

import json

import numpy as np
import rasterio
from pyproj import Transformer
from rasterio.transform import Affine

from standbook.methodologies.catalogue import methodology_named
from standbook.quantifying.calculating import quantify
from tests.builders import CO2, changed, example, rows
from tests.field import as_csv, project_with

VM0047 = methodology_named("vm0047")
QUIET = dict.fromkeys(("has_imagery", "has_invalid", "harvested", "burned", "fertilised", "disturbed"), False)
PER_TC_HA = 1.25 * CO2
WEST, NORTH, UTM = 500_000, 850_000, "EPSG:32618"
_DEGREES = Transformer.from_crs(UTM, "OGC:CRS84", always_xy=True)


def index_table(start, last, first=None, project=0.05, donor=0.01, plots=30):
    """Each project plot has four donors with its own history."""
    draw, lines = np.random.default_rng(1), [("plot", "group", "year", "stocking_index")]
    for plot, history in enumerate(draw.uniform(0.2, 0.4, (plots, 3))):
        history[1] = history[0] = history[2] + (history[0] - 0.3) / 10 * (-1) ** plot
        history[1] += draw.uniform(-0.01, 0.01)
        for name, group, rate in [(f"P{plot}", "project", project), *((f"D{plot}{n}", "donor", donor) for n in "abcd")]:
            own = dict(zip((start - 10, start - 5), history, strict=False))
            own |= {year: history[2] + rate * (year - start) for year in range(start, last + 1)}
            lines += [(name, group, year, round(value, 9)) for year, value in own.items() if year >= (first or 0)]
    return as_csv(lines)


def totals(*plots, **more):
    return as_csv(
        [
            ("plot", "carbon_tc_ha", *more),
            *((n, *each) for n, each in enumerate(zip(plots, *more.values(), strict=True))),
        ]
    )


class Scheme:
    """It starts on 1 January 2015, with no emissions, no leakage and a rating of 20 %."""

    def __init__(self):
        folder = example("vm0047-worked")
        planned = ("project", "growth", "applicability", "pools", "additionality", "safeguards", "monitoring", "risk")
        self.files = {"made-up-risk-report.txt": "Made up."}
        self._benchmark = folder.project.data.pages["benchmark.all"]
        self.pages = {key: folder.project.data.pages[key] for key in planned} | {
            "emissions": {"fertilised": False, "burned": False},
            "leakage": {"displaces": False, "idle": {"met": True, "evidence": "Made up."}},
            "cohorts": {"cohorts": []},
            "equations": {"method": "given"},
            "inventories": {"inventories": []},
            "periods": {"periods": []},
        }
        self.change(
            {
                "growth:root_ratio": 0.25,
                "risk:rating_pct": 20,
                "growth:curves.0.yields": rows("age stock", (0, 0), (40, 160)),
            }
        )

    def change(self, changes, files=None):
        self.pages, self.files = changed(self.pages, changes), self.files | (files or {})
        return self

    def cohort(self, key="a", start=2015, area_ha=100, **more):
        cohort = {
            "id": key,
            "name": key.upper(),
            "start_date": f"{start}-01-01",
            "area_ha": area_ha,
            "preparation": "undisturbed",
        }
        self.pages["cohorts"]["cohorts"].append(cohort | more)
        self.files[f"index-{key}.csv"] = index_table(start, start + 24)
        self.pages[f"benchmark.{key}"] = self._benchmark | {
            "imagery": {"given_as": "table", "table": f"index-{key}.csv"}
        }
        return self

    def inventory(self, key, day, content):
        """`content` can be a mean, which four permanent plots then all have."""
        identity = f"{key}{day}"
        self.pages["inventories"]["inventories"].append({"id": identity, "name": identity, "measured_on": day})
        self.files[f"{identity}.csv"] = content if isinstance(content, str) else totals(*[content] * 4)
        self.pages[f"inventory.{identity}"] = {"trees": {"file": f"{identity}.csv"}, "stratification": f"*{key}"}
        return identity

    def period(self, last_year, **closings):
        """Each cohort has its closing stock, or that and the answers of its page."""
        self.pages["periods"]["periods"].append(
            {"id": f"p{last_year}", "name": f"To {last_year}", "end": f"{last_year}-12-31"}
        )
        for key, given in closings.items():
            stock, answers = given if isinstance(given, tuple) else (given, {})
            closing = self.inventory(key, f"{last_year}-12-31", stock)
            self.pages[f"period.p{last_year}.{key}"] = QUIET | {"closing": closing, "management": "Made up."} | answers
        return self

    def opened(self, key="a", day="2015-01-01", stock=0):
        return {"opening": self.inventory(key, day, stock)}

    @property
    def project(self):
        return project_with(self.pages, self.files, VM0047)

    def result(self, last_year=None):
        return quantify(self.project, f"p{last_year}" if last_year else "")

    def said(self, last_year=None, verdict="failed"):
        return " ".join(each.text for each in self.result(last_year).outcome.checks if each.verdict == verdict)


def in_degrees(column, row):
    """Of a corner of the made-up rasters' 30 m pixels."""
    return list(_DEGREES.transform(WEST + 30 * column, NORTH - 30 * row))


def land(*boxes):
    """Each is its first column and row, those after its last, and its attributes."""
    features = [
        {
            "type": "Feature",
            "properties": {"name": f"Parcel {number}", **(more[0] if more else {})},
            "geometry": {
                "type": "Polygon",
                "coordinates": [[in_degrees(*each) for each in ((x, y), (x2, y), (x2, y2), (x, y2), (x, y))]],
            },
        }
        for number, (x, y, x2, y2, *more) in enumerate(boxes, 1)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def geotiff(bands, transform=None, crs=UTM, scales=None, descriptions=None, **profile):
    bands = np.array(bands, ndmin=3)
    count, height, width = bands.shape
    with rasterio.MemoryFile() as file:
        grid = {"transform": transform or Affine(30, 0, WEST, 0, -30, NORTH), "crs": crs}
        with file.open(
            driver="GTiff", count=count, height=height, width=width, dtype=bands.dtype, **grid, **profile
        ) as dataset:
            dataset.write(bands)
            dataset.scales = scales or (1,) * count
            dataset.descriptions = descriptions or (None,) * count
        return file.read()


PLANTED = (20, 20, 60, 60)
"""144 ha of the 120 × 120 pixels of `scene`."""


def scene(year, start=2015, planted=PLANTED):
    values = 0.3 + np.random.default_rng(year if year < start else 0).uniform(-0.05, 0.05, (120, 120))
    values += 0.01 * (year - start)
    values[planted[1] : planted[3], planted[0] : planted[2]] += 0.04 * max(year - start, 0)
    return values


def scenes(*years):
    return {f"ndvi-{year}.tif": geotiff(scene(year)) for year in years}


def from_rasters(scheme, key="a"):
    files = scenes(2005, 2010, *range(2015, 2020))
    imagery = {"given_as": "rasters", "rasters": [{"id": f"r{at}", "file": name} for at, name in enumerate(files)]}
    changes = {
        "land:parcels": {"given_by": "map", "file": "land.geojson"},
        "cohorts:cohorts.0.area_ha": None,
        f"benchmark.{key}:imagery": imagery,
        f"benchmark.{key}:pool.file": "pool.geojson",
        f"benchmark.{key}:project_plots": 40,
        f"benchmark.{key}:donors": 2000,
    }
    return scheme.change(changes, files | {"land.geojson": land(PLANTED), "pool.geojson": land((0, 0, 120, 120))})
