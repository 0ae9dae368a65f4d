"""The document that this methodology implements, and the figures that it fixes."""

from datetime import date

from standbook.figures import Citation, Publication, years

ACR = Publication(
    "ACR IFM",
    "American Carbon Registry (2010). Improved Forest Management Methodology for Quantifying GHG Removals and "
    "Emission Reductions through Increased Forest Carbon Sequestration on U.S. Timberlands. 9 July 2010.",
)

CREDITING_YEARS = 20
TERM_YEARS = 40
EARLIEST_START = date(1997, 11, 1)
SMALLEST_HOLDING_ACRES = 1000
OLDEST_PLOTS_YEARS = 10
SMALLEST_TREE_CM = 5
SMALLEST_PIECE_CM = 10
TRANSECT_M = 100
CARBON_FRACTION = 0.5
DISCOUNT_PCT = 6
CONFIDENCE_PCT = 90
PRECISION_PCT = 10
DE_MINIMIS_PCT = 3

YEARS = years(1, CREDITING_YEARS)
FROM_THE_START = years(0, CREDITING_YEARS)


def numbered(*numbers: int) -> Citation:
    if len(numbers) == 1:
        return ACR.clause(f"equation {numbers[0]}")
    return ACR.clause(f"equations {numbers[0]}–{numbers[-1]}")
