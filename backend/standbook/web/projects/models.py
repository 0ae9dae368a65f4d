import uuid

from django.db import models
from django.urls import reverse

from standbook.web.accounts.models import Organisation, User
from standbook.web.common.models import AppendOnly, Identified
from standbook.web.jobs.models import Job


class Project(Identified):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="projects")
    methodology = models.CharField(max_length=40)
    archived = models.BooleanField(default=False)
    updated_at = models.DateTimeField(auto_now=True)

    # Copied from the pages at each change, so that a list of projects need not read them.
    name = models.TextField()
    inputs_sha256 = models.CharField(max_length=64)
    steps_done = models.PositiveIntegerField(default=0)
    steps_needed = models.PositiveIntegerField(default=0)
    answers_for_a_number = models.PositiveIntegerField(null=True)
    answers_to_submit = models.PositiveIntegerField(null=True)

    class Meta:
        ordering = ["-updated_at"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])


class StoredPage(models.Model):
    """The answers on one page of the wizard, right or wrong."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="pages")
    key = models.CharField(max_length=200)
    data = models.JSONField(default=dict)
    version = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_page_per_key")]

    def __str__(self) -> str:
        return self.key


class HeldEdit(models.Model):
    """What someone typed over a version that was no longer current, kept until they decide what stands."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="held_edits")
    key = models.CharField(max_length=200)
    user = models.ForeignKey(User, models.PROTECT, related_name="held_edits")
    base_version = models.PositiveIntegerField()
    data = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "key", "user"], name="one_held_edit")]

    def __str__(self) -> str:
        return f"{self.user} on {self.key}"


class ProjectFile(Identified):
    project = models.ForeignKey(Project, models.PROTECT, related_name="files")
    name = models.CharField(max_length=200)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveBigIntegerField()

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_file_per_name")]

    def __str__(self) -> str:
        return self.name


class Change(AppendOnly):
    class Action(models.TextChoices):
        CREATED = "created", "Created the project"
        EDITED = "edited", "Edited"
        ATTACHED = "attached", "Attached a file"
        DETACHED = "detached", "Removed a file"
        ARCHIVED = "archived", "Archived the project"
        REOPENED = "reopened", "Reopened the project"

    project = models.ForeignKey(Project, models.PROTECT, related_name="changes")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    action = models.CharField(max_length=20, choices=Action)
    title = models.TextField(blank=True, help_text="What was changed, as it was then called.")
    page = models.CharField(max_length=200, blank=True)
    version = models.PositiveIntegerField(null=True)
    before = models.JSONField(default=dict)
    after = models.JSONField(default=dict)

    class Meta:
        ordering = ["-created_at"]
        indexes = [models.Index(fields=["project", "-created_at"])]
        constraints = [models.UniqueConstraint(fields=["project", "page", "version"], name="one_change_per_version")]

    def __str__(self) -> str:
        return f"{self.get_action_display()} {self.title}"


class StepTask(AppendOnly):
    """A project's inputs, frozen when one of its steps was asked for its slow work."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="tasks")
    page = models.CharField(max_length=200)
    inputs = models.JSONField()
    inputs_sha256 = models.CharField(max_length=64)
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"Task of {self.page}"


class Run(AppendOnly):
    """A project's inputs, frozen when it was asked to run."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="runs")
    number = models.PositiveIntegerField()
    period = models.CharField(max_length=40, blank=True, help_text="A monitoring period's id. Blank for ex ante.")
    period_name = models.TextField(blank=True)
    inputs = models.JSONField()
    inputs_sha256 = models.CharField(max_length=64)
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_run_per_number")]

    def __str__(self) -> str:
        return f"Run {self.number}"


class RunResult(AppendOnly):
    run = models.OneToOneField(Run, models.PROTECT, related_name="result")
    summary = models.JSONField()
    documents = models.JSONField(help_text="The SHA-256 of each stored document, by its name.")
    pdf_job = models.OneToOneField(Job, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Result of {self.run}"


class RunPdf(AppendOnly):
    run = models.OneToOneField(Run, models.PROTECT, related_name="pdf")
    documents = models.JSONField(help_text="The SHA-256 of each document's PDF.")

    def __str__(self) -> str:
        return f"PDF of {self.run}"


class Derived(models.Model):
    """The answer to a question that takes too long for a request. It can always be worked out again."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="derived")
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    slot = models.CharField(max_length=64, help_text="The hash of the question. Each keeps only its latest answer.")
    key = models.CharField(max_length=64, help_text="The hash of all that the answer rests on.")
    question = models.JSONField()
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    answer = models.BinaryField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "slot"], name="one_answer_per_question")]

    def __str__(self) -> str:
        return self.slot
