"""Setting PDFs, in a worker."""

from standbook.documents.report import Contents
from standbook.reports.engine import PdfUnavailableError, require_pdf_engine
from standbook.web.common import blobs
from standbook.web.common.errors import ConflictError, RefusalError
from standbook.web.jobs.models import Job, Printed
from standbook.web.jobs.runner import Commit, Progress


def require_engine() -> None:
    try:
        require_pdf_engine()
    except PdfUnavailableError as error:
        raise RefusalError(str(error)) from None


def render(contents: Contents, progress: Progress = lambda percent, stage: None) -> bytes:
    require_engine()
    from standbook.reports.pdf import render_pdf  # Only a worker needs Pango.

    return render_pdf(contents, lambda file: blobs.read(contents.files[file], file), progress)


def keep(job: Job, pdf: bytes) -> Commit:
    sha256 = blobs.store(pdf)
    return lambda: Printed.objects.create(job=job, sha256=sha256)


def print_for(job: Job, contents: Contents, progress: Progress) -> Commit:
    return keep(job, render(contents, progress))


def printed_by(job: Job) -> bytes:
    if not hasattr(job, "printed"):
        raise ConflictError(f"The PDF has not been made: its job is {job.get_state_display().lower()}.")
    return blobs.read(job.printed.sha256, "The PDF")
