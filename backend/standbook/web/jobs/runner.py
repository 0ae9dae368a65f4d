"""Runs a job in a worker: claims its row, keeps the lease alive, and writes the result once."""

import logging
import threading
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from standbook.web.common.errors import USER_ERRORS
from standbook.web.jobs.celery import app
from standbook.web.jobs.leases import lease_end, move, record_heartbeat, time_limit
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
    run(job_id)


def run(job_id: str) -> None:
    lease = uuid.uuid4()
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
        with _renewing(mine):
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


@contextmanager
def _renewing(mine: QuerySet[Job]) -> Iterator[None]:
    stopped = threading.Event()

    def renew() -> None:
        while not stopped.wait(settings.JOB_LEASE_SECONDS / 4):
            try:
                mine.update(due_at=lease_end())
                record_heartbeat()
            except DatabaseError:
                log.exception("A job's lease could not be renewed")
            finally:
                connection.close()

    thread = threading.Thread(target=renew, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopped.set()
        thread.join()
