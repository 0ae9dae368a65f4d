"""Runs a job in a worker: claims its row, and writes the result once."""

import logging
import uuid
from collections.abc import Callable
from datetime import timedelta

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F
from django.utils import timezone

from standbook.web.common.errors import USER_ERRORS
from standbook.web.jobs.celery import app
from standbook.web.jobs.leases import lease_end, move, time_limit
from standbook.web.jobs.models import Job, State

log = logging.getLogger(__name__)

Progress = Callable[[int, str], None]
Commit = Callable[[], object]
Handler = Callable[[Job, Progress], Commit]
"""Does the slow work, which may be repeated, and returns the database writes, which happen once."""

HANDLERS: dict[str, Handler] = {}


class _LeaseLostError(Exception):
    """The job was cancelled, or given to another worker."""


@app.task(name="run_job")
def run_job(job_id: str) -> None:
    run(job_id, run_job.request.id)


def run(job_id: str, message_id: str | None = None) -> None:
    """The lease is the message's id, by which the worker's main process renews it."""
    lease = uuid.UUID(message_id) if message_id else uuid.uuid4()
    job = Job.objects.filter(pk=job_id, state=State.QUEUED).first()
    if job is None:
        return
    deadline = timezone.now() + timedelta(seconds=time_limit(job.kind))
    if not move(Job.objects.filter(pk=job_id), "claim", lease=lease, deadline=deadline, attempts=F("attempts") + 1):
        return
    mine = Job.objects.filter(pk=job_id, lease=lease, state=State.RUNNING)

    def progress(percent: int, stage: str) -> None:
        if not mine.update(percent=percent, stage=stage, due_at=lease_end()):
            raise _LeaseLostError

    try:
        commit = HANDLERS[job.kind](job, progress)
        with transaction.atomic():
            if move(mine, "finish", percent=100, stage=""):
                commit()
    except _LeaseLostError:
        return
    except (OperationalError, InterfaceError) as error:
        # Nothing more can be written, so the lease runs out and the sweeper has the job done again.
        log.warning("The database failed during a job: %s", error, extra={"job": job_id})
    except USER_ERRORS as error:
        move(mine, "fail", error=str(error))
    except Exception as error:
        log.exception("A job failed", extra={"job": job_id, "kind": job.kind})
        move(mine, "fail", error=_explain(error, job_id))
    else:
        log.info("A job ended", extra={"job": job_id, "kind": job.kind})


def _explain(error: Exception, job_id: str) -> str:
    cause = error.strerror if isinstance(error, OSError) and error.strerror else type(error).__name__
    return f"The server met a fault ({cause}). Its log has the details under job {job_id}."
