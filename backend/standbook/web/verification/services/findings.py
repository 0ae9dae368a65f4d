"""Findings and their threads."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.db.models import Max, Q, QuerySet
from django.shortcuts import get_object_or_404
from rest_framework import serializers

from standbook.web.accounts.limits import store_upload
from standbook.web.accounts.models import User
from standbook.web.actions.action import Options, action
from standbook.web.actions.fields import Attachment, Line, Prose, Reference, Upload
from standbook.web.common.api import Plain
from standbook.web.common.errors import NotNow, RefusalError
from standbook.web.verification.models import OPEN, Comment, Finding, Review
from standbook.web.verification.permissions import is_developer, review_for, why_cannot
from standbook.web.verification.services import pins
from standbook.web.verification.services.telling import tell_body, tell_developer

State = Finding.State
_UNCLOSED = (State.OPEN, State.ANSWERED)
# Each act: the review's move that allows it, the states that it can start from, and the one that it leads to.
ACTS = {
    "Answered": ("answer", _UNCLOSED, State.ANSWERED),
    "Replied": ("examine", _UNCLOSED, State.OPEN),
    "Closed": ("examine", _UNCLOSED, State.CLOSED),
    "Reopened": ("examine", (State.CLOSED,), State.OPEN),
}


@dataclass
class Raised:
    """A finding, as one of the reviews that it belongs to sees it."""

    review: Review
    finding: Finding

    def __str__(self) -> str:
        return f"{self.finding}: {self.finding.title}"

    def get_absolute_url(self) -> str:
        return f"{self.review.get_absolute_url()}findings/{self.finding.number}/"

    def refresh_from_db(self) -> None:
        self.review.refresh_from_db()
        self.finding.refresh_from_db()

    @property
    def thread(self) -> QuerySet[Comment]:
        """A review that has ended does not see what was said in later ones."""
        said = self.finding.thread.select_related("user")
        if self.review.state in OPEN:
            return said
        return said.filter(Q(review=self.review) | Q(review__created_at__lt=self.review.created_at))

    @property
    def is_carried(self) -> bool:
        return self.finding.submission.review_id != self.review.pk


def finding_for(user: User, review_id: UUID, finding: int) -> Raised:
    review = review_for(user, review_id)
    return Raised(review, get_object_or_404(review.findings, number=finding))


def findings_of(review: Review) -> list[Raised]:
    return [Raised(review, each) for each in review.findings.select_related("submission")]


def blocking(review: Review) -> QuerySet[Finding]:
    return review.findings.filter(state__in=_UNCLOSED).exclude(kind=Finding.Kind.FORWARD)


def _comment(user: User, raised: Raised, act: str, text: str, attachment: Upload | None) -> None:
    review, file = raised.review, {}
    if attachment:
        owner = review.project.organisation if is_developer(user, review) else review.body
        file = {"file_name": attachment.name, "file_sha256": store_upload(owner, *attachment)}
    Comment.objects.create(finding=raised.finding, review=review, user=user, act=act, text=text, **file)
    tell = tell_body if act == "Answered" else tell_developer
    tell(
        user,
        review,
        f"{raised.finding} is {act.lower().replace('replied', 'replied to')}: {raised.finding.title}",
        f"findings/{raised.finding.number}/",
    )


class Saying(Plain):
    text = Prose("Message")
    attachment = Attachment(label="Attachment", default=None)


class Raising(Plain):
    kind = serializers.ChoiceField(Finding.Kind.choices, label="Kind")
    pin = Reference("Pinned to")
    plot = Line("Plot", "With an inventory's step, the name of one of its plots.", optional=True)
    title = Line("Title")
    text = Prose("What you found, and what you ask for")
    attachment = Attachment(label="Attachment", default=None)


def _pins(user: User, review: Review, given: Mapping[str, Any]) -> Options:
    listed = pins.offered(review.latest)
    pin = given.get("pin", "")
    with suppress(RefusalError):
        if pin not in dict(listed):
            listed.insert(0, (pin, pins.resolve(review.latest, pin).place))
    return {"pin": listed}


@action("Raise a finding", Raising, why_cannot("examine"), "The finding is raised.", options=_pins, tab="findings/")
def raise_finding(
    user: User, review: Review, *, kind: str, pin: str, plot: str, title: str, text: str, attachment: Upload | None
) -> Raised:
    """A corrective action or a clarification stands in the way of a favourable opinion until you close it. A forward
    action does not, and comes up again at the next verification."""
    pin = f"plot:{pin.removeprefix('step:')}:{plot}" if plot else pin
    place, address = pins.resolve(review.latest, pin)
    finding = review.findings.create(
        project=review.project,
        number=1 + (review.project.findings.aggregate(last=Max("number"))["last"] or 0),
        submission=review.latest,
        kind=kind,
        title=title,
        pin=pin,
        place=place,
        address=address,
    )
    _comment(user, raised := Raised(review, finding), "Raised", text, attachment)
    return raised


def _why_not(act: str) -> Callable[[User, Raised], str]:
    def check(user: User, raised: Raised) -> str:
        move, sources, _ = ACTS[act]
        reason = why_cannot(move)(user, raised.review)
        state = raised.finding.state
        return reason or ("" if state in sources else NotNow(f"This finding is {state}."))

    return check


def _act(user: User, raised: Raised, act: str, text: str, attachment: Upload | None) -> None:
    raised.finding.state = ACTS[act][2]
    raised.finding.save(update_fields=["state"])
    _comment(user, raised, act, text, attachment)


@action("Answer", Saying, _why_not("Answered"), "Your answer is sent.")
def answer(user: User, raised: Raised, **said: Any) -> None:
    """If it calls for a correction, make that in the project, run it and resubmit."""
    _act(user, raised, "Answered", **said)


@action("Reply", Saying, _why_not("Replied"), "Your reply is sent.")
def reply(user: User, raised: Raised, **said: Any) -> None:
    """The finding goes back to the developer."""
    _act(user, raised, "Replied", **said)


@action("Close the finding", Saying, _why_not("Closed"), "The finding is closed.")
def close(user: User, raised: Raised, **said: Any) -> None:
    """Say what satisfied you."""
    _act(user, raised, "Closed", **said)


@action("Reopen the finding", Saying, _why_not("Reopened"), "The finding is open again.")
def reopen(user: User, raised: Raised, **said: Any) -> None:
    """Say why it is not settled after all."""
    _act(user, raised, "Reopened", **said)


ACTIONS = [answer, close, reply, reopen]
