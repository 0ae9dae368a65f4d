"""What the developer does: submit, resubmit and withdraw."""

import uuid
from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from standbook import __version__
from standbook.documents.report import REPORT, submission_sha256
from standbook.forest.periods import anniversary
from standbook.monitoring.pages.periods import period_of
from standbook.monitoring.period_pages import dated_periods
from standbook.quantifying.outcome import Verdict
from standbook.quantifying.pages.description import described
from standbook.quantifying.quantification import NOISE_T
from standbook.web.accounts.models import Organisation, User
from standbook.web.actions.action import Options, action
from standbook.web.actions.fields import Pick, Prose, Reason
from standbook.web.audit.log import record
from standbook.web.common.api import Plain
from standbook.web.common.errors import ConflictError, NotNow, require
from standbook.web.jobs.services import enqueue
from standbook.web.projects.models import Project, Run
from standbook.web.projects.permissions import runs_of, why_cannot_edit
from standbook.web.projects.services import drafts
from standbook.web.projects.services.drafts import Draft
from standbook.web.verification import at_the_registry, signals
from standbook.web.verification.models import OPEN, Policy, Review, Submission
from standbook.web.verification.permissions import move, why_cannot
from standbook.web.verification.services import frozen
from standbook.web.verification.services.carrying import carry_forward
from standbook.web.verification.services.telling import tell_body

FROZEN = "Freeze a revision"


def _current_run(project: Project, draft: Draft, period: str) -> Run | None:
    finished = runs_of(project).filter(period=period, result__summary__software_version=__version__)
    return finished.filter(inputs_sha256=draft.data.sha256).first()


def why_not_ready(project: Project, draft: Draft, period: str) -> str:
    if objection := at_the_registry.objection_to(project, period):
        return NotNow(objection)
    if problems := draft.problems(period=period):
        more = f" There are {len(problems) - 1} more to put right." if len(problems) > 1 else ""
        return NotNow(f"It is not complete. {problems[0]}{more}")
    if (run := _current_run(project, draft, period)) is None:
        return NotNow("It needs a run of the current inputs.")
    # A project that has lost its eligibility must still be able to account for a loss.
    if run.result.summary["ineligible"] and not (period and run.result.summary["totals"]["net_tco2e"] <= NOISE_T):
        failed = (each for each in run.result.summary["checks"] if each["verdict"] == Verdict.FAILED)
        return NotNow("It is ineligible. " + " ".join(f"{each['message']} ({each['clause']})" for each in failed))
    return ""


def crediting_days(draft: Draft) -> tuple[date, date]:
    page = described(draft.scope)
    start = page.start_date.require()
    return start, anniversary(start, page.years(draft.scope) or 0) - timedelta(1)


def committed_until(submission: Submission) -> date:
    """The end of crediting, or of a longer term that the methodology demands."""
    draft = frozen.draft_of(submission)
    first_day, last_day = crediting_days(draft)
    return max(last_day, anniversary(first_day, draft.methodology.term_years) - timedelta(1))


def _freeze(user: User, review: Review, note: str) -> None:
    project = review.project
    draft = drafts.load(review.project)
    require(why_not_ready(project, draft, review.period))
    run = _current_run(project, draft, review.period)
    earlier = review.submissions.first()
    if run is None or (
        earlier and (earlier.run.inputs_sha256, earlier.software_version) == (run.inputs_sha256, __version__)
    ):
        raise ConflictError("Nothing has changed since the last revision.")
    first_day, last_day = (
        period_of(dated_periods(draft, review.period)[-1]).span if review.period else crediting_days(draft)
    )
    identity = uuid.uuid4()
    Submission.objects.create(
        id=identity,
        review=review,
        revision=1 + (earlier.revision if earlier else 0),
        run=run,
        software_version=__version__,
        sha256=submission_sha256(__version__, run.inputs_sha256, run.period, run.result.documents[REPORT]),
        first_day=first_day,
        last_day=last_day,
        note=note,
        job=enqueue(user, project.organisation, "package", identity),
    )
    review.title = f"Verification of {run.period_name}" if review.period else "Validation"
    review.project_name = draft.name
    review.save()
    review.refresh_from_db()
    record(user, FROZEN, review.latest.get_absolute_url(), sha256=review.latest.sha256)
    carry_forward(review)
    signals.submitted.send(Review, review=review, user=user)


class Submitting(Plain):
    period = Pick("What to submit", optional=True)
    body = Pick("Verification body")
    note = Prose("Note to the verifier", optional=True)


def _choices(user: User, project: Project, given: Mapping[str, Any]) -> Options:
    bodies = Organisation.objects.filter(kind=Organisation.Kind.VERIFIER)
    periods = ((each.key, f"{each.name}, for verification") for each in project.periods.all())
    return {
        "period": [("", "The project, for validation"), *periods],
        "body": [(str(each.pk), each.name) for each in bodies],
    }


@action(
    "Submit", Submitting, why_cannot_edit, "It is submitted, and frozen as it stands.", options=_choices, tab="reviews/"
)
def submit(user: User, project: Project, *, period: str, body: str, note: str) -> Review:
    """The body gets every answer and file, confidential ones too. Your later edits do not change what it sees."""
    if project.reviews.filter(period=period, state__in=OPEN).exists():
        raise ConflictError("This is under review already. Resubmit it there, or withdraw it.")
    rules = {"materiality_pct": Policy.current().materiality_pct}
    review = Review.objects.create(project=project, body_id=body, period=period, **rules)
    _freeze(user, review, note)
    tell_body(user, review, f"{project.organisation} asks you to accept or decline it.")
    return review


class Resubmitting(Plain):
    note = Prose("What you changed, and why")


@action("Resubmit", Resubmitting, why_cannot("resubmit"), "The new revision is submitted.")
def resubmit(user: User, review: Review, *, note: str) -> None:
    """This freezes the project as it now stands, as a new revision. It needs a run of the current inputs."""
    _freeze(user, review, note)
    tell_body(user, review, f"{review.latest} is submitted.", f"revisions/{review.latest.revision}/changes/")


@action("Withdraw", Reason, why_cannot("withdraw"), "The submission is withdrawn.")
def withdraw(user: User, review: Review, *, reason: str) -> None:
    """The review stays on record, and its open findings and misstatements go with any new submission."""
    tell_body(user, review, f"It is withdrawn: {reason}")
    move(review, "withdraw")
    signals.abandoned.send(Review, review=review, user=user)
