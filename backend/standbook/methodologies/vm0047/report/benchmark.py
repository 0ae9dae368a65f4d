"""A benchmark's plots, their balance and their trends."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from pyproj import Proj

from standbook.chapters import conditions_table
from standbook.documents import Block, Cell, Chart, Column, DataTable, Facts, MapPoint, Notice, Value, facts_of, numbers
from standbook.figures import NO_UNIT, Figure, Modelled, Name, axis_of, display, leaf
from standbook.forest.benchmark.sets import MOST_SDM, MatchedSets
from standbook.forest.benchmark.trends import Trend
from standbook.forest.land.tract import Tract
from standbook.methodologies.vm0047.calculation import conditions
from standbook.methodologies.vm0047.calculation.matches import matched
from standbook.methodologies.vm0047.calculation.plan import forecast_of
from standbook.methodologies.vm0047.monitoring.totals import Compared
from standbook.methodologies.vm0047.pages.cohort_pages import Benchmark
from standbook.methodologies.vm0047.pages.cohorts import cohort_in, mapped_land_of
from standbook.methodologies.vm0047.standard import numbered
from standbook.monitoring import map_of
from standbook.quantifying import Inputs, Scope, Verdict
from standbook.questions import InputError

_MOST_LISTED = 1800


def _map(sets: MatchedSets, scope: Scope) -> list[Block]:
    points = [
        MapPoint(f"{name}, a control of {names[0]}" if place else name, *position, bool(place))
        for names, positions in zip(sets.names, sets.positions or (), strict=False)
        for place, (name, position) in enumerate(zip(names, positions, strict=True))
    ]
    land: tuple[Tract, ...] = ()
    with suppress(InputError):
        land = mapped_land_of(cohort_in(scope), scope)
    title = f"Project plots and their controls: {scope.subject[-1]}"
    return map_of(title, (), land, points, point_label="Project plot", flag_label="Control") if points else []


def _balance(sets: MatchedSets, scope: Scope) -> DataTable:
    axis, page = axis_of("image year", sets.sdm), f"benchmark.{scope.members[-1].value}"
    before, after = (
        leaf(
            [found[year] for year in axis.labels],
            axis,
            NO_UNIT,
            Name(f"Standardised difference {when} matching", "SDM", numbered("A2"), scope.subject),
            Modelled(page, note),
        )
        for found, when, note in (
            (sets.sdm_before, "before", "Between the project plots and all of the donors."),
            (sets.sdm, "after", "Between the project plots and their weighted controls."),
        )
    )
    rows: list[list[Cell]] = [
        [str(year), Value(before, 3, at), Value(after, 3, at)] for at, year in enumerate(axis.labels)
    ]
    note = (
        f"{len(sets.names):,} project plots have {len(sets.distances[0])} controls each, from {sets.donors:,} "
        f"donors. The distances add up to {display(sets.total_distance, 4)}. After matching, no difference may be "
        f"over {MOST_SDM}."
    )
    columns = [Column("Index of"), *numbers(("Before matching", ""), ("After matching", ""))]
    return DataTable(f"Standardised differences of the means: {scope.subject[-1]}", columns, rows, note=note)


def _trends(title: str, trends: tuple[Trend, Trend]) -> Chart:
    lines = [(label, each.line) for label, each in zip(("Project plots", "Controls"), trends, strict=True)]
    return Chart(f"{title}, with 95 % bands", lines, across="Calendar year", bands=[each.band for each in trends])


def _means(title: str, trends: tuple[Trend, Trend], counts: Sequence[int]) -> DataTable:
    rows: list[list[Cell]] = [
        [str(year), f"{count:,}", *(Value(each.means, 4, at) for each in trends)]
        for at, (year, count) in enumerate(zip(trends[0].means.labels, counts, strict=True))
    ]
    return DataTable(
        title, [Column("Year"), *numbers(("Whole sets", ""), ("Project plots", "index"), ("Controls", "index"))], rows
    )


def as_matched(scope: Scope, inputs: Inputs) -> list[Block]:
    """`scope` is a cohort's."""
    sets, forecast = matched(scope), forecast_of(scope, inputs)
    blocks = [*_map(sets, scope), _balance(sets, scope)]
    if forecast.history and forecast.project_slope and forecast.control_slope:
        blocks += [
            _trends(f"The index up to the start: {scope.subject[-1]}", forecast.history),
            facts_of((forecast.control_slope, 5), (forecast.project_slope, 5), (forecast.benchmark, 4)),
        ]
    return blocks


def on_its_page(scope: Scope, inputs: Inputs) -> list[Block]:
    if cohort_in(scope).is_census or scope.page(Benchmark).assumed.value:
        return []
    checks = list(conditions.matching(scope, inputs))
    warnings = (
        Notice(each.text, "warning") for each in checks if not each.condition and each.verdict is Verdict.WARNING
    )
    return [*warnings, *as_matched(scope, inputs), *conditions_table("The rules of matching", checks)]


def as_monitored(compared: Compared, scope: Scope) -> list[Block]:
    sets, name = compared.sets, scope.subject[-1]
    blocks = [*_map(sets, scope), _balance(sets, scope)] if sets.replaced else []
    if not (compared.trends and compared.slope and compared.error and compared.z):
        return [*blocks, facts_of((compared.benchmark, 4))]
    control = compared.trends[1]
    figures: list[tuple[Figure, int]] = [
        (compared.slope, 5),
        (compared.error, 5),
        (control.slope, 5),
        (control.error, 5),
        (compared.z, 2),
        (compared.benchmark, 4),
    ]
    return [
        *blocks,
        _trends(f"The index since the start: {name}", compared.trends),
        _means(f"The mean index: {name}", compared.trends, [len(sets.complete[year]) for year in sets.usable_years]),
        Facts(facts_of(*figures).rows, f"The benchmark: {name}"),
    ]


def plot_list(sets: MatchedSets, name: str) -> DataTable:
    def listed(row: int, column: int) -> list[Cell]:
        place = [f"{each:.5f}" for each in reversed(sets.positions[row][column])] if sets.positions else []
        own = sets.names[row][column]
        return ["", own, *place, f"{sets.weights[row, column - 1]:.3f}"] if column else [own, "", *place, ""]

    shown = sets.names[: _MOST_LISTED // len(sets.names[0])]
    rows = [listed(row, column) for row, names in enumerate(shown) for column in range(len(names))]
    numbers = ("Latitude", "Longitude", "Weight") if sets.positions else ("Weight",)
    columns = [Column("Project plot"), Column("Its controls"), *(Column(each, numeric=True) for each in numbers)]
    note = (
        f"The first {len(shown):,} of {len(sets.names):,} sets are listed. Attach matched-plots.csv, which has them "
        "all."
    )
    return DataTable(f"Matched plots: {name}", columns, rows, note=note * (len(shown) < len(sets.names)))


def plot_rows(scope: Scope, inputs: Inputs) -> Iterator[Sequence[str | float | None]]:
    """The database that §9.3.1 asks for."""
    sets = matched(scope)
    values: dict[int, Sequence[Sequence[float | None]]] = {**sets.covariates, **sets.values}
    places = ("latitude", "longitude", "utm_zone", "easting", "northing") if sets.positions else ()
    yield ("plot", "group", "matched_to", "distance", "weight", *places, *map(str, values))
    zones: dict[tuple[int, bool], Proj] = {}
    for row, names in enumerate(sets.names):
        for column, name in enumerate(names):
            match = (
                (names[0], sets.distances[row][column - 1], float(sets.weights[row, column - 1]))
                if column
                else (None,) * 3
            )
            place: tuple[str | float, ...] = ()
            if sets.positions:
                east, north = sets.positions[row][column]
                zone = int((east + 180) // 6) % 60 + 1, north < 0
                utm = zones.get(zone) or zones.setdefault(
                    zone, Proj(proj="utm", zone=zone[0], south=zone[1], ellps="WGS84")
                )
                place = (north, east, f"{zone[0]}{'NS'[zone[1]]}", *(round(each, 1) for each in utm(east, north)))
            yield (
                name,
                "control" if column else "project",
                *match,
                *place,
                *(each[row][column] for each in values.values()),
            )
