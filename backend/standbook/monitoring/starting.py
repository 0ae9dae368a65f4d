"""A project from a first estimate: what every planting methodology takes from one."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from standbook.forest.defaults.growth import Series
from standbook.forest.estimate.forecast import Estimate
from standbook.forest.estimate.summary import title
from standbook.forest.land.layer import LayerSource
from standbook.monitoring.yield_curves import default_source
from standbook.quantifying import FIRST_STEP, Methodology, Project
from standbook.quantifying.field_data import FieldData
from standbook.quantifying.offers import note_circumstances
from standbook.quantifying.project_data import ProjectData
from standbook.questions import cited_number
from standbook.questions.fields import Raw
from standbook.questions.storage import normalise

ALL_OF_THE_LAND = "All of the land"
ASSUMED = "Assumed by the first estimate, and not yet shown"


def assumed(value: float) -> Raw:
    return cited_number(value, ASSUMED)


def species_of(found: Estimate) -> str:
    return ", ".join(each.name for each in found.curves)


def surviving_curve(found: Estimate, last_age: int) -> tuple[Series, str]:
    """In t C/ha from age 0, with its source."""
    survival = found.idea.survival_pct
    return found.stand(last_age).middle * survival / 100, default_source(found.curves, "", survival)


def schedule(found: Estimate) -> list[tuple[int, float]]:
    """Each year of planting with its hectares, rounded down so that they never exceed the land."""
    hectares = int(found.idea.area_ha / found.idea.planting_years * 1e6 + 1e-6) / 1e6
    return [(year, hectares) for year in range(1, found.idea.planting_years + 1)]


def why_unfit(methodology: Methodology[Any], found: Estimate) -> str:
    return methodology.starter.why_unfit(found) if methodology.starter else "It does not credit planting."


def project_from(
    found: Estimate, methodology: Methodology[Any], name: str, boundary: LayerSource | None, field_data: FieldData
) -> Project:
    if (reason := why_unfit(methodology, found)) or not methodology.starter:
        raise ValueError(f"{methodology.title} does not fit this estimate. {reason}")
    idea, pages = found.idea, methodology.starter.pages(found)
    pages[FIRST_STEP] = {
        "name": name or title(found)[:200],
        "zone": found.zone.key,
        "continent": found.continent,
        "start_date": f"{idea.first_year}-01-01",
        "duration_years": idea.years,
    } | pages.get(FIRST_STEP, {})
    whole = {"given_by": "typed", "areas": [{"name": ALL_OF_THE_LAND, "area_ha": idea.area_ha}]}
    pages["land"] = {"stratifications": [{"id": "whole", "name": "As one stratum", "strata": whole}]}
    files: Mapping[str, str] = {}
    if boundary:
        parcels = {"given_by": "map", "file": boundary.name, "layer": boundary.layer, "projection": boundary.projection}
        pages["land"]["parcels"] = parcels
        files = {boundary.name: boundary.sha256}
    fields = {step.key: step.fields for step in methodology.steps}
    stored = {key: normalise(fields[key.partition(".")[0]], raw) for key, raw in pages.items()}
    for key, sheet in Project(methodology, ProjectData(methodology.key, deepcopy(stored))).sheets.items():
        note_circumstances(sheet, stored.get(key, {}))
    return Project(methodology, ProjectData(methodology.key, stored, files), field_data)
