"""The home page, which is each person's to-do list, and what the site's menu offers them."""

from functools import cache, partial
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import organisations_of, signed_in
from standbook.web.administration import admitting
from standbook.web.administration.services import needs_setup
from standbook.web.common.endpoints import many
from standbook.web.notices.services import ToDo
from standbook.web.registry import to_do as registry
from standbook.web.verification import to_do as verification
from standbook.web.workspace.views.home import project_list


def _kinds(request: HttpRequest) -> set[str]:
    user = getattr(request, "user", None)
    return set(organisations_of(user).values_list("kind", flat=True)) if isinstance(user, User) else set()


def for_templates(request: HttpRequest) -> dict[str, object]:
    return {"kinds": cache(partial(_kinds, request))}


def awaiting(user: User) -> list[ToDo]:
    return [*verification.awaiting(user), *registry.awaiting(user), *admitting.awaiting(user)]


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        return redirect("setup") if needs_setup() else redirect_to_login("/")
    context: dict[str, Any] = {"to_do": awaiting(signed_in(request))}
    return render(request, "home.html", context | (project_list(request) if "developer" in _kinds(request) else {}))


pages = [path("", home, name="home")]
api = [path("to-do/", many("What awaits you", None, lambda user: [each._asdict() for each in awaiting(user)]))]
