"""The folder that holds an installation's database, files, queue and secret key."""

import os
import secrets
import tempfile
from pathlib import Path


def prepare(folder: Path) -> Path:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for name in ("files", "queue"):
        (folder / name).mkdir(exist_ok=True)
    return folder


def secret_key(folder: Path) -> str:
    """Made on first use and then kept, readable by its owner only."""
    path = folder / "secret-key"
    if not path.exists():
        # Linking a finished file lets processes that start together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text().strip()
    return path.read_text().strip()
