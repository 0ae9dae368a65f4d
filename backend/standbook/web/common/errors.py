"""Why a service refuses. Pages and the API both pass the reason on."""

from standbook.files.errors import FileError
from standbook.questions.problems import FormatError
from standbook.reports.engine import PdfIncompleteError


class RefusalError(Exception):
    status = 400


class ForbiddenError(RefusalError):
    status = 403


class ConflictError(RefusalError):
    status = 409


class LimitError(RefusalError):
    status = 429


class NotNow(str):
    """A reason that lies in the state of things, and not in who is asking."""

    __slots__ = ()


USER_ERRORS = (RefusalError, FileError, FormatError, PdfIncompleteError)
"""Those whose message is written for the user."""


def status_of(error: Exception) -> int:
    if isinstance(error, PdfIncompleteError):
        return 500
    return error.status if isinstance(error, RefusalError) else 400


def require(reason_not: str) -> None:
    """Enforce a permission check, which gives its reason for refusing, or nothing."""
    if reason_not:
        raise (ConflictError if isinstance(reason_not, NotNow) else ForbiddenError)(reason_not)
