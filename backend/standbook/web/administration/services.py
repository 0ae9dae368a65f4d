"""Changes to accounts and organisations, for pages and the API alike."""

import secrets
from collections.abc import Callable
from datetime import timedelta
from typing import NamedTuple

from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.db import IntegrityError, transaction
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from standbook.web.accounts.authentication import sha256_of
from standbook.web.accounts.mail import deliver
from standbook.web.accounts.models import ApiToken, Invitation, Membership, Organisation, Role, User
from standbook.web.accounts.permissions import role_in, why_cannot_administer, why_cannot_manage
from standbook.web.audit.log import in_turn, record
from standbook.web.common.errors import ConflictError, ForbiddenError, RefusalError, require
from standbook.web.common.middleware import is_loopback

INVITATION_DAYS = 14


def needs_setup() -> bool:
    return not settings.DEMO and not User.objects.filter(is_administrator=True, is_demo=False).exists()


def setup_code() -> str:
    return salted_hmac("first administrator", "", algorithm="sha256").hexdigest()[:16]


def setup_needs_code(request: HttpRequest) -> bool:
    """Where others can reach the site, the first visitor must not get to own it."""
    return bool(settings.PUBLIC_URL) or not is_loopback(request)


@in_turn()
def create_first_administrator(
    request: HttpRequest, *, email: str, name: str, password: str, organisation: str = "", code: str = ""
) -> User:
    if not needs_setup():
        raise ForbiddenError("This site already has an administrator.")
    if setup_needs_code(request) and not constant_time_compare(code, setup_code()):
        raise ForbiddenError("That is not the set-up code which the server printed when it started.")
    user = _create_user(email, name, password, is_administrator=True)
    if organisation:
        create_organisation(user, name=organisation, kind=Organisation.Kind.DEVELOPER, join=True)
    return user


def _create_user(email: str, name: str, password: str, *, is_administrator: bool = False) -> User:
    if not name.strip():
        raise RefusalError("Give your name.")
    try:
        validate_password(password)
        with transaction.atomic():
            return User.objects.create_user(email, password, name=name, is_administrator=is_administrator)
    except ValidationError as error:
        raise RefusalError(" ".join(error.messages)) from None
    except IntegrityError:
        raise ConflictError(f"There is already an account for {email}. Sign in first.") from None


@in_turn()
def create_organisation(user: User, *, name: str, kind: str, join: bool = False) -> Organisation:
    require(why_cannot_administer(user))
    organisation = Organisation.objects.create(name=name, kind=kind)
    if join:
        Membership.objects.create(organisation=organisation, user=user, role=Role.MANAGER)
    record(
        user, "Create an organisation", organisation.get_absolute_url(), name=organisation.name, kind=kind, join=join
    )
    return organisation


@in_turn()
def rename_organisation(user: User, organisation: Organisation, name: str) -> None:
    require(why_cannot_manage(user, organisation))
    organisation.name = name
    organisation.save(update_fields=["name"])
    record(user, "Rename an organisation", organisation.get_absolute_url(), name=organisation.name)


class Sent(NamedTuple):
    invitation: Invitation
    link: str
    """Known only now: just its hash is kept."""
    emailed: bool


def usual_role(organisation: Organisation) -> Role:
    """Until it has a manager, nobody in it can invite the others."""
    has_manager = Membership.objects.current().filter(organisation=organisation, role=Role.MANAGER).exists()
    return Role.EDITOR if has_manager else Role.MANAGER


def invite(user: User, organisation: Organisation, absolute: Callable[[str], str], *, email: str, role: str) -> Sent:
    return send_invitation(*create_invitation(user, organisation, email, role), absolute)


def create_invitation(user: User, organisation: Organisation, email: str, role: str) -> tuple[Invitation, str]:
    """Gives its secret too."""
    require(why_cannot_manage(user, organisation))
    email = email.strip().lower()
    secret = secrets.token_urlsafe(32)
    with transaction.atomic():
        if Membership.objects.current().filter(organisation=organisation, user__email=email).exists():
            raise ConflictError(f"{email} is already a member.")
        Invitation.objects.open().filter(organisation=organisation, email=email).update(closed_at=timezone.now())
        invitation = Invitation.objects.create(
            organisation=organisation,
            email=email,
            role=role,
            invited_by=user,
            secret_sha256=sha256_of(secret),
            expires_at=timezone.now() + timedelta(days=INVITATION_DAYS),
        )
    return invitation, secret


def send_invitation(invitation: Invitation, secret: str, absolute: Callable[[str], str]) -> Sent:
    """Call it outside any transaction, since a mail server can be slow."""
    link = absolute(reverse("invitation", args=[secret]))
    body = (
        f"{invitation.invited_by} invites you to join {invitation.organisation} on Standbook.\n\n"
        f"{link}\n\nThe link works once, within {INVITATION_DAYS} days.\n"
    )
    return Sent(invitation, link, deliver(EmailMessage("[Standbook] You are invited", body, to=[invitation.email])))


def withdraw_invitation(user: User, invitation: Invitation) -> None:
    require(why_cannot_manage(user, invitation.organisation))
    Invitation.objects.open().filter(pk=invitation.pk).update(closed_at=timezone.now())


def open_invitation(secret: str) -> Invitation:
    invitation = Invitation.objects.open().filter(secret_sha256=sha256_of(secret)).first()
    if invitation is None:
        raise ForbiddenError("This invitation has been used or withdrawn, or has expired. Ask for a new one.")
    return invitation


@in_turn()
def accept_invitation(secret: str, user: User | None, *, name: str = "", password: str = "") -> Membership:
    """With no `user`, this makes the account too."""
    invitation = open_invitation(secret)
    if user and user.email != invitation.email:
        raise ForbiddenError(f"This invitation is for {invitation.email}. Sign out, and open it again.")
    if not Invitation.objects.open().filter(pk=invitation.pk).update(closed_at=timezone.now()):
        raise ConflictError("This invitation has just been used.")
    user = user or _create_user(invitation.email, name, password)
    if role_in(user, invitation.organisation):
        raise ConflictError("You are already a member.")
    record(user, "Join", invitation.organisation.get_absolute_url(), role=invitation.role, by=invitation.invited_by_id)
    return Membership.objects.create(organisation=invitation.organisation, user=user, role=invitation.role)


@in_turn()
def change_role(user: User, membership: Membership, role: str) -> None:
    require(why_cannot_manage(user, membership.organisation))
    if role != Role.MANAGER:
        _step_down(membership)
    membership.role = role
    membership.save(update_fields=["role"])
    record(user, "Change a role", membership.organisation.get_absolute_url(), of=membership.user_id, role=role)


@in_turn()
def end_membership(user: User, membership: Membership) -> None:
    if membership.user != user:
        require(why_cannot_manage(user, membership.organisation))
    _step_down(membership)
    membership.ended_at = timezone.now()
    membership.save(update_fields=["ended_at"])
    record(user, "End a membership", membership.organisation.get_absolute_url(), of=membership.user_id)


def _step_down(membership: Membership) -> None:
    organisation = membership.organisation
    managers = Membership.objects.current().filter(organisation=organisation, role=Role.MANAGER)
    if list(managers) == [membership]:
        raise ConflictError(f"{organisation} needs a manager. Make someone else one first.")
    # Otherwise a link that they kept would let them back in.
    theirs = Invitation.objects.open().filter(organisation=organisation, invited_by=membership.user)
    theirs.update(closed_at=timezone.now())


def rename_user(user: User, name: str) -> None:
    user.name = name
    user.save(update_fields=["name"])


def create_token(user: User, name: str) -> tuple[ApiToken, str]:
    secret = secrets.token_urlsafe(32)
    return ApiToken.objects.create(user=user, name=name, secret_sha256=sha256_of(secret)), secret
