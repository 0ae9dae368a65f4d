"""`standbook serve`, as real processes."""

import signal
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from standbook.examples import example_folders
from tests.live import PASSWORD, Server, cancel_jobs, is_running, own_services, wait_for
from tests.nipawin import EXPECTED, assert_matches


@pytest.fixture
def environment():
    with own_services() as found:
        yield found


def test_the_demo_runs_every_example_and_starts_twice(tmp_path, environment):
    with Server(tmp_path, environment, "--demo") as server:
        assert PASSWORD in server.output
        server.sign_in()
        demo_run = f"projects/{server.api('projects/')['results'][0]['id']}/runs/1/"
        assert [each["state"] for each in server.api("reviews/")["results"]].count("in_review") == 2
        assert [each["state"] for each in server.api("cases/")["results"]].count("waiting") == 1
        assert {each["status"] for each in server.api("public/blocks/")["results"]} == {"held", "retired", "buffer"}
        kept = server.finished(demo_run)["pdf_job"]["id"]
        cancel_jobs(server, but=kept)
        server.finished(demo_run, "pdf_job")

        for name in EXPECTED:
            runs = f"projects/{server.api('projects/', {'example': name})['id']}/runs/"
            server.api(runs, {})
            run = server.finished(f"{runs}1/")
            assert_matches(name, run["result"])
            server.request(f"/api/v1/jobs/{run['pdf_job']['id']}/cancel/", {})
        assert server.request("/healthz", headers={"X-Forwarded-For": "192.0.2.1"})[0] == 403
        assert server.request("/healthz", headers={"Host": "elsewhere.example"})[0] == 400
        workers = server.worker_group()
        assert server.stop(signal.SIGINT) == 0
        wait_for(lambda: not is_running(workers), 10)
    key_file = tmp_path / "data" / "secret-key"
    key = key_file.read_text()
    assert key_file.stat().st_mode & 0o077 == 0

    with Server(tmp_path, environment, "--demo") as again:
        again.token = server.token
        assert again.api("projects/")["count"] == len(example_folders()) + len(EXPECTED)
        assert again.request(f"/api/v1/{demo_run}pdf/")[1].startswith(b"%PDF")
        assert key_file.read_text() == key
        workers = again.worker_group()
        again.stop(signal.SIGKILL)
        wait_for(lambda: not is_running(workers), 10)


def test_a_first_start_leads_to_the_administrator_and_racing_edits_have_one_winner(tmp_path, environment):
    with Server(tmp_path, environment) as server:
        assert "create the first administrator" in server.output
        assert b"Create the first administrator" in server.request("/")[1]
        account = {"email": "first@example.com", "password": "a long enough password"}
        server.api("setup/", account | {"name": "Test administrator", "organisation": "Test developer"})
        server.sign_in(**account)
        project = server.api("projects/", {"name": "Race", "methodology": "ghg-protocol"})["id"]

        def edit(number):
            body = {"answers": {"buffer_pct": number}, "version": 0}
            return server.request(f"/api/v1/projects/{project}/steps/reversibility/", body, "PUT")[0]

        with ThreadPoolExecutor(8) as pool:
            assert sorted(pool.map(edit, range(8))) == [200] + [409] * 7
    assert "Traceback" not in server.output
    refused = Server(tmp_path, environment, "--demo")
    assert refused.process.wait(60) == 2
    assert "in real use" in refused.output


def test_what_prevents_a_start_is_said_plainly(tmp_path, environment):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        busy = Server(tmp_path, environment, "--port", str(taken.getsockname()[1]))
        public = Server(tmp_path, environment | {"STANDBOOK_URL": "https://standbook.example"}, "--demo")
        no_database = Server(tmp_path, environment | {"DATABASE_URL": f"postgres:///absent?host={tmp_path}"})
        for server, cause in (
            (busy, "Try --port"),
            (public, "loopback only"),
            (no_database, "database cannot be used"),
        ):
            assert server.process.wait(60) == 2
            assert cause in server.output
            assert "Traceback" not in server.output
