from django.urls import path

from standbook.web.actions.action import Action
from standbook.web.actions.routes import routes_of
from standbook.web.common.downloads import Download, as_endpoint, as_page
from standbook.web.projects.permissions import project_for
from standbook.web.verification import api as endpoints
from standbook.web.verification import downloads
from standbook.web.verification.models import Review
from standbook.web.verification.permissions import review_for
from standbook.web.verification.services import analyses, checklists, cruises, findings, misstatements, submitting
from standbook.web.verification.views import reviews, revisions, tools

_PROJECT = "projects/<uuid:project_id>/"
_REVIEW = "reviews/<uuid:review_id>/"
_REVISION = f"{_REVIEW}revisions/<int:revision>/"
_DOCUMENT = f"{_REVISION}documents/<slug:document>/"
_FINDING = f"{_REVIEW}findings/<int:finding>/"
_MISSTATEMENT = f"{_REVIEW}misstatements/<uuid:misstatement_id>/"
_DRAW = f"{_REVIEW}draws/<uuid:draw_id>/"
_ANALYSIS = f"{_REVIEW}analyses/<uuid:analysis_id>/"

_EXAMINING: list[Action[Review]] = [
    findings.raise_finding,
    checklists.check_step,
    analyses.what_if,
    analyses.monte_carlo,
    analyses.redraw,
    cruises.draw_plots,
]
_ACTIONS = [
    routes_of("project", _PROJECT, project_for, [submitting.submit]),
    routes_of("review", _REVIEW, review_for, [*reviews.OVERVIEW, *reviews.OPINION, *_EXAMINING]),
    routes_of("finding", _FINDING, findings.finding_for, findings.ACTIONS),
    routes_of("misstatement", _MISSTATEMENT, misstatements.misstatement_for, [misstatements.clear]),
    routes_of("draw", _DRAW, cruises.draw_for, [cruises.measurements]),
]
_DOWNLOADS: dict[str, Download] = {
    f"{_REVISION}package/": downloads.package,
    f"{_REVISION}workbook/": downloads.submitted_workbook,
    f"{_REVISION}files/<slug:sha256>/": downloads.submitted_file,
    f"{_REVISION}imports/<int:number>/trees/": downloads.submitted_trees,
    f"{_DOCUMENT}pdf/": downloads.submitted_pdf,
    f"{_FINDING}files/<slug:sha256>/": downloads.attachment,
    f"{_REVIEW}opinion/pdf/": downloads.opinion_pdf,
    f"{_DRAW}plots/": downloads.drawn_plots,
    f"{_ANALYSIS}trees/": downloads.tree_differences,
}

pages = [
    path("reviews/", reviews.review_list, name="reviews"),
    path(f"{_PROJECT}reviews/", reviews.of_project, name="project_reviews"),
    path(_REVIEW, reviews.overview, name="submitted"),
    path(f"{_REVIEW}findings/", reviews.finding_list),
    path(_FINDING, reviews.one_finding),
    path(f"{_REVIEW}opinion/", reviews.opinion, name="opinion"),
    path(_MISSTATEMENT, reviews.one_misstatement),
    path(_REVISION, revisions.first_step),
    path(f"{_REVISION}steps/<str:key>/", revisions.step, name="submitted_step"),
    path(f"{_REVISION}changes/", revisions.changes),
    path(_DOCUMENT, revisions.document),
    path(f"{_DOCUMENT}figures/<int:figure>/", revisions.figure),
    path(f"{_REVIEW}tools/", tools.tools),
    path(f"{_REVIEW}cruise/", tools.cruise),
    path(_DRAW, tools.draw),
    path(_ANALYSIS, tools.analysis),
    *(route for each in _ACTIONS for route in each.pages),
    *(path(route, as_page(download)) for route, download in _DOWNLOADS.items()),
]

api = [
    path("bodies/", endpoints.bodies),
    path("reviews/", endpoints.reviews),
    path(_REVIEW, endpoints.review),
    path(f"{_REVIEW}revisions/", endpoints.revisions),
    path(_REVISION, endpoints.revision),
    path(f"{_REVISION}attention/", endpoints.first),
    path(f"{_REVISION}steps/", endpoints.steps),
    path(f"{_REVISION}steps/<str:key>/", endpoints.step),
    path(f"{_REVISION}changes/", endpoints.changes),
    path(_DOCUMENT, endpoints.document),
    path(f"{_DOCUMENT}figures/<int:figure>/", endpoints.figure),
    path(f"{_REVIEW}findings/", endpoints.findings),
    path(_FINDING, endpoints.finding),
    path(_MISSTATEMENT, endpoints.misstatement),
    path(f"{_REVIEW}precedents/", endpoints.precedents),
    path(f"{_REVIEW}inputs/", endpoints.ranked),
    path(f"{_REVIEW}draws/", endpoints.draws),
    path(_DRAW, endpoints.draw),
    path(f"{_REVIEW}analyses/", endpoints.analyses),
    path(_ANALYSIS, endpoints.analysis),
    *(route for each in _ACTIONS for route in each.api),
    *(path(route, as_endpoint(download)) for route, download in _DOWNLOADS.items()),
]
