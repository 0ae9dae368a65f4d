"""What holds for every request."""

import logging
import time
from collections.abc import Callable
from ipaddress import ip_address
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase

from standbook.web.common.errors import USER_ERRORS, status_of
from standbook.web.common.faults import DATABASE_FAULTS, database_down
from standbook.web.common.patience import waiting_for_jobs
from standbook.web.common.views import problem_page

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'{inline}; font-src 'self'; connect-src 'self'; "
    "img-src 'self' data:{tiles}; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)

log = logging.getLogger(__name__)


def is_loopback(request: HttpRequest) -> bool:
    try:
        local = ip_address(request.META.get("REMOTE_ADDR", "")).is_loopback
    except ValueError:
        return False
    return local and not {"X-Forwarded-For", "Forwarded", "X-Real-Ip"} & set(request.headers)


def _tile_origin() -> str:
    parts = urlsplit(settings.TILE_URL)
    return f" {parts.scheme}://{parts.netloc.replace('{s}', '*')}" if parts.netloc else ""


class GuardMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if settings.DEMO and not is_loopback(request):
            return HttpResponse("The demo works on this machine only.", status=403, content_type="text/plain")
        if "\x00" in request.path:
            return HttpResponse("No such page.", status=404, content_type="text/plain")
        started = time.monotonic()
        with waiting_for_jobs(request.path.startswith("/api/")):
            response = self.get_response(request)
        # The route is logged and not the address, which can hold an invitation's secret.
        route = request.resolver_match.route if request.resolver_match else ""
        facts = {"method": request.method, "route": f"/{route}", "status": response.status_code}
        log.info("A request", extra=facts | {"ms": round(1000 * (time.monotonic() - started))})
        # Swagger UI styles itself inline.
        inline = " 'unsafe-inline'" if request.path == "/api/v1/docs/" else ""
        response.setdefault("Content-Security-Policy", _POLICY.format(tiles=_tile_origin(), inline=inline))
        response.setdefault("Cache-Control", "private, no-store")
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, USER_ERRORS):
            return problem_page(request, "That could not be done", str(error), status_of(error))
        return database_down(request, error) if isinstance(error, DATABASE_FAULTS) else None
