"""A project's evidence files."""

from standbook.files.names import safe_name, unused_name
from standbook.web.accounts.limits import store_upload
from standbook.web.accounts.models import User
from standbook.web.common import blobs
from standbook.web.common.errors import ConflictError, RefusalError
from standbook.web.projects.models import Change, Project, ProjectFile
from standbook.web.projects.services import drafts


def _described(file: ProjectFile) -> dict[str, object]:
    return {"name": file.name, "sha256": file.sha256, "size": file.size}


def write_file(user: User, project: Project, name: str, content: bytes) -> ProjectFile:
    sha256 = store_upload(project.organisation, name, content)
    file = ProjectFile.objects.create(project=project, name=name, sha256=sha256, size=len(content))
    Change.objects.create(project=project, user=user, action=Change.Action.ATTACHED, title=name, after=_described(file))
    return file


def attach(user: User, project: Project, name: str, content: bytes) -> ProjectFile:
    """A different file of the same name gets a new name, so that evidence is never replaced unseen."""
    name = safe_name(name)
    with drafts.changing(user, project):
        if not content:
            raise RefusalError(f"{name} is empty.")
        if same := project.files.filter(name=name, sha256=blobs.hash_of(content)).first():
            return same
        file = write_file(user, project, unused_name(name, [each.name for each in project.files.all()]), content)
        drafts.refresh(project, drafts.load(project))
        return file


def detach(user: User, file: ProjectFile) -> None:
    """The bytes stay in storage, for the runs that used them."""
    project = file.project
    with drafts.changing(user, project):
        if uses := [str(location) for location, name in drafts.load(project).file_uses() if name == file.name]:
            raise ConflictError(f"{file.name} is in use at: {'; '.join(uses)}.")
        _remove(user, file)
        drafts.refresh(project, drafts.load(project))


def _remove(user: User, file: ProjectFile) -> None:
    before = _described(file)
    Change.objects.create(
        project=file.project, user=user, action=Change.Action.DETACHED, title=file.name, before=before
    )
    file.delete()


def replace(user: User, project: Project, name: str, content: bytes) -> None:
    """For a file that Standbook itself makes."""
    with drafts.changing(user, project):
        for old in project.files.filter(name__iexact=name):
            _remove(user, old)
        write_file(user, project, name, content)
        drafts.refresh(project, drafts.load(project))
