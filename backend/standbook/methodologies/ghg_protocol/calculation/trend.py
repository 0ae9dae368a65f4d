"""The trend factor and what it does to the baseline (chapter 8)."""

from dataclasses import dataclass

from standbook.figures import (
    HECTARE,
    NO_UNIT,
    PERCENT,
    T_CO2E_PER_HA,
    YEAR,
    Figure,
    at,
    change,
    convolve,
    elapsed,
    equation,
    fraction,
    lookup,
    maximum,
    minimum,
    named,
    percentage,
    placed_on,
    total,
    years,
)
from standbook.methodologies.ghg_protocol.calculation.stocks import from_zero, stock_years
from standbook.methodologies.ghg_protocol.pages.trend import Trend, TrendBasis
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.quantifying import Inputs, Scope

_ESTIMATING = GHG.section("8.2.2")
_APPLYING = GHG.section("8.3")


@equation("Area converted each year", "m", unit=HECTARE / YEAR, source=_ESTIMATING)
def conversion_slope(converted: Figure, dates: Figure) -> Figure:
    """By least squares, which for two dates is the plain difference over the interval."""
    offset = named(dates - total(dates) / len(dates.values), "Years from the mean date", "d", _ESTIMATING)
    return total(offset * converted) / total(offset * offset)


@equation("Trend factor", "r", unit=PERCENT / YEAR, source=GHG.section("8.2.1"))
def estimated_rate(slope: Figure, baseline_area: Figure) -> Figure:
    return percentage(maximum(slope, 0) / at(baseline_area, baseline_area.labels[0]))


@equation("Share converted so far", "s", unit=NO_UNIT, source=_APPLYING)
def share_at_rate(rate: Figure, year: Figure) -> Figure:
    return minimum(1, fraction(rate) * year)


@equation("Share converted so far", "s", unit=NO_UNIT, source=_APPLYING)
def share_from_table(shares: Figure, year: Figure) -> Figure:
    return fraction(lookup(from_zero(shares), year))


@equation("Baseline removals per hectare, with the trend", "x_trend", unit=T_CO2E_PER_HA, source=_APPLYING)
def with_trend(baseline: Figure, share: Figure, converted: Figure) -> Figure:
    each_year = years(1, share.labels[-1])
    return (1 - placed_on(share, each_year)) * baseline + convolve(change(share), converted)


@dataclass(frozen=True)
class Conversion:
    share: Figure
    rate: Figure | None = None
    slope: Figure | None = None


def conversion(scope: Scope, inputs: Inputs) -> Conversion:
    page = scope.page(Trend)
    year = elapsed(stock_years(scope))
    for condition in (page.reliable_data, page.discrete_change):
        condition.require()
    match page.basis.require():
        case TrendBasis.RATE:
            rate = inputs.number(page.rate_pct, "r", "Trend factor")
            return Conversion(share_at_rate(rate, year), rate)
        case TrendBasis.AREAS:
            dates = inputs.axis(page.areas, "year", "year")
            slope = conversion_slope(inputs.column(page.areas, "converted_ha", "A_converted", dates), elapsed(dates))
            rate = estimated_rate(slope, inputs.column(page.areas, "baseline_ha", "A_baseline", dates))
            return Conversion(share_at_rate(rate, year), rate, slope)
        case TrendBasis.SHARES:
            shares = inputs.column(page.shares, "share_pct", "S", inputs.axis(page.shares, "year", "year"))
            return Conversion(share_from_table(shares, year))
