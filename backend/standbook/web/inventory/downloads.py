"""The field files that can be taken away. Pages and the API serve these same functions."""

from collections.abc import Callable
from uuid import UUID

from django.http import FileResponse, Http404

from standbook.files.gis.writing import EXPORTS
from standbook.files.inventory.xlsform import as_xlsform
from standbook.files.tables.writing import write_frame
from standbook.forest.inventory.field_plan import FieldPlan
from standbook.forest.inventory.visits import compare_visits
from standbook.monitoring.exhibits.inventory import visit_before
from standbook.monitoring.field_plans import for_design, for_next_visit
from standbook.monitoring.measuring import measure
from standbook.monitoring.planning import plan
from standbook.quantifying.calculating import inputs_of
from standbook.reports.engine import PdfUnavailableError, require_pdf_engine
from standbook.web.accounts.models import User
from standbook.web.common import blobs
from standbook.web.common.errors import ConflictError
from standbook.web.common.patience import waiting_for_jobs
from standbook.web.common.views import CSV, download
from standbook.web.inventory.models import ImportResult
from standbook.web.inventory.permissions import import_for
from standbook.web.inventory.services.drafts import inventory_in, when_ready
from standbook.web.inventory.services.store import inventory_of
from standbook.web.projects.models import Project
from standbook.web.projects.permissions import project_for
from standbook.web.projects.services import drafts
from standbook.web.projects.services.drafts import Draft
from standbook.web.projects.services.results import by_a_job_if_large

_FORMS = ("xlsform.xlsx", "field-sheet.pdf")
# They are made while the browser waits. `standbook field-forms` makes more.
_MOST_SHEETS = 300


def _result(user: User, project_id: UUID, number: int) -> ImportResult:
    version = import_for(user, project_id, number)
    if not hasattr(version, "result"):
        raise ConflictError(f"{version} has no result: its job is {version.job.get_state_display().lower()}.")
    return version.result


def import_findings(user: User, project_id: UUID, number: int) -> FileResponse:
    """An import's errors and warnings as CSV"""
    return download(blobs.read(_result(user, project_id, number).findings_sha256), f"import-{number}-findings.csv", CSV)


def import_trees(user: User, project_id: UUID, number: int) -> FileResponse:
    """Each tree row of an import, with its weights, as CSV"""
    result = _result(user, project_id, number)
    if not result.trees_sha256:
        raise ConflictError(f"Import {number} holds no trees.")
    return download(write_frame(inventory_of(result).tree_rows()), f"import-{number}-trees.csv", CSV)


def import_file(user: User, project_id: UUID, number: int, sha256: str) -> FileResponse:
    """One of an import's files, as it was uploaded"""
    for name, digest in import_for(user, project_id, number).file_list:
        if digest == sha256:
            return download(blobs.read(digest, name), name)
    raise Http404


def _made(user: User, project_id: UUID, make: Callable[..., bytes], *arguments: str) -> bytes:
    project = project_for(user, project_id)
    with waiting_for_jobs():
        return make(project, drafts.load(project), *arguments)


@by_a_job_if_large(bytes)
def _between_visits(project: Project, draft: Draft, key: str) -> bytes:
    scope = inventory_in(draft, key)
    with when_ready():
        if (before := visit_before(scope)) is None:
            raise ConflictError("There is no earlier inventory.")
        earlier, later = (measure(each, inputs_of(draft)).stocks.inventory for each in (before, scope))
    return write_frame(compare_visits(earlier, later).listing())


def visit_findings(user: User, project_id: UUID, key: str) -> FileResponse:
    """The trees that shrank, vanished or revived since the inventory before, as CSV"""
    return download(_made(user, project_id, _between_visits, key), "between-visits.csv", CSV)


def _form(field_plan: FieldPlan, export: str) -> bytes:
    if export == "xlsform.xlsx":
        return as_xlsform(field_plan)
    try:
        require_pdf_engine()
    except PdfUnavailableError as error:
        raise ConflictError(str(error)) from None
    from standbook.reports.field_sheet import as_field_sheets  # It needs the PDF engine even to load.

    return as_field_sheets(field_plan, _MOST_SHEETS)


@by_a_job_if_large(bytes)
def _for_next_visit(project: Project, draft: Draft, key: str, form: str) -> bytes:
    with when_ready():
        return _form(for_next_visit(inventory_in(draft, key), inputs_of(draft)), form)


def next_visit(user: User, project_id: UUID, key: str, form: str) -> FileResponse:
    """For measuring an inventory's plots again: xlsform.xlsx or field-sheet.pdf, with its trees"""
    if form not in _FORMS:
        raise Http404
    return download(_made(user, project_id, _for_next_visit, key, form), form)


@by_a_job_if_large(bytes)
def _for_design(project: Project, draft: Draft, export: str) -> bytes:
    with when_ready():
        if export in _FORMS:
            return _form(for_design(draft.scope, inputs_of(draft)), export)
        plots = plan(draft.scope, inputs_of(draft)).plots
    if not export.endswith(".csv") and plots[0].latitude is None:
        raise ConflictError("The plots have no positions, since the strata are typed. Give them as a GIS file.")
    return EXPORTS[export](plots)


def planned_plots(user: User, project_id: UUID, export: str) -> FileResponse:
    """The sampling design as plots.gpx, plots.kml, plots.csv, field-sheet.csv, field-sheet.pdf or xlsform.xlsx"""
    if export not in (*_FORMS, *EXPORTS):
        raise Http404
    return download(_made(user, project_id, _for_design, export), export)
