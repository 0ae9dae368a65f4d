"""Turns a stored page into its typed model, noting every value that cannot be used."""

from dataclasses import replace
from typing import Any, TypeVar

from standbook.questions.calendar_years import year_of_project
from standbook.questions.declaration import PROVENANCE, fields_of
from standbook.questions.entries import (
    Entry,
    Items,
    Number,
    Provenance,
    Ratings,
    Section,
    Sourced,
    Table,
    cell_location,
)
from standbook.questions.fields import Field, Filled, Kind, Raw
from standbook.questions.offers import as_it_stands
from standbook.questions.problems import Location, Problem
from standbook.questions.values import are_sound_numbers, checked_value

S = TypeVar("S", bound=Section)


def _typed(field: Field, value: Any) -> Any:
    return int(value) if field.ask.whole and field.kind is Kind.PLAIN_NUMBER else value


class PageReader:
    def __init__(self, start_year: int | None = None) -> None:
        self._start_year = start_year
        self.errors: dict[str, list[tuple[str, Problem]]] = {}
        """By the path of the field that they belong to, each with its column if it is in a table."""

    def section(self, model: type[S], raw: Raw, location: Location, **extra: str) -> S:
        entries = {
            field.name: self._entry(field, raw.get(field.name), location.child(field.name, field.ask.label), raw)
            for field in fields_of(model)
        }
        return model(location=location, **entries, **extra)

    def _entry(self, field: Field, raw: Any, location: Location, section: Raw | None = None) -> Any:
        match field.kind:
            case Kind.SECTION:
                return self.section(field.model, raw or {}, location)
            case Kind.ITEMS:
                items = [self._item(field, each, number, location) for number, each in enumerate(raw or [])]
                return Items(field, location, raw, items)
            case Kind.TABLE:
                rows = (raw or {}).get("rows", [])
                filled = set().union(*rows)
                cells = {
                    each.name: self._column(each, rows, location, section or {})
                    if each.name in filled
                    else [each.ask.default] * len(rows)
                    for each in field.children
                }
                return self._with_provenance(Table(field, location, raw, cells))
            case Kind.NUMBER:
                typed = raw.get("value") if isinstance(raw, dict) else raw
                value = self._value(field, typed, location, location)
                return self._with_provenance(Number(field, location, raw, value))
            case Kind.RATINGS:
                read = {
                    option: self._value(field, each, location, location.child(option))
                    for option, each in (raw or {}).items()
                }
                return Ratings(field, location, raw, {key: each for key, each in read.items() if each})
        return Entry(field, location, raw, self._value(field, raw, location, location))

    def fill(self, entry: Entry[Any], filled: Filled) -> None:
        """What is stored stays blank. Only a table's rows are put where the form will find them."""
        is_table = isinstance(entry, Table)
        raw = (entry.raw or {}) | {"rows": filled.raw} if is_table else filled.raw
        entry.value, entry.filled_from = self._entry(entry.field, raw, entry.location).value, filled.origin
        if is_table:
            entry.raw = raw
            vars(entry).pop("rows", None)
        if isinstance(entry, Sourced) and not entry.provenance.source:
            entry.provenance = replace(entry.provenance, source=filled.origin)

    def _item(self, field: Field, raw: Raw, number: int, location: Location) -> Any:
        name = field.name_of(raw) or f"{field.ask.item} {number + 1}"
        return self.section(field.model, raw, location.child(number, name), id=raw["id"])

    def _value(self, field: Field, raw: object, owner: Location, location: Location) -> Any:
        if raw is None:
            return field.ask.default
        try:
            value = checked_value(field, year_of_project(field, raw, self._start_year))
        except ValueError as error:
            self._note(owner, Problem(location, str(error)))
            return None
        return _typed(field, value)

    def _note(self, owner: Location, problem: Problem, column: str = "") -> None:
        self.errors.setdefault(owner.path, []).append((column, problem))

    def _column(self, column: Field, rows: list[Raw], location: Location, section: Raw) -> list[Any]:
        cells = [row.get(column.name) for row in rows]
        if are_sound_numbers(column, cells):
            return cells
        first = None if column.ask.leaves_out_year_0 and column.ask.leaves_out_year_0(section) else cells[0]
        for number, raw in enumerate(cells):
            try:
                given = year_of_project(column, raw, self._start_year, first)
                cells[number] = column.ask.default if raw is None else _typed(column, checked_value(column, given))
            except ValueError as error:
                cells[number] = None
                self._note(location, Problem(cell_location(location, number, column), str(error)), column.name)
        return cells

    def _with_provenance(self, entry: Sourced[Any]) -> Sourced[Any]:
        if isinstance(entry.raw, dict):
            here = entry.location
            given = {
                field.name: self._value(field, entry.raw[field.name], here, here.child(field.name, field.ask.label))
                for field in PROVENANCE
                if field.name in entry.raw
            }
            if given.get("source"):
                given["source"] = as_it_stands(given["source"], entry.value)
            entry.provenance = Provenance(**{name: value for name, value in given.items() if value is not None})
        return entry
