"""A run's documents with the graphs behind their numbers, and the form in which they are stored."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import TypeAdapter

from standbook import __version__
from standbook.figures.graph import Graph, StoredGraph
from standbook.figures.origins import Entered, Modelled
from standbook.methodologies.base.annexes import confidential_annexes
from standbook.methodologies.base.confidential import confidential_pages, public_files
from standbook.methodologies.base.document import Chapter, Traced, figures_in
from standbook.methodologies.base.outcome import StatedError
from standbook.methodologies.base.quantification import Quantification

_FORMAT = 1

REPORT, SUMMARY, CONFIDENTIAL = "report", "summary", "confidential"
DOCUMENTS = {REPORT: "Report", SUMMARY: "Public summary", CONFIDENTIAL: "Confidential annex"}


@dataclass(frozen=True)
class Contents:
    project_name: str
    title: str
    standard: str
    cautions: list[str]
    software_version: str
    inputs_sha256: str
    run_sha256: str
    files: dict[str, str]
    net: Traced
    totals: dict[str, Traced]
    chapters: list[Chapter]
    period: str = ""
    is_confidential: bool = False
    stated_errors: list[StatedError] = field(default_factory=list)
    submission_sha256: str = ""
    """For a document that is about a submission."""


_CONTENTS = TypeAdapter(Contents)
_GRAPH = TypeAdapter(StoredGraph)


@dataclass(frozen=True)
class Report:
    contents: Contents
    graph: Graph

    @classmethod
    def of(cls, contents: Contents) -> Report:
        shown = (figure for chapter in contents.chapters for figure in figures_in(chapter.blocks))
        return cls(contents, Graph([*contents.totals.values(), *shown]))

    def to_bytes(self) -> bytes:
        stored = {
            "format": _FORMAT,
            "contents": _CONTENTS.dump_python(self.contents, mode="json", context=self.graph),
            "graph": _GRAPH.dump_python(self.graph.store(), mode="json"),
        }
        return json.dumps(stored, separators=(",", ":")).encode()

    @classmethod
    def from_bytes(cls, content: bytes) -> Report:
        stored = json.loads(content)
        if stored["format"] != _FORMAT:
            raise ValueError("This run was stored by a later version of Standbook.")
        graph = Graph.restore(_GRAPH.validate_python(stored["graph"]))
        return cls(_CONTENTS.validate_python(stored["contents"], context=graph), graph)


def run_sha256(result: Quantification[Any]) -> str:
    """The same inputs and the same version give the same hash, on a server or at the command line."""
    lines = [f"standbook {__version__}", result.project.data.sha256, *filter(None, [result.period])]
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()


def submission_sha256(version: str, inputs_sha256: str, period: str, report_sha256: str) -> str:
    """Fixes the software, the inputs with their files, and every figure. `report_sha256` is of the stored report."""
    lines = ["standbook submission", version, inputs_sha256, period, report_sha256]
    return hashlib.sha256("\n".join(lines).encode(errors="replace")).hexdigest()


def build_report(result: Quantification[Any]) -> Report:
    return build_documents(result)[REPORT]


def build_documents(result: Quantification[Any]) -> dict[str, Report]:
    """The report, and where there are any, its public summary and its confidential annex."""
    project = result.project
    methodology = result.project.methodology
    public = result.in_public
    chapters = methodology.monitoring.report(public) if result.period else methodology.report(public)
    contents = Contents(
        project_name=project.name,
        title=f"Monitoring report: {methodology.monitoring.name_of(project, result.period)}"
        if result.period
        else methodology.report_title,
        standard=methodology.title,
        cautions=[text for text in (project.notice, methodology.caution) if text],
        software_version=__version__,
        inputs_sha256=project.data.sha256,
        run_sha256=run_sha256(result),
        files=public_files(project),
        net=result.outcome.net,
        totals=public.totals,
        chapters=[each for each in chapters if not each.is_confidential],
        period=result.period,
        stated_errors=result.outcome.stated_errors,
    )
    documents = {REPORT: Report.of(contents)}
    if methodology.public_summary and not result.period:
        summary = methodology.public_summary(public)
        documents[SUMMARY] = Report.of(replace(contents, title=DOCUMENTS[SUMMARY], chapters=summary))
    if pages := confidential_pages(project):
        for document in documents.values():
            _require_public(document.graph, pages)
        private = [each for each in chapters if each.is_confidential]
        annex = replace(
            contents,
            title=f"{DOCUMENTS[CONFIDENTIAL]} to: {contents.title}",
            files=dict(project.data.files),
            chapters=confidential_annexes(result, private),
            is_confidential=True,
        )
        documents[CONFIDENTIAL] = Report.of(annex)
    return documents


def _require_public(graph: Graph, pages: set[str]) -> None:
    """A methodology that would disclose a confidential number gets no report at all."""
    for figure in graph.figures:
        if isinstance(figure.origin, Entered | Modelled) and figure.origin.page in pages:
            raise AssertionError(f"{figure!r} is confidential, but a public document rests on it")
