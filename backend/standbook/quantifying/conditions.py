"""Conditions of eligibility: those that the developer affirms with evidence, and those that are worked out."""

from collections.abc import Callable, Iterator
from typing import Annotated, Any

from standbook.figures.citation import Citation
from standbook.figures.figure import CalculationError
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.project import Scope
from standbook.questions.declaration import fields_of
from standbook.questions.entries import Entry, Section, Text, YesNo
from standbook.questions.fields import Ask
from standbook.questions.problems import InputError

Tested = tuple[bool, str]
"""Whether a condition is met, and why."""


class Affirmed(Section):
    """Its own `Ask` names the condition, states it as its help, and gives its clause."""

    met: Annotated[YesNo, Ask("Is this so?", for_a_number=False)]
    evidence: Annotated[Text, Ask("How you know", long=True)]
    document: Annotated[Text, Ask("Supporting document", file=True, required=False)]

    def in_words(self, ask: Ask) -> str:
        claims = {True: ask.help, False: f"The developer says that this is not so: “{ask.help}”"}
        if self.met.value is None:
            return "It has not been answered."
        evidence = self.evidence.text or "None is given yet."
        document = f" See {self.document.text}." * bool(self.document.value)
        return f"{claims[self.met.value]} The developer's evidence: {evidence}{document}"


def condition(title: str, is_met: bool | None, why: str, clause: Citation, entry: Entry[Any]) -> Check:
    """`is_met` is None while the answers do not settle it."""
    verdict = {True: Verdict.PASSED, False: Verdict.FAILED, None: Verdict.WARNING}[is_met]
    return Check(verdict, why, clause, entry.location, title)


def tested(title: str, clause: Citation, entry: Entry[Any], rule: Callable[..., Tested], *given: object) -> Check:
    """A condition that `rule` works out from `given`. It stays open until the answers that it needs are there."""
    try:
        return condition(title, *rule(*given), clause, entry)
    except InputError as error:
        # Only the step is named, since the rest of the way to the answer may be confidential.
        return condition(
            title, None, f"It waits for an answer under “{error.problems[0].location.trail[0]}”.", clause, entry
        )
    except CalculationError:
        return condition(title, None, "It cannot be worked out from the present answers.", clause, entry)


def _affirmed(section: Section, scope: Scope) -> Iterator[tuple[Ask, Affirmed]]:
    hidden = scope.project.sheets[section.location.page].hidden_paths
    for field in fields_of(type(section)):
        answer = getattr(section, field.name)
        if isinstance(answer, Affirmed) and answer.location.path not in hidden:
            yield field.ask, answer


def affirmed_checks(section: Section, scope: Scope) -> Iterator[Check]:
    for ask, answer in _affirmed(section, scope):
        clause = ask.clause or scope.project.sheets[section.location.page].step.clause
        if answer.met.value is None:
            yield condition(ask.label, None, "It has not been answered.", clause, answer.met)
        elif not answer.met.value:
            yield condition(
                ask.label, False, f"The developer says that this is not so: “{ask.help}”", clause, answer.met
            )
        elif answer.evidence.is_blank:
            yield condition(ask.label, None, "It is affirmed, but with no evidence yet.", clause, answer.evidence)
        else:
            yield condition(ask.label, True, answer.in_words(ask), clause, answer.met)
