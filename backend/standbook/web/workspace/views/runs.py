"""A project's runs: their list, their results, and two of them side by side."""

from functools import lru_cache
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from standbook.documents.blocks import Chart, Value
from standbook.documents.report import DOCUMENTS, REPORT
from standbook.figures.numerals import display
from standbook.reports.html import Setter
from standbook.reports.outline import Numbered, outline
from standbook.reports.pictures import picture_uri
from standbook.reports.scripts import missing_fonts_in
from standbook.web.accounts.permissions import signed_in
from standbook.web.common import blobs
from standbook.web.common.errors import RefusalError
from standbook.web.common.views import paged, reading
from standbook.web.projects.models import Run
from standbook.web.projects.permissions import project_for, run_for, runs_of
from standbook.web.projects.services import history, runs
from standbook.web.workspace.tracing import TracingSetter, document_url, trace_urls
from standbook.web.workspace.views.frame import frame


@lru_cache(maxsize=8)
def _picture(sha256: str) -> str:
    return picture_uri(blobs.read(sha256))


class RunSetter(TracingSetter):
    """`base` is the address beneath which the document's figures are traced."""

    def __init__(self, run: Run, base: str, document: str = REPORT, *, has_tables: bool = False) -> None:
        report = runs.report_of(run, document)
        self._base = base
        self._has_tables = has_tables
        self.contents = report.contents
        super().__init__(report.graph, trace_urls(base))

    def totals(self) -> list[tuple[str, str]]:
        return [
            (name.capitalize(), self.number(Value(self.contents.totals[name], 0)))
            for name in ("net", "buffer", "issuable")
        ]

    def picture_uri(self, file: str) -> str:
        return _picture(self.contents.files[file])

    def table_link(self, number: str) -> str:
        return f"{self._base}tables/{number}/" if self._has_tables else ""

    def net_in(self, year: int) -> str:
        net = self.contents.net
        return self.number(Value(net, 2, net.labels.index(year))) if year in net.labels else ""


@reading
def run_list(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project = project_for(signed_in(request), project_id)
    finished = list(project.runs.filter(result__isnull=False).values_list("number", flat=True))
    context = frame(request, project, "runs") | {"page": paged(request, runs_of(project)), "finished": finished}
    return render(request, "projects/runs.html", context)


@lru_cache(maxsize=8)
def _as_set(run: Run, sha256: str | None, document: str, *, whole: bool) -> dict[str, Any]:
    """A stored report never changes, and a large one takes seconds to set."""
    setter = RunSetter(run, document_url(run, document), document, has_tables=document == REPORT)
    shown = [each for each in outline(setter.contents.chapters) if whole or each.chapter.in_results]
    return {
        "contents": setter.contents,
        "chapters": [(each, setter.blocks(each.blocks)) for each in shown],
        "missing_fonts": missing_fonts_in(setter.contents),
    }


@reading
def run_page(
    request: HttpRequest, project_id: UUID, number: int, *, whole: bool = False, document: str = REPORT
) -> HttpResponse:
    run = run_for(signed_in(request), project_id, number)
    context = frame(request, run.project, "runs") | {"run": run, "whole": whole, "document": document}
    context["others"] = [(name, DOCUMENTS[name]) for name in runs.documents_of(run)[1:]]
    if runs.result_of(run):
        context |= _as_set(run, run.result.documents.get(document), document, whole=whole)
        context["still_holds"] = runs.still_holds(run)
    return render(request, "projects/run.html", context)


@reading
def compare(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project = project_for(signed_in(request), project_id)
    numbers = [request.GET.get(name, "") for name in ("first", "second")]
    if not all(each.isdecimal() and len(each) < 9 for each in numbers):
        raise RefusalError("Choose two runs to compare.")
    first, second = (run_for(signed_in(request), project_id, int(each)) for each in numbers)
    comparison = history.compare(first, second)
    setters = [RunSetter(run, document_url(run, REPORT)) for run in (first, second)]
    series = [(str(run), setter.contents.net) for run, setter in zip((first, second), setters, strict=True)]
    context = frame(request, project, "runs") | {
        "first": first,
        "second": second,
        "differences": comparison.inputs,
        "chart": Setter().blocks([Numbered(Chart("Net reduction by year", series))]),
        "totals": [
            (
                pair.label.capitalize(),
                [each.number(Value(each.contents.totals[pair.label], 2)) for each in setters],
                display(pair.difference, 2),
            )
            for pair in comparison.totals
        ],
        "years": [
            (pair.label, [each.net_in(int(pair.label)) for each in setters], display(pair.difference, 2))
            for pair in comparison.years
        ],
    }
    return render(request, "projects/compare.html", context)
