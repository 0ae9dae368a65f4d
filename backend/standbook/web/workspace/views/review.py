"""The last chapter: what is still missing, the checks, and the runs."""

from itertools import groupby
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from standbook.quantifying.outcome import Verdict
from standbook.quantifying.preview import preview
from standbook.quantifying.project import FIRST_STEP
from standbook.questions.values import clean_text
from standbook.web.accounts.permissions import signed_in
from standbook.web.common.views import reading, reporting
from standbook.web.projects.permissions import project_for
from standbook.web.projects.services import drafts, runs
from standbook.web.workspace.views.frame import draft_setter, frame, running_result
from standbook.web.workspace.wizard.rail import field_url, rail


@reading
def review(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project = project_for(signed_in(request), project_id)
    draft = drafts.load(project)
    shown = preview(draft)
    checks = shown.result.outcome.checks if shown.result else []
    by_step = groupby(draft.problems(), key=lambda problem: problem.location.trail[0])
    context = frame(request, project, "wizard") | {
        "rail": rail(project, draft),
        "running": running_result(project, shown, draft_setter(project, draft, FIRST_STEP, shown)),
        "blockers": [(each, field_url(project, each.location)) for each in shown.blockers],
        "steps": [(step, [(each, field_url(project, each.location)) for each in found]) for step, found in by_step],
        "checks": [
            (check, field_url(project, check.location))
            for verdict in reversed(Verdict)
            for check in checks
            if check.verdict is verdict and verdict is not Verdict.PASSED
        ],
        "passed": [(each, field_url(project, each.location)) for each in checks if each.verdict is Verdict.PASSED],
        "missing": len(draft.problems()),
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
