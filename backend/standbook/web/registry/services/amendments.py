"""What an amendment does to credits that were earned, or lost, before it."""

import math
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta

from django.db.models import F, QuerySet

from standbook.monitoring.evidence.land import AREA_TOLERANCE
from standbook.quantifying.outcome import UnitType
from standbook.web.accounts.models import User
from standbook.web.registry.models import Case, Listing, Reversal
from standbook.web.registry.services import reversals
from standbook.web.registry.services.expiry import today
from standbook.web.registry.services.issuing import so_far
from standbook.web.registry.services.losses import days_of_events
from standbook.web.registry.services.telling import tell_members
from standbook.web.verification.at_the_registry import Registered
from standbook.web.verification.models import Submission
from standbook.web.verification.services.plan.changes import lowered_total
from standbook.web.verification.services.reworking import reworked
from standbook.web.verification.services.submitting import committed_until


def _plans(listing: Listing) -> QuerySet[Case]:
    plans = Case.objects.filter(review__project=listing.project_id, review__period="", state=Case.State.APPROVED)
    return plans.order_by("publishing__created_at")


def _plan_at(listing: Listing, moment: datetime) -> Submission:
    """That which was registered then, or else the first."""
    plans = _plans(listing)
    case = plans.filter(publishing__created_at__lte=moment).last() or plans.first()
    return case.review.latest if case else listing.plan


def _as_last_issued(listing: Listing, *earlier: datetime) -> Registered | None:
    if (last := listing.accounted.select_related("case__publishing").last()) is None or not last.case.publishing:
        return None
    return Registered(_plan_at(listing, min([last.case.publishing.created_at, *earlier])), last.case.review.latest)


def plan_before_amendments(listing: Listing, period: Submission) -> Registered | None:
    """That by which the last period was issued, or under which this one's trees fell, if it has been amended since."""
    events = (datetime.combine(day, time(), UTC) for day in days_of_events(period))
    found = _as_last_issued(listing, *events)
    return found if found and found.plan != listing.plan else None


def issued_plans(listing: Listing, amendment: Submission) -> Iterator[tuple[Submission, float]]:
    """Each that a period was issued under, with the credited hectares that have been given up and paid for since."""
    published = (each.case.publishing for each in listing.accounted.select_related("case__publishing"))
    issued = {_plan_at(listing, each.created_at) for each in published if each}
    plans = [*(each.review.latest for each in _plans(listing)), amendment]
    for place, plan in enumerate(plans):
        if plan in issued:
            credited = paid_for = 0.0
            for each in plans[place:]:
                area = reworked(each).credited_ha
                paid_for += max(credited - area, 0)
                credited = area if each in issued else min(credited, area)
            yield plan, paid_for


def promised_until(listing: Listing) -> date | None:
    """The end of the commitment on which the last period was issued. An amendment since may have overshot it."""
    then = _as_last_issued(listing)
    return then and min(committed_until(then.plan), listing.committed_until)


def owed_for_land(listing: Listing, plan: Submission) -> int:
    """The credits that stand for land which this plan gives up. tCERs expire instead."""
    if not (then := _as_last_issued(listing)) or not then.issued or listing.unit_type == UnitType.TCER:
        return 0
    before, now = reworked(then.plan).credited_ha, reworked(plan).credited_ha
    if now >= before * (1 - AREA_TOLERANCE):
        return 0
    issued = so_far(listing)
    standing = issued.tradable_issued + issued.buffer_issued - sum(listing.reversals.values_list("tonnes", flat=True))
    if (left := lowered_total(then, plan, then.issued.run.period)) is None:
        left = reworked(then.issued).to_date_tco2e * now / before
    return max(standing - math.floor(max(left, 0) + 1e-6), 0)


def charge_for_land(user: User, listing: Listing, plan: Submission) -> None:
    """At once, since by the next period the credits could all be sold. That period then deducts nothing more."""
    if owed := owed_for_land(listing, plan):
        debt = listing.reversals.create(
            issuance=listing.accounted.last(),
            state=Reversal.State.CLASSED,
            kind=Reversal.Kind.RESTATEMENT,
            occurred_on=today(),
            description="An amendment gave up land that had been credited.",
            tonnes=owed,
            is_derived=True,
        )
        cancelled = reversals.settle(user, debt)
        text = f"{listing} has given up credited land. {cancelled:,} credits are cancelled, and {debt.debt:,} are owed."
        tell_members(user, listing.proponent, text, debt.get_absolute_url())


def charged_for_land(listing: Listing, period: Submission) -> int:
    """Between the period before and this one. A period's own restatement is dated at its end."""
    debts = listing.reversals.filter(
        kind=Reversal.Kind.RESTATEMENT,
        issuance__last_day=period.first_day - timedelta(1),
        occurred_on__gt=F("issuance__last_day"),
    )
    return sum(debts.values_list("tonnes", flat=True))
