from django.db import models

from standbook.web.accounts.models import Organisation, User
from standbook.web.common.models import AppendOnly, Identified


class State(models.TextChoices):
    QUEUED = "queued", "Waiting"
    RUNNING = "running", "Running"
    DONE = "done", "Done"
    FAILED = "failed", "Failed"
    CANCELLED = "cancelled", "Cancelled"


ACTIVE = (State.QUEUED, State.RUNNING)

# Each move, with the states that it can start from and the one that it leads to.
MOVES = {
    "claim": ((State.QUEUED,), State.RUNNING),
    "finish": ((State.RUNNING,), State.DONE),
    "fail": ((State.RUNNING,), State.FAILED),
    "requeue": ((State.RUNNING,), State.QUEUED),
    "cancel": (ACTIVE, State.CANCELLED),
    "retry": ((State.FAILED, State.CANCELLED), State.QUEUED),
}


class Job(Identified):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="jobs")
    started_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=40)
    subject = models.UUIDField(help_text="What it works on, such as a run.")
    state = models.CharField(max_length=20, choices=State, default=State.QUEUED, db_index=True)
    percent = models.PositiveSmallIntegerField(default=0)
    stage = models.CharField(max_length=200, blank=True)
    error = models.TextField(blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    lease = models.UUIDField(null=True)
    due_at = models.DateTimeField(help_text="When the sweeper steps in, unless a worker has claimed or renewed it.")
    deadline = models.DateTimeField(null=True, help_text="When the present attempt runs out of time.")
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"

    @property
    def is_active(self) -> bool:
        return self.state in ACTIVE

    @property
    def can_retry(self) -> bool:
        return self.state in MOVES["retry"][0]


class Printed(AppendOnly):
    """The PDF that a job made."""

    job = models.OneToOneField(Job, models.PROTECT, related_name="printed")
    sha256 = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.sha256


class Heartbeat(models.Model):
    """The one row says when a worker last showed that it works."""

    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Worker seen at {self.seen_at}"
