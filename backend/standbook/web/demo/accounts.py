"""The demo's accounts, one for each role."""

from typing import NamedTuple

from django.conf import settings
from django.http import HttpRequest

PASSWORD = "standbook-demo"  # noqa: S105 - published, and valid only in the demo on loopback


class DemoAccount(NamedTuple):
    email: str
    name: str
    organisation_kind: str = ""
    role: str = "manager"


ACCOUNTS = (
    DemoAccount("developer@example.com", "Demo developer", "developer"),
    DemoAccount("editor@example.com", "Demo editor", "developer", "editor"),
    DemoAccount("viewer@example.com", "Demo viewer", "developer", "viewer"),
    DemoAccount("verifier@example.com", "Demo verifier", "verifier"),
    DemoAccount("reviewer@example.com", "Demo technical reviewer", "verifier", "editor"),
    DemoAccount("registry@example.com", "Demo registry staff", "registry"),
    DemoAccount("approver@example.com", "Demo registry approver", "registry", "editor"),
    DemoAccount("holder@example.com", "Demo credit holder", "holder"),
    DemoAccount("admin@example.com", "Demo administrator"),
)


def for_templates(request: HttpRequest) -> dict[str, object]:
    return {"demo_accounts": ACCOUNTS, "demo_password": PASSWORD} if settings.DEMO else {}
