"""Fills an installation for `standbook serve --demo`, through the real services. It adds only what is missing."""

import uuid

from django.contrib.auth.hashers import make_password
from django.db import transaction

from standbook.examples import example_folders
from standbook.web.accounts.models import Membership, Organisation, User
from standbook.web.demo.accounts import ACCOUNTS, PASSWORD, DemoAccount
from standbook.web.demo.story import Cast, tell_the_story
from standbook.web.projects.services import folders, runs

_FIRST = "nipawin"


class InRealUseError(RuntimeError):
    pass


@transaction.atomic
def load_demo() -> list[str]:
    """Gives the lines that say how to sign in."""
    if User.objects.filter(is_demo=False, is_administrator=True).exists():
        raise InRealUseError("This installation is in real use. Give the demo its own folder with --data.")
    password_hash = make_password(PASSWORD)  # Slow on purpose, so it is made once for all.
    people = {account.email.partition("@")[0]: _account(account, password_hash) for account in ACCOUNTS}
    organisation = _organisation(Organisation.Kind.DEVELOPER)
    if not organisation.projects.exists():
        # The list of projects shows the newest first.
        names = sorted(example_folders(), key=lambda name: (name != _FIRST, name), reverse=True)
        projects = {name: folders.create_from_example(people["developer"], organisation, name) for name in names}
        parts = {name: person for name, person in people.items() if name in Cast._fields}
        cast = Cast(**parts, body=_organisation("verifier"), buyer=_organisation("holder"))
        tell_the_story(cast, projects)
        runs.start_run(people["developer"], projects[_FIRST])
    width = max(len(account.email) for account in ACCOUNTS)
    listed = [f"  {account.email:{width}}  {account.name}" for account in ACCOUNTS]
    return [f"Sign in with the password {PASSWORD} as:", *listed]


def _organisation(kind: str) -> Organisation:
    identity = uuid.uuid5(uuid.NAMESPACE_URL, f"standbook:demo:{kind}")
    details = {"kind": kind, "name": f"Demo {Organisation.Kind(kind).label.lower()}"}
    return Organisation.objects.get_or_create(pk=identity, defaults=details)[0]


def _account(account: DemoAccount, password_hash: str) -> User:
    user = User.objects.filter(email=account.email).first()
    if user is None:
        kind = account.organisation_kind
        user = User.objects.create_user(account.email, None, name=account.name, is_demo=True, is_administrator=not kind)
        user.password = password_hash
        user.save()
        if kind:
            Membership.objects.create(organisation=_organisation(kind), user=user, role=account.role)
    return user
