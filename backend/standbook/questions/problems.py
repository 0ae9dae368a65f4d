"""What can be wrong with a project, and where."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

NOT_FILLED_IN = "Not filled in yet."


class Location(NamedTuple):
    page: str
    path: str
    trail: tuple[str, ...]
    """The labels that lead here, starting with the step's title."""

    def child(self, key: str | int, label: str = "") -> Location:
        path = f"{self.path}.{key}" if self.path else str(key)
        return Location(self.page, path, (*self.trail, label) if label else self.trail)

    def in_words(self, since: int = 0) -> str:
        """For a report: the answer, and then what it belongs to. `since` leaves out the first labels."""
        *within, answer = [label for label, _ in groupby(self.trail[since:])] or [""]
        return f"{answer} ({', '.join(reversed(within))})" if within else answer

    def __str__(self) -> str:
        return " › ".join(label for label, _ in groupby(self.trail))


class Severity(StrEnum):
    MISSING = "missing"
    ERROR = "error"


@dataclass(frozen=True, slots=True)
class Problem:
    location: Location
    message: str
    severity: Severity = Severity.ERROR

    def __str__(self) -> str:
        return f"{self.location}: {self.message}"


class InputError(ValueError):
    """The project cannot be quantified until these problems are put right."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = list(problems)


class FormatError(ValueError):
    """Data that has no place in a project, such as an unknown field. Unlike a wrong value, it cannot be kept."""
