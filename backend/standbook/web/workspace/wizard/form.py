"""What the templates need to draw a page's questions."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from django.utils.html import format_html

from standbook.files.tables.grids import new_id
from standbook.monitoring.pages.inventories import FieldFile
from standbook.quantifying.offers import offers_on
from standbook.quantifying.pages.measures import System, units_of
from standbook.quantifying.project import Sheet
from standbook.questions.declaration import fields_of, provenance_of
from standbook.questions.edits import get
from standbook.questions.entries import Entry, Items, Number, Ratings, Section, Sourced, Table
from standbook.questions.fields import Field, Kind, Offer, Option, Raw
from standbook.questions.problems import NOT_FILLED_IN, Problem, Severity
from standbook.questions.values import as_text
from standbook.web.workspace.wizard import controls
from standbook.web.workspace.wizard.actions import Feedback
from standbook.web.workspace.wizard.columns import columns_widget
from standbook.web.workspace.wizard.controls import Attributes, control, element_id
from standbook.web.workspace.wizard.posted import PREFIX, is_filled

Widget = dict[str, Any]

_SPARE_ROWS = 2
_NARROW = (Kind.NUMBER, Kind.PLAIN_NUMBER, Kind.DATE)


def _filled_in_words(entry: Entry[Any]) -> str:
    if isinstance(entry, Table):
        return f"{entry.filled_from} are filled in."
    if entry.field.ask.long:
        return f"{entry.filled_from}. The report says so until you edit it."
    return "" if entry.field.ask.pinned else f"{entry.filled_from}: {f'{entry.text} {entry.unit}'.strip()}."


@dataclass
class Form:
    sheet: Sheet
    typed: Raw | None = None
    """The page as it was posted, so that a grid keeps its blank rows where the user has them."""
    show_missing: bool = False
    feedback: Feedback = field(default_factory=Feedback)

    def __post_init__(self) -> None:
        self._files = [Option(name, name) for name in sorted(self.sheet.scope.project.data.files)]
        self._offers = offers_on(self.sheet)
        self._problems: dict[str, list[Problem]] = defaultdict(list)
        for problem in self.sheet.problems:
            # Nobody needs telling that an empty form is empty.
            if self.show_missing or not problem.message.startswith((NOT_FILLED_IN, "Not rated yet")):
                self._problems[problem.location.path].append(problem)

    def widgets(self) -> list[Widget]:
        return self._section(self.sheet.page, self.sheet.raw)

    def _section(self, section: Section, raw: Raw) -> list[Widget]:
        return [self._widget(section, each, raw.get(each.name)) for each in fields_of(type(section))]

    def _widget(self, section: Section, question: Field, raw: Any) -> Widget:
        entry = getattr(section, question.name)
        path, ask = entry.location.path, question.ask
        if path in self.sheet.hidden_paths:
            return {"template": "", "control": controls.hidden(raw, path)}
        if self._is_as_the_project(entry):
            return {"template": "", "control": controls.hidden(entry.value.value, path)}
        widget = self._basics(question, path)
        widget["filled"] = _filled_in_words(entry) if isinstance(entry, Entry) and entry.filled_from else ""
        widget["advice"] = ask.advice(section, self.sheet.scope) if ask.advice else ""
        if offers := self._offers.get(path):
            widget["offers"] = [each.label for each in offers if isinstance(each, Offer)]
            widget["on_offers"] = " ".join(each for each in offers if isinstance(each, str))
            widget["is_answered"] = bool(entry.typed is not None if isinstance(entry, Number) else not entry.is_blank)
        if isinstance(entry, Section):
            return widget | {"template": "wizard/section.html", "children": self._section(entry, raw or {})}
        if isinstance(entry, Sourced) and ask.sourced:
            widget["provenance"] = self._provenance(entry)
        if isinstance(entry, Items):
            return widget | self._items(entry)
        if isinstance(section, FieldFile) and ask.maps_headings:
            return widget | columns_widget(self.sheet.scope, section)
        if isinstance(entry, Table):
            return widget | self._grid(entry)
        if isinstance(entry, Ratings):
            return widget | {"template": "wizard/ratings.html", "ratings": self._ratings(entry, section)}
        return widget | self._single(entry, widget)

    def _is_as_the_project(self, entry: object) -> bool:
        """Units are shown only on a step that has others than the project's."""
        return (
            isinstance(entry, Entry)
            and isinstance(entry.value, System)
            and entry.field.ask.pinned
            and entry.value is units_of(self.sheet.scope)
        )

    def _basics(self, question: Field, path: str) -> Widget:
        ask = question.ask
        return {
            "id": element_id(path),
            "path": path,
            "label": ask.label,
            "heading": ask.heading,
            "help": ask.help,
            "clause": ask.clause.clause if ask.clause and ask.clause != self.sheet.step.clause else "",
            "optional": not ask.required
            and question.kind is not Kind.ITEMS
            and ask.default is None
            and question.name != "file",
            "problems": self._problems.get(path, []),
            "feedback": self.feedback if self.feedback.path == path else None,
        }

    def _state(self, path: str, described_by: str) -> Attributes:
        wrong = any(each.severity is Severity.ERROR for each in self._problems.get(path, ()))
        return {"aria-describedby": described_by, "aria-invalid": wrong and "true"}

    def _single(self, entry: Entry[Any], widget: Widget) -> Widget:
        question, path = entry.field, entry.location.path
        if question.kind is Kind.YES_NO:
            kind = "checkbox" if question.ask.default is False else "yes_no"
            answer = {"name": PREFIX + path, "value": as_text(entry.raw), "options": controls.YES_NO}
            return {"template": f"wizard/{kind}.html", **answer}
        attributes = {"id": widget["id"], **self._state(path, f"{widget['id']}-notes")}
        is_shown = question.ask.long or question.ask.pinned
        raw = entry.value if entry.filled_from and is_shown else entry.raw
        attributes["placeholder"] = as_text(entry.value) if entry.filled_from and not is_shown else ""
        if isinstance(entry, Number):
            html = control(question, entry.typed, f"{path}.value", attributes)
        elif question.kind is Kind.FILE:
            offered = [
                each
                for each in self._files
                if each.value == raw or each.value.lower().endswith(question.ask.endings or "")
            ]
            html = control(question, raw, path, attributes, offered)
        else:
            blank = f"{entry.text} (filled in)" if attributes["placeholder"] else ""
            html = control(question, raw, path, attributes, entry.options, blank)
        return {
            "template": "wizard/field.html",
            "control": html,
            "unit": str(entry.unit),
            "narrow": question.kind in _NARROW,
            "is_file": question.kind is Kind.FILE,
            "takes_pictures": question.ask.long and not question.ask.personal and not entry.is_blank,
        }

    def _provenance(self, entry: Sourced[Any]) -> Widget:
        raw = entry.raw if isinstance(entry.raw, dict) else {}
        path = entry.location.path
        stated = entry.provenance
        parts: Widget = {}
        for each in provenance_of(entry.field.ask):
            where = f"{path}.{each.name}"
            part = parts[each.name] = self._basics(each, where) | {"name": PREFIX + where}
            if each.kind is not Kind.YES_NO:
                state = self._state(where, f"{part['id']}-notes")
                part["control"] = control(each, raw.get(each.name), where, state, self._files)
        width = f"± {as_text(stated.uncertainty_pct)} %" if stated.uncertainty_pct is not None else ""
        summary = [
            width,
            "conservative bound" if stated.conservative else "",
            stated.source and f"Source: {stated.source}",
            stated.evidence,
        ]
        return parts | {
            "bounded": stated.conservative,
            "summary": " · ".join(filter(None, summary)),
            "open": any(part["problems"] for part in parts.values()),
        }

    def _ratings(self, entry: Ratings[Any], section: Section) -> list[tuple[str, str]]:
        raw = entry.raw or {}
        path = entry.location.path
        title = section.location.trail[-1]
        rated = [
            (label, control(entry.field, raw.get(value), f"{path}.{value}", {"aria-label": f"{title}: {label}"}))
            for value, label in entry.options
        ]
        # Ratings of something that is excluded for now travel with the first control.
        dormant = controls.hidden({key: each for key, each in raw.items() if key not in dict(entry.options)}, path)
        return [(label, html + dormant if number == 0 else html) for number, (label, html) in enumerate(rated)]

    def _items(self, entry: Items[Any]) -> Widget:
        ask = entry.field.ask
        unsettled = [problem.location.path for problem in self.sheet.problems]
        items = [
            {
                "id": f"item-{item.id}",
                "title": item.location.trail[-1],
                "open": len(entry.raw) == 1 or any(path.startswith(f"{item.location.path}.") for path in unsettled),
                "identity": controls.hidden(item.id, f"{item.location.path}.id"),
                "children": self._section(item, raw),
            }
            for item, raw in zip(entry, entry.raw or [], strict=True)
        ]
        suggestions = ask.suggestions(self.sheet.scope) if ask.suggestions else ()
        return {"template": "wizard/items.html", "items": items, "noun": ask.item, "suggestions": suggestions}

    def _grid(self, table: Table[Any]) -> Widget:
        path, stored = table.location.path, table.stored_rows
        typed = (get(self.typed, path) or {}).get("rows", []) if self.typed is not None else stored
        places = [place for place, row in enumerate(typed) if is_filled(table.field, row)]
        if self.typed is None or len(places) != len(stored):
            typed, places = stored, list(range(len(stored)))
        numbers = {place: number for number, place in enumerate(places)}
        count = max(len(typed), max(places, default=0) + 1 + _SPARE_ROWS)
        return {
            "template": "wizard/grid.html",
            "columns": [(each, str(table.column_units[each.name])) for each in table.columns],
            "rows": [self._row(table, place, numbers.get(place), stored) for place in range(count)],
            "numeric": all(each.kind is Kind.PLAIN_NUMBER for each in table.columns),
            "has_rows": bool(stored),
            "start_year": any(each.ask.calendar for each in table.columns) and self.sheet.scope.project.start_year,
        }

    def _row(self, table: Table[Any], place: int, number: int | None, stored: list[Raw]) -> Widget:
        """`number` is the row's index among those stored, or None for a blank one."""
        row = {} if number is None else stored[number]
        path = f"{table.location.path}.rows.{place}"
        cells, problems = [], []
        for column in table.columns:
            where = f"{table.location.path}.rows.{number}.{column.name}"
            found = self._problems.get(where, ())
            problems += [(column.ask.label, each) for each in found]
            attributes = self._state(where, f"{element_id(path)}-notes") if found else {}
            attributes["aria-label"] = f"{column.ask.label}, row {place + 1}"
            cell = control(column, row.get(column.name), f"{path}.{column.name}", attributes)
            year = table.cells(column.name)[number] if column.ask.calendar and number is not None else None
            if year is not None and year != row.get(column.name, year):
                cell += format_html('<span class="read-as">year {}</span>', year)
            cells.append(cell)
        unused = {name: cell for name, cell in row.items() if name in table.hidden_columns}
        return {
            "id": element_id(path),
            # As text, which the template does not stop to localise.
            "number": "" if number is None else str(number + 1),
            "cells": controls.cells(cells),
            "buttons": "" if number is None else controls.row_buttons(table.location.path, place, number + 1),
            "problems": problems,
            "identity": row.get("id") or new_id() if table.field.identified else "",
            "name": PREFIX + path,
            "unused": controls.hidden(unused, path),
        }


def matrix_of(widgets: list[Widget]) -> Widget:
    """For `rating_matrix`: the sections that open with a choice and ratings become the columns of one table."""
    columns = [each for each in widgets if len(each.get("children", ())) > 1 and "ratings" in each["children"][1]]
    ratings = zip(*(each["children"][1]["ratings"] for each in columns), strict=True)
    return {
        "columns": columns,
        "rows": [(row[0][0], [html for _, html in row]) for row in ratings],
        "others": [each for each in widgets if not any(each is column for column in columns)],
    }
