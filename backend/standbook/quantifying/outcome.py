"""What a methodology's calculation gives back."""

from collections.abc import Sequence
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
    is_beyond_boundary: bool = False
    """Whether more land is credited than is held, which nobody can waive."""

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


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """Series by year of the project, or for a period by vintage, in t CO₂e."""

    project: Figure
    baseline: Figure
    deductions: Sequence[Figure]
    """They lead from the project less its baseline to the net, each under its own label."""
    net: Figure
    buffer: Figure
    issuable: Figure
    area: Figure
    """The land that is credited."""
    checks: list[Check]
    tie_breakers: Sequence[Figure] = ()
    """Numbers of which less is conservative, for the bound of an input that does not move the total."""
    unit_type: UnitType = UnitType.TONNE
    to_date: Figure | None = None
    """For a period, the net since the project's start."""
    stated_errors: list[StatedError] = field(default_factory=list)


OutcomeT = TypeVar("OutcomeT", bound=Outcome)


def without_buffer(net: Figure, clause: Citation) -> tuple[Figure, Figure]:
    """The buffer and what is issuable, under a standard that deals with reversals in another way."""
    buffer = named(sum_or_nothing([], net.unit, net.axis), "Buffer, of which there is none", "BUF", None)
    return buffer, named(net, "What can be credited", "I", clause)
