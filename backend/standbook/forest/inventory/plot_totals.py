"""Plots that come with their totals, and no trees."""

import polars as pl

from standbook.forest.conversions import M2_PER_HA
from standbook.forest.inventory.expansion import slope_factor
from standbook.forest.inventory.findings import FieldTable, Findings, Rule
from standbook.forest.inventory.spec import InventorySpec

GIVEN_TOTALS = ("volume_per_ha", "plot_volume", "above_carbon", "above_biomass")


def given_totals(plots: FieldTable, spec: InventorySpec, findings: Findings) -> pl.DataFrame:
    sought = GIVEN_TOTALS[2:] if spec.method == "given" else GIVEN_TOTALS[:2]
    quantity = next((each for each in sought if plots.has(each)), None)
    if quantity is None or spec.method not in ("given", "bef", "volume"):
        wanted = {"given": "biomass or carbon", "bef": "volume", "volume": "volume"}.get(spec.method)
        findings.note(
            plots.name, f"No column gives each plot's {wanted}." if wanted else "This method needs a table of trees."
        )
        return plots.frame.select()
    roots = [each for each in ("below_carbon", "below_biomass") if plots.has(each) and spec.method == "given"][:1]
    rules = [
        Rule(~pl.col(each).is_between(0, 1e5).fill_null(False), each, "Each plot needs a total here, of 0 or more.")
        for each in (quantity, *roots)
    ]
    total = pl.col(quantity)
    if quantity == "plot_volume":
        only = next((nest.area_m2 for nest in spec.nests if len(spec.nests) == 1), None)
        area = pl.col("plot_area").fill_null(pl.lit(only, pl.Float64))
        rules.append(Rule(area.is_null(), "plot_area", "A volume for the plot needs the plot's area."))
        total = total * M2_PER_HA / area * slope_factor(plots, spec, findings)
    findings.check(plots, rules)
    if spec.has_roots_by_species:
        findings.note(plots.name, "Plot totals have no species, so they need one root-to-shoot ratio for all.")
    if spec.method == "bef" and any(each.wood_density or each.expansion_factor for each in spec.species):
        findings.note(plots.name, "Plot volumes have no species, so the species list is not used.", "warning")
    if spec.method == "given":
        return plots.frame.select(quantity, *roots)
    if spec.method == "volume":
        return plots.frame.select(volume=total)
    if not spec.wood_density:
        findings.note(plots.name, "Plot volumes need one wood density for all species.")
    return plots.frame.select(
        volume=total, above_biomass=total * (spec.wood_density or 0) * (spec.expansion_factor or 0)
    )
