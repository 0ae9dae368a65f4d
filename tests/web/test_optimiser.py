import json
import zipfile
from io import BytesIO

import pytest

from standbook.web.accounts.models import Organisation
from standbook.web.jobs import runner
from standbook.web.projects.services import drafts, editing, folders
from tests.builders import changed
from tests.ifm import with_yields

GIVEN = changed(
    with_yields(("A", 100, 60), ("B", 50, 35), longest_delay=20),
    {"prices:confidential": True, "prices:roading": 123.625},
)


@pytest.fixture
def forest(team):
    created = folders.create_empty(team.manager, team.organisation, "acr-ifm", "Trial")
    for key, raw in GIVEN.items():
        editing.save_page(team.manager, created, key, raw, int(key == "project"))
    return created


@pytest.fixture
def edit(team, forest):
    def save(key, **answers):
        version = drafts.load_with_versions(forest)[1][key]
        editing.save_page(team.manager, forest, key, GIVEN[key] | answers, version)

    return save


@pytest.fixture
def api(team, api_of):
    return api_of(team.editor)


@pytest.fixture
def base(forest):
    return f"/api/v1/projects/{forest.pk}/"


def content(response):
    return b"".join(response.streaming_content)


def test_the_worker_optimises_once_and_a_run_keeps_its_solution(api, base, forest, edit, work):
    task = f"{base}steps/baseline/task/"
    assert "not been optimised" in api.post(f"{base}runs/").json()["detail"]
    assert api.post(task).json()["job"]["id"] == api.post(task).json()["job"]["id"]
    work("task")
    assert api.post(task).json()["why_due"] == ""
    assert forest.tasks.count() == 1
    api.post(f"{base}runs/")
    work()
    edit("prices", reforestation=30000)
    assert "not shown to be the best" in api.get(task).json()["why_due"]
    api.post(task)
    work("task")
    then, now = (
        json.loads(zipfile.ZipFile(BytesIO(content(api.get(base + path)))).read("evidence/harvest-schedule.json"))
        for path in ("runs/1/export/", "export/")
    )
    assert ["Clear" in each["cases"][0]["shares"][0][1] for each in (then, now)] == [True, False]
    assert content(api.get(f"{base}steps/baseline/exports/harvest-schedule.mps/")).startswith(b"NAME")


def test_an_earlier_job_does_not_overwrite_a_later_solution(api, base, forest, edit):
    task = f"{base}steps/baseline/task/"
    first = api.post(task).json()["job"]["id"]
    edit("prices", reforestation=30000)
    for job in (api.post(task).json()["job"]["id"], first):
        runner.run(job)
    assert api.get(task).json()["why_due"] == ""


def test_the_page_says_what_it_needs_and_what_is_in_conflict(team, forest, edit, work, browser_of, form_in):
    client, url = browser_of(team.editor), f"/projects/{forest.pk}/steps/baseline/"
    edit("prices", carrying=None)
    assert "Before that can be done" in client.get(url).text
    edit("prices")
    edit("limits", smallest_cut=300, largest_cut=200)
    assert "data-working" in client.post(url, form_in(client.get(url)) | {"start": "task"}).text
    work("task")
    assert "These constraints conflict" in client.get(url).text
    edit("limits")
    assert "conflict," not in client.get(url).text


def test_the_public_documents_and_their_traces_hold_nothing_confidential(api, base, work):
    api.post(f"{base}steps/baseline/task/")
    work("task")
    api.post(f"{base}runs/")
    work()
    run = api.get(f"{base}runs/1/")
    assert run.json()["documents"] == ["report", "summary", "confidential"]
    replies = [run.text, *(api.get(f"{base}runs/1/{path}").text for path in ("report/", "documents/summary/"))]
    replies += [api.get(f"{base}runs/1/figures/{number}/").text for number in range(0, 1200, 7)]
    for path in ("tables/", "public-export/"):
        archive = zipfile.ZipFile(BytesIO(content(api.get(f"{base}runs/1/{path}"))))
        replies += [archive.read(name).decode() for name in archive.namelist()]
    assert not [each for each in replies if "123.625" in each or '"$"' in each]
    annex = api.get(f"{base}runs/1/documents/confidential/").json()
    assert "123.625" in json.dumps(annex)
    npv = next(
        cell
        for chapter in annex["chapters"]
        for block in chapter["blocks"]
        for _, cell in (block["rows"] if block["kind"] == "facts" else ())
        if isinstance(cell, dict)
    )
    assert api.get(npv["url"]).json()["figure"]["name"] == "Net present value at 6 %"


def test_only_those_who_may_edit_can_optimise_and_only_members_see_the_model(team, base, api_of, make_member):
    outsider = api_of(make_member("outsider", Organisation.objects.create(name="Other", kind="developer")))
    task, model = f"{base}steps/baseline/task/", f"{base}steps/baseline/exports/harvest-schedule.mps/"
    viewer = api_of(team.viewer)
    assert [viewer.post(task).status_code, viewer.get(task).status_code, viewer.get(model).status_code] == [
        403,
        200,
        200,
    ]
    assert [outsider.post(task).status_code, outsider.get(task).status_code, outsider.get(model).status_code] == [
        404
    ] * 3
