"""Work that grows with a project. A job does it once, and it is stored under the hash of its inputs."""

import hashlib
import json
import time
import uuid
from collections.abc import Callable
from datetime import timedelta
from importlib import import_module
from typing import Any

from django.conf import settings
from django.db import connection, transaction
from django.utils import timezone

from standbook.web.common.errors import ConflictError, RefusalError
from standbook.web.common.patience import IS_PATIENT
from standbook.web.jobs.leases import DERIVING, move
from standbook.web.jobs.models import Job
from standbook.web.jobs.runner import Commit, Handler, Progress
from standbook.web.jobs.services import enqueue
from standbook.web.projects.models import Derived, Project

WORK: dict[str, Callable[[Project, list[Any], Any, Progress], bytes]] = {}
"""By name. Each is given its arguments, and the inputs as they were when it was asked."""
_WAIT_SECONDS, _POLL_SECONDS = 90, 0.2
_TRY_AGAIN_AFTER = timedelta(minutes=1)


class StillWorkingError(RefusalError):
    status = 503

    def __init__(self, job: Job) -> None:
        failed = f"This could not be worked out, and is tried again in a minute. {job.error}"
        super().__init__("This is being worked out. Try again in a moment." if job.is_active else failed)
        self.job = job


def _hash(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def _start(project: Project, slot: str, key: str, question: list[Any]) -> None:
    with transaction.atomic():
        Project.objects.select_for_update().get(pk=project.pk)
        earlier = project.derived.filter(slot=slot)
        if earlier.filter(key=key, job__finished_at=None).exists():
            return
        move(Job.objects.filter(pk__in=earlier.values("job")), "cancel", error="The project has changed since.")
        earlier.delete()
        identity, user = uuid.uuid4(), project.changes.select_related("user").latest("created_at").user
        job = enqueue(user, project.organisation, DERIVING, identity, is_follow_up=True)
        Derived.objects.create(id=identity, project=project, slot=slot, key=key, question=question, job=job)


def answer(project: Project, name: str, arguments: list[Any], version: object = "", inputs: object = None) -> bytes:
    """Raises StillWorkingError until a job has stored it. `version` stands for all else that it rests on."""
    slot, key = _hash(name, arguments), _hash(name, arguments, version)
    current = project.derived.filter(slot=slot, key=key).select_related("job").defer("question")
    found = current.first()
    ended = found and found.answer is None and found.job and found.job.finished_at
    if found is None or (ended and timezone.now() > ended + _TRY_AGAIN_AFTER):
        _start(project, slot, key, [name, arguments, inputs])
        found = current.first()
    # Inside a transaction the job has not been announced yet, and a lock may be held.
    until = time.monotonic() + _WAIT_SECONDS * (IS_PATIENT.get() and not connection.in_atomic_block)
    while found and found.answer is None and found.job and found.job.is_active and time.monotonic() < until:
        time.sleep(_POLL_SECONDS)
        found = current.first()
    if found and found.answer is not None:
        return bytes(found.answer)
    if found is None or found.job is None:
        raise ConflictError("The project has changed meanwhile. Try again.")
    raise StillWorkingError(found.job)


def answer_now(project: Project, name: str, arguments: list[Any]) -> bytes:
    """For a caller that cannot come back, such as another job. It must rest on its arguments alone."""
    slot, key = _hash(name, arguments), _hash(name, arguments, "")
    if stored := project.derived.filter(slot=slot, answer__isnull=False).values_list("answer", flat=True).first():
        return bytes(stored)
    content = WORK[name](project, arguments, None, lambda percent, stage: None)
    details = {"key": key, "question": [name, arguments, None], "answer": content}
    Derived.objects.update_or_create(project=project, slot=slot, defaults=details)
    return content


def _derive(job: Job, progress: Progress) -> Commit:
    if (asked := Derived.objects.filter(pk=job.subject, answer=None).first()) is None:
        return lambda: None
    name, arguments, inputs = asked.question
    import_module(settings.ROOT_URLCONF)  # The pages enter their work as they are loaded.
    content = WORK[name](asked.project, arguments, inputs, progress)
    return lambda: Derived.objects.filter(pk=asked.pk).update(answer=content, question=[name, arguments, None])


HANDLERS: dict[str, Handler] = {DERIVING: _derive}
