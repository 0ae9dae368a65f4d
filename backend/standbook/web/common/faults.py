"""Replies when the fault is the server's."""

import logging
import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from standbook.web.common.views import wants_json

DATABASE_FAULTS = (OperationalError, InterfaceError)

log = logging.getLogger(__name__)


def _reply(request: HttpRequest, title: str, detail: str, status: int) -> HttpResponse:
    if wants_json(request):
        return JsonResponse({"detail": detail}, status=status)
    # With no request, since the usual frame would ask the database who is signed in.
    return HttpResponse(render_to_string("problem.html", {"title": title, "detail": detail}), status=status)


def database_down(request: HttpRequest, error: BaseException) -> HttpResponse:
    log.error("The database failed: %s", error)
    return _reply(request, "Not now", "The database cannot be used just now. Try again in a moment.", 503)


def server_fault(request: HttpRequest) -> HttpResponse:
    """Django's last resort, and all that it calls when the error comes from a middleware."""
    if isinstance(error := sys.exception(), DATABASE_FAULTS):
        return database_down(request, error)
    detail = "What was saved before is safe. Try again, and tell whoever runs this site if it happens twice."
    return _reply(request, "The server met a fault", detail, 500)
