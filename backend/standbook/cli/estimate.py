"""`standbook estimate`."""

import hashlib
import json
import os
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from standbook.cli.boundary import refuse_gis_file
from standbook.cli.output import PATH, print_table, printable, read_file, refuse, require_empty, warn, write_file
from standbook.forest.estimate.idea import DEFAULTS, SETTINGS, IdeaError

if TYPE_CHECKING:
    from standbook.forest.estimate.forecast import Estimate, Land


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _settings(command: Callable[..., None]) -> Callable[..., None]:
    for name, each in reversed(SETTINGS.items()):
        words = f"{each.label}{f' ({each.unit})' * bool(each.unit)}. {each.help}"
        kind = int if each.is_whole else float
        option = click.option(
            _flag(name), metavar="N", type=kind, default=DEFAULTS.get(name), show_default=True, help=words
        )
        command = option(command)
    return command


@click.command()
@click.option("--boundary", metavar="FILE", type=PATH, help="A GIS file of the land, in place of --area-ha.")
@click.option("--layer", metavar="NAME", default="", help="For a boundary with several.")
@click.option("--projection", metavar="CODE", default="", help="Such as EPSG:26913, if the boundary has none.")
@click.option("--zone", metavar="ZONE", default="", help="FAO's ecological zone. Leave it out to have them listed.")
@click.option(
    "--continent", metavar="NAME", default="", help="africa, america, asia, europe or oceania, for the roots."
)
@click.option("--species", metavar="NAME", multiple=True, help="Repeatable. Several share the land equally.")
@click.option("--regrowth", is_flag=True, help="Natural regrowth, in place of a species.")
@_settings
@click.option("--json", "as_json", is_flag=True, help="Print the unrounded result as JSON.")
@click.option("--pdf", metavar="FILE", type=PATH, help="Write it on two pages.")
@click.option("--project", metavar="DIR", type=PATH, help="Write a project folder that starts from it.")
@click.option("--methodology", metavar="KEY", default="ghg-protocol", show_default=True, help="For --project.")
def estimate(**given: Any) -> None:
    """Make a first estimate for planting, with its range, from an area, a zone and a species."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Starting its threads takes longer than the work.
    from standbook.forest.defaults.zones import ZONES
    from standbook.forest.estimate import forecast, summary

    if (given["area_ha"] is None) == (given["boundary"] is None):
        refuse("Give either --area-ha or --boundary.")
    if not given["zone"]:
        refuse(
            "\n".join(
                ["Give the --zone. Choose from:", *(f"  {key}: {each.description}" for key, each in ZONES.items())]
            )
        )
    land = _land(given) if given["boundary"] else None
    try:
        found = forecast.estimate_from(given | {"species": ", ".join(given["species"])}, land)
    except IdeaError as error:
        refuse(f"{_flag(error.name)}: {error}")
    for caution in found.cautions:
        warn(f"Note: {caution}")
    if given["project"]:
        _write_project(found, given)
    if given["pdf"]:
        _write_pdf(found, given["pdf"])
    if given["as_json"]:
        click.echo(json.dumps(summary.summary(found), indent=2))
    else:
        _print(found)


def _land(given: dict[str, Any]) -> "Land":
    from standbook.files.errors import FileError
    from standbook.files.gis.boundary import land_in
    from standbook.files.gis.reading import MAX_BYTES
    from standbook.forest.land.layer import LayerSource

    path = given["boundary"]
    try:
        return land_in(LayerSource(str(path), "", given["layer"], given["projection"]), read_file(path, MAX_BYTES))
    except FileError as error:
        refuse_gis_file(error)


def _write_project(found: "Estimate", given: dict[str, Any]) -> None:
    from standbook.files.field_data import FileFieldData
    from standbook.files.folder.writing import folder_files
    from standbook.files.names import safe_name
    from standbook.forest.land.layer import LayerSource
    from standbook.methodologies.catalogue import methodology_named
    from standbook.monitoring.starting import project_from

    folder, path = given["project"], given["boundary"]
    require_empty(folder)
    content = path.read_bytes() if path else b""
    sha256 = hashlib.sha256(content).hexdigest()
    boundary = LayerSource(safe_name(path.name), sha256, given["layer"], given["projection"]) if path else None
    try:
        methodology = methodology_named(given["methodology"])
        project = project_from(found, methodology, "", boundary, FileFieldData(lambda *_: content))
    except ValueError as error:
        refuse(str(error))
    for name, file in folder_files(project, lambda name: content).items():
        write_file(folder / name, file, make_folder=True)


def _write_pdf(found: "Estimate", path: Path) -> None:
    from standbook.reports.engine import PdfUnavailableError
    from standbook.reports.estimate import as_pdf

    try:
        write_file(path, as_pdf(found))
    except PdfUnavailableError as error:
        refuse(str(error))


def _print(found: "Estimate") -> None:
    from standbook.forest.estimate import summary

    cases = ["Low", "Middle", "High"]
    click.echo(printable(f"{summary.title(found)}\n"))
    print_table(
        [["", *cases], *([f"{label}, {unit}", *cells] for label, unit, cells in summary.headline(found))], numbers=True
    )
    click.echo()
    headings = ["Year", "Standing: low", "middle", "high", "Credits to date: low", "middle", "high", "In the year"]
    print_table([headings, *summary.year_rows(found, 15)], numbers=True)
    click.echo()
    for line in (*(f"{label}: {text}" for label, text in summary.assumptions(found)), "", summary.LIMITS):
        click.echo(printable(textwrap.fill(line, 110)))
