"""Reading what a submission froze."""

from collections.abc import Iterable
from functools import lru_cache

from standbook.documents.report import Report
from standbook.figures.origins import Measured
from standbook.files.field_data import FileFieldData
from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.quantifying.project import Sheet
from standbook.web.common import blobs
from standbook.web.inventory.models import ImportResult
from standbook.web.inventory.services.store import result_for
from standbook.web.projects.services import drafts, runs
from standbook.web.projects.services.drafts import Draft
from standbook.web.verification.models import Submission

_ALWAYS_REVIEWED = ("land", "sampling", "equations")


@lru_cache(maxsize=8)
def draft_of(submission: Submission) -> Draft:
    return drafts.draft_from(submission.run.project, submission.run.inputs)


def raw_files(made: dict[str, bytes] | None = None) -> FileFieldData:
    """`made` holds files that are not in storage, by their hashes."""
    return FileFieldData(lambda name, sha256: (made or {}).get(sha256) or blobs.read(sha256, name))


def from_raw_files(submission: Submission) -> Draft:
    """It trusts no stored import."""
    draft = draft_of(submission)
    return Draft(draft.methodology, draft.stored, raw_files())


def sheets_of(submission: Submission) -> list[Sheet]:
    """Those that the result rests on, with the land, its sampling design and the equations."""
    draft = draft_of(submission)
    used = {each.key for each in draft.sheets_for(submission.run.period)}
    return [each for key, each in draft.sheets.items() if key in used or (key in _ALWAYS_REVIEWED and each.raw)]


def seeds_of(submission: Submission) -> dict[str, str]:
    """The step of each seed that the developer's plots were drawn with, by the seed's key in a what-if."""
    return {
        f"{sheet.key}:{task.seed}": sheet.title
        for sheet, task in draft_of(submission).tasks()
        if task.seed and not getattr(sheet.page, task.seed).hidden
    }


def _import_keys(report: Report) -> dict[str, str]:
    measured = ((each.title.subject, each.origin) for each in report.graph.figures if each.name)
    return {origin.inventory: subject[0] for subject, origin in measured if isinstance(origin, Measured) and subject}


def imports_behind(submission: Submission, sheets: Iterable[Sheet]) -> dict[str, ImportResult]:
    """By the inventory's step. They are found from the stored figures, so a later version finds the same ones."""
    project = submission.run.project
    names = _import_keys(runs.report_of(submission.run))
    results = [result for key in names if (result := result_for(project, key))]
    found = {}
    for sheet in (each for each in sheets if each.step.model is InventoryFiles):
        (member,) = sheet.scope.members
        own = [each for each in results if each.version.inventory == member.value]
        if matches := own or [each for each in results if names[each.version.key] == member.label]:
            found[sheet.key] = matches[0]
    return found


def revision_before(submission: Submission) -> Submission | None:
    """In this review, or else in the last one of the same thing."""
    review = submission.review
    same = Submission.objects.filter(review__project=review.project, review__period=review.period)
    return same.filter(created_at__lt=submission.created_at).order_by("-created_at").first()
