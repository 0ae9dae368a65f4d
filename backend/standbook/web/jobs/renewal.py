"""A worker's main process renews its children's leases, since a job can keep every thread of its own from running."""

import logging
import threading
import time

from celery.signals import worker_ready
from django.conf import settings
from django.db import Error, connection

from standbook.web.jobs.leases import lease_end, record_heartbeat
from standbook.web.jobs.models import Job, State

log = logging.getLogger(__name__)


def renew(message_ids: list[str]) -> None:
    if message_ids and Job.objects.filter(lease__in=message_ids, state=State.RUNNING).update(due_at=lease_end()):
        record_heartbeat()


def _keep_renewing() -> None:
    from celery.worker import state  # A job leaves this list when its process ends, however it does.

    while True:
        time.sleep(settings.JOB_LEASE_SECONDS / 4)
        try:
            renew([each.id for each in list(state.active_requests) if each.name == "run_job"])
        except (Error, RuntimeError):
            log.exception("The leases could not be renewed")
        finally:
            connection.close()


@worker_ready.connect
def _start(**details: object) -> None:
    threading.Thread(target=_keep_renewing, daemon=True).start()
