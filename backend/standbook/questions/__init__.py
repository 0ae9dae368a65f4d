"""Declaring, reading, checking, storing and merging answers. It knows no forestry."""

from importlib import import_module
from typing import TYPE_CHECKING

from standbook.questions.asking import MAPS, PICTURES, TABLES, percent, project_year, prose, whole_years
from standbook.questions.fields import Ask, Calendar, Choice, Condition, Filled, Filler, Offer, Option, Suggestion, is_
from standbook.questions.problems import FormatError, InputError, Location, Problem, Severity
from standbook.questions.values import read_date

if TYPE_CHECKING:
    from standbook.questions.entries import (
        Entry,
        Item,
        Items,
        Number,
        Page,
        Ratings,
        Row,
        Section,
        Table,
        Text,
        YesNo,
        in_words,
    )
    from standbook.questions.offers import DEFAULT, cited_number, cited_table
    from standbook.questions.review import entries_in
    from standbook.questions.time_steps import time_problems, uneven_steps
else:

    def __getattr__(name: str) -> object:
        """These load Pydantic, which would add a tenth to the time of `standbook inventory` on a million trees."""
        for each in ("entries", "offers", "review", "time_steps"):
            if name in (names := vars(import_module(f"{__name__}.{each}"))):
                return names[name]
        raise AttributeError(name)
