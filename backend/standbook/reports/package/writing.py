"""Puts a package together."""

import hashlib
import json
from collections.abc import Callable, Mapping
from typing import Any

from standbook import __version__
from standbook.documents.report import REPORT, submission_sha256
from standbook.files.archive import pack
from standbook.files.folder.writing import folder_files
from standbook.quantifying.quantification import Quantification
from standbook.reports.package import FIGURES, FORMAT, MANIFEST, PROJECT, RESULTS, WORKBOOK
from standbook.reports.workbook.writing import Workbook

_README = """A Standbook verification package. It holds everything that was submitted, confidential parts too.

project/        The project folder. The original uploads are in its evidence/.
results.json    The totals, the years or vintages, and the checks. Nothing is rounded.
figures/        Every figure, with its equation and what it was made of.
workbook.xlsx   The calculation, with live formulas.
*.pdf           The report, and its annex and summary if it has them.
manifest.json   The SHA-256 of every other file.

To check it and recompute it:  standbook verify THIS.zip
"""


def build_package(
    result: Quantification[Any],
    content_of: Callable[[str], bytes],
    documents: Mapping[str, bytes],
    pdfs: Mapping[str, bytes],
    workbook: Workbook,
) -> bytes:
    """`documents` and `pdfs` are by the document's name, and `content_of` gives a project's file by its own."""
    files = {"README.txt": _README.encode(), RESULTS: json.dumps(result.summary(), indent=2).encode()}
    files |= {PROJECT + path: content for path, content in folder_files(result.project, content_of).items()}
    files |= {f"{FIGURES}{name}.json": content for name, content in documents.items()}
    files |= {f"{name}.pdf": content for name, content in pdfs.items()}
    files |= {WORKBOOK: workbook.content, **workbook.tree_files}
    hashes = {path: hashlib.sha256(content).hexdigest() for path, content in files.items()}
    inputs_sha256 = result.project.data.sha256
    report_sha256 = hashes[f"{FIGURES}{REPORT}.json"]
    manifest = {
        "format": FORMAT,
        "software_version": __version__,
        "period": result.period,
        "submission_sha256": submission_sha256(__version__, inputs_sha256, result.period, report_sha256),
        "files": hashes,
    }
    return pack({MANIFEST: json.dumps(manifest, indent=2).encode(), **files})
