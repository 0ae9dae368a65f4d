"""The files that can be taken away. Pages and the API serve these same functions."""

from uuid import UUID

from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404

from standbook import __version__
from standbook.files.exports import export_bytes, exports_of
from standbook.files.names import file_stem
from standbook.quantifying.calculating import quantify
from standbook.reports.outline import tables_of
from standbook.reports.spreadsheets import all_tables_zip, table_csv, table_file_name
from standbook.reports.workbook.writing import build_workbook
from standbook.web.accounts.models import User
from standbook.web.common import blobs
from standbook.web.common.errors import ConflictError
from standbook.web.common.patience import waiting_for_jobs
from standbook.web.common.views import CSV, DOCX, PDF, XLSX, ZIP, download
from standbook.web.inventory.services.drafts import when_ready
from standbook.web.projects.models import Project, Run
from standbook.web.projects.permissions import project_for, run_for
from standbook.web.projects.services import drafts, folders, runs
from standbook.web.projects.services.drafts import Draft
from standbook.web.projects.services.results import by_a_job_if_large


def _stem(run: Run) -> str:
    return f"{file_stem(run.project.name)}-run-{run.number}"


def project_folder(user: User, project_id: UUID) -> FileResponse:
    """Export the project folder"""
    draft = drafts.load(project_for(user, project_id))
    return download(folders.export_archive(draft), f"{file_stem(draft.name)}.zip", ZIP)


def project_file(user: User, project_id: UUID, file_id: UUID) -> FileResponse:
    """An attached file"""
    file = get_object_or_404(project_for(user, project_id).files, pk=file_id)
    return download(blobs.read(file.sha256, file.name), file.name)


def run_folder(user: User, project_id: UUID, number: int) -> FileResponse:
    """The project folder as the run had it"""
    run = run_for(user, project_id, number)
    return download(folders.export_archive(drafts.draft_from(run.project, run.inputs)), f"{_stem(run)}.zip", ZIP)


def public_folder(user: User, project_id: UUID, number: int) -> FileResponse:
    """The run's project folder, without what is confidential or personal, or the plots' positions"""
    run = run_for(user, project_id, number)
    archive = folders.export_archive(drafts.draft_from(run.project, run.inputs), in_public=True)
    return download(archive, f"{_stem(run)}-public.zip", ZIP)


def step_export(user: User, project_id: UUID, key: str, name: str) -> FileResponse:
    """A file that a step offers, such as harvest-schedule.mps"""
    project = project_for(user, project_id)
    with waiting_for_jobs():
        draft = drafts.load(project)
        if name not in exports_of(drafts.sheet_of(draft, key)):
            raise Http404
        return download(_exported(project, draft, key, name), name)


@by_a_job_if_large(bytes)
def _exported(project: Project, draft: Draft, key: str, name: str) -> bytes:
    with when_ready():
        return export_bytes(draft.sheets[key], exports_of(draft.sheets[key])[name])


def document_pdf(user: User, project_id: UUID, number: int, document: str) -> FileResponse:
    """The run's `summary` or `confidential` annex as PDF/A"""
    run = run_for(user, project_id, number)
    return download(runs.pdf_of(run, document), f"{_stem(run)}-{document}.pdf", PDF)


def run_file(user: User, project_id: UUID, number: int, sha256: str) -> FileResponse:
    """An attached file as the run had it"""
    return file_of_run(run_for(user, project_id, number), sha256)


def file_of_run(run: Run, sha256: str) -> FileResponse:
    for name, digest in run.inputs["files"].items():
        if digest == sha256:
            return download(blobs.read(digest, name), name)
    raise Http404


def run_pdf(user: User, project_id: UUID, number: int) -> FileResponse:
    """The run's report as PDF/A"""
    run = run_for(user, project_id, number)
    return download(runs.pdf_of(run), f"{_stem(run)}.pdf", PDF)


def run_workbook(user: User, project_id: UUID, number: int) -> FileResponse:
    """The run's calculation as a workbook with live formulas"""
    run = run_for(user, project_id, number)
    if runs.report_of(run).contents.software_version != __version__:
        raise ConflictError("An earlier version of Standbook made this run. Run the project again for a workbook.")
    with waiting_for_jobs():
        content = _workbook(run.project, drafts.draft_from(run.project, run.inputs), run.period)
    return download(content, f"{_stem(run)}.xlsx", XLSX)


@by_a_job_if_large(bytes)
def _workbook(project: Project, draft: Draft, period: str) -> bytes:
    return build_workbook(quantify(draft, period)).content


def run_docx(user: User, project_id: UUID, number: int) -> FileResponse:
    """The report as a Word file, for editing. The PDF is the record"""
    from standbook.reports.word.writing import render_docx  # Few requests need its libraries.

    run = run_for(user, project_id, number)
    contents = runs.report_of(run).contents
    return download(
        render_docx(contents, lambda file: blobs.read(contents.files[file], file)), f"{_stem(run)}.docx", DOCX
    )


def run_tables(user: User, project_id: UUID, number: int) -> FileResponse:
    """All the report's tables, as a zip of CSV files"""
    run = run_for(user, project_id, number)
    return download(all_tables_zip(runs.report_of(run).contents), f"{_stem(run)}-tables.zip", ZIP)


def run_table(user: User, project_id: UUID, number: int, table: int) -> FileResponse:
    """One of the report's tables as CSV"""
    tables = tables_of(runs.report_of(run_for(user, project_id, number)).contents.chapters)
    if table not in tables:
        raise Http404
    return download(table_csv(tables[table]), table_file_name(table, tables[table]), CSV)
