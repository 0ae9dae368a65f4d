"""Which parts of an installation work, as seen from this process."""

from datetime import timedelta

from django.conf import settings
from django.db import Error
from django.utils import timezone

from standbook.web.common.blobs import storage_works
from standbook.web.jobs.celery import app
from standbook.web.jobs.models import Heartbeat


def _worker_is_alive() -> bool:
    return Heartbeat.objects.filter(seen_at__gt=timezone.now() - timedelta(seconds=settings.JOB_LEASE_SECONDS)).exists()


def _queue_works() -> bool:
    try:
        with app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
    except Exception:  # Each broker fails in its own way.
        return False
    return True


def health_of_parts() -> dict[str, bool]:
    parts = {"database": True, "worker": False, "queue": _queue_works(), "storage": storage_works()}
    try:
        parts["worker"] = _worker_is_alive()
    except Error:
        parts["database"] = False
    return parts
