from datetime import timedelta

import pytest
from django.utils import timezone

from standbook.web.common import blobs
from standbook.web.common.errors import ConflictError
from standbook.web.jobs import runner, services
from standbook.web.jobs.models import Job
from standbook.web.jobs.runner import run_job
from standbook.web.projects.models import RunResult
from standbook.web.projects.services import editing, files, runs


@pytest.fixture
def job(team, project):
    return runs.start_run(team.editor, project).job


@pytest.fixture
def during_the_work(monkeypatch):
    """Has something happen once, after the slow work and before its result is written."""

    def arrange(happening):
        real = runner.HANDLERS["quantify"]

        def handler(job, progress):
            commit = real(job, progress)
            runner.HANDLERS["quantify"] = real
            happening()
            return commit

        monkeypatch.setitem(runner.HANDLERS, "quantify", handler)

    return arrange


def state(job):
    job.refresh_from_db()
    return job.state


def lapse():
    Job.objects.update(due_at=timezone.now() - timedelta(seconds=1))


def test_a_message_delivered_twice_runs_the_job_once(job):
    for _ in range(2):
        runner.run(str(job.pk))
    assert (state(job), job.attempts, RunResult.objects.count(), Job.objects.filter(kind="pdf").count()) == (
        "done",
        1,
        1,
        1,
    )


def test_a_double_click_starts_one_run(team, project, job):
    assert runs.start_run(team.editor, project).job == job


def test_a_job_cancelled_in_mid_run_writes_nothing_and_can_run_again(team, job, work, during_the_work):
    during_the_work(lambda: services.cancel(team.editor, job))
    work()
    assert (state(job), RunResult.objects.count()) == ("cancelled", 0)
    services.retry(team.editor, job)
    work()
    assert (state(job), RunResult.objects.count()) == ("done", 1)
    for move in (services.cancel, services.retry):
        with pytest.raises(ConflictError):
            move(team.editor, job)


def test_a_worker_that_outlives_its_lease_does_not_write_a_second_result(job, work, during_the_work):
    during_the_work(lambda: (lapse(), services.sweep(), work()))
    work()
    assert (state(job), job.attempts, RunResult.objects.count()) == ("done", 2, 1)


def test_a_job_that_keeps_killing_its_worker_fails_with_that_reason(job, work, during_the_work):
    def die():
        raise SystemExit

    for expected in ("queued", "queued", "failed"):
        during_the_work(die)
        with pytest.raises(SystemExit):
            work()
        services.sweep()
        assert state(job) == "running"
        lapse()
        services.sweep()
        assert state(job) == expected
    assert "stopped 3 times" in job.error


def test_a_lost_message_is_sent_again(job, monkeypatch, django_capture_on_commit_callbacks):
    sent = []
    monkeypatch.setattr(run_job, "apply_async", lambda arguments, queue, **more: sent.append((*arguments, queue)))
    lapse()
    with django_capture_on_commit_callbacks(execute=True):
        services.sweep()
        services.sweep()
    assert sent == [(str(job.pk), "standbook-tests-unread")]


def test_a_full_disk_is_named(job, work, during_the_work):
    def fill():
        raise OSError(28, "No space left on device")

    during_the_work(fill)
    work()
    assert state(job) == "failed"
    assert "No space left on device" in job.error


def test_a_failed_job_says_why_on_its_page_and_runs_again(team, project, work, browser_of, settings):
    file = files.attach(team.editor, project, "map.png", b"a map that goes missing")
    editing.save_page(team.editor, project, "project", {"duration_years": 3, "site_map": "map.png"}, 2)
    run, client = runs.start_run(team.editor, project), browser_of(team.editor)
    work()
    (settings.MEDIA_ROOT / file.sha256[:2] / file.sha256).unlink()
    work("pdf")
    url = f"/projects/{project.pk}/runs/1/"
    assert "map.png is missing from the server&#x27;s storage" in client.get(url).text
    blobs.store(b"a map that goes missing")
    run.refresh_from_db()
    assert client.post(f"/jobs/{run.result.pdf_job_id}/retry/", {"next": url})["Location"] == url
    work("pdf")
    assert b"".join(client.get(f"{url}pdf/").streaming_content).startswith(b"%PDF")


def test_health_needs_a_worker(db, client):
    down = client.get("/healthz")
    assert (down.status_code, down.json()) == (
        503,
        {"database": "ok", "worker": "down", "queue": "ok", "storage": "ok"},
    )
    services.sweep()
    assert client.get("/healthz").status_code == 200


def test_a_job_that_runs_out_of_time_fails_with_that_reason_and_writes_nothing(job, work, during_the_work, settings):
    settings.JOB_SECONDS = {"short": 0, "long": 3600}
    during_the_work(services.sweep)
    work()
    assert (state(job), RunResult.objects.count()) == ("failed", 0)
    assert "longer than the 0 seconds" in job.error
