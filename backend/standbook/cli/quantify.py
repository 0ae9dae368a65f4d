"""`standbook quantify`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import click

from standbook.cli.folders import open_folder
from standbook.cli.output import FAILED_CHECK, PATH, print_table, printable, refuse, warn


@click.command()
@click.argument("path", metavar="DIR", type=PATH)
@click.option("--json", "as_json", is_flag=True, help="Print the unrounded result as JSON.")
@click.option("--period", metavar="ID", default="", help="Quantify this monitoring period, ex post.")
@click.option("--pdf", metavar="FILE", type=PATH, help="Write the report as PDF/A.")
@click.option("--docx", metavar="FILE", type=PATH, help="Write the report for Word. The PDF is the record.")
@click.option("--xlsx", metavar="FILE", type=PATH, help="Write the calculation as a workbook with live formulas.")
@click.option("--package", metavar="FILE", type=PATH, help="Write a verification package, confidential parts too.")
@click.option("--tables", metavar="FILE", type=PATH, help="Write its tables as a zip of CSVs.")
@click.option("--summary", metavar="FILE", type=PATH, help="Write its public summary as PDF/A.")
@click.option("--confidential", metavar="FILE", type=PATH, help="Write its confidential annex as PDF/A.")
def quantify(path: Path, as_json: bool, period: str, **wanted: Path | None) -> None:
    """Quantify a project folder, or a zip of one. Exits 1 if it fails a check, and 2 on bad input."""
    from standbook.figures.figure import CalculationError
    from standbook.quantifying import calculating
    from standbook.quantifying.outcome import Verdict
    from standbook.questions.problems import InputError, Severity

    folder = open_folder(path)
    try:
        result = calculating.quantify(folder.project, period)
        if targets := {name: file for name, file in wanted.items() if file}:
            from standbook.cli.documents import write_documents

            write_documents(result, folder, targets)
    except InputError as error:
        refuse(*map(folder.explain, error.problems))
    except CalculationError as error:
        refuse(str(error))
    summary = result.summary()
    if as_json:
        click.echo(json.dumps(summary, indent=2))
    else:
        _print_years(summary, folder.project.methodology.title)
    for check in result.outcome.checks:
        if check.verdict is not Verdict.PASSED:
            warn(f"{check.verdict.capitalize()}: {check.text} ({check.clause})")
    for missing in folder.project.problems(Severity.MISSING, period):
        warn(f"Missing: {missing}")
    if result.failed:
        raise click.exceptions.Exit(FAILED_CHECK)


def _print_years(summary: dict[str, Any], standard: str) -> None:
    from standbook.figures.numerals import display  # It loads NumPy, which every other command would wait for.

    keys = list(summary["totals"])
    step = "vintage" if summary["period"] else "year"
    click.echo(printable(f"{summary['name']}\n{standard}, in t CO₂e\n"))
    lines = [
        (f"Deducted: {each['name'][0].lower()}{each['name'][1:]}", each["tco2e"]) for each in summary["deductions"]
    ]
    if summary["period"]:
        lines.append(("Net since the start", summary["to_date_tco2e"]))
    if lines:
        print_table([[label, display(tonnes, 2)] for label, tonnes in lines], numbers=True)
        click.echo()
    print_table(
        [
            [step.capitalize(), *(key.removesuffix("_tco2e").capitalize() for key in keys)],
            *([str(row[step]), *(display(row[key], 2) for key in keys)] for row in summary[f"{step}s"]),
            ["Total", *(display(summary["totals"][key], 2) for key in keys)],
        ],
        numbers=True,
    )
