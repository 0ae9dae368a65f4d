import json
import logging

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from standbook.web.accounts import limits
from standbook.web.accounts.models import Organisation, User
from standbook.web.administration.actions import set_limits
from standbook.web.common.logs import JsonFormatter


@pytest.fixture
def limit(team):
    return lambda **given: set_limits(User.objects.get(is_administrator=True), team.organisation, **given)


def test_only_an_administrator_sets_limits(team, api_of):
    url = f"/api/v1/organisations/{team.organisation.pk}/set-limits/"
    assert api_of(team.manager).post(url, {"active_jobs": 1000}).status_code == 403


def test_an_organisations_requests_are_counted_together_and_apart_from_others(
    team, limit, api_of, browser_of, make_member, monkeypatch
):
    monkeypatch.setattr(limits, "time", type("Clock", (), {"time": lambda: 45.0}))
    limit(requests_a_minute=3)
    clients = [api_of(team.manager), browser_of(team.editor)] * 2
    replies = [each.get("/api/v1/projects/") for each in clients]
    assert [each.status_code for each in replies] == [200, 200, 200, 429]
    assert replies[-1]["Retry-After"] == "15"
    other = make_member("other", Organisation.objects.create(name="Other", kind="developer"))
    assert api_of(other).get("/api/v1/projects/").status_code == 200
    monkeypatch.setattr(limits.time, "time", lambda: 61.0)
    assert clients[0].get("/api/v1/projects/").status_code == 200


def test_jobs_are_limited_until_one_ends(team, project, limit, api_of):
    limit(active_jobs=1)
    api, at = api_of(team.editor), f"/api/v1/projects/{project.pk}/"
    job = api.post(f"{at}runs/").json()["job"]["id"]
    api.put(f"{at}steps/reversibility/", {"answers": {"buffer_pct": 5}, "version": 1})
    refused = api.post(f"{at}runs/")
    assert (refused.status_code, project.runs.count()) == (429, 1)
    assert "which is its limit" in refused.json()["detail"]
    api.post(f"/api/v1/jobs/{job}/cancel/")
    assert api.post(f"{at}runs/").json()["number"] == 2


def test_storage_counts_each_distinct_upload_once(team, project, limit, api_of):
    limit(storage_mb=1)

    def upload(name, byte):
        file = SimpleUploadedFile(name, byte * 600_000)
        return api_of(team.editor).post(f"/api/v1/projects/{project.pk}/files/", {"file": file}, "multipart")

    assert [upload(*each).status_code for each in (("a", b"a"), ("b", b"a"), ("c", b"c"))] == [201, 201, 413]
    assert [each.name for each in project.files.all()] == ["a", "b"]


def test_a_log_line_is_json_with_no_secret():
    error = OSError("postgres://user:hunter2@host/db at /invitations/s3cret/ with Bearer t0ken")
    record = logging.LogRecord("standbook", logging.ERROR, "", 1, "%s\n", (error,), (OSError, error, None))
    line = JsonFormatter().format(record)
    assert json.loads(line)["level"] == "ERROR"
    assert [each for each in ("hunter2", "s3cret", "t0ken", "\n", "@host") if each in line] == ["@host"]


def test_the_content_security_policy_allows_nothing_inline_or_foreign(db, client):
    policy = client.get("/registry/")["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'; script-src 'self'; style-src 'self';")
    assert "http" not in policy
