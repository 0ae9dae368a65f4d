"""Whole projects: creating, importing, exporting and archiving them."""

from collections.abc import Mapping

from django.db import transaction

from standbook.examples import example_folders
from standbook.figures.numerals import shortened
from standbook.files.archive import pack
from standbook.files.folder.public import public_folder_files
from standbook.files.folder.reading import read_folder
from standbook.files.folder.sources import Archive, Directory
from standbook.files.folder.writing import folder_files
from standbook.methodologies.catalogue import methodology_named
from standbook.quantifying.project import FIRST_STEP
from standbook.quantifying.project_data import ProjectData
from standbook.questions.storage import normalise
from standbook.web.accounts.models import Organisation, User
from standbook.web.accounts.permissions import why_cannot_work
from standbook.web.common import blobs
from standbook.web.common.errors import RefusalError, require
from standbook.web.projects import field_work
from standbook.web.projects.models import Change, Project
from standbook.web.projects.permissions import why_cannot_create
from standbook.web.projects.services import drafts, editing, files
from standbook.web.projects.services.drafts import Draft


@transaction.atomic
def create(user: User, organisation: Organisation, draft: Draft, contents: Mapping[str, bytes], origin: str) -> Project:
    require(why_cannot_create(user, organisation))
    project = Project.objects.create(organisation=organisation, methodology=draft.methodology.key)
    after = {"methodology": draft.methodology.key}
    Change.objects.create(project=project, user=user, action=Change.Action.CREATED, title=origin, after=after)
    for name, content in contents.items():
        files.write_file(user, project, name, content)
    for sheet in draft.sheets.values():
        if sheet.raw:
            editing.write_page(user, project, sheet, {}, sheet.raw, 1)
    drafts.refresh(project, drafts.load(project))
    field_work.start_imports(user, project)
    return project


def create_empty(user: User, organisation: Organisation, methodology: str, name: str) -> Project:
    draft = Draft(methodology_named(methodology), ProjectData(methodology, {}))
    first_page = normalise(draft.sheets[FIRST_STEP].step.fields, {"name": name})
    return create(user, organisation, draft.with_page(FIRST_STEP, first_page), {}, "")


def create_from_example(user: User, organisation: Organisation, name: str) -> Project:
    if name not in example_folders():
        raise RefusalError(f"There is no example “{shortened(name)}”.")
    folder = read_folder(Directory(example_folders()[name]), reads_evidence=False)
    return create(user, organisation, folder.project, folder.contents, f"From the example {name}")


def import_archive(user: User, organisation: Organisation, name: str, content: bytes) -> tuple[Project, list[str]]:
    """Gives the new project, and any notices about how its files were read."""
    require(why_cannot_create(user, organisation))
    folder = read_folder(Archive(content, name), reads_evidence=False)
    return create(user, organisation, folder.project, folder.contents, f"Imported from {name}"), folder.notices


def export_archive(draft: Draft, *, in_public: bool = False) -> bytes:
    write = public_folder_files if in_public else folder_files
    return pack(write(draft, lambda name: blobs.read(draft.data.files[name], name)))


@transaction.atomic
def set_archived(user: User, project: Project, archived: bool) -> None:
    require(why_cannot_work(user, project.organisation))
    if Project.objects.filter(pk=project.pk, archived=not archived).update(archived=archived):
        Change.objects.create(
            project=project,
            user=user,
            action=Change.Action.ARCHIVED if archived else Change.Action.REOPENED,
            before={"archived": not archived},
            after={"archived": archived},
        )
    project.archived = archived
