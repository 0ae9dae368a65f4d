"""How submissions reach the registry."""

import uuid
from contextlib import suppress
from typing import Any

from django.db.models import QuerySet

from standbook.figures.numerals import display
from standbook.forest.land.geometry import merged
from standbook.forest.land.tract import are_mapped
from standbook.monitoring.pages.land import parcels_of
from standbook.questions.entries import in_words
from standbook.questions.problems import InputError
from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import registries
from standbook.web.jobs.services import enqueue
from standbook.web.projects.models import Project
from standbook.web.registry.models import Annulment, Case, Claim, Listing
from standbook.web.registry.overlaps import overlaps_of, successions_of
from standbook.web.registry.services.losses import record_disturbances
from standbook.web.registry.services.telling import tell_staff
from standbook.web.verification.at_the_registry import Registered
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


def registered_for(project: Project) -> Registered | None:
    listing = Listing.objects.filter(project=project).first()
    return Registered(listing.plan, listing.last_accounted) if listing else None


def decided_changes(review: Review) -> dict[str, Any] | None:
    case = Case.objects.filter(review=review).exclude(state__in=Case.PENDING).first()
    return (case.plan_changes or {}) if case else None


def is_discredited(review: Review) -> bool:
    undone = Annulment.objects.filter(issuance__case__review=review).select_related("transaction")
    return any(each.transaction and each.transaction.facts.get("data_in_doubt") for each in undone)


def same_land(review: Review) -> list[str]:
    """Only the registered are named, since other developers' submissions are private."""
    claim = Claim.objects.filter(review=review).first()
    shared = [*overlaps_of(claim), *successions_of(claim)] if claim else []
    return [
        f"{display(each.hectares, 2)} ha are also registered to {each.other.project.listing}, from "
        f"{in_words(each.other.first_day)} to {in_words(each.other.last_day)}."
        for each in shared
        if each.is_registered
    ]


def setback_of(review: Review) -> str:
    acts = {
        Case.State.RETURNED: "returned it",
        Case.State.REJECTED: "rejected it",
        Case.State.UNDONE: "undid its issuance",
    }
    case = Case.objects.filter(review=review, state__in=acts).first()
    return f"The registry {acts[Case.State(case.state)]}: {case.reason}" if case else ""


def release_land(review: Review) -> None:
    Claim.objects.filter(review=review).delete()


def _supersede(cases: QuerySet[Case], reason: str) -> None:
    for case in cases.filter(state__in=Case.PENDING):
        case.state, case.reason = Case.State.SUPERSEDED, reason
        case.save()
        release_land(case.review)


def on_submitted(review: Review, user: User, **details: Any) -> None:
    same = Case.objects.filter(review__project=review.project, review__period=review.period)
    _supersede(same, "The developer has submitted a later revision.")
    release_land(review)
    if listing := Listing.objects.filter(project=review.project).first():
        record_disturbances(user, listing, review.latest)
    draft = frozen.draft_of(review.latest)
    with suppress(InputError):
        if are_mapped(parcels := parcels_of(draft.scope)):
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


def on_retracted(review: Review, user: User, **details: Any) -> None:
    cases = Case.objects.filter(review=review)
    _supersede(cases, f"{review.body} has withdrawn its opinion.")
    text = f"{review}. {review.body} has withdrawn its opinion: {review.retraction.reason}"
    tell_staff(user, review.body, text, (cases.first() or review).get_absolute_url())
