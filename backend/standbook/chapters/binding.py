"""A result as its documents: the report, a public summary and a confidential annex."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from standbook import __version__
from standbook.chapters.annexes import confidential_annexes
from standbook.chapters.summary import cover_of
from standbook.chapters.years import for_a_reader
from standbook.documents.blocks import Block, Chapter, Paragraph, Picture
from standbook.documents.report import CONFIDENTIAL, DOCUMENTS, REPORT, SUMMARY, Contents, Report
from standbook.figures.graph import Graph
from standbook.figures.origins import Entered, Modelled
from standbook.quantifying.confidential import confidential_pages, public_files
from standbook.quantifying.methodology import methodology_of
from standbook.quantifying.pages.description import described
from standbook.quantifying.quantification import Quantification
from standbook.quantifying.us_units import in_project_units
from standbook.questions.asking import PICTURES
from standbook.questions.review import PICTURE


def run_sha256(result: Quantification[Any]) -> str:
    """The same inputs and the same version give the same hash, on a server or at the command line."""
    lines = [f"standbook {__version__}", result.project.data.sha256, *filter(None, [result.period])]
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()


def build_report(result: Quantification[Any]) -> Report:
    return build_documents(result)[REPORT]


def build_documents(result: Quantification[Any]) -> dict[str, Report]:
    """The report, and where there are any, its public summary and its confidential annex."""
    project = result.project
    methodology = methodology_of(project)
    public = result.in_public
    chapters = methodology.monitoring.chapters(public) if result.period else methodology.report(public)
    chapters = _edited(chapters, result)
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
        cover=cover_of(result),
    )
    documents = {REPORT: Report.of(contents)}
    if methodology.public_summary and not result.period:
        summary = _edited(methodology.public_summary(public), result)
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


def _with_pictures(blocks: list[Block]) -> Iterator[Block]:
    for block in blocks:
        if not (isinstance(block, Paragraph) and PICTURE.search(block.text)):
            yield block
            continue
        for place, part in enumerate(PICTURE.split(block.text)):
            if place % 2:
                yield (
                    Picture(block.label or part, part) if part.lower().endswith(PICTURES) else Paragraph(f"See {part}.")
                )
            elif part.strip():
                yield Paragraph(part.strip(), "" if place else block.label)


def _edited(chapters: list[Chapter], result: Quantification[Any]) -> list[Chapter]:
    scope = result.project.scope
    start = described(scope).start_date.value
    return [
        replace(each, blocks=in_project_units(for_a_reader([*_with_pictures(each.blocks)], start), scope))
        for each in chapters
    ]


def _require_public(graph: Graph, pages: set[str]) -> None:
    """A methodology that would disclose a confidential number gets no report at all."""
    for figure in graph.figures:
        if isinstance(figure.origin, Entered | Modelled) and figure.origin.page in pages:
            raise AssertionError(f"{figure!r} is confidential, but a public document rests on it")
