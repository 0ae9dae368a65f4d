"""From an idea to tonnes, credits and money, by year. Each is worked out for the middle, low and high stand."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import UTC, datetime
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from standbook.figures import CO2_PER_CARBON
from standbook.forest.defaults import growth, ipcc, root_ratios
from standbook.forest.defaults.growth import Curve, Series, Stand
from standbook.forest.defaults.zones import Zone, continent_named, zone_named
from standbook.forest.estimate.idea import Idea, IdeaError

# Generous, since the zones follow the climate and not the parallels.
_LATITUDES = {"tropical": (0, 32), "subtropical": (15, 48), "temperate": (27, 70), "boreal": (42, 90)}


class Land(NamedTuple):
    """What a boundary says."""

    area_ha: float
    latitude: float
    notices: list[str]


class Money(NamedTuple):
    present_cost: float
    break_even: list[float | None]
    """None where there are no credits to sell."""
    npv: list[float] | None


@dataclass(frozen=True)
class Estimate:
    """A series has a row for each of the middle, low and high, and a column for each year from 1."""

    idea: Idea
    zone: Zone
    continent: str
    curves: list[Curve]
    land: Land | None

    @property
    def oldest_age(self) -> int:
        """That the data reach."""
        return min(each.oldest_age for each in self.curves)

    @property
    def last_age(self) -> int:
        """That the stand reaches in the years estimated."""
        return min(self.idea.years, self.idea.harvest_age or self.idea.years)

    def stand(self, last_age: int) -> Stand:
        """From age 0."""
        return growth.mixture(self.curves, np.arange(last_age + 1))

    @cached_property
    def root_ratio(self) -> ipcc.Default:
        biomass = float(self.stand(self.last_age).middle[-1]) / ipcc.CARBON_FRACTION
        return root_ratios.for_a_stand(self.zone, self.continent, biomass, is_planted=not self.idea.regrowth)

    @cached_property
    def planted_ha(self) -> Series:
        idea = self.idea
        return np.where(np.arange(idea.years) < idea.planting_years, idea.area_ha / idea.planting_years, 0.0)

    @cached_property
    def _ages(self) -> Series:
        """Trees are of age 1 in the year of planting, and stand through the year of their harvest age."""
        return (np.arange(self.idea.years) % self.last_age + 1).astype(np.float64)

    def _over_the_land(self, per_hectare: Series) -> Series:
        return np.asarray(np.convolve(self.planted_ha, per_hectare)[: self.idea.years], np.float64)

    @property
    def _tco2e_per_tc(self) -> float:
        return self.idea.survival_pct / 100 * (1 + self.root_ratio.value) * CO2_PER_CARBON.value

    @cached_property
    def standing(self) -> Series:
        by_age = growth.mixture(self.curves, self._ages)
        return np.array([self._over_the_land(each) for each in by_age]) * self._tco2e_per_tc

    @cached_property
    def long_term_average(self) -> Series | None:
        if not self.idea.harvest_age:
            return None
        rotation = np.array(self.stand(self.idea.harvest_age))[:, 1:]
        return np.asarray(rotation.mean(axis=1) * self.idea.area_ha * self._tco2e_per_tc)

    @cached_property
    def credits(self) -> Series:
        """Regrowth after a harvest earns nothing again, and no more is earned than stands on average."""
        earned = np.maximum.accumulate(self.standing, axis=1)
        if self.long_term_average is not None:
            earned = np.minimum(earned, self.long_term_average[:, None])
        return np.diff(earned, prepend=0) * (1 - self.idea.buffer_pct / 100)

    @cached_property
    def money(self) -> Money | None:
        """Planting is paid for as its year begins. Other costs and sales fall at the year's end."""
        idea = self.idea
        if not idea.has_costs:
            return None
        rate = 1 + idea.discount_pct / 100
        discount = rate ** -np.arange(1.0, idea.years + 1)
        planting = self._over_the_land((self._ages == 1) * 1.0) * (idea.planting_cost or 0)
        upkeep = self.planted_ha.cumsum() * (idea.yearly_cost or 0) + (idea.project_cost or 0)
        cost, sold = float((planting * rate + upkeep) @ discount), (self.credits @ discount).tolist()
        npv = None if idea.price is None else [idea.price * each - cost for each in sold]
        return Money(cost, [cost / each if each else None for each in sold], npv)

    @cached_property
    def cautions(self) -> list[str]:
        found = list(dict.fromkeys(caution for each in self.curves for caution in each.cautions))
        if (reached := self.idea.harvest_age or self.last_age) > self.oldest_age:
            found.append(f"Ages {self.oldest_age + 1} to {reached} are beyond the oldest stand in these studies.")
        natural = max((each.value for each in ipcc.forest_biomass(self.zone, self.continent)), default=np.inf)
        if self.stand(self.last_age).middle[-1] > (carbon := natural * ipcc.CARBON_FRACTION):
            found.append(
                f"The middle stand outgrows this zone's natural forest, which the IPCC puts at {carbon:.0f} t C/ha."
            )
        if self.idea.first_year < datetime.now(UTC).year - 1:
            found.append("Planting began in the past. Registries limit how far back credits can be claimed.")
        if self.land:
            (least, most), latitude = _LATITUDES[self.zone.domain], self.land.latitude
            if not least <= abs(latitude) <= most:
                place = f"{abs(latitude):.0f}° {'north' if latitude > 0 else 'south'}"
                found.append(f"The land lies at {place}, where no zone is {self.zone.domain}. Check the zone.")
            found += self.land.notices
        return found


def estimate(idea: Idea, land: Land | None = None) -> Estimate:
    name = "zone"
    try:
        zone = zone_named(idea.zone)
        name = "continent"
        continent = idea.continent and continent_named(idea.continent)
        name = "species"
        curves = [growth.regrowth_curve(zone)] if idea.regrowth else growth.planted_curves(zone, idea.species)
    except ValueError as error:
        raise IdeaError(name, str(error)) from None
    return Estimate(idea, zone, continent, curves, land)


def estimate_from(given: Mapping[str, Any], land: Land | None) -> Estimate:
    """`given` has an idea's settings by name, among others. One that is None takes its default."""
    answers = {each.name: given[each.name] for each in fields(Idea) if given.get(each.name) is not None}
    if ("area_ha" in answers) == bool(land):
        raise IdeaError("area_ha", "Give an area or a boundary" + ", not both" * bool(land) + ".")
    if land:
        answers["area_ha"] = land.area_ha
    return estimate(Idea(**answers), land)
