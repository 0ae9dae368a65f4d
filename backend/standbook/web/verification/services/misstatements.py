"""Misstatements, and their sum against materiality."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404

from standbook.web.accounts.models import User
from standbook.web.actions.action import Options, action
from standbook.web.actions.fields import Amount, Pick, Prose, Reason
from standbook.web.common.api import Plain
from standbook.web.common.errors import NotNow, RefusalError
from standbook.web.verification.models import Misstatement, Review, State
from standbook.web.verification.permissions import review_for, why_cannot
from standbook.web.verification.services.carrying import carry_misstatements, reviews_of_the_same


@dataclass(frozen=True)
class Materiality:
    pct: float
    threshold_tco2e: float
    total_tco2e: float
    """Without their signs, since two errors do not excuse each other."""
    net_tco2e: float

    @property
    def is_exceeded(self) -> bool:
        return self.total_tco2e > self.threshold_tco2e * (1 + 1e-12)


def materiality_of(review: Review) -> Materiality:
    pct = review.materiality_pct
    tonnes = list(review.misstatements.filter(cleared="").values_list("tonnes", flat=True))
    return Materiality(pct, abs(review.latest.net_tco2e) * pct / 100, sum(map(abs, tonnes)), sum(tonnes))


class Logging(Plain):
    description = Prose("What is misstated")
    tonnes = Amount(label="By how much, in t CO₂e", help_text="Negative if the result is understated.")
    finding = Pick("Finding", optional=True)


def _findings(user: User, review: Review, given: Mapping[str, Any]) -> Options:
    return {"finding": [("", "None"), *((str(each.number), f"{each}: {each.title}") for each in review.findings.all())]}


@action(
    "Log a misstatement",
    Logging,
    why_cannot("examine"),
    "The misstatement is logged.",
    options=_findings,
    tab="opinion/",
)
def log_misstatement(user: User, review: Review, *, description: str, tonnes: float, finding: str) -> None:
    """It counts towards materiality until you clear it."""
    if not 0 < abs(tonnes) <= 1e12:
        raise RefusalError("A misstatement is of more than no tonnes, and of fewer than a million million.")
    review.misstatements.create(
        description=description, tonnes=tonnes, finding=review.findings.filter(number=finding or 0).first()
    )
    for other in reviews_of_the_same(review).filter(state__in=(State.SUBMITTED, State.IN_REVIEW)):
        carry_misstatements(other)


def misstatement_for(user: User, review_id: UUID, misstatement_id: UUID) -> Misstatement:
    return get_object_or_404(review_for(user, review_id).misstatements, pk=misstatement_id)


def _why_not_clear(user: User, misstatement: Misstatement) -> str:
    return why_cannot("examine")(user, misstatement.review) or (
        NotNow("It is cleared already.") if misstatement.cleared else ""
    )


@action("Clear", Reason, _why_not_clear, "The misstatement no longer counts.")
def clear(user: User, misstatement: Misstatement, *, reason: str) -> None:
    """For one that has been corrected, or was logged in error. It stays in the report."""
    misstatement.cleared = reason
    misstatement.save(update_fields=["cleared"])
