"""Saving a page, and what happens when two people save the same one."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from standbook.quantifying.project import Sheet
from standbook.questions.edits import Difference, differences, merge
from standbook.questions.fields import Raw
from standbook.questions.storage import normalise
from standbook.web.accounts.models import User
from standbook.web.common.errors import ConflictError, RefusalError, require
from standbook.web.projects.models import Change, HeldEdit, Project, StoredPage
from standbook.web.projects.permissions import why_cannot_edit
from standbook.web.projects.services import drafts
from standbook.web.projects.services.drafts import Draft


class Prefer(StrEnum):
    MINE = "mine"
    THEIRS = "theirs"


@dataclass(frozen=True)
class Conflict:
    latest: Change
    theirs: list[Difference]
    """What has changed since the version that the edit was made on."""
    disputed: list[Difference]
    """Where both changed the same thing: `before` is theirs and `after` is the edit's."""


class StaleEditError(ConflictError):
    def __init__(self, conflict: Conflict) -> None:
        super().__init__(f"{conflict.latest.user} changed this step while you were editing it.")
        self.conflict = conflict


def _data_at(project: Project, key: str, version: int) -> Raw:
    change = project.changes.filter(page=key, version=version).first()
    if change is None and version:
        raise RefusalError(f"This step has never had a version {version}.")
    return dict(change.after) if change else {}


def conflict_between(project: Project, current: Sheet, mine: Raw, base_version: int) -> Conflict:
    fields = current.step.fields
    base = _data_at(project, current.key, base_version)
    names = current.scope.project.option_names()
    by_theirs = merge(fields, base, current.raw, mine)
    by_mine = merge(fields, base, mine, current.raw)
    return Conflict(
        project.changes.filter(page=current.key).latest("version"),
        list(differences(fields, base, current.raw, names)),
        list(differences(fields, by_theirs, by_mine, names)),
    )


def save_page(
    user: User,
    project: Project,
    key: str,
    given: object,
    base_version: int,
    prefer: Prefer | None = None,
    seen_version: int | None = None,
) -> tuple[Draft, int]:
    """Gives the project as it now stands, and the page's version.

    An edit of an older version is refused, unless `prefer` says how to merge it. With `seen_version`, the
    merge is refused too if the page has moved on again since the user was shown the conflict.
    """
    require(why_cannot_edit(user, project))
    fields = drafts.step_of(project, key).fields
    raw = normalise(fields, given)

    def edited(stored: dict[str, Any]) -> Draft:
        return drafts.draft_from(project, stored | {"pages": stored["pages"] | {key: raw}}, is_edited=True)

    # Reading the project takes longer than writing it, so that is done before anyone else is kept waiting.
    stored, versions = drafts.stored_with_versions(project)
    drafts.progress_of(draft := edited(stored))
    with drafts.changing(user, project):
        if is_stale := not drafts.is_unchanged(project, stored, versions):
            stored, versions = drafts.stored_with_versions(project)
        before = stored["pages"].get(key, {})
        version = versions.get(key, 0)
        if base_version != version and raw != before:
            if prefer is None or seen_version not in (None, version):
                current = drafts.sheet_of(drafts.draft_from(project, stored, is_edited=True), key)
                raise StaleEditError(conflict_between(project, current, raw, base_version))
            sides = (raw, before) if prefer is Prefer.MINE else (before, raw)
            raw = merge(fields, _data_at(project, key, base_version), *sides)
        if is_stale or base_version != version:
            draft = edited(stored)
        sheet = drafts.sheet_of(draft, key)
        HeldEdit.objects.filter(project=project, key=key, user=user, base_version=base_version).delete()
        if raw == before:
            return draft, version
        write_page(user, project, sheet, before, raw, version + 1)
        drafts.refresh(project, draft)
        return draft, version + 1


def write_page(user: User, project: Project, sheet: Sheet, before: Raw, after: Raw, version: int) -> None:
    StoredPage.objects.update_or_create(project=project, key=sheet.key, defaults={"data": after, "version": version})
    Change.objects.create(
        project=project,
        user=user,
        action=Change.Action.EDITED,
        title=sheet.title,
        page=sheet.key,
        version=version,
        before=before,
        after=after,
    )


def hold_edit(user: User, project: Project, key: str, raw: Raw, base_version: int) -> None:
    details = {"data": raw, "base_version": base_version}
    HeldEdit.objects.update_or_create(project=project, key=key, user=user, defaults=details)


def restore_before(user: User, change: Change) -> None:
    """Put a page back as it was before a change. That is a new change, so nothing is lost by it."""
    with drafts.changing(user, change.project):
        draft, versions = drafts.load_with_versions(change.project)
        if change.action != Change.Action.EDITED:
            raise RefusalError("Only an edit of a step can be undone this way.")
        if change.page not in draft.sheets:
            raise ConflictError(f"“{change.title}” belongs to something that has been removed. Restore that first.")
        save_page(user, change.project, change.page, change.before, versions[change.page])
