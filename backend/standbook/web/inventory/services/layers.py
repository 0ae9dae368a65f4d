"""GIS files on the server. A large one is read once, by a job, and what it holds or why it is refused is stored."""

import json
from dataclasses import astuple
from functools import lru_cache
from typing import Any

from standbook.files.errors import AmbiguousFileError, FileError
from standbook.files.gis.reading import read_layer
from standbook.files.gis.stored import as_stored, from_stored
from standbook.forest.land.layer import Layer, LayerSource
from standbook.web.common import blobs
from standbook.web.jobs.runner import Progress
from standbook.web.projects.models import Project
from standbook.web.projects.services import derived

# A zip unpacks to many times its size.
_MOST_BYTES, _MOST_ZIPPED_BYTES = 2**18, 2**15
_WORK = "layer, format 1"


def _read(source: LayerSource) -> Layer | FileError:
    try:
        return read_layer(source, blobs.read(source.sha256, source.name))
    except FileError as error:
        return error.with_traceback(None)


def _read_and_store(project: Project, arguments: list[Any], inputs: None, progress: Progress) -> bytes:
    source = LayerSource(*arguments)
    progress(10, f"Reading {source.name}"[:100])
    if isinstance(found := _read(source), FileError):
        return json.dumps({"refusal": str(found), "setting": getattr(found, "setting", "")}).encode()
    summary, shapes = map(blobs.store, as_stored(found))
    return json.dumps({"summary": summary, "shapes": shapes}).encode()


derived.WORK[_WORK] = _read_and_store


@lru_cache(maxsize=64)
def _if_small(source: LayerSource) -> Layer | FileError | None:
    limit = _MOST_ZIPPED_BYTES if source.name.lower().endswith((".zip", ".kmz")) else _MOST_BYTES
    return _read(source) if blobs.size(source.sha256, source.name) <= limit else None


@lru_cache(maxsize=8)
def _as_stored(name: str, answer: bytes) -> Layer | FileError:
    found = json.loads(answer)
    if "refusal" in found:
        return AmbiguousFileError(found["refusal"], found["setting"], [])
    return from_stored(name, blobs.read(found["summary"], name), lambda: blobs.read(found["shapes"], name))


def layer_of(project: Project, source: LayerSource, *, can_wait: bool) -> Layer | FileError:
    """With `can_wait`, raises StillWorkingError for a large file that has not been read yet."""
    if found := _if_small(source):
        return found
    ask = derived.answer if can_wait else derived.answer_now
    return _as_stored(source.name, ask(project, _WORK, list(astuple(source))))
