"""What a holder does with credits, and how staff undo a mistake."""

import uuid
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from standbook.questions.entries import in_words
from standbook.web.accounts.models import Organisation, User
from standbook.web.accounts.permissions import role_in, why_cannot_work
from standbook.web.actions.action import action
from standbook.web.actions.fields import Count, Line, Nothing, Prose
from standbook.web.common.api import Plain
from standbook.web.common.errors import NotNow, RefusalError
from standbook.web.jobs.services import enqueue
from standbook.web.registry import ledger
from standbook.web.registry.holds import cautions_of, why_held
from standbook.web.registry.models import Batch, Entry, Retirement, Status, Transaction, Transfer
from standbook.web.registry.permissions import account_for
from standbook.web.registry.serials import Serials, read_serials
from standbook.web.registry.services.expiry import has_expired
from standbook.web.registry.services.telling import tell_members

Act = Transaction.Action


@dataclass
class Holding:
    holder: Organisation
    batch: Batch

    def __str__(self) -> str:
        return f"{self.holder}: {self.batch}"

    def get_absolute_url(self) -> str:
        return f"/credits/{self.holder.pk}/batches/{self.batch.pk}/"

    def refresh_from_db(self) -> None:
        """Its blocks are read each time that they are asked for."""

    @property
    def blocks(self) -> QuerySet[Entry]:
        return Entry.ledger.blocks().filter(batch=self.batch, holder=self.holder, status=Status.HELD)

    @property
    def quantity(self) -> int:
        return sum(each.quantity for each in self.blocks)


def holding_for(user: User, account_id: uuid.UUID, batch: int) -> Holding:
    return Holding(account_for(user, account_id), get_object_or_404(Batch, pk=batch))


def _as_holder(user: User, holder: Organisation) -> str:
    return why_cannot_work(user, holder) if role_in(user, holder) else f"Only {holder} can do that."


def _if_expired(batch: Batch) -> str:
    return NotNow(f"These units expired after {in_words(batch.expires_on)}." if has_expired(batch) else "")


def _why_not_use(user: User, holding: Holding) -> str:
    return (
        _as_holder(user, holding.holder)
        or _if_expired(holding.batch)
        or NotNow("" if holding.blocks.exists() else "None of these is held.")
        or NotNow(why_held(holding.batch, holding.holder.pk))
    )


class _Serial(Count):
    """A bare number, a range, or either as it is shown."""

    default_error_messages = {"invalid": "Give a serial, such as 501 or SB1-2011-501-600."}

    def to_internal_value(self, data: Any) -> Any:
        found = read_serials(str(data))
        return found if found and (found.last or found.project_and_vintage) else super().to_internal_value(data)

    def run_validators(self, value: Any) -> None:
        super().run_validators(value.first if isinstance(value, Serials) else value)


class Units(Plain):
    quantity = Count("How many")
    first_serial = _Serial(
        "From serial number", "Left blank, the lowest that you hold are taken.", default=None, allow_null=True
    )


def _first_of(serials: Serials, batch: Batch, quantity: int) -> int:
    """A retirement cannot be taken back, so all that the user wrote has to agree with it."""
    if not serials.could_be_of(batch):
        raise RefusalError(
            f"That serial is not of {batch.listing.code}, vintage {batch.vintage}, as these credits are."
        )
    if serials.last is not None and serials.first + quantity - 1 > serials.last:
        raise RefusalError(f"Serials {serials.first} to {serials.last} are fewer than the {quantity:,} that you gave.")
    return serials.first


def _moves(holding: Holding, status: str, quantity: int, first_serial: Serials | int | None) -> list[ledger.Move]:
    if quantity < 1:
        raise RefusalError("Give at least one unit.")
    if isinstance(first_serial, Serials):
        first_serial = _first_of(first_serial, holding.batch, quantity)
    return [
        ledger.Move(each, holding.holder.pk, status)
        for each in ledger.exactly(list(holding.blocks), quantity, first_serial)
    ]


def _held(holding: Holding) -> str:
    return f"You hold {holding.quantity:,}."


class Transferring(Units):
    receiver = Line("Receiver", "The organisation's exact name, or the account number on its Credits page.")
    note = Prose("Note to the receiver", optional=True)


def _receiver(text: str) -> Organisation:
    found = Organisation.objects.filter(name__iexact=text)
    with suppress(ValueError):
        found = Organisation.objects.filter(pk=uuid.UUID(text))
    if len(matches := list(found[:2])) != 1:
        raise RefusalError(
            f"{'Several organisations have' if matches else 'No organisation has'} that name or number. Ask for the "
            "account number."
        )
    return matches[0]


@action("Transfer", Transferring, _why_not_use, "The credits are on offer to the receiver.", advice=_held)
def transfer(user: User, holding: Holding, *, receiver: str, note: str, **units: Any) -> Transfer:
    """The credits are set aside until the receiver accepts or declines them, or you withdraw the offer."""
    if (other := _receiver(receiver)) == holding.holder:
        raise RefusalError("That is your own account.")
    offer = ledger.post(user, Act.OFFER, _moves(holding, Status.OFFERED, **units), receiver=other.pk, note=note)
    made = Transfer.objects.create(sender=holding.holder, receiver=other, offer=offer)
    tell_members(
        user, other, f"{holding.holder} offers you {made.quantity:,} credits: {holding.batch}.", made.get_absolute_url()
    )
    return made


class Retiring(Units):
    beneficiary = Line("Beneficiary", "On whose behalf. This is public.")
    reason = Line("Reason", "Such as the year's emissions that they are set against. This is public.")


@action("Retire", Retiring, _why_not_use, "The credits are retired.", advice=_held)
def retire(user: User, holding: Holding, *, beneficiary: str, reason: str, **units: Any) -> Retirement:
    """Retired credits are used up for good. You get a certificate that anyone can check."""
    posted = ledger.post(
        user, Act.RETIREMENT, _moves(holding, Status.RETIRED, **units), beneficiary=beneficiary, reason=reason
    )
    identity = uuid.uuid4()
    return Retirement.objects.create(
        id=identity, transaction=posted, job=enqueue(user, holding.holder, "certificate", identity, is_follow_up=True)
    )


class Cancelling(Units):
    reason = Prose("Reason")


@action("Cancel credits", Cancelling, _why_not_use, "The credits are cancelled.", advice=_held)
def cancel(user: User, holding: Holding, *, reason: str, **units: Any) -> Transaction:
    """They are taken out of use with no claim made on them, as when they move to another programme."""
    return ledger.post(user, Act.CANCELLATION, _moves(holding, Status.CANCELLED, **units), reason=reason)


def _why_not_end(side: str) -> Callable[[User, Transfer], str]:
    def check(user: User, offered: Transfer) -> str:
        if reason := _as_holder(user, getattr(offered, side)):
            return reason
        if offered.state != Transfer.State.OFFERED:
            return NotNow(f"This transfer is {offered.get_state_display().lower()}.")
        return _if_expired(offered.blocks[0].batch)

    return check


def end(user: User, offered: Transfer, state: Transfer.State) -> None:
    is_accepted = state == Transfer.State.ACCEPTED
    moves = (
        ledger.Move(ledger.whole(each), offered.receiver_id if is_accepted else offered.sender_id, Status.HELD)
        for each in offered.blocks
    )
    ledger.post(user, Act.TRANSFER if is_accepted else Act.RECALL, moves, offer=offered.offer_id)
    offered.state = state
    offered.save(update_fields=["state"])
    for side in (offered.sender, offered.receiver):
        if not role_in(user, side):
            tell_members(user, side, f"{offered} is {offered.get_state_display().lower()}.", offered.get_absolute_url())


def _why_not_accept(user: User, offered: Transfer) -> str:
    return _why_not_end("receiver")(user, offered) or NotNow(why_held(offered.blocks[0].batch, offered.sender_id))


def _on_offer(offered: Transfer) -> str:
    return " ".join([f"{offered}.", *cautions_of(offered.blocks[0].batch.listing)])


@action("Accept the credits", Nothing, _why_not_accept, "The credits are yours.", advice=_on_offer)
def accept(user: User, offered: Transfer) -> None:
    """They move to your account."""
    end(user, offered, Transfer.State.ACCEPTED)


@action("Decline the credits", Nothing, _why_not_end("receiver"), "The credits have gone back.")
def decline(user: User, offered: Transfer) -> None:
    """They go back to the sender."""
    end(user, offered, Transfer.State.DECLINED)


@action("Withdraw the offer", Nothing, _why_not_end("sender"), "The credits are yours to use again.")
def withdraw(user: User, offered: Transfer) -> None:
    """The credits come back to your account."""
    end(user, offered, Transfer.State.WITHDRAWN)
