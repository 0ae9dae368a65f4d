"""The trend factor and what it does to the baseline (chapter 8)."""

from dataclasses import dataclass

from standbook.figures import (
    Figure,
    elapsed,
)
from standbook.methodologies.ghg_protocol import equations
from standbook.methodologies.ghg_protocol.calculation.stocks import stock_years
from standbook.methodologies.ghg_protocol.pages.trend import Trend, TrendBasis
from standbook.quantifying import Inputs, Scope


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
            return Conversion(equations.share_at_rate(rate, year), rate)
        case TrendBasis.AREAS:
            dates = inputs.axis(page.areas, "year", "year")
            slope = equations.conversion_slope(
                inputs.column(page.areas, "converted_ha", "A_converted", dates), elapsed(dates)
            )
            rate = equations.estimated_rate(slope, inputs.column(page.areas, "baseline_ha", "A_baseline", dates))
            return Conversion(equations.share_at_rate(rate, year), rate, slope)
        case TrendBasis.SHARES:
            shares = inputs.column(page.shares, "share_pct", "S", inputs.axis(page.shares, "year", "year"))
            return Conversion(equations.share_from_table(shares, year))
