"""Reading a table whose rows name things."""

from collections.abc import Iterator, Sequence
from typing import Any

from standbook.figures.numerals import shortened
from standbook.forest.growth.forest import some_of
from standbook.forest.inventory.codes import key_of
from standbook.questions.entries import Table
from standbook.questions.problems import InputError, Problem, Severity


def repeated_names(table: Table[Any], column: str) -> Iterator[Problem]:
    seen = set()
    for number, name in enumerate(table.cells(column)):
        if name and key_of(name) in seen:
            yield Problem(table.cell(number, column), "This is listed twice.")
        seen.add(key_of(name or ""))


def needed(table: Table[Any], row: int, column: str, why: str = "This is needed for the result.") -> Any:
    if (value := table.cells(column)[row]) is None:
        raise InputError([Problem(table.cell(row, column), why, Severity.MISSING)])
    return value


def filled(table: Table[Any], column: str) -> list[Any]:
    return [needed(table, row, column) for row in range(len(table.require()[column]))]


class Names:
    """Finds a name whatever its case and spacing, and where that is unambiguous, without its leading zeros."""

    def __init__(self, names: Sequence[str], plural: str) -> None:
        self.names, self._plural = names, plural
        self._places: dict[str, int | None] = {}
        for place, name in enumerate(names):
            bare = key_of(name).lstrip("0")
            self._places[bare] = None if bare in self._places else place
        self._places |= {key_of(name): place for place, name in enumerate(names)}

    def find(self, name: str) -> int | None:
        return self._places.get(key_of(name))

    def place_of(self, table: Table[Any], row: int, column: str) -> int:
        """A blank stands for the only one there is."""
        if len(self.names) == 1 and table.cells(column)[row] is None:
            return 0
        name = needed(table, row, column)
        if (place := self.find(name)) is None:
            message = f"“{shortened(name)}” is not among the {self._plural}: {some_of(self.names)}."
            raise InputError([Problem(table.cell(row, column), message)])
        return place
