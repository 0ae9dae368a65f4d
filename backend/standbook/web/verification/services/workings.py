"""Works a thing out when it is first asked for, so that no decision can be taken before it is known."""

import hashlib
from collections.abc import Callable
from typing import TypeVar

from pydantic import TypeAdapter

from standbook import __version__
from standbook.web.audit.models import canonical
from standbook.web.verification.models import Submission

T = TypeVar("T")


def kept(submission: Submission, question: object, shape: TypeAdapter[T], work_out: Callable[[], T]) -> T:
    """`question` names all else that the answer depends on."""
    key = hashlib.sha256(canonical([__version__, question]).encode()).hexdigest()
    if (working := submission.workings.filter(key=key).first()) is None:
        found = shape.dump_python(work_out(), mode="json")
        working, _ = submission.workings.get_or_create(key=key, defaults={"found": found})
    return shape.validate_python(working.found)
