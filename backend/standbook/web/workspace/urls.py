from django.urls import path

from standbook.web.common.downloads import Download, as_endpoint, as_page
from standbook.web.workspace import downloads
from standbook.web.workspace.api import projects as projects_api
from standbook.web.workspace.api import runs as runs_api
from standbook.web.workspace.api import steps as steps_api
from standbook.web.workspace.estimating import api as estimating_api
from standbook.web.workspace.estimating import views as estimating
from standbook.web.workspace.views import home, monitoring, records, review, runs, steps, traces

_PROJECT = "projects/<uuid:project_id>/"
_STEP = f"{_PROJECT}steps/<str:key>/"
_RUN = f"{_PROJECT}runs/<int:number>/"
_DOCUMENT = f"{_RUN}documents/<slug:document>/"
_FILE = f"{_PROJECT}files/<uuid:file_id>/"
_RESTORE = f"{_PROJECT}changes/<uuid:change_id>/restore/"

_DOWNLOADS: dict[str, tuple[str, Download]] = {
    "export": (f"{_PROJECT}export/", downloads.project_folder),
    "file": (f"{_FILE}content/", downloads.project_file),
    "run_export": (f"{_RUN}export/", downloads.run_folder),
    "run_public": (f"{_RUN}public-export/", downloads.public_folder),
    "step_export": (f"{_STEP}exports/<str:name>/", downloads.step_export),
    "document_pdf": (f"{_DOCUMENT}pdf/", downloads.document_pdf),
    "run_file": (f"{_RUN}files/<slug:sha256>/", downloads.run_file),
    "run_pdf": (f"{_RUN}pdf/", downloads.run_pdf),
    "run_docx": (f"{_RUN}docx/", downloads.run_docx),
    "run_workbook": (f"{_RUN}workbook/", downloads.run_workbook),
    "run_tables": (f"{_RUN}tables/", downloads.run_tables),
    "run_table": (f"{_RUN}tables/<int:table>/", downloads.run_table),
}

pages = [
    path("estimate/", estimating.page, name="estimate"),
    path("estimate/pdf/", estimating.pdf, name="estimate_pdf"),
    path("estimate/project/", estimating.start_project, name="estimate_project"),
    path("projects/new/", home.new_project, name="new_project"),
    path(_PROJECT, home.open_project, name="project"),
    path(f"{_PROJECT}archive/", home.archive, name="archive"),
    path(_STEP, steps.step, name="step"),
    path(f"{_STEP}figures/<int:figure>/", traces.draft_figure),
    path(f"{_PROJECT}review/", review.review, name="review"),
    path(f"{_PROJECT}files/", records.file_list, name="files"),
    path(f"{_FILE}remove/", records.remove_file, name="remove_file"),
    path(f"{_PROJECT}changes/", records.change_list, name="history"),
    path(_RESTORE, records.restore, name="restore"),
    path(f"{_PROJECT}runs/", runs.run_list, name="runs"),
    path(f"{_PROJECT}runs/start/", review.start_run, name="start_run"),
    path(f"{_PROJECT}runs/compare/", runs.compare, name="compare"),
    path(_RUN, runs.run_page, name="run"),
    path(f"{_RUN}report/", runs.run_page, {"whole": True}, name="run_report"),
    path(f"{_RUN}figures/<int:figure>/", traces.run_figure),
    path(_DOCUMENT, runs.run_page, {"whole": True}, name="document"),
    path(f"{_DOCUMENT}figures/<int:figure>/", traces.run_figure),
    path(f"{_PROJECT}monitoring/", monitoring.monitoring, name="monitoring"),
    *(path(route, as_page(download), name=name) for name, (route, download) in _DOWNLOADS.items()),
]

api = [
    path("methodologies/", projects_api.Methodologies.as_view()),
    path("estimate/", estimating_api.FirstEstimate.as_view()),
    path("estimate/pdf/", estimating_api.EstimatePdf.as_view()),
    path("estimate/project/", estimating_api.EstimatedProject.as_view()),
    path("examples/", projects_api.Examples.as_view()),
    path("projects/", projects_api.Projects.as_view()),
    path("projects/import/", projects_api.Import.as_view()),
    path(_PROJECT, projects_api.OneProject.as_view()),
    path(f"{_PROJECT}steps/", steps_api.Steps.as_view()),
    path(_STEP, steps_api.OneStep.as_view(), name="step"),
    path(f"{_STEP}task/", steps_api.StepTask.as_view()),
    path(f"{_STEP}default/", steps_api.TakeDefault.as_view()),
    path(f"{_STEP}table/", steps_api.FillTable.as_view()),
    path(f"{_STEP}figures/<int:figure>/", steps_api.DraftFigure.as_view()),
    path(f"{_PROJECT}result/", steps_api.Result.as_view()),
    path(f"{_PROJECT}files/", projects_api.Files.as_view()),
    path(_FILE, projects_api.OneFile.as_view()),
    path(f"{_PROJECT}changes/", projects_api.Changes.as_view()),
    path(_RESTORE, projects_api.Restore.as_view()),
    path(f"{_PROJECT}runs/", runs_api.Runs.as_view()),
    path(_RUN, runs_api.OneRun.as_view(), name="run"),
    path(f"{_RUN}report/", runs_api.RunReport.as_view()),
    path(f"{_RUN}figures/<int:figure>/", runs_api.RunFigure.as_view()),
    path(_DOCUMENT, runs_api.RunDocument.as_view(), name="document"),
    path(f"{_DOCUMENT}figures/<int:figure>/", runs_api.DocumentFigure.as_view()),
    path(f"{_RUN}compare/<int:other>/", runs_api.Compare.as_view()),
    *(path(route, as_endpoint(download)) for route, download in _DOWNLOADS.values()),
]
