"""Whether the land is the project's own to be credited for."""

from collections.abc import Iterator

from standbook.figures.numerals import display
from standbook.web.registry.checks.check import FAILED, PASSED, WARNING, Check
from standbook.web.registry.models import Case, Claim
from standbook.web.registry.overlaps import overlaps_of


def land_checks(case: Case) -> Iterator[Check]:
    is_validation = not case.review.period
    if (claim := Claim.objects.filter(review=case.review).first()) is None:
        yield Check("Boundary", FAILED if is_validation else WARNING, "The revision has no boundary as a GIS file.")
        return
    overlaps = overlaps_of(claim)
    for each in overlaps:
        whose = f"{each.other.review.project_name}, which is {'registered' if each.is_registered else 'submitted'}"
        text = (
            f"{display(each.hectares, 2)} ha are claimed for some of the same years by {whose}. {each.override or ''}"
        )
        # A registered project is not held up by whoever submits its land later.
        is_blocking = not each.override and (is_validation or each.is_registered)
        yield Check("Overlap", FAILED if is_blocking else WARNING, text.strip(), guards_credits=True)
    if not overlaps:
        yield Check("Overlap", PASSED, "No other project claims this land for these years.")
