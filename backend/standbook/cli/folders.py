"""Opening a project folder for a command."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from standbook.cli.output import refuse, warn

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
