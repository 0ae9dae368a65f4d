"""The declaration of a methodology: its calculation and its report, beside its steps."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any, Generic, Protocol

from standbook.documents.blocks import Block, Chapter
from standbook.figures.figure import Figure
from standbook.forest.estimate.forecast import Estimate
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.outcome import Check, Outcome, OutcomeT
from standbook.quantifying.project import Project, Questionnaire, Sheet
from standbook.quantifying.quantification import Quantification
from standbook.quantifying.situation import Situation
from standbook.questions.entries import Entry
from standbook.questions.fields import Raw


@dataclass(frozen=True)
class Deviation:
    """A default reading that the developer has replaced."""

    choice: Entry[Any]
    justification: Entry[str]


@dataclass(frozen=True)
class Starter:
    """How a first estimate becomes a project."""

    pages: Callable[[Estimate], dict[str, Raw]]
    """By page key, beside the name, the dates, the zone and the land that every project gets."""
    why_unfit: Callable[[Estimate], str] = lambda found: ""
    differences: Callable[[Estimate], str] = lambda found: ""
    """How the project's tonnes will differ from the estimate's."""
    is_narrow: bool = False
    """Whether it has conditions of land or country that an estimate cannot tell."""


class Accounting(Protocol):
    """Monitoring, as far as it is known here. The catalogue accepts only `standbook.monitoring.Monitoring`."""

    def boundary_checks(self, project: Project, area: Figure) -> Iterable[Check]: ...

    def quantify(self, project: Project, inputs: Inputs, period: str) -> Quantification[Any]: ...

    def chapters(self, result: Quantification[Any]) -> list[Chapter]: ...

    def parameters(self, result: Quantification[Any]) -> list[Chapter]: ...

    def deviations(self, project: Project, period: str) -> list[Deviation]: ...

    def sheets(self, project: Project, period: str) -> list[Sheet]: ...

    def name_of(self, project: Project, period: str) -> str: ...

    def days_of(self, project: Project, period: str) -> tuple[date, date]: ...

    def land_map(self, project: Project) -> list[Block]: ...


@dataclass(frozen=True, kw_only=True)
class Methodology(Questionnaire, Generic[OutcomeT]):
    report_title: str
    calculate: Callable[[Project, Inputs], OutcomeT]
    deviations: Callable[[Project], list[Deviation]]
    report: Callable[[Quantification[OutcomeT]], list[Chapter]]
    monitoring: Accounting
    why_unfit: Callable[[Situation], Iterable[str]]
    is_in_use: bool = False
    """Whether its registry still takes new projects under it. It is then recommended wherever it fits."""
    starter: Starter | None = None
    """For a methodology that credits planting."""
    planned_from: Callable[[Project], list[Sheet]] = lambda project: []
    """The field pages that the ex-ante estimate rests on."""
    public_summary: Callable[[Quantification[OutcomeT]], list[Chapter]] | None = None

    def field_sheets(self, project: Project, period: str) -> list[Sheet]:
        measured = self.monitoring.sheets(project, period) if period else []
        return list(dict.fromkeys([*self.planned_from(project), *measured]))


def methodology_of(project: Project) -> Methodology[Outcome]:
    if not isinstance(project.methodology, Methodology):
        raise TypeError("A project is read against a whole methodology")
    return project.methodology
