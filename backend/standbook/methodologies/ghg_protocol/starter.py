"""A first estimate as a project: one activity, against land that stays without trees."""

from typing import Any

from standbook.forest.estimate.forecast import Estimate
from standbook.methodologies.ghg_protocol.pages.pools import Pool
from standbook.methodologies.ghg_protocol.pages.stock_methods import curve_answers
from standbook.monitoring import Yield, assumed, schedule, species_of, surviving_curve
from standbook.quantifying import Starter, offered


def _pages(found: Estimate) -> dict[str, dict[str, Any]]:
    idea = found.idea
    activity = {"id": "planting", "name": "Planting", "kind": "reforestation", "area_ha": idea.area_ha}
    trees = {
        "method": "yield_curve",
        "species": species_of(found),
        "survival_pct": found.idea.survival_pct,
        **curve_answers(Yield.CARBON, *surviving_curve(found, found.last_age)),
        "establishment": "schedule",
        "planting": [{"year": year, "area_ha": hectares} for year, hectares in schedule(found)],
        "before_planting": assumed(0),
        "after_curve": "replant" if found.last_age < idea.years else None,
    }
    ratio = offered.as_answer(found.root_ratio)
    bare = {"method": "constant", "opening": assumed(0)}
    return {
        "activities": {"activities": [activity]},
        "pools.planting": {pool.value: {"included": pool in (Pool.TREES, Pool.ROOTS)} for pool in Pool},
        "procedure.planting": {"procedure": "project_specific"},
        "candidates.planting": {"candidates": [{"id": "present", "name": "Present use"}]},
        "barriers.planting": {"baseline": "present"},
        "trend.planting": {"applied": False},
        "project_stocks.planting": {"trees": trees, "roots": {"method": "ratio", "ratio": ratio}},
        "candidate_stocks.planting.present": {"trees": bare, "roots": bare},
        "reversibility": {"buffer_pct": assumed(idea.buffer_pct)},
    }


def _differences(found: Estimate) -> str:
    text = "It counts each harvest as a loss, with no averaging, so its total depends on where the last year falls."
    return text * bool(found.idea.harvest_age)


STARTER = Starter(_pages, differences=_differences)
