"""A step of the wizard. Saving answers with the whole page, from which the script takes what has changed."""

from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field, replace
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

from standbook.files.exports import exports_of
from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.questions.fields import Raw
from standbook.questions.storage import normalise
from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import signed_in
from standbook.web.common.errors import USER_ERRORS, RefusalError, require
from standbook.web.inventory.services import imports
from standbook.web.projects.models import Project
from standbook.web.projects.permissions import project_for, why_cannot_edit
from standbook.web.projects.services import drafts, editing, files, tasks
from standbook.web.projects.services.drafts import Draft
from standbook.web.projects.services.editing import Conflict, Prefer, StaleEditError
from standbook.web.workspace.views.frame import frame, running_result
from standbook.web.workspace.wizard import actions, posted
from standbook.web.workspace.wizard.actions import Feedback
from standbook.web.workspace.wizard.filled import leave_unedited_blank
from standbook.web.workspace.wizard.form import Form, matrix_of
from standbook.web.workspace.wizard.import_panel import import_panel
from standbook.web.workspace.wizard.number_format import decimal_mark, settle_commas
from standbook.web.workspace.wizard.outcome import outcome_of
from standbook.web.workspace.wizard.rail import field_rail, field_url, link_after, rail, sequence

_JOB_BUTTONS: dict[str, Callable[[User, Project, str], object]] = {
    "import": imports.start,
    "cancel-import": imports.cancel,
    "task": tasks.start,
}


@dataclass
class _Shown:
    draft: Draft
    version: int
    conflict: Conflict | None = None
    typed: Raw | None = None
    feedback: Feedback = field(default_factory=Feedback)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def step(request: HttpRequest, project_id: UUID, key: str) -> HttpResponse:
    user = signed_in(request)
    project = project_for(user, project_id)
    state = _save(request, user, project, key) if request.method == "POST" else _open(user, project, key)
    sheet = state.draft.sheets[key]
    # Before the result: if the import ends in between, the page must still say that it is under way, and ask again.
    panel = import_panel(project, sheet) if sheet.step.model is InventoryFiles else None
    task = tasks.standing(project, sheet)
    shown, job = outcome_of(project, state.draft, key)
    in_field = sheet.step.in_field and (request.GET.get("tab") == "field" or sheet not in sequence(state.draft))
    groups = field_rail(project, state.draft) if in_field else rail(project, state.draft, shown)
    widgets = Form(sheet, state.typed, "missing" in request.GET, state.feedback).widgets()
    context = frame(request, project, "field" if in_field else "wizard") | {
        "sheet": sheet,
        "version": state.version,
        "conflict": state.conflict,
        "widgets": widgets,
        "layout": f"wizard/layouts/{sheet.step.template or 'plain'}.html",
        "matrix": lambda: matrix_of(widgets),
        "insight": shown.insight,
        "job": job,
        "is_waiting": state.draft.field_data.is_waiting,
        "rail": groups,
        "next": link_after(groups, key),
        "running": None if sheet.step.in_field else running_result(project, state.draft, shown),
        "panel": panel,
        "task": task,
        "task_needs_url": task and task.needs and field_url(project, task.needs.location),
        "exports": exports_of(sheet).values(),
        "has_result": shown.has_result,
    }
    status = 409 if state.conflict and request.method == "POST" else 200
    return render(request, "wizard/step.html", context, status=status)


def _open(user: User, project: Project, key: str) -> _Shown:
    draft, versions = drafts.load_with_versions(project)
    sheet = drafts.sheet_of(draft, key)
    if held := project.held_edits.filter(key=key, user=user).first():
        conflict = editing.conflict_between(project, sheet, held.data, held.base_version)
        return _Shown(draft.with_page(key, held.data), held.base_version, conflict)
    return _Shown(draft, versions.get(key, 0))


def _whole_number(request: HttpRequest, name: str) -> int:
    text = request.POST.get(name, "")
    if not text.isdecimal() or len(text) > 9:
        raise RefusalError("The form does not say which version it was made from. Load the page again.")
    return int(text)


def _save(request: HttpRequest, user: User, project: Project, key: str) -> _Shown:
    require(why_cannot_edit(user, project))
    fields = drafts.step_of(project, key).fields
    typed = posted.decode(fields, request.POST)
    if mark := decimal_mark(request.headers.get("Accept-Language", "")):
        stored = project.pages.filter(key=key).values_list("data", flat=True).first()
        settle_commas(fields, typed, mark, {each for _, each in posted.flatten(stored, "")})
    version = _whole_number(request, "version")
    feedback = Feedback()
    if "action" in request.POST:
        typed = _act(request, user, project, key, typed, feedback)
    if (step := drafts.step_of(project, key)).fills or any(each.ask.fill and each.ask.long for each in step.fields):
        leave_unedited_blank(drafts.sheet_of(drafts.load(project), key), typed)
    if "idle" in request.POST:  # The page only follows a job, and has nothing of its own to save.
        shown = _open(user, project, key)
        return replace(shown, typed=typed) if shown.version == version and not shown.conflict else shown
    prefer = Prefer(request.POST["prefer"]) if request.POST.get("prefer") in list(Prefer) else None
    seen_version = _whole_number(request, "seen_version") if prefer else None
    try:
        draft, saved_version = editing.save_page(user, project, key, typed, version, prefer, seen_version)
    except StaleEditError as stale:
        raw = normalise(fields, typed)
        editing.hold_edit(user, project, key, raw, version)
        return _Shown(drafts.load(project).with_page(key, raw), version, stale.conflict, typed, feedback)
    if start := _JOB_BUTTONS.get(request.POST.get("start", "")):
        with suppress(RefusalError):  # The panel says what it still needs.
            start(user, project, key)
    return _Shown(draft, saved_version, None, None if prefer else typed, feedback)


def _act(request: HttpRequest, user: User, project: Project, key: str, typed: Raw, feedback: Feedback) -> Raw:
    """An action that fails leaves the page as it was typed, which is then saved all the same."""
    fields = drafts.step_of(project, key).fields
    sheet = drafts.sheet_of(drafts.load(project).with_page(key, normalise(fields, typed)), key)
    changed = deepcopy(typed)

    def attach(name: str, content: bytes) -> str:
        return files.attach(user, project, name, content).name

    try:
        actions.apply(sheet, changed, request.POST, request.FILES.get("file"), attach, feedback)
        normalise(fields, changed)
    except USER_ERRORS as error:
        feedback.fail(error)
        return typed
    return changed
