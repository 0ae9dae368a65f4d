"""Published or fitted values that a user can take for an answer.

What is taken is stored as if it had been typed, so no later release can change it. Its source ends in a short hash of
the values, by which a report knows whether they are still the ones that the source gave.
"""

import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

DEFAULT = "Default: "
SEAL = re.compile(r"(.*) \[([0-9a-f]{6})(?:-([0-9a-f]{4}))?\]", re.DOTALL)
"""The source, the hash of the values, and that of the answers which they were taken for."""


def _seal(values: Iterable[Any]) -> str:
    numbers = [float(each) for each in values if isinstance(each, int | float)]
    return hashlib.sha256(repr(numbers).encode()).hexdigest()[:6]


def cited_number(value: float, source: str) -> dict[str, Any]:
    return {"value": value, "source": f"{source} [{_seal([value])}]"}


def cited_table(columns: Mapping[str, Sequence[float]], source: str) -> dict[str, Any]:
    """`columns` are in the table's own order."""
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    return {"rows": rows, "source": f"{source} [{_seal(each for column in columns.values() for each in column)}]"}


def as_it_stands(source: str, value: float | Mapping[str, Sequence[Any]] | None) -> str:
    """The source, as far as it still vouches for the value."""
    if not (sealed := SEAL.fullmatch(source)):
        return source
    values = [each for column in value.values() for each in column] if isinstance(value, Mapping) else [value]
    return sealed[1] if _seal(values) == sealed[2] else f"The developer's own, changed from this. {sealed[1]}"
