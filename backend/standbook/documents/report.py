"""A run's documents with the graphs behind their numbers, and the form in which they are stored."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass, field

from pydantic import TypeAdapter

from standbook.documents.blocks import Chapter, Traced, figures_in
from standbook.figures.graph import Graph, StoredGraph

_FORMAT = 1

REPORT, SUMMARY, CONFIDENTIAL = "report", "summary", "confidential"
DOCUMENTS = {REPORT: "Report", SUMMARY: "Public summary", CONFIDENTIAL: "Confidential annex"}


@dataclass(frozen=True)
class StatedError:
    """The sampling error of stocks that were worked up elsewhere, and the figures that it applies to."""

    label: str
    half_width_pct: float
    figures: list[Traced]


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
    cover: list[tuple[str, str]] = field(default_factory=list)
    """Who, where and when."""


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


def submission_sha256(version: str, inputs_sha256: str, period: str, report_sha256: str) -> str:
    """Fixes the software, the inputs with their files, and every figure. `report_sha256` is of the stored report."""
    lines = ["standbook submission", version, inputs_sha256, period, report_sha256]
    return hashlib.sha256("\n".join(lines).encode(errors="replace")).hexdigest()
