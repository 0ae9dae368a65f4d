"""A project's current answers, between the database and the methodology."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import TextField
from django.db.models.functions import Cast
from django.http import Http404
from pydantic_core import from_json

from standbook.methodologies.catalogue import methodology_named
from standbook.quantifying import project as model
from standbook.quantifying.progress import outstanding
from standbook.quantifying.project import Sheet, Status, Step
from standbook.quantifying.project_data import ProjectData
from standbook.web.accounts.models import User
from standbook.web.common.errors import require
from standbook.web.projects import field_work
from standbook.web.projects.models import Project
from standbook.web.projects.permissions import why_cannot_edit

Draft = model.Project
"""A project's answers as its methodology reads them, as against its row in the database."""


def draft_from(project: Project, stored: Mapping[str, Any], *, is_edited: bool = False) -> Draft:
    """A draft that is being edited never reads a large GIS file itself, and lacks its land until a job has."""
    return Draft(
        methodology_named(stored["methodology"]), ProjectData(**stored), field_work.data_of(project, is_edited)
    )


def stored_with_versions(project: Project) -> tuple[dict[str, Any], dict[str, int]]:
    """In one query, so that each version is that of the answers beside it."""
    rows = list(project.pages.values_list("key", Cast("data", TextField()), "version"))
    files = dict(project.files.values_list("name", "sha256"))
    # Every page of the wizard reads them all, and this parser is quicker than Python's.
    pages = {key: from_json(data) for key, data, _ in rows}
    stored = {"methodology": project.methodology, "pages": pages, "files": files}
    return stored, {key: version for key, _, version in rows}


def is_unchanged(project: Project, stored: Mapping[str, Any], versions: Mapping[str, int]) -> bool:
    files = dict(project.files.values_list("name", "sha256"))
    return dict(project.pages.values_list("key", "version")) == versions and files == stored["files"]


def load_with_versions(project: Project) -> tuple[Draft, dict[str, int]]:
    stored, versions = stored_with_versions(project)
    return draft_from(project, stored, is_edited=True), versions


def load(project: Project) -> Draft:
    return load_with_versions(project)[0]


def step_of(project: Project, key: str) -> Step:
    step = methodology_named(project.methodology).step(key.partition(".")[0])
    if step is None:
        raise Http404
    return step


def sheet_of(draft: Draft, key: str) -> Sheet:
    if key not in draft.sheets:
        raise Http404
    return draft.sheets[key]


@contextmanager
def changing(user: User, project: Project) -> Iterator[None]:
    """Changes to one project happen one at a time, and only for those who may make them."""
    with transaction.atomic():
        project.archived = Project.objects.select_for_update().get(pk=project.pk).archived
        require(why_cannot_edit(user, project))
        yield


def progress_of(draft: Draft) -> dict[str, int]:
    if progress_of not in draft.remembered:
        statuses = [sheet.status for sheet in draft.sheets.values() if not sheet.step.in_field]
        left = outstanding(draft, None)
        draft.remembered[progress_of] = {
            "steps_done": statuses.count(Status.DONE),
            "steps_needed": len(statuses) - statuses.count(Status.NOT_NEEDED),
            "answers_for_a_number": len(left.for_a_number),
            "answers_to_submit": len(left.to_submit),
        }
    found: dict[str, int] = draft.remembered[progress_of]
    return found


def refresh(project: Project, draft: Draft) -> None:
    copied = {"name": draft.name, "inputs_sha256": draft.data.sha256, **progress_of(draft)}
    vars(project).update(copied)
    project.save(update_fields=["updated_at", *copied])
    field_work.keep_in_step(project, draft)
