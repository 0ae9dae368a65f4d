"""The Guidance's equations, in its own order, as functions of figures. `calculation/` fetches what they are given.

The weighted mean and the percentile of 7.1.3 work on a list of candidates, in `calculation/stringency.py`.
"""

from standbook.figures import (
    CO2_PER_CARBON,
    HECTARE,
    NO_UNIT,
    PERCENT,
    T_C,
    T_C_PER_HA,
    T_CO2E,
    T_CO2E_PER_HA,
    T_DRY_MATTER_PER_HA,
    YEAR,
    Axis,
    Figure,
    at,
    axis_of,
    change,
    constant,
    convolve,
    cumulative,
    equation,
    fraction,
    is_below,
    lookup,
    maximum,
    minimum,
    named,
    percentage,
    placed_on,
    share_of,
    sum_of,
    throughout,
    total,
    years,
)
from standbook.methodologies.ghg_protocol.standard import GHG


def from_zero(column: Figure) -> Figure:
    """A column that starts later than 0, given a first entry of nothing. The pages say where that is allowed."""
    if column.axis is None or column.labels[0] == 0:
        return column
    return placed_on(column, axis_of(column.axis.name, (0, *column.labels)))


# 3.5. Secondary effects that are left out


@equation("Secondary effect as a share of the primary effect", "q", unit=PERCENT, source=GHG.section("3.5"))
def share_of_primary(effect: Figure, primary: Figure) -> Figure:
    return percentage(total(effect) / total(primary))


# Box 6.1. From stocks to removals


@equation("Carbon stock per hectare", "c", unit=T_C_PER_HA, source=GHG.section("10.2"))
def stock_of_all_pools(pools: list[Figure]) -> Figure:
    return sum_of(pools) if len(pools) > 1 else pools[0]


@equation("Change in carbon stock per hectare", "Δc", unit=T_C_PER_HA, source=GHG.clause("box 6.1"))
def stock_change(stock: Figure) -> Figure:
    return change(stock)


@equation("Removals per hectare", "x", unit=T_CO2E_PER_HA, source=GHG.clause("box 6.1"))
def removals_per_hectare(change_in_stock: Figure) -> Figure:
    return change_in_stock * CO2_PER_CARBON


# 7.1. The performance standard


@equation("Geographic area", "a", unit=HECTARE, source=GHG.section("7.1.3"))
def geographic_area(areas: list[Figure]) -> Figure:
    return sum_of(areas)


@equation("Most stringent removals", "x_max", unit=T_CO2E_PER_HA, source=GHG.section("7.1.3"))
def most_stringent(removals: list[Figure]) -> Figure:
    return maximum(*removals)


def accumulated(removals: Figure, like: Figure) -> Figure:
    if like.axis is None:
        raise TypeError("Stocks are a series")
    return placed_on(cumulative(removals), like.axis) / CO2_PER_CARBON


@equation("Baseline carbon stock per hectare", "c_standard", unit=T_C_PER_HA, source=GHG.section("7.1.5"))
def stock_from_inventory(site_stock: Figure, removals: Figure) -> Figure:
    return at(site_stock, 0) + accumulated(removals, site_stock)


# 8. The trend factor


@equation("Trend factor", "r", unit=PERCENT / YEAR, source=GHG.section("8.2.1"))
def estimated_rate(slope: Figure, baseline_area: Figure) -> Figure:
    return percentage(maximum(slope, 0) / at(baseline_area, baseline_area.labels[0]))


@equation("Area converted each year", "m", unit=HECTARE / YEAR, source=GHG.section("8.2.2"))
def conversion_slope(converted: Figure, dates: Figure) -> Figure:
    """By least squares, which for two dates is the plain difference over the interval."""
    offset = named(dates - total(dates) / len(dates.values), "Years from the mean date", "d", GHG.section("8.2.2"))
    return total(offset * converted) / total(offset * offset)


@equation("Share converted so far", "s", unit=NO_UNIT, source=GHG.section("8.3"))
def share_at_rate(rate: Figure, year: Figure) -> Figure:
    return minimum(1, fraction(rate) * year)


@equation("Share converted so far", "s", unit=NO_UNIT, source=GHG.section("8.3"))
def share_from_table(shares: Figure, year: Figure) -> Figure:
    return fraction(lookup(from_zero(shares), year))


@equation("Baseline removals per hectare, with the trend", "x_trend", unit=T_CO2E_PER_HA, source=GHG.section("8.3"))
def with_trend(baseline: Figure, share: Figure, converted: Figure) -> Figure:
    each_year = years(1, share.labels[-1])
    return (1 - placed_on(share, each_year)) * baseline + convolve(change(share), converted)


@equation("Baseline carbon stock per hectare, with the trend", "c_trend", unit=T_C_PER_HA, source=GHG.section("8.3"))
def stock_with_trend(stock: Figure, adjusted: Figure, unadjusted: Figure) -> Figure:
    return stock + accumulated(adjusted - unadjusted, stock)


# 9.3. Stocks


@equation("Above-ground biomass", "B", unit=T_DRY_MATTER_PER_HA, source=GHG.section("9.3.2"))
def dry_biomass(carbon: Figure, carbon_fraction: Figure) -> Figure:
    return carbon / carbon_fraction


# 10.1.1. Testing again what was left out


@equation("Primary effect over all years, at the measured rate", "PE_life", unit=T_CO2E, source=GHG.section("10.1.1"))
def primary_at_the_measured_rate(planned_in_all: Figure, measured: Figure, planned_so_far: Figure) -> Figure:
    return planned_in_all * share_of(measured, maximum(planned_so_far, 0))


@equation("The effects are over the threshold: 1 or 0", "x_over", unit=NO_UNIT, source=GHG.section("10.1.1"))
def is_significant(effects: Figure, primary: Figure, threshold: Figure) -> Figure:
    return is_below(fraction(threshold) * maximum(primary, 0), effects)


# 10.2. The GHG reduction


@equation("Primary effect", "PE", unit=T_CO2E, source=GHG.section("10.2"))
def primary_effect(project: Figure, baseline: Figure) -> Figure:
    return project - baseline


def _sum_or_nothing(terms: list[Figure], over: Axis, nothing: Figure) -> Figure:
    return sum_of(terms) if terms else throughout(nothing, over)


@equation("Baseline less project emissions", "e", unit=T_CO2E, source=GHG.section("10.2"))
def emissions_difference(baseline: Figure, project: Figure) -> Figure:
    return baseline - project


@equation("Secondary effects on emissions", "S_emissions", unit=T_CO2E, source=GHG.section("10.2"))
def all_emissions(differences: list[Figure], over: Axis) -> Figure:
    return _sum_or_nothing(differences, over, constant(0, T_CO2E))


@equation("Project less baseline change in off-site stocks", "Δo", unit=T_C, source=GHG.section("10.2"))
def off_site_difference(project_change: Figure, baseline_change: Figure) -> Figure:
    return project_change - baseline_change


@equation("Net change in off-site stocks", "ΔO", unit=T_C, source=GHG.section("10.2"))
def all_off_site_changes(differences: list[Figure], over: Axis) -> Figure:
    return _sum_or_nothing(differences, over, constant(0, T_C))


@equation("Secondary effects on carbon stocks", "S_stocks", unit=T_CO2E, source=GHG.section("10.2"))
def off_site_co2(net_change: Figure) -> Figure:
    return net_change * CO2_PER_CARBON


@equation("Secondary effects", "S", unit=T_CO2E, source=GHG.section("10.2"))
def secondary_effects(on_emissions: Figure, on_stocks: Figure) -> Figure:
    return on_emissions + on_stocks


@equation("Reduction from the activity", "PAR", unit=T_CO2E, source=GHG.section("10.2"))
def activity_reduction(primary: Figure, secondary: Figure) -> Figure:
    return primary + secondary


# 11.3. The buffer


@equation("Buffer", "BUF", unit=T_CO2E, source=GHG.section("11.3"))
def buffer(reduction: Figure, share: Figure) -> Figure:
    return fraction(share) * maximum(reduction, 0)


@equation("Issuable reduction", "I", unit=T_CO2E, source=GHG.section("11.3"))
def issuable(reduction: Figure, withheld: Figure) -> Figure:
    return reduction - withheld
