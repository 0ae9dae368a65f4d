"""The methodology's equations, in its own order, as functions of figures. `calculation/` fetches what they are given.

Equations B18 to B20, on the gases of burning, serve other standards too, and are in `forest/emissions.py`.
"""

from standbook.figures import CO2_PER_CARBON, NO_UNIT, T_C, T_CO2E, Figure, equation, fraction, minimum
from standbook.methodologies.ar_am0010.standard import numbered


@equation("Baseline net removals", "ΔC_BSL", unit=T_CO2E, source=numbered("B1"))
def baseline_removals(on_site: Figure, other_forestry: Figure) -> Figure:
    return on_site + other_forestry


@equation("Removals by growth", "ΔC_G", unit=T_CO2E, source=numbered("B5", "B6"))
def removals_by_growth(area: Figure, increment: Figure, root_ratio: Figure, carbon_fraction: Figure) -> Figure:
    return area * increment * (1 + root_ratio) * carbon_fraction * CO2_PER_CARBON


@equation("Share that would have been planted anyway", "s", unit=NO_UNIT, source=numbered("B11"))
def planted_anyway(pfr: Figure, year: Figure, growth_ratio: Figure) -> Figure:
    return minimum(pfr * year * growth_ratio, 1)


@equation("Baseline removals by planting that would happen anyway", "ΔC_BSL-A/R", unit=T_CO2E, source=numbered("B11"))
def by_other_forestry(share: Figure, actual: Figure, on_site: Figure, leakage: Figure) -> Figure:
    return share * (actual - on_site - leakage)


@equation("Actual net removals", "ΔC_ACTUAL", unit=T_CO2E, source=numbered("B12"))
def actual_removals(growth: Figure, emissions: Figure) -> Figure:
    return growth - emissions


@equation("Project emissions", "PE", unit=T_CO2E, source=numbered("B13"))
def project_emissions(site: Figure, fuel: Figure, fertiliser: Figure) -> Figure:
    return site + fuel + fertiliser


@equation("CO₂ from what is cleared", "E_loss", unit=T_CO2E, source=numbered("B15", "B17"))
def biomass_loss(area: Figure, cleared: Figure, biomass: Figure, root_ratio: Figure, carbon_fraction: Figure) -> Figure:
    return area * fraction(cleared) * biomass * (1 + root_ratio) * carbon_fraction * CO2_PER_CARBON


@equation("Carbon burned", "L", unit=T_C, source=numbered("B22", "B24"))
def carbon_burned(area: Figure, burned: Figure, biomass: Figure, carbon_fraction: Figure, efficiency: Figure) -> Figure:
    return area * fraction(burned) * biomass * carbon_fraction * efficiency


@equation("Net anthropogenic removals", "C_AR-CDM", unit=T_CO2E, source=numbered("B26"))
def net_removals(actual: Figure, baseline: Figure, leakage: Figure) -> Figure:
    return actual - baseline - leakage


@equation("The same, as a discount", "C_AR-CDM", unit=T_CO2E, source=numbered("B27"))
def as_a_discount(actual: Figure, on_site: Figure, leakage: Figure, share: Figure) -> Figure:
    return (actual - on_site - leakage) * (1 - share)


@equation("Actual net removals", "ΔC_ACTUAL", unit=T_CO2E, source=numbered("M1"))
def measured_removals(growth: Figure, site: Figure, emissions: Figure) -> Figure:
    return growth - site - emissions


@equation("Removals by growth", "ΔC_G", unit=T_CO2E, source=numbered("M2", "M4"))
def measured_growth(above: Figure, below: Figure) -> Figure:
    return (above + below) * CO2_PER_CARBON


@equation("Baseline removals by planting that would happen anyway", "ΔC_BSL-A/R", unit=T_CO2E, source=numbered("M14"))
def discount(share: Figure, removals: Figure, leakage: Figure, discounted_baseline: Figure) -> Figure:
    return share * (removals - leakage) - discounted_baseline
