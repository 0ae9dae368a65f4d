"""The list of projects, and the ways to start and archive one."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from standbook.examples import example_names
from standbook.methodologies.catalogue import all_methodologies
from standbook.quantifying.project import FIRST_STEP, Status
from standbook.quantifying.situation import Situation
from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import signed_in
from standbook.web.common.blobs import read_upload
from standbook.web.common.views import paged, reading, reporting
from standbook.web.projects.models import Project, RunResult
from standbook.web.projects.permissions import homes_for_projects, project_for, visible_projects
from standbook.web.projects.services import drafts, folders
from standbook.web.projects.services.runs import still_holds
from standbook.web.workspace.forms import NewProjectForm, OwnerForm, SituationForm, require_a_home


def project_list(request: HttpRequest) -> dict[str, Any]:
    """For the home page."""
    user = signed_in(request)
    archived = "archived" in request.GET
    latest = RunResult.objects.filter(run__project=OuterRef("pk")).order_by("-run__number").values("pk")[:1]
    projects = visible_projects(user)
    page = paged(request, projects.filter(archived=archived).annotate(latest_result=Subquery(latest)))
    results = (
        RunResult.objects.select_related("run").defer("run__inputs").in_bulk([each.latest_result for each in page])
    )
    changed = (
        results[each.latest_result]
        for each in page
        if each.latest_result and results[each.latest_result].run.inputs_sha256 != each.inputs_sha256
    )
    return {
        "page": page,
        "stale": {each.pk for each in changed if not still_holds(each.run)},
        "rows": [(each, results.get(each.latest_result), all_methodologies()[each.methodology]) for each in page],
        "archived": archived,
        "has_archived": projects.filter(archived=True).exists(),
        "can_create": homes_for_projects(user).exists(),
        "held_edits": user.held_edits.filter(project__in=projects).select_related("project"),
    }


@login_required
def new_project(request: HttpRequest) -> HttpResponse:
    user = require_a_home(signed_in(request))
    is_blank = "methodology" in request.POST
    blank = NewProjectForm(user, request.POST if is_blank else None)
    if request.method == "POST" and (not is_blank or blank.is_valid()):
        with reporting(request):
            return redirect("step", _create(request, user, blank).pk, FIRST_STEP)
    questions = SituationForm(request.GET)
    fits = [(each, list(each.why_unfit(questions.situation))) for each in all_methodologies().values()]
    context = {
        "questions": questions,
        "is_answered": questions.situation != Situation(),
        "blank": blank,
        "import_owner": OwnerForm(user, auto_id="import_%s"),
        "example_owner": OwnerForm(user, auto_id="example_%s"),
        "methodologies": sorted(fits, key=lambda fit: (bool(fit[1]), not fit[0].is_in_use)),
        "examples": example_names().items(),
    }
    return render(request, "projects/new.html", context)


def _create(request: HttpRequest, user: User, blank: NewProjectForm) -> Project:
    if blank.is_bound:
        return folders.create_empty(user, methodology=request.POST["methodology"], **blank.cleaned_data)
    organisation = OwnerForm(user, request.POST).chosen()
    if "example" in request.POST:
        return folders.create_from_example(user, organisation, request.POST["example"])
    project, notices = folders.import_archive(user, organisation, *read_upload(request.FILES.get("file")))
    for notice in notices:
        messages.warning(request, notice)
    return project


@reading
def open_project(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """At the first step that needs work."""
    sheets = drafts.load(project_for(signed_in(request), project_id)).sheets_for()
    unfinished = (sheet.key for sheet in sheets if sheet.status in (Status.ERROR, Status.INCOMPLETE))
    return redirect("step", project_id, next(unfinished, FIRST_STEP))


@login_required
@require_POST
def archive(request: HttpRequest, project_id: UUID) -> HttpResponse:
    user = signed_in(request)
    archived = "reopen" not in request.POST
    folders.set_archived(user, project_for(user, project_id), archived)
    if archived:
        messages.success(request, "The project is archived. It can still be read, exported and reopened.")
    return redirect("files", project_id)
