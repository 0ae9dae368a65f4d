"""Whether a period is the next of a registered project, and whether its units can be issued."""

from collections.abc import Iterator
from datetime import timedelta

from standbook import __version__
from standbook.figures.numerals import display
from standbook.quantifying.outcome import UnitType
from standbook.quantifying.quantification import NOISE_T
from standbook.questions.entries import in_words
from standbook.web.registry.models import Case, Listing
from standbook.web.registry.services.amendments import charged_for_land, promised_until
from standbook.web.registry.services.checks.check import FAILED, WARNING, Check, either
from standbook.web.registry.services.expiry import expiry_for, today
from standbook.web.registry.services.issuing import Proposal
from standbook.web.verification.services import frozen
from standbook.web.verification.services.reworking import reworked
from standbook.web.verification.services.submitting import committed_until, crediting_days


def registration_checks(case: Case, listing: Listing) -> Iterator[Check]:
    submission = case.review.latest
    if listing.status != Listing.Status.REGISTERED:
        is_suspended = listing.status == Listing.Status.SUSPENDED
        yield Check("Registration", FAILED, f"The project is {listing.status}.", guards_credits=is_suspended)
    submitted = (crediting_days(frozen.draft_of(submission))[0], submission.summary["unit_type"])
    if submitted != (listing.first_day, listing.unit_type) and (case.review.period or listing.accounted.exists()):
        yield Check("Registration", FAILED, "The start date or the type of unit is not the one that was registered.")
    # No period could reach the years that are cut off, so a loss in them would never be made good.
    if not case.review.period and (promised := promised_until(listing)) and committed_until(submission) < promised:
        text = (
            f"Credits were issued on a commitment until {in_words(promised)}, and this ends it on "
            f"{in_words(committed_until(submission))}. Put the years back, or ask the registry to close the project."
        )
        yield Check("Registration", FAILED, text)


def dates_check(case: Case, listing: Listing) -> Check:
    submission = case.review.latest
    due = listing.verified_until + timedelta(1)
    is_for_losses = submission.first_day > listing.last_day and submission.net_tco2e <= NOISE_T
    fault = ""
    if submission.first_day < due:
        fault = f"It overlaps what has been accounted for, up to {in_words(listing.verified_until)}."
    elif submission.first_day > due:
        fault = f"The days from {in_words(due)} have to be verified and approved first."
    elif submission.last_day >= today():
        fault = "It has not ended yet."
    elif submission.last_day > listing.last_day and not is_for_losses:
        fault = f"It runs beyond the registered crediting period, to {in_words(listing.last_day)}."
    elif submission.last_day > listing.committed_until:
        fault = f"It runs beyond the project's commitment, to {in_words(listing.committed_until)}."
    return either("Period", fault, "It follows on, with no gap and no overlap.")


def corrections_to_issued(listing: Listing) -> Iterator[str]:
    """What this version makes of each period that an earlier one issued, where that is another figure."""
    for issuance in listing.accounted.select_related("case__review"):
        if (submission := issuance.case.review.latest).software_version != __version__:
            period = f"The period to {in_words(issuance.last_day)}"
            yield from (f"{period}. {each}" for each in reworked(submission).corrections)


def _restatement_checks(case: Case, listing: Listing, proposal: Proposal) -> Iterator[Check]:
    if proposal.restated_tco2e or proposal.uncredited_tco2e:
        yield from (Check("Corrected rules", WARNING, each) for each in corrections_to_issued(listing))
    if tonnes := proposal.restated_tco2e:
        outcome = "less than the ledger would hold, which is deducted" if tonnes < 0 else "more, which is added"
        text = f"The running account comes to {display(abs(tonnes), 2)} t CO₂e {outcome} as a restatement."
        if tonnes < 0 and (charged := charged_for_land(listing, case.review.latest)):
            text += f" The {charged:,} credits that were charged when land was given up are not charged again."
        yield Check("Restatement", WARNING, text)
    if tonnes := proposal.uncredited_tco2e:
        text = f"The running account comes to {display(tonnes, 2)} t CO₂e more than was verified, which is not issued."
        yield Check("Restatement", WARNING, text)


def issuance_checks(case: Case, listing: Listing, proposal: Proposal) -> Iterator[Check]:
    yield from _restatement_checks(case, listing, proposal)
    if proposal.units and listing.unit_type in (UnitType.TCER, UnitType.LCER):
        if (expires_on := expiry_for(listing)) is None:
            text = "Set this commitment period and the next under Rules, since tCERs expire by them."
            yield Check("Expiry", FAILED, text)
        else:
            fault = "The crediting period has ended, and with it the life of any lCER." if expires_on < today() else ""
            yield either("Expiry", fault, f"The units will expire after {in_words(expires_on)}.")
