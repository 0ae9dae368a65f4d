"""Made-up field files, and the real ones where they are at hand."""

import csv
import hashlib
import io
import json
import os
from pathlib import Path

import pytest

from standbook.figures.figure import constant
from standbook.figures.units import CUBIC_METRE, T_C, T_DRY_MATTER
from standbook.files.field_data import FileFieldData
from standbook.files.inventory.importing import import_inventory
from standbook.forest.inventory.findings import FieldDataError, Findings
from standbook.forest.inventory.spec import InventorySpec, Nest, Source, SpeciesRule
from standbook.forest.inventory.stocks import Factors, carbon_stocks
from standbook.forest.inventory.summary import summary
from standbook.quantifying.project import Project
from tests.builders import GHG, changed, example, project_of
from tests.conftest import NO_REAL_DATA

SHARE = T_C / T_DRY_MATTER
DENSITIES = {"sound": 0.4, "intermediate": 0.3, "rotten": 0.2}
TEN_KG_A_CM = (SpeciesRule("*", equation="10 * D"),)


def real(name):
    path = Path(os.environ.get("STANDBOOK_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"), name)
    if not path.exists():
        pytest.skip(f"{NO_REAL_DATA}: {name}. Set STANDBOOK_TEST_DATA to their folder.")
    return path


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def as_csv(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def load(method="equation", *, more=(), columns=None, findings=None, **given):
    """Files are given by role, as text or bytes, and the rest is the spec. Gives the inventory and its spec."""
    roles = [role for role in ("trees", "plots", "strata", "transects", "samples") if role in given]
    files = {f"{role}.csv": given.pop(role) for role in roles}
    files |= {f"more{number}.csv": each for number, each in enumerate(more)}
    sources = {name: Source(name, columns=columns or {}) for name in files}
    if method == "equation":
        given.setdefault("species", TEN_KG_A_CM)
    if "strata" not in roles:
        given.setdefault("strata_ha", {"Whole area": 100})
    extra = tuple(each for name, each in sources.items() if name.startswith("more"))
    spec = InventorySpec({role: sources[f"{role}.csv"] for role in roles}, method, more_trees=extra, **given)
    contents = {name: each.encode() if isinstance(each, str) else each for name, each in files.items()}
    return import_inventory(spec, lambda source: contents[source.name], findings or Findings()), spec


def stocks_of(method="equation", *, roots=None, finite_population=False, **given):
    factors = Factors(
        constant(0.5, SHARE),
        lambda state: constant(DENSITIES[state], T_DRY_MATTER / CUBIC_METRE),
        lambda: constant(0.4, SHARE),
        roots,
        finite_population=finite_population,
    )
    return carbon_stocks(*load(method, **given), factors)


def estimate_of(method="equation", **given):
    return summary(stocks_of(method, **given))


def findings_of(method="equation", **given):
    """Each as (severity, file, row, column, value, message)."""
    findings = Findings()
    try:
        load(method, findings=findings, **given)
    except FieldDataError:
        assert findings.count("error")
    return findings.listing().rows()


def on_100_m2(**given):
    return {"nests": (Nest(0, 100),)} | given


def biomass_of(**given):
    """Each plot's t/ha of live trees above ground."""
    return dict(load(**on_100_m2(**given))[0].plots.select("plot", "above_biomass").rows())


def answers_to(**given):
    """What the import, which must stop, offers: each as its heading or code, and its value."""
    findings = Findings()
    with pytest.raises(FieldDataError):
        load(findings=findings, **on_100_m2(**given))
    return {
        (each.subject, each.value)
        for message in findings.messages({"error": 1, "warning": 0})
        for each in message.answers
    }


def square(west, south, side):
    return [[west, south], [west + side, south], [west + side, south + side], [west, south + side], [west, south]]


def geojson(*rings, names="ABCDEFG", **members):
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
        for name, ring in zip(names, rings, strict=False)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members}).encode()


def project_with(given, files, methodology=GHG):
    contents = {name: each.encode() if isinstance(each, str) else each for name, each in files.items()}
    bare = project_of(given, {name: hashlib.sha256(each).hexdigest() for name, each in contents.items()}, methodology)
    return Project(bare.methodology, bare.stored, FileFieldData(lambda name, sha256: contents[name]))


def example_with(name, changes=None, files=None):
    """An example, with `changes` as `builders.changed` takes them."""
    folder = example(name)
    given = changed(dict(folder.project.data.pages), changes or {})
    return project_with(given, folder.contents | (files or {}), folder.project.methodology)
