"""Comparing and merging versions of a stored page."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from standbook.questions.declaration import PROVENANCE
from standbook.questions.entries import in_words
from standbook.questions.fields import Field, Kind, Raw
from standbook.questions.storage import normalise
from standbook.questions.values import as_text, read_value


def _parent(raw: Any, keys: Sequence[str]) -> Any:
    for key in keys:
        raw = raw[int(key)] if isinstance(raw, list) else raw.setdefault(key, {})
    return raw


def get(raw: Raw, path: str) -> Any:
    *parents, last = path.split(".")
    return _parent(raw, parents).get(last)


def put(raw: Raw, path: str, value: object) -> None:
    *parents, last = path.split(".")
    _parent(raw, parents)[last] = value


@dataclass(frozen=True, slots=True)
class Difference:
    field: str
    before: str
    after: str


def differences(
    fields: Sequence[Field], before: Raw, after: Raw, names: Mapping[str, str] | None = None, trail: str = ""
) -> Iterator[Difference]:
    """Every value that differs, under the labels that the user knows. `names` puts names to ids."""
    names = names or {}
    for field in fields:
        old, new = before.get(field.name), after.get(field.name)
        if old == new:
            continue
        label = f"{trail}{field.ask.label}"
        match field.kind:
            case Kind.SECTION:
                yield from differences(field.children, old or {}, new or {}, names, f"{label} › ")
            case Kind.ITEMS:
                yield from _item_differences(field, old or [], new or [], names, label)
            case Kind.TABLE:
                old, new = old or {}, new or {}
                yield from _row_differences(field, old.get("rows", []), new.get("rows", []), label)
                yield from differences(PROVENANCE, old, new, names, f"{label} › ")
            case Kind.NUMBER:
                old, new = _in_full(old), _in_full(new)
                if old.get("value") != new.get("value"):
                    yield Difference(label, as_text(old.get("value")), as_text(new.get("value")))
                yield from differences(PROVENANCE, old, new, names, f"{label} › ")
            case Kind.RATINGS:
                old, new = old or {}, new or {}
                for option in old | new:
                    if old.get(option) != new.get(option):
                        where = f"{label} › {names.get(option, option)}"
                        yield Difference(where, _words(field, old.get(option)), _words(field, new.get(option)))
            case Kind.REFERENCE:
                yield Difference(label, names.get(old or "", as_text(old)), names.get(new or "", as_text(new)))
            case _:
                yield Difference(label, _words(field, old), _words(field, new))


def _in_full(number: object) -> Raw:
    return number if isinstance(number, dict) else {"value": number}


def _words(field: Field, raw: object) -> str:
    if raw is None or field.kind is Kind.PLAIN_NUMBER:
        return as_text(raw)
    try:
        return in_words(read_value(field, raw))
    except ValueError:
        return as_text(raw)


def _item_differences(
    field: Field, old: list[Raw], new: list[Raw], names: Mapping[str, str], label: str
) -> Iterator[Difference]:
    before, after = ({item["id"]: item for item in items} for items in (old, new))
    for identity, item in (before | after).items():
        name = field.name_of(item) or f"unnamed {field.ask.item}"
        if identity not in before or identity not in after:
            yield Difference(label, name if identity in before else "", name if identity in after else "")
        trail = f"{label} › {name} › "
        yield from differences(field.children, before.get(identity, {}), after.get(identity, {}), names, trail)
    if before == after:
        yield Difference(label, "In one order", "In another order")


def _row_differences(field: Field, old: list[Raw], new: list[Raw], label: str) -> Iterator[Difference]:
    def cells(row: Raw) -> tuple[str, ...]:
        return tuple(_words(column, row.get(column.name)) for column in field.children)

    def whole(row: Raw | None) -> str:
        pairs = zip(field.children, cells(row or {}), strict=True)
        return "; ".join(f"{column.ask.label}: {text}" for column, text in pairs if text)

    # Matching rows first keeps one inserted row from showing as a change to every row beneath it.
    matcher = SequenceMatcher(None, [*map(cells, old)], [*map(cells, new)], autojunk=False)
    for action, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        pairs = zip_longest(old[old_start:old_end], new[new_start:new_end]) if action != "equal" else ()
        for offset, (before, after) in enumerate(pairs):
            row = f"{label} › row {(new_start if after else old_start) + offset + 1}"
            if before and after:
                yield from differences(field.children, before, after, None, f"{row} › ")
            else:
                yield Difference(row, whole(before), whole(after))


def merge(fields: Sequence[Field], base: Raw, preferred: Raw, other: Raw) -> Raw:
    """Both sets of changes to `base`. Where both changed the same value or table, `preferred` stands."""
    return normalise(fields, _merge_fields(fields, base, preferred, other))


def _pick(base: object, preferred: Any, other: Any) -> Any:
    return other if preferred == base else preferred


def _merge_fields(fields: Sequence[Field], base: Raw, preferred: Raw, other: Raw) -> Raw:
    return {field.name: _merge(field, *(each.get(field.name) for each in (base, preferred, other))) for field in fields}


def _merge(field: Field, base: Any, preferred: Any, other: Any) -> Any:
    match field.kind:
        case Kind.SECTION:
            return _merge_fields(field.children, base or {}, preferred or {}, other or {})
        case Kind.ITEMS:
            return _merge_items(field, base or [], preferred or [], other or [])
        case Kind.NUMBER | Kind.TABLE | Kind.RATINGS:
            parts = [_in_full(each) if field.kind is Kind.NUMBER else each or {} for each in (base, preferred, other)]
            merged = {key: _pick(*(part.get(key) for part in parts)) for key in parts[1] | parts[2]}
            return {key: value for key, value in merged.items() if value is not None}
    return _pick(base, preferred, other)


def _merge_items(field: Field, *versions: list[Raw]) -> list[Raw]:
    base, preferred, other = ({item["id"]: item for item in items} for items in versions)
    merged = []
    for identity in preferred | other:
        if identity in preferred and identity in other:
            both = _merge_fields(field.children, base.get(identity, {}), preferred[identity], other[identity])
            merged.append({"id": identity} | both)
        elif item := _pick(base.get(identity), preferred.get(identity), other.get(identity)):
            merged.append(item)
    return merged
