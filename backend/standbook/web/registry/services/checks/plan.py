"""Whether a submission keeps to the registered plan, and that plan's opinions still stand."""

from collections.abc import Iterator

from standbook.figures.numerals import display
from standbook.questions.entries import in_words
from standbook.web.registry.holds import retractions_behind, unverified_losses
from standbook.web.registry.models import Case, Listing
from standbook.web.registry.services.amendments import charged_for_land, owed_for_land, plan_before_amendments
from standbook.web.registry.services.checks.check import FAILED, PASSED, WARNING, Check
from standbook.web.verification.services.plan.changes import Changes, changes_in, net_under
from standbook.web.verification.services.plan.fixed import no_longer_fixed
from standbook.web.verification.services.plan.wording import change_in_words
from standbook.web.verification.services.submitting import committed_until

_NAME = "The registered plan"
_ISSUED = "No amendment can change an issued period's data. Put it back, or grant a variance."


def _amendment_checks(case: Case, listing: Listing, changes: Changes) -> Iterator[Check]:
    counts = f"Changes: {len(changes.each)}, of which {len(changes.raising)} raise credits or lift a failed check."
    yield Check(_NAME, WARNING, f"This amends it. {counts}")
    if any(each.is_of_an_issued_period for each in changes.raising):
        text = "It changes an issued period's data, which registering does not accept. The next period will fail on it."
        yield Check(_NAME, WARNING, text)
    term = committed_until(case.review.latest)
    for loss in unverified_losses(listing).filter(occurred_on__gt=term, occurred_on__lte=listing.committed_until):
        text = (
            f"It ends the commitment on {in_words(term)}, before the loss of {in_words(loss.occurred_on)}, which could "
            "then never be verified. Put the years back, or have the report set aside if it was wrong."
        )
        yield Check("Losses", FAILED, text)
    if owed := owed_for_land(listing, case.review.latest):
        yield Check("Boundary", WARNING, f"It gives up credited land. Registering it makes {owed:,} credits a debt.")


def _checks_since_amended(case: Case, listing: Listing) -> Iterator[Check]:
    """A plan that is amended once the trees are down does not make their loss a planned one."""
    if (earlier := plan_before_amendments(listing, case.review.latest)) is None:
        return
    under = "under the plan as it stood before it was amended"
    if (net := net_under(earlier, case.review.latest)) is None:
        yield Check(_NAME, WARNING, f"It cannot be quantified {under}, so read what has been amended since.")
    elif round(gained := case.review.latest.net_tco2e - net, 2) > 0:
        text = f"It has {display(gained, 2)} t CO₂e more than {under}."
        if charged := charged_for_land(listing, case.review.latest):
            text += (
                " That comparison keeps the period's own inventory, so it can count the trees on land given up as "
                f"lost, though {charged:,} credits have been charged for that land."
            )
        if round(net, 2) < 0:
            text += f" Under that, it is a loss of {display(-net, 2)}, which an amendment alone does not forgive."
            text += " Amend the plan back, or grant a variance."
        yield Check(_NAME, FAILED if round(net, 2) < 0 else WARNING, text, may_vary=True)


def plan_checks(case: Case, listing: Listing) -> Iterator[Check]:
    changes = changes_in(case.review.latest)
    raising = changes.raising if case.review.period else []
    for each in raising:
        remedy = _ISSUED if each.is_of_an_issued_period else "This needs a validated amendment, or a variance."
        text = f"{change_in_words(each)} {remedy}"
        yield Check(_NAME, FAILED, text, may_vary=True)
    if not case.review.period:
        yield from _amendment_checks(case, listing, changes)
    elif others := len(changes.each) - len(raising):
        yield Check(_NAME, WARNING, f"Changes that raise no credits: {others}.")
    elif not raising:
        yield Check(_NAME, PASSED, "The plan and every issued period are as the registry accepted them.")
    if case.review.period and not raising:
        yield from _checks_since_amended(case, listing)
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
