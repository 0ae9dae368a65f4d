"""What a methodology's calculation gives back."""

from dataclasses import dataclass
from enum import StrEnum

from standbook.figures.citation import Citation
from standbook.figures.figure import Figure
from standbook.methodologies.base.problems import Location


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
