"""The defaults that a page offers, for the wizard and the API alike."""

from collections.abc import Iterator

from standbook.quantifying.project import Sheet
from standbook.questions import Entry, Items, Offer, Section
from standbook.questions.declaration import fields_of
from standbook.questions.edits import get, put
from standbook.questions.fields import Raw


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
