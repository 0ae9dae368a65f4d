"""A project's result with one answer changed. The whole calculation is run again, checks included."""

import hashlib
from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import replace
from typing import Any, NamedTuple

from standbook.figures.numerals import read_typed
from standbook.quantifying.field_data import FieldData
from standbook.quantifying.project import Progress, Project, Sheet
from standbook.questions.edits import put
from standbook.questions.entries import Entry, Items, Number, Ratings, Table
from standbook.questions.fields import Field, Kind
from standbook.questions.storage import normalise
from standbook.questions.values import checked_value

_NUMBERS = (Kind.NUMBER, Kind.PLAIN_NUMBER)


class Target(NamedTuple):
    """An answer, or a column of a table."""

    sheet: Sheet
    entry: Entry[Any]
    column: Field | None = None

    @property
    def key(self) -> str:
        return f"{self.sheet.key}:{self.entry.location.path}" + (f".{self.column.name}" if self.column else "")

    @property
    def label(self) -> str:
        return str(self.entry.location) + (f" › {self.column.ask.label}" if self.column else "")


def targets(project: Project, period: str) -> Iterator[Target]:
    """Everything but prose and files."""
    for sheet in project.sheets_for(period):
        for entry in sheet.entries:
            if entry.hidden or isinstance(entry, Items | Ratings) or entry.field.ask.long:
                continue
            if isinstance(entry, Table):
                columns = () if entry.is_blank else entry.columns
                yield from (Target(sheet, entry, each) for each in columns if each.kind is not Kind.TEXT)
            elif entry.field.kind not in (Kind.FILE, Kind.TEXT) or "equation" in entry.field.name:
                yield Target(sheet, entry)


def with_change(target: Target, text: str, *, row: int | None = None, is_relative: bool = False) -> Project:
    """`text` is the new answer, or a change in %. With no `row`, a whole column changes. Raises ValueError."""
    sheet, entry = target.sheet, target.entry
    raw = deepcopy(sheet.raw)
    path = entry.location.path
    field = target.column or entry.field
    if is_relative and field.kind not in _NUMBERS:
        raise ValueError("Only a number can change by a percentage.")

    def changed(old: Any) -> Any:
        if is_relative and old is None:
            return None
        new = old * (1 + read_typed(text.removesuffix("%")) / 100) if is_relative else text
        checked_value(field, new)
        return new

    if isinstance(entry, Table):
        cells = entry.cells(field.name)
        if row is not None and not 1 <= row <= len(cells):
            raise ValueError(f"The table has {len(cells)} rows.")
        for place in range(len(cells)) if row is None else [row - 1]:
            put(raw, f"{path}.rows.{place}.{field.name}", changed(cells[place]))
    else:
        has_parts = isinstance(entry, Number) and isinstance(entry.raw, dict)
        put(raw, f"{path}.value" if has_parts else path, changed(entry.value))
    return sheet.scope.project.with_page(sheet.key, normalise(sheet.step.fields, raw))


def with_tasks_done(
    project: Project, field_data: Callable[[dict[str, bytes]], FieldData], progress: Progress, period: str = ""
) -> Project:
    """Does again the tasks that the change calls for. `field_data` is given the new files, by their hashes."""
    made: dict[str, bytes] = {}
    files = dict(project.data.files)
    for sheet, task in project.tasks():
        if sheet in project.sheets_for(period) and task.why_due(sheet.scope):
            content = task.perform(sheet.scope, progress)
            sha256 = files[task.file(sheet.scope)] = hashlib.sha256(content).hexdigest()
            made[sha256] = content
    return Project(project.methodology, replace(project.stored, files=files), field_data(made)) if made else project
