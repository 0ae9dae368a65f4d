"""What every page of a project has around it."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from standbook.documents.blocks import Chart, Value
from standbook.methodologies.catalogue import methodology_named
from standbook.quantifying.outcome import Verdict
from standbook.quantifying.preview import Preview
from standbook.quantifying.progress import outstanding
from standbook.reports.charts import chart_svg
from standbook.web.accounts.permissions import signed_in
from standbook.web.projects.models import Project
from standbook.web.projects.permissions import why_cannot_edit
from standbook.web.projects.services.drafts import Draft
from standbook.web.workspace.tracing import TracingSetter, trace_urls
from standbook.web.workspace.wizard.rail import field_url


def frame(request: HttpRequest, project: Project, tab: str) -> dict[str, Any]:
    return {
        "project": project,
        "methodology": methodology_named(project.methodology),
        "tab": tab,
        "read_only": why_cannot_edit(signed_in(request), project),
    }


def draft_setter(project: Project, draft: Draft, key: str, shown: Preview) -> TracingSetter:
    return TracingSetter(shown.graph, trace_urls(reverse("step", args=[project.pk, key]), draft.data.sha256))


def running_result(project: Project, draft: Draft, shown: Preview, setter: TracingSetter) -> dict[str, Any]:
    left = outstanding(draft, shown.blockers)
    if shown.result is None:
        return {
            "left": left,
            "blocker": shown.blockers[0],
            "blocker_url": field_url(project, shown.blockers[0].location),
        }
    outcome = shown.result.outcome
    # A condition that is open only for want of its answers is counted among those.
    verdicts = [each.verdict for each in outcome.checks if not (each.condition and each.verdict is Verdict.WARNING)]
    return {
        "left": left,
        "totals": {name: setter.number(Value(figure, 0)) for name, figure in shown.result.totals.items()},
        "deductions": [(each.title.label, setter.number(Value(each, 0))) for each in shown.deductions],
        "years": outcome.net.labels[-1],
        "chart": chart_svg(Chart("Net reduction by year", [("", outcome.net)], "bars"), small=True),
        "is_ineligible": shown.result.is_ineligible,
        "failed": verdicts.count(Verdict.FAILED),
        "warnings": verdicts.count(Verdict.WARNING),
    }
