"""How submissions reach the registry."""

import uuid
from contextlib import suppress
from typing import Any

from standbook.forest.land.geometry import merged
from standbook.monitoring.pages.land import parcels_of
from standbook.questions.problems import InputError
from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import registries
from standbook.web.jobs.services import enqueue
from standbook.web.projects.models import Project
from standbook.web.registry.models import Case, Claim, Listing
from standbook.web.registry.services.telling import tell_staff
from standbook.web.verification.models import Review
from standbook.web.verification.services import frozen
from standbook.web.verification.services.submitting import crediting_days


def objection_to(project: Project, period: str) -> str:
    listing = Listing.objects.filter(project=project).first()
    if listing is None:
        rejected = Case.objects.filter(review__project=project, state=Case.State.REJECTED).first()
        return f"The registry has rejected this project: {rejected.reason}" if rejected else ""
    if listing.status == Listing.Status.CLOSED:
        return "The registry has closed this project."
    is_issued = project.periods.filter(
        key=period, start__lte=listing.verified_until, start__gte=listing.first_day
    ).exists()
    return "The registry has accounted for these days already." if is_issued else ""


def release_land(review: Review) -> None:
    Claim.objects.filter(review=review).delete()


def on_submitted(review: Review, **details: Any) -> None:
    for case in Case.objects.filter(
        review__project=review.project, review__period=review.period, state__in=Case.PENDING
    ):
        case.state = Case.State.SUPERSEDED
        case.reason = "The developer has submitted a later revision."
        case.save()
        release_land(case.review)
    release_land(review)
    draft = frozen.draft_of(review.latest)
    with suppress(InputError):
        if (parcels := parcels_of(draft.scope)) and parcels[0].shape:
            shape = merged([each.shape for each in parcels])
            first_day, last_day = crediting_days(draft)
            box = dict(zip(("west", "south", "east", "north"), shape.bounds, strict=True))
            Claim.objects.create(
                review=review, project=review.project, shape=shape.wkb, first_day=first_day, last_day=last_day, **box
            )


def on_abandoned(review: Review, **details: Any) -> None:
    release_land(review)


def on_concluded(review: Review, user: User, **details: Any) -> None:
    if not review.signature.opinion.is_favourable:
        release_land(review)
        return
    identity = uuid.uuid4()
    owner = registries().first() or review.body
    case = Case.objects.create(
        id=identity, review=review, job=enqueue(user, owner, "recompute", identity, is_follow_up=True)
    )
    tell_staff(user, owner, f"{review}. It has a favourable opinion, and awaits a decision.", case.get_absolute_url())
