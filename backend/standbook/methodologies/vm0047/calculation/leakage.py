"""Leakage by VMD0054, as a total to date."""

from collections.abc import Sequence
from typing import NamedTuple

from standbook.figures import NO_UNIT, Figure, constant, default, named
from standbook.methodologies.vm0047 import equations
from standbook.methodologies.vm0047.pages.emissions import Commodity, Leakage
from standbook.methodologies.vm0047.standard import VMD0054, numbered
from standbook.quantifying import Inputs, Scope, needed


class Produced(NamedTuple):
    """One row of the plan's commodities, as it is expected or was monitored."""

    row: int
    years: Figure
    """Since its cohort's start."""
    here: Figure
    elsewhere: Figure | None
    counts: Figure | None = None
    """1 once its cohort has started, and 0 before."""


def commodity_name(page: Leakage, row: int, scope: Scope) -> str:
    name = str(needed(page.commodities, row, "name"))
    return name if "cohort" in page.commodities.hidden_columns else f"{name} of {page.cohort_of(row, scope).title}"


def leakage_of(scope: Scope, inputs: Inputs, produced: Sequence[Produced], emitted: Figure) -> Figure:
    page, subject = scope.sound(Leakage), scope.subject
    table, foregone, lost = page.commodities, [], []
    for row, years, here, elsewhere, counts in produced:
        name = commodity_name(page, row, scope)
        growth = inputs.cell(table, row, "growth_pct", "r", name)
        change = equations.grown_production(inputs.cell(table, row, "before", "p", name), growth, years) - here
        foregone.append(
            named(
                change * counts if counts else change,
                "Production foregone",
                "CP",
                numbered(3, VMD0054),
                (*subject, name),
            )
        )
        lost.append(foregone[-1])
        if elsewhere:
            if needed(table, row, "kind") is Commodity.FARMED:
                elsewhere -= equations.grown_production(
                    inputs.cell(table, row, "elsewhere_before", "op", name), growth, years
                )
            made_up = named(
                elsewhere * counts if counts else elsewhere,
                "Production made up elsewhere",
                "LM",
                numbered(5, VMD0054),
                (*subject, name),
            )
            lost[-1] = named(foregone[-1] - made_up, "Production lost", "l", numbered(6, VMD0054))
    shares = equations.shares_of_new_land(foregone)
    land = [
        equations.new_land(
            each,
            shares if needed(table, row, "kind") is Commodity.FARMED else constant(1),
            inputs.cell(table, row, "new_yield", "y", commodity_name(page, row, scope)),
        )
        for (row, *_), each in zip(produced, lost, strict=True)
    ]
    biomass = inputs.number(page.biomass_tc_ha, "C_biomass")
    if page.trees_only.value:
        biomass *= default(1.1, "Allowance for the other pools", "f_pools", NO_UNIT, numbered(11, VMD0054))
    factors = (
        (page.soil_tc_ha, "SOC_REF"),
        (page.land_use_factor, "f_LU"),
        (page.management_factor, "f_MG"),
        (page.input_factor, "f_IN"),
    )
    return equations.leakage(
        land, equations.lost_on_new_land(biomass, *(inputs.number(*each) for each in factors)), emitted
    )
