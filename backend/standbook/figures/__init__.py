"""Traced numbers: arithmetic on figures records the graph that explains, typesets and recomputes them."""

from standbook.figures.axis import Axis, axis_of, listed, years
from standbook.figures.citation import Citation, Publication
from standbook.figures.figure import Figure, constant, default, equation, leaf, named
from standbook.figures.functions import (
    CO2_PER_CARBON,
    at,
    change,
    convolve,
    cumulative,
    elapsed,
    exp,
    floor,
    fraction,
    group_totals,
    if_below,
    is_below,
    lookup,
    maximum,
    minimum,
    modulo,
    of_group,
    over_all_years,
    percentage,
    placed_on,
    ranked,
    share_of,
    spread,
    square_root,
    squared,
    sum_of,
    sum_or_nothing,
    throughout,
    total,
)
from standbook.figures.graph import Graph
from standbook.figures.numerals import display, plain, shortened
from standbook.figures.origins import Entered, Given, Modelled, Name
from standbook.figures.units import (
    CUBIC_METRE,
    HECTARE,
    NO_UNIT,
    PERCENT,
    T_C,
    T_C_PER_HA,
    T_CO2E,
    T_CO2E_PER_HA,
    T_DRY_MATTER,
    T_DRY_MATTER_PER_HA,
    YEAR,
    Unit,
)
