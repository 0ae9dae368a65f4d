from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse

from standbook.web.accounts.models import Organisation, User
from standbook.web.common.models import AppendOnly, Identified
from standbook.web.jobs.models import Job
from standbook.web.projects.models import Project, Run


class Policy(models.Model):
    """The one row holds what the registry has set."""

    materiality_pct = models.FloatField(default=5)
    verification_years = models.PositiveSmallIntegerField(default=5)
    grace_months = models.PositiveSmallIntegerField(default=12)

    def __str__(self) -> str:
        return "The registry's rules"

    @classmethod
    def current(cls) -> "Policy":
        return cls.objects.first() or cls(pk=1)


class State(models.TextChoices):
    SUBMITTED = "submitted", "Awaiting acceptance"
    IN_REVIEW = "in_review", "Under review"
    TECHNICAL_REVIEW = "technical_review", "In technical review"
    CONCLUDED = "concluded", "Concluded"
    DECLINED = "declined", "Declined"
    WITHDRAWN = "withdrawn", "Withdrawn"


OPEN = (State.SUBMITTED, State.IN_REVIEW, State.TECHNICAL_REVIEW)


class Review(Identified):
    """One body's validation of a project, or its verification of one period."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="reviews")
    body = models.ForeignKey(Organisation, models.PROTECT, related_name="reviews")
    period = models.CharField(max_length=40, blank=True)
    title = models.TextField()
    project_name = models.TextField(help_text="As last submitted, since the draft's is not the body's to see.")
    state = models.CharField(max_length=20, choices=State, default=State.SUBMITTED)
    materiality_pct = models.FloatField(help_text="As the registry had set it when the review began.", default=5)

    class Meta:
        ordering = ["-created_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "period"], condition=models.Q(state__in=OPEN), name="one_open_review"
            )
        ]

    def __str__(self) -> str:
        return f"{self.title}: {self.project_name}"

    def get_absolute_url(self) -> str:
        return reverse("submitted", args=[self.pk])

    def refresh_from_db(self, *args: Any, **kwargs: Any) -> None:
        self.__dict__.pop("latest", None)
        super().refresh_from_db(*args, **kwargs)

    @cached_property
    def latest(self) -> "Submission":
        return self.submissions.select_related("run__result").defer("run__inputs").latest("revision")

    @property
    def opinion(self) -> "Opinion | None":
        """The one that is signed, or that awaits its signature."""
        has_one = self.state in (State.TECHNICAL_REVIEW, State.CONCLUDED)
        return self.opinions.latest("created_at") if has_one else None


class Submission(AppendOnly):
    review = models.ForeignKey(Review, models.PROTECT, related_name="submissions")
    revision = models.PositiveIntegerField()
    run = models.ForeignKey(Run, models.PROTECT, related_name="submissions")
    software_version = models.CharField(max_length=20)
    sha256 = models.CharField(max_length=64)
    first_day = models.DateField(help_text="Of the period, or for a validation, of crediting.")
    last_day = models.DateField()
    note = models.TextField(blank=True)
    job = models.OneToOneField(Job, models.PROTECT, related_name="+", help_text="It makes the package.")

    class Meta:
        ordering = ["-revision"]
        constraints = [models.UniqueConstraint(fields=["review", "revision"], name="one_submission_per_revision")]

    def __str__(self) -> str:
        return f"Revision {self.revision}"

    def get_absolute_url(self) -> str:
        return f"{self.review.get_absolute_url()}revisions/{self.revision}/"

    @property
    def summary(self) -> dict[str, Any]:
        found: dict[str, Any] = self.run.result.summary
        return found

    @property
    def net_tco2e(self) -> float:
        return float(self.summary["totals"]["net_tco2e"])


class Package(AppendOnly):
    submission = models.OneToOneField(Submission, models.PROTECT, related_name="package")
    sha256 = models.CharField(max_length=64)
    workbook_sha256 = models.CharField(max_length=64)
    pdfs = models.JSONField(help_text="The SHA-256 of each document's PDF.")

    def __str__(self) -> str:
        return f"Package of {self.submission}"


class TeamMember(models.Model):
    """Stood down rather than deleted, since who once served bears on who may sign and approve."""

    class Role(models.TextChoices):
        LEAD = "lead", "Lead verifier"
        MEMBER = "member", "Verifier"
        REVIEWER = "reviewer", "Technical reviewer"

    review = models.ForeignKey(Review, models.PROTECT, related_name="team")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    role = models.CharField(max_length=20, choices=Role)
    is_serving = models.BooleanField(default=True)

    class Meta:
        ordering = ["role", "pk"]

    def __str__(self) -> str:
        return f"{self.user}, {self.get_role_display().lower()}"


class Finding(Identified):
    class Kind(models.TextChoices):
        CORRECTIVE = "CAR", "Corrective action request"
        CLARIFICATION = "CL", "Clarification request"
        FORWARD = "FAR", "Forward action request"

    class State(models.TextChoices):
        OPEN = "open", "Open"
        ANSWERED = "answered", "Answered"
        CLOSED = "closed", "Closed"

    project = models.ForeignKey(Project, models.PROTECT, related_name="findings")
    number = models.PositiveIntegerField()
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+", help_text="What it was raised on.")
    reviews = models.ManyToManyField(Review, related_name="findings", help_text="That one, and those it is carried to.")
    kind = models.CharField(max_length=3, choices=Kind)
    title = models.TextField()
    pin = models.TextField()
    place = models.TextField(help_text="The pin, in words.")
    address = models.TextField(help_text="The pin, within a revision's pages.")
    state = models.CharField(max_length=20, choices=State, default=State.OPEN)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_finding_per_number")]

    def __str__(self) -> str:
        return f"{self.kind} {self.number}"


class Comment(AppendOnly):
    finding = models.ForeignKey(Finding, models.PROTECT, related_name="thread")
    review = models.ForeignKey(Review, models.PROTECT, related_name="comments")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    act = models.CharField(max_length=20, help_text="Raised, Answered, Replied, Closed or Reopened.")
    text = models.TextField()
    file_name = models.CharField(max_length=200, blank=True)
    file_sha256 = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return f"{self.act} by {self.user}"


class Misstatement(Identified):
    review = models.ForeignKey(Review, models.PROTECT, related_name="misstatements")
    description = models.TextField()
    tonnes = models.FloatField(help_text="t CO₂e. Negative where the result is understated.")
    finding = models.ForeignKey(Finding, models.PROTECT, null=True, related_name="+")
    cleared = models.TextField(blank=True, help_text="Why it no longer counts.")
    origin = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="+", help_text="As another review first logged it."
    )

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.description[:100]

    def get_absolute_url(self) -> str:
        return f"{self.review.get_absolute_url()}misstatements/{self.pk}/"


class Checklist(models.Model):
    review = models.ForeignKey(Review, models.PROTECT, related_name="checklists")
    step = models.CharField(max_length=200)
    step_sha256 = models.CharField(max_length=64, help_text="Of the answers and files that were checked.")
    checked = models.JSONField()
    note = models.TextField(blank=True)
    user = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["review", "step"], name="one_checklist_per_step")]

    def __str__(self) -> str:
        return self.step


class Opinion(AppendOnly):
    class Kind(models.TextChoices):
        POSITIVE = "positive", "Positive"
        QUALIFIED = "qualified", "Qualified"
        ADVERSE = "adverse", "Adverse"

    class Assurance(models.TextChoices):
        REASONABLE = "reasonable", "Reasonable"
        LIMITED = "limited", "Limited"

    review = models.ForeignKey(Review, models.PROTECT, related_name="opinions")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    work = models.TextField()
    statement = models.TextField()
    vintages = models.JSONField(help_text="Each with its net_tco2e, buffer_tco2e and issuable_tco2e.")
    materiality_pct = models.FloatField()
    assurance = models.CharField(max_length=20, choices=Assurance, blank=True)
    scope = models.TextField(blank=True)
    accreditation = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.get_kind_display()} opinion"

    @property
    def is_favourable(self) -> bool:
        return self.kind != self.Kind.ADVERSE


class Signature(AppendOnly):
    """The technical reviewer's. It freezes the report."""

    review = models.OneToOneField(Review, models.PROTECT, related_name="signature")
    opinion = models.OneToOneField(Opinion, models.PROTECT, related_name="+")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    report_sha256 = models.CharField(max_length=64)
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Signed by {self.user}"


class Retraction(AppendOnly):
    """The body has withdrawn its signed opinion. The opinion and its report stay on record."""

    review = models.OneToOneField(Review, models.PROTECT, related_name="retraction")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    reason = models.TextField()

    def __str__(self) -> str:
        return f"Withdrawn by {self.user}"


class Draw(AppendOnly):
    review = models.ForeignKey(Review, models.PROTECT, related_name="draws")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    step = models.CharField(max_length=200, help_text="The inventory's.")
    title = models.TextField()
    seed = models.CharField(max_length=32)
    order = models.JSONField(help_text="Pairs of a stratum and its plots.")
    reason = models.TextField(blank=True, help_text="Why it was drawn again.")

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"Draw of {self.title}"

    def get_absolute_url(self) -> str:
        return f"{self.review.get_absolute_url()}draws/{self.pk}/"


class Analysis(AppendOnly):
    """Something that a verifier asked to have worked out. It changes nothing that was submitted."""

    class Kind(models.TextChoices):
        WHAT_IF = "what_if", "What-if"
        SIMULATION = "simulation", "Monte Carlo"
        CRUISE = "cruise", "Check cruise"

    review = models.ForeignKey(Review, models.PROTECT, related_name="analyses")
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    draw = models.ForeignKey(Draw, models.PROTECT, null=True, related_name="analyses")
    kind = models.CharField(max_length=20, choices=Kind)
    title = models.TextField()
    given = models.JSONField()
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return f"{self.review.get_absolute_url()}analyses/{self.pk}/"


class AnalysisResult(AppendOnly):
    analysis = models.OneToOneField(Analysis, models.PROTECT, related_name="result")
    headline = models.TextField()
    values = models.JSONField(help_text="Unrounded.")
    blocks = models.JSONField()
    table_sha256 = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return self.headline


class Working(AppendOnly):
    """Something slow that follows from a submission alone, or from it and other submissions, kept once it is known."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="workings")
    key = models.CharField(max_length=64, help_text="The hash of the question and the software's version.")
    found = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["submission", "key"], name="one_working_per_key")]

    def __str__(self) -> str:
        return f"Working of {self.submission}"
