"""An inventory, as far as it measures one holding."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from standbook.figures.figure import Figure, named
from standbook.figures.functions import at, sum_or_nothing
from standbook.forest.sampling.stratified import Estimate
from standbook.monitoring.account.holding import STANDING_VOLUME, Holding, MeasuredPool
from standbook.monitoring.measuring import Measurement, measure
from standbook.monitoring.pages.inventories import inventories, inventory_scope, visit_of
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.pages.rows import Names
from standbook.quantifying.project import Scope
from standbook.questions.entries import Entry


@dataclass(frozen=True, eq=False)
class Survey:
    found: Measurement
    day: date
    amounts: dict[MeasuredPool, Figure]
    area_ha: float
    """What its strata cover."""

    @property
    def name(self) -> str:
        return self.found.name

    def estimate(self, pools: Iterable[MeasuredPool]) -> Estimate:
        """On a hectare of the whole inventory. A volume cannot be added to other pools, and stands alone."""
        parts = [part for pool in pools for part in pool.parts]
        stocks = self.found.stocks
        return (
            stocks.volume if stocks.volume and STANDING_VOLUME in parts else stocks.sum_of_pools(parts, "Counted pools")
        )

    @cached_property
    def stocked_by_name(self) -> frozenset[tuple[str, float]]:
        """What each plot with live trees holds, by which rows that are used twice can be known."""
        stocks = self.found.stocks
        live = stocks.pools.get("live_above", stocks.volume)
        values = np.round(live.by_plot.values, 9).tolist() if live and live.by_plot else ()
        return frozenset(each for each in zip(stocks.sample.plots.names, values, strict=False) if each[1])

    @cached_property
    def stocked_plots(self) -> frozenset[float]:
        return frozenset(value for _, value in self.stocked_by_name)


def survey_of(holding: Holding, answer: Entry[str], inputs: Inputs, scope: Scope) -> Survey | None:
    """None where the answer names no inventory, or one without the holding's stratum."""
    if answer.hidden or answer.value not in dict(inventories(scope)):
        return None
    found = measure(inventory_scope(scope, answer.require()), inputs)
    sample = found.stocks.sample
    place = Names(sample.strata.names, "strata").find(holding.stratum) if holding.stratum else None
    if holding.stratum and place is None:
        return None
    estimates = {**found.stocks.pools, STANDING_VOLUME: found.stocks.volume}
    area = sample.area if holding.is_planted_in_part else holding.area
    amounts = {}
    for pool in holding.pools:
        parts = [each for part in pool.parts if (each := estimates.get(part))]
        if len(parts) == len(pool.parts):
            means = [
                each.mean if place is None or not each.by_stratum else at(each.by_stratum, place) for each in parts
            ]
            amount = sum_or_nothing(means, means[0].unit) * area
            amounts[pool] = named(amount, pool.label, "C_measured", None, (holding.name, found.name))
    covered = sample.area.value if place is None else sample.areas[place]
    return Survey(found, visit_of(found.scope).measured_on.require(), amounts, covered)
