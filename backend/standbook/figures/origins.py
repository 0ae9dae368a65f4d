"""What a figure is called, and where one that is not calculated comes from."""

from dataclasses import dataclass
from typing import Literal

from standbook.figures.citation import Citation


@dataclass(frozen=True, slots=True)
class Name:
    label: str
    symbol: str
    """Written `C_above` for a C with the subscript “above”."""
    source: Citation | None = None
    subject: tuple[str, ...] = ()
    """Whose figure this is, widest first: an activity, then a candidate within it."""

    @property
    def full_label(self) -> str:
        return f"{self.label} ({', '.join(self.subject)})" if self.subject else self.label


@dataclass(frozen=True, slots=True)
class Entered:
    """A user's input."""

    page: str
    path: str
    """The field on that page. The columns of one table share a path, a source and an uncertainty."""
    place: str
    stated_source: str = ""
    uncertainty_pct: float | None = None
    evidence: str = ""
    kind: Literal["entered"] = "entered"


@dataclass(frozen=True, slots=True)
class Given:
    """A value that needs no input: a cited default, a count of years, or the result of a rerun."""

    note: str
    kind: Literal["given"] = "given"


@dataclass(frozen=True, slots=True)
class Measured:
    """A total for each plot of an inventory. The labels of its axis are places in that inventory's plot list."""

    inventory: str
    """The key of the import, which leads to its tree rows."""
    quantity: str
    note: str
    kind: Literal["measured"] = "measured"


@dataclass(frozen=True, slots=True)
class Modelled:
    """What a growth model or a solver gave."""

    page: str
    """The step that leads on to the model."""
    note: str
    kind: Literal["modelled"] = "modelled"


Origin = Entered | Given | Measured | Modelled
