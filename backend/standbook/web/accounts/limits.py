"""What one organisation may take of the installation: requests and storage. Its jobs are counted as they start."""

import logging
import time
from collections.abc import Callable

from django.conf import settings
from django.core.cache import caches
from django.db.models import Sum
from django.http import HttpRequest, HttpResponseBase
from django.template.defaultfilters import filesizeformat
from redis import RedisError

from standbook.web.accounts.authentication import secret_in, sha256_of
from standbook.web.accounts.models import Organisation, StoredFile, User
from standbook.web.common import blobs
from standbook.web.common.errors import RefusalError
from standbook.web.common.views import problem_page

log = logging.getLogger(__name__)


class StorageFullError(RefusalError):
    status = 413


def bytes_stored(organisation: Organisation) -> int:
    return organisation.stored_files.aggregate(all=Sum("size"))["all"] or 0


def store_upload(organisation: Organisation, name: str, content: bytes) -> str:
    """Gives its hash. Nothing is ever deleted, so each distinct file counts once and for good."""
    allowed = organisation.limit("storage_mb") * 2**20
    known = organisation.stored_files.filter(sha256=blobs.hash_of(content))
    if not known.exists() and bytes_stored(organisation) + len(content) > allowed:
        raise StorageFullError(
            f"{name} would take {organisation} over its {filesizeformat(allowed)} of storage. An administrator can "
            "raise that."
        )
    sha256 = blobs.store(content)
    StoredFile.objects.get_or_create(organisation=organisation, sha256=sha256, defaults={"size": len(content)})
    return sha256


def _allowances(request: HttpRequest) -> dict[str, int]:
    """Requests a minute, by whom they are counted against."""
    current, found = Organisation.objects.filter, None
    if secret := secret_in(request):
        found = current(memberships__ended_at=None, memberships__user__tokens__secret_sha256=sha256_of(secret))
    elif isinstance(request.user, User):
        found = current(memberships__ended_at=None, memberships__user=request.user)
    if found:
        return {str(each.pk): each.limit("requests_a_minute") for each in found}
    forwarded = request.headers.get("X-Forwarded-For", "").split(",")[-settings.PROXIES :] if settings.PROXIES else []
    address = (forwarded[0].strip() if forwarded else "") or request.META.get("REMOTE_ADDR", "")
    return {sha256_of(address): settings.LIMITS["requests_a_minute"]}


def _is_over(whose: str, allowed: int) -> bool:
    cache = caches["counters"]
    key = f"requests:{whose}:{int(time.time() // 60)}"
    try:
        return not cache.add(key, 1, 120) and cache.incr(key) > allowed
    except (RedisError, ValueError):
        log.warning("Requests cannot be counted, so this one is let through")
        return False


class RequestLimitMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, *view: object) -> HttpResponseBase | None:
        if request.path == "/healthz" or not [each for each in _allowances(request).items() if _is_over(*each)]:
            return None
        response = problem_page(
            request, "Too many requests", "The limit for this minute is reached. Try again in the next.", 429
        )
        response["Retry-After"] = 60 - int(time.time() % 60)
        return response
