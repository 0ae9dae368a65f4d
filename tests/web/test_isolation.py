"""Walks every route, by every method, as every role. A new route is walked too, without being listed here."""

import pytest
from django.test import Client

from standbook.quantifying.preview import preview
from standbook.web.accounts.models import AccountRequest, Membership, Organisation, User
from standbook.web.administration import services as accounts
from standbook.web.common import blobs
from standbook.web.inventory.services import imports
from standbook.web.jobs.leases import record_heartbeat
from standbook.web.projects.models import RunPdf
from standbook.web.projects.services import drafts, editing, files, folders, runs
from tests.builders import pages
from tests.field import geojson, square
from tests.web.routes import NOWHERE, everything_stored, names_in, routes, text_of, url_of
from tests.web.sharing import built_once

SECRET = "Clandestine"
METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
OWNED = {"project_id", "organisation_id", "job_id", "token_id"}
INNER = {"file_id", "change_id", "membership_id", "invitation_id", "sha256"}
OF_A_MODEL = ("task/", "exports/<str:name>/")
OUTSIDERS = [
    *(f"{kind} {role}" for kind in ("developer", "verifier", "registry") for role in ("manager", "editor", "viewer")),
    "administrator",
    "former member",
    "nobody",
]


def named_in(graph):
    return [number for number, figure in enumerate(graph.figures) if figure.name]


def field_pages(name):
    land = {"given_by": "map", "file": "land.json", "attribute": "name"}
    visits = [{"id": each, "name": name, "measured_on": f"202{year}-01-01"} for year, each in enumerate(("one", "two"))]
    return {
        "land": {"parcels": land, "stratifications": [{"id": "s", "name": name, "strata": land}]},
        "sampling": {"stratification": "s", "target_pct": 50, "variation": "assumed", "cv_pct": 30},
        "equations": {"method": "equation", "equation": "D^2"},
        "inventories": {"inventories": visits},
        "inventory.one": {"trees": {"file": "trees.csv"}, "stratification": "s"},
        "inventory.two": {"trees": {"file": "trees.csv"}, "stratification": "s"},
        "periods": {"periods": [{"name": name}]},
    }


def furnish(manager, organisation, name, work):
    """A project with one of everything, and the value of every name that a route can hold."""
    project = folders.create_empty(manager, organisation, "ghg-protocol", name)
    for key, raw in (pages() | {"project": {"name": name, "duration_years": 3}}).items():
        editing.save_page(manager, project, key, raw, int(key == "project"))
    file = files.attach(manager, project, f"{name}.txt", name.encode())
    trees = files.attach(manager, project, "trees.csv", f"plot,tree,dbh_cm,area_m2\n{name},1,20,100\n".encode())
    files.attach(manager, project, "land.json", geojson(square(0, 0, 0.01), names=[name]))
    for key, raw in field_pages(name).items():
        editing.save_page(manager, project, key, raw, 0)
    for key in ("inventory.one", "inventory.two"):
        imports.start(manager, project, key)
    work("import")
    run = runs.start_run(manager, project)
    work()
    run.refresh_from_db()
    RunPdf.objects.create(run=run, documents={"report": blobs.store(name.encode() + b" as PDF")})
    invited = accounts.invite(manager, organisation, str, email=f"{name}@example.org", role="viewer")
    asked = AccountRequest.objects.create(email="asker@example.org", name=name, organisation=name)
    report, draft = runs.report_of(run), drafts.load(project)
    return {
        "project_id": project.pk,
        "organisation_id": organisation.pk,
        "membership_id": Membership.objects.get(user=manager).pk,
        "invitation_id": invited.invitation.pk,
        "request_id": asked.pk,
        "token_id": accounts.create_token(manager, name)[0].pk,
        "job_id": run.result.pdf_job_id,
        "file_id": file.pk,
        "change_id": project.changes.filter(page="project").first().pk,
        "sha256": trees.sha256,
        "export": "plots.gpx",
        "form": "xlsform.xlsx",
        "figure": min(set(named_in(report.graph)) & set(named_in(preview(draft, draft.sheets["inventory.two"]).graph))),
        "key": "inventory.two",
        "document": "report",
        "name": "harvest-schedule.mps",
        "number": 1,
        "other": 1,
        "table": 1,
        "secret": "guessed",
        "uidb36": "1",
    }


@pytest.fixture
def theirs(team, work, settings):
    settings.TAKES_ACCOUNT_REQUESTS = True
    values = built_once(lambda: furnish(team.manager, team.organisation, SECRET, work))
    record_heartbeat()
    return values


def walk(user, values, only=lambda route: True, methods=METHODS):
    client, may_be_signed_out = Client(), True
    body = "version=1&f.name=Overwritten&name=Overwritten&role=manager&email=new@example.org&archived=true"
    for route in filter(only, routes()):
        url = url_of(route, NOWHERE | values) + "?first=1&second=1"
        for method in methods:
            if user and may_be_signed_out and "_auth_user_id" not in client.session:
                client.force_login(user)
            sent = body if names_in(route) & OWNED and method != "GET" else ""
            response = client.generic(method, url, sent, "application/x-www-form-urlencoded")
            # A session that changes or ends says so in a cookie, which spares a query for every other reply.
            may_be_signed_out = bool(response.cookies)
            yield route, method, response
    assert not user or may_be_signed_out or "_auth_user_id" in client.session


def outsider(role, team, make_member):
    if role == "nobody":
        return None
    if role == "administrator":
        return User.objects.get(is_administrator=True)
    if role == "former member":
        accounts.end_membership(team.manager, Membership.objects.get(user=team.editor))
        return team.editor
    kind, role = role.split()
    return make_member("outsider", Organisation.objects.create(name="Other", kind=kind), role)


@pytest.mark.parametrize("role", OUTSIDERS)
def test_an_outsider_sees_and_changes_nothing(role, team, theirs, make_member):
    user = outsider(role, team, make_member)
    before = everything_stored()

    def is_theirs_alone(route):
        return role != "administrator" or not ("organisation_id" in route or "account-requests" in route)

    for route, method, response in walk(user, theirs, is_theirs_alone):
        content = text_of(response)
        assert response.status_code < 500, (method, route)
        assert SECRET.lower() not in content.lower(), (method, route)
        if names_in(route) & OWNED:
            to_sign_in = user is None and response.get("Location", "").startswith("/accounts/login/")
            assert to_sign_in or response.status_code in (401, 404, 405), (method, route, response.status_code)
        else:
            assert not any(str(theirs[name]) in content for name in ("project_id", "job_id")), (method, route)
    assert everything_stored() == before


def test_their_ids_do_not_work_under_ones_own_project(theirs, make_member, work):
    organisation = Organisation.objects.create(name="Other", kind="developer")
    user = make_member("outsider", organisation)
    mixed = furnish(user, organisation, "Mine", work) | {name: theirs[name] for name in INNER}
    before = everything_stored()
    answers = {response.status_code for _, _, response in walk(user, mixed, lambda route: names_in(route) & INNER)}
    assert answers == {404, 405}
    assert everything_stored() == before


@pytest.mark.parametrize("role", ["manager", "editor", "viewer"])
def test_the_same_walk_does_reach_everything_for_a_member(role, team, theirs):
    def is_work(route):
        return names_in(route) & {"project_id", "job_id"}

    seen, allowed = 0, (200, 302, 405, *[403] * (role == "viewer"))
    for route, _, response in walk(getattr(team, role), theirs, is_work, ["GET"]):
        # This methodology has no step with slow work or with exports; test_optimiser.py walks those.
        assert response.status_code in ((404,) if route.endswith(OF_A_MODEL) else allowed), route
        seen += SECRET in text_of(response)
    assert seen > 20


def test_a_viewer_changes_nothing(team, theirs):
    before = everything_stored()
    for route, method, response in walk(team.viewer, theirs, lambda route: names_in(route) & OWNED, METHODS[1:]):
        assert response.status_code in (403, 404, 405) or (method != "POST" and response.status_code == 200), (
            method,
            route,
        )
    assert everything_stored() == before
