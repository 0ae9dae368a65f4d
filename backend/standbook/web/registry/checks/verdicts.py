"""Every check on a case, and which of the failures block it."""

from dataclasses import replace

from standbook.quantifying.outcome import Verdict
from standbook.quantifying.quantification import NOISE_T
from standbook.web.registry.checks import calculation, land, period, review
from standbook.web.registry.checks.check import FAILED, WARNING, Check
from standbook.web.registry.models import Case
from standbook.web.registry.services.issuing import proposal_for


def _for_a_loss(check: Check) -> Check:
    if check.verdict is FAILED and check.guards_credits:
        text = f"{check.text} This would block an issuance, but the period earns nothing."
        return replace(check, verdict=WARNING, text=text)
    return check


def _found(case: Case) -> list[Check]:
    listing = case.listing
    found = [*review.review_checks(case), calculation.recomputation_check(case)]
    if not case.recomputation:
        return found
    found += [*calculation.methodology_checks(case), *land.land_checks(case)]
    found += period.registration_checks(case, listing) if listing else ()
    if not case.review.period:
        return found
    if listing is None:
        return [*found, Check("Registration", FAILED, "The project is not registered yet.")]
    found.append(dates := period.dates_check(case, listing))
    if dates.verdict is FAILED:
        return found
    proposal = proposal_for(case, listing)
    found += period.issuance_checks(case, listing, proposal)
    is_loss = not proposal.units and (proposal.shortfall or case.review.latest.net_tco2e <= NOISE_T)
    return [*map(_for_a_loss, found)] if is_loss else found


def checks_of(case: Case) -> list[Check]:
    return sorted(_found(case), key=lambda each: -list(Verdict).index(each.verdict))


def why_blocked(case: Case) -> str:
    return " ".join(f"{each.name}: {each.text}" for each in checks_of(case) if each.verdict is FAILED)
