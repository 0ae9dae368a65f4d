"""Every balance that is shown anywhere, each as a sum of ledger entries."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, QuerySet, Sum

from standbook.web.accounts.models import Organisation
from standbook.web.registry.models import Batch, Entry, Listing, Reversal, Status, Transaction
from standbook.web.registry.models.approval import code_of


@dataclass(frozen=True)
class Totals:
    """The first two add up to the rest."""

    issued: int = 0
    """For removals that had not been credited before."""
    reissued: int = 0
    held: int = 0
    retired: int = 0
    buffer: int = 0
    cancelled: int = 0
    expired: int = 0

    @property
    def live(self) -> int:
        """Those that stand for carbon: all that are neither cancelled nor expired."""
        return self.held + self.retired + self.buffer

    @classmethod
    def of(cls, by_status: dict[str, int]) -> "Totals":
        sums = defaultdict(int, by_status)
        sums[Status.HELD] += sums.pop(Status.OFFERED, 0)
        return cls(
            **{
                str(status): -each if status in (Status.ISSUED, Status.REISSUED) else each
                for status, each in sums.items()
            }
        )


def _totals_by(entries: QuerySet[Entry], key: str) -> dict[Any, Totals]:
    sums: dict[Any, dict[str, int]] = defaultdict(dict)
    for group, status, quantity in entries.values_list(key, "status").annotate(Sum("quantity")).order_by(key):
        sums[group][status] = int(quantity)
    return {group: Totals.of(each) for group, each in sums.items()}


def with_totals(listings: Collection[Listing]) -> list[tuple[Listing, Totals]]:
    found = _totals_by(Entry.ledger.net_of_undone().filter(listing__in=[each.pk for each in listings]), "listing")
    return [(each, found.get(each.pk, Totals())) for each in listings]


def totals_of(listing: Listing) -> Totals:
    return with_totals([listing])[0][1]


def by_vintage(listing: Listing) -> dict[int, Totals]:
    return _totals_by(Entry.ledger.net_of_undone().filter(listing=listing), "batch__vintage")


def account_of(organisation: Organisation) -> dict[str, int]:
    sums = organisation.entries.values_list("status").annotate(Sum("quantity")).order_by()
    return dict.fromkeys((Status.HELD, Status.OFFERED, Status.RETIRED, Status.CANCELLED, Status.EXPIRED), 0) | {
        status: int(quantity) for status, quantity in sums
    }


def holdings_of(organisation: Organisation) -> QuerySet[Entry, Any]:
    """Pairs of a batch's id and the units held of it."""
    held = organisation.entries.filter(status=Status.HELD).values_list("batch").annotate(held=Sum("quantity"))
    return held.filter(held__gt=0).order_by("batch")


def with_batches(holdings: Collection[tuple[int, int]]) -> list[tuple[Batch, int]]:
    batches = Batch.objects.select_related("listing").defer("listing__outline").in_bulk([each for each, _ in holdings])
    return [(batches[each], int(held)) for each, held in holdings]


def covered_listings() -> QuerySet[Listing]:
    """The pool stands behind the open projects that have put something into it."""
    pooled = Batch.objects.filter(is_buffer=True, issuance__annulment=None)
    return Listing.objects.filter(pk__in=pooled.values("listing")).exclude(status=Listing.Status.CLOSED)


@dataclass(frozen=True)
class Pool:
    credits: int
    projects: int
    covered: int
    """The tradable credits that were issued to those projects, wherever they are now."""

    @property
    def share_pct(self) -> float | None:
        return 100 * self.credits / self.covered if self.covered else None


def pool() -> Pool:
    pooled = Entry.objects.filter(holder=None, status=Status.BUFFER).aggregate(all=Sum("quantity"))["all"]
    issued = Entry.objects.filter(
        holder=None, status=Status.ISSUED, batch__is_buffer=False, listing__in=covered_listings()
    )
    covered = issued.filter(transaction__undone_by=None).aggregate(
        all=Sum("quantity"), projects=Count("listing", distinct=True)
    )
    return Pool(int(pooled or 0), covered["projects"], -int(covered["all"] or 0))


def debts(reversals: QuerySet[Reversal]) -> list[tuple[Reversal, int]]:
    owed = list(reversals.filter(tonnes__gt=0).select_related("listing"))
    payments = Entry.objects.filter(
        transaction__reversal__in=owed, transaction__undone_by=None, status=Status.CANCELLED
    )
    paid = dict(payments.values_list("transaction__reversal").annotate(Sum("quantity")).order_by())
    return [(each, debt) for each in owed if (debt := each.tonnes - int(paid.get(each.pk, 0))) > 0]


def falls_to_the_pool(reversal: Reversal) -> bool:
    """A project that has put nothing in has no claim on it."""
    pooled = reversal.listing.batches.filter(is_buffer=True, issuance__annulment=None)
    return reversal.kind == Reversal.Kind.UNAVOIDABLE and pooled.exists()


def changes_to(organisation: Organisation, transactions: Iterable[Transaction]) -> list[tuple[Transaction, list[str]]]:
    """What each did to the organisation's balances, in words."""
    listed, changes = list(transactions), defaultdict(list)
    own = organisation.entries.filter(transaction__in=listed).values_list("transaction", "listing", "status")
    for number, listing, status, change in own.annotate(Sum("quantity")).order_by("listing", "status"):
        if change:
            sign = "+" if change > 0 else "−"
            changes[number].append(f"{code_of(listing)}: {sign}{abs(int(change)):,} {Status(status).label.lower()}")
    return [(each, changes[each.number]) for each in listed]
