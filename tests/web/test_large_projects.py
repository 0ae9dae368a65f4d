"""No request reads a large project's land or calculates its tonnes. A job does, once."""

import json
from datetime import timedelta
from uuid import uuid4

import pytest
from django.utils import timezone

from standbook.web.inventory.services import layers
from standbook.web.jobs import renewal, runner, services
from standbook.web.jobs.models import Job
from standbook.web.projects.services import editing, files, folders, runs
from standbook.web.workspace.wizard import outcome
from tests.smallholders import TONNES, parcels_file, smallholders
from tests.web.forms import values_in


def work_off():
    while job := Job.objects.filter(state="queued").exclude(kind="pdf").first():
        runner.run(str(job.pk))


@pytest.fixture
def calls(monkeypatch):
    """Of reading a GIS file, and of calculating for a page."""
    made = []

    def counted(module, name):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given: (made.append(name), real(*given))[1])

    counted(layers, "read_layer")
    counted(outcome, "preview")
    return made


@pytest.fixture
def large(team):
    project, _ = folders.import_archive(team.manager, team.organisation, "large.zip", smallholders(60, 700, 3))
    return project


def test_pages_show_progress_until_a_job_has_done_the_work(team, large, calls, browser_of):
    browser = browser_of(team.editor)
    paths = ("steps/land/", "steps/project/", "steps/sampling/", "steps/period.2007.poplar/", "review/", "monitoring/")

    def pages():
        calls.clear()
        replies = [browser.get(f"/projects/{large.pk}/{each}") for each in paths]
        assert ({each.status_code for each in replies}, calls) == ({200}, [])
        return [each.text for each in replies]

    assert all("data-working" in each for each in pages())
    for _ in range(2):
        work_off()
        shown = pages()
    assert not any("data-working" in each for each in shown)
    assert not Job.objects.filter(state="queued").exists()
    assert "Farm 59" in shown[0]
    assert '<p class="total"><' in shown[1]
    assert all(f"{TONNES:,}" in shown[place] for place in (3, 5))


def test_a_page_never_shows_the_result_of_earlier_answers(team, large, browser_of, api_of):
    def net():
        replies = []
        for _ in range(3):
            replies.append(api_of(team.editor).get(f"/api/v1/projects/{large.pk}/result/"))
            work_off()
        assert replies[0].status_code == 503
        return replies[-1].json()["result"]["totals"]

    before = net()
    page = api_of(team.editor).get(f"/api/v1/projects/{large.pk}/steps/reversibility/").json()
    editing.save_page(team.editor, large, "reversibility", page["answers"] | {"buffer_pct": 20}, page["version"])
    assert net()["buffer_tco2e"] == pytest.approx(2 * before["buffer_tco2e"])


def test_a_run_is_started_without_calculating(team, large, monkeypatch):
    work_off()
    monkeypatch.setattr(runs, "attempted", None)
    run = runs.start_run(team.editor, large, "2007")
    work_off()
    assert run.result.summary["totals"]["net_tco2e"] == pytest.approx(TONNES, rel=1e-6)


def test_a_refused_file_is_read_once(team, project, calls, browser_of):
    land = json.loads(parcels_file(20, 700, 1))
    land["features"][7]["geometry"]["coordinates"][0][5] = [500_000, 850_000]
    files.attach(team.editor, project, "land.json", json.dumps(land).encode())
    editing.save_page(team.editor, project, "land", {"parcels": {"given_by": "map", "file": "land.json"}}, 0)
    for _ in range(3):
        page = browser_of(team.editor).get(f"/projects/{project.pk}/steps/land/").text
        work_off()
    assert calls.count("read_layer") == 1
    assert "declares no projection" in page


def test_the_lease_is_renewed_for_a_job_that_cannot_do_it_itself(team, project):
    lapsed, leases = timezone.now() - timedelta(seconds=1), {}
    for _ in range(2):
        job = services.enqueue(team.editor, team.organisation, "quantify", uuid4())
        leases[job.pk] = uuid4()
        Job.objects.filter(pk=job.pk).update(
            state="running", lease=leases[job.pk], due_at=lapsed, deadline=lapsed + timedelta(hours=1)
        )
    alive, dead = leases
    renewal.renew([str(leases[alive])])
    services.sweep()
    assert [Job.objects.get(pk=each).state for each in (alive, dead)] == ["running", "queued"]


def test_the_list_of_periods_follows_an_import_that_is_under_way(team, browser_of):
    project, _ = folders.import_archive(team.manager, team.organisation, "small.zip", smallholders(4, 40, 1))
    url, importing = f"/projects/{project.pk}/monitoring/", Job.objects.get(kind="import")
    page = browser_of(team.editor).get(url).text
    assert (f'data-reload-after="/api/v1/jobs/{importing.pk}/"' in page, "cannot run yet" in page) == (True, False)
    work_off()
    assert "data-working" not in browser_of(team.editor).get(url).text


@pytest.mark.parametrize(
    ("example", "page"),
    [
        ("ifm-optimised", "steps/project/"),
        ("ifm-optimised", "steps/inventory.i2019/"),
        ("ifm-optimised", "review/"),
        ("nipawin-monitored", "steps/period.first.poplar/"),
    ],
)
def test_a_result_that_waits_for_an_import_follows_it(team, browser_of, example, page):
    project = folders.create_from_example(team.manager, team.organisation, example)
    url = f"/projects/{project.pk}/{page}"
    waiting = browser_of(team.editor).get(url).text
    assert ("data-working" in waiting, '/review/"></a>' in waiting) == (True, False)
    for untrue in ("has to be put right", "has not been imported", "cannot run yet", "Every question", ">Run</button>"):
        assert untrue not in waiting
    work_off()
    done = browser_of(team.editor).get(url).text
    assert ("data-working" in done, 'class="trace"' in done) == (False, True)


def test_an_import_is_cancelled_from_its_page_and_can_be_started_again(team, browser_of):
    project = folders.create_from_example(team.manager, team.organisation, "ifm-optimised")
    url, browser = f"/projects/{project.pk}/steps/inventory.i2019/", browser_of(team.editor)
    page = browser.get(url).text
    assert 'data-start="cancel-import"' in page
    page = browser.post(url, values_in(page) | {"start": "cancel-import"}).text
    assert ("The import stopped. Cancelled by" in page, "Check and import" in page) == (True, True)
    assert dict(project.imports.values_list("inventory", "job__state")) == {"i2019": "cancelled", "i2024": "queued"}
    browser.post(url, values_in(page) | {"start": "import"})
    work_off()
    assert ">Imported" in browser.get(url).text
