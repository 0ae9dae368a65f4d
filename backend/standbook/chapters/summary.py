"""How every report opens."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import Any

from standbook.documents.blocks import Block, Facts, Notice, Paragraph, Value
from standbook.documents.tables import by_year
from standbook.figures.figure import named
from standbook.figures.functions import sum_of
from standbook.figures.numerals import display
from standbook.forest.periods import anniversary
from standbook.quantifying.methodology import methodology_of
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.pages.description import described
from standbook.quantifying.pages.measures import area_in_words
from standbook.quantifying.quantification import Quantification
from standbook.questions import DEFAULT, Table
from standbook.questions.entries import in_words

# More would not fit across the page.
_MOST_DEDUCTIONS = 2


def notices(checks: Iterable[Check]) -> list[Block]:
    return [Notice(f"{check.text} ({check.clause})", check.verdict.value) for check in checks]


def headline(result: Quantification[Any], labels: Mapping[str, str]) -> Facts:
    """`labels` says what the methodology calls each total that it shows."""
    labels = {**labels, "net": "Net loss"} if result.totals["net"].value < 0 else labels
    return Facts([(label, Value(result.totals[name], 0)) for name, label in labels.items()], prominent=True)


def _days(result: Quantification[Any]) -> tuple[date, date] | None:
    project = result.project
    if result.period:
        return methodology_of(project).monitoring.days_of(project, result.period)
    start = described(project.scope).start_date.value
    return (start, anniversary(start, result.outcome.net.labels[-1]) - timedelta(1)) if start else None


def cover_of(result: Quantification[Any]) -> list[tuple[str, str]]:
    page, days = described(result.project.scope), _days(result)
    rows = {
        "Proponent": page.developer.text,
        "Place": page.site.text,
        "Ecological zone": page.zone.text.partition(":")[0],
        "Monitoring period" if result.period else "Crediting period": " to ".join(map(in_words, days or ())),
    }
    return [(label, text) for label, text in rows.items() if text]


def _in_a_sentence(result: Quantification[Any]) -> str:
    net, days = result.totals["net"].value, _days(result)
    tonnes = f"{display(abs(net) / 1e6, 2)} million" if abs(net) >= 1e6 else display(abs(net), 0)
    when = f"from {days[0].year} to {days[1].year}" if days else f"in {result.outcome.net.labels[-1]} years"
    verbs = ("gained", "lost") if result.period else ("is expected to gain", "is expected to lose")
    area = area_in_words(result.outcome.area.value, result.project.scope, None)
    lead = "It is ineligible, so nothing can be credited. On these figures it" if result.is_ineligible else "It"
    return (
        f"The project covers {area}. {lead} {verbs[net < 0]} {tonnes} t CO₂e against its "
        f"baseline {when}, after all deductions and before any buffer."
    )


def closing(result: Quantification[Any], labels: Mapping[str, str]) -> list[Block]:
    """How a plan's summary ends: the way from gross removals to credits, and the land."""
    outcome = result.outcome
    deductions = [(each.title.label.lower(), each) for each in outcome.deductions if each.values.any()]
    if len(deductions) > _MOST_DEDUCTIONS:
        deductions = [("deductions", named(sum_of([each for _, each in deductions]), "Deductions", "D", None))]
    series = [
        (labels.get("project", "Project removals"), outcome.project),
        (f"Less: {labels.get('baseline', 'baseline').lower()}", outcome.baseline),
        *((f"Less: {label}", each) for label, each in deductions),
        *((labels[name], getattr(outcome, name)) for name in ("net", "buffer", "issuable") if name in labels),
    ]
    land = methodology_of(result.project).monitoring.land_map(result.project)
    return [*by_year("From removals to credits", series, totals=True), *land]


def _default_curves(result: Quantification[Any]) -> list[Block]:
    sheets = [] if result.period else result.project.sheets_for()
    tables = (each for sheet in sheets for each in sheet.entries if isinstance(each, Table) and not each.hidden)
    return [
        Notice(
            f"The growth under “{each.location.trail[0]}” follows a default curve, which is not the site's own. Real "
            "stands often hold twice or half as much. “Inputs and sources” says which curve it is."
        )
        for each in {each.location.page: each for each in tables if each.provenance.source.startswith(DEFAULT)}.values()
    ]


def opening(result: Quantification[Any], what_it_is: str, labels: Mapping[str, str]) -> list[Block]:
    checks = result.outcome.checks
    about = described(result.project.scope).description.text.strip().partition("\n")[0]
    blocks: list[Block] = [
        Paragraph(f"{about}\n\n{_in_a_sentence(result)} {what_it_is}".strip()),
        headline(result, labels),
    ]
    if result.is_ineligible:
        blocks.append(Notice("The project is ineligible, so these tonnes cannot be credited.", "failed"))
    blocks += notices(each for each in checks if each.verdict is Verdict.FAILED)
    blocks += notices(each for each in checks if each.verdict is Verdict.WARNING and not each.condition)
    blocks += _default_curves(result)
    if missing := len(result.missing):
        lacking = "1 answer is" if missing == 1 else f"{missing} answers are"
        blocks.append(Notice(f"This is a draft: {lacking} missing. See “Checks and completeness”.", "warning"))
    return blocks
