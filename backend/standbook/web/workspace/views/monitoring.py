"""The periods, each with its result and its latest report."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from standbook.quantifying.calculating import inputs_of
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.outcome import Verdict
from standbook.quantifying.preview import attempted
from standbook.web.accounts.permissions import signed_in
from standbook.web.common.views import reading
from standbook.web.projects.models import Project
from standbook.web.projects.permissions import project_for
from standbook.web.projects.services import drafts
from standbook.web.projects.services.drafts import Draft
from standbook.web.projects.services.runs import still_holds
from standbook.web.workspace.views.frame import frame
from standbook.web.workspace.wizard.rail import field_rail, field_url, step_url


@reading
def monitoring(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project = project_for(signed_in(request), project_id)
    draft = drafts.load(project)
    inputs = inputs_of(draft)
    numbers = dict(project.runs.reverse().values_list("period", "number"))
    latest = {run.period: (run, still_holds(run, draft)) for run in project.runs.filter(number__in=numbers.values())}
    periods = [
        {"period": each, "latest": latest.get(each.key), **_standing(project, draft, inputs, each.key)}
        for each in project.periods.all()
    ]
    context = frame(request, project, "field") | {"rail": field_rail(project, draft), "periods": periods}
    return render(request, "inventory/monitoring.html", context)


def _standing(project: Project, draft: Draft, inputs: Inputs, period: str) -> dict[str, Any]:
    result, blockers = attempted(draft, period, inputs)
    if result is None:
        return {"blocker": blockers[0], "blocker_url": field_url(project, blockers[0].location)}
    checks = (each for each in result.outcome.checks if each.verdict is not Verdict.PASSED)
    return {
        "net": result.totals["net"].value,
        "to_date": result.whole.value,
        "url": step_url(project, draft.sheets_for(period)[-1].key),
        "checks": [(each, field_url(project, each.location)) for each in checks],
    }
