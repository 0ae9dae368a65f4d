"""Conditions of eligibility: those that the developer affirms with evidence, and how all are reported."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Annotated, Any

from standbook.figures.citation import Citation
from standbook.figures.figure import CalculationError
from standbook.methodologies.base.blocks import NOT_PROVIDED, answers
from standbook.methodologies.base.declaration import fields_of
from standbook.methodologies.base.document import Block, Cell, Column, DataTable, Facts, Heading, Paragraph
from standbook.methodologies.base.entries import Entry, Items, Section, Table, Text, YesNo
from standbook.methodologies.base.fields import Ask, Kind
from standbook.methodologies.base.outcome import Check, Verdict
from standbook.methodologies.base.problems import InputError
from standbook.methodologies.base.project import Scope

_ABOUT_THE_FORM = ("units", "confidential", "notice", "uneven")

Tested = tuple[bool, str]
"""Whether a condition is met, and why."""


class Affirmed(Section):
    """Its own `Ask` names the condition, states it as its help, and gives its clause."""

    met: Annotated[YesNo, Ask("Is this so?")]
    evidence: Annotated[Text, Ask("How you know", long=True)]
    document: Annotated[Text, Ask("Supporting document", file=True, required=False)]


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
            yield condition(ask.label, True, f"Affirmed, with evidence: “{ask.help}”", clause, answer.met)


def all_answers(section: Section, scope: Scope) -> list[Block]:
    """A step as the body of a report sets it. Tables of numbers alone are left to the annex of inputs."""
    hidden = scope.project.sheets[section.location.page].hidden_paths
    blocks = list[Block]()
    run = list[Entry[Any]]()
    for field in fields_of(type(section)):
        answer = getattr(section, field.name)
        if answer.location.path in hidden or field.name in _ABOUT_THE_FORM:
            continue
        if not isinstance(answer, Section | Items):
            is_numbers = isinstance(answer, Table) and all(each.kind is Kind.PLAIN_NUMBER for each in answer.columns)
            is_unticked = field.ask.default is False and not answer.value
            run += [] if is_numbers or is_unticked else [answer]
            continue
        blocks += answers(*run)
        run.clear()
        if isinstance(answer, Affirmed):
            text = (answer.evidence.text or NOT_PROVIDED) + (
                f" See {answer.document.text}." if answer.document.value else ""
            )
            blocks.append(Paragraph(text, f"{field.ask.label}: {answer.met.text.lower() or 'not answered'}"))
        elif isinstance(answer, Section):
            inner = all_answers(answer, scope)
            if inner and isinstance(inner[0], Facts) and not inner[0].title:
                inner[0] = replace(inner[0], title=field.ask.label)
            blocks += inner
        else:
            blocks += [
                block for item in answer for block in (Heading(item.location.trail[-1], 3), *all_answers(item, scope))
            ]
    return blocks + answers(*run)


def conditions_table(title: str, checks: Iterable[Check]) -> list[Block]:
    words = {Verdict.PASSED: "Pass", Verdict.FAILED: "Fail", Verdict.WARNING: "Open"}
    rows: list[list[Cell]] = [
        [each.condition, each.clause.clause, words[each.verdict], each.message] for each in checks if each.condition
    ]
    return [DataTable(title, [Column(each) for each in ("Condition", "Clause", "Result", "Why")], rows)] if rows else []
