"""A project without what its developer keeps confidential. Its tonnes can still be recomputed."""

import hashlib
from collections.abc import Callable

from standbook.files.folder.writing import folder_files
from standbook.quantifying.confidential import confidential_pages, public_files
from standbook.quantifying.project import Project
from standbook.quantifying.project_data import ProjectData


def public_folder_files(project: Project, content_of: Callable[[str], bytes]) -> dict[str, bytes]:
    if not (hidden := confidential_pages(project)):
        return folder_files(project, content_of)
    contents = {name: content_of(name) for name in public_files(project)}
    tasks = (task for _, task in project.tasks() if task.file in project.data.files)
    contents |= {task.file: task.in_public(content_of(task.file)) for task in tasks}
    pages = {key: {"confidential": True} if key in hidden else raw for key, raw in project.data.pages.items()}
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in contents.items()}
    data = ProjectData(project.data.methodology, pages, hashes)
    return folder_files(Project(project.methodology, data), contents.__getitem__)
