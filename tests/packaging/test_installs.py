"""Installs Standbook as a user would, in an environment of its own. This needs a package index."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.live import Server, own_services
from tests.nipawin import assert_matches

pytestmark = pytest.mark.packaging

CHECKOUT = Path(__file__).parents[2]


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_works_outside_the_checkout(source, tmp_path):
    requirement = f"git+{CHECKOUT.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path / "dist", CHECKOUT, cwd=tmp_path)
        (requirement,) = (tmp_path / "dist").glob("*.whl")
    run(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    options = ("--no-compile", "--constraint", CHECKOUT / "requirements.txt")
    run(tmp_path / "venv/bin/pip", "install", *options, requirement, cwd=tmp_path)
    standbook = tmp_path / "venv/bin/standbook"
    run(standbook, "example", "nipawin", "example", cwd=tmp_path)
    assert_matches("nipawin", json.loads(run(standbook, "quantify", "example", "--json", cwd=tmp_path)))
    with own_services() as environment, Server(tmp_path, environment, "--demo", command=[standbook]) as server:
        for path in ("/accounts/login/", "/static/js/wizard.js", "/static/fonts/SourceSansPro-Regular.ttf"):
            assert server.request(path)[0] == 200
        server.sign_in()
        demo_run = f"projects/{server.api('projects/')['results'][0]['id']}/runs/1/"
        assert_matches("nipawin", server.finished(demo_run, "pdf_job")["result"])
