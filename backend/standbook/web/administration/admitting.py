"""A developer's request for an account, and an administrator's answer."""

from collections.abc import Callable
from uuid import UUID

from allauth.core import ratelimit
from django.conf import settings
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse

from standbook.questions.values import clean_text
from standbook.web.accounts.models import AccountRequest, Organisation, Role, User
from standbook.web.accounts.permissions import why_cannot_admit
from standbook.web.administration import services
from standbook.web.audit.log import in_turn, record
from standbook.web.common.errors import LimitError, require
from standbook.web.notices.services import ToDo

MOST_WAITING = 500
LONGEST_NOTE = 1000
RECEIVED = "Your request is with the administrators. If they approve it, you will get an invitation."


def require_open() -> None:
    if not settings.TAKES_ACCOUNT_REQUESTS:
        raise Http404("This site takes no requests for an account.")


def ask(request: HttpRequest, *, email: str, name: str, organisation: str, note: str = "") -> None:
    """It reads no account, so it cannot tell who has one, and it e-mails nobody, so it cannot pester anyone."""
    require_open()
    email = email.strip().lower()
    if not ratelimit.consume(request, action="ask_for_account", key=email):
        raise LimitError("There have been too many requests from here, or for this address. Try again tomorrow.")
    if AccountRequest.objects.count() >= MOST_WAITING:
        raise LimitError("Too many requests are waiting for an answer. Try again in a few days.")
    with transaction.atomic():
        AccountRequest.objects.create(email=email, name=name, organisation=organisation, note=clean_text(note))


def waiting(user: User) -> QuerySet[AccountRequest]:
    require(why_cannot_admit(user))
    return AccountRequest.objects.annotate(
        has_account=Exists(User.objects.filter(email=OuterRef("email"))),
        is_name_taken=Exists(Organisation.objects.filter(name__iexact=OuterRef("organisation"))),
    )


def awaiting(user: User) -> list[ToDo]:
    if why_cannot_admit(user) or not (count := AccountRequest.objects.count()):
        return []
    about = "A request for an account" if count == 1 else f"{count} requests for an account"
    return [ToDo("Approve or decline", about, reverse("account_requests"))]


def _close(user: User, request_id: UUID, action: str) -> AccountRequest:
    asked = get_object_or_404(waiting(user), pk=request_id)
    # The log is for ever, so it holds nothing that a stranger typed.
    record(user, action, reverse("account_requests"), request=str(asked.pk))
    asked.delete()
    return asked


def approve(user: User, request_id: UUID, absolute: Callable[[str], str]) -> services.Sent:
    """The account comes of an invitation, so only someone who reads that address's mail gets it."""
    with in_turn():
        asked = _close(user, request_id, "Approve a request for an account")
        organisation = services.create_organisation(user, name=asked.organisation, kind=Organisation.Kind.DEVELOPER)
        invitation, secret = services.create_invitation(user, organisation, asked.email, Role.MANAGER)
    return services.send_invitation(invitation, secret, absolute)


@in_turn()
def decline(user: User, request_id: UUID) -> None:
    _close(user, request_id, "Decline a request for an account")
