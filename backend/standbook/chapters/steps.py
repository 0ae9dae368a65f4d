"""A step's answers and conditions, as the body of a report sets them."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from standbook.documents.blocks import Block, Cell, Column, DataTable, Facts, Heading, Paragraph
from standbook.documents.entered import answers
from standbook.quantifying.conditions import Affirmed
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.project import Scope
from standbook.questions.declaration import fields_of
from standbook.questions.entries import Entry, Items, Section, Table
from standbook.questions.fields import Kind

_ABOUT_THE_FORM = ("units", "confidential", "notice", "uneven")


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
            blocks.append(Paragraph(answer.in_words(field.ask), field.ask.label))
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
