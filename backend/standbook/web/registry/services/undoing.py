"""How staff undo a mistake."""

from datetime import timedelta
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from standbook.questions.entries import in_words
from standbook.web.accounts.models import Organisation, User
from standbook.web.actions.action import action
from standbook.web.actions.fields import Reason
from standbook.web.common.errors import NotNow
from standbook.web.registry import ledger
from standbook.web.registry.models import Annulment, Case, Entry, Issuance, Reversal, Status, Transaction
from standbook.web.registry.permissions import as_decider, as_independent_staff
from standbook.web.registry.services.amendments import charge_for_land
from standbook.web.registry.services.expiry import has_expired
from standbook.web.registry.services.telling import tell_members

Act = Transaction.Action


def _issuance_of(transaction: Transaction) -> Issuance | None:
    return transaction.entries.all()[0].batch.issuance if transaction.action == Act.ISSUANCE else None


def _from_then_on(issuance: Issuance) -> QuerySet[Issuance]:
    """Every later period is counted from it."""
    return issuance.listing.accounted.filter(first_day__gte=issuance.first_day)


def _why_not_reopen(issuance: Issuance) -> str:
    periods = _from_then_on(issuance)
    later = Entry.objects.filter(
        batch__issuance__in=periods.exclude(pk=issuance.pk),
        transaction__action=Act.ISSUANCE,
        transaction__undone_by=None,
    )
    paid = Transaction.objects.filter(reversal__issuance__in=periods, undone_by=None)
    first = max([*later.values_list("transaction", flat=True), *paid.values_list("pk", flat=True)], default=None)
    return NotNow(f"Transaction {first} rests on this issuance. Undo that first." if first else "")


def _why_not_undo(user: User, transaction: Transaction) -> str:
    issuance = _issuance_of(transaction)
    parties = list(Organisation.objects.filter(entries__transaction=transaction).distinct())
    parties += [issuance.listing.proponent, issuance.case.review.body] if issuance else []
    parties += [transaction.reversal.listing.proponent] if transaction.reversal else []
    if reason := as_independent_staff(user, *parties):
        return reason
    if transaction.action not in (Act.ISSUANCE, Act.TRANSFER, Act.RETIREMENT, Act.CANCELLATION, Act.REVERSAL):
        return NotNow("Only an issuance, a transfer, a retirement or a cancellation can be undone.")
    if hasattr(transaction, "undone_by"):
        return NotNow("It has been undone already.")
    for _, moved in ledger.movements(transaction):
        if any((each.holder_id, each.status) != (moved.holder_id, moved.status) for each in _now(moved)):
            return NotNow(f"Some of {moved} have moved on since. Undo that first.")
    return _why_not_reopen(issuance) if issuance else ""


def _now(moved: Entry) -> QuerySet[Entry]:
    """The blocks that these serials now lie in. Blocks are never joined, so none reaches beyond them."""
    return Entry.ledger.blocks().filter(
        batch=moved.batch_id, first_serial__range=(moved.first_serial, moved.last_serial)
    )


def _status_before(debit: Entry) -> str:
    if debit.status in (Status.ISSUED, Status.REISSUED):
        return Status.CANCELLED
    return (
        Status.EXPIRED if has_expired(debit.batch) else Status.HELD if debit.status == Status.OFFERED else debit.status
    )


def _reopen(user: User, issuance: Issuance, undoing: Transaction | None, reason: str) -> None:
    periods = list(_from_then_on(issuance))
    Annulment.objects.bulk_create(Annulment(issuance=each, transaction=undoing) for each in periods)
    Case.objects.filter(issuance__in=periods).update(state=Case.State.UNDONE, reason=reason)
    measured = Reversal.objects.filter(issuance__in=periods)
    measured.filter(is_derived=True).update(state=Reversal.State.DISMISSED, issuance=None, tonnes=0)
    measured.update(state=Reversal.State.REPORTED, issuance=None, tonnes=0, kind="")
    issuance.listing.verified_until = issuance.first_day - timedelta(1)
    issuance.listing.save(update_fields=["verified_until"])
    # Land that was given up is still owed for, as far as the earlier periods credited it.
    charge_for_land(user, issuance.listing, issuance.listing.plan)


def _what_reopens(transaction: Transaction) -> str:
    if (issuance := _issuance_of(transaction)) is None:
        return ""
    day = in_words(issuance.first_day)
    return f"The days from {day} will have to be verified again before anything more is issued."


class Undoing(Reason):
    data_in_doubt = serializers.BooleanField(
        label="The field data behind this issuance are in doubt",
        help_text="For an issuance only. The same closing inventory then earns nothing again without a variance.",
        default=False,
    )


@action("Undo", Undoing, _why_not_undo, "It is undone, by a new transaction.", advice=_what_reopens)
def undo(user: User, transaction: Transaction, *, reason: str, data_in_doubt: bool = False) -> Transaction:
    """New entries put the units back where they were, and the old ones stay. Units of an issuance are cancelled."""
    moves = [
        ledger.Move(ledger.whole(block), debit.holder_id, _status_before(debit))
        for debit, moved in ledger.movements(transaction)
        for block in _now(moved)
    ]
    doubt: dict[str, Any] = {"data_in_doubt": True} if data_in_doubt else {}
    posted = ledger.post(user, Act.UNDO, moves, undoes=transaction, reason=reason, **doubt)
    if issuance := _issuance_of(transaction):
        _reopen(user, issuance, posted, reason)
    for holder in Organisation.objects.filter(entries__transaction=posted).distinct():
        tell_members(
            user, holder, f"The registry has undone {str(transaction).lower()}: {reason}", posted.get_absolute_url()
        )
    return posted


def _why_not_open_again(user: User, case: Case) -> str:
    if reason := as_decider(user, case):
        return reason
    if not (case.review.period and case.state == Case.State.APPROVED) or case.issuance.batches.exists():
        return NotNow("That is for an approved period that issued nothing. Undo any other from its transaction.")
    return _why_not_reopen(case.issuance)


@action("Open the period again", Reason, _why_not_open_again, "The period has to be verified again.")
def reopen(user: User, case: Case, *, reason: str) -> None:
    """For a loss that came of a mistake. Every later period opens again too."""
    _reopen(user, case.issuance, None, reason)
    text = f"{case}. The registry has opened the period again: {reason}"
    tell_members(user, case.review.project.organisation, text, case.get_absolute_url())
