"""A loss: reported by the proponent, verified with its period, classed by staff, and made good."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

from rest_framework import serializers

from standbook.quantifying.outcome import UnitType
from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import why_cannot_work
from standbook.web.actions.action import Options, action
from standbook.web.actions.fields import Count, Nothing, Pick, Prose
from standbook.web.common.api import Plain
from standbook.web.common.errors import ConflictError, NotNow, RefusalError
from standbook.web.registry import ledger
from standbook.web.registry.balances import holdings_of, with_batches
from standbook.web.registry.models import Batch, Entry, Listing, Reversal, Status, Transaction
from standbook.web.registry.permissions import as_independent_staff, as_staff
from standbook.web.registry.services.expiry import has_expired, today
from standbook.web.registry.services.telling import tell_members, tell_staff

State, Kind = Reversal.State, Reversal.Kind


class Reporting(Plain):
    occurred_on = serializers.DateField(label="Date of the loss")
    description = Prose("What happened", "The cause, the land affected, and what is being done.")
    estimate = Count("Estimated loss, in t CO₂e", default=None, allow_null=True)


def _why_not_report(user: User, listing: Listing) -> str:
    reason = as_staff(user) and why_cannot_work(user, listing.proponent)
    return reason or NotNow("The project is closed." if listing.status == Listing.Status.CLOSED else "")


@action("Report a loss", Reporting, _why_not_report, "The loss is reported.")
def report_loss(user: User, listing: Listing, **loss: Any) -> Reversal:
    """Its tonnes are settled by the verified monitoring period that takes in its date."""
    if not listing.verified_until < loss["occurred_on"] <= today():
        raise RefusalError(
            f"The date has to be after {listing.verified_until}, up to which all is accounted for, and not in the "
            "future."
        )
    reversal = listing.reversals.create(**loss)
    for tell in (tell_staff, tell_members):
        tell(user, listing.proponent, f"{reversal} is reported.", reversal.get_absolute_url())
    return reversal


def falls_to_the_pool(reversal: Reversal) -> bool:
    """A project that has put nothing in has no claim on it."""
    return reversal.kind == Kind.UNAVOIDABLE and reversal.listing.batches.filter(is_buffer=True).exists()


def _cancel(user: User, reversal: Reversal, parts: list[ledger.Part]) -> None:
    moves = [ledger.Move(each, each.block.holder_id, Status.CANCELLED) for each in parts]
    ledger.post(user, Transaction.Action.REVERSAL, moves, reversal=reversal)


def settle(user: User, reversal: Reversal) -> int:
    """From the pool, the project's own share first; or from the proponent's unsold credits of this project."""
    listing = reversal.listing
    blocks = Entry.ledger.blocks()
    if falls_to_the_pool(reversal):
        pooled = blocks.filter(holder=None, status=Status.BUFFER)
        sources = [pooled.filter(listing=listing), pooled.exclude(listing=listing)]
    else:
        sources = [blocks.filter(listing=listing, holder=listing.proponent, status=Status.HELD)]
    usable = (each for each in chain.from_iterable(sources) if not has_expired(each.batch))
    if parts := ledger.up_to(usable, reversal.debt):
        _cancel(user, reversal, parts)
    return ledger.count(parts)


class Classing(Plain):
    kind = serializers.ChoiceField(
        Kind.choices[:2], label="Class", help_text="Unavoidable: fire, wind or pests. Avoidable: cutting, or neglect."
    )
    reason = Prose("Reason")


def _why_not_class(user: User, reversal: Reversal) -> str:
    is_open = reversal.state in (State.VERIFIED, State.CLASSED) and reversal.is_loss and not reversal.paid
    why = "A loss is classed once it is verified, and again only while nothing has been cancelled for it."
    return as_independent_staff(user, reversal.listing.proponent) or NotNow(why * (not is_open))


@action("Class the reversal", Classing, _why_not_class, "The reversal is classed.")
def classify(user: User, reversal: Reversal, *, kind: str, reason: str) -> None:
    """Credits are cancelled at once: the pool's for an unavoidable loss, and otherwise those that the proponent still
    holds of this project. The rest is a debt."""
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


ACTIONS = [classify, pay, cover]
