"""What each column of a stored field file is taken to be."""

from functools import lru_cache

from standbook.files.errors import FileError
from standbook.files.inventory.preview import ColumnPreview, preview_columns
from standbook.forest.inventory.spec import Source
from standbook.web.common import blobs


@lru_cache(maxsize=32)
def _cached(
    role: str, name: str, sha256: str, columns: tuple[tuple[str, str], ...], *settings: str
) -> list[ColumnPreview]:
    return preview_columns(Source(name, sha256, dict(columns), *settings), role, blobs.read(sha256, name))


def previewed(source: Source, role: str) -> list[ColumnPreview]:
    if not source.sha256:
        raise FileError(f"{source.name} is not among the project's files.")
    return _cached(
        role, source.name, source.sha256, tuple(source.columns.items()), source.sheet, source.decimal, source.encoding
    )
