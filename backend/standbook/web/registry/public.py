"""What anyone may know. Nothing here reads a draft, a confidential annex, a plot or a person."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any

from django.db.models import Q, QuerySet

from standbook.methodologies.catalogue import all_methodologies
from standbook.questions.values import clean_text
from standbook.web.audit.log import head_of
from standbook.web.audit.models import Event
from standbook.web.registry.balances import with_totals
from standbook.web.registry.models import Batch, Case, Entry, Listing, Status, Transaction
from standbook.web.registry.models.approval import code_of
from standbook.web.registry.serials import read_serials
from standbook.web.registry.services.checks.calculation import METHODOLOGY
from standbook.web.verification.services.publishing import in_public

PROJECT_COLUMNS = (
    "project_id",
    "name",
    "registry",
    "proponent",
    "protocol",
    "category",
    "status",
    "country",
    "listed_at",
    "issued",
    "retired",
)
CREDIT_COLUMNS = (
    "project_id",
    "quantity",
    "vintage",
    "transaction_date",
    "transaction_type",
    "retirement_beneficiary",
    "retirement_reason",
)
_TYPES = {
    Status.ISSUED: "issuance",
    Status.REISSUED: "reissuance",
    Status.RETIRED: "retirement",
    Status.CANCELLED: "cancellation",
}
_CODE = re.compile(r"(?i)(?:SB)?(\d{1,15})", re.ASCII)


def listing_number(code: str) -> int | None:
    return int(found[1]) if (found := _CODE.fullmatch(code.strip())) else None


def search(q: str = "", methodology: str = "", status: str = "") -> QuerySet[Listing]:
    listings = Listing.objects.select_related("proponent").defer("outline")
    for word in clean_text(q).split()[:10]:
        in_words = Q(name__icontains=word) | Q(country__icontains=word) | Q(proponent__name__icontains=word)
        listings = listings.filter(in_words | Q(pk=listing_number(word) or 0))
    chosen = {"methodology": clean_text(methodology), "status": clean_text(status)}
    return listings.filter(**{name: each for name, each in chosen.items() if each})


def title_of(listing: Listing) -> str:
    return all_methodologies()[listing.methodology].title


def approved_cases(listing: Listing) -> QuerySet[Case]:
    """With those whose issuance was undone, since their serials still lead here."""
    cases = Case.objects.filter(review__project=listing.project_id, state__in=(Case.State.APPROVED, Case.State.UNDONE))
    cases = cases.select_related("review__body", "review__retraction", "review__signature__opinion__submission")
    return cases.prefetch_related("documents", "variances")


def variances_of(case: Case) -> list[dict[str, Any]]:
    """Only a methodology's checks are quoted, as its public report has them. Others can tell of private things."""
    submission = case.review.signature.opinion.submission
    return [
        {
            "checks": [
                in_public(each["text"], submission) if each["name"] == METHODOLOGY else each["name"]
                for each in variance.failures
            ],
            "reason": in_public(variance.reason, submission),
        }
        for variance in case.variances.all()
        if variance.granted_by_id
    ]


def statuses_in(text: str, batch: Batch) -> dict[str, int]:
    """For a range, how many of its serials have each status. Those beyond its first serial's batch are `other`."""
    if not (found := read_serials(text)) or (first := found.first) >= (last := found.last or 0):
        return {}
    counts = Counter({"other": max(last - batch.last_serial, 0)})
    for each in Entry.ledger.blocks().filter(batch=batch, first_serial__lte=last, last_serial__gte=first):
        counts[str(each.public_status)] += min(each.last_serial, last) - max(each.first_serial, first) + 1
    return dict((+counts).most_common())


def find_serial(text: str) -> tuple[int, Batch] | None:
    """As a bare number, or as it is shown. For a block, its first serial."""
    if not (found := read_serials(text)):
        return None
    serial = found.first
    batch = (
        Batch.objects.filter(last_serial__gte=serial)
        .select_related("listing", "issuance")
        .order_by("last_serial")
        .first()
    )
    return (serial, batch) if batch and batch.first_serial <= serial and found.could_be_of(batch) else None


def history_of(serial: int, batch: Batch) -> list[Entry]:
    """The entry of each move, oldest first. Being left behind when a block is split is no move."""
    covering = Entry.objects.filter(batch=batch, first_serial__lte=serial, last_serial__gte=serial, quantity__gt=0)
    stays = groupby(covering.order_by("pk").values_list("pk", "holder", "status"), lambda each: each[1:])
    return list(
        Entry.objects.filter(pk__in=[next(stay)[0] for _, stay in stays])
        .select_related("batch", "transaction__retirement")
        .order_by("pk")
    )


def heads() -> dict[str, dict[str, Any]]:
    chains = {"ledger": head_of(Transaction), "audit_log": head_of(Event)}
    return {name: {"length": length, "sha256": sha256} for name, (length, sha256) in chains.items()}


def project_rows() -> Iterator[tuple[str | int, ...]]:
    listings = search().order_by("pk").iterator()
    while some := list(islice(listings, 500)):
        for each, totals in with_totals(some):
            described = (
                each.name,
                "standbook",
                each.proponent.name,
                each.methodology,
                "forest",
                each.status,
                each.country,
            )
            yield (each.code, *described, each.listed_at.date().isoformat(), totals.issued, totals.retired)


def credit_rows() -> Iterator[tuple[str | int, ...]]:
    """Whatever was undone is left out."""
    sources = Q(status__in=[Status.ISSUED, Status.REISSUED])
    uses = Q(status__in=[Status.RETIRED, Status.CANCELLED], quantity__gt=0, transaction__undone_by=None)
    for each in (
        Entry.ledger.net_of_undone()
        .filter(sources | uses)
        .select_related("batch", "transaction")
        .order_by("pk")
        .iterator(2000)
    ):
        facts = each.transaction.facts if each.status == Status.RETIRED else {}
        day = each.transaction.at.date().isoformat()
        kind = _TYPES[Status(each.status)]
        yield (
            code_of(each.listing_id),
            abs(each.quantity),
            each.batch.vintage,
            day,
            kind,
            facts.get("beneficiary", ""),
            facts.get("reason", ""),
        )
