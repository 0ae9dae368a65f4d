"""What a step's page shows of the calculation, in a form that a job can store."""

from dataclasses import dataclass, field
from typing import Any

from django.urls import reverse

from standbook.documents.blocks import Chart, Value
from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.preview import Preview, preview
from standbook.quantifying.project import FIRST_STEP
from standbook.questions.problems import Problem
from standbook.reports.charts import chart_svg
from standbook.reports.outline import Numbered
from standbook.web.inventory.services import imports
from standbook.web.jobs.models import Job
from standbook.web.projects.models import Project
from standbook.web.projects.services import drafts
from standbook.web.projects.services.derived import StillWorkingError
from standbook.web.projects.services.drafts import Draft
from standbook.web.projects.services.results import by_a_job_if_large
from standbook.web.workspace.tracing import TracingSetter, trace_urls


@dataclass(frozen=True)
class Outcome:
    """Its text is HTML that Standbook has set, with users' text escaped."""

    blockers: list[Problem] | None = None
    """None where no result was tried for."""
    checks: list[Check] = field(default_factory=list)
    insight: str = ""
    has_result: bool = False
    running: dict[str, Any] = field(default_factory=dict)


def _running(shown: Preview, setter: TracingSetter) -> dict[str, Any]:
    if shown.result is None:
        return {}
    outcome = shown.result.outcome
    # A condition that is open only for want of its answers is counted among those.
    verdicts = [each.verdict for each in outcome.checks if not (each.condition and each.verdict is Verdict.WARNING)]
    return {
        "totals": {name: setter.number(Value(figure, 0)) for name, figure in shown.result.totals.items()},
        "deductions": [(each.title.label, setter.number(Value(each, 0))) for each in shown.deductions],
        "years": outcome.net.labels[-1],
        "chart": chart_svg(Chart("Net reduction by year", [("", outcome.net)], "bars"), small=True),
        "is_ineligible": shown.result.is_ineligible,
        "failed": verdicts.count(Verdict.FAILED),
        "warnings": verdicts.count(Verdict.WARNING),
    }


@by_a_job_if_large(Outcome)
def _outcome(project: Project, draft: Draft, key: str) -> Outcome:
    sheet = drafts.sheet_of(draft, key) if key else None
    shown = preview(draft, sheet)
    setter = TracingSetter(
        shown.graph, trace_urls(reverse("step", args=[project.pk, key or FIRST_STEP]), draft.data.sha256)
    )
    return Outcome(
        None if sheet and sheet.step.in_field else shown.blockers,
        shown.result.outcome.checks if shown.result else [],
        setter.blocks([Numbered(block) for block in shown.insight]) if shown.insight else "",
        any(block.kind != "notice" for block in shown.insight),
        _running(shown, setter),
    )


def outcome_of(project: Project, draft: Draft, key: str = "") -> tuple[Outcome, Job | None]:
    """With the job that it is waiting for, if any. A step that shows nothing of its own shares the project's."""
    step = draft.sheets[key].step if key else None
    if step and step.in_field and not step.insight:
        return Outcome(), None
    # Before the result: if the import ends in between, the page must still ask again. An inventory's page has its own.
    importing = None if step and step.model is InventoryFiles else imports.under_way(project)
    try:
        shown = _outcome(project, draft, key if step and step.insight else "")
    except StillWorkingError as error:
        return Outcome(), error.job
    is_complete = shown.has_result if shown.blockers is None else not shown.blockers
    if is_complete or not importing:
        return shown, None
    return Outcome(insight=shown.insight * shown.has_result, has_result=shown.has_result), importing
