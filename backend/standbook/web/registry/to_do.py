"""What awaits someone at the registry."""

from collections.abc import Iterator

from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import organisations_of
from standbook.web.notices.services import ToDo
from standbook.web.registry.balances import debts
from standbook.web.registry.models import Case, Listing, Reversal, Transfer, Variance
from standbook.web.registry.permissions import as_staff
from standbook.web.registry.services.standing import overdue

_MOST = 25


def _of_staff(user: User) -> Iterator[ToDo]:
    for case in Case.objects.filter(state__in=Case.PENDING).exclude(proposed_by=user).select_related("review")[:_MOST]:
        words = (
            "Approve an issuance"
            if case.proposed_by_id
            else "Propose an issuance"
            if case.review.period
            else "Decide on registration"
        )
        yield ToDo(words, str(case), case.get_absolute_url())
    proposed = Variance.objects.filter(granted_by=None, case__state__in=Case.PENDING).exclude(proposed_by=user)
    for variance in proposed.select_related("case__review")[:_MOST]:
        yield ToDo("Grant or refuse a variance", str(variance.case), variance.case.get_absolute_url())
    for reversal in Reversal.objects.filter(state=Reversal.State.VERIFIED).select_related("listing")[:_MOST]:
        yield ToDo("Class a reversal", str(reversal), reversal.get_absolute_url())


def awaiting(user: User) -> Iterator[ToDo]:
    own = organisations_of(user)
    yield from () if as_staff(user) else _of_staff(user)
    for each in Transfer.objects.filter(receiver__in=own, state=Transfer.State.OFFERED).select_related(
        "sender", "receiver"
    )[:_MOST]:
        yield ToDo("Accept or decline credits", str(each), each.get_absolute_url())
    for reversal, debt in debts(Reversal.objects.filter(listing__proponent__in=own, state=Reversal.State.CLASSED)):
        yield ToDo(f"{debt:,} credits are owed", str(reversal), reversal.get_absolute_url())
    returned = Case.objects.filter(
        review__project__organisation__in=own, state__in=(Case.State.RETURNED, Case.State.UNDONE)
    ).select_related("review")
    for case in returned.order_by("-created_at")[:_MOST]:
        review = case.review
        if not review.project.reviews.filter(period=review.period, created_at__gt=review.created_at).exists():
            yield ToDo(
                f"Put right what the registry {'undid' if case.state == Case.State.UNDONE else 'returned'}",
                str(case),
                case.get_absolute_url(),
            )
    for listing in overdue(Listing.objects.filter(proponent__in=own))[:_MOST]:
        yield ToDo("A verification is overdue", str(listing), listing.get_absolute_url())
