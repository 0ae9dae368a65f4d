"""Responses that every app gives."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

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


def download(content: bytes, name: str, content_type: str = "application/octet-stream") -> FileResponse:
    return FileResponse(io.BytesIO(content), as_attachment=True, filename=name, content_type=content_type)


def paged(request: HttpRequest, records: QuerySet[Any], size: int = 25) -> "Page[Any]":
    return Paginator(records, size).get_page(request.GET.get("page"))
