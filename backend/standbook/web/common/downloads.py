"""Turns a function that gives a file into a page's view and an API endpoint."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.views.decorators.http import require_safe
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.views import APIView

Download = Callable[..., FileResponse]
"""Takes the user, then the route's arguments. Its docstring is its summary in the API's schema."""


class AnyType(DefaultContentNegotiation):
    """A client that asks for a PDF must not be told that only JSON is served."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


def as_page(download: Download) -> Callable[..., HttpResponseBase]:
    @login_required
    @require_safe
    def view(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        return download(request.user, **arguments)

    return view


def as_endpoint(download: Download) -> Callable[..., HttpResponseBase]:
    class Endpoint(APIView):
        content_negotiation_class: Any = AnyType

        @extend_schema(
            operation_id=f"download_{download.__name__}",
            summary=download.__doc__,
            responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
        )
        def get(self, request: Request, **arguments: Any) -> HttpResponseBase:
            return download(request.user, **arguments)

    return Endpoint.as_view()
