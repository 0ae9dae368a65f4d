from django.urls import path

from standbook.web.common.downloads import Download, as_endpoint, as_page
from standbook.web.inventory import api as endpoints
from standbook.web.inventory import downloads

_PROJECT = "projects/<uuid:project_id>/"
_STEP = f"{_PROJECT}steps/<str:key>/"
_IMPORT = f"{_PROJECT}imports/<int:number>/"

_DOWNLOADS: dict[str, tuple[str, Download]] = {
    "import_findings": (f"{_IMPORT}findings/", downloads.import_findings),
    "import_trees": (f"{_IMPORT}trees/", downloads.import_trees),
    "import_file": (f"{_IMPORT}files/<slug:sha256>/", downloads.import_file),
    "visit_findings": (f"{_STEP}between-visits/", downloads.visit_findings),
    "next_visit": (f"{_STEP}next-visit/<str:form>/", downloads.next_visit),
    "planned_plots": (f"{_PROJECT}planned/<str:export>/", downloads.planned_plots),
}

pages = [path(route, as_page(download), name=name) for name, (route, download) in _DOWNLOADS.items()]

api = [
    path(f"{_PROJECT}parcels/", endpoints.Parcels.as_view()),
    path(f"{_PROJECT}strata/", endpoints.Strata.as_view()),
    path(f"{_PROJECT}periods/", endpoints.Periods.as_view()),
    path(f"{_PROJECT}imports/", endpoints.Imports.as_view()),
    path(_IMPORT, endpoints.OneImport.as_view()),
    path(f"{_IMPORT}plots/", endpoints.Plots.as_view()),
    path(f"{_STEP}columns/", endpoints.Columns.as_view()),
    path(f"{_STEP}questions/", endpoints.Questions.as_view()),
    path(f"{_STEP}import/", endpoints.StartImport.as_view()),
    path(f"{_STEP}stocks/", endpoints.Stocks.as_view()),
    *(path(route, as_endpoint(download)) for route, download in _DOWNLOADS.values()),
]
