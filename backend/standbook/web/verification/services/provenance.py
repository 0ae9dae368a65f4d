"""Where a period's closing trees came from, by the project's own record, whatever they are called or dated now."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime
from math import isclose
from typing import Any

from standbook.web.projects.models import Change, Project
from standbook.web.verification.models import Submission
from standbook.web.verification.services.reworking import reworked

Trees = tuple[str, str, str]
"""A tree file's SHA-256, with its worksheet and its visit."""


def _inventories(inputs: Mapping[str, Any]) -> Iterator[tuple[str, Trees, str]]:
    """Each one's id, trees and date."""
    for visit in inputs["pages"].get("inventories", {}).get("inventories", []):
        page = inputs["pages"].get(f"inventory.{visit['id']}", {})
        trees = page.get("trees", {})
        if sha256 := inputs["files"].get(trees.get("file")):
            yield visit["id"], (sha256, trees.get("sheet", ""), page.get("visit", "")), visit.get("measured_on", "")


def closing_trees(submission: Submission) -> set[Trees]:
    stocks = reworked(submission).stocks
    closing = stocks.closing_inventories if stocks else []
    return {trees for identity, trees, _ in _inventories(submission.run.inputs) if identity in closing}


def has_same_closing(one: Submission, other: Submission) -> bool:
    """A file that is saved again has another hash, but the same stock."""
    first, second = reworked(one).stocks, reworked(other).stocks
    is_same_stock = bool(first and second and first.closing_tc and isclose(first.closing_tc, second.closing_tc))
    return is_same_stock or bool(closing_trees(one) & closing_trees(other))


def _inputs_at(project: Project, moment: datetime) -> dict[str, Any]:
    changes = project.changes.filter(created_at__lte=moment).order_by("created_at")
    return {
        "pages": dict(changes.filter(page__startswith="inventor").values_list("page", "after")),
        "files": {each.title: each.after["sha256"] for each in changes.filter(action=Change.Action.ATTACHED)},
    }


def first_dated(submission: Submission, moments: Iterable[datetime]) -> date | None:
    """The earliest day that its closing trees were uploaded on, or stood for in a run or at one of the moments.

    Other drafts are passed over, since a new file is often chosen before its date is typed.
    """
    project, closing = submission.run.project, closing_trees(submission)
    runs = project.runs.filter(number__lt=submission.run.number).values_list("inputs", flat=True)
    known = (*runs, *(_inputs_at(project, each) for each in moments))
    days = [_day(day) for inputs in known for _, trees, day in _inventories(inputs) if trees in closing]
    uploads = project.changes.filter(action=Change.Action.ATTACHED, after__sha256__in=[each[0] for each in closing])
    return min([*filter(None, days), *(each.created_at.date() for each in uploads)], default=None)


def _day(typed: str) -> date | None:
    try:
        return date.fromisoformat(typed)
    except ValueError:
        return None
