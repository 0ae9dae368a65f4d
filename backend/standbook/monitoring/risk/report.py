"""The scores beneath the step, and its part of a report."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from standbook.chapters.steps import all_answers
from standbook.documents.blocks import Block, Cell, Column, DataTable, Heading, Notice, Paragraph, Value
from standbook.documents.entered import answers
from standbook.documents.tables import facts_of, numbers, when_ready
from standbook.figures.figure import Figure
from standbook.monitoring.risk.checks import risk_checks
from standbook.monitoring.risk.pages.page import KEY, Source, risk_page
from standbook.monitoring.risk.scores.climate import climate_factor, climate_impact
from standbook.monitoring.risk.scores.natural import hazards, natural
from standbook.monitoring.risk.scores.points import Score
from standbook.monitoring.risk.scores.rating import EXTERNAL, INTERNAL, external, internal, overall, risk_rating
from standbook.monitoring.risk.standard import LEAST_RATING
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.outcome import Verdict
from standbook.quantifying.project import Scope
from standbook.questions.entries import Section
from standbook.questions.problems import InputError

Scorer = Callable[[Scope, Inputs], Score]

_READINGS = (
    "Where the tool's text and its workbook differ, the text is followed. The climate factor comes from the workbook "
    "alone. A level of sea level impact between two whole numbers takes the higher. The longevity must cover the "
    "crediting period."
)


def _table(score: Score, note: str = "") -> DataTable:
    def row(figure: Figure) -> list[Cell]:
        return [figure.title.label, Value(figure, 2)]

    columns = [Column("Factor"), Column("Points", numeric=True)]
    title = f"Points: {score.total.title.label.lower()}"
    return DataTable(title, columns, [row(each) for each in score.terms], row(score.total), note)


def _tables(scope: Scope, inputs: Inputs, scorers: Sequence[Scorer], note: str = "") -> Iterator[Block]:
    """Each as soon as its own answers are there."""
    for scorer in scorers:
        with suppress(InputError):
            yield _table(scorer(scope, inputs), note)


def _hazards(scope: Scope, inputs: Inputs) -> list[Block]:
    rows: list[list[Cell]] = [
        [
            each.name,
            "Raises it" if each.is_climatic else "No effect",
            *(Value(figure, 2) for figure in (each.history, each.mitigation, each.total)),
        ]
        for each in hazards(scope, inputs)
    ]
    headings = numbers(("Likelihood and size", ""), ("Mitigation", ""), ("Points", ""))
    return [DataTable("Natural hazards", [Column("Hazard"), Column("Climate change"), *headings], rows)] if rows else []


def _climate(scope: Scope, inputs: Inputs) -> list[Block]:
    return [facts_of((climate_impact(scope, inputs), 2), (climate_factor(scope, inputs), 2))]


def _natural(scope: Scope, inputs: Inputs) -> list[Block]:
    parts = when_ready(partial(_hazards, scope, inputs), partial(_climate, scope, inputs))
    return [*parts, *_tables(scope, inputs, [natural])]


def _verdict(scope: Scope, inputs: Inputs) -> list[Block]:
    failed = [each for each in risk_checks(scope, inputs) if each.verdict is Verdict.FAILED]
    blocks: list[Block] = [Notice(f"The project fails the risk assessment. {each.text}", "failed") for each in failed]
    blocks += when_ready(lambda: [facts_of((risk_rating(scope, inputs), 0))])
    if risk_page(scope).source.value is Source.QUESTIONNAIRE:
        note = f"The rating is this sum rounded up, and is never less than {LEAST_RATING}."
        blocks += _tables(scope, inputs, [overall], note)
    return blocks


def _parts(scope: Scope, inputs: Inputs, parts: Sequence[Scorer], category: Scorer) -> list[Block]:
    return [*_tables(scope, inputs, parts, "The total is never less than zero."), *_tables(scope, inputs, [category])]


def insight(scope: Scope, inputs: Inputs) -> list[Block]:
    if scope.project.sheets[KEY].why_not_needed:
        return []
    blocks = _verdict(scope, inputs)
    if risk_page(scope).source.value is Source.QUESTIONNAIRE:
        blocks += _parts(scope, inputs, INTERNAL, internal) + _parts(scope, inputs, EXTERNAL, external)
        blocks += _natural(scope, inputs)
    return blocks


def _answered(scope: Scope, *sections: Section) -> Iterator[Block]:
    for section in sections:
        yield Heading(section.location.trail[-1], 3)
        yield from all_answers(section, scope)


def _climate_answers(scope: Scope) -> Iterator[Block]:
    page = risk_page(scope)
    yield Heading("Climate change", 3)
    for region in page.climate.regions:
        yield from all_answers(region, scope)
    yield from answers(page.climate.adaptive)
    yield from all_answers(page.climate.capacity, scope)
    yield Heading("Sea level rise", 3)
    yield from answers(page.coastal)
    yield from all_answers(page.coast, scope)


def _scores(category: str, tables: list[Block]) -> list[Block]:
    return [Heading(f"Scores for {category} risk", 3), *tables] if tables else []


def risk_blocks(scope: Scope, inputs: Inputs) -> list[Block]:
    """Nothing where the step is not needed."""
    scope, page = scope.project.scope, risk_page(scope)
    if scope.project.sheets[KEY].why_not_needed:
        return []
    lead = [*answers(page.source, page.report)]
    if page.source.value is Source.VERRA and page.report.is_blank:
        lead = [Paragraph("The rating is assumed, since no report from Verra's risk tool has been attached.")]
    opening = [*lead, *_verdict(scope, inputs)]
    if page.source.value is not Source.QUESTIONNAIRE:
        return opening
    return [
        *opening,
        Paragraph(_READINGS, "How the tool is read"),
        Heading("Internal risk"),
        *_answered(scope, page.management, page.finance, page.opportunity, page.longevity),
        *_scores("internal", _parts(scope, inputs, INTERNAL, internal)),
        Heading("External risk"),
        *_answered(scope, page.tenure, page.stakeholders, page.politics),
        *_scores("external", _parts(scope, inputs, EXTERNAL, external)),
        Heading("Natural risk"),
        *_answered(scope, *page.hazards),
        *_climate_answers(scope),
        *_scores("natural", _natural(scope, inputs)),
    ]
