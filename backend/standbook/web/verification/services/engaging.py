"""A body takes a review on, and names its team."""

from collections.abc import Mapping
from typing import Any

from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import workers_in
from standbook.web.actions.action import Address, Options, action
from standbook.web.actions.fields import Declaration, Pick, Picks, Reason
from standbook.web.common.api import Plain
from standbook.web.common.errors import RefusalError
from standbook.web.notices.services import tell
from standbook.web.verification import signals
from standbook.web.verification.models import Review, TeamMember
from standbook.web.verification.permissions import Role, move, why_cannot
from standbook.web.verification.services.carrying import carry_forward
from standbook.web.verification.services.telling import tell_developer


class Team(Plain):
    lead = Pick("Lead verifier")
    reviewer = Pick("Technical reviewer", "A second person, who takes no other part and signs the opinion.")
    members = Picks("Further verifiers")
    no_conflict = Declaration(label="Neither this body nor anyone on the team has a conflict of interest.")


def _people(user: User, review: Review, given: Mapping[str, Any]) -> Options:
    free = workers_in([review.body]).exclude(memberships__organisation=review.project.organisation)
    return dict.fromkeys(("lead", "reviewer", "members"), tuple((each.email, str(each)) for each in free))


def _present_team(review: Review) -> dict[str, Any]:
    serving = review.team.filter(is_serving=True).select_related("user")
    return {each.role: each.user.email for each in serving} | {
        "members": [each.user.email for each in serving if each.role == Role.MEMBER]
    }


def _name_team(user: User, review: Review, *, lead: str, reviewer: str, members: list[str], no_conflict: bool) -> None:
    if not no_conflict:
        raise RefusalError("Declare that there is no conflict of interest.")
    if reviewer in (lead, *members) or review.team.filter(user__email=reviewer).exclude(role=Role.REVIEWER).exists():
        raise RefusalError("The technical reviewer has to be someone who takes no other part in the review.")
    roles = dict.fromkeys(members, Role.MEMBER) | {lead: Role.LEAD, reviewer: Role.REVIEWER}
    people = User.objects.filter(email__in=roles)
    review.team.update(is_serving=False)
    for person in people:
        TeamMember.objects.update_or_create(
            review=review, user=person, role=roles[person.email], defaults={"is_serving": True}
        )
    tell(user, review.body, people, f"{review}. You are on its team.", review.get_absolute_url())


@action("Accept", Team, why_cannot("accept"), "The review is accepted.", options=_people)
def accept(user: User, review: Review, **team: Any) -> None:
    """Name the team. Nobody who belongs or belonged to the developer is offered."""
    _name_team(user, review, **team)
    move(review, "accept")
    carry_forward(review)
    tell_developer(user, review, f"{review.body} has accepted it.")


@action(
    "Change the team", Team, why_cannot("change_team"), "The team is changed.", options=_people, initial=_present_team
)
def change_team(user: User, review: Review, **team: Any) -> None:
    """Those who stand down stay on record."""
    _name_team(user, review, **team)


@action("Decline", Reason, why_cannot("decline"), "The review is declined.")
def decline(user: User, review: Review, *, reason: str) -> Address:
    """Your organisation will no longer see the submission."""
    move(review, "decline")
    tell_developer(user, review, f"{review.body} has declined it: {reason}")
    signals.abandoned.send(Review, review=review, user=user)
    return Address("/reviews/")
