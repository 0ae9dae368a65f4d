"""The opinion: proposed by the lead verifier, and signed by a second person."""

import uuid
from collections import defaultdict
from datetime import timedelta
from typing import Any

from django.utils import timezone
from rest_framework import serializers

from standbook.figures.numerals import display
from standbook.forest.periods import anniversary
from standbook.methodologies.catalogue import methodology_named
from standbook.questions.entries import in_words
from standbook.web.accounts.models import User
from standbook.web.actions.action import action
from standbook.web.actions.fields import Declaration, Line, Prose, Reason
from standbook.web.common import blobs
from standbook.web.common.api import Plain
from standbook.web.common.errors import ConflictError, NotNow
from standbook.web.jobs.services import enqueue
from standbook.web.verification import signals
from standbook.web.verification.models import Opinion, Retraction, Review, Signature, Submission
from standbook.web.verification.permissions import Check, Role, move, why_cannot
from standbook.web.verification.services.carrying import carry_findings
from standbook.web.verification.services.checklists import unchecked
from standbook.web.verification.services.findings import blocking
from standbook.web.verification.services.misstatements import materiality_of
from standbook.web.verification.services.publishing import in_public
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
    assurance = serializers.ChoiceField(
        [("", "Not stated"), *Opinion.Assurance.choices], label="Level of assurance", default="", allow_blank=True
    )
    scope = Prose("Scope", "What the opinion covers. The registry publishes it.", optional=True)
    accreditation = Line("Accreditation", "Who accredited the body, to what standard, and its number.", optional=True)


def _scope_of(review: Review) -> str:
    days = f"from {in_words(review.latest.first_day)} to {in_words(review.latest.last_day)}"
    standard = methodology_named(review.project.methodology).standard.short_name
    what = "The monitored net removals" if review.period else "The project's plan and its expected net removals"
    return f"{what} {days}, against {standard}."


def _as_last_time(review: Review) -> dict[str, str]:
    stated = Opinion.objects.filter(review__body=review.body_id).exclude(accreditation="").order_by("created_at").last()
    return {"scope": _scope_of(review), "accreditation": stated.accreditation if stated else ""}


def _before_proposing(review: Review) -> str:
    left, steps = unchecked(review)
    return f"{why_not_favourable(review)} {f'{left} of the {steps} steps are not checked.' * bool(left)}".strip()


def if_running(review: Review) -> str:
    last_day = review.latest.last_day
    is_running = bool(review.period) and last_day >= timezone.now().date()
    return NotNow(
        f"The period runs until {in_words(last_day)}, and can have no opinion until it has ended." * is_running
    )


def _why_not(name: str) -> Check:
    return lambda user, review: why_cannot(name)(user, review) or if_running(review)


@action(
    "Propose the opinion",
    Proposing,
    _why_not("propose"),
    "The opinion awaits the technical reviewer.",
    advice=_before_proposing,
    initial=_as_last_time,
    tab="opinion/",
)
def propose_opinion(user: User, review: Review, *, kind: str, scope: str, **stated: str) -> None:
    """It states the latest revision's tonnes by vintage. The findings are then frozen for the technical reviewer."""
    carry_findings(review)
    _require_tenable(review, kind)
    Opinion.objects.create(
        review=review,
        submission=review.latest,
        user=user,
        kind=kind,
        scope=scope or _scope_of(review),
        vintages=vintages_of(review.latest),
        materiality_pct=review.materiality_pct,
        **stated,
    )
    move(review, "propose")
    tell_body(user, review, "Its opinion awaits your technical review.", "opinion/", Role.REVIEWER)


class Signing(Plain):
    reviewed = Declaration(label="I have reviewed the team's work independently, and agree with its opinion.")


def _as_published(review: Review) -> str:
    opinion = review.opinion
    return f"The registry will publish: “{in_public(opinion.statement, opinion.submission)}”" if opinion else ""


@action("Sign the opinion", Signing, _why_not("sign"), "The opinion is signed.", advice=_as_published, tab="opinion/")
def sign(user: User, review: Review, *, reviewed: bool) -> None:
    """This concludes the review and freezes its report. The opinion can then be withdrawn, but not changed."""
    opinion = review.opinions.latest("created_at")
    identity = uuid.uuid4()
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


def _why_not_retract(user: User, review: Review) -> str:
    return why_cannot("retract")(user, review) or NotNow("It is withdrawn already." * hasattr(review, "retraction"))


@action("Withdraw the opinion", Reason, _why_not_retract, "The opinion is withdrawn.", tab="opinion/")
def withdraw_opinion(user: User, review: Review, *, reason: str) -> None:
    """For when facts emerge that the body cannot stand behind. The registry is told, and publishes your reason. This
    cannot be undone."""
    Retraction.objects.create(review=review, user=user, reason=reason)
    for tell in (tell_developer, tell_body):
        tell(user, review, f"The opinion is withdrawn: {reason}", "opinion/")
    signals.retracted.send(Review, review=review, user=user)
