"""Who is told of what happens in a review."""

from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import workers_in
from standbook.web.notices.services import tell
from standbook.web.verification.models import Review, State, TeamMember


def tell_developer(user: User, review: Review, what: str, tab: str = "") -> None:
    people = workers_in([review.project.organisation])
    tell(user, review.body, people, f"{review}. {what}", review.get_absolute_url() + tab)


def tell_body(user: User, review: Review, what: str, tab: str = "", role: str = "") -> None:
    """Its verifiers, or those in one role. Before there is a team, all who could accept."""
    people = workers_in([review.body]).exclude(memberships__organisation=review.project.organisation)
    if review.state != State.SUBMITTED and review.team.exists():
        roles = [role] if role else [TeamMember.Role.LEAD, TeamMember.Role.MEMBER]
        people = people.filter(pk__in=review.team.filter(is_serving=True, role__in=roles).values("user"))
    tell(user, review.body, people, f"{review}. {what}", review.get_absolute_url() + tab)
