"""A first estimate as a project, with a cohort for each year of planting."""

from typing import Any

from standbook.forest.estimate.forecast import Estimate
from standbook.methodologies.vm0047.pages.growth import curve_answers
from standbook.monitoring import Yield, assumed, schedule, species_of, surviving_curve
from standbook.quantifying import FIRST_STEP, Starter, offered

_LEAST_YEARS, _MOST_YEARS, _LEAST_RATING = 20, 100, 12


def _years(found: Estimate) -> int:
    return min(max(found.idea.years, found.idea.planting_years + 1, _LEAST_YEARS), _MOST_YEARS)


def _pages(found: Estimate) -> dict[str, dict[str, Any]]:
    idea = found.idea
    curve = {
        "id": "planted",
        "name": species_of(found),
        "species": "Natural regrowth" if idea.regrowth else species_of(found),
        "harvested": bool(idea.harvest_age),
        "rotation_years": idea.harvest_age,
        "survival_pct": idea.survival_pct,
        **curve_answers(Yield.CARBON, *surviving_curve(found, idea.harvest_age or _years(found))),
    }
    cohorts = [
        {
            "id": f"year-{year}",
            "name": f"Cohort {idea.first_year + year - 1}",
            "start_date": f"{idea.first_year + year - 1}-01-01" if year > 1 else None,
            "area_ha": hectares,
            "preparation": "undisturbed",
        }
        for year, hectares in schedule(found)
    ]
    return {
        FIRST_STEP: {"duration_years": _years(found)},
        "growth": {"curves": [curve], "root_ratio": offered.as_answer(found.root_ratio)},
        "cohorts": {"cohorts": cohorts},
        **{f"benchmark.{each['id']}": {"assumed": True, "assumed_pct": assumed(0)} for each in cohorts},
        "emissions": {"fertilised": False, "burned": False},
        "leakage": {"displaces": False},
        "risk": {"source": "verra", "rating_pct": assumed(max(idea.buffer_pct, _LEAST_RATING))},
    }


def _why_unfit(found: Estimate) -> str:
    is_too_long = max(found.idea.planting_years + 1, found.idea.harvest_age or 0) > _MOST_YEARS
    return f"Its crediting period is {_MOST_YEARS} years at most." * is_too_long


STARTER = Starter(
    _pages,
    _why_unfit,
    lambda found: (
        f"It takes a tenth off for uncertainty, and runs for {_LEAST_YEARS} years or more. Its benchmark and leakage "
        "start at nothing, and will lower it."
    ),
)
