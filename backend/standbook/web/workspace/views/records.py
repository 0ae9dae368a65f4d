"""A project's files and its history."""

from collections import defaultdict
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from standbook.web.accounts.permissions import signed_in, why_cannot_work
from standbook.web.common.blobs import read_upload
from standbook.web.common.errors import require
from standbook.web.common.views import paged, reading, reporting
from standbook.web.projects.permissions import project_for, why_cannot_edit
from standbook.web.projects.services import drafts, editing, files, history
from standbook.web.workspace.views.frame import frame
from standbook.web.workspace.wizard.rail import field_url


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def file_list(request: HttpRequest, project_id: UUID) -> HttpResponse:
    user = signed_in(request)
    project = project_for(user, project_id)
    if request.method == "POST":
        require(why_cannot_edit(user, project))
        with reporting(request, "The file is attached. Choose it as evidence beside any input."):
            files.attach(user, project, *read_upload(request.FILES.get("file")))
        return redirect("files", project_id)
    uses = defaultdict(list)
    for location, name in drafts.load(project).file_uses():
        uses[name].append((str(location), field_url(project, location)))
    context = frame(request, project, "files") | {
        "files": [(file, uses[file.name]) for file in project.files.all()],
        "can_archive": not why_cannot_work(user, project.organisation),
    }
    return render(request, "projects/files.html", context)


@login_required
@require_POST
def remove_file(request: HttpRequest, project_id: UUID, file_id: UUID) -> HttpResponse:
    user = signed_in(request)
    with reporting(request, "The file is removed."):
        files.detach(user, get_object_or_404(project_for(user, project_id).files, pk=file_id))
    return redirect("files", project_id)


@reading
def change_list(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project = project_for(signed_in(request), project_id)
    page = paged(request, project.changes.select_related("user"))
    changes = history.explained(project, page)
    return render(
        request, "projects/history.html", frame(request, project, "history") | {"page": page, "changes": changes}
    )


@login_required
@require_POST
def restore(request: HttpRequest, project_id: UUID, change_id: UUID) -> HttpResponse:
    user = signed_in(request)
    change = get_object_or_404(project_for(user, project_id).changes, pk=change_id)
    with reporting(request, f"“{change.title}” is as it was before that change."):
        editing.restore_before(user, change)
    return redirect("history", project_id)
