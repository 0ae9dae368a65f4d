"""What every page of a review has around it."""

from typing import Any

from django.http import HttpRequest

from standbook.web.accounts.permissions import signed_in
from standbook.web.verification.models import Review, Submission
from standbook.web.verification.permissions import is_developer, why_cannot


def frame(request: HttpRequest, review: Review, tab: str, submission: Submission | None = None) -> dict[str, Any]:
    user = signed_in(request)
    shown = submission or review.latest
    is_latest = shown.pk == review.latest.pk
    return {
        "review": review,
        "tab": tab,
        "submission": shown,
        "base": shown.get_absolute_url(),
        "is_latest": is_latest,
        "is_developer": is_developer(user, review),
        "can_examine": is_latest and not why_cannot("examine")(user, review),
        "can_analyse": is_latest and not why_cannot("analyse")(user, review),
    }
