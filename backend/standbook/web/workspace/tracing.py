"""Where a number comes from, for the trace panel and the API."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from typing import Any

from django.http import Http404
from django.urls import reverse
from django.utils.safestring import SafeString
from pydantic import TypeAdapter

from standbook.documents.blocks import Map, Value
from standbook.documents.report import REPORT
from standbook.figures.figure import Figure
from standbook.figures.graph import Graph, StoredGraph
from standbook.figures.numerals import display, display_exactly
from standbook.figures.origins import Entered, Given, Measured, Modelled
from standbook.figures.trace import values_behind
from standbook.figures.typeset import equation_mathml, symbol_mathml
from standbook.quantifying.preview import preview
from standbook.reports.html import Setter
from standbook.web.common.errors import ConflictError
from standbook.web.common.patience import waiting_for_jobs
from standbook.web.inventory.maps import live_map
from standbook.web.inventory.services.tree_rows import TreeRows, tree_rows
from standbook.web.projects.models import Project, Run
from standbook.web.projects.services import drafts
from standbook.web.projects.services.drafts import Draft
from standbook.web.projects.services.results import by_a_job_if_large, is_large

_MOST_POINTS = 500
_GRAPH = TypeAdapter(StoredGraph)

TraceUrl = Callable[[int, int], str]
"""From a figure's number and a position in it."""


def trace_urls(base: str, inputs_sha256: str = "") -> TraceUrl:
    """A draft's figures are numbered afresh at each change, so its links say which inputs they belong to."""
    version = f"&inputs={inputs_sha256[:16]}" if inputs_sha256 else ""
    return lambda number, index: f"{base}figures/{number}/?index={index}{version}"


def document_url(run: Run, document: str, namespace: str = "") -> str:
    if document == REPORT:
        return reverse(f"{namespace}run", args=[run.project_id, run.number])
    return reverse(f"{namespace}document", args=[run.project_id, run.number, document])


class TracingSetter(Setter):
    def __init__(self, graph: Graph, url: TraceUrl) -> None:
        self._graph, self._url = graph, url

    def number(self, value: Value) -> str:
        url = self._url(self._graph.number(value.figure), value.index)
        return SafeString(f'<a class="trace" href="{escape(url)}">{value.text}</a>')

    def live_map(self, block: Map) -> str:
        return live_map(block)


@dataclass(frozen=True)
class Point:
    where: str
    value: float
    text: str
    url: str


@dataclass(frozen=True)
class Term:
    label: str
    subject: str
    symbol_mathml: str
    unit: str
    is_input: bool
    points: list[Point]
    unlisted: int


@dataclass(frozen=True)
class Explanation:
    figure: Term
    clause: str
    equation_mathml: str
    terms: list[Term]
    entered: Entered | None
    note: str
    trees: TreeRows | None
    model_page: str


def explain(project: Project, graph: Graph, number: int, index_text: str, url: TraceUrl) -> Explanation:
    figure = graph.figures[number] if number < len(graph.figures) else None
    index = int(index_text) if index_text.isdecimal() and len(index_text) < 9 else -1
    if figure is None or figure.name is None or not 0 <= index < len(figure.values):
        raise Http404

    def term(of: Figure, indices: list[int]) -> Term:
        is_input = isinstance(of.origin, Entered)
        points = [
            Point(
                of.axis.describe(each) if of.axis else "",
                float(of.values[each]),
                (display_exactly if is_input else display)(float(of.values[each])),
                url(graph.number(of), each),
            )
            for each in indices[:_MOST_POINTS]
        ]
        return Term(
            of.title.label,
            ", ".join(of.title.subject),
            symbol_mathml(of),
            str(of.unit),
            is_input,
            points,
            len(indices) - len(points),
        )

    return Explanation(
        figure=term(figure, [index]),
        clause=str(figure.name.source or ""),
        equation_mathml=equation_mathml(figure) if figure.operands else "",
        terms=[term(operand, used) for operand, used in values_behind(figure, index).items()],
        entered=figure.origin if isinstance(figure.origin, Entered) else None,
        note=figure.origin.note if isinstance(figure.origin, Given | Measured | Modelled) else "",
        model_page=figure.origin.page if isinstance(figure.origin, Modelled) else "",
        trees=tree_rows(project, figure.origin, figure.labels[index]) if isinstance(figure.origin, Measured) else None,
    )


@by_a_job_if_large(bytes)
def _stored_graph(project: Project, draft: Draft, key: str) -> bytes:
    return _GRAPH.dump_json(preview(draft, drafts.sheet_of(draft, key)).graph.store())


@lru_cache(maxsize=2)
def _restored(content: bytes) -> Graph:
    return Graph.restore(_GRAPH.validate_json(content))


def explain_draft(project: Project, key: str, number: int, query: Mapping[str, Any], base_url: str) -> Explanation:
    draft = drafts.load(project)
    sheet = drafts.sheet_of(draft, key)
    if not draft.data.sha256.startswith(query.get("inputs", "")):
        raise ConflictError("The project has changed since this number was shown. Load the page again.")
    urls = trace_urls(base_url, draft.data.sha256)
    if is_large(project, draft):
        with waiting_for_jobs():
            graph = _restored(_stored_graph(project, draft, key))
    else:
        graph = preview(draft, sheet).graph
    return explain(project, graph, number, query.get("index", "0"), urls)
