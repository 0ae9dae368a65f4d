import hashlib
import json
from datetime import UTC
from typing import Any, ClassVar

from django.db import models

from standbook.web.accounts.models import User
from standbook.web.common.models import Unchanging


def canonical(data: object) -> str:
    return json.dumps(data, sort_keys=True, separators=(",", ":"), default=str)


class Link(Unchanging):
    """One of a chain, in which each hash covers the one before."""

    FIRST: ClassVar[str] = "0" * 64

    number = models.BigIntegerField(primary_key=True)
    at = models.DateTimeField()
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    action = models.CharField(max_length=60)
    details = models.TextField(help_text="JSON, as text so that every database keeps the same bytes.")
    sha256 = models.CharField(max_length=64, unique=True)

    class Meta:
        abstract = True

    @property
    def facts(self) -> dict[str, Any]:
        found: dict[str, Any] = json.loads(self.details)
        return found

    def digest(self, previous: str, content: object = None) -> str:
        at = self.at.astimezone(UTC).isoformat(timespec="microseconds")
        parts = [previous, self.number, at, self.user_id, self.action, self.details, content]
        return hashlib.sha256(canonical(parts).encode()).hexdigest()


class Event(Link):
    subject = models.CharField(max_length=200, db_index=True, help_text="The address of what it was done to.")

    def __str__(self) -> str:
        return f"Event {self.number}"


class Attempt(models.Model):
    """A request that was carried out, by its idempotency key."""

    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    key = models.CharField(max_length=64)
    fingerprint = models.CharField(max_length=64)
    address = models.CharField(max_length=200)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_attempt_per_key")]

    def __str__(self) -> str:
        return self.key
