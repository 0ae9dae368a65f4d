"""Rows for a period that has been verified, written directly, where thousands are needed."""

from datetime import date

from django.utils import timezone
from pydantic import TypeAdapter

from standbook.web.jobs.models import Job
from standbook.web.registry.models import Case
from standbook.web.verification.models import Opinion, Review, Signature, Submission
from standbook.web.verification.services import reworking, workings


def verified_year(like, listing, net, buffer):
    """A proposed case for the listing's next year. The rest is copied from the case `like`."""
    year, review, user = listing.verified_until.year + 1, like.review, like.job.started_by

    def job():
        given = {"organisation": review.body, "started_by": user, "subject": like.pk, "due_at": timezone.now()}
        return Job.objects.create(kind="recompute", state="done", **given)

    new = Review.objects.create(project=listing.project, body=review.body, period=str(year), state="concluded")
    days = {"first_day": date(year, 1, 1), "last_day": date(year, 12, 31)}
    submission = Submission.objects.create(review=new, revision=1, run=review.latest.run, job=job(), **days)
    vintages = [{"vintage": year, "net_tco2e": net, "buffer_tco2e": buffer, "issuable_tco2e": net - buffer}]
    opinion = Opinion.objects.create(
        review=new, submission=submission, user=user, kind="positive", vintages=vintages, materiality_pct=5
    )
    to_date = net + sum(listing.accounted.values_list("net_tco2e", flat=True))
    worked = reworking.Reworked(net_tco2e=net, to_date_tco2e=to_date)
    workings.kept(submission, "reworked", TypeAdapter(reworking.Reworked), lambda: worked)
    Signature.objects.create(review=new, opinion=opinion, user=user, job=job())
    return Case.objects.create(review=new, job=job(), state="approved", proposed_by=user)
