"""What stands beneath a printed equation: the meaning of each symbol, and one worked line."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from standbook.figures.figure import Figure
from standbook.figures.numerals import display
from standbook.figures.trace import values_behind
from standbook.figures.typeset import Term, terms_of


class Meaning(NamedTuple):
    term: Term
    label: str
    unit: str
    value: str
    """In the worked line. Nothing where several values enter it."""


class Worked(NamedTuple):
    case: str
    result: str
    meanings: list[Meaning]


def worked(figure: Figure) -> Worked:
    """At the position where the result is largest, since a line of zeros would show nothing."""
    index = int(np.abs(figure.values).argmax())
    behind, terms = values_behind(figure, index), terms_of(figure)
    labels = Counter(each.label for each in terms)
    meanings = []
    for term in terms:
        first, *others = term.figures
        places = behind.get(first, [])
        value = "" if others or len(places) != 1 else display(float(first.values[places[0]]))
        label = first.title.full_label if labels[term.label] > 1 and not others else term.label
        meanings.append(Meaning(term, label, str(first.unit), value))
    axis = figure.axis
    at = [f"{axis.name} {(axis.names or axis.labels)[index]}"] if axis else []
    return Worked(", ".join([*figure.title.subject, *at]), display(float(figure.values[index])), meanings)
