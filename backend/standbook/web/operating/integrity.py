"""`standbook audit`: everything that has to hold of an installation's records."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from django.apps import apps

from standbook.documents.report import REPORT, submission_sha256
from standbook.quantifying.project_data import ProjectData
from standbook.web.audit.log import as_of_now, log_breaks
from standbook.web.audit.models import Event
from standbook.web.audit.triggers import unguarded_tables
from standbook.web.common import blobs
from standbook.web.registry.models import Transaction
from standbook.web.registry.public import heads
from standbook.web.registry.replay import ledger_breaks
from standbook.web.verification.models import Submission
from standbook.web.verification.services.submitting import FROZEN

# Every column that holds the hash of a stored file, or such hashes by name.
_FILES = {
    "accounts.StoredFile": ["sha256"],
    "jobs.Printed": ["sha256"],
    "projects.RunResult": ["documents"],
    "projects.RunPdf": ["documents"],
    "inventory.ImportResult": ["findings_sha256", "plots_sha256", "trees_sha256"],
    "verification.Package": ["sha256", "workbook_sha256", "pdfs"],
    "verification.Signature": ["report_sha256"],
    "verification.AnalysisResult": ["table_sha256"],
    "registry.PublicDocument": ["sha256", "pdf_sha256"],
}


def files_in_use() -> set[str]:
    cells = (
        cell
        for model, columns in _FILES.items()
        for row in apps.get_model(model).objects.values_list(*columns)
        for cell in row
    )
    return {each for cell in cells for each in (cell.values() if isinstance(cell, dict) else [cell]) if each}


def _submission_breaks() -> Iterator[str]:
    logged = {each.subject: each.facts["sha256"] for each in Event.objects.filter(action=FROZEN).iterator()}
    for each in Submission.objects.select_related("run__result", "review").order_by("created_at").iterator(100):
        run = each.run
        found = submission_sha256(
            each.software_version, ProjectData(**run.inputs).sha256, run.period, run.result.documents[REPORT]
        )
        if not found == each.sha256 == logged.pop(each.get_absolute_url(), None):
            yield f"{each} of “{each.review}” does not match the hash that it was frozen under."
    yield from (f"The submission at {address} is missing." for address in logged)


def _file_breaks(hashes: set[str]) -> Iterator[str]:
    for sha256 in sorted(hashes):
        try:
            blobs.read(sha256, f"The stored file {sha256}")
        except blobs.DamagedFileError as error:
            yield str(error)


@dataclass(frozen=True)
class Audit:
    first_break: str
    ledger: dict[str, object]
    audit_log: dict[str, object]
    files: int


def audit(head: str = "") -> Audit:
    """`head` is one that was published earlier, and must still be in its chain."""
    with as_of_now():
        files = files_in_use()
        is_lost = head and not any(each.objects.filter(sha256=head).exists() for each in (Transaction, Event))
        breaks = chain(
            ledger_breaks(),
            log_breaks(),
            [f"Neither chain has the head {head}, so history has been rewritten or cut short."] if is_lost else [],
            _submission_breaks(),
            (f"The database does not keep {each} from being changed." for each in unguarded_tables()),
            _file_breaks(files),
        )
        return Audit(next(breaks, ""), files=len(files), **heads())
