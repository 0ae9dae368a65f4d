"""What the review found, and what earlier reviews of the same thing did."""

from collections.abc import Iterator

from standbook.figures.numerals import display
from standbook.web.registry.checks.check import FAILED, PASSED, WARNING, Check
from standbook.web.registry.models import Case
from standbook.web.verification.models import Opinion, Submission
from standbook.web.verification.services.misstatements import materiality_of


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
    for each in review.project.reviews.filter(period=review.period, signature__opinion__kind=Opinion.Kind.ADVERSE):
        is_same = each.latest.run.inputs_sha256 == review.latest.run.inputs_sha256
        inputs = "these very inputs" if is_same else "earlier inputs"
        text = f"{each.body} gave an adverse opinion on {inputs}: {each.signature.opinion.statement}"
        yield Check("Earlier opinion", WARNING, text)
    if tonnes := materiality_of(review).total_tco2e:
        yield Check("Misstatements", WARNING, f"{display(tonnes, 2)} t CO₂e are uncorrected, within materiality.")
