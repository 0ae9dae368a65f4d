"""`standbook verify`."""

import hashlib
import json
from pathlib import Path

import click

from standbook import __version__
from standbook.cli.output import FAILED_CHECK, PATH, printable, read_file, refuse, warn


@click.command()
@click.argument("path", metavar="PACKAGE", type=PATH)
@click.option("--expect", metavar="HASH", default="", help="The submission's or the package's hash, from the server.")
@click.option("--json", "as_json", is_flag=True, help="Print the outcome as JSON.")
def verify(path: Path, expect: str, as_json: bool) -> None:
    """Check a verification package's hashes, and recompute it from its raw files.

    Exits 1 if anything differs or a later correction changes its totals, and 2 if it is no package.
    """
    from standbook.figures.numerals import display
    from standbook.files.errors import FileError
    from standbook.files.folder import MAX_BYTES
    from standbook.reports.package.verifying import verify_package

    content = read_file(path, MAX_BYTES)
    try:
        found = verify_package(content, str(path))
    except FileError as error:
        refuse(str(error))
    hashes = {"submission_sha256": found.submission_sha256, "package_sha256": hashlib.sha256(content).hexdigest()}
    difference, result = found.difference, found.result
    if not difference and expect and expect.strip().lower() not in hashes.values():
        difference = "It agrees with itself, but does not have the hash expected."
    if found.software_version != __version__:
        warn(
            f"Note: Standbook {found.software_version} made it, and this is {__version__}. Its workbook and its "
            "wording are not compared."
        )
    if as_json:
        outcome = {
            "verified": not difference and not found.is_restated,
            "difference": difference or None,
            "corrections": list(found.corrections),
            **hashes,
        }
        click.echo(json.dumps(outcome | {"recomputed": result and result.summary()}, indent=2))
    else:
        if result:
            click.echo(
                printable(f"{result.project.name}\nNet, as recomputed: {display(result.totals['net'].value, 2)} t CO₂e")
            )
            click.echo(f"Submission: {found.submission_sha256}")
        click.echo(f"Package:    {hashes['package_sha256']}")
        if difference:
            click.echo(printable(f"FAILED. {difference}"))
        elif found.is_restated:
            click.echo("RESTATED. Every hash matches, but rules have been corrected since it was made.")
        else:
            click.echo("Verified: every hash and every figure matches.")
        for each in found.corrections:
            click.echo(printable(each))
    if difference or found.is_restated:
        raise click.exceptions.Exit(FAILED_CHECK)
