"""Suspending, freezing and closing a project, and whether its verification is overdue."""

from calendar import monthrange
from collections.abc import Callable
from datetime import date, timedelta

from django.db.models import F, QuerySet

from standbook.quantifying.outcome import UnitType
from standbook.web.accounts.models import Organisation, User
from standbook.web.actions.action import action
from standbook.web.actions.fields import Reason
from standbook.web.common.errors import NotNow
from standbook.web.registry.balances import falls_to_the_pool
from standbook.web.registry.holds import never_verified
from standbook.web.registry.models import Case, Claim, Entry, Listing, Reversal
from standbook.web.registry.permissions import as_independent_staff
from standbook.web.registry.services import reversals
from standbook.web.registry.services.expiry import today
from standbook.web.registry.services.issuing import so_far
from standbook.web.registry.services.telling import tell_members
from standbook.web.verification.models import Policy

Status = Listing.Status
MOVES = {
    "suspend": ((Status.REGISTERED,), Status.SUSPENDED),
    "reinstate": ((Status.SUSPENDED,), Status.REGISTERED),
    "close": ((Status.REGISTERED, Status.SUSPENDED), Status.CLOSED),
}


def _months_allowed() -> int:
    policy = Policy.current()
    return 12 * policy.verification_years + policy.grace_months


def _months_from(day: date, months: int) -> date:
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def overdue(listings: QuerySet[Listing]) -> QuerySet[Listing]:
    unfinished = listings.exclude(status=Status.CLOSED).filter(verified_until__lt=F("committed_until"))
    back, a_day = -_months_allowed(), timedelta(1)
    # The two differ only where one of the months is shorter than the other.
    last = max(_months_from(today() - a_day, back), _months_from(today(), back) - a_day)
    return unfinished.filter(verified_until__lte=last)


def due_on(listing: Listing) -> date | None:
    is_over = listing.status == Status.CLOSED or listing.verified_until >= listing.committed_until
    return None if is_over else _months_from(listing.verified_until, _months_allowed())


def _why_not(name: str) -> Callable[[User, Listing], str]:
    def check(user: User, listing: Listing) -> str:
        if reason := as_independent_staff(user, listing.proponent):
            return reason
        if name == "close" and listing.reversals.filter(state=Reversal.State.VERIFIED).exists():
            return NotNow("Class its reversal first.")
        unverified = listing.reversals.filter(state=Reversal.State.REPORTED, occurred_on__lte=listing.committed_until)
        # Leaving early makes every credit good anyway, and tCERs expire.
        if (
            name == "close"
            and today() > listing.committed_until
            and listing.unit_type != UnitType.TCER
            and unverified.exists()
        ):
            return NotNow("A loss within its term awaits verification.")
        return "" if listing.status in MOVES[name][0] else NotNow(f"The project is {listing.status}.")

    return check


def _move(user: User, listing: Listing, name: str, reason: str) -> None:
    listing.status = MOVES[name][1]
    listing.save(update_fields=["status"])
    tell_members(user, listing.proponent, f"{listing} is now {listing.status}: {reason}", listing.get_absolute_url())


@action("Suspend", Reason, _why_not("suspend"), "The project is suspended.")
def suspend(user: User, listing: Listing, *, reason: str) -> None:
    """Nothing is issued until it is reinstated. Buyers see that it is suspended, but can still use its credits."""
    _move(user, listing, "suspend", reason)


@action("Reinstate", Reason, _why_not("reinstate"), "The project is reinstated.")
def reinstate(user: User, listing: Listing, *, reason: str) -> None:
    """Its periods can be issued again."""
    _move(user, listing, "reinstate", reason)


def _why_not_freeze(*, is_frozen: bool) -> Callable[[User, Listing], str]:
    def check(user: User, listing: Listing) -> str:
        own = Organisation.objects.filter(memberships__user=user, entries__listing=listing).distinct()
        state = NotNow(f"Its credits are {'frozen already' if is_frozen else 'not frozen'}.")
        return as_independent_staff(user, listing.proponent, *own) or (state if listing.is_frozen == is_frozen else "")

    return check


def _set_frozen(user: User, listing: Listing, reason: str, *, is_frozen: bool) -> None:
    listing.is_frozen = is_frozen
    listing.save(update_fields=["is_frozen"])
    text = f"The credits of {listing} are {'frozen' if is_frozen else 'no longer frozen'}"
    tell_members(user, listing.proponent, f"{text}: {reason}", listing.get_absolute_url())
    holders = Entry.ledger.blocks().filter(listing=listing, status__in=["held", "offered"]).values("holder")
    for holder in Organisation.objects.filter(pk__in=holders).exclude(pk=listing.proponent_id):
        tell_members(user, holder, f"{text}.", f"/credits/{holder.pk}/")


@action("Freeze its credits", Reason, _why_not_freeze(is_frozen=True), "The credits are frozen.")
def freeze(user: User, listing: Listing, *, reason: str) -> None:
    """Nobody can transfer, accept, retire or cancel them until they are released. Their holders are told."""
    _set_frozen(user, listing, reason, is_frozen=True)


@action("Release its credits", Reason, _why_not_freeze(is_frozen=False), "The credits are released.")
def release(user: User, listing: Listing, *, reason: str) -> None:
    """Their holders can use them again."""
    _set_frozen(user, listing, reason, is_frozen=False)


def owed_on_leaving(listing: Listing) -> int:
    """The tradable credits that the forest still stands behind. tCERs expire instead."""
    if listing.unit_type == UnitType.TCER or today() > listing.committed_until:
        return 0
    issued = so_far(listing)
    lost = list(listing.reversals.all())
    charged = sum(each.tonnes for each in lost if not falls_to_the_pool(each))
    standing = issued.tradable_issued + issued.buffer_issued - sum(each.tonnes for each in lost)
    return max(min(issued.tradable_issued - charged, standing), 0)


def _cost_of_closing(listing: Listing) -> str:
    if owed := owed_on_leaving(listing):
        return f"This is leaving early, so {listing.proponent} will owe {owed:,} credits."
    unverified = listing.accounted.exists() and never_verified(listing)
    return f"Have its last period verified first, or buyers will be told: “{unverified}”" if unverified else ""


@action("Close the project", Reason, _why_not("close"), "The project is closed.", advice=_cost_of_closing)
def close(user: User, listing: Listing, *, reason: str) -> None:
    """It stays in the public registry, and earns no more. This cannot be undone."""
    if owed := owed_on_leaving(listing):
        leaving = {"kind": Reversal.Kind.LEAVING, "state": Reversal.State.CLASSED, "occurred_on": today()}
        reversals.settle(user, listing.reversals.create(description=reason, tonnes=owed, **leaving))
    pending = Case.objects.filter(review__project=listing.project, state__in=Case.PENDING)
    pending.update(state=Case.State.SUPERSEDED, reason="The project is closed.")
    claims = Claim.objects.filter(project=listing.project)
    claims.update(last_day=listing.verified_until)
    claims.filter(first_day__gt=listing.verified_until).delete()
    _move(user, listing, "close", reason)
