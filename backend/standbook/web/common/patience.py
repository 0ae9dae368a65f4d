"""Whether a request waits for a job. A page shows its progress, but a program or a download wants the answer."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

IS_PATIENT: ContextVar[bool] = ContextVar("is_patient", default=False)


@contextmanager
def waiting_for_jobs(is_patient: bool = True) -> Iterator[None]:
    token = IS_PATIENT.set(is_patient)
    try:
        yield
    finally:
        IS_PATIENT.reset(token)
