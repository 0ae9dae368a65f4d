"""Real processes, and real faults. Each test ends with `standbook audit`."""

import contextlib
import functools
import http.client
import os
import resource
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

import kombu
import psycopg
import pytest

from tests.kept import PASSWORD
from tests.live import Server, free_port, is_running, succeeds, wait_for


@pytest.fixture(autouse=True)
def _audited(tmp_path, environment, ids):
    yield
    succeeds(tmp_path, environment, "audit")


@contextlib.contextmanager
def serving(folder, environment, role="developer"):
    with Server(folder, environment) as server:
        server.sign_in(f"{role}@example.com", PASSWORD)
        yield server


def stopped_between_transactions(group, database_url):
    """A worker that is stopped with a lock in its hand would hold up the requests too."""
    os.killpg(group, signal.SIGSTOP)
    with psycopg.connect(database_url, autocommit=True) as database:
        others = "datname = current_database() AND pid <> pg_backend_pid() AND backend_type = 'client backend'"
        is_busy = database.execute(f"SELECT FROM pg_stat_activity WHERE {others} AND state <> 'idle'").rowcount
    if is_busy:
        os.killpg(group, signal.SIGCONT)
    return not is_busy


def start_run(server, ids):
    runs = f"projects/{ids['project_id']}/runs/"
    return f"{runs}{server.api(runs, {'period': '2007'})['number']}/"


def in_mid_pdf(server, ids):
    run = start_run(server, ids)
    wait_for(lambda: (job := server.api(run)["pdf_job"]) and job["state"] == "running")
    return run


def assert_printed(server, run, attempts):
    assert server.finished(run, "pdf_job")["pdf_job"]["attempts"] in attempts
    assert server.request(f"/api/v1/{run}pdf/")[1].startswith(b"%PDF")


def retire(server, ids):
    given = {"quantity": 1, "beneficiary": "B", "reason": "R"}
    return server.request(f"/api/v1/credits/{ids['account_id']}/batches/{ids['batch']}/retire/", given)[0]


def retired(server, ids):
    return server.api(f"credits/{ids['account_id']}/")["retired"]


def test_a_worker_is_killed_in_mid_job(tmp_path, environment, ids):
    with serving(tmp_path, environment) as server:
        run = in_mid_pdf(server, ids)
        os.killpg(server.worker_group(), signal.SIGKILL)
        assert_printed(server, run, [2])


def test_everything_is_killed_while_credits_are_being_retired(tmp_path, environment, ids):
    acknowledged = []

    def keep_retiring():
        with contextlib.suppress(OSError, http.client.HTTPException):
            while True:
                acknowledged.append(retire(server, ids))

    with serving(tmp_path, environment) as server, ThreadPoolExecutor() as pool:
        run, workers = in_mid_pdf(server, ids), server.worker_group()
        pool.submit(keep_retiring)
        wait_for(lambda: len(acknowledged) >= 3)
        os.killpg(workers, signal.SIGKILL)
        server.stop(signal.SIGKILL)
    wait_for(lambda: not is_running(workers))
    with serving(tmp_path, environment) as server:
        assert set(acknowledged) == {200}
        assert retired(server, ids) - len(acknowledged) in (0, 1)
        assert_printed(server, run, [2])

        def certificates():
            return [
                each["state"] for each in server.api("jobs/?page_size=500")["results"] if each["kind"] == "certificate"
            ]

        wait_for(lambda: certificates() == ["done"] * retired(server, ids))


@contextlib.contextmanager
def disk_full(*processes):
    """The kernel refuses them any write to a file."""
    for size in (0, resource.RLIM_INFINITY):
        for each in processes:
            # A worker may end a child of its own at any time.
            with contextlib.suppress(ProcessLookupError):
                resource.prlimit(each, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))
        if not size:
            yield


def processes_in(group):
    return [*map(int, subprocess.check_output(["pgrep", "-g", str(group)]).split())]


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="Only Linux can limit a running process")
def test_the_disk_fills(tmp_path, environment, ids):
    files = f"projects/{ids['project_id']}/files/"
    with serving(tmp_path, environment) as server:
        before = server.api(files)["count"]
        with disk_full(server.process.pid):
            status, reply = server.upload(files, "new.txt", b"New")
            assert (status, server.health()["storage"]) == (503, "down"), reply
            retirements = int(retire(server, ids) == 200)
        assert (server.api(files)["count"], retired(server, ids)) == (before, retirements)
        assert server.upload(files, "new.txt", b"New")[0] == 201

        run = in_mid_pdf(server, ids)
        with disk_full(*processes_in(server.worker_group())):
            # With SQLite on that disk, not even the failure can be recorded, and the worker falls silent.
            wait_for(lambda: server.api(run)["pdf_job"]["state"] == "failed" or server.health()["worker"] == "down")
        if (job := wait_for(lambda: (job := server.api(run)["pdf_job"])["finished_at"] and job))["state"] == "failed":
            assert "File too large" in job["error"]
            server.api(f"jobs/{job['id']}/retry/", {})
        assert_printed(server, run, [1, 2])


@contextlib.contextmanager
def own_redis(port, folder):
    options = ["--port", str(port), "--bind", "127.0.0.1", "--save", "", "--dir", folder]
    with subprocess.Popen(["redis-server", *options], stdout=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.mark.services
def test_a_worker_takes_more_jobs_after_redis_died_before_an_acknowledgement(tmp_path, settings):
    port, options = free_port(), settings.CELERY_BROKER_TRANSPORT_OPTIONS
    with own_redis(port, tmp_path) as redis:
        broker = kombu.Connection(f"redis://127.0.0.1:{port}/0", transport_options=options)
        queue = broker.ensure_connection(interval_start=0.1, interval_step=0, timeout=60).SimpleQueue("jobs")
        queue.consumer.qos(prefetch_count=1)
        queue.put("A job")
        message = queue.get(timeout=60)
        redis.kill()
        redis.wait()
        with contextlib.suppress(*broker.connection_errors):
            message.ack()
        assert message.channel.qos.can_consume()


@pytest.mark.services
def test_redis_restarts_empty(tmp_path, environment, ids):
    port = free_port()
    redis = functools.partial(own_redis, port, tmp_path)
    with redis() as first, serving(tmp_path, environment | {"REDIS_URL": f"redis://127.0.0.1:{port}/0"}) as server:
        workers = server.worker_group()
        wait_for(lambda: stopped_between_transactions(workers, environment["DATABASE_URL"]))
        run = start_run(server, ids)
        first.kill()
        first.wait()
        os.killpg(workers, signal.SIGCONT)
        assert (server.health()["queue"], retire(server, ids)) == ("down", 200)
        with redis():
            assert server.finished(run)["job"]["attempts"] == 1
            assert_printed(server, run, [1])
            wait_for(lambda: set(server.health().values()) == {"ok"})
        assert retired(server, ids) == 1


@pytest.mark.services
def test_the_database_connection_drops_during_an_issuance(tmp_path, environment, ids):
    approve, url = f"/api/v1/cases/{ids['case_id']}/approve/", environment["DATABASE_URL"]
    inserting = "SELECT pid FROM pg_locks WHERE relation = 'registry_entry'::regclass AND NOT granted"
    with serving(tmp_path, environment, "approver") as server, ThreadPoolExecutor() as pool:
        with psycopg.connect(url) as connection:
            # The issuance, its batches and its transaction are written, and its entries wait.
            connection.execute("LOCK registry_entry IN SHARE MODE")
            reply = pool.submit(server.request, approve, {})
            connection.execute(
                "SELECT pg_terminate_backend(%s)", wait_for(lambda: connection.execute(inserting).fetchone())
            )
        assert reply.result()[0] == 503
        assert server.api(f"public/projects/{ids['code']}/")["credits"]["issued"] == 11_000
        assert [server.request(approve, {})[0] for _ in range(2)] == [200, 409]
        assert server.api(f"public/projects/{ids['code']}/")["credits"]["issued"] == 22_000
