"""The emissions that a period's activity data stand for."""

from typing import Any, Protocol

from standbook.figures.citation import Citation
from standbook.figures.figure import Figure, named
from standbook.figures.functions import total
from standbook.forest import emissions
from standbook.monitoring.pages.activity_data import ActivityData, Emitter
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.pages.warming import Gas, WarmingPotentials, warming_potential
from standbook.questions.entries import Number, Table


class NitrogenLosses(Protocol):
    @property
    def synthetic_lost_pct(self) -> Number: ...
    @property
    def organic_lost_pct(self) -> Number: ...
    @property
    def emitted_pct(self) -> Number: ...


def fuel_emissions(table: Table[Any], inputs: Inputs) -> Figure:
    """For each row."""
    columns = (("quantity", "Q"), ("calorific_value", "NCV"), ("factor", "EF"))
    return emissions.from_fuel(*(inputs.column(table, *each) for each in columns))


def fertiliser_emissions(
    losses: NitrogenLosses, synthetic: Figure, organic: Figure, potential: Figure, inputs: Inputs
) -> Figure:
    shares = (
        (losses.synthetic_lost_pct, "f_synthetic"),
        (losses.organic_lost_pct, "f_organic"),
        (losses.emitted_pct, "EF_1"),
    )
    synthetic_lost, organic_lost, emitted = (inputs.number(*each) for each in shares)
    return emissions.from_fertiliser(synthetic, organic, synthetic_lost, organic_lost, emitted, potential)


def activity_emissions(
    data: ActivityData,
    inputs: Inputs,
    carbon_fraction: Figure,
    potentials: WarmingPotentials,
    clause: Citation,
    nitrogen_ratio: Figure | None = None,
) -> dict[Emitter, Figure]:
    """One for each source that the period had. An unanswered question is never taken for a no."""
    data.harvested.require()
    data.disturbed.require()
    found, column = {}, inputs.column
    ch4, n2o = (warming_potential(gas, potentials) for gas in (Gas.CH4, Gas.N2O))
    if data.burned.require():
        burns = (
            column(data.burns, *each) for each in (("area_ha", "A_burn"), ("biomass_t_ha", "B"), ("burned_pct", "CE"))
        )
        found[Emitter.BURNING] = emissions.from_burning(
            emissions.carbon_burned(*(*burns, carbon_fraction)), ch4, n2o, nitrogen_ratio
        )
    if data.used_fuel.require():
        found[Emitter.FUEL] = named(total(fuel_emissions(data.fuel, inputs)), "Emissions from fuel", "E_fuel", clause)
    if data.fertilised.require():
        synthetic, organic = (
            total(column(data.fertiliser, f"{each}_tn", f"N_{each}")) for each in ("synthetic", "organic")
        )
        found[Emitter.FERTILISER] = fertiliser_emissions(data, synthetic, organic, n2o, inputs)
    return found
