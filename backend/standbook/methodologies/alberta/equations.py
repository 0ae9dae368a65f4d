"""The protocol's equations, in tonnes. They hold for a year of the plan and for a monitored period alike."""

from collections.abc import Sequence

from standbook.figures import (
    CO2_PER_CARBON,
    NO_UNIT,
    T_C,
    T_CO2E,
    Figure,
    constant,
    default,
    equation,
    if_below,
    named,
    sum_or_nothing,
)
from standbook.forest.emissions import KG_CO2E
from standbook.methodologies.alberta.pages import KG_C
from standbook.methodologies.alberta.standard import ALBERTA, P8, P9, PROVISIONS, QUANTIFYING

_KG_PER_TONNE = constant(1000, KG_C / T_C)


def carbon_per_m3(expansion_factor: Figure) -> Figure:
    return expansion_factor / _KG_PER_TONNE


@equation("Sequestration above ground", "S_above", unit=T_CO2E, source=P8)
def above_ground(increment: Figure, area: Figure, harvested: Figure, expansion_factor: Figure) -> Figure:
    return (increment * area + harvested) * expansion_factor / _KG_PER_TONNE * CO2_PER_CARBON


@equation("Sequestration below ground", "S_below", unit=T_CO2E, source=P9)
def below_ground(increment: Figure, root_ratio: Figure, expansion_factor: Figure, area: Figure) -> Figure:
    return increment * root_ratio * expansion_factor / _KG_PER_TONNE * area * CO2_PER_CARBON


def prescribed_burning(area: Figure, factor: Figure) -> Figure:
    return area * factor / constant(1000, KG_CO2E / T_CO2E)


@equation("Sequestration in the soil", "S_soil", unit=T_CO2E, source=PROVISIONS[2])
def in_soil(change_per_hectare: Figure, area: Figure) -> Figure:
    return change_per_hectare * area * CO2_PER_CARBON


@equation("Above ground, after the assurance factor", "S_assured", unit=T_CO2E, source=QUANTIFYING)
def assured(above: Figure) -> Figure:
    return if_below(
        above, 0, above, above * default(0.9, "Assurance factor", "AF", NO_UNIT, ALBERTA.clause("appendix B"))
    )


def of_all(terms: Sequence[Figure]) -> Figure:
    name = terms[0].title
    return named(
        sum_or_nothing(terms, T_CO2E),
        f"{name.label}, all plantings",
        f"{name.symbol},all",
        name.source,
        ("All plantings",),
    )


@equation("Project removals", "R_project", unit=T_CO2E, source=QUANTIFYING)
def project_removals(above: Figure, below: Figure, soil: Figure | None, farm: Figure | None) -> Figure:
    removals = above + below + soil if soil else above + below
    return removals - farm if farm else removals


@equation("Baseline removals", "R_baseline", unit=T_CO2E, source=QUANTIFYING)
def baseline_removals(burning: Figure) -> Figure:
    return -burning


@equation("Emission reduction", "N", unit=T_CO2E, source=QUANTIFYING)
def emission_reduction(project: Figure, baseline: Figure) -> Figure:
    return project - baseline
