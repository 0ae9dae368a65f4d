"""A methodology's steps, and a project read against them page by page. Each refers to the other."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property, wraps
from typing import Any, NamedTuple, TypeVar, cast

from standbook.documents.blocks import Block
from standbook.figures.citation import Citation, Publication
from standbook.quantifying.field_data import FieldData, FieldRules
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.project_data import ProjectData
from standbook.questions.declaration import fields_of
from standbook.questions.entries import Entry, Page
from standbook.questions.fields import Field, Filler, Kind, Option, Raw
from standbook.questions.problems import InputError, Location, Problem, Severity
from standbook.questions.reading import PageReader
from standbook.questions.review import Blank, entries_in, files_named_in, problems_in, settle
from standbook.questions.values import one_line, read_date

P = TypeVar("P", bound=Page)
T = TypeVar("T")


FIRST_STEP = "project"
"""Every methodology starts with this step, whose model derives from `Described`."""


@dataclass(frozen=True)
class Collection:
    """A list in one step, such as the activities, for each of whose members later steps are repeated."""

    noun: str
    members: Callable[[Scope], Sequence[Option]]
    within: Collection | None = None

    @property
    def depth(self) -> int:
        return 1 + (self.within.depth if self.within else 0)


Progress = Callable[[int, str], None]


@dataclass(frozen=True)
class Task:
    """Slow work for a step, done by a worker. Its result is a file of the project, which every run then checks."""

    action: str
    """The words on its button."""
    file: Callable[[Scope], str]
    applies: Callable[[Scope], bool]
    why_due: Callable[[Scope], str]
    """Nothing while the file still answers the inputs. This and the next raise InputError until they suffice."""
    perform: Callable[[Scope, Progress], bytes]
    in_public: Callable[[bytes], bytes]
    """The file without what would give confidential answers away."""
    fixes: Callable[[Scope], str] | None = None
    """A digest of what in its result may never change once the plan is registered."""
    seed: str = ""
    """The answer that its random draw starts from, if it makes one."""


@dataclass(frozen=True)
class Export:
    """A file that a step offers for other tools."""

    label: str
    file: str
    applies: Callable[[Scope], bool]
    make: Callable[[Scope, Inputs], bytes | Iterable[Sequence[str | float | None]]]
    """Its bytes, or the rows of a CSV. It may raise InputError."""


@dataclass(frozen=True)
class Step:
    key: str
    chapter: str
    title: str
    model: type[Page]
    clause: Citation
    intro: str
    per: Collection | None = None
    insight: Callable[[Scope, Inputs], list[Block]] | None = None
    """What the step's answers work out to, shown beneath them. It may raise InputError until they suffice."""
    template: str = ""
    """For a step that the generic form would serve badly."""
    in_field: bool = False
    """Whether it belongs to measuring and monitoring, which the ex-ante estimate can do without."""
    fills: Mapping[str, Filler] = field(default_factory=dict, compare=False)
    """By the name of a question, where what fills it in is worked out from its own page or from later ones."""
    led_by: Callable[[Project], list[Sheet]] | None = None
    """The field pages that come just before it in the wizard's sequence."""
    bears_on_number: bool = True
    """False where no answer on it is needed for the tonnes."""
    task: Task | None = None
    exports: tuple[Export, ...] = ()

    @property
    def fields(self) -> tuple[Field, ...]:
        return fields_of(self.model)

    @property
    def depth(self) -> int:
        return self.per.depth if self.per else 0


class Population(NamedTuple):
    """A part of the project that an inventory can sample as one stratum. Its sizes may raise InputError."""

    option: Option
    hectares: Callable[[], float]
    units: Callable[[], int] | None = None
    """For a census, whose planting units are sampled in place of plots."""


@dataclass(frozen=True, kw_only=True)
class Questionnaire(ABC):
    """All of a methodology that is needed to read a project. `Methodology` adds how it is calculated and reported."""

    key: str
    title: str
    standard: Publication
    summary: str
    caution: str
    steps: tuple[Step, ...]
    bound_clause: Citation
    """What allows an input to be taken at its conservative bound."""
    review_chapter: str
    field_rules: FieldRules = field(default_factory=FieldRules)
    is_control: Callable[[Scope], bool] = lambda inventory: False
    """Whether an inventory measures the baseline, and not the project."""
    populations: Callable[[Scope], Sequence[Population]] = lambda scope: ()
    term_years: int = 0
    """How long a project is committed for, where that outlasts its crediting."""

    def step(self, key: str) -> Step | None:
        return next((step for step in self.steps if step.key == key), None)

    @abstractmethod
    def field_sheets(self, project: Project, period: str) -> list[Sheet]:
        """The field pages that a period rests on, or with no period, the ex-ante estimate."""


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


def per_scope(read: Callable[[Scope], T]) -> Callable[[Scope], T]:
    """For a reading of the answers that many pages ask for. A project's answers never change."""

    @wraps(read)
    def remembered(scope: Scope) -> T:
        key, known = (read, scope.members), scope.project.remembered
        if key not in known:
            known[key] = read(scope)
        found: T = known[key]
        return found

    return remembered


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
        self.is_filled_in = False
        self._reader = PageReader(scope.project.start_year)
        self.page = self._reader.section(step.model, self.raw, Location(self.key, "", (self.title,)))

    def fill_in(self, blanks: Sequence[Blank]) -> None:
        for section, entry in blanks:
            if (
                entry.hidden
                or entry.filled_from
                or not (fill := entry.field.ask.fill or self.step.fills.get(entry.field.name))
            ):
                continue
            with suppress(InputError):
                if filled := fill(section, self.scope):
                    self._reader.fill(entry, filled)
                    self.is_filled_in = True
                    self.hidden_paths.clear()
                    settle(self.page, self.scope, self.hidden_paths)
                    self.forget()

    def forget(self) -> None:
        """What was worked out before every blank was filled in."""
        for name in ("entries", "why_not_needed", "problems", "references"):
            vars(self).pop(name, None)

    @cached_property
    def entries(self) -> list[Entry[Any]]:
        """Every answer on it, hidden or not."""
        return [*entries_in(self.page)]

    @cached_property
    def why_not_needed(self) -> str:
        return self.page.why_not_needed(self.scope)

    @cached_property
    def problems(self) -> list[Problem]:
        files = self.scope.project.stored.files
        return list(problems_in(self.page, self.scope, files, self.hidden_paths, self._reader.errors))

    @cached_property
    def references(self) -> frozenset[str | None]:
        """The ids that its answers refer to."""
        entries = () if self.why_not_needed else self.entries
        return frozenset(each.value for each in entries if each.field.kind is Kind.REFERENCE and not each.hidden)

    @property
    def status(self) -> Status:
        if self.why_not_needed:
            return Status.NOT_NEEDED
        if self.step.in_field and not self.step.per and not (self.raw or self.is_filled_in):
            return Status.NOT_STARTED
        if any(problem.severity is Severity.ERROR for problem in self.problems):
            return Status.ERROR
        return Status.INCOMPLETE if self.problems else Status.DONE


class Project:
    def __init__(self, methodology: Questionnaire, stored: ProjectData, field_data: FieldData | None = None) -> None:
        self.methodology = methodology
        self.field_data = field_data or FieldData()
        self.stored = stored
        self.step_of = {step.model: step for step in methodology.steps}
        self.scope = Scope(self)
        self.sheets: dict[str, Sheet] = {}
        self.remembered: dict[object, Any] = {}
        self._sheets_by_period: dict[str, list[Sheet]] = {}
        for step in methodology.steps:
            for scope in self.scopes(step.per):
                sheet = Sheet(step, scope)
                self.sheets[sheet.key] = sheet
        blanks = {sheet: settle(sheet.page, sheet.scope, sheet.hidden_paths) for sheet in self.sheets.values()}
        # The plan's pages are filled in from the land and the inventories.
        self._fill_in(blanks, sorted(blanks, key=lambda each: not each.step.in_field))
        # An inventory is dated from its files, which cannot be read before the plan gives its population's size.
        if methodology.populations(self.scope):
            self._fill_in(blanks, [each for each in blanks if each.step.in_field])

    def _fill_in(self, blanks: Mapping[Sheet, Sequence[Blank]], sheets: Sequence[Sheet]) -> None:
        for sheet in sheets:
            sheet.fill_in(blanks[sheet])
        if any(each.is_filled_in for each in sheets):
            self.remembered.clear()
            for sheet in blanks:
                sheet.forget()

    @cached_property
    def start_year(self) -> int | None:
        with suppress(ValueError):
            return read_date(str(self.stored.pages.get(FIRST_STEP, {}).get("start_date"))).year
        return None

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
        return one_line(str(self.sheets[FIRST_STEP].raw.get("name", "Untitled project")))

    @property
    def notice(self) -> str:
        return str(self.sheets[FIRST_STEP].raw.get("notice", ""))

    def sheets_for(self, period: str = "") -> list[Sheet]:
        """The pages that the ex-ante estimate rests on, or that a monitoring period does."""
        if period not in self._sheets_by_period:
            planned = [sheet for sheet in self.sheets.values() if not sheet.step.in_field]
            measured = self.methodology.field_sheets(self, period)
            self._sheets_by_period[period] = [sheet for sheet in planned + measured if not sheet.why_not_needed]
        return list(self._sheets_by_period[period])

    def problems(self, severity: Severity | None = None, period: str = "") -> list[Problem]:
        return [
            each for sheet in self.sheets_for(period) for each in sheet.problems if severity in (None, each.severity)
        ]

    def with_page(self, key: str, raw: Raw) -> Project:
        return Project(self.methodology, replace(self.stored, pages={**self.stored.pages, key: raw}), self.field_data)

    def option_names(self) -> dict[str, str]:
        """What each id that a page can refer to is called."""
        entries = (entry for sheet in self.sheets.values() for entry in sheet.entries)
        return {option.value: option.label for entry in entries for option in entry.options}

    def file_uses(self) -> Iterator[tuple[Location, str]]:
        for sheet in self.sheets.values():
            for entry in sheet.entries:
                yield from files_named_in(entry)
        yield from ((sheet.page.location, task.file(sheet.scope)) for sheet, task in self.tasks())

    def tasks(self) -> Iterator[tuple[Sheet, Task]]:
        for sheet in self.sheets.values():
            if (task := sheet.step.task) and task.applies(sheet.scope):
                yield sheet, task
