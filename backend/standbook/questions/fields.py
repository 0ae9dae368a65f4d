"""How a methodology words its questions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from operator import attrgetter
from typing import Any, NamedTuple, Self

from standbook.figures.citation import Citation
from standbook.figures.units import NO_UNIT, Unit

MAX_ROWS = 2000

Raw = dict[str, Any]
"""A page as it is stored: plain JSON, in which a value that could not be read stays as the text typed."""

Context = Any
"""What a page is read within, such as its project. It is only handed on to the page's own rules."""

Condition = Callable[[Any, Context], bool]
"""Whether a question applies, given the section that it stands in."""


class Choice(StrEnum):
    """Members are written `NAME = "stored value", "What the user reads"`."""

    label: str

    def __new__(cls, value: str, label: str = "") -> Self:
        member = str.__new__(cls, value)
        member._value_ = value
        member.label = label
        return member


class Option(NamedTuple):
    value: str
    label: str


class Suggestion(NamedTuple):
    """A ready-made item that the user can add to a list and then edit."""

    label: str
    item: Raw


class Offer(NamedTuple):
    """A value that the user can take for a question."""

    label: str
    answers: Raw
    """By the names of the questions in its section, as they would be stored."""


class Filled(NamedTuple):
    """An answer that the project's files or other answers already give, in the form in which it would be stored."""

    raw: Any
    origin: str
    """As in “From the plots' dates”."""


Filler = Callable[[Any, Context], Filled | None]
"""Given the section that the question stands in. It may raise InputError until there is something to go on."""


class Calendar(Enum):
    """What a calendar year means where a year of the project is asked for."""

    SPAN = auto()
    """The year of the project that begins in it."""
    STOCK = auto()
    """For a table from year 0. If its first row has the start's year, each row is an anniversary of the start."""


@dataclass(frozen=True, slots=True)
class Ask:
    label: str
    help: str = ""
    clause: Citation | None = None
    heading: str = ""
    """Begins a new part of a long page."""
    required: bool = True
    for_a_number: bool | None = None
    """Whether the tonnes need it, where its kind and its step would say otherwise."""
    when: Condition | None = None
    default: object = None
    """Stands in for a blank. A default number is cited to `clause`."""
    fill: Filler | None = None
    """Stands in for a blank, and follows what it is filled from."""
    pinned: bool = False
    """Whether the wizard stores what is filled in, since other answers on the page would change their meaning."""
    offers: Callable[[Any, Context], Iterable[Offer | str]] | None = None
    """Defaults to take, given its section. Plain text says why there are no more."""
    taken_for: tuple[str, ...] = ()
    """What a default for it depends on: the project's `zone` and `continent`, and questions in its own section."""
    advice: Callable[[Any, Context], str] | None = None
    """Help that depends on other answers."""
    says: tuple[str, ...] | None = None
    """A report's sentence for yes and for no, or for each choice in turn. With none, the report passes it over."""

    among: tuple[Choice, ...] = ()
    """The members of a choice that this question offers, where it is not all of them."""
    long: bool = False
    file: bool = False
    endings: tuple[str, ...] = ()
    """Those of the files that its picker offers, where that is not all."""
    personal: bool = False
    """Whether it names a person, and so is withheld from the public registry."""
    options: Callable[[Context], Sequence[Option]] | None = None
    """For a field that points at something else in the project."""
    options_from: Callable[[Any, Context], Sequence[Option]] | None = None
    """The same, where the options depend on other answers in its section."""

    unit: Unit = NO_UNIT
    unit_from: Callable[[Any], Unit] | None = None
    """For a number whose unit is chosen elsewhere in its section."""
    at_least: float | None = None
    above: float | None = None
    at_most: float | None = None
    whole: bool = False
    calendar: Calendar | None = None
    leaves_out_year_0: Callable[[Raw], bool] | None = None
    """For a table of stocks that can begin with year 1: whether it does, given its section as that is stored."""
    sourced: bool = True
    """Whether a number or table can carry a source and evidence."""
    bounded: bool = True
    """Whether it can carry an uncertainty too. One that feeds a model, and not the equations, cannot."""

    is_factor: bool = False
    """For a column that multiplies a table's quantities. The table's uncertainty is theirs, and leaves it alone."""

    aliases: tuple[str, ...] = ()
    """Other headings that a table's column is recognised by."""
    rising: bool = False
    maps_headings: bool = False
    """For a table that says what each heading of a field file means."""
    item: str = "item"
    suggestions: Callable[[Context], Sequence[Suggestion]] | None = None


class Kind(Enum):
    TEXT = auto()
    FILE = auto()
    REFERENCE = auto()
    CHOICE = auto()
    YES_NO = auto()
    DATE = auto()
    PLAIN_NUMBER = auto()
    NUMBER = auto()
    RATINGS = auto()
    TABLE = auto()
    ITEMS = auto()
    SECTION = auto()


@dataclass(frozen=True, slots=True, eq=False)
class Field:
    """One question of a declared model."""

    name: str
    kind: Kind
    ask: Ask
    choices: tuple[Choice, ...] = ()
    model: Any = None
    """The class of a section, of a list's items or of a table's rows."""
    children: tuple[Field, ...] = ()
    identified: bool = False
    """Whether its items or rows have an `id` that other pages refer to."""

    def name_of(self, record: Raw) -> str:
        """An item or row goes by its first answer, where that is text."""
        first = self.children[0]
        return " ".join(str(record.get(first.name, "")).splitlines()) if first.kind is Kind.TEXT else ""


def is_(name: str, *values: object) -> Condition:
    """A condition on another answer in the same section."""
    entry = attrgetter(name)
    return lambda section, context: entry(section).value in values and not entry(section).hidden
