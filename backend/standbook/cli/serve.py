"""`standbook serve`."""

import os
from pathlib import Path

import click

from standbook.cli.installation import choose_installation, data_option
from standbook.cli.output import refuse, warn


@click.command()
@click.option("--demo", is_flag=True, help="Load the examples and an account for each role.")
@data_option
@click.option(
    "--port", metavar="N", type=click.IntRange(1, 65535), default=8000, show_default=True, help="The port on 127.0.0.1."
)
def serve(demo: bool, data: Path, port: int) -> None:
    """Migrate, then run the web app and a worker on 127.0.0.1 until interrupted."""
    from standbook.reports.engine import PdfUnavailableError, require_pdf_engine
    from standbook.web.operating.serving import StartupError, run_server

    if demo and os.environ.get("STANDBOOK_URL"):
        refuse("--demo has well-known passwords and works on loopback only. Unset STANDBOOK_URL to use it.")
    choose_installation(data)
    os.environ["STANDBOOK_LOCAL_URL"] = f"http://127.0.0.1:{port}"
    os.environ["STANDBOOK_DEMO"] = "1" if demo else "0"
    try:
        require_pdf_engine()
    except PdfUnavailableError as error:
        warn(str(error))
    try:
        run_server(port)
    except StartupError as error:
        refuse(str(error))
