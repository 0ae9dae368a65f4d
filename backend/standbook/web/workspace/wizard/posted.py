"""A posted form, back in the shape of its page."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from standbook.questions.fields import Field, Kind, Raw
from standbook.questions.problems import FormatError
from standbook.questions.storage import normalise

PREFIX = "f."
_MAX_DEPTH = 10


def decode(fields: Sequence[Field], form: Mapping[str, Any]) -> Raw:
    """As typed, with a grid's blank rows still in their places."""
    tree: Raw = {}
    for name in form:
        if name.startswith(PREFIX):
            *parents, last = name.removeprefix(PREFIX).split(".", _MAX_DEPTH)
            level = tree
            for parent in parents:
                level = level.setdefault(parent, {})
                if not isinstance(level, dict):
                    raise FormatError("The form is not in the shape of this step. Load the page again.")
            level[last] = form[name]
    _make_lists(fields, tree)
    return tree


def _make_lists(fields: Sequence[Field], tree: Raw) -> None:
    for field in fields:
        value = tree.get(field.name)
        if not isinstance(value, dict):
            continue
        if field.kind is Kind.SECTION:
            _make_lists(field.children, value)
        elif field.kind is Kind.TABLE:
            value["rows"] = _in_order(value.get("rows"))
        elif field.kind is Kind.ITEMS:
            tree[field.name] = _in_order(value)
            for item in tree[field.name]:
                _make_lists(field.children, item)


def _in_order(numbered: object) -> list[Raw]:
    pairs = numbered.items() if isinstance(numbered, dict) else ()
    return [each for _, each in sorted(pairs, key=lambda pair: (len(pair[0]), pair[0])) if isinstance(each, dict)]


def flatten(raw: object, path: str) -> Iterator[tuple[str, object]]:
    """The inputs that would post this value back."""
    if isinstance(raw, dict | list):
        for key, each in raw.items() if isinstance(raw, dict) else enumerate(raw):
            yield from flatten(each, f"{path}.{key}")
    elif raw is not None:
        yield path, raw


def is_filled(table: Field, row: Raw) -> bool:
    return any(normalise([each], {each.name: row.get(each.name)}) for each in table.children)
