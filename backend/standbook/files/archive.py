"""Zip files, read in memory and within limits. Nothing in one is ever written to disk."""

import io
import zipfile
import zlib
from collections.abc import Mapping

from standbook.files.errors import FileError

MAX_MEMBERS = 5000

# With a fixed date, the same content always gives the same bytes.
_NO_DATE = (1980, 1, 1, 0, 0, 0)


def open_archive(content: bytes, name: str, max_bytes: int) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise FileError(f"{name} is not a zip file, or is damaged.") from None
    members = archive.infolist()
    if len(members) > MAX_MEMBERS:
        raise FileError(f"{name} holds more than {MAX_MEMBERS:,} files.")
    if sum(member.file_size for member in members) > max_bytes:
        raise FileError(f"{name} unpacks to more than {max_bytes // 2**20} MB.")
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise FileError(f"{name} uses an unusual kind of compression. Make it again as an ordinary zip file.")
    return archive


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError):
        raise FileError(f"{name}: {member.filename} is damaged or has a password.") from None


def unpack(content: bytes, name: str, max_bytes: int) -> dict[str, bytes]:
    archive = open_archive(content, name, max_bytes)
    files = {}
    for member in archive.infolist():
        path = member.filename.replace("\\", "/")
        if path.endswith("/") or path.startswith("__MACOSX/"):
            continue
        if path in files:
            raise FileError(f"{name} holds {path} twice.")
        files[path] = read_member(archive, member, name)
    return files


def pack(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, content in files.items():
            member = zipfile.ZipInfo(path, _NO_DATE)
            member.external_attr = 0o644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
