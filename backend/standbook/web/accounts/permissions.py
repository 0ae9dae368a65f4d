"""Who may see and do what. Each `why_cannot_…` gives its reason, or nothing if the answer is yes."""

from collections.abc import Iterable

from django.db.models import QuerySet
from django.http import HttpRequest
from rest_framework.request import Request

from standbook.web.accounts.models import Membership, Organisation, Role, User
from standbook.web.common.errors import ForbiddenError


def signed_in(request: HttpRequest | Request) -> User:
    if not isinstance(request.user, User):
        raise ForbiddenError("Sign in first.")
    return request.user


def organisations_of(user: User) -> QuerySet[Organisation]:
    return Organisation.objects.filter(memberships__user=user, memberships__ended_at=None)


def visible_organisations(user: User) -> QuerySet[Organisation]:
    """An administrator sees every organisation and its members, but none of its work."""
    return Organisation.objects.all() if user.is_administrator else organisations_of(user)


def role_in(user: User, organisation: Organisation) -> str | None:
    memberships = Membership.objects.current().filter(user=user, organisation=organisation)
    return memberships.values_list("role", flat=True).first()


def why_cannot_administer(user: User) -> str:
    return "" if user.is_administrator else "Only an administrator of this site can create an organisation."


def why_cannot_admit(user: User) -> str:
    return "" if user.is_administrator else "Only an administrator of this site can see requests for an account."


def why_cannot_manage(user: User, organisation: Organisation) -> str:
    if user.is_administrator or role_in(user, organisation) == Role.MANAGER:
        return ""
    return f"Only a manager of {organisation} can do that."


def why_cannot_work(user: User, organisation: Organisation) -> str:
    if role_in(user, organisation) in (Role.MANAGER, Role.EDITOR):
        return ""
    return f"You can read the work of {organisation}, but not change it. A manager can make you an editor."


def workers_in(organisations: Iterable[Organisation]) -> QuerySet[User]:
    """Their managers and editors."""
    current = Membership.objects.current().filter(organisation__in=organisations, role__in=[Role.MANAGER, Role.EDITOR])
    return User.objects.filter(pk__in=current.values("user")).order_by("name", "pk")


def has_belonged(user: User, organisation: Organisation) -> bool:
    return user.memberships.filter(organisation=organisation).exists()


def registries() -> QuerySet[Organisation]:
    """An installation is one registry, whose staff are the members of any of these."""
    return Organisation.objects.filter(kind=Organisation.Kind.REGISTRY)


def is_registry_staff(user: User) -> bool:
    return organisations_of(user).filter(kind=Organisation.Kind.REGISTRY).exists()
