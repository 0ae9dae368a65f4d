"""Every check on a case, and which of the failures block it."""

from dataclasses import asdict, replace

from standbook.quantifying.outcome import Verdict
from standbook.quantifying.quantification import NOISE_T
from standbook.web.registry.models import Case, Variance
from standbook.web.registry.services.checks import calculation, draws, land, losses, period, plan, review
from standbook.web.registry.services.checks.check import FAILED, WARNING, Check
from standbook.web.registry.services.issuing import proposal_for
from standbook.web.verification.services.plan.changes import CHANGES, Changes, changes_in
from standbook.web.verification.services.precedents import CRUISE

_LASTING = (calculation.METHODOLOGY, CRUISE)
"""Failures that come up again in every later period, word for word, and need their variance only once."""
_OF_THE_MEASUREMENTS = (*_LASTING, losses.LOSSES)
_MAY_BE_LARGER = " Buyers will be told that it may have lost more."


def _for_a_loss(check: Check) -> Check:
    if check.verdict is FAILED and check.guards_credits:
        text = f"{check.text} This would block an issuance, but the period earns nothing."
        may_hide = check.name in _OF_THE_MEASUREMENTS
        return replace(check, verdict=WARNING, text=text + _MAY_BE_LARGER * may_hide, may_hide_loss=may_hide)
    return check


def _found(case: Case) -> list[Check]:
    listing = case.listing
    found = [*review.review_checks(case), calculation.recomputation_check(case)]
    if not case.recomputation:
        return found
    found += [*calculation.methodology_checks(case), *land.land_checks(case), *draws.draw_checks(case.review)]
    found += [*period.registration_checks(case, listing), *plan.plan_checks(case, listing)] if listing else []
    if not case.review.period:
        return found
    if listing is None:
        return [*found, Check("Registration", FAILED, "The project is not registered yet.")]
    found.append(dates := period.dates_check(case, listing))
    if dates.verdict is FAILED:
        return found
    proposal = proposal_for(case, listing)
    found += [*period.issuance_checks(case, listing, proposal), *losses.loss_checks(case, listing, proposal)]
    is_loss = not proposal.units and (proposal.shortfall or case.review.latest.net_tco2e <= NOISE_T)
    return [*map(_for_a_loss, found)] if is_loss else found


def _variances(case: Case) -> dict[str, Variance]:
    """By the key of each failure that they are from."""
    granted = Variance.objects.filter(case__review__project=case.review.project_id, granted_by__isnull=False)
    return {
        failure["key"]: each
        for each in granted.select_related("case")
        for failure in each.failures
        if each.case_id == case.pk or (failure["name"] in _LASTING and each.case.state == Case.State.APPROVED)
    }


def checks_of(case: Case) -> list[Check]:
    """Failures first. A decided case has them as they then stood."""
    if case.state not in Case.PENDING:
        return [Check(**each | {"verdict": Verdict(each["verdict"])}) for each in case.checks or []]
    variances = _variances(case)
    found = [
        replace(each, verdict=WARNING, text=f"{each.text} A variance is granted: {variances[each.key]}")
        if each.verdict is FAILED and each.may_vary and each.key in variances
        else each
        for each in _found(case)
    ]
    return sorted(found, key=lambda each: -list(Verdict).index(each.verdict))


def plan_changes_of(case: Case) -> Changes:
    if case.state in Case.PENDING:
        return changes_in(case.review.latest) if case.recomputation else Changes()
    return CHANGES.validate_python(case.plan_changes or {})


def keep_checks(case: Case) -> None:
    """Before a decision changes what they are about."""
    case.checks = [asdict(each) for each in checks_of(case)]
    case.plan_changes = CHANGES.dump_python(plan_changes_of(case), mode="json")


def why_blocked(case: Case) -> str:
    return " ".join(f"{each.name}: {each.text}" for each in checks_of(case) if each.verdict is FAILED)
