"""What the review found, and what earlier reviews of the same thing did."""

from collections.abc import Iterator

from standbook.figures.numerals import display
from standbook.web.registry.models import Case
from standbook.web.registry.services.checks.check import FAILED, PASSED, WARNING, Check
from standbook.web.verification.models import Opinion, Policy, Submission
from standbook.web.verification.services.checklists import unchecked
from standbook.web.verification.services.misstatements import materiality_of
from standbook.web.verification.services.precedents import EARLIER_LOSS, precedents_of


def _opinion(case: Case) -> Check:
    review, opinion = case.review, case.review.signature.opinion
    revisions = Submission.objects.filter(review__project=review.project, review__period=review.period)
    if not opinion.is_favourable or opinion.submission_id != revisions.latest("created_at").pk:
        return Check("Opinion", FAILED, "The latest revision has no favourable opinion.")
    verdict = PASSED if opinion.kind == Opinion.Kind.POSITIVE else WARNING
    return Check("Opinion", verdict, f"It is {opinion.kind}, and on the latest revision.")


def review_checks(case: Case) -> Iterator[Check]:
    review = case.review
    yield _opinion(case)
    opinion = review.signature.opinion
    if unstated := [
        words
        for words, each in (("level of assurance", opinion.assurance), ("accreditation", opinion.accreditation))
        if not each
    ]:
        yield Check("Opinion", WARNING, f"It states no {' and no '.join(unstated)}.")
    left, steps = unchecked(review)
    if left:
        yield Check("Opinion", WARNING, f"It was signed with {left} of {steps} steps not checked in full.")
    if review.body.entries.filter(listing__project=review.project_id).exists():
        yield Check("Independence", WARNING, f"{review.body} holds, or has held, credits of this project.")
    if review.materiality_pct > (current := Policy.current().materiality_pct):
        text = f"The review began under {display(review.materiality_pct)} %. The rule is now {display(current)} %."
        yield Check("Materiality", WARNING, text)
    for each in precedents_of(review):
        # A smaller loss earns nothing either, but would settle the larger.
        guards = each.name != EARLIER_LOSS
        yield Check(
            each.name, FAILED if each.is_unanswered else WARNING, each.text, guards_credits=guards, may_vary=True
        )
    if tonnes := materiality_of(review).total_tco2e:
        yield Check("Misstatements", WARNING, f"{display(tonnes, 2)} t CO₂e are uncorrected, within materiality.")
