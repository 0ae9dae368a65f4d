"""How many more plots would recover how many tonnes (D3 and F3)."""

import math
from bisect import bisect_left
from typing import NamedTuple

from standbook.figures import Figure, Graph
from standbook.forest.sampling.stratified import Estimate
from standbook.methodologies.acr_ifm.calculation.inventory import Cruise
from standbook.methodologies.acr_ifm.standard import PRECISION_PCT

_MULTIPLES = (1.25, 1.5, 2)
_MOST_TIMES = 20


class Step(NamedTuple):
    more_plots: int
    precision_pct: float
    uncertainty_pct: float
    recovered: float


def with_more_plots(cruise: Cruise, stock: Estimate, uncertainty: Figure, net: Figure) -> list[Step]:
    """Some round numbers, and the fewest that meet each 10 % rule. Nothing where none would recover anything.

    The same graph is recomputed with smaller standard errors, as if the plots were added to each stratum in
    proportion and varied as the present ones do. Student's t is left as it is, which understates the gain.
    """
    if not (stock.precision and (relative := stock.precision.half_width_pct)):
        return []
    plots = len(cruise.found.stocks.sample.plots)
    graph = Graph([relative, uncertainty, net])
    errors = [
        each.stratum_errors for each in (stock, cruise.live, cruise.dead, cruise.timber) if each and each.stratum_errors
    ]

    def step(count: int) -> Step:
        moved = graph.recompute({each: each.values * math.sqrt(plots / count) for each in errors})
        precision, found, tonnes = (float(moved.get(each, each.values)[0]) for each in (relative, uncertainty, net))
        return Step(count - plots, precision, found, tonnes - net.value)

    counts = {math.ceil(plots * each) for each in _MULTIPLES}
    reach = range(plots, plots * _MOST_TIMES)
    for is_enough in (
        lambda count: step(count).precision_pct <= PRECISION_PCT,
        lambda count: step(count).uncertainty_pct < PRECISION_PCT,
    ):
        if 0 < (place := bisect_left(reach, True, key=is_enough)) < len(reach):
            counts.add(reach[place])
    steps = [step(count) for count in sorted(counts)]
    return steps if any(each.recovered > 0.5 for each in steps) else []
