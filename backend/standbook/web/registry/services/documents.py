"""The registry's jobs: recomputing a submission, publishing its documents, and printing a certificate."""

from django.conf import settings

from standbook import __version__
from standbook.chapters.redaction import for_the_public
from standbook.documents.report import CONFIDENTIAL
from standbook.figures.figure import CalculationError
from standbook.quantifying.calculating import quantify
from standbook.questions.problems import InputError
from standbook.reports.package.verifying import result_differences
from standbook.web.common import blobs
from standbook.web.jobs.models import Job
from standbook.web.jobs.runner import Commit, Handler, Progress
from standbook.web.projects.services import printing, runs
from standbook.web.registry.holds import cautions_of
from standbook.web.registry.models import Case, PublicDocument, Retirement
from standbook.web.registry.services.amendments import owed_for_land, plan_before_amendments
from standbook.web.verification.models import Submission
from standbook.web.verification.services import frozen
from standbook.web.verification.services.plan.changes import changes_in, net_under
from standbook.web.verification.services.reworking import reworked


def _difference(submission: Submission) -> str:
    """From the uploads as they came. Another version's documents cannot be made again, so only its totals are."""
    run = submission.run
    try:
        result = quantify(frozen.from_raw_files(submission), run.period)
    except (InputError, CalculationError) as error:
        return f"It cannot be quantified. {error}" if submission.software_version == __version__ else ""
    reworked(submission, result)
    if submission.software_version != __version__:
        return ""
    stored = {name: blobs.read(sha256, "The run's result") for name, sha256 in run.result.documents.items()}
    return next(result_differences(stored, result), "")


def _recompute(job: Job, progress: Progress) -> Commit:
    progress(10, "Recomputing from the raw files")
    submission = (case := Case.objects.get(pk=job.subject)).review.latest
    found = {"difference": _difference(submission)}
    progress(60, "Comparing it with the registered plan")
    changes_in(submission)
    # These are kept, so that the case's page has nothing to work out.
    if (listing := case.listing) and not case.review.period:
        owed_for_land(listing, submission)
    elif listing and (earlier := plan_before_amendments(listing, submission)):
        net_under(earlier, submission)
    return lambda: Case.objects.filter(pk=job.subject).update(recomputation=found)


def _publish(job: Job, progress: Progress) -> Commit:
    case, documents = Case.objects.get(pk=job.subject), []
    submission = case.review.latest
    for name in (each for each in runs.documents_of(submission.run) if each != CONFIDENTIAL):
        report = for_the_public(runs.report_of(submission.run, name), frozen.draft_of(submission))
        hashes = {
            "sha256": blobs.store(report.to_bytes()),
            "pdf_sha256": blobs.store(printing.render(report.contents, progress)),
        }
        documents.append(PublicDocument(case=case, name=name, title=report.contents.title, **hashes))
    return lambda: PublicDocument.objects.bulk_create(documents)


def _print_certificate(job: Job, progress: Progress) -> Commit:
    printing.require_engine()
    from standbook.reports.pdf import render_page  # Only a worker needs Pango.

    retirement = Retirement.objects.get(pk=job.subject)
    context = {
        "retirement": retirement,
        "cautions": cautions_of(retirement.blocks[0].batch.listing),
        "quantity": f"{retirement.quantity:,}",
        "link": settings.SITE_URL + retirement.get_absolute_url(),
    }
    return printing.keep(job, render_page("registry/certificate_pdf.html", context))


HANDLERS: dict[str, Handler] = {"recompute": _recompute, "publish": _publish, "certificate": _print_certificate}
