"""Who sees and does what at the registry."""

from uuid import UUID

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from standbook.web.accounts.models import Organisation, User
from standbook.web.accounts.permissions import has_belonged, is_registry_staff, organisations_of, registries, workers_in
from standbook.web.registry.models import Case, Listing, Reversal, Transaction, Transfer


def as_staff(user: User) -> str:
    return (
        ""
        if workers_in(registries()).filter(pk=user.pk).exists()
        else "Only the registry's managers and editors can do that."
    )


def as_independent_staff(user: User, *parties: Organisation) -> str:
    conflicts = (
        f"You belong or belonged to {each}, so a colleague has to decide this."
        for each in parties
        if has_belonged(user, each)
    )
    return as_staff(user) or next(conflicts, "")


def as_decider(user: User, case: Case) -> str:
    """The developer and the verification body are both parties to a case."""
    return as_independent_staff(user, case.review.project.organisation, case.review.body)


def _own(user: User, *paths: str) -> Q:
    """Staff see everything."""
    if is_registry_staff(user):
        return Q()
    return Q(*(Q(**{f"{path}__in": organisations_of(user)}) for path in paths), _connector=Q.OR)


def visible_cases(user: User) -> QuerySet[Case]:
    return Case.objects.filter(_own(user, "review__project__organisation")).select_related(
        "review__project__organisation", "job"
    )


def case_for(user: User, case_id: UUID) -> Case:
    return get_object_or_404(visible_cases(user), pk=case_id)


def visible_listings(user: User) -> QuerySet[Listing]:
    return Listing.objects.filter(_own(user, "proponent")).select_related("proponent")


def listing_for(user: User, listing: int) -> Listing:
    return get_object_or_404(visible_listings(user), pk=listing)


def visible_reversals(user: User) -> QuerySet[Reversal]:
    return Reversal.objects.filter(_own(user, "listing__proponent")).select_related("listing")


def reversal_for(user: User, reversal_id: UUID) -> Reversal:
    return get_object_or_404(visible_reversals(user), pk=reversal_id)


def account_for(user: User, account_id: UUID) -> Organisation:
    return get_object_or_404(Organisation.objects.filter(_own(user, "pk")), pk=account_id)


def visible_transfers(user: User) -> QuerySet[Transfer]:
    return Transfer.objects.filter(_own(user, "sender", "receiver")).select_related("sender", "receiver", "offer")


def transfer_for(user: User, transfer_id: UUID) -> Transfer:
    return get_object_or_404(visible_transfers(user), pk=transfer_id)


def transaction_for(user: User, transaction: int) -> Transaction:
    return get_object_or_404(Transaction.objects.filter(_own(user, "entries__holder")).distinct(), pk=transaction)
