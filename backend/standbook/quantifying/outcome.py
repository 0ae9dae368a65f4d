"""What a methodology's calculation gives back."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeVar

from standbook.documents.report import StatedError
from standbook.figures.citation import Citation
from standbook.figures.figure import Figure, named
from standbook.figures.functions import sum_or_nothing
from standbook.questions.problems import Location


class Verdict(StrEnum):
    PASSED = "passed"
    WARNING = "warning"
    FAILED = "failed"


@dataclass(frozen=True, slots=True)
class Check:
    """A test of the project against its standard. It never alters a number."""

    verdict: Verdict
    message: str
    clause: Citation
    location: Location
    condition: str = ""
    """Its name, if it is a condition of eligibility."""

    @property
    def text(self) -> str:
        return f"{self.condition}. {self.message}" if self.condition else self.message


@dataclass(frozen=True, slots=True)
class Reading:
    """How Standbook reads a passage that is unclear, silent or misprinted."""

    title: str
    clause: Citation
    text: str


class UnitType(StrEnum):
    TONNE = "tonne"
    ERT = "ERT"
    TCER = "tCER"
    LCER = "lCER"


@dataclass(frozen=True)
class Outcome:
    """Series by year of the project, in t CO₂e."""

    project: Figure
    baseline: Figure
    net: Figure
    buffer: Figure
    issuable: Figure
    checks: list[Check]
    tie_breakers: list[Figure]
    """Numbers of which less is conservative, for the bound of an input that does not move the total."""
    unit_type: UnitType = field(default=UnitType.TONNE, kw_only=True)
    to_date: Figure | None = field(default=None, kw_only=True)
    """For a period, the net since the project's start, where its units are issued on that."""
    stated_errors: list[StatedError] = field(default_factory=list, kw_only=True)


OutcomeT = TypeVar("OutcomeT", bound=Outcome)


def without_buffer(net: Figure, clause: Citation) -> tuple[Figure, Figure]:
    """The buffer and what is issuable, under a standard that deals with reversals in another way."""
    buffer = named(sum_or_nothing([], net.unit, net.axis), "Buffer, of which there is none", "BUF", None)
    return buffer, named(net, "What can be credited", "I", clause)
