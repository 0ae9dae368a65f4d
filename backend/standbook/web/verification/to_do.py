"""What awaits someone in the reviews."""

from collections.abc import Iterator

from standbook.web.accounts.models import User
from standbook.web.notices.services import ToDo
from standbook.web.verification.models import OPEN, Finding, Review
from standbook.web.verification.permissions import visible_reviews, why_cannot

_MOST = 50


def _next_step(user: User, review: Review) -> tuple[str, str] | None:
    """What to do, and the page for it."""

    def may(name: str) -> bool:
        return not why_cannot(name)(user, review)

    states = [each.state for each in review.findings.all()]
    waiting = states.count(Finding.State.OPEN)
    answered = states.count(Finding.State.ANSWERED)
    if may("accept"):
        return "Accept or decline", ""
    if may("sign"):
        return "Review and sign the opinion", "opinion/"
    if may("answer") and waiting:
        return f"Answer {waiting} finding{'s' * (waiting > 1)}", "findings/"
    if may("examine"):
        return (
            (f"Read {answered} answer{'s' * (answered > 1)}", "findings/")
            if answered
            else ("Go on with the review", "")
        )
    return None


def awaiting(user: User) -> Iterator[ToDo]:
    for review in visible_reviews(user).filter(state__in=OPEN).prefetch_related("findings")[:_MOST]:
        if found := _next_step(user, review):
            yield ToDo(found[0], str(review), review.get_absolute_url() + found[1])
