"""When tCERs and lCERs expire, and entering that they have."""

from datetime import date, timedelta

from django.utils import timezone

from standbook.quantifying.outcome import UnitType
from standbook.web.audit.log import in_turn
from standbook.web.registry import ledger
from standbook.web.registry.models import Batch, CommitmentPeriod, Entry, Lapse, Listing, Status, Transaction, Transfer


def today() -> date:
    return timezone.now().date()


def expiry_for(listing: Listing) -> date | None:
    """Of units issued today. None for those that last, and for tCERs until the registry has set the dates."""
    if listing.unit_type == UnitType.LCER:
        return listing.last_day
    present = CommitmentPeriod.objects.filter(first_day__lte=today(), last_day__gte=today()).first()
    if listing.unit_type != UnitType.TCER or present is None:
        return None
    return (
        CommitmentPeriod.objects.filter(first_day=present.last_day + timedelta(1))
        .values_list("last_day", flat=True)
        .first()
    )


def has_expired(batch: Batch) -> bool:
    return batch.expires_on is not None and batch.expires_on < today()


def expire_what_is_due() -> None:
    due = Batch.objects.filter(expires_on__lt=today(), lapse=None)
    for identity in list(due.values_list("pk", flat=True)):
        with in_turn():
            if batch := due.filter(pk=identity).first():
                _expire(batch)


def _expire(batch: Batch) -> None:
    blocks = list(Entry.ledger.blocks().filter(batch=batch, status__in=[Status.HELD, Status.OFFERED, Status.BUFFER]))
    if blocks:
        moves = (ledger.Move(ledger.whole(each), each.holder_id, Status.EXPIRED) for each in blocks)
        ledger.post(None, Transaction.Action.EXPIRY, moves)
    offers = [each.transaction_id for each in blocks if each.status == Status.OFFERED]
    Transfer.objects.filter(offer__in=offers).update(state=Transfer.State.LAPSED)
    Lapse.objects.create(batch=batch)
