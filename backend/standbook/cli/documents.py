"""The files that `standbook quantify` can write."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from standbook.chapters.binding import build_documents
from standbook.cli.output import refuse, warn, write_file
from standbook.documents.report import CONFIDENTIAL, DOCUMENTS, REPORT, SUMMARY
from standbook.files.folder.reading import Folder
from standbook.quantifying.quantification import Quantification
from standbook.reports.engine import PdfUnavailableError, require_pdf_engine
from standbook.reports.package.writing import build_package
from standbook.reports.scripts import missing_fonts_in
from standbook.reports.spreadsheets import all_tables_zip
from standbook.reports.workbook.writing import build_workbook

_PDFS = {"pdf": REPORT, "summary": SUMMARY, "confidential": CONFIDENTIAL}


def write_documents(result: Quantification[Any], folder: Folder, targets: Mapping[str, Path]) -> None:
    """`targets` is by the name of the option."""
    documents = build_documents(result)
    workbook = cache(lambda: build_workbook(result))
    if absent := [name for option, name in _PDFS.items() if option in targets and name not in documents]:
        refuse(f"This result has no {DOCUMENTS[absent[0]].lower()}.")

    @cache
    def pdf(name: str) -> bytes:
        try:
            require_pdf_engine()
            from standbook.reports.pdf import render_pdf

            contents = documents[name].contents
            if boxes := missing_fonts_in(contents):
                warn(f"Warning: {boxes}")
            return render_pdf(contents, folder.contents.__getitem__, lambda done, stage: warn(f"{stage}…"))
        except PdfUnavailableError as error:
            refuse(str(error))

    for option, file in targets.items():
        if option == "tables":
            write_file(file, all_tables_zip(documents[REPORT].contents))
        elif option == "docx":
            from standbook.reports.word.writing import render_docx

            write_file(file, render_docx(documents[REPORT].contents, folder.contents.__getitem__))
        elif option == "xlsx":
            write_file(file, workbook().content)
            for name, content in workbook().tree_files.items():
                write_file(file.with_name(f"{file.stem}-{name}"), content)
        elif option == "package":
            stored = {name: each.to_bytes() for name, each in documents.items()}
            pdfs = {name: pdf(name) for name in documents}
            write_file(file, build_package(result, folder.contents.__getitem__, stored, pdfs, workbook()))
        else:
            write_file(file, pdf(_PDFS[option]))
