"""The declaration of a methodology: its steps, its calculation and its report."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from standbook.figures.citation import Citation, Publication
from standbook.methodologies.base.declaration import fields_of
from standbook.methodologies.base.entries import Entry, Page
from standbook.methodologies.base.fields import Field, Option
from standbook.methodologies.base.outcome import Outcome
from standbook.methodologies.base.situation import Situation

if TYPE_CHECKING:
    from standbook.methodologies.base.document import Block, Chapter
    from standbook.methodologies.base.inputs import Inputs
    from standbook.methodologies.base.project import Project, Scope, Sheet
    from standbook.methodologies.base.quantification import Quantification

OutcomeT = TypeVar("OutcomeT", bound=Outcome)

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
    file: str
    applies: Callable[[Scope], bool]
    why_due: Callable[[Scope], str]
    """Nothing while the file still answers the inputs. This and the next raise InputError until they suffice."""
    perform: Callable[[Scope, Progress], bytes]
    in_public: Callable[[bytes], bytes]
    """The file without what would give confidential answers away."""


@dataclass(frozen=True)
class Export:
    """A file that a step offers for other tools."""

    label: str
    file: str
    applies: Callable[[Scope], bool]
    make: Callable[[Scope, Inputs], bytes | Iterable[Sequence[str | float | None]]]
    """Its bytes, or the rows of a CSV. It may raise InputError."""


@dataclass(frozen=True)
class FieldRules:
    """What a standard lays down for every inventory."""

    trees_above_cm: float | None = None
    needs_boles: bool = False
    confidence_pct: float | None = None
    is_precise_by_stratum: bool = False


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
    task: Task | None = None
    exports: tuple[Export, ...] = ()

    @property
    def fields(self) -> tuple[Field, ...]:
        return fields_of(self.model)

    @property
    def depth(self) -> int:
        return self.per.depth if self.per else 0


@dataclass(frozen=True)
class Deviation:
    """A default reading that the developer has replaced."""

    choice: Entry[Any]
    justification: Entry[str]


@dataclass(frozen=True)
class Monitoring:
    """How a period, given by its id, is quantified ex post. Its outcome runs over calendar years."""

    calculate: Callable[[Project, Inputs, str], Outcome]
    report: Callable[[Quantification[Any]], list[Chapter]]
    sheets: Callable[[Project, str], list[Sheet]]
    """The field pages that a period rests on."""
    name_of: Callable[[Project, str], str]


@dataclass(frozen=True)
class Methodology(Generic[OutcomeT]):
    key: str
    title: str
    standard: Publication
    summary: str
    caution: str
    steps: tuple[Step, ...]
    bound_clause: Citation
    """What allows an input to be taken at its conservative bound."""
    review_chapter: str
    report_title: str
    calculate: Callable[[Project, Inputs], OutcomeT]
    deviations: Callable[[Project], list[Deviation]]
    report: Callable[[Quantification[OutcomeT]], list[Chapter]]
    monitoring: Monitoring
    why_unfit: Callable[[Situation], Iterable[str]]
    field_rules: FieldRules = FieldRules()
    term_years: int = 0
    """How long a project is committed for, where that outlasts its crediting."""
    planned_from: Callable[[Project], list[Sheet]] = lambda project: []
    """The field pages that the ex-ante estimate rests on."""
    public_summary: Callable[[Quantification[OutcomeT]], list[Chapter]] | None = None

    def step(self, key: str) -> Step | None:
        return next((step for step in self.steps if step.key == key), None)
