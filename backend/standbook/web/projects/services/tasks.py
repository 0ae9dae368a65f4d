"""A step's slow work, such as optimising a harvest schedule: asking for it, and the job that does it."""

import uuid
from dataclasses import dataclass

from django.http import Http404

from standbook.figures.figure import CalculationError
from standbook.quantifying.project import Sheet, Task
from standbook.questions.problems import InputError, Problem
from standbook.web.accounts.models import User
from standbook.web.common.errors import RefusalError, require
from standbook.web.jobs.models import ACTIVE, Job, State
from standbook.web.jobs.runner import Commit, Handler, Progress
from standbook.web.jobs.services import enqueue
from standbook.web.projects.models import Project, StepTask
from standbook.web.projects.permissions import why_cannot_edit
from standbook.web.projects.services import drafts, files


def task_of(sheet: Sheet) -> Task | None:
    task = sheet.step.task
    return task if task and task.applies(sheet.scope) else None


@dataclass(frozen=True)
class Standing:
    action: str
    needs: Problem | None
    why_due: str
    job: Job | None
    """One that is under way, or that stopped on the present inputs."""


def standing(project: Project, sheet: Sheet) -> Standing | None:
    if (task := task_of(sheet)) is None:
        return None
    latest = project.tasks.filter(page=sheet.key).select_related("job").defer("inputs").first()
    is_current = latest and latest.inputs_sha256 == sheet.scope.project.data.sha256
    job = latest.job if latest and (latest.job.is_active or is_current) else None
    try:
        return Standing(task.action, None, task.why_due(sheet.scope), job)
    except InputError as error:
        return Standing(task.action, error.problems[0], "", job)


def start(user: User, project: Project, key: str) -> Standing:
    """A result that still answers the inputs is kept, since another could be as good and give other tonnes."""
    require(why_cannot_edit(user, project))
    draft = drafts.load(project)
    if (now := standing(project, drafts.sheet_of(draft, key))) is None:
        raise Http404
    if now.needs:
        raise RefusalError(f"It cannot start yet. {now.needs}")
    with drafts.changing(user, project):
        under_way = project.tasks.filter(page=key, inputs_sha256=draft.data.sha256, job__state__in=ACTIVE)
        if not now.why_due or under_way.exists():
            return now
        identity = uuid.uuid4()
        job = enqueue(user, project.organisation, "task", identity)
        StepTask.objects.create(
            id=identity,
            project=project,
            page=key,
            inputs=draft.data.as_json(),
            inputs_sha256=draft.data.sha256,
            job=job,
        )
        return Standing(now.action, None, now.why_due, job)


def _perform(job: Job, progress: Progress) -> Commit:
    asked = StepTask.objects.get(pk=job.subject)
    project = asked.project
    sheet = drafts.draft_from(project, asked.inputs).sheets[asked.page]
    if (task := task_of(sheet)) is None:
        raise RefusalError("This step has nothing to work out.")
    try:
        content = task.perform(sheet.scope, progress)
    except InputError as error:
        raise RefusalError(error.problems[0].message) from None
    except CalculationError as error:
        raise RefusalError(str(error)) from None

    def commit() -> None:
        with drafts.changing(job.started_by, project):
            later = project.tasks.filter(page=asked.page, created_at__gt=asked.created_at, job__state=State.DONE)
            if not later.exists():
                files.replace(job.started_by, project, task.file(sheet.scope), content)

    return commit


HANDLERS: dict[str, Handler] = {"task": _perform}
