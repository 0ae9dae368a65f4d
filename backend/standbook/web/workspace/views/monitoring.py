"""The periods, each with its result and its latest report."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from standbook.quantifying.outcome import Verdict
from standbook.quantifying.preview import preview
from standbook.web.accounts.permissions import signed_in
from standbook.web.common.views import reading
from standbook.web.inventory.models import MonitoringPeriod
from standbook.web.projects.models import Project
from standbook.web.projects.permissions import project_for, runs_of
from standbook.web.projects.services import drafts
from standbook.web.projects.services.drafts import Draft
from standbook.web.workspace.views.frame import frame
from standbook.web.workspace.wizard.rail import field_rail, field_url, step_url


@reading
def monitoring(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project = project_for(signed_in(request), project_id)
    draft = drafts.load(project)
    periods = [_standing(project, draft, each) for each in project.periods.all()]
    context = frame(request, project, "field") | {"rail": field_rail(project, draft), "periods": periods}
    return render(request, "inventory/monitoring.html", context)


def _standing(project: Project, draft: Draft, period: MonitoringPeriod) -> dict[str, Any]:
    shown = preview(draft, period=period.key)
    found = {"period": period, "run": runs_of(project).filter(period=period.key).first()}
    if shown.result is None:
        return found | {"blocker": shown.blockers[0], "blocker_url": field_url(project, shown.blockers[0].location)}
    checks = (each for each in shown.result.outcome.checks if each.verdict is not Verdict.PASSED)
    return found | {
        "net": shown.result.totals["net"].value,
        "url": step_url(project, draft.sheets_for(period.key)[-1].key),
        "checks": [(each, field_url(project, each.location)) for each in checks],
    }
