"""The last chapter: what is still missing, the checks, and the runs."""

from itertools import groupby
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from standbook.quantifying.outcome import Verdict
from standbook.quantifying.progress import outstanding
from standbook.questions.problems import Problem
from standbook.questions.values import clean_text
from standbook.web.accounts.permissions import signed_in
from standbook.web.common.views import reading, reporting
from standbook.web.projects.models import Project
from standbook.web.projects.permissions import project_for
from standbook.web.projects.services import drafts, runs
from standbook.web.projects.services.drafts import Draft
from standbook.web.workspace.views.frame import frame, running_result
from standbook.web.workspace.wizard.outcome import outcome_of
from standbook.web.workspace.wizard.rail import field_url, rail, sequence


def _by_step(project: Project, draft: Draft, problems: list[Problem]) -> list[tuple[str, list[tuple[Problem, str]]]]:
    places = {sheet.key: place for place, sheet in enumerate(sequence(draft))}
    ordered = sorted(problems, key=lambda each: places.get(each.location.page, len(places)))
    return [
        (step, [(each, field_url(project, each.location)) for each in found])
        for step, found in groupby(ordered, key=lambda each: each.location.trail[0])
    ]


@reading
def review(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project = project_for(signed_in(request), project_id)
    draft = drafts.load(project)
    shown, job = outcome_of(project, draft)
    checks = shown.checks
    left = outstanding(draft, shown.blockers)
    context = frame(request, project, "wizard") | {
        "rail": rail(project, draft, shown),
        "running": running_result(project, draft, shown),
        "job": job,
        "for_a_number": _by_step(project, draft, left.for_a_number),
        "to_submit": _by_step(project, draft, left.to_submit),
        "checks": [
            (check, field_url(project, check.location))
            for verdict in reversed(Verdict)
            for check in checks
            if check.verdict is verdict and verdict is not Verdict.PASSED
        ],
        "passed": [(each, field_url(project, each.location)) for each in checks if each.verdict is Verdict.PASSED],
    }
    return render(request, "wizard/review.html", context)


@login_required
@require_POST
def start_run(request: HttpRequest, project_id: UUID) -> HttpResponse:
    user = signed_in(request)
    period = clean_text(request.POST.get("period", ""))[:40]
    with reporting(request):
        return redirect("run", project_id, runs.start_run(user, project_for(user, project_id), period).number)
    return redirect("monitoring" if period else "review", project_id)
