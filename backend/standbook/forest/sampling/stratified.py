"""The stratified mean and its precision, as figures."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from standbook.figures.axis import Axis
from standbook.figures.figure import Figure, leaf, named
from standbook.figures.functions import (
    group_totals,
    maximum,
    of_group,
    percentage,
    placed_on,
    square_root,
    squared,
    sum_of,
    total,
)
from standbook.figures.numerals import plain
from standbook.figures.origins import Given, Name
from standbook.figures.units import NO_UNIT
from standbook.forest.publications import STATISTICS
from standbook.forest.sampling.student import two_sided_t

SAMPLING = STATISTICS.clause()


@dataclass(frozen=True)
class Sample:
    plots: Axis
    strata: Axis
    groups: tuple[int, ...]
    """Each plot's position among the strata."""
    areas: Figure
    confidence_pct: float
    subject: tuple[str, ...] = ()
    plot_areas: Figure | None = None
    """In hectares. Given only where the finite population correction is asked for."""

    def named(self, figure: Figure, label: str, symbol: str) -> Figure:
        return named(figure, label, symbol, SAMPLING, self.subject)

    @cached_property
    def counts(self) -> Figure:
        name = Name("Plots in the stratum", "n", None, self.subject)
        counted = np.bincount(self.groups, minlength=len(self.strata)).tolist()
        return leaf(counted, self.strata, NO_UNIT, name, Given("A count of the plots listed, empty ones included."))

    @cached_property
    def area(self) -> Figure:
        return self.named(total(self.areas), "Area of all strata", "A_all")

    @cached_property
    def weights(self) -> Figure:
        return self.named(self.areas / self.area, "Weight of the stratum", "w")

    @cached_property
    def unsampled_share(self) -> Figure | None:
        if self.plot_areas is None:
            return None
        measured = group_totals(self.plot_areas, self.groups, self.strata)
        return self.named(maximum(1 - measured / self.areas, 0), "Finite population correction", "f")

    @property
    def freedom(self) -> int:
        return len(self.plots) - len(self.strata)

    def with_fewer_than(self, plots: int) -> list[str]:
        return [name for name, count in zip(self.strata.names, self.counts.values, strict=True) if count < plots]

    def only(self, positions: Sequence[int]) -> Sample:
        plots = self.plots.only(positions)
        if plots is self.plots:
            return self
        sizes = self.plot_areas and placed_on(self.plot_areas, plots)
        return replace(self, plots=plots, groups=tuple(self.groups[each] for each in positions), plot_areas=sizes)


@dataclass(frozen=True)
class Precision:
    variance: Figure
    error: Figure
    half_width: Figure
    half_width_pct: Figure | None
    """None for a mean of nothing."""
    freedom: int


@dataclass(frozen=True)
class Estimate:
    mean: Figure
    total: Figure
    precision: Precision | None
    """None where a stratum has fewer than two plots."""
    by_plot: Figure | None = None
    by_stratum: Figure | None = None
    stratum_deviations: Figure | None = None
    stratum_errors: Figure | None = None
    """These two run over the strata that have two plots or more."""


def estimate(sample: Sample, by_plot: Figure, what: str, symbol: str = "y") -> Estimate:
    """`what` starts each label. Every stratum needs a plot."""
    sums = group_totals(by_plot, sample.groups, sample.strata)
    means = sample.named(sums / sample.counts, f"{what}, mean of the stratum", f"{symbol}_mean")
    mean = sample.named(total(sample.weights * means), f"{what}, stratified mean", f"{symbol}_st")
    whole = sample.named(mean * sample.area, f"{what}, total", symbol.upper())
    varied = sample.strata.only(np.flatnonzero(sample.counts.values > 1).tolist())
    if not len(varied):
        return Estimate(mean, whole, None, by_plot, means)
    squares = squared(by_plot - of_group(means, sample.groups, sample.plots))
    counts = placed_on(sample.counts, varied)
    spread = placed_on(group_totals(squares, sample.groups, sample.strata), varied) / (counts - 1)
    deviations = sample.named(square_root(spread), f"{what}, standard deviation between plots", "s")
    of_mean = squared(deviations) / counts
    if sample.unsampled_share:
        of_mean = of_mean * placed_on(sample.unsampled_share, varied)
    errors = sample.named(square_root(of_mean), f"{what}, standard error in the stratum", "SE")
    precision = None
    if varied is sample.strata:
        variance = total(squared(sample.weights) * squared(errors))
        precision = _precision(sample, mean, variance, sample.freedom, what)
    return Estimate(mean, whole, precision, by_plot, means, deviations, errors)


def stratum_totals(sample: Sample, found: Estimate) -> Figure | None:
    return found.by_stratum and sample.named(found.by_stratum * sample.areas, "Total of the stratum", "Y")


def stratum_intervals(sample: Sample, found: Estimate) -> Figure | None:
    """Half of each, over the strata that have two plots or more."""
    errors = found.stratum_errors
    if errors is None:
        return None
    values = [two_sided_t(sample.confidence_pct, int(sample.counts[label]) - 1) for label in errors.labels]
    note = Given(
        f"Two-sided, at {plain(sample.confidence_pct)} % confidence, with one degree of freedom fewer than plots."
    )
    t = leaf(values, errors.axis, NO_UNIT, Name("Student's t", "t", SAMPLING, sample.subject), note)
    return sample.named(t * errors, "Half the confidence interval in the stratum", "E")


def from_independent(sample: Sample, mean: Figure, parts: Sequence[Estimate], what: str) -> Estimate:
    """A sum or difference of estimates from different plots. It takes the fewest degrees of freedom among them."""
    mean = sample.named(mean, f"{what}, stratified mean", "y_st")
    whole = sample.named(mean * sample.area, f"{what}, total", "Y")
    known = [each.precision for each in parts if each.precision]
    if len(known) < len(parts):
        return Estimate(mean, whole, None)
    variance = sum_of([each.variance for each in known])
    freedom = min(each.freedom for each in known)
    return Estimate(mean, whole, _precision(sample, mean, variance, freedom, what))


def _precision(sample: Sample, mean: Figure, variance: Figure, freedom: int, what: str) -> Precision:
    variance = sample.named(variance, f"{what}, variance of the mean", "V")
    error = sample.named(square_root(variance), f"{what}, standard error", "SE_st")
    note = f"Two-sided, at {plain(sample.confidence_pct)} % confidence, with {freedom:,} degrees of freedom."
    name = Name("Student's t", "t", SAMPLING, sample.subject)
    t = leaf(two_sided_t(sample.confidence_pct, freedom), None, NO_UNIT, name, Given(note))
    half_width = sample.named(t * error, f"{what}, half the confidence interval", "E")
    relative = None
    if abs(mean.value) > 1e-12:
        size = mean if mean.value > 0 else -mean
        relative = sample.named(percentage(half_width / size), f"{what}, precision", "E_rel")
    return Precision(variance, error, half_width, relative, freedom)
