"""What the commands have in common: their exit statuses and how they print."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

import click

FAILED_CHECK = 1
BAD_INPUT = 2
PATH = click.Path(path_type=Path, readable=False)


def printable(text: str) -> str:
    """Users' text must not be able to steer the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]", "�", text)


def warn(message: str) -> None:
    click.echo(printable(message), err=True)


def refuse(*messages: str) -> NoReturn:
    for message in messages:
        warn(f"Error: {message}")
    raise click.exceptions.Exit(BAD_INPUT)


def read_file(path: Path, max_bytes: int) -> bytes:
    try:
        if path.stat().st_size > max_bytes:
            refuse(f"{path} is larger than the limit of {max_bytes // 2**20:,} MB.")
        return path.read_bytes()
    except OSError as error:
        refuse(f"{path} cannot be read: {error.strerror}.")


def require_empty(folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        refuse(f"{folder} is not empty. Give a new or empty folder.")


def write_file(path: Path, content: bytes, *, make_folder: bool = False) -> None:
    try:
        if make_folder:
            path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        refuse(f"{path} cannot be written: {error.strerror}.")
    warn(f"Wrote {path}")


def print_table(rows: Sequence[Sequence[str]], *, numbers: bool = False) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *rest in rows:
        cells = (
            cell.rjust(width) if numbers else cell.ljust(width) for cell, width in zip(rest, widths[1:], strict=True)
        )
        click.echo(printable("  ".join([first.ljust(widths[0]), *cells]).rstrip()))
