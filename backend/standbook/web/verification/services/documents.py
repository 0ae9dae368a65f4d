"""The jobs that make a submission's package and an opinion's PDF."""

import time

from django.utils import timezone

from standbook import __version__
from standbook.quantifying.calculating import quantify
from standbook.reports.package.writing import build_package
from standbook.reports.workbook.writing import build_workbook
from standbook.web.accounts.models import User
from standbook.web.actions.action import action
from standbook.web.actions.fields import Nothing
from standbook.web.common import blobs
from standbook.web.common.errors import NotNow, RefusalError
from standbook.web.jobs.models import Job, State
from standbook.web.jobs.runner import Commit, Handler, Progress
from standbook.web.jobs.services import run_again
from standbook.web.projects.services import printing, runs
from standbook.web.verification.models import Package, Review, Signature, Submission
from standbook.web.verification.permissions import as_developer, why_cannot_verify
from standbook.web.verification.services import frozen


def _make_package(job: Job, progress: Progress) -> Commit:
    submission = Submission.objects.get(pk=job.subject)
    if submission.software_version != __version__:
        raise RefusalError("Standbook has been upgraded since this was submitted. Run the project again, and resubmit.")
    run, draft = submission.run, frozen.draft_of(submission)
    progress(10, "Writing the workbook")
    result = quantify(draft, run.period)
    workbook, pdfs = build_workbook(result), {}
    # A worker that is already setting the run's PDFs will be done sooner than a fresh start.
    while Job.objects.filter(pk=run.result.pdf_job_id, state=State.RUNNING, due_at__gt=timezone.now()).exists():
        progress(30, "Waiting for the report")
        time.sleep(0.5)
    run.refresh_from_db()
    for name in runs.documents_of(run):
        progress(50, "Setting the reports")
        pdfs[name] = (
            runs.pdf_of(run, name) if hasattr(run, "pdf") else printing.render(runs.report_of(run, name).contents)
        )
    documents = {name: blobs.read(sha256) for name, sha256 in sorted(run.result.documents.items())}
    content = build_package(result, lambda name: blobs.read(draft.data.files[name], name), documents, pdfs, workbook)
    hashes = {"sha256": blobs.store(content), "workbook_sha256": blobs.store(workbook.content)}
    stored = {name: blobs.store(each) for name, each in pdfs.items()}
    return lambda: Package.objects.create(submission=submission, pdfs=stored, **hashes)


def _print_opinion(job: Job, progress: Progress) -> Commit:
    return printing.print_for(
        job, runs.stored_report(Signature.objects.get(pk=job.subject).report_sha256).contents, progress
    )


HANDLERS: dict[str, Handler] = {"package": _make_package, "opinion": _print_opinion}


def _stopped_jobs(review: Review) -> list[Job]:
    jobs = [review.latest.job, *([review.signature.job] if hasattr(review, "signature") else [])]
    return [each for each in jobs if each.can_retry]


def _why_not_again(user: User, review: Review) -> str:
    if as_developer(user, review) and (reason := why_cannot_verify(user, review)):
        return reason
    return "" if _stopped_jobs(review) else NotNow("Nothing has failed.")


@action("Make the documents again", Nothing, _why_not_again, "They are being made.")
def remake(user: User, review: Review) -> None:
    """For a package or a report whose job failed or was cancelled."""
    for job in _stopped_jobs(review):
        run_again(job)
