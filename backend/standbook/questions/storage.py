"""The one stored form of a page, so that the same answers give the same bytes and the same hash."""

import re
from collections.abc import Sequence
from datetime import date
from enum import Enum
from typing import Any

from standbook.figures.numerals import shortened
from standbook.questions.declaration import provenance_of
from standbook.questions.fields import MAX_ROWS, Field, Kind, Raw
from standbook.questions.problems import FormatError
from standbook.questions.values import as_text, read_value

MAX_ITEMS = 100
MAX_TEXT = 100_000

ID = re.compile(r"[a-z0-9][a-z0-9_-]{0,39}")
_OPTION = re.compile(r"[A-Za-z0-9_-]{1,40}")


def normalise(fields: Sequence[Field], given: object, path: str = "") -> Raw:
    """Drop blanks, store what can be read as what it means, and keep the rest as the text it is."""
    given = _mapping(given, path, [field.name for field in fields])
    stored = {field.name: _normalise(field, given.get(field.name), _join(path, field.name)) for field in fields}
    return {name: value for name, value in stored.items() if value not in (None, {}, [])}


def _join(path: str, name: object) -> str:
    return f"{path}.{name}" if path else str(name)


def _mapping(given: object, path: str, allowed: Sequence[str] | None = None) -> dict[str, Any]:
    if not isinstance(given, dict):
        raise FormatError(f"{path or 'The step'} must be a group of named fields.")
    if allowed is not None and (unknown := [name for name in given if name not in allowed]):
        name = shortened(as_text(unknown[0]))
        raise FormatError(f"{_join(path, name)} is not a known field. Known here: {', '.join(allowed)}.")
    return given


def _normalise(field: Field, given: object, path: str) -> Any:
    if given is None:
        return None
    match field.kind:
        case Kind.SECTION:
            return normalise(field.children, given, path)
        case Kind.ITEMS:
            return _records(field, given, path, MAX_ITEMS)
        case Kind.TABLE:
            parts = _mapping({"rows": given} if isinstance(given, list) else given, path)
            rows = _records(field, parts.get("rows", []), _join(path, "rows"), MAX_ROWS)
            if field.ask.maps_headings:
                # The form sends every heading, whether or not anything is said about it.
                rows = sorted((row for row in rows if len(row) > 1), key=field.name_of)
            return ({"rows": rows} if rows else {}) | _provenance(field, parts, path, "rows")
        case Kind.NUMBER if isinstance(given, dict):
            value = _single(field, given.get("value"), path)
            provenance = _provenance(field, given, path, "value")
            return ({} if value is None else {"value": value}) | provenance if provenance else value
        case Kind.RATINGS:
            ratings = _mapping(given, path)
            if wrong := [option for option in ratings if not _OPTION.fullmatch(option)]:
                raise FormatError(f"{path}: “{shortened(as_text(wrong[0]))}” is not an id.")
            stored = {option: _single(field, each, _join(path, option)) for option, each in ratings.items()}
            return {option: each for option, each in stored.items() if each is not None}
    return _single(field, given, path)


def _provenance(field: Field, parts: dict[str, Any], path: str, main: str) -> Raw:
    allowed = provenance_of(field.ask)
    _mapping(parts, path, [main, *(each.name for each in allowed)])
    stored = normalise(allowed, {name: value for name, value in parts.items() if name != main}, path)
    return {name: value for name, value in stored.items() if value is not False}


def _records(field: Field, given: object, path: str, limit: int) -> list[Raw]:
    if not isinstance(given, list):
        raise FormatError(f"{path} must be a list.")
    records: list[Raw] = []
    for number, each in enumerate(given):
        parts = dict(_mapping(each, _join(path, number)))
        identity = as_text(parts.pop("id", None)) if field.identified else ""
        record = normalise(field.children, parts, _join(path, number))
        # An empty row of a grid is spare room. An empty item was added on purpose.
        if record or field.kind is Kind.ITEMS:
            records.append({"id": identity} | record if field.identified else record)
        if len(records) > limit:
            raise FormatError(f"{field.ask.label} can hold at most {limit:,} entries.")
    if field.identified:
        _complete_ids(records, field, path)
    return records


def _complete_ids(records: list[Raw], field: Field, path: str) -> None:
    taken: set[str] = set()
    for identity in filter(None, (record["id"] for record in records)):
        if not ID.fullmatch(identity):
            raise FormatError(
                f"{path}: the id “{shortened(identity)}” must be up to 40 lower-case letters, digits, - and _."
            )
        if identity in taken:
            raise FormatError(f"{path}: the id “{identity}” is used twice.")
        taken.add(identity)
    for record in records:
        if not record["id"]:
            name = field.name_of(record).lower()
            stem = re.sub(r"[^a-z0-9]+", "-", name)[:30].strip("-") or "item"
            tries = (stem if count == 1 else f"{stem}-{count}" for count in range(1, len(records) + 2))
            record["id"] = next(identity for identity in tries if identity not in taken)
            taken.add(record["id"])


def _single(field: Field, given: object, path: str) -> Any:
    if isinstance(given, dict | list):
        raise FormatError(f"{path} must be a single value.")
    text = as_text(given)
    if len(text) > MAX_TEXT:
        raise FormatError(f"{field.ask.label} is longer than {MAX_TEXT:,} characters. Attach it as a file.")
    if not text:
        return None
    try:
        value = read_value(field, given)
    except ValueError:
        return text
    # A form always sends its selection, so the default has to be stored as no answer at all.
    if field.kind is not Kind.NUMBER and value == field.ask.default:
        return None
    match value:
        case Enum():
            return value.value
        case date():
            return value.isoformat()
        case float() if value.is_integer():
            return int(value)
    return value
