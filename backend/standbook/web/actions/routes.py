"""The page and the endpoint of each action."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import redirect, render
from django.urls import URLPattern, path
from django.views.decorators.http import require_http_methods
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from standbook.web.accounts.permissions import signed_in
from standbook.web.actions.action import Action, S, fingerprint_of
from standbook.web.actions.fields import Picks
from standbook.web.actions.forms import form_for
from standbook.web.common.api import Plain
from standbook.web.common.errors import USER_ERRORS, ForbiddenError, NotNow, require, status_of

Locate = Callable[..., S]
"""Takes the user, then the route's arguments."""
_KEY = OpenApiParameter("Idempotency-Key", str, "header", description="A request that repeats a key acts once.")


class DoneSerializer(Plain):
    detail = serializers.CharField()
    url = serializers.CharField(help_text="Where to read the result.")


class Routes(NamedTuple):
    pages: list[URLPattern]
    api: list[URLPattern]


def routes_of(noun: str, prefix: str, locate: Locate[S], actions: Iterable[Action[S]]) -> Routes:
    named = [(f"{prefix}{each.name}/", each) for each in actions]
    return Routes(
        [path(route, _page(locate, each)) for route, each in named],
        [path(route, _endpoint(noun, locate, each)) for route, each in named],
    )


def _typed(action: Action[S], data: QueryDict) -> dict[str, Any]:
    fields = action.fields().fields
    return {
        name: data.getlist(name) if isinstance(fields[name], Picks) else data[name] for name in data if name in fields
    }


def _page(locate: Locate[S], action: Action[S]) -> Callable[..., HttpResponseBase]:
    @login_required
    @require_http_methods(["GET", "HEAD", "POST"])
    def view(request: HttpRequest, **arguments: Any) -> HttpResponse:
        user, refusal, status = signed_in(request), "", 200
        errors: dict[str, Any] | None = None
        find = partial(locate, user, **arguments)
        if request.method == "POST":
            data = request.POST.copy()
            data.update(request.FILES)  # type: ignore[arg-type]
            given, status = action.fields(data=data), 400
            try:
                if given.is_valid():
                    # Going back and changing the form makes another request, though the form's key is the same.
                    key = request.POST.get("key") and request.POST["key"] + fingerprint_of("", given.validated_data)
                    address = action.once(user, find, given.validated_data, request.path, key or "")
                    messages.success(request, action.done)
                    return redirect(address + action.tab if request.path == f"{address}{action.name}/" else address)
                errors = given.errors
            except ForbiddenError:
                raise
            except USER_ERRORS as error:
                errors = {}
                refusal = str(error)
                status = status_of(error)
        subject = find()
        if not isinstance(reason := action.why_not(user, subject), NotNow):
            require(reason)
        context = {
            "form": form_for(action, user, subject, _typed(action, request.POST or request.GET), errors),
            "subject": subject,
            "back": subject.get_absolute_url() + action.tab,
            "refusal": reason or refusal,
            "is_closed": reason and errors is None,
        }
        return render(request, "actions/page.html", context, status=409 if reason else status)

    return view


def _endpoint(noun: str, locate: Locate[S], action: Action[S]) -> Callable[..., HttpResponseBase]:
    class Endpoint(APIView):
        @extend_schema(
            operation_id=f"{noun}_{action.perform.__name__}",
            summary=action.label,
            description=action.help,
            parameters=[_KEY],
            request=action.fields if action.fields().fields else None,
            responses=DoneSerializer,
        )
        def post(self, request: Request, **arguments: Any) -> Response:
            user = signed_in(request)
            given = action.fields(data=request.data)
            find = partial(locate, user, **arguments)
            if not given.is_valid():
                require(action.why_not(user, find()))
                raise serializers.ValidationError(given.errors)
            address = action.once(user, find, given.validated_data, request.path, request.headers.get(_KEY.name, ""))
            return Response({"detail": action.done, "url": "/api/v1" + re.sub("^/registry/", "/public/", address)})

    return Endpoint.as_view()
