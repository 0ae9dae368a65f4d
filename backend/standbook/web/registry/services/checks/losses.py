"""Whether every loss on record has been measured, and every debt paid."""

from collections.abc import Iterator
from datetime import date

from standbook.questions.entries import in_words
from standbook.web.registry.balances import debts
from standbook.web.registry.models import Case, Listing, Reversal
from standbook.web.registry.services.checks.check import FAILED, WARNING, Check
from standbook.web.registry.services.issuing import Proposal
from standbook.web.registry.services.losses import days_of_events, losses_around, measured_until
from standbook.web.verification.models import Submission
from standbook.web.verification.services.provenance import first_dated, has_same_closing

LOSSES = "Losses"


def _doubts(loss: Reversal, submission: Submission) -> str:
    text = " The period's own pages do not record it." * (loss.occurred_on not in days_of_events(submission))
    if loss.estimate and submission.net_tco2e > 0:
        text += f" It was estimated at {loss.estimate:,} t CO₂e, yet the period gains {submission.net_tco2e:,.0f}."
    return text


def _first_dated(submission: Submission, listing: Listing, loss: Reversal) -> date | None:
    last = listing.last_accounted
    # A file that is saved again is known by its stock.
    again = measured_until(last) if last and has_same_closing(submission, last) else None
    return min(filter(None, (again, first_dated(submission, [loss.created_at]))), default=None)


def loss_checks(case: Case, listing: Listing, proposal: Proposal) -> Iterator[Check]:
    submission = case.review.latest
    if owed := sum(debt for _, debt in debts(listing.reversals.all())):
        verdict = FAILED if proposal.units else WARNING
        yield Check("Reversals", verdict, f"{owed:,} credits are still owed for a reversal.")
    for loss in losses_around(listing.project, submission.first_day, submission.last_day):
        named, measured = f"The loss of {in_words(loss.occurred_on)}", measured_until(submission)
        if loss.state == Reversal.State.DISMISSED:
            yield Check(LOSSES, WARNING, f"{named} was reported, and set aside by the registry.")
        elif loss.state != Reversal.State.REPORTED:
            continue
        elif loss.occurred_on > listing.committed_until:
            yield Check(LOSSES, WARNING, f"{named} came after the project's commitment ended, and holds nothing up.")
        elif measured < loss.occurred_on <= submission.last_day:
            text = (
                f"{named} came after the closing inventory, of {in_words(measured)}, so no stock shows it. The period "
                "needs a later inventory."
            )
            yield Check(LOSSES, FAILED, text, guards_credits=True, may_vary=True)
        elif measured < loss.occurred_on:
            text = f"{named} came after this period. What is issued now is held until that loss is verified."
            yield Check(LOSSES, WARNING, text)
        elif (first := _first_dated(submission, listing, loss)) and first < loss.occurred_on:
            text = (
                f"{named} came before the date given to the closing inventory, but the project's record has those very "
                f"trees as of {in_words(first)}. The period needs trees that were measured after the loss."
            )
            yield Check(LOSSES, FAILED, text, guards_credits=True, may_vary=True)
        elif submission.first_day <= loss.occurred_on <= submission.last_day:
            yield Check(LOSSES, WARNING, f"{named} is measured by the closing inventory.{_doubts(loss, submission)}")
