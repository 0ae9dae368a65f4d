"""Turns a function that finds something into an endpoint that reads it."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.pagination import BasePagination
from rest_framework.permissions import AllowAny, IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from standbook.web.common.api import Paging, Plain

View = Callable[..., HttpResponseBase]
Shape = type[serializers.BaseSerializer[Any]] | None
"""None is for what is plain data already."""


class AnythingSerializer(Plain):
    def to_representation(self, instance: Any) -> Any:
        return instance


def _endpoint(
    summary: str,
    shape: Shape,
    find: Callable[..., Any],
    paging: type[BasePagination] | None,
    is_public: bool,
    query: dict[str, str],
) -> View:
    shown = shape or AnythingSerializer

    class Endpoint(GenericAPIView[Any]):
        permission_classes = [AllowAny if is_public else IsAuthenticated]
        pagination_class = paging

        @extend_schema(
            operation_id="_".join(summary.lower().replace("'", "").replace(",", "").split()[:7]),
            summary=summary,
            parameters=[OpenApiParameter(name, str, description=text) for name, text in query.items()],
            responses=shown(many=True) if paging else shape or OpenApiTypes.OBJECT,
        )
        def get(self, request: Request, **arguments: Any) -> Response:
            arguments |= {name: request.query_params[name] for name in query if name in request.query_params}
            found = find(**arguments) if is_public else find(request.user, **arguments)
            if paging:
                return self.get_paginated_response(shown(self.paginate_queryset(found), many=True).data)
            return Response((found if isinstance(found, serializers.BaseSerializer) else shown(found)).data)

    return Endpoint.as_view()


def one(summary: str, shape: Shape, find: Callable[..., Any], *, is_public: bool = False, **query: str) -> View:
    """`find` takes the user unless it is public, the route's arguments, and those of `query` that were sent."""
    return _endpoint(summary, shape, find, None, is_public, query)


def many(
    summary: str,
    shape: Shape,
    find: Callable[..., Any],
    paging: type[BasePagination] = Paging,
    *,
    is_public: bool = False,
    **query: str,
) -> View:
    return _endpoint(summary, shape, find, paging, is_public, query)
