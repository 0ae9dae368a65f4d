from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST, require_safe

from standbook.web.accounts.permissions import signed_in
from standbook.web.common.views import reporting
from standbook.web.jobs import services
from standbook.web.jobs.health import health_of_parts
from standbook.web.jobs.permissions import job_for


@require_safe
def health(request: HttpRequest) -> HttpResponse:
    parts = health_of_parts()
    status = 200 if all(parts.values()) else 503
    response = JsonResponse({name: "ok" if works else "down" for name, works in parts.items()}, status=status)
    response._has_been_logged = True  # type: ignore[attr-defined]  # Polled while starting; not a fault to log.
    return response


def _back(request: HttpRequest) -> HttpResponse:
    target = request.POST.get("next", "")
    return redirect(target if target.startswith("/") and url_has_allowed_host_and_scheme(target, None) else "home")


@login_required
@require_POST
def cancel(request: HttpRequest, job_id: UUID) -> HttpResponse:
    with reporting(request):
        services.cancel(signed_in(request), job_for(signed_in(request), job_id))
    return _back(request)


@login_required
@require_POST
def retry(request: HttpRequest, job_id: UUID) -> HttpResponse:
    with reporting(request):
        services.retry(signed_in(request), job_for(signed_in(request), job_id))
    return _back(request)
