"""Market leakage (D7): equations 20–24."""

from collections.abc import Sequence
from dataclasses import dataclass

from standbook.figures import (
    PERCENT,
    Figure,
    default,
    named,
    sum_of,
)
from standbook.methodologies.acr_ifm import equations
from standbook.methodologies.acr_ifm.calculation.inventory import merchantable_shares
from standbook.methodologies.acr_ifm.equations import MARKET
from standbook.methodologies.acr_ifm.pages.strata import ForestType, Strata
from standbook.quantifying import Inputs, Scope, filled

_PML_PCT = {
    ForestType.WHITE_RED_JACK_PINE: 77,
    ForestType.SPRUCE_FIR: 58,
    ForestType.LONGLEAF_SLASH_PINE: 73,
    ForestType.LOBLOLLY_SHORTLEAF_PINE: 73,
    ForestType.PONDEROSA_PINE: 64,
    ForestType.OAK_PINE: 71,
    ForestType.OAK_HICKORY: 73,
    ForestType.OAK_GUM_CYPRESS: 72,
    ForestType.ELM_ASH_COTTONWOOD: 73,
    ForestType.MAPLE_BEECH_BIRCH: 76,
    ForestType.ASPEN_BIRCH: 61,
    ForestType.DOUGLAS_FIR: 70,
    ForestType.WESTERN_WHITE_PINE: 62,
    ForestType.FIR_SPRUCE_MOUNTAIN_HEMLOCK: 62,
    ForestType.LODGEPOLE_PINE: 64,
    ForestType.HEMLOCK_SITKA_SPRUCE: 67,
    ForestType.WESTERN_LARCH: 66,
    ForestType.REDWOOD: 43,
    ForestType.WESTERN_OAK: 69,
}


@dataclass(frozen=True)
class StratumLeakage:
    forest_type: ForestType
    pmp: Figure
    pml: Figure
    factor: Figure
    forgone: Figure


@dataclass(frozen=True)
class MarketLeakage:
    baseline_harvest: Figure
    project_harvest: Figure
    fall: Figure
    strata: list[StratumLeakage]
    factor: Figure


def market_leakage(
    scope: Scope, inputs: Inputs, baseline: Sequence[Figure], project: Sequence[Figure]
) -> MarketLeakage:
    """From each scenario's harvest by stratum, over the crediting period."""
    types = filled(scope.sound(Strata).strata, "forest_type")
    strata = []
    for kind, pmp, without, within in zip(
        types, merchantable_shares(scope.project.scope, inputs), baseline, project, strict=True
    ):
        without, within = (
            named(harvest, f"Harvest of the stratum, {whose}", symbol, None, pmp.title.subject)
            for harvest, whose, symbol in ((without, "baseline", "H_BSL,h"), (within, "project", "H_P,h"))
        )
        pml = default(_PML_PCT[kind], f"Merchantable share of {kind.label}, PML", "PML", PERCENT, MARKET)
        factor = equations.stratum_factor(pml, pmp)
        strata.append(StratumLeakage(kind, pmp, pml, factor, equations.harvest_forgone(without, within)))
    without = named(sum_of(baseline), "Harvest of the baseline", "H_BSL", MARKET)
    within = named(sum_of(project), "Harvest of the project", "H_P", MARKET)
    fall = equations.fall_in_harvest(without, within)
    by_strata = equations.weighted_factor([each.forgone for each in strata], [each.factor for each in strata])
    return MarketLeakage(without, within, fall, strata, equations.market_factor(fall, by_strata))
