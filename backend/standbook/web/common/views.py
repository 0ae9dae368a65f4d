"""Responses that every app gives."""

import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import quote

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from standbook.web.common.errors import USER_ERRORS, ForbiddenError

CSV = "text/csv; charset=utf-8"
PDF = "application/pdf"
ZIP = "application/zip"
DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def reading(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """For a page that someone signed in only reads."""
    return login_required(require_safe(view))


def wants_json(request: HttpRequest) -> bool:
    return request.path.startswith("/api/") or request.headers.get("Accept") == "application/json"


def problem_page(request: HttpRequest, title: str, detail: str, status: int) -> HttpResponse:
    if wants_json(request):
        return JsonResponse({"detail": detail}, status=status)
    return render(request, "problem.html", {"title": title, "detail": detail}, status=status)


def not_found(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    return problem_page(request, "Not found", "This page does not exist, or is not yours to see.", 404)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return problem_page(request, "This form has expired", "Your sign-in has changed. Load the page again.", 403)


@contextmanager
def reporting(request: HttpRequest, success: str = "") -> Iterator[None]:
    """Tell the user, on the next page, how an action went."""
    try:
        yield
    except ForbiddenError:
        raise
    except USER_ERRORS as error:
        messages.error(request, str(error))
    else:
        if success:
            messages.success(request, success)


def _disposition(name: str) -> str:
    """Browsers read `filename*`. curl reads only `filename`, which can hold nothing but ASCII."""
    unaccented = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFD", name))
    plain = re.sub(r'[^ -~]+|["\\]', "_", unaccented)
    whole = "" if plain == name else f"; filename*=utf-8''{quote(name, safe='', errors='replace')}"
    return f'attachment; filename="{plain}"{whole}'


def download(content: bytes, name: str, content_type: str = "application/octet-stream") -> FileResponse:
    response = FileResponse(io.BytesIO(content), content_type=content_type)
    response["Content-Disposition"] = _disposition(name)
    return response


def paged(request: HttpRequest, records: QuerySet[Any], size: int = 25) -> "Page[Any]":
    return Paginator(records, size).get_page(request.GET.get("page"))
