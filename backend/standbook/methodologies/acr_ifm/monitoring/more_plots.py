"""How many more plots would recover how many tonnes (D3 and F3)."""

import math
from typing import NamedTuple

from standbook.figures.figure import Figure
from standbook.figures.graph import Graph
from standbook.forest.sampling.stratified import Estimate
from standbook.methodologies.acr_ifm.calculation.inventory import Cruise
from standbook.methodologies.acr_ifm.standard import PRECISION_PCT

_MULTIPLES = (1.25, 1.5, 2, 4)


class Step(NamedTuple):
    more_plots: int
    precision_pct: float
    uncertainty_pct: float
    recovered: float


def with_more_plots(cruise: Cruise, stock: Estimate, uncertainty: Figure, net: Figure) -> list[Step]:
    """Nothing where more plots would recover nothing.

    The same graph is recomputed with smaller standard errors, as if the plots were added to each stratum in
    proportion and varied as the present ones do. Student's t is left as it is, which understates the gain.
    """
    if not (stock.precision and (relative := stock.precision.half_width_pct)):
        return []
    plots, graph = len(cruise.found.stocks.sample.plots), Graph([relative, uncertainty, net])
    errors = [
        each.stratum_errors for each in (stock, cruise.live, cruise.dead, cruise.timber) if each and each.stratum_errors
    ]
    # Just enough to meet the precision, and some round numbers.
    multiples = [*_MULTIPLES, *[(relative.value / PRECISION_PCT) ** 2] * (relative.value > PRECISION_PCT)]
    steps = []
    for count in sorted({math.ceil(plots * each) for each in multiples}):
        moved = graph.recompute({each: each.values * math.sqrt(plots / count) for each in errors})
        precision, found, tonnes = (float(moved.get(each, each.values)[0]) for each in (relative, uncertainty, net))
        steps.append(Step(count - plots, precision, found, tonnes - net.value))
    return steps if any(each.recovered > 0.5 for each in steps) else []
