"""Asking which decimal mark a file uses."""

from standbook.figures.numerals import DecimalMark, plain, read_with
from standbook.files.errors import AmbiguousFileError, FileError
from standbook.files.tables.sheets import Settings
from standbook.questions.fields import Option


def stated_mark(name: str, settings: Settings) -> DecimalMark:
    if settings.decimal not in (".", ","):
        raise FileError(f"{name}: the decimal mark must be a point or a comma.")
    return "." if settings.decimal == "." else ","


def which_mark(where: str, text: str) -> AmbiguousFileError:
    as_point, as_comma = (plain(read_with(text, mark) or 0) for mark in (".", ","))
    options = [Option(".", f"It means {as_point}"), Option(",", f"It means {as_comma}")]
    return AmbiguousFileError(f"{where}: “{text}” could mean {as_point} or {as_comma}.", "decimal", options)
