"""The `standbook` command. Each command imports what it needs when it runs, so that all start quickly."""

import gc
import io
import sys

import click

from standbook.cli.boundary import boundary
from standbook.cli.estimate import estimate
from standbook.cli.example import example
from standbook.cli.field_forms import field_forms
from standbook.cli.installation import audit, backup, health, migrate, restore
from standbook.cli.inventory import inventory
from standbook.cli.match import match
from standbook.cli.optimise import optimise
from standbook.cli.quantify import quantify
from standbook.cli.serve import serve
from standbook.cli.verify import verify

app = click.Group(
    commands=[
        serve,
        estimate,
        example,
        quantify,
        optimise,
        match,
        inventory,
        boundary,
        field_forms,
        verify,
        audit,
        backup,
        restore,
        migrate,
        health,
    ],
    help="Forest carbon projects, with every tonne traced to its inputs and its clause.",
    context_settings={"max_content_width": 120},
)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A terminal that lacks a character is no reason to fail.
    try:
        app(prog_name="standbook")
    finally:
        gc.freeze()  # Collecting garbage on the way out would only delay it.
