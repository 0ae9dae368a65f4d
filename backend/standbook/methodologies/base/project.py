"""A project: its stored data, and that data read page by page."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, TypeVar, cast

from standbook.methodologies.base.entries import Page
from standbook.methodologies.base.field_data import FieldData
from standbook.methodologies.base.fields import Option, Raw
from standbook.methodologies.base.methodology import FIRST_STEP, Collection, Methodology, Step, Task
from standbook.methodologies.base.problems import InputError, Location, Problem, Severity
from standbook.methodologies.base.reading import PageReader
from standbook.methodologies.base.review import entries_in, files_named_in, problems_in, settle

P = TypeVar("P", bound=Page)


@dataclass(frozen=True)
class ProjectData:
    """Everything that a project is, apart from the bytes of its files."""

    methodology: str
    pages: Mapping[str, Raw]
    """By page key: the step's key, then the id of each member that it is repeated for, joined by dots."""
    files: Mapping[str, str] = field(default_factory=dict)
    """The SHA-256 of each file, by name."""

    def as_json(self) -> dict[str, Any]:
        return {"methodology": self.methodology, "pages": dict(self.pages), "files": dict(self.files)}

    @cached_property
    def sha256(self) -> str:
        text = json.dumps(self.as_json(), sort_keys=True, separators=(",", ":"), ensure_ascii=False)
        return hashlib.sha256(text.encode()).hexdigest()


@dataclass(frozen=True)
class Scope:
    """A project as seen from one activity, or from one member of a list within it."""

    project: Project
    members: tuple[Option, ...] = ()

    def page(self, model: type[P]) -> P:
        return cast(P, self.sheet(model).page)

    def sound(self, model: type[P]) -> P:
        """The page, provided that it has no wrong value, which a calculation could take for a blank."""
        if errors := [each for each in self.sheet(model).problems if each.severity is Severity.ERROR]:
            raise InputError(errors)
        return self.page(model)

    def sheet(self, model: type[Page]) -> Sheet:
        step = self.project.step_of[model]
        return self.project.sheets[page_key(step, self.members[: step.depth])]

    def within(self, member: Option) -> Scope:
        return Scope(self.project, (*self.members, member))

    @property
    def subject(self) -> tuple[str, ...]:
        return tuple(member.label for member in self.members)


def page_key(step: Step, members: tuple[Option, ...]) -> str:
    return ".".join([step.key, *(member.value for member in members)])


class Status(StrEnum):
    DONE = "done"
    INCOMPLETE = "incomplete"
    ERROR = "error"
    NOT_NEEDED = "not_needed"
    NOT_STARTED = "not_started"


class Sheet:
    """One page of the wizard: a step, for one scope, with its answers and their problems."""

    def __init__(self, step: Step, scope: Scope) -> None:
        self.step = step
        self.scope = scope
        self.key = page_key(step, scope.members)
        self.title = f"{step.title} ({', '.join(scope.subject)})" if scope.members else step.title
        self.raw = scope.project.stored.pages.get(self.key, {})
        self.hidden_paths: set[str] = set()
        self._reader = PageReader()
        self.page = self._reader.section(step.model, self.raw, Location(self.key, "", (self.title,)))

    @cached_property
    def why_not_needed(self) -> str:
        return self.page.why_not_needed(self.scope)

    @cached_property
    def problems(self) -> list[Problem]:
        return list(problems_in(self.page, self.scope, self.hidden_paths, self._reader.errors))

    @property
    def status(self) -> Status:
        if self.why_not_needed:
            return Status.NOT_NEEDED
        if self.step.in_field and not self.step.per and not self.raw:
            return Status.NOT_STARTED
        if any(problem.severity is Severity.ERROR for problem in self.problems):
            return Status.ERROR
        return Status.INCOMPLETE if self.problems else Status.DONE


class Project:
    def __init__(self, methodology: Methodology[Any], stored: ProjectData, field_data: FieldData | None = None) -> None:
        self.methodology = methodology
        self.field_data = field_data or FieldData()
        self.stored = stored
        self.step_of = {step.model: step for step in methodology.steps}
        self.scope = Scope(self)
        self.sheets: dict[str, Sheet] = {}
        for step in methodology.steps:
            for scope in self.scopes(step.per):
                sheet = Sheet(step, scope)
                self.sheets[sheet.key] = sheet
        for sheet in self.sheets.values():
            settle(sheet.page, sheet.scope, sheet.hidden_paths)

    def scopes(self, collection: Collection | None) -> Iterator[Scope]:
        if collection is None:
            yield self.scope
            return
        for outer in self.scopes(collection.within):
            yield from (outer.within(member) for member in collection.members(outer))

    @cached_property
    def data(self) -> ProjectData:
        """What is stored, less empty pages and the pages of members that have since been removed."""
        pages = {key: sheet.raw for key, sheet in self.sheets.items() if sheet.raw}
        return ProjectData(self.stored.methodology, pages, self.stored.files)

    @property
    def name(self) -> str:
        return str(self.sheets[FIRST_STEP].raw.get("name", "Untitled project"))

    @property
    def notice(self) -> str:
        return str(self.sheets[FIRST_STEP].raw.get("notice", ""))

    def sheets_for(self, period: str = "") -> list[Sheet]:
        """The pages that the ex-ante estimate rests on, or that a monitoring period does."""
        planned = [sheet for sheet in self.sheets.values() if not sheet.step.in_field]
        measured = self.methodology.monitoring.sheets(self, period) if period else self.methodology.planned_from(self)
        return [sheet for sheet in planned + measured if not sheet.why_not_needed]

    def problems(self, severity: Severity | None = None, period: str = "") -> list[Problem]:
        return [
            each for sheet in self.sheets_for(period) for each in sheet.problems if severity in (None, each.severity)
        ]

    def with_page(self, key: str, raw: Raw) -> Project:
        return Project(self.methodology, replace(self.stored, pages={**self.stored.pages, key: raw}), self.field_data)

    def option_names(self) -> dict[str, str]:
        """What each id that a page can refer to is called."""
        entries = (entry for sheet in self.sheets.values() for entry in entries_in(sheet.page))
        return {option.value: option.label for entry in entries for option in entry.options}

    def file_uses(self) -> Iterator[tuple[Location, str]]:
        for sheet in self.sheets.values():
            for entry in entries_in(sheet.page):
                yield from files_named_in(entry)
        yield from ((sheet.page.location, task.file) for sheet, task in self.tasks())

    def tasks(self) -> Iterator[tuple[Sheet, Task]]:
        for sheet in self.sheets.values():
            if (task := sheet.step.task) and task.applies(sheet.scope):
                yield sheet, task
