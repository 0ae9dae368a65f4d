"""The page behind a clicked number. The script shows the same page in a panel."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from standbook.documents.report import REPORT
from standbook.questions.problems import Location
from standbook.web.accounts.permissions import signed_in
from standbook.web.common.views import reading
from standbook.web.projects.models import Project
from standbook.web.projects.permissions import project_for, run_for
from standbook.web.projects.services import runs
from standbook.web.workspace.tracing import Explanation, document_url, explain, explain_draft, trace_urls
from standbook.web.workspace.views.frame import frame
from standbook.web.workspace.wizard.rail import field_url


def _page(request: HttpRequest, project: Project, explanation: Explanation, **more: object) -> HttpResponse:
    context = frame(request, project, "") | {"trace": explanation, **more}
    if explanation.model_page:
        context["model_url"] = reverse("step", args=[project.pk, explanation.model_page])
    if explanation.trees:
        context["trees_url"] = reverse("import_trees", args=[project.pk, explanation.trees.version])
    if entered := explanation.entered:
        context["field_url"] = field_url(project, Location(entered.page, entered.path, ()))
    return render(request, "projects/trace.html", context)


@reading
def draft_figure(request: HttpRequest, project_id: UUID, key: str, figure: int) -> HttpResponse:
    project = project_for(signed_in(request), project_id)
    explanation = explain_draft(project, key, figure, request.GET, reverse("step", args=[project_id, key]))
    evidence = project.files.filter(name=explanation.entered.evidence).first() if explanation.entered else None
    return _page(
        request, project, explanation, evidence_url=evidence and reverse("file", args=[project_id, evidence.pk])
    )


@reading
def run_figure(
    request: HttpRequest, project_id: UUID, number: int, figure: int, document: str = REPORT
) -> HttpResponse:
    run = run_for(signed_in(request), project_id, number)
    report = runs.report_of(run, document)
    urls = trace_urls(document_url(run, document))
    explanation = explain(run.project, report.graph, figure, request.GET.get("index", "0"), urls)
    sha256 = report.contents.files.get(explanation.entered.evidence) if explanation.entered else None
    evidence_url = sha256 and reverse("run_file", args=[project_id, number, sha256])
    return _page(request, run.project, explanation, run=run, evidence_url=evidence_url)
