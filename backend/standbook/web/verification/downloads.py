"""What can be taken away from a review. Pages and the API serve these same functions."""

from uuid import UUID

from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404

from standbook.files.names import file_stem
from standbook.files.tables.writing import write_frame
from standbook.web.accounts.models import User
from standbook.web.common import blobs
from standbook.web.common.errors import ConflictError
from standbook.web.common.views import CSV, PDF, XLSX, ZIP, download
from standbook.web.inventory.services.store import inventory_of
from standbook.web.projects.services.printing import printed_by
from standbook.web.verification.models import Package
from standbook.web.verification.permissions import review_for, submission_for
from standbook.web.verification.services import frozen
from standbook.web.verification.services.analyses import analysis_for
from standbook.web.verification.services.cruises import draw_for, plot_list
from standbook.web.verification.services.findings import finding_for
from standbook.web.workspace.downloads import file_of_run


def _package(user: User, review_id: UUID, revision: int) -> tuple[Package, str]:
    submission = submission_for(user, review_id, revision)
    if not hasattr(submission, "package"):
        raise ConflictError(f"The package has not been made: its job is {submission.job.get_state_display().lower()}.")
    return (
        submission.package,
        f"{file_stem(submission.review.project_name)}-{submission.run.period or 'validation'}-{revision}",
    )


def package(user: User, review_id: UUID, revision: int) -> FileResponse:
    """A revision's verification package"""
    made, stem = _package(user, review_id, revision)
    return download(blobs.read(made.sha256, "The package"), f"{stem}.zip", ZIP)


def submitted_workbook(user: User, review_id: UUID, revision: int) -> FileResponse:
    """A revision's workbook, with live formulas"""
    made, stem = _package(user, review_id, revision)
    return download(blobs.read(made.workbook_sha256, "The workbook"), f"{stem}.xlsx", XLSX)


def submitted_pdf(user: User, review_id: UUID, revision: int, document: str) -> FileResponse:
    """A revision's `report`, `summary` or `confidential` annex as PDF/A"""
    made, stem = _package(user, review_id, revision)
    if document not in made.pdfs:
        raise Http404
    return download(blobs.read(made.pdfs[document], "The PDF"), f"{stem}-{document}.pdf", PDF)


def submitted_file(user: User, review_id: UUID, revision: int, sha256: str) -> FileResponse:
    """One of a revision's files, as it was uploaded"""
    return file_of_run(submission_for(user, review_id, revision).run, sha256)


def submitted_trees(user: User, review_id: UUID, revision: int, number: int) -> FileResponse:
    """Each tree row of one of a revision's imports, with its weights, as CSV"""
    submission = submission_for(user, review_id, revision)
    for result in frozen.imports_behind(submission, frozen.sheets_of(submission)).values():
        if result.version.number == number and result.trees_sha256:
            return download(write_frame(inventory_of(result).tree_rows()), f"trees-{result.version.inventory}.csv", CSV)
    raise Http404


def attachment(user: User, review_id: UUID, finding: int, sha256: str) -> FileResponse:
    """A file in a finding's thread"""
    comment = get_object_or_404(finding_for(user, review_id, finding).thread.filter(file_sha256=sha256)[:1])
    return download(blobs.read(sha256, comment.file_name), comment.file_name)


def opinion_pdf(user: User, review_id: UUID) -> FileResponse:
    """The validation or verification report as PDF/A"""
    review = review_for(user, review_id)
    if not hasattr(review, "signature"):
        raise ConflictError("There is no report until the opinion is signed.")
    name = f"{file_stem(review.project_name)}-{'verification' if review.period else 'validation'}-report.pdf"
    return download(printed_by(review.signature.job), name, PDF)


def drawn_plots(user: User, review_id: UUID, draw_id: UUID) -> FileResponse:
    """A draw's plots in their order, as CSV"""
    return download(plot_list(draw_for(user, review_id, draw_id)), "plots-to-check.csv", CSV)


def tree_differences(user: User, review_id: UUID, analysis_id: UUID) -> FileResponse:
    """A check cruise's differences, tree by tree, as CSV"""
    result = getattr(analysis_for(user, review_id, analysis_id), "result", None)
    if not (result and result.table_sha256):
        raise Http404
    return download(blobs.read(result.table_sha256), "tree-by-tree.csv", CSV)
