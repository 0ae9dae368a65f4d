"""Each answer of a submission that is not the accepted one, and the submission with some of them put back."""

from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

from standbook.quantifying.methodology import methodology_of
from standbook.quantifying.project import Sheet
from standbook.quantifying.project_data import ProjectData
from standbook.questions.edits import Difference, differences
from standbook.questions.fields import Field, Kind, Raw
from standbook.web.projects.services.drafts import Draft
from standbook.web.verification.services.plan.registered import GROWING, Accepted, alias_of


@dataclass(frozen=True, eq=False)
class Departure:
    words: list[Difference]
    page: str = ""
    path: tuple[str, ...] = ()
    """Within the page. An item of a list goes by its id."""
    accepted: Any = None
    file: str = ""
    """In place of a page: a file that a solver stored under a name of its own."""
    is_prose: bool = False
    is_option: bool = False
    """Whether it is a deviation chosen for the new period, which the plan had no answer for."""


def _replaced(name: str, before: str | None, after: str | None) -> Difference:
    return Difference(name, *(f"SHA-256 {each[:12]}…" if each else "" for each in (before, after)))


def _with_unit(words: Difference, field: Field) -> Difference:
    return Difference(
        words.field, *(each and f"{each} {field.ask.unit}".strip() for each in (words.before, words.after))
    )


class _Page:
    def __init__(self, sheet: Sheet, accepted: Accepted) -> None:
        self.sheet, self.accepted, self.files = sheet, accepted, sheet.scope.project.data.files
        self.names = accepted.names | sheet.scope.project.option_names()

    def within(
        self, fields: Sequence[Field], old: Raw, new: Raw, path: tuple[str, ...], trail: str
    ) -> Iterator[Departure]:
        for field in fields:
            before, after = old.get(field.name), new.get(field.name)
            here, label = (*path, field.name), f"{trail}{field.ask.label}"
            if before == after:
                continue
            if field.kind is Kind.SECTION:
                yield from self.within(field.children, before or {}, after or {}, here, f"{label} › ")
            elif field.kind is Kind.ITEMS:
                yield from self._items(field, before or [], after or [], here, trail)
            elif (
                field.kind is Kind.FILE
                and after
                and before == alias_of(after, self.accepted.files.get(before or "", ""))
            ):
                words = _replaced(f"{label} › {after}", self.accepted.files[before], self.files.get(after))
                yield Departure([words], self.sheet.key, here, before)
            else:
                yield self._whole(field, before, after, here, trail)

    def _whole(self, field: Field, before: Any, after: Any, path: tuple[str, ...], trail: str) -> Departure:
        shown = before
        if field.kind is Kind.FILE and before in self.accepted.files:
            shown = before.removeprefix(alias_of("", self.accepted.files[before]))
        words = list(differences([field], {field.name: shown}, {field.name: after}, self.names, trail))
        words = [_with_unit(each, field) if each.field == trail + field.ask.label else each for each in words]
        return Departure(words, self.sheet.key, path, before, is_prose=field.ask.long or field.ask.personal)

    def _items(
        self, field: Field, old: list[Raw], new: list[Raw], path: tuple[str, ...], trail: str
    ) -> Iterator[Departure]:
        before, after = ({each["id"]: each for each in items} for items in (old, new))
        grows = path == (GROWING.get(self.sheet.key),)
        if not (before.keys() <= after.keys() if grows else list(before) == list(after)):
            added = [each for each in new if each["id"] not in before] if grows else []
            yield self._whole(field, old + added, new, path, trail)
            return
        for identity, item in before.items():
            label = f"{trail}{field.ask.label} › {field.name_of(item) or field.ask.item} › "
            yield from self.within(field.children, item, after[identity], (*path, identity), label)


def departures_of(submitted: Draft, period: str, accepted: Accepted) -> list[Departure]:
    found: list[Departure] = []
    for key, sheet in submitted.sheets.items():
        if key in accepted.pages and accepted.pages[key] != sheet.raw:
            found += _Page(sheet, accepted).within(
                sheet.step.fields, accepted.pages[key], sheet.raw, (), f"{sheet.title} › "
            )
    files = submitted.data.files
    for name in (task.file(sheet.scope) for sheet, task in submitted.tasks()):
        if (before := accepted.files.get(name)) and before != files.get(name):
            found.append(Departure([_replaced(f"File {name}", before, files.get(name))], accepted=before, file=name))
    found += [
        Departure([_replaced(f"File {name}", before, files.get(name))], is_prose=True)
        for name, before in accepted.evidence.items()
        if before != files.get(name)
    ]
    for deviation in methodology_of(submitted).monitoring.deviations(submitted, period) if period else ():
        if (where := deviation.choice.location).page not in accepted.pages:
            words = Difference(str(where), "", deviation.choice.text)
            found.append(Departure([words], where.page, (where.path,), is_option=True))
    return [each for each in found if each.words]


def _put_back(raw: Any, path: Sequence[str], value: Any) -> None:
    for key in path[:-1]:
        raw = next(each for each in raw if each["id"] == key) if isinstance(raw, list) else raw.setdefault(key, {})
    if value is None:
        raw.pop(path[-1], None)
    else:
        raw[path[-1]] = value


def without(departures: Iterable[Departure], submitted: Draft, accepted: Accepted) -> Draft:
    """The pages of an activity or an inventory that has been removed are at hand, in case it is put back."""
    removed = {key: raw for key, raw in accepted.pages.items() if key not in submitted.sheets}
    pages, files = deepcopy(removed | dict(submitted.data.pages)), accepted.files | dict(submitted.data.files)
    for each in departures:
        if each.file:
            files[each.file] = each.accepted
        elif each.page:
            _put_back(pages.setdefault(each.page, {}), each.path, each.accepted)
    data: ProjectData = replace(submitted.data, pages=pages, files=files)
    return Draft(submitted.methodology, data, submitted.field_data)
