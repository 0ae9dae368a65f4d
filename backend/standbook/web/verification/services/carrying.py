"""What one review leaves to another. It follows the dates and the inputs, so a new id or a new body sheds nothing."""

from django.db.models import Q, QuerySet

from standbook.monitoring.pages.land import Land
from standbook.web.verification.models import OPEN, Finding, Misstatement, Review, Submission
from standbook.web.verification.services import frozen


def reviews_of_the_same(review: Review) -> QuerySet[Review]:
    """The other validations, or verifications of some of the same days, of this project or of a copy of it."""
    own, draft = review.latest, frozen.draft_of(review.latest)
    same_inputs = Q(review__project=review.project_id) | Q(run__inputs_sha256=own.run.inputs_sha256)
    if boundary := draft.data.files.get(draft.scope.page(Land).parcels.file.text):
        same_inputs |= Q(run__inputs__files__icontains=boundary)
    same_days = Q(first_day__lte=own.last_day, last_day__gte=own.first_day)
    same = Submission.objects.filter(
        same_days & same_inputs | Q(review__project=review.project_id, review__period=review.period),
        review__project__organisation=review.project.organisation_id,
    )
    of_its_kind = Review.objects.filter(~Q(period="") if review.period else Q(period="")).exclude(pk=review.pk)
    return of_its_kind.filter(pk__in=same.values("review")).select_related("body").order_by("created_at")


def misstatements_left_to(review: Review) -> list[Misstatement]:
    """Those that the last review to have them left uncorrected, and that this one does not have."""
    elsewhere = Misstatement.objects.filter(review__in=reviews_of_the_same(review)).order_by("created_at")
    last = {each.origin_id or each.pk: each for each in elsewhere}
    known = {each.origin_id or each.pk for each in review.misstatements.all()}
    return [each for first, each in last.items() if first not in known and not each.cleared]


def carry_misstatements(review: Review) -> None:
    for each in misstatements_left_to(review):
        review.misstatements.create(
            description=each.description, tonnes=each.tonnes, origin_id=each.origin_id or each.pk
        )


def carry_findings(review: Review) -> None:
    """Forward actions go to the next verification. Nor can a request be shed by submitting the same thing again."""
    left = review.project.findings.exclude(state=Finding.State.CLOSED).exclude(submission__review__state__in=OPEN)
    same = Q(submission__review__in=reviews_of_the_same(review))
    review.findings.add(*left.filter(same | Q(kind=Finding.Kind.FORWARD) if review.period else same))


def carry_forward(review: Review) -> None:
    carry_findings(review)
    carry_misstatements(review)
