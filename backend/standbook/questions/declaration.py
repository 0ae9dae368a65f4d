"""Reads the questions off a declared model."""

from datetime import date
from functools import cache
from types import NoneType, UnionType
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from standbook.figures.units import PERCENT
from standbook.questions.entries import Items, Number, Ratings, Section, Table
from standbook.questions.fields import Ask, Choice, Field, Kind

PROVENANCE = (
    Field("source", Kind.TEXT, Ask("Source", "Where this comes from: a publication, a survey or a model.")),
    Field(
        "uncertainty_pct",
        Kind.PLAIN_NUMBER,
        Ask("Uncertainty", "Half the confidence interval.", unit=PERCENT, at_least=0, at_most=100),
    ),
    Field("evidence", Kind.FILE, Ask("Evidence", file=True)),
    Field(
        "conservative",
        Kind.YES_NO,
        Ask("Use the conservative bound", "Takes the end of the interval that gives fewer tonnes."),
    ),
)


def provenance_of(ask: Ask) -> tuple[Field, ...]:
    if not ask.sourced:
        return ()
    return PROVENANCE if ask.bounded else (PROVENANCE[0], PROVENANCE[2])


@cache
def fields_of(model: type[BaseModel]) -> tuple[Field, ...]:
    return tuple(
        _field(name, info.annotation, ask)
        for name, info in model.model_fields.items()
        for ask in info.metadata
        if isinstance(ask, Ask)
    )


def _field(name: str, annotation: Any, ask: Ask) -> Field:
    origin = get_origin(annotation) or annotation
    inner = next((each for each in get_args(annotation) if each is not NoneType), None)
    if origin is Number:
        return Field(name, Kind.NUMBER, ask)
    if inner is not None and origin is Ratings:
        return Field(name, Kind.RATINGS, ask, choices=tuple(inner))
    if inner is not None and origin in (Table, Items):
        kind = Kind.TABLE if origin is Table else Kind.ITEMS
        identified = "id" in inner.model_fields
        return Field(name, kind, ask, model=inner, children=fields_of(inner), identified=identified)
    if origin is not UnionType and isinstance(origin, type) and issubclass(origin, Section):
        return Field(name, Kind.SECTION, ask, model=origin, children=fields_of(origin))
    return _single_value(name, inner, ask)


def _single_value(name: str, python_type: Any, ask: Ask) -> Field:
    if issubclass(python_type, Choice):
        return Field(name, Kind.CHOICE, ask, choices=ask.among or tuple(python_type))
    if python_type is str:
        return Field(
            name, Kind.FILE if ask.file else Kind.REFERENCE if ask.options or ask.options_from else Kind.TEXT, ask
        )
    if python_type is int and not ask.whole:
        raise TypeError(f"{name} is an int, so its Ask needs whole=True")
    kinds = {bool: Kind.YES_NO, date: Kind.DATE, int: Kind.PLAIN_NUMBER, float: Kind.PLAIN_NUMBER}
    return Field(name, kinds[python_type], ask)
