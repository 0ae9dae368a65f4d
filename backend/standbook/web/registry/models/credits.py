"""Issuances, the ledger, and the records around its transactions. None of them holds a balance."""

from django.db import models
from django.db.models import F, Q

from standbook.web.accounts.models import Organisation, User
from standbook.web.audit.models import Link
from standbook.web.common.models import AppendOnly, Identified, Unchanging
from standbook.web.jobs.models import Job
from standbook.web.registry.models.approval import Case, Listing, code_of, units_of


class Transaction(Link):
    class Action(models.TextChoices):
        ISSUANCE = "issuance", "Issued"
        OFFER = "offer", "Offered for transfer"
        TRANSFER = "transfer", "Transferred"
        RECALL = "recall", "Offer ended"
        RETIREMENT = "retirement", "Retired"
        CANCELLATION = "cancellation", "Cancelled"
        REVERSAL = "reversal", "Cancelled for a reversal"
        EXPIRY = "expiry", "Expired"
        UNDO = "undo", "Undone by the registry"

    undoes = models.OneToOneField("self", models.PROTECT, null=True, related_name="undone_by")
    reversal = models.ForeignKey("Reversal", models.PROTECT, null=True, related_name="payments")

    def __str__(self) -> str:
        return f"Transaction {self.number}"

    def get_absolute_url(self) -> str:
        return f"/transactions/{self.number}/"

    @property
    def words(self) -> str:
        return self.Action(self.action).label


class Issuance(Unchanging):
    """A period that has been accounted for, even if it earned nothing. A trigger keeps periods from overlapping."""

    listing = models.ForeignKey(Listing, models.PROTECT, related_name="issuances")
    case = models.OneToOneField(Case, models.PROTECT, related_name="issuance")
    first_day = models.DateField()
    last_day = models.DateField()
    net_tco2e = models.FloatField(help_text="With what earlier periods were restated by.")
    buffer_tco2e = models.FloatField()
    proposed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    approved_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["first_day"]
        constraints = [
            models.CheckConstraint(condition=~Q(proposed_by=F("approved_by")), name="two_people_issue"),
            models.CheckConstraint(condition=Q(first_day__lte=F("last_day")), name="period_runs_forwards"),
        ]

    def __str__(self) -> str:
        return f"{self.first_day} to {self.last_day}"


class Annulment(Unchanging):
    """Its period is open again. A restore loads tables by name, and needs this one before the issuances."""

    issuance = models.OneToOneField(Issuance, models.PROTECT, related_name="annulment")
    transaction = models.ForeignKey(
        Transaction, models.PROTECT, null=True, related_name="+", help_text="None where the period issued nothing."
    )

    def __str__(self) -> str:
        return f"Annulment of {self.issuance}"


class Batch(Unchanging):
    """Units that were issued together. Serials run on through the whole registry."""

    issuance = models.ForeignKey(Issuance, models.PROTECT, related_name="batches")
    listing = models.ForeignKey(Listing, models.PROTECT, related_name="batches")
    vintage = models.PositiveSmallIntegerField()
    unit_type = models.CharField(max_length=10)
    first_serial = models.BigIntegerField(unique=True)
    last_serial = models.BigIntegerField(unique=True)
    is_buffer = models.BooleanField(default=False)
    is_reissue = models.BooleanField(default=False, help_text="tCERs for removals that were credited before.")
    expires_on = models.DateField(null=True, db_index=True, help_text="The last day on which they can be used.")

    class Meta:
        ordering = ["first_serial"]

    def __str__(self) -> str:
        return f"{code_of(self.listing_id)}, vintage {self.vintage}, {'re-issued ' * self.is_reissue}{self.units}"

    @property
    def units(self) -> str:
        return units_of(self.unit_type)

    @property
    def quantity(self) -> int:
        return self.last_serial - self.first_serial + 1

    def serials(self, first: int | None = None, last: int | None = None) -> str:
        first, last = first or self.first_serial, last or self.last_serial
        return f"{code_of(self.listing_id)}-{self.vintage}-{first}" + (f"-{last}" if last != first else "")


class Status(models.TextChoices):
    """With a holder, it names an account. Units come out of the first two, which are only ever negative."""

    ISSUED = "issued", "Issued"
    REISSUED = "reissued", "Re-issued"
    HELD = "held", "Held"
    OFFERED = "offered", "On offer"
    RETIRED = "retired", "Retired"
    BUFFER = "buffer", "In the buffer pool"
    CANCELLED = "cancelled", "Cancelled"
    EXPIRED = "expired", "Expired"


class EntryQuerySet(models.QuerySet["Entry"]):
    def net_of_undone(self) -> "EntryQuerySet":
        """Without the units of any issuance that was undone, which count as never issued."""
        undone = Entry.objects.filter(transaction__undoes__action=Transaction.Action.ISSUANCE)
        return self.exclude(batch__in=undone.values("batch"))

    def blocks(self) -> "EntryQuerySet":
        """Where every unit is now: the credit entries that no debit has spent."""
        # As an outer join, PostgreSQL would read the whole ledger for the first page.
        is_spent = models.Exists(Entry.objects.filter(spends=models.OuterRef("pk")))
        return self.filter(~is_spent, quantity__gt=0).select_related("batch").order_by("first_serial")


class Entry(Unchanging):
    """A credit puts a block into an account. A debit takes one whole block out, which can happen only once."""

    transaction = models.ForeignKey(Transaction, models.PROTECT, related_name="entries")
    batch = models.ForeignKey(Batch, models.PROTECT, related_name="entries", db_index=False)
    listing = models.ForeignKey(Listing, models.PROTECT, related_name="entries", db_index=False)
    holder = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="entries", db_index=False)
    status = models.CharField(max_length=10, choices=Status)
    first_serial = models.BigIntegerField(db_index=True)
    last_serial = models.BigIntegerField()
    quantity = models.BigIntegerField()
    spends = models.OneToOneField("self", models.PROTECT, null=True, related_name="spent_by")

    ledger = EntryQuerySet.as_manager()

    class Meta:
        default_manager_name = "objects"
        indexes = [
            models.Index(fields=["listing", "status", "quantity"]),
            models.Index(fields=["holder", "status", "batch", "quantity"]),
            models.Index(fields=["holder", "transaction"]),
            models.Index(fields=["batch", "first_serial"]),
        ]
        constraints = [
            models.CheckConstraint(
                condition=Q(first_serial__lte=F("last_serial"))
                & (
                    Q(quantity=F("last_serial") - F("first_serial") + 1, spends=None)
                    | Q(quantity=F("first_serial") - F("last_serial") - 1)
                    & (Q(spends__isnull=False) | Q(status__in=["issued", "reissued"]))
                ),
                name="entry_matches_its_serials",
            )
        ]

    def __str__(self) -> str:
        return self.batch.serials(self.first_serial, self.last_serial)

    @property
    def public_status(self) -> str:
        return Status.HELD if self.status == Status.OFFERED else self.status


class Lapse(Unchanging):
    """A batch whose expiry has been entered."""

    batch = models.OneToOneField(Batch, models.PROTECT, related_name="lapse")

    def __str__(self) -> str:
        return str(self.batch)


class Transfer(Identified):
    class State(models.TextChoices):
        OFFERED = "offered", "Awaiting the receiver"
        ACCEPTED = "accepted", "Accepted"
        DECLINED = "declined", "Declined"
        WITHDRAWN = "withdrawn", "Withdrawn"
        LAPSED = "lapsed", "Expired on offer"
        RECALLED = "recalled", "Recalled by the registry"

    sender = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    receiver = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    offer = models.OneToOneField(Transaction, models.PROTECT, related_name="transfer")
    state = models.CharField(max_length=20, choices=State, default=State.OFFERED)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        blocks = self.blocks
        units = f"{sum(each.quantity for each in blocks):,} {blocks[0].batch.units} of {code_of(blocks[0].listing_id)}"
        return f"Transfer of {units} from {self.sender} to {self.receiver}"

    def get_absolute_url(self) -> str:
        return f"/transfers/{self.pk}/"

    @property
    def blocks(self) -> list[Entry]:
        return list(self.offer.entries.filter(status=Status.OFFERED).select_related("batch__listing").order_by("pk"))

    @property
    def quantity(self) -> int:
        return sum(each.quantity for each in self.blocks)


class Retirement(AppendOnly):
    """Its id is its certificate's link."""

    transaction = models.OneToOneField(Transaction, models.PROTECT, related_name="retirement")
    job = models.OneToOneField(Job, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Retirement {self.pk}"

    def get_absolute_url(self) -> str:
        return f"/registry/certificates/{self.pk}/"

    @property
    def blocks(self) -> list[Entry]:
        retired = self.transaction.entries.filter(status=Status.RETIRED)
        return list(retired.select_related("batch__listing", "holder").order_by("pk"))

    @property
    def quantity(self) -> int:
        return sum(each.quantity for each in self.blocks)

    @property
    def is_void(self) -> bool:
        return hasattr(self.transaction, "undone_by")


class Reversal(Identified):
    class State(models.TextChoices):
        REPORTED = "reported", "Awaiting verification"
        ABSORBED = "absorbed", "Verified, with nothing to make good"
        VERIFIED = "verified", "Awaiting its class"
        CLASSED = "classed", "Classed"
        DISMISSED = "dismissed", "Set aside"

    class Kind(models.TextChoices):
        UNAVOIDABLE = "unavoidable", "Unavoidable"
        AVOIDABLE = "avoidable", "Avoidable"
        LEAVING = "leaving", "Leaving early"
        RESTATEMENT = "restatement", "Restatement"

    listing = models.ForeignKey(Listing, models.PROTECT, related_name="reversals")
    state = models.CharField(max_length=20, choices=State, default=State.REPORTED)
    occurred_on = models.DateField()
    description = models.TextField()
    estimate = models.BigIntegerField(null=True)
    issuance = models.ForeignKey(Issuance, models.PROTECT, null=True, related_name="reversals")
    tonnes = models.BigIntegerField(default=0, help_text="Credits that the forest no longer stands behind.")
    kind = models.CharField(max_length=20, choices=Kind, blank=True)
    is_derived = models.BooleanField(
        default=False, help_text="Nobody reported it: it follows from an issuance's figures."
    )

    class Meta:
        ordering = ["occurred_on", "created_at"]

    def __str__(self) -> str:
        return f"{'Loss' if self.is_loss else self.get_kind_display()}, {self.occurred_on:%d %b %Y}: {self.listing}"

    def get_absolute_url(self) -> str:
        return f"/reversals/{self.pk}/"

    @property
    def is_loss(self) -> bool:
        """As against a debt that has its class from the start."""
        return self.kind not in (self.Kind.LEAVING, self.Kind.RESTATEMENT)

    @property
    def paid(self) -> int:
        standing = Entry.objects.filter(
            transaction__reversal=self, transaction__undone_by=None, status=Status.CANCELLED
        )
        return int(standing.aggregate(all=models.Sum("quantity"))["all"] or 0)

    @property
    def debt(self) -> int:
        return self.tonnes - self.paid
