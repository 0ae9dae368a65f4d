"""Market leakage (D7): equations 20–24."""

from collections.abc import Sequence
from dataclasses import dataclass

from standbook.figures import (
    NO_UNIT,
    PERCENT,
    Figure,
    constant,
    default,
    equation,
    if_below,
    maximum,
    named,
    percentage,
    sum_of,
)
from standbook.methodologies.acr_ifm.calculation.inventory import merchantable_shares
from standbook.methodologies.acr_ifm.pages.strata import ForestType, Strata
from standbook.methodologies.acr_ifm.standard import ACR, numbered
from standbook.quantifying import Inputs, Scope, filled

MARKET = ACR.section("D7")
SMALL_FALL_PCT, LARGE_FALL_PCT = 5, 25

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


@equation("Leakage factor of the stratum", "LK_stratum", unit=NO_UNIT, source=numbered(22, 24))
def stratum_factor(pml: Figure, pmp: Figure) -> Figure:
    return if_below(pml, 0.85 * pmp, constant(0.7), if_below(1.15 * pmp, pml, constant(0.2), constant(0.4)))


@equation("Market leakage", "LK", unit=NO_UNIT, source=numbered(20, 24))
def market_factor(fall: Figure, by_strata: Figure) -> Figure:
    return if_below(fall, SMALL_FALL_PCT, constant(0), if_below(fall, LARGE_FALL_PCT, constant(0.1), by_strata))


def market_leakage(
    scope: Scope, inputs: Inputs, baseline: Sequence[Figure], project: Sequence[Figure]
) -> MarketLeakage:
    """From each scenario's harvest by stratum, over the crediting period."""
    types = filled(scope.sound(Strata).strata, "forest_type")
    strata = []
    for kind, pmp, without, within in zip(
        types, merchantable_shares(scope.project.scope, inputs), baseline, project, strict=True
    ):
        pml = default(_PML_PCT[kind], f"Merchantable share of {kind.label}, PML", "PML", PERCENT, MARKET)
        forgone = named(maximum(without - within, 0), "Harvest forgone", "F", MARKET, pmp.title.subject)
        strata.append(StratumLeakage(kind, pmp, pml, stratum_factor(pml, pmp), forgone))
    without = named(sum_of(baseline), "Harvest of the baseline", "H_BSL", MARKET)
    within = named(sum_of(project), "Harvest of the project", "H_P", MARKET)
    fall = named(
        percentage(1 - within / without) if without.value else constant(0, PERCENT),
        "Fall in harvested wood",
        "ΔH",
        MARKET,
    )
    forgone = sum_of([each.forgone for each in strata])
    weighted = sum_of([each.forgone * each.factor for each in strata]) / forgone if forgone.value else constant(0)
    by_strata = named(
        weighted,
        "The strata's factors, weighted by the harvest forgone",
        "LK_strata",
        numbered(22, 24),
        ("All strata",),
    )
    return MarketLeakage(without, within, fall, strata, market_factor(fall, by_strata))
