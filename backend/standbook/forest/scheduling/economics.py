"""What a schedule earns and costs, in real dollars."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from standbook.forest.growth.forest import Floats, Forest, Ints
from standbook.forest.growth.schedule import Schedule

COSTS = ("logging", "roading", "reforestation", "treatment", "carrying")


@dataclass(frozen=True)
class Economics:
    prices_m3: tuple[float, ...]
    logging_m3: tuple[float, ...]
    """Both by product."""
    roading_ha: float = 0
    """At every entry."""
    reforestation_ha: float = 0
    """After a clearing."""
    treatment_ha: float = 0
    """At any other cut."""
    carrying_ha: float = 0
    """Every year, for ever."""
    terrain: tuple[tuple[float, float], ...] = ()
    """By stratum: what is added to logging for each m³, and to roading for each hectare."""


class Case(NamedTuple):
    """Every price, and every cost, moved by a percentage."""

    prices_pct: float = 0
    costs_pct: float = 0


def _lines(forest: Forest, economics: Economics, which: Ints | slice) -> dict[str, Floats]:
    """For one hectare of each cut."""
    cuts = forest.cuts
    volume = cuts.volume_m3[which]
    shares = forest.product_shares[which]
    clears = cuts.is_clearing[which]
    terrain = np.array(economics.terrain)[forest.stratum[cuts.option[which]]].T if economics.terrain else (0, 0)
    return {
        "revenue": volume * (shares @ economics.prices_m3),
        "logging": volume * (shares @ economics.logging_m3 + terrain[0]),
        "roading": np.full(len(volume), economics.roading_ha, dtype=np.float64) + terrain[1],
        "reforestation": np.where(clears, economics.reforestation_ha, 0.0),
        "treatment": np.where(clears, 0.0, economics.treatment_ha),
    }


class Worth(NamedTuple):
    """The present value of one hectare of each option."""

    revenue: Floats
    costs: Floats

    def net(self, case: Case) -> Floats:
        return self.revenue * (1 + case.prices_pct / 100) - self.costs * (1 + case.costs_pct / 100)


def worth_of(forest: Forest, economics: Economics) -> Worth:
    lines = _lines(forest, economics, slice(None))
    revenue = forest.per_option(lines.pop("revenue") * forest.discounts)
    costs = forest.per_option(sum(lines.values()) * forest.discounts)
    return Worth(revenue, costs + economics.carrying_ha / forest.rate)


class CashFlow(NamedTuple):
    lines: dict[str, Floats]
    """Revenue and each cost, by year from 0 to the horizon."""
    at_horizon: float
    """What all later years are worth then."""


def cash_flow(schedule: Schedule, economics: Economics) -> CashFlow:
    forest, which = schedule.forest, schedule.chosen_cuts
    year = forest.cuts.year[which]
    hectares = schedule.hectares[forest.cuts.option[which]]
    amounts = {name: each * hectares for name, each in _lines(forest, economics, which).items()}
    within, length = year <= forest.horizon, forest.horizon + 1
    lines = {name: np.bincount(year[within], each[within], length).astype(np.float64) for name, each in amounts.items()}
    carrying = economics.carrying_ha * schedule.hectares.sum()
    lines["carrying"] = np.where(np.arange(length) > 0, carrying, 0.0)
    net = amounts.pop("revenue") - sum(amounts.values())
    later = (net * forest.discounts[which])[~within].sum() * (1 + forest.rate) ** forest.horizon
    return CashFlow(lines, float(later - carrying / forest.rate))
