from functools import cache
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from standbook.figures.numerals import display
from standbook.files.errors import AmbiguousFileError
from standbook.forest.defaults import densities, growth
from standbook.forest.estimate.forecast import Estimate
from standbook.forest.estimate.idea import IdeaError
from standbook.quantifying.project import FIRST_STEP
from standbook.reports.estimate import shown
from standbook.web.accounts.models import User
from standbook.web.accounts.permissions import signed_in
from standbook.web.common.errors import USER_ERRORS, RefusalError
from standbook.web.common.views import download
from standbook.web.workspace.estimating import services
from standbook.web.workspace.estimating.form import IdeaForm
from standbook.web.workspace.estimating.services import Mapped
from standbook.web.workspace.forms import OwnerForm, require_a_home
from standbook.web.workspace.wizard.number_format import decimal_mark


@cache
def _known_species() -> list[str]:
    genera = growth.genera_with_studies(growth.fits()["plantations"])
    return sorted(each.capitalize() for each in {*genera, *densities.built_in().species})


def _read(user: User, form: IdeaForm) -> tuple[Estimate | None, Mapped | None]:
    """What is wrong is put on the form. A boundary that was read is kept even then, so that it is uploaded once."""
    is_valid, answers, boundary = form.is_valid(), form.cleaned_data, None
    try:
        if boundary := services.mapped(answers):
            answers |= {"boundary": boundary.kept(user), "area_ha": None}
            replaced = {"boundary": answers["boundary"], "area_ha": "", "corners": ""}
            form.data = {name: form.data.get(name) for name in form.data} | replaced
        elif answers.get("boundary"):
            boundary = Mapped.recalled(user, answers["boundary"])
        return services.estimate_of(answers, boundary) if is_valid else None, boundary
    except IdeaError as error:
        form.add_error(None if boundary and error.name == "area_ha" else error.name, str(error))
    except USER_ERRORS as error:
        choices = ", ".join(each.value for each in error.options) if isinstance(error, AmbiguousFileError) else ""
        form.add_error(
            "corners" if answers.get("corners") else "file", f"{error}{f' Choose from: {choices}.' * bool(choices)}"
        )
    return None, boundary


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def page(request: HttpRequest) -> HttpResponse:
    user = require_a_home(signed_in(request))
    if is_posted := request.method == "POST":
        form = IdeaForm(request.POST, request.FILES, mark=decimal_mark(request.headers.get("Accept-Language", "")))
    else:
        form = IdeaForm(request.GET or None)
    found, boundary = _read(user, form) if form.is_bound else (None, None)
    query = urlencode(form.as_query()) if found else ""
    if found and is_posted:
        return redirect(f"{reverse('estimate')}?{query}")
    context: dict[str, Any] = {
        "form": form,
        "groups": form.groups(),
        "opened": form.opened(),
        "known_species": _known_species(),
        "tiles": settings.TILE_URL,
        "credit": settings.TILE_CREDIT,
    }
    if boundary:
        context["boundary"] = f"{boundary.source.name}: {display(boundary.land.area_ha, 2)} ha."
        context["without_boundary"] = [pair for pair in form.as_query().items() if pair[0] != "boundary"]
    if found:
        methodologies = [
            (each, reason, each.starter and each.starter.differences(found))
            for each, reason in services.methodologies_for(found)
        ]
        context |= {"estimate": shown(found), "query": query, "owner": OwnerForm(user), "methodologies": methodologies}
    return render(request, "estimate/page.html", context)


def _in_the_address(request: HttpRequest) -> tuple[Estimate, Mapped | None]:
    form = IdeaForm(request.GET)
    found, boundary = _read(require_a_home(signed_in(request)), form)
    if found is None:
        raise RefusalError(" ".join(str(each) for errors in form.errors.values() for each in errors))
    return found, boundary


@login_required
@require_safe
def pdf(request: HttpRequest) -> FileResponse:
    return download(services.pdf_of(_in_the_address(request)[0]), "first-estimate.pdf", "application/pdf")


@login_required
@require_POST
def start_project(request: HttpRequest) -> HttpResponse:
    user, (found, boundary) = signed_in(request), _in_the_address(request)
    owner = OwnerForm(user, request.POST).chosen()
    project = services.create_project(user, owner, found, boundary, request.POST.get("methodology", ""))
    return redirect("step", project.pk, FIRST_STEP)
