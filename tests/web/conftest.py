from datetime import UTC, datetime
from types import SimpleNamespace
from uuid import uuid4

import pytest
from django.test import Client
from django.utils import timezone
from rest_framework.test import APIClient

from standbook.web.accounts.models import Membership, Organisation, User
from standbook.web.administration.services import create_token
from standbook.web.jobs import runner
from standbook.web.jobs.models import Job
from standbook.web.projects.services import editing, folders
from tests.builders import pages
from tests.web.forms import values_in
from tests.web.furnished import furnish
from tests.web.sharing import built_once
from tests.web.world import World

PASSWORD = "a long enough password"


@pytest.fixture(autouse=True)
def _own_request_counts(settings):
    """Shared records have the same ids in many tests, whose requests would count towards one limit."""
    settings.CACHES = settings.CACHES | {"counters": settings.CACHES["counters"] | {"KEY_PREFIX": uuid4().hex}}


@pytest.fixture
def make_member(db):
    def make(name, organisation=None, role="manager", **details):
        user = User.objects.create_user(f"{name}@example.com", PASSWORD, name=f"Test {name}", **details)
        if organisation:
            Membership.objects.create(organisation=organisation, user=user, role=role)
        return user

    return make


@pytest.fixture
def team(make_member):
    def build():
        make_member("administrator", is_administrator=True)
        organisation = Organisation.objects.create(name="Test developer", kind="developer")
        roles = {role: make_member(role, organisation, role) for role in ("manager", "editor", "viewer")}
        return SimpleNamespace(organisation=organisation, **roles)

    return built_once(build)


@pytest.fixture
def project(team):
    created = folders.create_empty(team.manager, team.organisation, "ghg-protocol", "Trial")
    for key, raw in pages().items():
        editing.save_page(team.manager, created, key, raw, int(key == "project"))
    return created


@pytest.fixture
def browser_of():
    def signed_in(user):
        client = Client()
        client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def api_of():
    def with_token(user):
        client = APIClient()
        client.default_format = "json"
        client.credentials(HTTP_AUTHORIZATION=f"Bearer {create_token(user, 'Test')[1]}")
        return client

    return with_token


@pytest.fixture
def work():
    """Does what a worker would, for the jobs of one kind that are waiting."""

    def run(kind="quantify"):
        for job in Job.objects.filter(kind=kind, state="queued"):
            runner.run(str(job.pk))

    return run


@pytest.fixture
def form_in():
    return lambda response: values_in(response.text)


@pytest.fixture
def world(db):
    return built_once(lambda: World())


@pytest.fixture
def furnished(world):
    return built_once(lambda: furnish(world))


@pytest.fixture
def on_day(monkeypatch):
    """Moves the clock, from which it runs on."""
    real = timezone.now

    def move(*day):
        shift = datetime(*day, 12, tzinfo=UTC) - real()
        monkeypatch.setattr(timezone, "now", lambda: real() + shift)

    return move
