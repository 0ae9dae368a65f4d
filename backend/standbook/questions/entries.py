"""The answers in a project. Each knows its question and its place, so that it can report on itself."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, ConfigDict, InstanceOf

from standbook.figures.numerals import display_exactly
from standbook.figures.units import Unit
from standbook.questions.fields import Choice, Context, Field, Option, Raw
from standbook.questions.problems import NOT_FILLED_IN, InputError, Location, Problem, Severity

T = TypeVar("T")

UNEDITED = "(This is Standbook's starting text, which the developer has not edited.)"


class Entry(Generic[T]):
    def __init__(self, field: Field, location: Location, raw: Any, value: T | None) -> None:
        self.field = field
        self.location = location
        self.raw = raw
        self.value = value
        self.hidden = False
        self.filled_from = ""
        self.unit = field.ask.unit
        self.options: Sequence[Option] = ()

    @property
    def label(self) -> str:
        return self.field.ask.label

    @property
    def is_blank(self) -> bool:
        return self.raw is None and self.value is None

    @property
    def text(self) -> str:
        """The answer in words, or nothing."""
        if self.filled_from and self.field.ask.long:
            return f"{self.value} {UNEDITED}"
        chosen = next((option.label for option in self.options if option.value == self.value), None)
        return chosen or in_words(self.value)

    def require(self) -> T:
        """The answer, for a calculation that cannot go on without it."""
        if self.value is None or self.hidden or self.is_blank:
            raise InputError([self.missing("This is needed for the result.")])
        return self.value

    def error(self, message: str) -> Problem:
        return Problem(self.location, message)

    def missing(self, message: str = NOT_FILLED_IN) -> Problem:
        return Problem(self.location, message, Severity.MISSING)


def in_words(value: object) -> str:
    match value:
        case None:
            return ""
        case Choice():
            return value.label
        case bool():
            return "Yes" if value else "No"
        case date():
            return f"{value.day} {value:%B %Y}"
        case float():
            return display_exactly(value)
    return str(value)


Text = Entry[str]
YesNo = Entry[bool]


@dataclass(frozen=True, slots=True)
class Provenance:
    source: str = ""
    uncertainty_pct: float | None = None
    evidence: str = ""
    conservative: bool = False


class Sourced(Entry[T]):
    provenance = Provenance()


class Number(Sourced[float]):
    @property
    def is_blank(self) -> bool:
        return self.value is None and self.typed is None

    @property
    def typed(self) -> object:
        return self.raw.get("value") if isinstance(self.raw, dict) else self.raw


class Section(BaseModel):
    """A group of questions, each declared as `name: Annotated[Text, Ask(...)]`."""

    model_config = ConfigDict(frozen=True, arbitrary_types_allowed=True)

    location: InstanceOf[Location]

    def problems(self, scope: Context) -> Iterable[Problem]:
        """What is wrong or missing between fields. Any answer may still be None."""
        return ()


class Page(Section):
    """The questions of one step."""

    def why_not_needed(self, scope: Context) -> str:
        return ""


class Item(Section):
    """One of a list that the user adds to."""

    id: str


class Row(BaseModel):
    """One row of a table. Cells are plain values, None where blank."""

    model_config = ConfigDict(frozen=True)


R = TypeVar("R", bound=Row)
S = TypeVar("S", bound=Item)
C = TypeVar("C", bound=Choice)


class Table(Sourced[dict[str, list[Any]]], Generic[R]):
    """Its value is its cells by column, since most tables are long, numeric and never needed as rows."""

    hidden_columns: frozenset[str] = frozenset()
    column_units: dict[str, Unit]

    @property
    def stored_rows(self) -> list[Raw]:
        return list((self.raw or {}).get("rows", ()))

    @cached_property
    def rows(self) -> list[R]:
        cells = self.value or {}
        return [
            self.field.model.model_validate(stored | dict(zip(cells, values, strict=True)))
            for stored, *values in zip(self.stored_rows, *cells.values(), strict=True)
        ]

    def cells(self, column: str) -> list[Any]:
        return (self.value or {})[column]

    @property
    def is_blank(self) -> bool:
        return "rows" not in (self.raw or {})

    @property
    def columns(self) -> list[Field]:
        return [column for column in self.field.children if column.name not in self.hidden_columns]

    def column(self, name: str) -> Field:
        return next(column for column in self.field.children if column.name == name)

    def cell(self, row: int, column: str) -> Location:
        return cell_location(self.location, row, self.column(column))


def cell_location(table: Location, row: int, column: Field) -> Location:
    return table.child(f"rows.{row}", f"row {row + 1}").child(column.name, column.ask.label)


class Items(Entry[list[S]]):
    def __iter__(self) -> Iterator[S]:
        return iter(self.value or [])

    @property
    def is_blank(self) -> bool:
        return not self.value


class Ratings(Entry[dict[str, C]]):
    """One choice for each of the field's options."""

    def of(self, option: str) -> C | None:
        return (self.value or {}).get(option)
