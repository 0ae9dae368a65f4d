"""A frozen step, as a verifier reads it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from standbook.documents.blocks import DataTable
from standbook.documents.entered import entered_table
from standbook.quantifying.conditions import Affirmed
from standbook.quantifying.project import Sheet
from standbook.questions.declaration import fields_of
from standbook.questions.entries import Entry, Items, Ratings, Section, Sourced, Table
from standbook.questions.review import files_named_in
from standbook.web.verification.services.attention import is_overridden
from standbook.web.workspace.wizard.controls import element_id


@dataclass(frozen=True)
class Answer:
    path: str
    group: str
    """The section or the item that it belongs to."""
    statement: str
    label: str
    clause: str
    text: str
    table: DataTable | None
    notes: list[str]
    files: dict[str, str]

    @property
    def anchor(self) -> str:
        return element_id(self.path)


def _text(entry: Entry[Any]) -> str:
    if isinstance(entry, Ratings):
        return "\n".join(f"{label}: {rating.label}" for key, label in entry.options if (rating := entry.of(key)))
    return "" if isinstance(entry, Table) or entry.field.ask.file else f"{entry.text} {entry.unit}".strip()


def _notes(entry: Entry[Any]) -> Iterator[str]:
    if is_overridden(entry):
        yield "It overrides a default."
    elif entry.filled_from:
        yield f"Filled in: {entry.filled_from}."
    elif entry.raw is None:
        yield "The default."
    if isinstance(entry, Sourced) and entry.field.ask.sourced and entry.raw is not None and not entry.filled_from:
        stated = entry.provenance
        yield f"Source: {stated.source}" if stated.source else "No source is stated."
        if stated.uncertainty_pct is not None:
            yield f"± {stated.uncertainty_pct:g} %" + (", at its conservative bound" if stated.conservative else "")


def answers_in(sheet: Sheet, section: Section | None = None, statement: str = "") -> Iterator[Answer]:
    """Those that apply and were given."""
    section, files = section or sheet.page, sheet.scope.project.data.files
    for field in fields_of(type(section)):
        entry = getattr(section, field.name)
        if entry.location.path in sheet.hidden_paths:
            continue
        if isinstance(entry, Section):
            yield from answers_in(sheet, entry, field.ask.help * isinstance(entry, Affirmed))
        elif isinstance(entry, Items):
            yield from (answer for item in entry for answer in answers_in(sheet, item))
        elif not entry.is_blank and not (entry.raw is None and field.ask.default is False):
            table = entered_table(entry) if isinstance(entry, Table) else None
            yield Answer(
                entry.location.path,
                " › ".join(entry.location.trail[1:-1]),
                statement,
                entry.label,
                field.ask.clause.clause if field.ask.clause else "",
                _text(entry),
                table and DataTable(table.title, table.columns, table.rows),
                [*_notes(entry)],
                {name: files[name] for _, name in files_named_in(entry)},
            )
