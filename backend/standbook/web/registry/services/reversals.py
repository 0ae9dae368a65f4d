"""A verified loss is classed by staff, and made good."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from standbook.quantifying.outcome import UnitType
from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import why_cannot_work
from standbook.web.actions.action import Options, action
from standbook.web.actions.fields import Count, Nothing, Pick, Prose
from standbook.web.common.api import Plain
from standbook.web.common.errors import ConflictError, NotNow, RefusalError
from standbook.web.registry import ledger
from standbook.web.registry.balances import falls_to_the_pool, holdings_of, with_batches
from standbook.web.registry.models import Batch, Entry, Listing, Reversal, Status, Transaction, Transfer
from standbook.web.registry.permissions import as_independent_staff
from standbook.web.registry.services import holding
from standbook.web.registry.services.expiry import has_expired
from standbook.web.registry.services.losses import dismiss, has_harvest
from standbook.web.registry.services.telling import tell_members

State, Kind = Reversal.State, Reversal.Kind
_MOST_TIMES_THE_ESTIMATE = 2


def _cancel(user: User, reversal: Reversal, parts: list[ledger.Part]) -> None:
    moves = [ledger.Move(each, each.block.holder_id, Status.CANCELLED) for each in parts]
    ledger.post(user, Transaction.Action.REVERSAL, moves, reversal=reversal)


def _recall_offers(user: User, reversal: Reversal, own: QuerySet[Entry]) -> None:
    """Credits that no buyer has accepted are still the proponent's. The latest offers go first."""
    offered = own.filter(status=Status.OFFERED).values("transaction")
    for offer in Transfer.objects.filter(offer__in=offered, state=Transfer.State.OFFERED):
        held = own.filter(status=Status.HELD)
        if sum(each.quantity for each in held if not has_expired(each.batch)) < reversal.debt:
            holding.end(user, offer, Transfer.State.RECALLED)


def settle(user: User, reversal: Reversal) -> int:
    """From the pool, the project's own share first; or from the proponent's unsold credits of this project."""
    listing = reversal.listing
    blocks = Entry.ledger.blocks()
    if falls_to_the_pool(reversal):
        pooled = blocks.filter(holder=None, status=Status.BUFFER)
        sources = [pooled.filter(listing=listing), pooled.exclude(listing=listing).filter(listing__is_frozen=False)]
    else:
        own = blocks.filter(listing=listing, holder=listing.proponent)
        _recall_offers(user, reversal, own)
        sources = [own.filter(status=Status.HELD)]
    usable = (each for each in chain.from_iterable(sources) if not has_expired(each.batch))
    if parts := ledger.up_to(usable, reversal.debt):
        _cancel(user, reversal, parts)
    return ledger.count(parts)


class Classing(Plain):
    kind = serializers.ChoiceField(
        Kind.choices[:2], label="Class", help_text="Unavoidable: fire, wind or pests. Avoidable: cutting, or neglect."
    )
    tonnes = Count(
        "Tonnes that had this cause",
        "To split the period's reversal. The rest stays to be classed.",
        default=None,
        allow_null=True,
    )
    reason = Prose("Reason")


def _why_not_class(user: User, reversal: Reversal) -> str:
    states = (State.VERIFIED, State.CLASSED)
    is_open = reversal.state in states or (reversal.state == State.ABSORBED and _unclassed_beside(reversal).exists())
    why = "A loss is classed once it is verified, and again only while nothing has been cancelled for it."
    is_open = is_open and reversal.is_loss and not reversal.paid
    return as_independent_staff(user, reversal.listing.proponent) or NotNow(why * (not is_open))


def _unclassed_beside(reversal: Reversal) -> QuerySet[Reversal]:
    return Reversal.objects.filter(issuance=reversal.issuance_id, state=State.VERIFIED).exclude(pk=reversal.pk)


def _other_causes(reversal: Reversal) -> str:
    """Why its tonnes may not all be its own."""
    if (issuance := reversal.issuance) is None:
        return ""
    if has_harvest(issuance.case.review.latest):
        return "Wood was harvested in the same period."
    if reversal.estimate and reversal.tonnes > _MOST_TIMES_THE_ESTIMATE * reversal.estimate:
        return f"It was estimated at only {reversal.estimate:,} t CO₂e."
    others = issuance.reversals.filter(is_derived=False).exclude(pk=reversal.pk)
    return "Other losses fell in the same period." if not reversal.estimate and others.exists() else ""


def _before_classing(reversal: Reversal) -> str:
    beside = sum(each.tonnes for each in _unclassed_beside(reversal))
    others = f", and {beside:,} to others not yet classed" * bool(beside)
    return f"{reversal.tonnes:,} t CO₂e are put down to this loss{others}. {_other_causes(reversal)}".strip()


def _split(reversal: Reversal, tonnes: int) -> None:
    """The period's total stays as it was measured, so the difference comes from or goes to its other losses."""
    others, more = list(_unclassed_beside(reversal).order_by("-tonnes")), tonnes - reversal.tonnes
    if more > (beside := sum(each.tonnes for each in others)):
        raise RefusalError(f"Only {reversal.tonnes + beside:,} t CO₂e of the period's reversal are left to class.")
    if more < 0 and not others:
        own = {name: getattr(reversal, name) for name in ("listing", "issuance", "occurred_on")}
        others = [
            Reversal(description="The rest of the period's reversal, which had another cause.", is_derived=True, **own)
        ]
    for each in others:
        taken = min(more, each.tonnes)
        each.tonnes, more = each.tonnes - taken, more - taken
        each.state = State.VERIFIED if each.tonnes else State.ABSORBED
        each.save()
    reversal.tonnes = tonnes


@action("Class the reversal", Classing, _why_not_class, "The reversal is classed.", advice=_before_classing)
def classify(user: User, reversal: Reversal, *, kind: str, tonnes: int | None, reason: str) -> None:
    """Credits are cancelled at once: the pool's for an unavoidable loss, and otherwise those that the proponent still
    has of this project, on offer or not. The rest is a debt."""
    if tonnes:
        _split(reversal, tonnes)
    elif not reversal.tonnes or (kind == Kind.UNAVOIDABLE and _other_causes(reversal)):
        raise RefusalError(f"{_before_classing(reversal)} Say how many tonnes had this cause.")
    reversal.state, reversal.kind = State.CLASSED, kind
    reversal.save()
    cancelled = settle(user, reversal)
    text = f"{reversal} is classed as {kind}. {cancelled:,} credits are cancelled, and {reversal.debt:,} are owed."
    tell_members(user, reversal.listing.proponent, text, reversal.get_absolute_url())


def _nothing_owed(reversal: Reversal) -> str:
    return NotNow("" if reversal.state == State.CLASSED and reversal.debt else "Nothing is owed on it.")


def _why_not_cover(user: User, reversal: Reversal) -> str:
    reason = as_independent_staff(user, reversal.listing.proponent) or _nothing_owed(reversal)
    return reason or NotNow("" if falls_to_the_pool(reversal) else "It is not the pool's to cover.")


@action("Cover it from the pool", Nothing, _why_not_cover, "Buffer credits are cancelled.")
def cover(user: User, reversal: Reversal) -> None:
    """For a shortfall, once the pool has been added to."""
    if not settle(user, reversal):
        raise ConflictError("The pool is empty.")


def _why_not_collect(user: User, reversal: Reversal) -> str:
    reason = as_independent_staff(user, reversal.listing.proponent) or _nothing_owed(reversal)
    return reason or NotNow("It is the pool's to cover." * falls_to_the_pool(reversal))


@action("Collect the debt", Nothing, _why_not_collect, "The proponent's credits are cancelled against the debt.")
def collect(user: User, reversal: Reversal) -> None:
    """From the credits of this project that the proponent has now, on offer or not."""
    if not settle(user, reversal):
        raise ConflictError(f"{reversal.listing.proponent} has no credits of this project.")
    text = f"The registry has collected credits for {reversal}. {reversal.debt:,} are still owed."
    tell_members(user, reversal.listing.proponent, text, reversal.get_absolute_url())


def _can_replace(batch: Batch, listing: Listing) -> bool:
    """A unit that expires cannot stand in for one that lasts longer."""
    if batch.expires_on is None:
        return True
    return listing.unit_type == UnitType.LCER and not has_expired(batch) and batch.expires_on >= listing.last_day


class Paying(Plain):
    batch = Pick("Credits to give up")
    quantity = Count("How many")


def _holdings(user: User, reversal: Reversal, given: Mapping[str, Any]) -> Options:
    held = with_batches(list(holdings_of(reversal.listing.proponent)))
    return {
        "batch": [
            (str(batch.pk), f"{batch}: {count:,} held")
            for batch, count in held
            if _can_replace(batch, reversal.listing)
        ]
    }


def _why_not_pay(user: User, reversal: Reversal) -> str:
    return why_cannot_work(user, reversal.listing.proponent) or _nothing_owed(reversal)


@action(
    "Pay the debt",
    Paying,
    _why_not_pay,
    "The credits are cancelled against the debt.",
    options=_holdings,
    initial=lambda reversal: {"quantity": reversal.debt},
)
def pay(user: User, reversal: Reversal, *, batch: str, quantity: int) -> None:
    """With credits that you hold, of any project."""
    if quantity > reversal.debt:
        raise RefusalError(f"Only {reversal.debt:,} are owed.")
    held = Entry.ledger.blocks().filter(batch=int(batch), holder=reversal.listing.proponent, status=Status.HELD)
    _cancel(user, reversal, ledger.exactly(list(held), quantity, None))


ACTIONS = [classify, pay, cover, collect, dismiss]
