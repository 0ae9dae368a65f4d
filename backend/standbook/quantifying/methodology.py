"""The declaration of a methodology: its calculation and its report, beside its steps."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic

from standbook.documents.blocks import Chapter
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.outcome import Outcome, OutcomeT
from standbook.quantifying.project import Project, Questionnaire, Sheet
from standbook.quantifying.quantification import Quantification
from standbook.quantifying.situation import Situation
from standbook.questions.entries import Entry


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


@dataclass(frozen=True, kw_only=True)
class Methodology(Questionnaire, Generic[OutcomeT]):
    report_title: str
    calculate: Callable[[Project, Inputs], OutcomeT]
    deviations: Callable[[Project], list[Deviation]]
    report: Callable[[Quantification[OutcomeT]], list[Chapter]]
    monitoring: Monitoring
    why_unfit: Callable[[Situation], Iterable[str]]
    planned_from: Callable[[Project], list[Sheet]] = lambda project: []
    """The field pages that the ex-ante estimate rests on."""
    public_summary: Callable[[Quantification[OutcomeT]], list[Chapter]] | None = None

    def field_sheets(self, project: Project, period: str) -> list[Sheet]:
        return self.monitoring.sheets(project, period) if period else self.planned_from(project)


def methodology_of(project: Project) -> Methodology[Outcome]:
    if not isinstance(project.methodology, Methodology):
        raise TypeError("A project is read against a whole methodology")
    return project.methodology
