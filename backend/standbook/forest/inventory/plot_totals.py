"""Plots that come with their totals, and no trees."""

from dataclasses import replace

import polars as pl

from standbook.forest.conversions import M2_PER_HA
from standbook.forest.inventory.expansion import slope_factor
from standbook.forest.inventory.findings import FieldTable, Findings, Rule, some_of
from standbook.forest.inventory.spec import BLANK_CODE, InventorySpec
from standbook.forest.inventory.statuses import status_answers, statuses_in

GIVEN_TOTALS = ("volume_per_ha", "plot_volume", "above_carbon", "above_biomass", "plot_biomass")


def _without_the_dead(plots: FieldTable, quantity: str, spec: InventorySpec, findings: Findings) -> FieldTable:
    """A planting unit that is not live holds nothing, whatever its row says."""
    codes = plots.frame["status"].cast(pl.String).fill_null("").str.strip_chars()
    statuses = statuses_in(plots, codes.unique(maintain_order=True).to_list(), spec)
    if unknown := [code for code, status in statuses.items() if status is None]:
        message = f"Say what these statuses mean: {some_of([each or BLANK_CODE for each in unknown])}."
        findings.note(plots.name, message, column=plots.headings["status"], answers=status_answers(unknown[:12]))
    is_live = codes.is_in([code for code, status in statuses.items() if status == "live"])
    return replace(
        plots, frame=plots.frame.with_columns(pl.when(is_live).then(quantity).otherwise(0.0).alias(quantity))
    )


def given_totals(plots: FieldTable, spec: InventorySpec, findings: Findings) -> pl.DataFrame:
    sought = GIVEN_TOTALS[2:] if spec.method == "given" else GIVEN_TOTALS[:2]
    noun = "planting unit" if spec.is_census else "plot"
    quantity = next((each for each in sought if plots.has(each)), None)
    if quantity is None or spec.method not in ("given", "bef", "volume"):
        weight = (
            "dry biomass, as biomass_kg" if spec.is_census else "biomass or carbon, as biomass_t_ha or carbon_tc_ha"
        )
        volume = "volume, as volume_m3_ha or plot_volume_m3"
        wanted = {"given": weight, "bef": volume, "volume": volume}.get(spec.method)
        findings.note(
            plots.name, f"No column gives each {noun}'s {wanted}." if wanted else "This method needs a table of trees."
        )
        return plots.frame.select()
    roots = [each for each in ("below_carbon", "below_biomass") if plots.has(each) and spec.method == "given"][:1]
    if plots.has("status"):
        plots = _without_the_dead(plots, quantity, spec, findings)
    rules = [
        Rule(
            ~pl.col(each).is_between(0, 1e5).fill_null(False),
            each,
            f"Each {noun} needs a total here, from 0 to 100,000. Check its unit.",
        )
        for each in (quantity, *roots)
    ]
    total = pl.col(quantity)
    if quantity in ("plot_volume", "plot_biomass"):
        only = next((nest.area_m2 for nest in spec.nests if len(spec.nests) == 1), None)
        area = pl.col("plot_area").fill_null(pl.lit(only, pl.Float64))
        rules.append(Rule(area.is_null(), "plot_area", "A total for the plot needs the plot's area."))
        total = total * M2_PER_HA / area * slope_factor(plots, spec, findings)
    findings.check(plots, rules)
    if spec.has_roots_by_species:
        findings.note(plots.name, "Plot totals have no species, so they need one root-to-shoot ratio for all.")
    if spec.method == "bef" and any(each.wood_density or each.expansion_factor for each in spec.species):
        findings.note(plots.name, "Plot volumes have no species, so the species list is not used.", "warning")
    if spec.method == "given":
        above = (total / 1000).alias("above_biomass") if quantity == "plot_biomass" else total
        return plots.frame.select(above, *roots)
    if spec.method == "volume":
        return plots.frame.select(volume=total)
    if not spec.wood_density:
        findings.note(plots.name, "Plot volumes need one wood density for all species.")
    return plots.frame.select(
        volume=total, above_biomass=total * (spec.wood_density or 0) * (spec.expansion_factor or 0)
    )
