"""How many plots a precision needs, and how they are shared out."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

from standbook.figures.figure import CalculationError, Figure, leaf, named
from standbook.figures.functions import floor, fraction, maximum, squared, total
from standbook.figures.numerals import plain
from standbook.figures.origins import Given, Name
from standbook.figures.units import NO_UNIT
from standbook.forest.sampling.stratified import SAMPLING
from standbook.forest.sampling.student import two_sided_t

MAX_PLOTS = 20_000


class PlannedPlot(NamedTuple):
    name: str
    stratum: str
    parcel: str
    latitude: float | None
    longitude: float | None
    area_m2: float | None


@dataclass(frozen=True)
class Design:
    needed: Figure
    by_stratum: Figure
    """Whole plots, at least two each, with the spares."""
    all_plots: Figure


def design(
    areas: Figure,
    means: Figure,
    deviations: Figure,
    target_pct: Figure,
    confidence_pct: float,
    spare_pct: Figure,
    plot_ha: Figure | None = None,
) -> Design:
    """Neyman's allocation. `plot_ha` asks for the finite population correction."""
    weights = named(areas / total(areas), "Weight of the stratum", "w", SAMPLING)
    allowed = named(fraction(target_pct) * total(weights * means), "Allowed error", "E", SAMPLING)
    spread = named(total(weights * deviations), "Weighted standard deviation", "s_w", SAMPLING)
    if allowed.value <= 0 or spread.value <= 0:
        raise CalculationError("Plots cannot be planned for a mean or a variation of nothing.")
    relief = total(weights * squared(deviations)) / (total(areas) / plot_ha) if plot_ha else None
    strata = len(areas.values)

    def plots_for(freedom: int) -> Figure:
        note = f"Two-sided, at {plain(confidence_pct)} % confidence, with {freedom:,} degrees of freedom."
        t = leaf(two_sided_t(confidence_pct, freedom), None, NO_UNIT, Name("Student's t", "t", SAMPLING), Given(note))
        below = squared(allowed) + squared(t) * relief if relief else squared(allowed)
        return named(squared(t) * squared(spread) / below, "Plots needed", "n", SAMPLING)

    # t depends on the number of plots, so the answer is the smallest number that is enough for its own t.
    count = max(math.floor(min(plots_for(MAX_PLOTS).value, MAX_PLOTS + 1)), strata + 1)
    while count <= MAX_PLOTS and (needed := plots_for(count - strata)).value > count:
        count += 1
    if count > MAX_PLOTS:
        raise CalculationError(f"This precision needs more than {MAX_PLOTS:,} plots. Ask for less, or stratify.")
    note = Given("The smallest whole number of plots that is enough for its own degrees of freedom.")
    enough = named(
        maximum(needed, leaf(count, None, NO_UNIT, Name("Whole plots", "n_whole", SAMPLING), note)),
        "Plots needed, whole",
        "n_all",
        SAMPLING,
    )
    share = enough * (1 + fraction(spare_pct)) * weights * deviations / spread
    by_stratum = named(maximum(-floor(1e-9 - share), 2), "Plots in the stratum", "n", SAMPLING)
    return Design(enough, by_stratum, named(total(by_stratum), "Plots to lay out", "n_laid", SAMPLING))


def plots_for_one(variation: float, target: float, confidence_pct: float, population: float = math.inf) -> int:
    """The fewest that bring one stratum's interval within `target`. That and `variation` are shares of its mean."""

    def is_enough(count: int) -> bool:
        spread = (two_sided_t(confidence_pct, count - 1) * variation) ** 2
        return count >= spread / (target**2 + spread / population)

    if (count := 2 + bisect_left(range(2, MAX_PLOTS + 1), True, key=is_enough)) > MAX_PLOTS:
        raise CalculationError(f"This precision needs more than {MAX_PLOTS:,} plots. Ask for less, or stratify.")
    return count


def design_by_stratum(
    areas: Figure,
    means: Figure,
    deviations: Figure,
    target_pct: Figure,
    confidence_pct: float,
    spare_pct: Figure,
    plot_ha: Figure | None = None,
) -> Design:
    """For a precision that each stratum has to meet alone."""
    populations = (areas / plot_ha).values if plot_ha else [math.inf] * len(areas.values)
    counts = [
        plots_for_one(variation, target_pct.value / 100, confidence_pct, population)
        for variation, population in zip((deviations / means).values, populations, strict=True)
    ]
    note = Given(f"The smallest n for which t × s ÷ √n is within ±{plain(target_pct.value)} % of the stratum's mean.")
    needed = leaf(counts, areas.axis, NO_UNIT, Name("Plots needed in the stratum", "n_needed", SAMPLING), note)
    by_stratum = named(-floor(1e-9 - needed * (1 + fraction(spare_pct))), "Plots in the stratum", "n", SAMPLING)
    in_all = named(total(needed), "Plots needed, whole", "n_all", SAMPLING)
    return Design(in_all, by_stratum, named(total(by_stratum), "Plots to lay out", "n_laid", SAMPLING))


def by_area(plots: int, areas: Sequence[float], start: float) -> list[int]:
    """Each share, rounded up or down. With `start` drawn from 0 to 1, even a small parcel has its fair chance."""
    reached = [0.0, *accumulate(areas)]
    counts = [min(math.floor(start + plots * each / reached[-1]), plots) for each in reached]
    return [after - before for before, after in pairwise([*counts[:-1], plots])]
