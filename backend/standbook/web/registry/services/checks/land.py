"""Whether the land is the project's own to be credited for."""

from collections.abc import Iterator
from datetime import date

from standbook.figures.functions import CO2_PER_CARBON
from standbook.figures.numerals import display
from standbook.monitoring.evidence.land import AREA_TOLERANCE
from standbook.questions.entries import in_words
from standbook.web.registry.balances import totals_of
from standbook.web.registry.models import Case, Claim, Listing
from standbook.web.registry.overlaps import (
    Overlap,
    claim_of,
    hectares_beyond,
    overlaps_of,
    registered_claim,
    successions_of,
)
from standbook.web.registry.services.amendments import issued_plans
from standbook.web.registry.services.checks.calculation import is_immaterial_excess
from standbook.web.registry.services.checks.check import FAILED, PASSED, WARNING, Check
from standbook.web.verification.services.reworking import Reworked, Stocks, reworked
from standbook.web.verification.services.submitting import committed_until

_TWICE = "Credited twice"
_SAME_LAND = "Same land, other years"


def _failure(name: str, text: str) -> Check:
    return Check(name, FAILED, text, guards_credits=True)


def _boundary_checks(case: Case, listing: Listing, claim: Claim) -> Iterator[Check]:
    registered, found = registered_claim(listing), reworked(case.review.latest)
    allowed, remedy = AREA_TOLERANCE * listing.area_ha, "Land beyond it is credited only after a validated amendment."
    if registered and (beyond := hectares_beyond(claim, registered)) > allowed:
        yield _failure("Boundary", f"{display(beyond, 2)} ha lie outside the registered boundary. {remedy}")
    elif found.credited_ha > listing.area_ha + allowed and not is_immaterial_excess(case):
        credited, held = display(found.credited_ha, 2), display(listing.area_ha, 2)
        yield _failure("Boundary", f"{credited} ha are credited, and the registered boundary holds {held}. {remedy}")


def _exchange_checks(case: Case, listing: Listing, claim: Claim) -> Iterator[Check]:
    """An amendment can add land, or give some up and pay for it. Doing both, at once or in steps, would hide a loss."""
    if not (registered := registered_claim(listing)):
        return
    dropped, added = hectares_beyond(registered, claim), hectares_beyond(claim, registered)
    if not round(max(dropped, added), 2):
        return
    allowed = AREA_TOLERANCE * listing.area_ha
    exchanges = [(dropped, added, 0.0)] if listing.accounted.exists() else []
    for plan, paid_for in issued_plans(listing, case.review.latest) if max(dropped, added) > allowed else ():
        if plan != listing.plan and (then := Claim.objects.filter(review=plan.review_id).first()):
            exchanges.append((hectares_beyond(then, claim), hectares_beyond(claim, then), paid_for))
    for left_out, brought_in, paid_for in exchanges:
        if min(left_out - paid_for, brought_in) > allowed:
            text = (
                f"{display(left_out, 2)} ha that have been credited are left out, and {display(brought_in, 2)} ha of "
                "other land come in. A variance is only for a boundary that was drawn wrongly."
            )
            yield Check("Boundary", FAILED, text, may_vary=True)
            return
    text = f"The amendment adds {display(added, 2)} ha of land, and gives up {display(dropped, 2)} ha."
    yield Check("Boundary", WARNING, text)


def _as_issued(listing: Listing) -> Reworked | None:
    """Its last period, while any of its credits still stand for carbon."""
    last, live = listing.last_accounted, totals_of(listing).live
    if not (last and live):
        return None
    found = reworked(last)
    carbon = live / CO2_PER_CARBON.value
    # A result that can no longer be quantified held at least what it was credited for.
    least = Reworked(to_date_tco2e=live, credited_ha=listing.area_ha, stocks=Stocks(0, carbon, 0, last.last_day))
    return found if found.stocks else least


def _same_years_checks(case: Case, overlap: Overlap) -> Iterator[Check]:
    other, is_validation = overlap.other, not case.review.period
    whose = f"{other.review.project_name}, which is {'registered' if overlap.is_registered else 'submitted'}"
    text = (
        f"{display(overlap.hectares, 2)} ha are claimed for some of the same years by {whose}. {overlap.override or ''}"
    )
    # A registered project is not held up by whoever submits its land later.
    is_blocking = not overlap.override and (is_validation or overlap.is_registered)
    yield Check("Overlap", FAILED if is_blocking else WARNING, text.strip(), guards_credits=True)
    if (
        overlap.override
        and overlap.is_registered
        and not is_validation
        and (issued := _as_issued(other.project.listing))
    ):
        own = reworked(case.review.latest)
        own_ha, other_ha = own.boundary_ha or own.credited_ha, other.project.listing.area_ha
        twice = own.credited_ha + issued.credited_ha - (own_ha + other_ha - overlap.hectares)
        if twice > AREA_TOLERANCE * own_ha:
            text = f"With {other.review.project_name}, {display(twice, 2)} ha more are credited than both hold."
            yield _failure(_TWICE, f"{text} One of them has to give that area up.")


def _opening_fault(earlier: Reworked, later: Reworked, shared_ha: float) -> str:
    if not (earlier.stocks and later.stocks):
        return ""
    share = min(shared_ha, earlier.credited_ha, later.credited_ha) / earlier.credited_ha
    stood = earlier.stocks.closing_tc * share
    credited = min(earlier.to_date_tco2e / CO2_PER_CARBON.value * share, stood)
    if later.stocks.opening_tc < stood * (1 - AREA_TOLERANCE):
        return (
            f"The earlier project closes with {display(stood, 0)} t C in live trees on that land, and the later opens "
            f"with {display(later.stocks.opening_tc, 0)}. It has to open from the earlier one's last stock."
        )
    kept = later.stocks.opening_tc + min(later.stocks.baseline_tco2e, 0) / CO2_PER_CARBON.value
    if credited > 0 and kept < credited * (1 - AREA_TOLERANCE):
        return f"The later project's baseline loses some of the {display(credited, 0)} t C that are credited already."
    return ""


def _other_years_checks(case: Case, overlap: Overlap, first_day: date) -> Iterator[Check]:
    other, submission = overlap.other.project.listing, case.review.latest
    own, issued, is_later = reworked(submission), _as_issued(other), other.first_day < first_day
    text = f"{display(overlap.hectares, 2)} ha are registered to {other}, from {in_words(other.first_day)}."
    if overlap.hectares <= AREA_TOLERANCE * min(other.area_ha, own.boundary_ha or other.area_ha):
        yield Check(_SAME_LAND, WARNING, text)
        return
    start, until = (first_day, other.committed_until) if is_later else (other.first_day, committed_until(submission))
    if other.status != Listing.Status.CLOSED and start <= until and (is_later or not case.review.period):
        yield _failure(
            _TWICE,
            f"{text} The earlier project is committed until {in_words(until)}, and no other can begin before then.",
        )
    elif issued and (fault := _opening_fault(*((issued, own) if is_later else (own, issued)), overlap.hectares)):
        yield _failure(_TWICE, f"{text} {fault}")
    else:
        stock = issued and issued.stocks and is_later and issued.stocks.closing_tc / issued.credited_ha
        last = f", of {display(stock, 2)} t C/ha in live trees" if stock else ""
        yield Check(
            _SAME_LAND, WARNING, f"{text} The later project has to open from the earlier one's last stock{last}."
        )


def land_checks(case: Case) -> Iterator[Check]:
    listing, claim = case.listing, claim_of(case)
    if claim is None or claim.review_id != case.review_id:
        yield Check(
            "Boundary", WARNING if case.review.period else FAILED, "The revision has no boundary as a GIS file."
        )
    if claim is None:
        return
    if listing:
        yield from (
            _boundary_checks(case, listing, claim) if case.review.period else _exchange_checks(case, listing, claim)
        )
    overlaps = overlaps_of(claim)
    for each in overlaps:
        yield from _same_years_checks(case, each)
    if not overlaps:
        yield Check("Overlap", PASSED, "No other project claims this land for these years.")
    for each in successions_of(claim):
        yield from _other_years_checks(case, each, claim.first_day)
