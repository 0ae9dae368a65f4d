"""What a series runs over."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

_LETTERS = {
    "year": "t",
    "age": "a",
    "row": "i",
    "plot": "p",
    "stratum": "h",
    "species": "s",
    "class": "k",
    "vintage": "v",
    "parcel": "l",
    "period": "n",
    "prescription": "r",
    "control": "j",
    "observation": "o",
    "image year": "y",
    "unit": "u",
}


@dataclass(frozen=True, slots=True)
class Axis:
    name: str
    labels: tuple[int, ...]
    names: tuple[str, ...] = ()
    """What each position is called, where its label is only a number in a list."""

    @property
    def letter(self) -> str:
        """The subscript that stands for a position on this axis in an equation."""
        return _LETTERS[self.name]

    def __len__(self) -> int:
        return len(self.labels)

    def text(self, index: int) -> str:
        return self.names[index] if self.names else str(self.labels[index])

    def describe(self, index: int) -> str:
        return f"{self.name} {self.text(index)}"

    def only(self, positions: Iterable[int]) -> "Axis":
        kept = tuple(positions)
        if kept == tuple(range(len(self))):
            return self
        names = tuple(self.names[each] for each in kept) if self.names else ()
        return Axis(self.name, tuple(self.labels[each] for each in kept), names)


def axis_of(name: str, labels: Iterable[int]) -> Axis:
    return Axis(name, tuple(labels))


def listed(name: str, names: Iterable[str]) -> Axis:
    called = tuple(names)
    return Axis(name, tuple(range(len(called))), called)


@lru_cache(maxsize=256)
def years(first: int, last: int) -> Axis:
    return axis_of("year", range(first, last + 1))
