"""The defaults that a page offers, for the wizard and the API alike."""

import hashlib
import re
from collections.abc import Iterable, Iterator
from typing import Any

from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.pages.description import described
from standbook.quantifying.pages.offered import PLACE
from standbook.quantifying.project import Sheet
from standbook.questions import DEFAULT, Entry, Items, Offer, Section
from standbook.questions.declaration import fields_of
from standbook.questions.edits import get, put
from standbook.questions.entries import Sourced
from standbook.questions.fields import Raw
from standbook.questions.offers import SEAL
from standbook.questions.storage import normalise
from standbook.questions.values import as_text


def offers_on(sheet: Sheet) -> dict[str, list[Offer | str]]:
    """By the path of the question that they stand beside."""
    return dict(_within(sheet.page, sheet))


def _within(section: Section, sheet: Sheet) -> Iterator[tuple[str, list[Offer | str]]]:
    for field in fields_of(type(section)):
        entry = getattr(section, field.name)
        if entry.location.path in sheet.hidden_paths:
            continue
        if isinstance(entry, Entry) and field.ask.offers:
            yield entry.location.path, list(field.ask.offers(section, sheet.scope))
        for inner in entry if isinstance(entry, Items) else [entry] if isinstance(entry, Section) else ():
            yield from _within(inner, sheet)


def take(sheet: Sheet, answers: Raw, path: str, label: str) -> None:
    """Changes `answers` in place. A stated uncertainty stays, since dropping a conservative bound would add tonnes."""
    offered = (each for each in offers_on(sheet).get(path, ()) if isinstance(each, Offer) and each.label == label)
    if (offer := next(offered, None)) is None:
        raise LookupError("That default is no longer offered for this question.")
    for name, value in offer.answers.items():
        target = f"{path.rpartition('.')[0]}.{name}".lstrip(".")
        before = get(answers, target)
        kept = {
            key: before[key]
            for key in ("uncertainty_pct", "conservative")
            if isinstance(before, dict) and key in before
        }
        put(answers, target, kept | value if isinstance(value, dict) else value)
    taken = sheet.scope.project.with_page(sheet.key, normalise(sheet.step.fields, answers))
    note_circumstances(taken.sheets[sheet.key], answers)


def _taken(sheet: Sheet) -> Iterator[tuple[Sourced[Any], re.Match[str], str]]:
    """Each default on the page, with its seal, and the hash of what it would be taken for now."""
    entries = {each.location.path: each for each in sheet.entries}
    for path, entry in entries.items():
        if not (isinstance(entry, Sourced) and entry.field.ask.taken_for and not entry.hidden):
            continue
        if entry.provenance.source.startswith(DEFAULT) and (seal := SEAL.fullmatch(entry.raw["source"])):
            place = described(sheet.scope)
            answers = (
                getattr(place, name) if name in PLACE else entries[f"{path.rpartition('.')[0]}.{name}".lstrip(".")]
                for name in entry.field.ask.taken_for
            )
            text = "|".join(as_text(each.value).casefold() for each in answers)
            yield entry, seal, hashlib.sha256(text.encode()).hexdigest()[:4]


def note_circumstances(sheet: Sheet, answers: Raw) -> None:
    """Adds to each newly taken default's seal, in `answers`."""
    for entry, seal, now in _taken(sheet):
        if not seal[3]:
            put(answers, f"{entry.location.path}.source", f"{seal[1]} [{seal[2]}-{now}]")


def outdated_defaults(sheets: Iterable[Sheet]) -> Iterator[Check]:
    for sheet in sheets:
        for entry, seal, now in _taken(sheet):
            if seal[3] not in (None, now):
                message = (
                    f"“{entry.label}” under “{sheet.title}” is a default that was taken for another zone, species, "
                    "unit or survival than the project now has. It has not followed them, and should be taken again."
                )
                yield Check(Verdict.WARNING, message, sheet.step.clause, entry.location)
