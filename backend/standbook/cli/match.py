"""`standbook match`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from standbook.cli.folders import do_tasks, open_folder
from standbook.cli.output import FAILED_CHECK, PATH, print_table, read_file, refuse, warn

if TYPE_CHECKING:
    from standbook.forest.benchmark.sets import MatchedSets

_LABELS = {
    "total_distance": "Total distance",
    "slope_project": "Slope of the project plots",
    "se_project": "Its standard error",
    "slope_control": "Slope of the controls, as fitted",
    "se_control": "Its standard error",
    "z": "Z",
    "benchmark": "Benchmark",
}
_YEAR = click.IntRange(1900, 2399)


@click.command()
@click.argument("path", metavar="TABLE", type=PATH)
@click.option("--start-year", metavar="YEAR", type=_YEAR, help="The calendar year of t = 0.")
@click.option("--controls", metavar="K", type=int, help="How many each project plot gets.")
@click.option("--to-year", metavar="YEAR", type=_YEAR, help="The last year of the slopes. Otherwise, the table's.")
@click.option("--euclidean", is_flag=True, help="Use plain distances, and not Mahalanobis's.")
@click.option(
    "--radius-km", type=click.FloatRange(1), default=100, show_default=True, help="For a table with positions."
)
@click.option("--json", "as_json", is_flag=True, help="Print the unrounded result, with the matches, as JSON.")
def match(
    path: Path,
    start_year: int | None,
    controls: int | None,
    to_year: int | None,
    euclidean: bool,
    radius_km: float,
    as_json: bool,
) -> None:
    """Work out VM0047's benchmark from a table of plot, group, year and stocking_index.

    Exits 1 if the match breaks a rule, and 2 on bad input. Given a project folder, it stores that project's matches.
    """
    if path.is_dir():
        if start_year or controls or to_year or euclidean or as_json:
            refuse("A project folder has its own answers, so it takes no options.")
        if not any(task.fixes for _, task in open_folder(path).project.tasks()):
            refuse("This project has no controls to match.")
        do_tasks(path, "The stored matches still answer the inputs, and are kept.")
        return
    from standbook.files.imagery.table import MAX_BYTES, read_index_table
    from standbook.forest.benchmark import matching

    if start_year is None or controls is None:
        refuse("Give --start-year and --controls.")
    if to_year and to_year <= start_year:
        refuse(f"--to-year has to be after the start year, {start_year}.")
    try:
        table = read_index_table(read_file(path, MAX_BYTES), path.name)
        sets = matching.match(table, matching.Rules(start_year, controls, euclidean, radius_km))
        sets = matching.with_values(sets, [table], last_year := to_year or max(table.values))
        found = _summary(sets, last_year)
    except ValueError as error:
        refuse(str(error))
    if as_json:
        click.echo(json.dumps(found, indent=2))
    else:
        rows = [(label, found[key]) for key, label in _LABELS.items()]
        rows[1:1] = [(f"Standardised difference in {year}", each) for year, each in found["sdm"].items()]
        print_table([[label, "–" if each is None else f"{each:,.6f}"] for label, each in rows], numbers=True)
    for kind in ("warnings", "failures"):
        for message in found[kind]:
            warn(f"{'Warning' if kind == 'warnings' else 'Failed'}: {message}")
    if found["failures"]:
        raise click.exceptions.Exit(FAILED_CHECK)


def _summary(sets: MatchedSets, last_year: int) -> dict[str, Any]:
    from standbook.forest.benchmark.rules import MATCHING_RULES, gaps_in
    from standbook.forest.benchmark.trends import trends_since_the_start, z_and_benchmark

    found: dict[str, Any] = dict.fromkeys(_LABELS) | {"total_distance": sets.total_distance}
    failures = [why for is_met, why in (rule(sets) for rule in MATCHING_RULES.values()) if not is_met]
    warnings = [*sets.notices, *gaps_in(sets, last_year)]
    if trends := trends_since_the_start(sets, "", ()):
        project, control = trends
        figures = (project.slope, project.error, control.slope, control.error)
        figures += z_and_benchmark(project.slope, project.error, control)  # type: ignore[assignment]
        found |= {key: each.value for key, each in zip([*_LABELS][1:], figures, strict=True)}
    else:
        warnings.append("There is no usable year after the start, and so no benchmark yet.")
    if last_year not in sets.usable_years:
        failures.append(f"The slopes have to reach {last_year}, which has too few whole sets of plots, or none.")
    by_plot = [row[0] for row in sets.names]
    return found | {
        "sdm": sets.sdm,
        "sdm_before": sets.sdm_before,
        "years": sets.usable_years,
        "matches": {row[0]: row[1:] for row in sets.names},
        "distances": dict(zip(by_plot, sets.distances, strict=True)),
        "weights": dict(zip(by_plot, sets.weights.tolist(), strict=True)),
        "failures": failures,
        "warnings": warnings,
    }
