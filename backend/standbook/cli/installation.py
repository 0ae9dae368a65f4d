"""The commands that work on an installation whether or not it is being served."""

import json
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import IO

import click

from standbook.cli.output import FAILED_CHECK, PATH, printable, refuse

data_option = click.option(
    "--data",
    metavar="DIR",
    type=PATH,
    default="standbook-data",
    envvar="STANDBOOK_DATA",
    show_default=True,
    help="Where everything is kept.",
)


def choose_installation(data: Path) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "standbook.web.settings"
    os.environ["STANDBOOK_DATA"] = str(data.resolve())


@contextmanager
def _opened(data: Path, *, must_exist: bool = True) -> Iterator[None]:
    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.db import Error

    from standbook.web.common.errors import RefusalError

    if must_exist and not os.environ.get("DATABASE_URL") and not (data / "standbook.sqlite3").is_file():
        refuse(f"There is no installation in {data}. Give its folder with --data.")
    choose_installation(data)
    try:
        django.setup()
        yield
    except RefusalError as error:
        refuse(str(error))
    except OSError as error:
        refuse(f"{error.filename or 'A file'} cannot be used: {error.strerror}.")
    except (Error, ImproperlyConfigured) as error:
        refuse(f"The database cannot be used: {error}")


def _audit(head: str = "", *, as_json: bool = False) -> None:
    from standbook.web.operating import integrity

    found = integrity.audit(head.strip().lower())
    if as_json:
        click.echo(json.dumps(asdict(found) | {"first_break": found.first_break or None}, indent=2))
    else:
        click.echo(f"Ledger:    {found.ledger['length']:,} transactions, head {found.ledger['sha256']}")
        click.echo(f"Audit log: {found.audit_log['length']:,} events, head {found.audit_log['sha256']}")
        verdict = (
            f"BROKEN. {found.first_break}"
            if found.first_break
            else f"Both hold, and so do {found.files:,} stored files."
        )
        click.echo(printable(verdict))
    if found.first_break:
        raise click.exceptions.Exit(FAILED_CHECK)


@click.command()
@data_option
@click.option("--head", metavar="HASH", default="", help="A head that was published earlier, and must still be there.")
@click.option("--json", "as_json", is_flag=True, help="Print the outcome as JSON.")
def audit(data: Path, head: str, as_json: bool) -> None:
    """Replay the ledger and the audit log, and check every submission and stored file. Exits 1 at the first break."""
    if head.strip() and not re.fullmatch(r"[0-9a-fA-F]{64}", head.strip()):
        refuse("A head has 64 hexadecimal digits. Give all of it, as the Ledger page or an earlier audit shows it.")
    with _opened(data):
        _audit(head, as_json=as_json)


@click.command()
@click.argument("file", type=PATH)
@data_option
def backup(file: Path, data: Path) -> None:
    """Write everything to one zip, as of one moment. The server can go on running."""
    if file.exists():
        refuse(f"{file} exists already. Give a new name.")
    with _opened(data):
        from standbook.web.operating.backups import back_up

        made = back_up(file)
    click.echo(f"Wrote {file}: {sum(made['rows'].values()):,} rows and {len(made['files']):,} files.")


@contextmanager
def _standard_input(folder: Path) -> Iterator[IO[bytes]]:
    """A zip is read from its end, which a pipe does not allow."""
    with tempfile.TemporaryFile(dir=folder) as copy:
        shutil.copyfileobj(sys.stdin.buffer, copy)
        yield copy


@click.command()
@click.argument("file", type=PATH)
@data_option
def restore(file: Path, data: Path) -> None:
    """Fill an empty installation from a backup, and audit it. It can be on another kind of database or storage.

    With - as FILE, the backup is read from standard input.
    """
    is_piped = str(file) == "-"
    if is_piped and sys.stdin.isatty():
        refuse("Send the backup to standard input, as in: standbook restore - < today.zip")
    if not is_piped and not file.is_file():
        refuse(f"There is no backup at {file}.")
    with _opened(data, must_exist=False):
        from standbook.web.operating import backups

        with _standard_input(data) if is_piped else file.open("rb") as opened:
            made = backups.restore(opened, "Standard input" if is_piped else str(file))
        click.echo(
            f"Restored {sum(made['rows'].values()):,} rows and {len(made['files']):,} files, as of {made['made_at']}."
        )
        _audit()


@click.command()
@data_option
def migrate(data: Path) -> None:
    """Bring the database up to date. `serve` does this by itself."""
    with _opened(data, must_exist=False):
        from django.core.management import call_command

        from standbook.web.administration.services import needs_setup, setup_code

        call_command("migrate", verbosity=0, interactive=False)
        click.echo("The database is up to date.")
        if needs_setup():
            click.echo(f"Open the site to create the first administrator. The set-up code is {setup_code()}")


@click.command()
@data_option
def health(data: Path) -> None:
    """Say whether the database, a worker, the queue and the storage work. Exits 1 if one is down."""
    with _opened(data):
        from standbook.web.jobs.health import health_of_parts

        parts = health_of_parts()
    click.echo(", ".join(f"{name} {'ok' if works else 'down'}" for name, works in parts.items()))
    if not all(parts.values()):
        raise click.exceptions.Exit(FAILED_CHECK)
