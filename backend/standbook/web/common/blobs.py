"""Stored bytes, kept as they came under their SHA-256 and never changed."""

import hashlib
import logging
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, default_storage
from django.core.files.uploadedfile import UploadedFile

from standbook.web.common.errors import RefusalError

log = logging.getLogger(__name__)
SHA256 = re.compile(r"[0-9a-f]{64}")


class DamagedFileError(RefusalError):
    status = 500


class StorageError(RefusalError):
    status = 503


class DurableStorage(FileSystemStorage):
    """A file is on the disk before it has its name, so a crash or a full disk leaves it whole or absent."""

    def _save(self, name: str, content: Any) -> str:
        target = Path(self.path(name))
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=self.location) as scratch, Path(scratch, "draft").open("wb") as draft:
            draft.writelines(content.chunks())
            draft.flush()
            os.fsync(draft.fileno())
            Path(draft.name).replace(target)
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
        return name


@contextmanager
def _reaching(doing: str) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise
    except Exception as error:  # Each kind of storage fails in its own way.
        log.exception("The storage failed")
        cause = getattr(error, "strerror", None) or type(error).__name__
        raise StorageError(f"The server could not {doing} a file ({cause}), so nothing was changed.") from None


def hash_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _name(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256}"


def store(content: bytes) -> str:
    sha256 = hash_of(content)
    with _reaching("store"):
        if not (default_storage.exists(_name(sha256)) and default_storage.size(_name(sha256)) == len(content)):
            default_storage.save(_name(sha256), ContentFile(content))
    return sha256


def read(sha256: str, what: str = "A stored file") -> bytes:
    try:
        with _reaching("read"), default_storage.open(_name(sha256)) as file:
            content: bytes = file.read()
    except FileNotFoundError:
        raise DamagedFileError(f"{what} is missing from the server's storage.") from None
    if hash_of(content) != sha256:
        raise DamagedFileError(f"{what} no longer matches its hash. Restore it from a backup.")
    return content


def size(sha256: str, what: str) -> int:
    try:
        with _reaching("read"):
            return default_storage.size(_name(sha256))
    except FileNotFoundError:
        raise DamagedFileError(f"{what} is missing from the server's storage.") from None


def all_hashes() -> Iterator[str]:
    with _reaching("list"):
        for folder in sorted(each for each in default_storage.listdir("")[0] if len(each) == 2):
            yield from sorted(filter(SHA256.fullmatch, default_storage.listdir(folder)[1]))


def storage_works() -> bool:
    try:
        with _reaching("store"):
            default_storage.save("probe", ContentFile(b"probe"))
    except (StorageError, OSError):
        return False
    return True


def read_upload(upload: object) -> tuple[str, bytes]:
    """An upload's name and bytes."""
    if not isinstance(upload, UploadedFile):
        raise RefusalError("Choose a file first.")
    if (upload.size or 0) > settings.MAX_UPLOAD_BYTES:
        raise RefusalError(f"{upload.name} is larger than {settings.MAX_UPLOAD_BYTES // 2**20} MB.")
    return upload.name or "file", upload.read()
