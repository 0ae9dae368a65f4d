"""A first estimate as a project. The baseline's vegetation and the region's planting are left for the developer."""

from typing import Any

from standbook.forest.defaults import ipcc
from standbook.forest.estimate.forecast import Estimate
from standbook.methodologies.ar_am0010.pages.planting import curve_answers
from standbook.monitoring import ALL_OF_THE_LAND, Yield, schedule, species_of, surviving_curve
from standbook.quantifying import FIRST_STEP, Starter, offered

_LONGEST_YEARS = 30


def _why_unfit(found: Estimate) -> str:
    if found.idea.harvest_age or found.idea.regrowth:
        return "It is for planting trees that are never harvested (§I.2)."
    if found.continent == "europe":
        return "The CDM is for projects in developing countries."
    return f"Its crediting period is {_LONGEST_YEARS} years at most." * (found.idea.planting_years > _LONGEST_YEARS)


def _pages(found: Estimate) -> dict[str, dict[str, Any]]:
    years = min(found.idea.years, _LONGEST_YEARS)
    species = {
        "id": "planted",
        "name": species_of(found),
        "survival_pct": found.idea.survival_pct,
        **curve_answers(ipcc.CARBON_FRACTION, Yield.CARBON, *surviving_curve(found, years)),
        "root_ratio": offered.as_answer(found.root_ratio),
    }
    plantings = [
        {"stratum": ALL_OF_THE_LAND, "area_ha": hectares, "first_year": year} for year, hectares in schedule(found)
    ]
    return {
        FIRST_STEP: {"duration_years": years, "crediting": "fixed" if years > 20 else "renewable"},
        "strata": {"strata": [{"id": "all", "name": ALL_OF_THE_LAND, "area_ha": found.idea.area_ha}]},
        "planting": {
            "species": [species],
            "plantings": plantings,
            "carbon_fraction": offered.as_answer(ipcc.CARBON),
        },
    }


STARTER = Starter(
    _pages, _why_unfit, lambda found: "It has a result once you describe the present vegetation.", is_narrow=True
)
