"""Whether a submission keeps to the registered plan, and that plan's opinions still stand."""

from collections.abc import Iterator

from standbook.web.registry.holds import retractions_behind
from standbook.web.registry.models import Case, Listing
from standbook.web.registry.services.checks.check import FAILED, PASSED, WARNING, Check
from standbook.web.verification.services.plan.changes import changes_in
from standbook.web.verification.services.plan.fixed import no_longer_fixed
from standbook.web.verification.services.plan.wording import change_in_words

_NAME = "The registered plan"


def plan_checks(case: Case, listing: Listing) -> Iterator[Check]:
    changes = changes_in(case.review.latest)
    raising = changes.raising if case.review.period else []
    for each in raising:
        text = f"{change_in_words(each)} This needs a validated amendment, or a variance."
        yield Check(_NAME, FAILED, text, may_vary=True)
    if not case.review.period:
        yield Check(
            _NAME,
            WARNING,
            f"This amends it. Changes: {len(changes.each)}, of which {len(changes.raising)} raise credits.",
        )
    elif others := len(changes.each) - len(raising):
        yield Check(_NAME, WARNING, f"Changes that raise no credits: {others}.")
    elif not raising:
        yield Check(_NAME, PASSED, "The plan and every issued period are as the registry accepted them.")
    for text in no_longer_fixed(listing.plan, case.review.latest):
        yield Check(
            _NAME,
            FAILED,
            f"{text} Put the answers back, and add new land as a cohort of its own, or grant a variance.",
            may_vary=True,
        )
    for retraction in retractions_behind(listing) if case.review.period else ():
        review = retraction.review
        remedy = "Undo that issuance" if review.period else "Register a plan that is validated again"
        text = f"{review.title}: {review.body} has withdrawn its opinion. {remedy}, or grant a variance."
        yield Check("Withdrawn opinion", FAILED, text, guards_credits=True, may_vary=True)
