"""Who sees a review, and who may move it from which state to which."""

from collections.abc import Callable
from typing import NamedTuple
from uuid import UUID

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import (
    has_belonged,
    is_registry_staff,
    organisations_of,
    role_in,
    why_cannot_work,
)
from standbook.web.common.errors import NotNow, require
from standbook.web.verification.models import OPEN, Review, State, Submission, TeamMember

Role = TeamMember.Role
Check = Callable[[User, Review], str]


def visible_reviews(user: User) -> QuerySet[Review]:
    """The developer sees its own, the body those that it has not declined, and the registry those that concluded."""
    own = organisations_of(user)
    as_body = (
        Q(body__in=own)
        & ~Q(state=State.DECLINED)
        & ~Q(project__organisation__in=user.memberships.values("organisation"))
    )
    seen = Q(project__organisation__in=own) | as_body
    if is_registry_staff(user):
        seen |= Q(state=State.CONCLUDED)
    return Review.objects.filter(seen).select_related("project__organisation", "body")


def review_for(user: User, review_id: UUID) -> Review:
    return get_object_or_404(visible_reviews(user), pk=review_id)


def submission_for(user: User, review_id: UUID, revision: int) -> Submission:
    return get_object_or_404(review_for(user, review_id).submissions, revision=revision)


def is_developer(user: User, review: Review) -> bool:
    return role_in(user, review.project.organisation) is not None


def working_papers_for(user: User, review_id: UUID) -> Review:
    """The developer must not learn which plots will be checked."""
    review = review_for(user, review_id)
    require("These are the verifier's working papers." if is_developer(user, review) else "")
    return review


def as_developer(user: User, review: Review) -> str:
    organisation = review.project.organisation
    return why_cannot_work(user, organisation) if is_developer(user, review) else f"Only {organisation} can do that."


def why_cannot_verify(user: User, review: Review) -> str:
    if has_belonged(user, review.project.organisation):
        return f"{user} belongs or belonged to {review.project.organisation}, and so cannot verify its projects."
    return why_cannot_work(user, review.body) if role_in(user, review.body) else f"Only {review.body} can do that."


def _on_the_team(words: str, *roles: str) -> Check:
    def check(user: User, review: Review) -> str:
        serves = review.team.filter(user=user, role__in=roles, is_serving=True).exists()
        return why_cannot_verify(user, review) or ("" if serves else f"Only {words} can do that.")

    return check


as_verifier = _on_the_team("a verifier on its team", Role.LEAD, Role.MEMBER)
as_lead = _on_the_team("its lead verifier", Role.LEAD)
as_reviewer = _on_the_team("its technical reviewer", Role.REVIEWER)


class Move(NamedTuple):
    who: Check
    sources: tuple[State, ...]
    target: State | None = None


MOVES = {
    "accept": Move(why_cannot_verify, (State.SUBMITTED,), State.IN_REVIEW),
    "decline": Move(why_cannot_verify, (State.SUBMITTED,), State.DECLINED),
    "change_team": Move(why_cannot_verify, (State.IN_REVIEW, State.TECHNICAL_REVIEW)),
    "resubmit": Move(as_developer, (State.SUBMITTED, State.IN_REVIEW)),
    "withdraw": Move(as_developer, (State.SUBMITTED, State.IN_REVIEW), State.WITHDRAWN),
    "examine": Move(as_verifier, (State.IN_REVIEW,)),
    "answer": Move(as_developer, (State.IN_REVIEW,)),
    "propose": Move(as_lead, (State.IN_REVIEW,), State.TECHNICAL_REVIEW),
    "send_back": Move(as_reviewer, (State.TECHNICAL_REVIEW,), State.IN_REVIEW),
    "sign": Move(as_reviewer, (State.TECHNICAL_REVIEW,), State.CONCLUDED),
    "retract": Move(why_cannot_verify, (State.CONCLUDED,)),
    "analyse": Move(_on_the_team("its team", *Role), OPEN[1:]),
}


def why_cannot(name: str) -> Check:
    def check(user: User, review: Review) -> str:
        if reason := MOVES[name].who(user, review):
            return reason
        return (
            ""
            if review.state in MOVES[name].sources
            else NotNow(f"This review is {review.get_state_display().lower()}.")
        )

    return check


def move(review: Review, name: str) -> None:
    review.state = MOVES[name].target or review.state
    review.save(update_fields=["state"])
