import json
import os
import re
import runpy
import signal
import subprocess
import sys

import boto3
import pytest
from moto.server import ThreadedMotoServer

from tests.composed import CHECKOUT, SERVICES, Composed
from tests.kept import KEPT
from tests.live import wait_for
from tests.nipawin import assert_matches

ACCOUNT = {"email": "first@example.com", "password": "a long enough password"}


def test_djangos_checks_for_a_deployment_pass(tmp_path, environment):
    settings = {"STANDBOOK_URL": "https://standbook.example", "STANDBOOK_DATA": str(tmp_path)}
    command = [sys.executable, CHECKOUT / "manage.py", "check", "--deploy", "--fail-level", "DEBUG"]
    assert "no issues (0 silenced)" in subprocess.check_output(command, env=environment | settings, text=True)


def test_the_compose_file_has_no_default_secret_and_passes_on_the_settings():
    given = SERVICES["web"]["environment"]
    for value in (
        given["STANDBOOK_SECRET_KEY"],
        given["DATABASE_URL"],
        SERVICES["postgres"]["environment"]["POSTGRES_PASSWORD"],
    ):
        assert re.search(r"\$\{\w+:\?", value)
    read = re.findall(r'env\.\w+\("(\w+)"', (CHECKOUT / "backend/standbook/web/settings.py").read_text())
    assert set(read) - set(given) == {f"STANDBOOK_{each}" for each in ("DATA", "LOCAL_URL", "DEMO", "DEBUG", "QUEUE")}


def gunicorn_settings(monkeypatch, cores, given=""):
    monkeypatch.setattr(os, "cpu_count", lambda: cores)
    monkeypatch.setenv("WEB_CONCURRENCY", given)
    return runpy.run_module("standbook.web.gunicorn_settings")


@pytest.mark.parametrize(("cores", "given", "connections"), [(None, "", 4), (2, "", 8), (128, "", 32), (2, "12", 48)])
def test_the_web_processes_leave_connections_for_the_workers(monkeypatch, cores, given, connections):
    found = gunicorn_settings(monkeypatch, cores, given)
    assert found["workers"] * found["threads"] == connections


@pytest.mark.parametrize("given", ["0", "-1", "many"])
def test_a_wrong_number_of_processes_is_explained(monkeypatch, given):
    with pytest.raises(SystemExit, match="WEB_CONCURRENCY must be a whole number"):
        gunicorn_settings(monkeypatch, 2, given)


@pytest.fixture
def bucket():
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    endpoint = f"http://127.0.0.1:{server.get_host_and_port()[1]}"
    keys = {"aws_access_key_id": "test", "aws_secret_access_key": "the-buckets-secret"}
    boto3.client("s3", "us-east-1", endpoint_url=endpoint, **keys).create_bucket(Bucket="files")
    settings = {"STANDBOOK_S3_BUCKET": "files", "STANDBOOK_S3_ENDPOINT": endpoint, "AWS_DEFAULT_REGION": "us-east-1"}
    yield server, settings | {name.upper(): each for name, each in keys.items()} | {"AWS_EC2_METADATA_DISABLED": "true"}
    server.stop()


def test_the_documented_restore_reads_a_pipe_and_fills_a_bucket(tmp_path, environment, bucket):
    """The container's user cannot open the file itself. The installation has been migrated, as one that was started."""
    page = (CHECKOUT / "docs/deploying.md").read_text()
    words = re.search(r"^docker compose run --rm -T migrate (.+) < today.zip$", page, re.MULTILINE)[1].split()
    site = Composed(tmp_path, environment | bucket[1])
    assert site.run("migrate")[0] == 0
    status, said = site.run("migrate", words, b"Not a zip")
    assert (status, "Standard input is not a backup" in said) == (2, True)
    status, said = site.run("migrate", words, (KEPT[0] / "backup.zip").read_bytes())
    assert (status, "Both hold" in said) == (0, True), said
    assert [each for each in tmp_path.glob("*/files/**/*") if each.is_file()] == []


@pytest.mark.services
def test_the_compose_commands_work_together_with_no_shared_disk(tmp_path, environment, bucket):
    site = Composed(tmp_path, environment | bucket[1] | {"WEB_CONCURRENCY": "2"})
    status, said = site.run("migrate")
    assert status == 0, said
    with site:
        for name in ("web", "worker"):
            assert site.run(name, SERVICES[name]["healthcheck"]["test"][1:])[0] == 0
        setting_up = ACCOUNT | {"name": "Test administrator", "organisation": "Test developer"}
        assert site.request("/api/v1/setup/", setting_up)[0] in (400, 403)
        site.api("setup/", setting_up | {"code": said.split()[-1]})
        site.sign_in(**ACCOUNT)
        assert site.request("/static/js/wizard.js")[0] == 200

        # The worker for long jobs is stuck, and a run is quantified all the same.
        os.killpg(site.processes["worker.0"].pid, signal.SIGSTOP)
        runs = f"projects/{site.api('projects/', {'example': 'nipawin'})['id']}/runs/"
        site.api(runs, {})
        assert_matches("nipawin", site.finished(f"{runs}1/")["result"])
        assert site.api(f"{runs}1/")["pdf_job"]["state"] == "queued"
        os.killpg(site.processes["worker.0"].pid, signal.SIGCONT)
        site.finished(f"{runs}1/", "pdf_job")
        assert site.request(f"/api/v1/{runs}1/pdf/")[1].startswith(b"%PDF")
        assert [each for each in tmp_path.glob("*/files/**/*") if each.is_file()] == []
        assert "Wrote" in site.run("web", ["standbook", "backup", "backup.zip"])[1]
        assert "Both hold" in site.run("web", ["standbook", "audit"])[1]

        site.request("/invitations/an-invitations-secret/")
        bucket[0].stop()
        site.processes["scheduler"].terminate()
        wait_for(lambda: site.health() == {"database": "ok", "worker": "down", "queue": "ok", "storage": "down"})
        assert site.run("worker", ["standbook", "health"])[0] == 1

    lines = [line for name in site.names for line in site.log_of(name).splitlines()]
    secrets = (site.token, ACCOUNT["password"], "the-buckets-secret", "an-invitations-secret")
    assert [each for each in lines if any(secret in each for secret in secrets)] == []
    assert [each for each in lines if not each.startswith("{")] == []
    assert {"/api/v1/auth/token/", "/invitations/<slug:secret>/"} <= {json.loads(each).get("route") for each in lines}
