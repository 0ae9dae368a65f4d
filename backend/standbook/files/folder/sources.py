"""Where a folder's files come from. Neither kind reaches outside the folder."""

from collections.abc import Mapping
from pathlib import Path
from typing import Protocol

from standbook.files.archive import unpack
from standbook.files.errors import FileError
from standbook.files.folder import MANIFEST, MAX_BYTES


class Source(Protocol):
    def read(self, path: str) -> bytes: ...

    def files_in(self, folder: str) -> list[str]:
        """The paths beneath a folder, relative to it."""


class Directory:
    def __init__(self, root: Path) -> None:
        self._root = root.resolve()

    def read(self, path: str) -> bytes:
        try:
            file = (self._root / path).resolve()
            if not file.is_relative_to(self._root):
                raise FileError(f"{path} lies outside the project folder.")
            if not file.is_file():
                raise FileError(f"{path} is not in the project folder.")
            if file.stat().st_size > MAX_BYTES:
                raise FileError(f"{path} is larger than {MAX_BYTES // 2**20} MB.")
            return file.read_bytes()
        except FileError:
            raise
        except (OSError, ValueError, RuntimeError) as error:
            raise FileError(f"{path} cannot be read: {error}.") from None

    def files_in(self, folder: str) -> list[str]:
        top = self._root / folder
        return sorted(file.relative_to(top).as_posix() for file in top.rglob("*") if not file.is_dir())


class Unpacked:
    """The files whose paths begin with `prefix`."""

    def __init__(self, files: Mapping[str, bytes], prefix: str) -> None:
        self._files = {path.removeprefix(prefix): each for path, each in files.items() if path.startswith(prefix)}

    def read(self, path: str) -> bytes:
        try:
            return self._files[path.removeprefix("./")]
        except KeyError:
            raise FileError(f"{path} is not in the project folder.") from None

    def files_in(self, folder: str) -> list[str]:
        return sorted(path.removeprefix(f"{folder}/") for path in self._files if path.startswith(f"{folder}/"))


class Archive(Unpacked):
    def __init__(self, content: bytes, name: str) -> None:
        files = unpack(content, name, MAX_BYTES)
        # Zipping a folder usually puts the folder itself at the top.
        manifests = [path for path in files if path.rpartition("/")[2] == MANIFEST and path.count("/") <= 1]
        if MANIFEST not in files and len(manifests) != 1:
            raise FileError(f"{name} must hold one {MANIFEST}, at its top or in a single folder.")
        super().__init__(files, "" if MANIFEST in files else manifests[0].removesuffix(MANIFEST))


def source_at(path: Path) -> Source:
    """A folder, its `project.toml`, or a zip of it."""
    if path.is_dir():
        return Directory(path)
    if not path.is_file():
        raise FileError(f"There is no project folder at {path}.")
    if path.name == MANIFEST:
        return Directory(path.parent)
    return Archive(Directory(path.resolve().parent).read(path.resolve().name), path.name)
