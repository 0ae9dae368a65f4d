"""Small made-up projects, with only what the calculation needs."""

import io
from copy import deepcopy

from pypdf import PdfReader

from standbook.examples import example_folders
from standbook.files.folder.reading import read_folder
from standbook.files.folder.sources import Directory
from standbook.methodologies.catalogue import methodology_named
from standbook.quantifying.calculating import quantify
from standbook.quantifying.project import Project
from standbook.quantifying.project_data import ProjectData
from standbook.questions.edits import put
from standbook.questions.storage import normalise

GHG = methodology_named("ghg-protocol")
POOLS = ["trees", "herbaceous", "roots", "litter", "dead_wood", "soil", "wood_products"]
CO2 = 44 / 12


def pools(*counted):
    return {pool: {"included": pool in counted} for pool in POOLS}


def tabled(*stocks, **provenance):
    """Tree carbon in t C/ha for years 0, 1, 2 and so on."""
    rows = [{"year": year, "trees": stock} for year, stock in enumerate(stocks)]
    return {"trees": {"method": "table"}, "table": {"rows": rows, **provenance}}


def steady(stock=0):
    return {"trees": {"method": "constant", "opening": stock}}


def activity_pages(identity, project, baseline):
    return {
        f"pools.{identity}": pools("trees"),
        f"secondary_effects.{identity}": {"none_reason": "None."},
        f"procedure.{identity}": {"procedure": "project_specific"},
        f"candidates.{identity}": {"candidates": [{"id": "farm", "name": "Farm"}]},
        f"barriers.{identity}": {"baseline": "farm"},
        f"trend.{identity}": {"applied": False},
        f"project_stocks.{identity}": project,
        f"candidate_stocks.{identity}.farm": baseline,
    }


def pages(years=3, area_ha=100, kind="reforestation", project=None, baseline=None, buffer_pct=10):
    """One activity, `a`, that gains 3 t C/ha a year against a bare baseline, `farm`."""
    return {
        "project": {"name": "Trial", "duration_years": years},
        "activities": {"activities": [{"id": "a", "name": "Planting", "kind": kind, "area_ha": area_ha}]},
        "reversibility": {"buffer_pct": buffer_pct},
        **activity_pages("a", project or tabled(*range(0, 3 * years + 1, 3)), baseline or steady()),
    }


def with_standard(given, candidates, stringency="weighted_mean"):
    """`candidates` gives each one's area and stocks, by id."""
    rows = [{"id": name, "name": name.upper(), "area_ha": area} for name, (area, _) in candidates.items()]
    return {key: raw for key, raw in given.items() if not key.startswith(("candidate_stocks", "barriers"))} | {
        "procedure.a": {"procedure": "performance_standard"},
        "candidates.a": {"candidates": rows},
        "performance_standard.a": {"stringency": stringency},
        **{f"candidate_stocks.a.{name}": stocks for name, (_, stocks) in candidates.items()},
    }


def project_of(given, files=None, methodology=GHG):
    stored = {key: normalise(methodology.step(key.partition(".")[0]).fields, raw) for key, raw in given.items()}
    return Project(methodology, ProjectData(methodology.key, stored, files or {}))


def rows(columns, *cells, **provenance):
    return {"rows": [dict(zip(columns.split(), each, strict=True)) for each in cells], **provenance}


def changed(given, changes):
    """`changes` is by page, then a colon, then the path within it."""
    given = deepcopy(given)
    for where, value in changes.items():
        key, _, path = where.partition(":")
        if path:
            put(given.setdefault(key, {}), path, value)
        else:
            given[key] = value
    return given


def conditions_of(result):
    return {check.condition: check for check in result.outcome.checks if check.condition}


def result_of(given):
    return quantify(project_of(given))


def net(given):
    return result_of(given).outcome.net.values.tolist()


def errors_in(given):
    return [str(problem) for problem in project_of(given).problems() if problem.severity == "error"]


def verdicts(given, containing):
    return [check.verdict for check in result_of(given).outcome.checks if containing in check.message]


def example(name="nipawin"):
    return read_folder(Directory(example_folders()[name]))


def pdf_text(content):
    return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
