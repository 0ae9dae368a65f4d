"""Writing the audit log, and checking it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction
from django.utils import timezone

from standbook.web.accounts.models import User
from standbook.web.audit.models import Event, Link, canonical

_LOCK = 0x5354414E44


@contextmanager
def in_turn() -> Iterator[None]:
    """One transaction at a time, across all processes. Take this before any other lock."""
    with transaction.atomic():
        # On SQLite, every transaction already holds the one lock for writing.
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LOCK])
        yield


@contextmanager
def as_of_now() -> Iterator[None]:
    """Reads see one moment, and hold up no writer."""
    if connection.in_atomic_block:
        yield
        return
    is_sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED" if is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def head_of(chain: type[Link]) -> tuple[int, str]:
    return chain._default_manager.order_by("-number").values_list("number", "sha256").first() or (0, Link.FIRST)


@in_turn()
def record(user: User | None, action: str, subject: str, /, **details: object) -> None:
    number, previous = head_of(Event)
    event = Event(
        number=number + 1, at=timezone.now(), user=user, action=action, subject=subject, details=canonical(details)
    )
    event.sha256 = event.digest(previous, subject)
    event.save(force_insert=True)


def log_breaks() -> Iterator[str]:
    previous = Link.FIRST
    for number, event in enumerate(Event.objects.order_by("number").iterator(), 1):
        if event.number != number:
            yield f"The audit log's event {number} is missing."
        if event.sha256 != event.digest(previous, event.subject):
            yield f"The audit log's event {event.number} does not match its hash."
        previous = event.sha256
