"""What an amendment does to credits that were earned, or lost, before it."""

import math

from standbook.monitoring.evidence.land import AREA_TOLERANCE
from standbook.quantifying.outcome import UnitType
from standbook.web.accounts.models import User
from standbook.web.registry.models import Case, Listing, Reversal
from standbook.web.registry.services import reversals
from standbook.web.registry.services.expiry import today
from standbook.web.registry.services.issuing import so_far
from standbook.web.verification.at_the_registry import Registered
from standbook.web.verification.services.plan.changes import total_under
from standbook.web.verification.services.reworking import reworked


def plan_before_amendments(listing: Listing) -> Registered | None:
    """That by which the last period was issued, if it has been amended since."""
    if (last := listing.accounted.select_related("case__publishing").last()) is None or not last.case.publishing:
        return None
    plans = Case.objects.filter(review__project=listing.project_id, review__period="", state=Case.State.APPROVED)
    then = plans.filter(publishing__created_at__lte=last.case.publishing.created_at).order_by("publishing__created_at")
    if (earlier := then.last()) is None or earlier.review_id == listing.plan.review_id:
        return None
    return Registered(earlier.review.latest, last.case.review.latest)


def owed_for_land(case: Case, listing: Listing) -> int:
    """The credits that stand for land which an amendment gives up. tCERs expire instead."""
    last, plan, amended = listing.last_accounted, reworked(listing.plan), reworked(case.review.latest)
    if not last or listing.unit_type == UnitType.TCER or amended.credited_ha >= plan.credited_ha * (1 - AREA_TOLERANCE):
        return 0
    issued = so_far(listing)
    standing = issued.tradable_issued + issued.buffer_issued - sum(listing.reversals.values_list("tonnes", flat=True))
    if (left := total_under(case.review.latest, last.run.period)) is None:
        left = standing * amended.credited_ha / plan.credited_ha
    return max(standing - math.floor(max(left, 0) + 1e-6), 0)


def charge_for_land(user: User, case: Case, listing: Listing) -> None:
    """At once, since by the next period the credits could all be sold. That period then deducts nothing more."""
    if owed := owed_for_land(case, listing):
        debt = listing.reversals.create(
            issuance=listing.accounted.last(),
            state=Reversal.State.CLASSED,
            kind=Reversal.Kind.RESTATEMENT,
            occurred_on=today(),
            description="An amendment gave up land that had been credited.",
            tonnes=owed,
            is_derived=True,
        )
        reversals.settle(user, debt)
