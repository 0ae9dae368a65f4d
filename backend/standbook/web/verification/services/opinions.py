"""The opinion: proposed by the lead verifier, and signed by a second person."""

import uuid
from collections import defaultdict
from datetime import timedelta
from typing import Any

from rest_framework import serializers

from standbook.figures.numerals import display
from standbook.forest.periods import anniversary
from standbook.web.accounts.models import User
from standbook.web.actions.action import action
from standbook.web.actions.fields import Declaration, Prose, Reason
from standbook.web.common import blobs
from standbook.web.common.api import Plain
from standbook.web.common.errors import ConflictError
from standbook.web.jobs.services import enqueue
from standbook.web.verification import signals
from standbook.web.verification.models import Opinion, Policy, Review, Signature, Submission
from standbook.web.verification.permissions import Role, move, why_cannot
from standbook.web.verification.services.findings import blocking, carry_forward
from standbook.web.verification.services.misstatements import materiality_of
from standbook.web.verification.services.report import report_on
from standbook.web.verification.services.telling import tell_body, tell_developer

_STATED = ("net_tco2e", "buffer_tco2e", "issuable_tco2e")


def vintages_of(submission: Submission) -> list[dict[str, Any]]:
    """Ex ante, a year of the project counts in the calendar year in which it ends."""
    summary = submission.summary
    found = defaultdict[int, dict[str, float]](lambda: dict.fromkeys(_STATED, 0.0))
    for row in summary.get("vintages") or summary["years"]:
        vintage = row.get("vintage") or (anniversary(submission.first_day, max(row["year"], 1)) - timedelta(1)).year
        found[vintage] = {name: found[vintage][name] + row[name] for name in _STATED}
    return [{"vintage": vintage, **tonnes} for vintage, tonnes in found.items()]


def why_not_favourable(review: Review) -> str:
    reasons, materiality = [], materiality_of(review)
    if unclosed := [str(each) for each in blocking(review)]:
        reasons.append(f"These findings are not closed: {', '.join(unclosed)}.")
    if materiality.is_exceeded:
        reasons.append(
            f"The misstatements come to {display(materiality.total_tco2e, 2)} t CO₂e, above the materiality of "
            f"{display(materiality.threshold_tco2e, 2)}."
        )
    return f"The opinion cannot be favourable. {' '.join(reasons)}" if reasons else ""


def _require_tenable(review: Review, kind: str) -> None:
    if kind != Opinion.Kind.ADVERSE and (reason := why_not_favourable(review)):
        raise ConflictError(reason)


class Proposing(Plain):
    kind = serializers.ChoiceField(Opinion.Kind.choices, label="Opinion")
    work = Prose("The work done", "Documents read, people interviewed, and any visit to the site.")
    statement = Prose(
        "Statement", "With any qualification, or the grounds for an adverse opinion. The registry publishes it."
    )


@action(
    "Propose the opinion",
    Proposing,
    why_cannot("propose"),
    "The opinion awaits the technical reviewer.",
    advice=why_not_favourable,
    tab="opinion/",
)
def propose_opinion(user: User, review: Review, *, kind: str, work: str, statement: str) -> None:
    """It states the latest revision's tonnes by vintage. The findings are then frozen for the technical reviewer."""
    carry_forward(review)
    _require_tenable(review, kind)
    Opinion.objects.create(
        review=review,
        submission=review.latest,
        user=user,
        kind=kind,
        work=work,
        statement=statement,
        vintages=vintages_of(review.latest),
        materiality_pct=Policy.current().materiality_pct,
    )
    move(review, "propose")
    tell_body(user, review, "Its opinion awaits your technical review.", "opinion/", Role.REVIEWER)


class Signing(Plain):
    reviewed = Declaration(label="I have reviewed the team's work independently, and agree with its opinion.")


@action("Sign the opinion", Signing, why_cannot("sign"), "The opinion is signed.", tab="opinion/")
def sign(user: User, review: Review, *, reviewed: bool) -> None:
    """This concludes the review and freezes its report. It cannot be undone."""
    opinion = review.opinions.latest("created_at")
    identity = uuid.uuid4()
    if opinion.materiality_pct != Policy.current().materiality_pct:
        raise ConflictError("The registry has changed its materiality since this was proposed. Send it back.")
    move(review, "sign")
    Signature.objects.create(
        id=identity,
        review=review,
        opinion=opinion,
        user=user,
        report_sha256=blobs.store(report_on(opinion, user).to_bytes()),
        job=enqueue(user, review.body, "opinion", identity, is_follow_up=True),
    )
    for tell in (tell_developer, tell_body):
        tell(user, review, f"The opinion is signed, and is {opinion.kind}.", "opinion/")
    signals.concluded.send(Review, review=review, user=user)


@action("Send it back", Reason, why_cannot("send_back"), "The opinion is sent back.", tab="opinion/")
def send_back(user: User, review: Review, *, reason: str) -> None:
    """The team takes the review up again, and proposes a new opinion."""
    move(review, "send_back")
    tell_body(user, review, f"Its opinion is sent back: {reason}", "opinion/")
