"""A job's moves and time limits. Every move is one conditional update, so of two that race exactly one happens."""

from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from standbook.web.jobs.models import MOVES, Heartbeat, Job, State

SHORT_KINDS = ("quantify", "mail", "certificate")
"""These have a queue of their own, so that no long job holds them up."""


DERIVING = "deriving"
"""Work that a page asks for by itself, which counts against nobody's limit."""


def lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS)


def move(jobs: QuerySet[Job], name: str, **changes: Any) -> bool:
    sources, target = MOVES[name]
    finished_at = None if target in (State.QUEUED, State.RUNNING) else timezone.now()
    fields = {"state": target, "lease": None, "due_at": lease_end(), "finished_at": finished_at} | changes
    return bool(jobs.filter(state__in=sources).update(**fields))


def time_limit(kind: str) -> float:
    return float(settings.JOB_SECONDS["short" if kind in SHORT_KINDS else "long"])


def record_heartbeat() -> None:
    beat = Heartbeat(pk=1, seen_at=timezone.now())
    Heartbeat.objects.bulk_create([beat], update_conflicts=True, update_fields=["seen_at"], unique_fields=["pk"])
