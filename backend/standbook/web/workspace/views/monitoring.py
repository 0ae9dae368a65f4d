"""The periods, each with its result and its latest report."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from standbook.monitoring.pages.periods import periods_of
from standbook.quantifying.calculating import inputs_of
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.outcome import Verdict
from standbook.quantifying.preview import attempted
from standbook.web.accounts.permissions import signed_in
from standbook.web.common.views import reading
from standbook.web.inventory.services import imports
from standbook.web.projects.models import Project
from standbook.web.projects.permissions import project_for
from standbook.web.projects.services import drafts
from standbook.web.projects.services.derived import StillWorkingError
from standbook.web.projects.services.drafts import Draft
from standbook.web.projects.services.results import by_a_job_if_large
from standbook.web.projects.services.runs import still_holds
from standbook.web.workspace.views.frame import frame
from standbook.web.workspace.wizard.rail import field_rail, field_url, step_url


@reading
def monitoring(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project = project_for(signed_in(request), project_id)
    # Before the result: if the import ends in between, the page must still ask again.
    draft, job = drafts.load(project), imports.under_way(project)
    try:
        standings = _standings(project, draft)
    except StillWorkingError as error:
        standings, job = {}, error.job
    numbers = dict(project.runs.reverse().values_list("period", "number"))
    latest = {run.period: (run, still_holds(run, draft)) for run in project.runs.filter(number__in=numbers.values())}
    periods = [
        {"period": each, "latest": latest.get(each.key), **standings.get(each.key, {})}
        for each in project.periods.all()
    ]
    context = frame(request, project, "field") | {"rail": field_rail(project, draft), "periods": periods, "job": job}
    return render(request, "inventory/monitoring.html", context)


@by_a_job_if_large(dict[str, dict[str, Any]])
def _standings(project: Project, draft: Draft) -> dict[str, dict[str, Any]]:
    inputs = inputs_of(draft)
    return {each.value: _standing(project, draft, inputs, each.value) for each in periods_of(draft.scope)}


def _standing(project: Project, draft: Draft, inputs: Inputs, period: str) -> dict[str, Any]:
    result, blockers = attempted(draft, period, inputs)
    if result is None:
        where = blockers[0].location
        return {"blocker": {"where": str(where), "url": field_url(project, where), "message": blockers[0].message}}
    checks = (each for each in result.outcome.checks if each.verdict is not Verdict.PASSED)
    return {
        "net": result.totals["net"].value,
        "to_date": result.whole.value,
        "url": step_url(project, draft.sheets_for(period)[-1].key),
        "checks": [
            (each.verdict, each.text, field_url(project, each.location), each.location.trail[0]) for each in checks
        ],
    }
