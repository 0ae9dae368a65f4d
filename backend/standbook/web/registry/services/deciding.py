"""What staff do with a case."""

from collections.abc import Callable
from datetime import timedelta
from typing import NamedTuple

from django.db.models import Q

from standbook.forest.land.geometry import area_ha
from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import has_belonged
from standbook.web.actions.action import action
from standbook.web.actions.fields import Line, Nothing, Reason
from standbook.web.common.api import Plain
from standbook.web.common.errors import ConflictError, NotNow
from standbook.web.jobs.models import Job
from standbook.web.jobs.services import enqueue, run_again
from standbook.web.registry.models import Case, Claim, Listing, Override
from standbook.web.registry.overlaps import Overlap, claim_of, overlaps_of, rings_of, shape_of
from standbook.web.registry.permissions import as_decider, as_independent_staff, as_staff
from standbook.web.registry.services import amendments, issuing, undoing, variances
from standbook.web.registry.services.checks.verdicts import keep_checks, why_blocked
from standbook.web.registry.services.intake import release_land
from standbook.web.registry.services.losses import record_disturbances
from standbook.web.registry.services.telling import tell_members, tell_staff
from standbook.web.verification.models import OPEN
from standbook.web.verification.services.submitting import committed_until

State = Case.State


class Move(NamedTuple):
    sources: tuple[Case.State, ...]
    target: Case.State | None = None
    of_period: bool | None = None
    """Whether it is only for a verification, or only for a validation."""
    needs_checks: bool = False


MOVES = {
    "register": Move((State.WAITING,), State.APPROVED, of_period=False, needs_checks=True),
    "propose": Move((State.WAITING,), State.PROPOSED, of_period=True, needs_checks=True),
    "approve": Move((State.PROPOSED,), State.APPROVED, of_period=True, needs_checks=True),
    "take_back": Move((State.PROPOSED,), State.WAITING),
    "return": Move(Case.PENDING, State.RETURNED),
    "reject": Move((State.WAITING,), State.REJECTED, of_period=False),
    "override": Move(Case.PENDING),
}


def _is_party(user: User, case: Case) -> bool:
    return any(has_belonged(user, each) for each in (case.review.project.organisation, case.review.body))


def _why_not(name: str) -> Callable[[User, Case], str]:
    def check(user: User, case: Case) -> str:
        review, move = case.review, MOVES[name]
        if reason := as_decider(user, case):
            return reason
        if move.of_period not in (None, bool(review.period)):
            return NotNow(f"That is not done with a {'verification' if review.period else 'validation'}.")
        if case.state not in move.sources:
            return NotNow(f"This case is {case.get_state_display().lower()}.")
        if name == "approve" and case.proposed_by_id == user.pk:
            return "You proposed this issuance, so a second member of staff has to approve it."
        if name == "approve" and case.proposed_by and _is_party(case.proposed_by, case):
            return NotNow(f"{case.proposed_by}, who proposed this, belongs to a party to it. Take the proposal back.")
        if name == "override":
            others = [each.other.project.organisation for each in _standing_overlaps(case)]
            return as_independent_staff(user, *others) if others else NotNow("There is no overlap to override.")
        return NotNow(why_blocked(case)) if move.needs_checks else ""

    return check


def _move(user: User, case: Case, name: str, told: str = "", reason: str = "") -> None:
    case.state, case.reason = MOVES[name].target or case.state, reason
    if case.state == State.APPROVED:
        case.publishing = enqueue(user, case.job.organisation, "publish", case.pk, is_follow_up=True)
    case.save()
    if told:
        tell_members(
            user, case.review.project.organisation, f"{case}. {told} {reason}".strip(), case.get_absolute_url()
        )


class Registering(Plain):
    country = Line("Country", "As the public registry is to list it.")


def _cost(case: Case) -> str:
    owed = case.listing and case.state in Case.PENDING and amendments.owed_for_land(case.listing, case.review.latest)
    cost = "credits of the proponent's are cancelled at once, or owed if it has too few"
    return f"It gives up credited land, so {owed:,} {cost}." if owed else ""


@action(
    "Register the project",
    Registering,
    _why_not("register"),
    "The project is registered.",
    advice=_cost,
    initial=lambda case: {"country": case.listing.country} if case.listing else {},
)
def register(user: User, case: Case, *, country: str) -> Listing:
    """Its name, its boundary and its documents become public, and this revision becomes its registered plan."""
    review, submission = case.review, case.review.latest
    shape = shape_of(review.claim)
    keep_checks(case)
    if amended := case.listing:
        amendments.charge_for_land(user, amended, submission)
    listing = amended or Listing(project=review.project, proponent=review.project.organisation)
    centre = shape.representative_point()
    if not (amended and amended.accounted.exists()):
        listing.verified_until = submission.first_day - timedelta(1)
        Claim.objects.filter(project=review.project, review__case__state=State.APPROVED).delete()
    listing.name = review.project_name
    listing.country = country
    listing.methodology = review.project.methodology
    listing.unit_type = submission.summary["unit_type"]
    listing.first_day = submission.first_day
    listing.last_day = submission.last_day
    listing.committed_until = committed_until(submission)
    listing.plan = submission
    listing.area_ha = area_ha(shape)
    listing.outline = rings_of(shape)[0]
    listing.latitude = centre.y
    listing.longitude = (centre.x + 180) % 360 - 180
    listing.save()
    for other in review.project.reviews.filter(Q(state__in=OPEN) | Q(case__state__in=Case.PENDING)):
        record_disturbances(user, listing, other.latest)
    told = "It is now the registered plan." if amended else f"It is registered, as {listing.code}."
    _move(user, case, "register", told)
    return listing


def _proposal(case: Case) -> tuple[Listing, issuing.Proposal]:
    listing = Listing.objects.get(project=case.review.project)
    return listing, issuing.proposal_for(case, listing)


def in_short(case: Case) -> str:
    if case.state not in Case.PENDING or case.listing is None:
        return ""
    listing, found = _proposal(case)
    if found.shortfall:
        return f"Nothing is issued. A reversal of {found.shortfall:,} {listing.units} is recorded."
    more = (f", {found.buffer:,} to the buffer pool" if found.buffer else "") + (
        f", and {found.reissued:,} are re-issued" if found.reissued else ""
    )
    return f"{found.tradable:,} {listing.units} go to {listing.proponent}{more}."


@action("Propose the issuance", Nothing, _why_not("propose"), "It awaits a second member of staff.", advice=in_short)
def propose(user: User, case: Case) -> None:
    """Nothing is issued until a colleague approves the same figures."""
    case.proposed_by, case.proposal = user, _proposal(case)[1].as_json()
    _move(user, case, "propose")
    tell_staff(user, case.job.organisation, f"{case}. Its issuance awaits a second approval.", case.get_absolute_url())


@action("Approve the issuance", Nothing, _why_not("approve"), "The period is accounted for.", advice=in_short)
def approve(user: User, case: Case) -> None:
    """This enters it on the ledger."""
    listing, found = _proposal(case)
    words = in_short(case)
    if not found.has_units_of(issuing.Proposal.from_json(case.proposal or {})):
        raise ConflictError(
            "The figures have changed since this was proposed. Take the proposal back, and make it again."
        )
    keep_checks(case)
    issuing.issue(user, case, listing, found)
    _move(user, case, "approve", words)


@action("Take the proposal back", Reason, _why_not("take_back"), "The case awaits a new proposal.")
def take_back(user: User, case: Case, *, reason: str) -> None:
    """The case stays in the queue."""
    case.proposed_by, case.proposal = None, None
    _move(user, case, "take_back")


@action("Return with reasons", Reason, _why_not("return"), "It is returned.")
def return_it(user: User, case: Case, *, reason: str) -> None:
    """The developer can put it right, and have it reviewed again."""
    keep_checks(case)
    release_land(case.review)
    _move(user, case, "return", "The registry has returned it:", reason)


@action("Reject", Reason, _why_not("reject"), "It is rejected.")
def reject(user: User, case: Case, *, reason: str) -> None:
    """A project that is not registered yet cannot be submitted again."""
    keep_checks(case)
    release_land(case.review)
    _move(user, case, "reject", "The registry has rejected it:", reason)


def _standing_overlaps(case: Case) -> list[Overlap]:
    claim = claim_of(case)
    return [each for each in overlaps_of(claim) if not each.override] if claim else []


def _overlaps_in_short(case: Case) -> str:
    return " ".join(f"{each.other.review.project_name}: {each.hectares:,.2f} ha." for each in _standing_overlaps(case))


@action("Override the overlap", Reason, _why_not("override"), "The overlap is overridden.", advice=_overlaps_in_short)
def override(user: User, case: Case, *, reason: str) -> None:
    """Say why the same land is not credited twice. It holds for these projects, and no more than these hectares."""
    for each in _standing_overlaps(case):
        Override.objects.create(
            project=case.review.project, other=each.other.project, hectares=each.hectares, reason=reason, user=user
        )


def _stopped_jobs(case: Case) -> list[Job]:
    return [each for each in (case.job, case.publishing) if each and each.can_retry]


@action(
    "Run its jobs again",
    Nothing,
    lambda user, case: as_staff(user) or ("" if _stopped_jobs(case) else NotNow("Nothing has failed.")),
    "They are running.",
)
def run_jobs(user: User, case: Case) -> None:
    """For a recomputation or a publication that failed."""
    for job in _stopped_jobs(case):
        run_again(job)


ACTIONS = [
    register,
    propose,
    approve,
    variances.grant_variance,
    variances.propose_variance,
    variances.refuse_variance,
    override,
    run_jobs,
    take_back,
    return_it,
    reject,
    undoing.reopen,
]
