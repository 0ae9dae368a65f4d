"""A first estimate as a project, with a planting for each year."""

from typing import Any

from standbook.forest.defaults import densities, ipcc
from standbook.forest.estimate.forecast import Estimate
from standbook.forest.inventory.jenkins import most_stem_wood
from standbook.methodologies.alberta.pages import curve_answers
from standbook.monitoring import Yield, schedule, species_of, surviving_curve
from standbook.quantifying import Starter, offered


def _why_unfit(found: Estimate) -> str:
    if found.continent not in ("", "america") or found.zone.domain not in ("temperate", "boreal"):
        return "It is written for land in Canada (§1.0)."
    if found.idea.regrowth:
        return "It credits planting trees, and nothing else (§1.0)."
    return "It needs the volume of each harvest, which an estimate does not have." * bool(found.idea.harvest_age)


def _expansion_factor(found: Estimate) -> dict[str, Any] | None:
    """The least of the species', and for the largest trees, since measured volumes will be multiplied by it."""
    factors = []
    for curve in found.curves:
        if not (density := offered.density_of(curve.name)):
            return None
        stem_share = most_stem_wood(is_softwood=densities.built_in().is_conifer(curve.taxon))
        source = (
            f"a wood density of {density.value}, which is {density.source}, × {ipcc.CARBON_FRACTION} for carbon, ÷ "
            f"{stem_share:.3f} for the most that stem wood is of a tree by Jenkins et al. 2003"
        )
        factors.append(ipcc.Default(round(1000 * density.value * ipcc.CARBON_FRACTION / stem_share), "", source))
    return offered.as_answer(min(factors))


def _pages(found: Estimate) -> dict[str, dict[str, Any]]:
    plantings = [
        {
            "id": f"year-{year}",
            "name": f"Planting of {found.idea.first_year + year - 1}",
            "species": species_of(found),
            "area_ha": hectares,
            "first_year": year,
            "expansion_factor": _expansion_factor(found),
            "root_ratio": offered.as_answer(found.root_ratio),
            "survival_pct": found.idea.survival_pct,
            **curve_answers(Yield.CARBON, *surviving_curve(found, found.idea.years - year + 1)),
        }
        for year, hectares in schedule(found)
    ]
    return {"plantings": {"plantings": plantings}, "baseline": {"is_burned": False}}


STARTER = Starter(
    _pages, _why_unfit, lambda found: "It has no buffer, and takes a tenth off the gain above ground.", is_narrow=True
)
