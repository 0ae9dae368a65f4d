"""Turns answers into points. A blank stops the rating, and so does a reduction that lacks its evidence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from standbook.documents.entered import sentence_of
from standbook.figures.citation import Citation
from standbook.figures.figure import Figure, constant, leaf, named
from standbook.figures.functions import floor, if_below, is_below, maximum, sum_of
from standbook.figures.origins import Given, Name
from standbook.figures.units import NO_UNIT
from standbook.questions.entries import Entry, Text, YesNo

T = TypeVar("T")


@dataclass(frozen=True)
class Score:
    """One of the tool's sub-categories."""

    terms: Sequence[Figure]
    total: Figure


@dataclass(frozen=True)
class Scoring:
    """One of the tool's tables. Each term is named by the letters of its rows there."""

    label: str
    symbol: str
    clause: Citation

    def term(self, figure: Figure, label: str, rows: str) -> Figure:
        return named(figure, label, f"{self.symbol}_{rows}", self.clause)

    def chosen(self, answer: Entry[T], points: Mapping[T, float], label: str, rows: str) -> Figure:
        return given(points[answer.require()], Name(label, f"{self.symbol}_{rows}", self.clause), answer)

    def if_so(self, answer: YesNo, points: float, label: str, rows: str) -> Figure:
        return self.chosen(answer, {True: points, False: 0}, label, rows)

    def reduction(self, claim: YesNo, evidence: Text, label: str, rows: str) -> Figure:
        """Each that rests on a yes or no is worth two points."""
        require_evidence(evidence)
        return self.if_so(claim, -2, label, rows)

    def score(self, terms: Sequence[Figure]) -> Score:
        """§2.1.2 lets no sub-category go below zero."""
        added = sum_of(terms) if len(terms) > 1 else terms[0]
        return Score(terms, named(maximum(added, 0), self.label, self.symbol, self.clause))


def given(value: float, name: Name, *answers: Entry[Any]) -> Figure:
    said = " ".join(filter(None, map(sentence_of, answers)))
    return leaf(value, None, NO_UNIT, name, Given(f"The tool's value for what was answered. {said}"))


def require_evidence(evidence: Text) -> None:
    """It is asked for only where something is claimed."""
    if not evidence.hidden:
        evidence.require()


def banded(value: Figure, limits: Sequence[float], points: Sequence[float]) -> Figure:
    """The first of `points` below the first limit, and each later one from its limit on."""
    found = constant(points[-1])
    for limit, below in reversed(list(zip(limits, points, strict=False))):
        found = if_below(value, limit, constant(below), found)
    return found


def exceeds(value: Figure, limit: float) -> Figure:
    """1 or 0."""
    return is_below(constant(limit, value.unit), value)


def rounded_up(value: Figure) -> Figure:
    """By a comparison, which overlooks the last binary digits of a sum that is really whole."""
    whole = floor(value)
    return if_below(whole, value, whole + 1, whole)
