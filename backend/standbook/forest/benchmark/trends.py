"""The trends of the stocking index, and the benchmark that follows from them (VM0047, equations A1 to A8)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from standbook.figures.axis import Axis, axis_of, listed
from standbook.figures.citation import Citation
from standbook.figures.figure import Figure, constant, equation, leaf, named
from standbook.figures.functions import (
    exp,
    group_totals,
    if_below,
    is_below,
    maximum,
    minimum,
    of_group,
    share_of,
    square_root,
    squared,
    total,
)
from standbook.figures.origins import Given, Modelled, Name
from standbook.figures.units import NO_UNIT, YEAR, Unit
from standbook.forest.benchmark.sets import MatchedSets
from standbook.forest.publications import VM0047
from standbook.forest.sampling.student import two_sided_t

INDEX = Unit.named("index")
SIGNIFICANT_Z = 1.96


def _equation(number: int) -> Citation:
    return VM0047.clause(f"equation A{number}")


@dataclass(frozen=True)
class Trend:
    slope: Figure
    error: Figure
    critical_t: Figure
    means: Figure
    """This and the next two are by calendar year."""
    line: Figure
    band: Figure
    """Half the line's interval, at 95 %."""


def trend_of(by_year: Axis, groups: tuple[int, ...], start: int, index: Figure, weights: Figure, whose: str) -> Trend:
    """Weighted least squares, for observations in two years or more. `groups` are their places among the years."""
    subject, short = index.title.subject, "wp" if whose == "project" else whose

    def figure(value: Figure, label: str, symbol: str, source: Citation | None = None) -> Figure:
        return named(value, f"{label}, {whose} plots", symbol, source, subject)

    name, note = Name("Years since the start", "t", None, subject), Given(f"The calendar year less {start}.")
    ages = leaf([year - start for year in by_year.labels], by_year, YEAR, name, note)
    t = figure(of_group(ages, groups, index.axis or by_year), "Years since the start", "t")
    whole = figure(total(weights), "Sum of the weights", "W_all")
    mean_t = figure(total(weights * t) / whole, "Mean year", "t_mean")
    mean = figure(total(weights * index) / whole, "Mean index", "SI_mean")
    spread = figure(total(weights * squared(t - mean_t)), "Spread of the years", "S_tt")
    slope = total(weights * (t - mean_t) * (index - mean)) / spread
    slope = figure(slope, "Slope of the index", f"ΔSI_{short}", _equation(6 if whose == "project" else 5))
    freedom = max(len(groups) - 2, 1)
    variance = figure(total(weights * squared(index - mean - slope * (t - mean_t))) / freedom, "Residual variance", "V")
    error = figure(square_root(variance / spread), "Standard error of the slope", f"SE_{short}", _equation(7))
    note = Given(f"Two-sided, at 95 % confidence, with {freedom:,} degrees of freedom.")
    critical = leaf(two_sided_t(95, freedom), None, NO_UNIT, Name("Student's t", "T", None, subject), note)
    means = group_totals(weights * index, groups, by_year) / group_totals(weights, groups, by_year)
    band = critical * square_root(variance * (1 / whole + squared(ages - mean_t) / spread))
    return Trend(
        slope,
        error,
        critical,
        figure(means, "Mean index of the year", "SI_year"),
        figure(mean + slope * (ages - mean_t), "Fitted index", "SI_fit"),
        figure(band, "Half the interval of the fitted index", "E_fit"),
    )


def _control_weights(sets: MatchedSets, page: str, subject: tuple[str, ...]) -> Figure:
    controls = listed("control", (name for row in sets.names for name in row[1:]))
    plots = listed("plot", (row[0] for row in sets.names))
    groups = tuple(place for place, row in enumerate(sets.distances) for _ in row)
    # The weights are the same whatever is taken off a set's distances, and a large one would give 0 / 0.
    distances = np.array(sets.distances)
    note = Modelled(page, "Its distance from its project plot, less that of the plot's nearest control.")
    name = Name("Distance beyond the nearest control", "MD", _equation(1), subject)
    nearness = exp(-leaf((distances - distances.min(axis=1)[:, None]).ravel(), controls, NO_UNIT, name, note))
    in_set = named(group_totals(nearness, groups, plots), "Sum over the plot's controls", "S_set", None, subject)
    return named(
        nearness / of_group(in_set, groups, controls), "Weight of the control", "W_control", _equation(1), subject
    )


def _trends(
    sets: MatchedSets,
    values: Mapping[int, Sequence[Sequence[float | None]]],
    complete: Mapping[int, Sequence[int]],
    page: str,
    subject: tuple[str, ...],
) -> tuple[Trend, Trend]:
    by_year, k = axis_of("image year", complete), len(sets.distances[0])
    seen = [(place, year, row) for place, (year, rows) in enumerate(complete.items()) for row in rows]
    note = Given("A count of the sets in which every plot was seen, added up over the years.")
    count = leaf(len(seen), None, NO_UNIT, Name("Sets observed", "n_rs", _equation(3), subject), note)

    def trend(whose: str, columns: range, weights: Figure | None) -> Trend:
        cells = [(place, year, row, column) for place, year, row in seen for column in columns]
        axis = listed("observation", (f"{sets.names[row][column]} in {year}" for _, year, row, column in cells))
        name = Name(f"Stocking index, {whose} plots", "SI", None, subject)
        origin = Modelled(
            page, "The plot's value in that year, from the table, or as its area-weighted mean in the raster."
        )
        index = leaf([values[year][row][column] or 0 for _, year, row, column in cells], axis, INDEX, name, origin)
        places = tuple(row * k + column - 1 if weights else 0 for _, _, row, column in cells)
        own = of_group(weights or constant(1), places, axis) / count
        own = named(own, f"Weight of the observation, {whose} plots", "W", _equation(3 if weights else 4), subject)
        return trend_of(by_year, tuple(cell[0] for cell in cells), sets.start_year, index, own, whose)

    return trend("project", range(1), None), trend("control", range(1, k + 1), _control_weights(sets, page, subject))


def trends_since_the_start(sets: MatchedSets, page: str, subject: tuple[str, ...]) -> tuple[Trend, Trend] | None:
    """The project's and the controls'. None until there are two years."""
    complete = {year: sets.complete[year] for year in sets.usable_years}
    return _trends(sets, sets.values, complete, page, subject) if len(complete) > 1 else None


def trends_before_the_start(sets: MatchedSets, page: str, subject: tuple[str, ...]) -> tuple[Trend, Trend] | None:
    complete = {year: range(len(sets.names)) for year in sorted(sets.covariates)}
    return _trends(sets, sets.covariates, complete, page, subject) if len(complete) > 1 else None


@equation("Z of the difference between the slopes", "Z", unit=NO_UNIT, source=_equation(7))
def z_value(project: Figure, project_error: Figure, control: Figure, control_error: Figure) -> Figure:
    return share_of(project - control, square_root(squared(project_error) + squared(control_error)))


@equation(
    "Slope of the controls, as it counts", "ΔSI_counted", unit=INDEX / YEAR, source=VM0047.clause("appendix 1, step 6")
)
def counted_slope(slope: Figure, error: Figure, critical_t: Figure) -> Figure:
    return if_below(slope, critical_t * error, constant(0, slope.unit), slope)


@equation("Ratio of the slopes", "PB_ratio", unit=NO_UNIT, source=_equation(8))
def ratio_of_slopes(control: Figure, project: Figure) -> Figure:
    return 1 - is_below(-project, 0) * (1 - minimum(maximum(share_of(control, project), 0), 1))


@equation("Performance benchmark", "PB", unit=NO_UNIT, source=VM0047.clause("appendix 1, step 6"))
def benchmark_of(z: Figure, ratio: Figure) -> Figure:
    return if_below(maximum(z, -z), SIGNIFICANT_Z, constant(1), ratio)


def z_and_benchmark(slope: Figure, error: Figure, control: Trend) -> tuple[Figure, Figure]:
    """`slope` and `error` are the project's."""
    z = z_value(slope, error, control.slope, control.error)
    return z, benchmark_of(z, ratio_of_slopes(counted_slope(control.slope, control.error, control.critical_t), slope))
