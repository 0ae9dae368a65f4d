"""Checks a package. It is read in memory and within limits, and nothing in it is run or written out."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from pydantic import BaseModel, ValidationError

from standbook import __version__
from standbook.chapters.binding import build_documents
from standbook.documents.report import REPORT, submission_sha256
from standbook.figures.figure import CalculationError
from standbook.figures.numerals import shortened
from standbook.files.archive import unpack
from standbook.files.errors import FileError
from standbook.files.folder import MAX_BYTES
from standbook.files.folder.reading import read_folder
from standbook.files.folder.sources import Unpacked
from standbook.quantifying.calculating import quantify
from standbook.quantifying.quantification import Quantification
from standbook.questions.problems import InputError
from standbook.reports.package import FIGURES, FORMAT, MANIFEST, PROJECT, RESULTS, WORKBOOK
from standbook.reports.package.comparing import (
    data_differences,
    figure_differences,
    table_differences,
    workbook_differences,
)
from standbook.reports.package.corrections import changed_totals, corrections_bearing, corrections_since
from standbook.reports.workbook.writing import build_workbook

_REPORT = f"{FIGURES}{REPORT}.json"


class _Manifest(BaseModel, strict=True):
    software_version: str
    period: str
    submission_sha256: str
    files: dict[str, str]


@dataclass(frozen=True)
class Verification:
    software_version: str
    difference: str
    """The first, or nothing if the package holds."""
    submission_sha256: str = ""
    """Worked out from its contents, and not taken from its manifest."""
    result: Quantification[Any] | None = None
    corrections: Sequence[str] = ()
    """What later rules do to it. They are no difference: it is intact, and was right by the rules of its day."""
    is_restated: bool = False
    """Whether they change its totals."""


def verify_package(content: bytes, name: str) -> Verification:
    """Raises FileError for what is no package at all."""
    files = unpack(content, name, MAX_BYTES)
    manifest = _manifest(files.pop(MANIFEST, None), name)
    version = shortened(manifest.software_version, 20)
    if fault := next(_hash_faults(manifest, files), ""):
        return Verification(version, fault)
    try:
        project = read_folder(Unpacked(files, PROJECT)).project
        result = quantify(project, manifest.period)
    except (FileError, InputError, CalculationError) as error:
        return Verification(version, f"Its project cannot be quantified. {error}")
    report_sha256 = manifest.files[_REPORT]
    sha256 = submission_sha256(manifest.software_version, project.data.sha256, manifest.period, report_sha256)
    try:
        difference = next(_differences(files, result, manifest.software_version), "")
        stored = json.loads(files[RESULTS])
        corrections = corrections_since(manifest.software_version, stored, result)
        is_restated = bool(changed_totals(stored, result))
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        return Verification(version, "Its stored results are not in the form that Standbook writes.", sha256, result)
    if not difference and sha256 != manifest.submission_sha256:
        difference = "Its contents do not have the submission's hash that its manifest gives."
    if difference:
        return Verification(version, difference, sha256, result)
    return Verification(version, "", sha256, result, corrections, is_restated)


def _manifest(content: bytes | None, name: str) -> _Manifest:
    if content is None:
        raise FileError(f"{name} has no {MANIFEST}, so it is not a verification package.")
    try:
        stated = json.loads(content)
        if (version := stated["format"]) != FORMAT:
            raise FileError(f"{name} is in format {shortened(str(version))}. This Standbook reads format {FORMAT}.")
        return _Manifest.model_validate(stated)
    except FileError:
        raise
    except (ValueError, TypeError, LookupError, RecursionError, ValidationError):
        raise FileError(f"{name}: its {MANIFEST} is damaged.") from None


def _hash_faults(manifest: _Manifest, files: Mapping[str, bytes]) -> Iterator[str]:
    for path in chain(manifest.files, (RESULTS, WORKBOOK, _REPORT, f"{REPORT}.pdf")):
        if path not in files:
            yield f"{shortened(path, 200)} is missing."
    for path, content in files.items():
        if path not in manifest.files:
            yield f"{shortened(path, 200)} is not in the manifest."
        elif hashlib.sha256(content).hexdigest() != manifest.files[path]:
            yield f"{shortened(path, 200)} does not match its hash."


def result_differences(stored: Mapping[str, bytes], result: Quantification[Any]) -> Iterator[str]:
    """`stored` holds each document by its name. Those of another version are compared in their figures alone.

    Where a later correction bears on the result its figures are meant to differ, and `corrections_since` tells how.
    """
    again = {name: json.loads(each.to_bytes()) for name, each in build_documents(result).items()}
    before = {name: json.loads(content) for name, content in stored.items()}
    contents = before[REPORT]["contents"]
    if not corrections_bearing(contents["software_version"], result):
        for name in (each for each in again if each in before):
            yield from figure_differences(before[name], again[name])
        for name, total in _totals_in(before[REPORT]).items():
            yield from data_differences(total, result.totals[name].value, f"The {name} total")
    if contents["inputs_sha256"] != result.project.data.sha256:
        yield "No figure differs, but the inputs are not those that the results were made from."
    if contents["software_version"] == __version__:
        yield from data_differences(before, again, "The documents")


def _totals_in(report: Any) -> dict[str, float]:
    return {name: report["graph"]["figures"][each]["values"][0] for name, each in report["contents"]["totals"].items()}


def _differences(files: Mapping[str, bytes], result: Quantification[Any], version: str) -> Iterator[str]:
    documents = {
        path.removeprefix(FIGURES).removesuffix(".json"): each
        for path, each in files.items()
        if path.startswith(FIGURES)
    }
    yield from result_differences(documents, result)
    stored = json.loads(files[RESULTS])
    summary, is_same_version = result.summary(), version == __version__
    # Another version is compared in less, so the manifest alone must not be able to claim one.
    if {stored["software_version"], json.loads(files[_REPORT])["contents"]["software_version"]} != {version}:
        yield "Its manifest names another version of Standbook than its results do."
    if corrections_bearing(version, result):
        reported = {f"{name}_tco2e": each for name, each in _totals_in(json.loads(files[_REPORT])).items()}
        if any(data_differences(stored["totals"], reported, RESULTS)):
            yield f"Its report and its {RESULTS} give different totals."
        return
    if not is_same_version:
        stored, summary = (
            {key: each.get(key) for key in ("totals", "years", "vintages")} for each in (stored, summary)
        )
    yield from data_differences(stored, summary, RESULTS)
    if is_same_version:
        workbook = build_workbook(result)
        yield from workbook_differences(files[WORKBOOK], workbook.content, WORKBOOK)
        for name, content in workbook.tree_files.items():
            yield from table_differences(files[name], content, name) if name in files else [f"{name} is missing."]
