"""Starting, cancelling and retrying jobs, and sweeping up after a failure."""

import logging
from collections.abc import Callable
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from standbook.web.accounts.models import Organisation, User
from standbook.web.accounts.permissions import why_cannot_work
from standbook.web.common.errors import ConflictError, LimitError, require
from standbook.web.jobs.celery import app
from standbook.web.jobs.leases import DERIVING, SHORT_KINDS, lease_end, move, record_heartbeat, time_limit
from standbook.web.jobs.models import ACTIVE, Job, State
from standbook.web.jobs.runner import run_job

log = logging.getLogger(__name__)


CHORES: list[Callable[[], object]] = []
"""What other apps have done at each sweep."""


def enqueue(user: User, organisation: Organisation, kind: str, subject: UUID, *, is_follow_up: bool = False) -> Job:
    """What follows from another job or from a decision is never refused."""
    if not is_follow_up:
        _require_room(organisation)
    job = Job.objects.create(organisation=organisation, started_by=user, kind=kind, subject=subject, due_at=lease_end())
    _announce(job.pk, kind)
    return job


def _require_room(organisation: Organisation) -> None:
    if (active := organisation.jobs.filter(state__in=ACTIVE).exclude(kind=DERIVING).count()) >= organisation.limit(
        "active_jobs"
    ):
        raise LimitError(f"{organisation} has {active} jobs waiting or running, which is its limit. Let one end first.")


def _announce(job_id: UUID, kind: str) -> None:
    queue = settings.CELERY_TASK_DEFAULT_QUEUE + ("-long" if kind not in SHORT_KINDS else "")

    def send() -> None:
        try:
            # The sweeper fails an overdue job with its reason. Celery then frees the process that is stuck on it.
            run_job.apply_async((str(job_id),), queue=queue, time_limit=time_limit(kind) + settings.JOB_SWEEP_SECONDS)
        except Exception as error:  # Each broker fails in its own way, and the sweeper announces the job again.
            log.warning("A job could not be announced: %s", error, extra={"job": job_id})

    transaction.on_commit(send)


def cancel(user: User, job: Job) -> None:
    require(why_cannot_work(user, job.organisation))
    if not move(Job.objects.filter(pk=job.pk), "cancel", error=f"Cancelled by {user}."):
        raise ConflictError("This job has already ended.")


def retry(user: User, job: Job) -> None:
    require(why_cannot_work(user, job.organisation))
    _require_room(job.organisation)
    run_again(job)


def run_again(job: Job) -> None:
    if not move(Job.objects.filter(pk=job.pk), "retry", attempts=0, percent=0, stage="", error=""):
        raise ConflictError("Only a job that failed or was cancelled can be run again.")
    _announce(job.pk, job.kind)


@app.task(name="sweep")
def sweep() -> None:
    """Pick up after a worker that died, and after a broker that lost a message."""
    record_heartbeat()
    for job in Job.objects.filter(state=State.RUNNING, deadline__lt=timezone.now()):
        error = f"It took longer than the {time_limit(job.kind):g} seconds that such a job may."
        move(Job.objects.filter(pk=job.pk, lease=job.lease), "fail", error=error)
    overdue = Job.objects.filter(due_at__lt=timezone.now())
    error = (
        f"The worker stopped {settings.JOB_MAX_ATTEMPTS} times while on this job. It may lack memory, or its database."
    )
    move(overdue.filter(attempts__gte=settings.JOB_MAX_ATTEMPTS), "fail", error=error)
    for job_id, kind in overdue.filter(state__in=ACTIVE).values_list("pk", "kind"):
        this = overdue.filter(pk=job_id)
        if move(this, "requeue", percent=0, stage="") or this.filter(state=State.QUEUED).update(due_at=lease_end()):
            _announce(job_id, kind)
    for chore in CHORES:
        chore()
