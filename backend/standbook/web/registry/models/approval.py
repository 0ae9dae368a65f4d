"""What is before the registry, and what it has registered."""

from typing import Any

from django.db import models

from standbook.quantifying.outcome import UnitType
from standbook.web.accounts.models import Organisation, User
from standbook.web.common.models import AppendOnly, Identified
from standbook.web.jobs.models import Job
from standbook.web.projects.models import Project
from standbook.web.verification.models import Review, Submission


def code_of(listing_id: int) -> str:
    return f"SB{listing_id}"


def units_of(unit_type: str) -> str:
    return "tonnes" if unit_type == UnitType.TONNE else f"{unit_type}s"


class Listing(models.Model):
    """A registered project. It holds what was validated, and nothing of the draft."""

    class Status(models.TextChoices):
        REGISTERED = "registered", "Registered"
        SUSPENDED = "suspended", "Suspended"
        CLOSED = "closed", "Closed"

    project = models.OneToOneField(Project, models.PROTECT, related_name="listing")
    proponent = models.ForeignKey(Organisation, models.PROTECT, related_name="listings")
    plan = models.ForeignKey(Submission, models.PROTECT, related_name="+", help_text="The revision last accepted.")
    status = models.CharField(max_length=20, choices=Status, default=Status.REGISTERED)
    is_frozen = models.BooleanField(default=False, help_text="Nobody can move or use its credits.")
    listed_at = models.DateTimeField(auto_now_add=True)
    name = models.TextField()
    country = models.CharField(max_length=200)
    methodology = models.CharField(max_length=40)
    unit_type = models.CharField(max_length=10)
    first_day = models.DateField()
    last_day = models.DateField(help_text="Of crediting.")
    committed_until = models.DateField(help_text="Closing before this day is leaving early.")
    verified_until = models.DateField(help_text="The day before the next period starts.")
    area_ha = models.FloatField()
    latitude = models.FloatField()
    longitude = models.FloatField()
    outline = models.JSONField(help_text="Rings of longitude and latitude, simplified.")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.code} {self.name}"

    def get_absolute_url(self) -> str:
        return f"/listings/{self.pk}/"

    @property
    def code(self) -> str:
        return code_of(self.pk)

    @property
    def units(self) -> str:
        return units_of(self.unit_type)

    @property
    def accounted(self) -> "models.QuerySet[Any]":
        """Its issuances that have not been undone, oldest first."""
        return self.issuances.filter(annulment=None)

    @property
    def last_accounted(self) -> Submission | None:
        issuance = self.accounted.select_related("case__review").last()
        return issuance.case.review.latest if issuance else None


class Claim(models.Model):
    """The land and the years that a live submission, or a registered project, lays claim to."""

    review = models.OneToOneField(Review, models.PROTECT, related_name="claim")
    project = models.ForeignKey(Project, models.PROTECT, related_name="claims")
    shape = models.BinaryField(help_text="Well-known binary, in degrees of WGS 84.")
    west = models.FloatField()
    south = models.FloatField()
    east = models.FloatField()
    north = models.FloatField()
    first_day = models.DateField()
    last_day = models.DateField()

    class Meta:
        indexes = [models.Index(fields=["south", "north", "west", "east"])]

    def __str__(self) -> str:
        return f"Land of {self.review}"


class Override(AppendOnly):
    """Staff have accepted an overlap of up to this many hectares between two projects."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="+")
    other = models.ForeignKey(Project, models.PROTECT, related_name="+")
    hectares = models.FloatField()
    reason = models.TextField()
    user = models.ForeignKey(User, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Overridden by {self.user}: {self.reason}"


class Case(Identified):
    """A review with a favourable opinion, before the registry."""

    class State(models.TextChoices):
        WAITING = "waiting", "Awaiting a decision"
        PROPOSED = "proposed", "Awaiting a second approval"
        APPROVED = "approved", "Approved"
        RETURNED = "returned", "Returned"
        REJECTED = "rejected", "Rejected"
        SUPERSEDED = "superseded", "Superseded"
        UNDONE = "undone", "Approved, and since undone"

    PENDING = (State.WAITING, State.PROPOSED)

    review = models.OneToOneField(Review, models.PROTECT, related_name="case")
    state = models.CharField(max_length=20, choices=State, default=State.WAITING, db_index=True)
    reason = models.TextField(blank=True)
    job = models.OneToOneField(Job, models.PROTECT, related_name="+", help_text="It recomputes the submission.")
    recomputation = models.JSONField(null=True)
    proposed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    proposal = models.JSONField(null=True)
    publishing = models.OneToOneField(Job, models.PROTECT, null=True, related_name="+")
    checks = models.JSONField(null=True, help_text="As they stood when it was decided.")
    plan_changes = models.JSONField(null=True, help_text="Likewise.")

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return str(self.review)

    def get_absolute_url(self) -> str:
        return f"/cases/{self.pk}/"

    @property
    def listing(self) -> Listing | None:
        return Listing.objects.filter(project=self.review.project_id).first()

    @property
    def may_hide_loss(self) -> bool:
        """Whether it was approved, as earning nothing, though its measurements failed a check."""
        return any(each.get("may_hide_loss") for each in self.checks or ())


class Variance(Identified):
    """Two members of staff have let a case through failed checks. It holds for those failures, word for word."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="variances")
    failures = models.JSONField(help_text="Each with the key, the name and the text of its check.")
    reason = models.TextField()
    proposed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    granted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["created_at"]
        constraints = [
            models.CheckConstraint(condition=~models.Q(proposed_by=models.F("granted_by")), name="two_people_vary")
        ]

    def __str__(self) -> str:
        return self.reason


class PublicDocument(AppendOnly):
    case = models.ForeignKey(Case, models.PROTECT, related_name="documents")
    name = models.CharField(max_length=20)
    title = models.TextField()
    sha256 = models.CharField(max_length=64)
    pdf_sha256 = models.CharField(max_length=64)

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return f"/registry/documents/{self.pk}/"


class CommitmentPeriod(models.Model):
    first_day = models.DateField(unique=True)
    last_day = models.DateField(unique=True)

    class Meta:
        ordering = ["first_day"]

    def __str__(self) -> str:
        return f"{self.first_day} to {self.last_day}"
