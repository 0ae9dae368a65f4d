"""Opening a project folder for a command."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from standbook.cli.output import refuse, warn, write_file

if TYPE_CHECKING:
    from standbook.files.folder.reading import Folder


def open_folder(path: Path) -> Folder:
    from standbook.files.errors import FileError
    from standbook.files.folder.reading import read_folder
    from standbook.files.folder.sources import source_at

    try:
        folder = read_folder(source_at(path))
    except FileError as error:
        refuse(str(error))
    for notice in folder.notices:
        warn(f"Note: {notice}")
    return folder


def do_tasks(path: Path, if_kept: str) -> None:
    """Stores each result in the folder. A later task can rest on an earlier one, so the folder is read again."""
    from standbook.files.folder import EVIDENCE
    from standbook.questions.problems import InputError

    folder = open_folder(path)
    for key in [sheet.key for sheet, _ in folder.project.tasks()]:
        sheet, task = next(each for each in folder.project.tasks() if each[0].key == key)
        try:
            if not task.why_due(sheet.scope):
                warn(if_kept)
                continue
            content = task.perform(sheet.scope, lambda percent, stage: warn(f"{stage}…"))
        except InputError as error:
            refuse(*map(folder.explain, error.problems))
        write_file(path / EVIDENCE / task.file(sheet.scope), content, make_folder=True)
        folder = open_folder(path)
