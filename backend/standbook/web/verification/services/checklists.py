"""What a verifier ticks off on each step."""

import hashlib
from collections.abc import Mapping
from typing import Any

from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.quantifying.project import Sheet, Status
from standbook.questions.entries import Sourced
from standbook.questions.review import files_named_in
from standbook.web.accounts.models import User
from standbook.web.actions.action import Address, Options, action
from standbook.web.actions.fields import Pick, Picks, Prose
from standbook.web.audit.models import canonical
from standbook.web.common.api import Plain
from standbook.web.verification.models import Checklist, Review
from standbook.web.verification.permissions import why_cannot
from standbook.web.verification.services import frozen


def files_of(sheet: Sheet) -> dict[str, str]:
    names = (name for entry in sheet.entries for _, name in files_named_in(entry))
    return {name: sheet.scope.project.data.files.get(name, "") for name in names}


def sha256_of(sheet: Sheet) -> str:
    return hashlib.sha256(canonical([sheet.raw, files_of(sheet)]).encode()).hexdigest()


def items_of(sheet: Sheet) -> list[tuple[str, str]]:
    answers = [each for each in sheet.entries if not (each.hidden or each.is_blank)]
    asked = {
        "clause": (f"The answers meet {sheet.step.clause.clause}.", True),
        "sources": ("Each number agrees with its source.", any(isinstance(each, Sourced) for each in answers)),
        "evidence": ("The files support what is said of them.", bool(files_of(sheet))),
        "sheets": ("The rows agree with the crew's field sheets.", sheet.step.model is InventoryFiles),
        "conservative": ("Where there was a choice, it is justified and conservative.", bool(answers)),
    }
    return [(key, text) for key, (text, applies) in asked.items() if applies]


def status_of(sheet: Sheet, checklist: Checklist | None) -> tuple[Status, str]:
    if checklist is None:
        return Status.NOT_STARTED, "Not checked"
    if checklist.step_sha256 != sha256_of(sheet):
        return Status.ERROR, "Changed since it was checked"
    is_done = set(checklist.checked) >= {key for key, _ in items_of(sheet)}
    return (Status.DONE, "Checked") if is_done else (Status.INCOMPLETE, "Partly checked")


def unchecked(review: Review) -> tuple[int, int]:
    """How many steps are not checked in full, and how many there are."""
    marks, sheets = {each.step: each for each in review.checklists.all()}, frozen.sheets_of(review.latest)
    return sum(status_of(each, marks.get(each.key))[0] is not Status.DONE for each in sheets), len(sheets)


class Ticking(Plain):
    step = Pick("Step", style={"hidden": True})
    checked = Picks("Checklist")
    note = Prose("Note", "For your team and the registry.", optional=True)


def _sheets(review: Review) -> dict[str, Sheet]:
    return {each.key: each for each in frozen.sheets_of(review.latest)}


def _items(user: User, review: Review, given: Mapping[str, Any]) -> Options:
    sheets = _sheets(review)
    sheet = sheets.get(given.get("step", ""))
    return {"step": [(key, each.title) for key, each in sheets.items()], "checked": items_of(sheet) if sheet else []}


@action("Save the checklist", Ticking, why_cannot("examine"), "The checklist is saved.", options=_items)
def check_step(user: User, review: Review, *, step: str, checked: list[str], note: str) -> Address:
    marks = {"step_sha256": sha256_of(_sheets(review)[step]), "checked": checked, "note": note, "user": user}
    Checklist.objects.update_or_create(review=review, step=step, defaults=marks)
    return Address(f"{review.latest.get_absolute_url()}steps/{step}/")
