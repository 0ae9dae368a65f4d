"""The methodology's equations, in its own order, as functions of figures. `calculation/` fetches what they are given.

Equations 10 to 14 weigh trees and dead wood, which `forest/inventory/` does for every standard.
"""

from collections.abc import Mapping, Sequence

from standbook.figures import (
    CO2_PER_CARBON,
    NO_UNIT,
    PERCENT,
    T_C,
    T_CO2E,
    YEAR,
    Figure,
    at,
    change,
    constant,
    cumulative,
    elapsed,
    equation,
    fraction,
    if_below,
    is_below,
    maximum,
    minimum,
    percentage,
    placed_on,
    share_of,
    square_root,
    squared,
    sum_of,
    throughout,
    total,
)
from standbook.forest.emissions import CH4_PER_CARBON
from standbook.methodologies.acr_ifm.standard import (
    ACR,
    CREDITING_YEARS,
    DE_MINIMIS_PCT,
    FROM_THE_START,
    PRECISION_PCT,
    YEARS,
    numbered,
)

SMALL_FALL_PCT, LARGE_FALL_PCT = 5, 25
MARKET, DE_MINIMIS = ACR.section("D7"), ACR.section("F2")


def _yearly_change(stock: Figure) -> Figure:
    return change(placed_on(stock, FROM_THE_START)) * CO2_PER_CARBON


# C3. The baseline


@equation("Projected stock with wood products", "C_PROJ", unit=T_C, source=numbered(1))
def projected_stock(on_site: Figure, products: Figure) -> Figure:
    return placed_on(on_site, YEARS) + products


@equation("Long-term average stock", "C_AVE", unit=T_C, source=numbered(2))
def long_term_average(stock: Figure) -> Figure:
    return total(placed_on(stock, YEARS)) / CREDITING_YEARS


@equation("The stock has reached or crossed the average: 1 or 0", "x", unit=NO_UNIT, source=numbered(3))
def has_reached(stock: Figure, average: Figure) -> Figure:
    opening, later = at(stock, 0), placed_on(stock, YEARS)
    still_above = is_below(average, opening) * is_below(average, later)
    still_below = is_below(opening, average) * is_below(later, average)
    return 1 - still_above - still_below


@equation("Year in which the average is reached", "T", unit=YEAR, source=numbered(3))
def year_reached(stock: Figure, average: Figure) -> Figure:
    return (1 + total(is_below(cumulative(has_reached(stock, average)), 1))).counted_in(YEAR)


@equation("Stock that is credited against", "C_held", unit=T_C, source=numbered(3))
def held_stock(stock: Figure, average: Figure, reached: Figure) -> Figure:
    term = stock.axis or FROM_THE_START
    return if_below(elapsed(term), reached, stock, throughout(average, term))


@equation("Removals if the stock moves to the average", "ΔC_AVE", unit=T_CO2E, source=numbered(3))
def removals_to_the_average(projected: Figure, stock: Figure, average: Figure) -> Figure:
    return projected + (average - placed_on(stock, YEARS)) * CO2_PER_CARBON


@equation("Baseline removals", "ΔC_BSL", unit=T_CO2E, source=numbered(3))
def baseline_removals(projected: Figure, stock: Figure, average: Figure, reached: Figure) -> Figure:
    year, in_year_t = elapsed(YEARS), removals_to_the_average(projected, stock, average)
    return if_below(year, reached, projected, if_below(reached, year, constant(0, T_CO2E), in_year_t))


@equation("Removals as projected", "ΔC_PROJ", unit=T_CO2E, source=numbered(4))
def projected_removals(pools: Figure, burning: Figure) -> Figure:
    return pools - burning


@equation("Change in all pools", "ΔC_pools", unit=T_CO2E, source=numbered(5))
def change_in_pools(trees: Figure, dead_wood: Figure | None, products: Figure) -> Figure:
    return (trees + dead_wood if dead_wood else trees) + products * CO2_PER_CARBON


@equation("Change in live trees", "ΔC_TREE", unit=T_CO2E, source=numbered(6))
def change_in_trees(live: Figure) -> Figure:
    return _yearly_change(live)


@equation("Change in dead wood", "ΔC_DW", unit=T_CO2E, source=numbered(7))
def change_in_dead_wood(dead: Figure) -> Figure:
    return _yearly_change(dead)


@equation("Wood products in each year", "C_WP", unit=T_C, source=numbered(8))
def yearly_products(stored: Figure) -> Figure:
    return total(stored) / CREDITING_YEARS


def _methane(burned: Figure, emission_ratio: Figure, warming_potential: Figure) -> Figure:
    return burned * emission_ratio * CH4_PER_CARBON * warming_potential


baseline_burning = equation("CH₄ from burning slash", "GHG_E", unit=T_CO2E, source=numbered(9))(_methane)


# C5. The baseline's uncertainty


@equation("Largest pool", "x_z", unit=T_C, source=numbered(15))
def largest_pool(means: Sequence[Figure]) -> Figure:
    return maximum(*means)


def _weighted_errors(errors: Mapping[str, Figure], means: Mapping[str, Figure], largest: Figure) -> Figure:
    return square_root(sum_of([squared(error * share_of(means[pool], largest)) for pool, error in errors.items()]))


baseline_uncertainty = equation("Uncertainty of the baseline", "UNC_BSL", unit=PERCENT, source=numbered(15))(
    _weighted_errors
)


# D5. The project


@equation("Project removals", "ΔC_P", unit=T_CO2E, source=numbered(16))
def project_removals(stock_change: Figure, burning: Figure) -> Figure:
    return stock_change - burning


@equation("Change in all pools", "ΔC_ACT", unit=T_CO2E, source=numbered(17))
def change_in_project(stock_with_products: Figure) -> Figure:
    return _yearly_change(stock_with_products)


@equation("Stock with wood products to date", "C_PP", unit=T_C, source=numbered(18))
def project_stock(on_site: Figure, stored: Figure) -> Figure:
    return placed_on(on_site, FROM_THE_START) + cumulative(placed_on(stored, FROM_THE_START))


project_burning = equation("CH₄ from burning slash", "GHG_E", unit=T_CO2E, source=numbered(19))(_methane)


# D7. Market leakage


@equation("Fall in harvested wood", "ΔH", unit=PERCENT, source=MARKET)
def fall_in_harvest(baseline: Figure, project: Figure) -> Figure:
    return percentage(share_of(baseline - project, baseline))


@equation("Market leakage", "LK", unit=NO_UNIT, source=numbered(20, 24))
def market_factor(fall: Figure, by_strata: Figure) -> Figure:
    return if_below(fall, SMALL_FALL_PCT, constant(0), if_below(fall, LARGE_FALL_PCT, constant(0.1), by_strata))


@equation("Leakage factor of the stratum", "LK_stratum", unit=NO_UNIT, source=numbered(22, 24))
def stratum_factor(pml: Figure, pmp: Figure) -> Figure:
    return if_below(pml, 0.85 * pmp, constant(0.7), if_below(1.15 * pmp, pml, constant(0.2), constant(0.4)))


@equation("Harvest forgone", "F", unit=T_C, source=MARKET)
def harvest_forgone(baseline: Figure, project: Figure) -> Figure:
    return maximum(baseline - project, 0)


@equation("The strata's factors, weighted by the harvest forgone", "LK_strata", unit=NO_UNIT, source=numbered(22, 24))
def weighted_factor(forgone: Sequence[Figure], factors: Sequence[Figure]) -> Figure:
    weighted = sum_of([each * factor for each, factor in zip(forgone, factors, strict=True)])
    return share_of(weighted, sum_of(forgone))


# D8 and F. The project's uncertainty, and the two together

project_uncertainty = equation("Uncertainty of the project", "UNC_P", unit=PERCENT, source=numbered(25))(
    _weighted_errors
)


@equation("De minimis threshold", "M", unit=T_CO2E, source=DE_MINIMIS)
def de_minimis(reductions: Figure) -> Figure:
    return fraction(constant(DE_MINIMIS_PCT, PERCENT)) * maximum(reductions, 0)


@equation("Total uncertainty", "UNC_all", unit=PERCENT, source=numbered(26))
def total_uncertainty(baseline: Figure, project: Figure) -> Figure:
    return square_root(squared(baseline) + squared(project))


@equation("Uncertainty deducted", "UNC", unit=PERCENT, source=ACR.section("F3"))
def deducted_uncertainty(found: Figure) -> Figure:
    return if_below(found, PRECISION_PCT, constant(0, PERCENT), found)


# G. Emission Reduction Tons


@equation("Share deducted for market leakage", "s_LK", unit=NO_UNIT, source=numbered(27))
def leakage_share(gain: Figure, leakage: Figure) -> Figure:
    """Neither this nor the next shrinks a loss."""
    return if_below(gain, 0, constant(0), leakage)


@equation("Share deducted for uncertainty", "s_UNC", unit=NO_UNIT, source=numbered(27))
def uncertainty_share(gain: Figure, leakage: Figure, uncertainty: Figure) -> Figure:
    """An uncertainty of over 100 % does not turn a gain into a loss."""
    return if_below(gain, 0, constant(0), (1 - leakage) * minimum(fraction(uncertainty), 1))


@equation("Net reductions to date", "C_ACR", unit=T_CO2E, source=numbered(27))
def net_reductions(gain: Figure, for_leakage: Figure, for_uncertainty: Figure) -> Figure:
    return gain * (1 - for_leakage - for_uncertainty)


@equation("Buffer", "BUF", unit=T_CO2E, source=numbered(28))
def buffer(net: Figure, share: Figure) -> Figure:
    return fraction(share) * maximum(net, 0)


@equation("Emission Reduction Tons", "ERT", unit=T_CO2E, source=numbered(28))
def erts(net: Figure, withheld: Figure) -> Figure:
    return net - withheld
