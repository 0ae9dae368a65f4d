"""The automatic checks on a case. One that fails blocks its approval."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from standbook.figures.numerals import display
from standbook.quantifying.outcome import UnitType, Verdict
from standbook.questions.entries import in_words
from standbook.web.registry.balances import debts
from standbook.web.registry.models import Case, Claim, Listing, Reversal
from standbook.web.registry.overlaps import overlaps_of
from standbook.web.registry.services.expiry import expiry_for, today
from standbook.web.registry.services.issuing import proposal_for
from standbook.web.verification.models import Opinion, Submission
from standbook.web.verification.services import frozen
from standbook.web.verification.services.attention import changed_since_validation
from standbook.web.verification.services.misstatements import materiality_of
from standbook.web.verification.services.submitting import crediting_days

PASSED, WARNING, FAILED = Verdict


class Check(NamedTuple):
    name: str
    verdict: Verdict
    text: str
    is_pending: bool = False


def _either(name: str, fault: str, otherwise: str) -> Check:
    return Check(name, FAILED, fault) if fault else Check(name, PASSED, otherwise)


def _opinion(case: Case) -> Check:
    review, opinion = case.review, case.review.signature.opinion
    latest = Submission.objects.filter(review__project=review.project, review__period=review.period).latest(
        "created_at"
    )
    if not opinion.is_favourable or opinion.submission_id != latest.pk:
        return Check("Opinion", FAILED, "The latest revision has no favourable opinion.")
    return Check(
        "Opinion",
        PASSED if opinion.kind == "positive" else WARNING,
        f"It is {opinion.kind}, and on the latest revision.",
    )


def _earlier_opinions(case: Case) -> Iterator[Check]:
    """Staff should know when a developer has gone from one body to the next for a better opinion."""
    review = case.review
    for each in review.project.reviews.filter(period=review.period, signature__opinion__kind=Opinion.Kind.ADVERSE):
        is_same = each.latest.run.inputs_sha256 == review.latest.run.inputs_sha256
        inputs = "these very inputs" if is_same else "earlier inputs"
        text = f"{each.body} gave an adverse opinion on {inputs}: {each.signature.opinion.statement}"
        yield Check("Earlier opinion", WARNING, text)


def _recomputation(case: Case) -> Check:
    if not case.recomputation:
        return Check("Recomputation", FAILED, f"Its job is {case.job.get_state_display().lower()}.", case.job.is_active)
    return _either("Recomputation", case.recomputation["difference"], "From the raw files, every figure matches.")


def _land(case: Case) -> Iterator[Check]:
    is_validation = not case.review.period
    if (claim := Claim.objects.filter(review=case.review).first()) is None:
        yield Check("Boundary", FAILED if is_validation else WARNING, "The revision has no boundary as a GIS file.")
        return
    overlaps = overlaps_of(claim)
    for each in overlaps:
        whose = f"{each.other.review.project_name}, which is {'registered' if each.is_registered else 'submitted'}"
        text = f"{display(each.hectares, 2)} ha are claimed for some of the same years by {whose}."
        # A registered project is not held up by whoever submits its land later.
        is_blocking = not each.override and (is_validation or each.is_registered)
        yield Check("Overlap", FAILED if is_blocking else WARNING, f"{text} {each.override or ''}".strip())
    if not overlaps:
        yield Check("Overlap", PASSED, "No other project claims this land for these years.")


def _same_project(case: Case, listing: Listing) -> Iterator[Check]:
    submission = case.review.latest
    if listing.status != Listing.Status.REGISTERED:
        yield Check("Registration", FAILED, f"The project is {listing.status}.")
    is_same = (crediting_days(frozen.draft_of(submission))[0], submission.summary["unit_type"]) == (
        listing.first_day,
        listing.unit_type,
    )
    if not is_same and (case.review.period or listing.issuances.exists()):
        yield Check("Registration", FAILED, "The start date or the type of unit is not the one that was registered.")


def _period(case: Case, listing: Listing) -> Check:
    submission = case.review.latest
    due = listing.verified_until + timedelta(1)
    fault = ""
    if submission.first_day < due:
        fault = f"It overlaps what has been accounted for, up to {in_words(listing.verified_until)}."
    elif submission.first_day > due:
        fault = f"The days from {in_words(due)} have to be verified and approved first."
    elif submission.last_day >= today():
        fault = "It has not ended yet."
    elif submission.last_day > listing.last_day:
        fault = f"It runs beyond the registered crediting period, to {in_words(listing.last_day)}."
    return _either("Period", fault, "It follows on, with no gap and no overlap.")


def _issuance(case: Case, listing: Listing) -> Iterator[Check]:
    yield (period := _period(case, listing))
    if changes := changed_since_validation(case.review.latest):
        yield Check(
            "The plan", WARNING, f"{len(changes)} of its answers and files have changed since it was validated."
        )
    if period.verdict is FAILED:
        return
    proposal = proposal_for(case, listing)
    if proposal.restated_tco2e:
        yield Check(
            "Earlier periods",
            WARNING,
            f"These inputs give them {display(-proposal.restated_tco2e, 2)} t CO₂e less, which is deducted.",
        )
    owed = sum(debt for _, debt in debts(listing.reversals.all()))
    would_issue = proposal.tradable + proposal.buffer + proposal.reissued
    if owed:
        yield Check("Reversals", FAILED if would_issue else WARNING, f"{owed:,} credits are still owed for a reversal.")
    if listing.reversals.filter(state=Reversal.State.REPORTED, occurred_on__gt=case.review.latest.last_day).exists():
        yield Check("Reversals", WARNING, "A loss has been reported since this period ended.")
    if would_issue and listing.unit_type in (UnitType.TCER, UnitType.LCER):
        expires_on = expiry_for(listing)
        if expires_on is None:
            yield Check(
                "Expiry", FAILED, "Set this commitment period and the next under Rules, since tCERs expire by them."
            )
        else:
            fault = "The crediting period has ended, and with it the life of any lCER." if expires_on < today() else ""
            yield _either("Expiry", fault, f"The units will expire after {in_words(expires_on)}.")


def checks_of(case: Case) -> list[Check]:
    review, listing = case.review, case.listing
    found = [_opinion(case), _recomputation(case), *_land(case), *(_same_project(case, listing) if listing else ())]
    found += _earlier_opinions(case)
    found += [
        Check("The methodology", WARNING, f"A check fails: {each['message']}")
        for each in review.latest.summary["checks"]
        if each["verdict"] == FAILED
    ]
    if tonnes := materiality_of(review).total_tco2e:
        found.append(
            Check("Misstatements", WARNING, f"{display(tonnes, 2)} t CO₂e are uncorrected, within materiality.")
        )
    if review.period:
        found += (
            _issuance(case, listing)
            if listing
            else [Check("Registration", FAILED, "The project is not registered yet.")]
        )
    return sorted(found, key=lambda each: -list(Verdict).index(each.verdict))


def why_blocked(case: Case) -> str:
    return " ".join(f"{each.name}: {each.text}" for each in checks_of(case) if each.verdict is FAILED)
