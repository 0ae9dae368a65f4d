"""A Monte Carlo interval for a result, from its inputs' stated uncertainties and its plots' sampling errors."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from standbook.figures.figure import CalculationError, Figure
from standbook.figures.graph import Graph
from standbook.figures.operations import Op, Values
from standbook.figures.origins import Entered, Measured

CONFIDENCE_PCT = 90
"""Of the interval. A stated uncertainty is taken to be at the same confidence."""
_Z = NormalDist().inv_cdf(0.5 + CONFIDENCE_PCT / 200)
_VALUES_AT_ONCE = 5_000_000


@dataclass(frozen=True)
class Source:
    """Figures that are wrong together, by the same share."""

    label: str
    half_width_pct: float
    figures: Sequence[Figure]


@dataclass(frozen=True)
class Simulation:
    draws: int
    left_out: int
    """Draws that gave no number, as where one leaves a table's range."""
    mean: float
    lower: float
    upper: float
    sources: list[str]


def stated_sources(graph: Graph) -> list[Source]:
    """The columns of one table move together."""
    groups = defaultdict(list)
    for figure in graph.figures:
        if isinstance(origin := figure.origin, Entered) and origin.uncertainty_pct:
            groups[origin.page, origin.path, origin.uncertainty_pct].append((origin.place, figure))
    return [Source(members[0][0], width, [figure for _, figure in members]) for (*_, width), members in groups.items()]


class _PlotErrors:
    """Shifts each stratum's plots by an error of its mean, which leaves its variance as it was.

    The error is a sum of the plots' own departures, each times a random weight. A plot has the same weight in
    every pool and at every visit, so what varies together in the data varies together here.
    """

    def __init__(self, graph: Graph) -> None:
        self.strata: dict[Figure, NDArray[np.intp]] = {}
        for summed in (each for each in graph.figures if each.op is Op.GROUP_TOTAL):
            by_plot = summed.operands[0]
            for leaf in Graph([by_plot]).figures:
                if isinstance(leaf.origin, Measured) and leaf.axis == by_plot.axis:
                    self.strata.setdefault(leaf, np.unique(summed.positions, return_inverse=True)[1])
        names = dict.fromkeys(name for leaf in self.strata for name in _plot_names(leaf))
        self._places = {name: place for place, name in enumerate(names)}
        self._freedom = max(1, min((len(each) - int(each.max()) - 1 for each in self.strata.values()), default=1))

    def draw(self, chance: np.random.Generator, count: int) -> dict[Figure, Values]:
        # The variance is itself estimated, which gives the errors Student's wider tails.
        widening = np.sqrt(self._freedom / chance.chisquare(self._freedom, (count, 1)))
        weights = chance.standard_normal((count, len(self._places))) * widening
        changes = {}
        for leaf, groups in self.strata.items():
            plots = np.bincount(groups)
            departures = leaf.values - (np.bincount(groups, leaf.values) / plots)[groups]
            parts = np.eye(len(plots))[groups] * departures[:, None] / np.sqrt(np.maximum(plots * (plots - 1), 1))
            errors = weights[:, [self._places[name] for name in _plot_names(leaf)]] @ parts
            changes[leaf] = leaf.values + errors[:, groups]
        return changes


def _plot_names(leaf: Figure) -> list[str]:
    return [name.strip().casefold() for name in leaf.axis.names] if leaf.axis else []


def simulate(target: Figure, draws: int, seed: int, more: Sequence[Source] = ()) -> Simulation:
    """No figure is changed."""
    graph = Graph([target])
    chance = np.random.default_rng(seed)
    sources = [*stated_sources(graph), *more]
    plots = _PlotErrors(graph)
    at_once = max(1, _VALUES_AT_ONCE // sum(len(each.values) for each in graph.figures))
    parts = []
    for start in range(0, draws, at_once):
        count = min(at_once, draws - start)
        scales = dict[Figure, Values]()
        for source in sources:
            scale = np.maximum(1 + source.half_width_pct / 100 / _Z * chance.standard_normal((count, 1)), 0)
            scales |= {figure: scale * scales.get(figure, 1) for figure in source.figures}
        moved = graph.recompute(plots.draw(chance, count), scales)
        parts.append(np.broadcast_to(moved.get(target, target.values), (count, 1)))
    results = np.concatenate(parts).ravel()
    if not len(results := results[np.isfinite(results)]):
        raise CalculationError("No draw gave a result.")
    lower, upper = np.percentile(results, [50 - CONFIDENCE_PCT / 2, 50 + CONFIDENCE_PCT / 2]).tolist()
    labels = [f"{each.label}: ±{each.half_width_pct:.3g} %" for each in sources]
    labels += dict.fromkeys(
        f"Sampling error of {', '.join(leaf.title.subject) or 'the plots'}" for leaf in plots.strata
    )
    return Simulation(draws, draws - len(results), float(results.mean()), lower, upper, labels)
