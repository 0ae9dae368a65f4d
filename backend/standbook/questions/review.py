"""Decides which questions of a page apply, and lists what is wrong or missing among those."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from typing import Any

from standbook.figures.numerals import plain, shortened
from standbook.questions.declaration import fields_of
from standbook.questions.entries import Entry, Items, Ratings, Section, Sourced, Table
from standbook.questions.fields import Context, Field, Kind
from standbook.questions.problems import NOT_FILLED_IN, Location, Problem, Severity

PICTURE = re.compile(r"^\[Picture: ([^\n]+)\]$", re.MULTILINE)
"""A line of a long answer that stands for one of the project's files."""

Blank = tuple[Section, Entry[Any]]


def settle(section: Section, context: Context, hidden_paths: set[str], *, hidden: bool = False) -> list[Blank]:
    """Mark what does not apply, and work out the options and units that depend on other answers.

    Gives the answers that are blank, or have only their default.
    """
    blanks: list[Blank] = []
    for field in fields_of(type(section)):
        entry, ask = getattr(section, field.name), field.ask
        is_hidden = hidden or (ask.when is not None and not ask.when(section, context))
        if is_hidden:
            hidden_paths.add(entry.location.path)
        if isinstance(entry, Section):
            blanks += settle(entry, context, hidden_paths, hidden=is_hidden)
            continue
        entry.hidden = is_hidden
        if entry.is_blank or entry.raw is None:
            blanks.append((section, entry))
        if ask.options:
            entry.options = ask.options(context)
        if ask.options_from and not is_hidden:
            entry.options = ask.options_from(section, context)
        if ask.unit_from:
            entry.unit = ask.unit_from(section)
        if isinstance(entry, Items):
            for item in entry:
                blanks += settle(item, context, hidden_paths, hidden=is_hidden)
        elif isinstance(entry, Table):
            entry.hidden_columns = frozenset(
                each.name for each in field.children if each.ask.when and not each.ask.when(section, context)
            )
            entry.column_units = {
                each.name: each.ask.unit_from(section) if each.ask.unit_from else each.ask.unit
                for each in field.children
            }
    return blanks


def entries_in(section: Section) -> Iterator[Entry[Any]]:
    """Every answer in a section and the sections and lists within it, hidden or not."""
    for field in fields_of(type(section)):
        entry = getattr(section, field.name)
        if isinstance(entry, Section):
            yield from entries_in(entry)
            continue
        yield entry
        if isinstance(entry, Items):
            for item in entry:
                yield from entries_in(item)


def files_named_in(entry: Entry[Any]) -> Iterator[tuple[Location, str]]:
    if entry.field.kind is Kind.FILE and entry.value:
        yield entry.location, entry.value
    if entry.field.ask.long and entry.value:
        yield from ((entry.location, name) for name in PICTURE.findall(entry.value))
    if isinstance(entry, Sourced) and entry.provenance.evidence:
        yield entry.location.child("evidence", "Evidence"), entry.provenance.evidence


def problems_in(
    section: Section,
    context: Context,
    files: Container[str],
    hidden_paths: set[str],
    errors: dict[str, list[tuple[str, Problem]]],
) -> Iterator[Problem]:
    for field in fields_of(type(section)):
        entry = getattr(section, field.name)
        if entry.location.path in hidden_paths:
            continue
        if isinstance(entry, Section):
            yield from problems_in(entry, context, files, hidden_paths, errors)
            continue
        unused = entry.hidden_columns if isinstance(entry, Table) else ()
        yield from (problem for column, problem in errors.get(entry.location.path, ()) if column not in unused)
        yield from _entry_problems(entry, files)
        if isinstance(entry, Items):
            for item in entry:
                yield from problems_in(item, context, files, hidden_paths, errors)
    yield from section.problems(context)


def _entry_problems(entry: Entry[Any], files: Container[str]) -> Iterator[Problem]:
    if isinstance(entry, Ratings):
        unrated = [option.label for option in entry.options if option.value not in (entry.raw or {})]
        if unrated and entry.field.ask.required:
            yield entry.missing(f"Not rated yet: {', '.join(unrated)}.")
    elif entry.is_blank and entry.field.ask.required:
        yield entry.missing()
    if entry.field.kind is Kind.REFERENCE and entry.value and entry.value not in dict(entry.options):
        yield entry.error(f"“{shortened(entry.value)}” is not among the choices any more. Choose again.")
    for location, name in files_named_in(entry):
        if name not in files:
            yield Problem(location, f"The file “{shortened(name)}” is not among the project's files.")
    if isinstance(entry, Sourced) and entry.provenance.conservative and "uncertainty_pct" not in entry.raw:
        where = entry.location.child("uncertainty_pct", "Uncertainty")
        yield Problem(where, "The conservative bound needs an uncertainty.")
    if isinstance(entry, Table) and not entry.is_blank:
        for column in entry.columns:
            yield from _column_problems(entry, column)


def _column_problems(table: Table[Any], column: Field) -> Iterator[Problem]:
    name, cells = column.name, table.cells(column.name)
    if column.ask.required and None in cells:
        blank = [number for number, row in enumerate(table.stored_rows) if name not in row]
        if len(blank) == len(cells) > 1:
            yield table.missing(f"The column “{column.ask.label}” is empty.")
        else:
            yield from (Problem(table.cell(row, name), NOT_FILLED_IN, Severity.MISSING) for row in blank)
    if column.ask.rising:
        previous = None
        for number, value in enumerate(cells):
            if value is None:
                continue
            if previous is not None and value <= previous:
                cause = "is listed twice" if value == previous else f"comes after {plain(previous)}"
                yield Problem(table.cell(number, name), f"{plain(value)} {cause}. List each once, in rising order.")
            previous = value
