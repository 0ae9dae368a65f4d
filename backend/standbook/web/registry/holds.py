"""When credits cannot be moved or used, and what a buyer should know of a project's standing."""

from uuid import UUID

from django.db.models import F, QuerySet

from standbook.quantifying.outcome import UnitType
from standbook.questions.entries import in_words
from standbook.web.registry.balances import debts, falls_to_the_pool
from standbook.web.registry.models import Batch, Case, Listing, Reversal, Status
from standbook.web.verification.models import Retraction, Submission

FROZEN = "The registry has frozen this project's credits."


def _of_the_proponent(batch: Batch) -> str:
    reversals = Reversal.objects.filter(listing=batch.listing_id)
    for reversal, debt in debts(reversals):
        if reversal.state == Reversal.State.VERIFIED:
            return f"These credits are held until the registry has classed a reversal of {debt:,} t CO₂e."
        if not falls_to_the_pool(reversal):
            return f"These credits are held while the proponent owes {debt:,} for a reversal."
    # No period reaches beyond the commitment, so nothing could ever verify a loss after it.
    unverified = reversals.filter(state=Reversal.State.REPORTED, occurred_on__lte=F("listing__committed_until"))
    if loss := unverified.order_by("created_at").first():
        sources = batch.entries.filter(status__in=[Status.ISSUED, Status.REISSUED])
        if sources.filter(transaction__at__gt=loss.created_at).exists():
            day = in_words(loss.occurred_on)
            return f"These credits were issued after a loss of {day} was reported, and are held until it is verified."
    return ""


def why_held(batch: Batch, holder_id: UUID | None) -> str:
    """A freeze holds everyone's. A reversal holds only what the proponent has not yet sold."""
    is_frozen, proponent = Listing.objects.values_list("is_frozen", "proponent").get(pk=batch.listing_id)
    return FROZEN if is_frozen else _of_the_proponent(batch) if holder_id == proponent else ""


def retractions_behind(listing: Listing) -> list[Retraction]:
    """Of the opinions on the plan and on the periods that stand."""
    found = Retraction.objects.filter(review__project=listing.project_id, review__case__state=Case.State.APPROVED)
    return [
        each
        for each in found.select_related("review__body")
        if each.review.period or each.review_id == listing.plan.review_id
    ]


def unverified_losses(listing: Listing) -> QuerySet[Reversal]:
    return listing.reversals.filter(state=Reversal.State.REPORTED)


def _confirmed_losses(listing: Listing) -> list[Submission]:
    """Whatever became of their cases since."""
    cases = Case.objects.filter(review__project=listing.project_id, review__retraction=None)
    unsettled = cases.exclude(review__period="").exclude(state__in=(Case.State.APPROVED, Case.State.UNDONE))
    signed = (each.review.latest for each in unsettled.filter(review__submissions__last_day__gt=listing.verified_until))
    return [each for each in signed if each.net_tco2e <= -0.5 and each.last_day > listing.verified_until]


def never_verified(listing: Listing) -> str:
    """For a project that is closed. Leaving early has made every credit good, and tCERs expire."""
    has_left = listing.unit_type == UnitType.TCER or listing.reversals.filter(kind=Reversal.Kind.LEAVING).exists()
    if has_left or listing.verified_until >= listing.committed_until:
        return ""
    return (
        f"Nothing shows that the forest stood from {in_words(listing.verified_until)} to the end of its commitment on "
        f"{in_words(listing.committed_until)}, since the project is closed with those days unverified."
    )


def cautions_of(listing: Listing) -> list[str]:
    """All of this is public."""
    found = ["The registry has suspended this project."] * (listing.status == Listing.Status.SUSPENDED)
    found += [FROZEN] * listing.is_frozen
    for loss in unverified_losses(listing):
        size = f", estimated at {loss.estimate:,} t CO₂e," if loss.estimate else ""
        found.append(f"A loss of {in_words(loss.occurred_on)}{size} has been reported and is not yet verified.")
    if confirmed := _confirmed_losses(listing):
        worst = min(confirmed, key=lambda each: each.net_tco2e)
        found.append(
            f"A verifier has confirmed a net loss of {-worst.net_tco2e:,.0f} t CO₂e up to {in_words(worst.last_day)}, "
            "which is not yet accounted for."
        )
    last = listing.accounted.select_related("case").last()
    if last and listing.status == Listing.Status.CLOSED and (unverified := never_verified(listing)):
        found.append(unverified)
    if last and last.case.may_hide_loss:
        day = in_words(last.last_day)
        found.append(f"The period to {day} failed its checks, and may have lost more than it shows.")
    for review in (each.review for each in retractions_behind(listing)):
        subject = f"period to {in_words(review.latest.last_day)}" if review.period else "plan"
        found.append(f"{review.body} has withdrawn its opinion on the {subject}.")
    return found
