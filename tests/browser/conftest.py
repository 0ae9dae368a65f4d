import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import acting
from tests.browser.acting import sign_in
from tests.live import Server, cancel_jobs, own_services

# The headless shell has no windows and toolbars to draw, and so loads a page in half the time.
NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]

# Long, since a page may wait behind other tests' PDFs. Only a failure waits it out.
PATIENCE_MS = 90_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def chromium():
    path = os.environ.get("STANDBOOK_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    if not path:
        pytest.skip("No Chromium found. Put it on PATH, or set STANDBOOK_CHROMIUM to it.")
    # By module: while Playwright is open, Django refuses to use its database in this thread.
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="session")
def demo_server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    with own_services() as environment, Server(folder, environment, "--demo", first=cancel_jobs) as server:
        cancel_jobs(server)  # By now the demo's last run is quantified, and its PDF has begun.
        server.sign_in()
        yield server
    assert "Traceback" not in server.output


@pytest.fixture
def server(chromium, request):
    """After Chromium, so that no server is started for tests that are skipped."""
    return request.getfixturevalue("demo_server")


@pytest.fixture(autouse=True)
def _axe(request, monkeypatch):
    if request.config.getoption("--no-axe"):
        monkeypatch.setattr(acting, "serious_violations", lambda page: [])


@pytest.fixture
def page_of(chromium, server):
    contexts, faults = [], []

    def signed_in(role="developer"):
        context = chromium.new_context(base_url=server.url, locale="en-US", viewport={"width": 1440, "height": 900})
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        context.set_default_timeout(PATIENCE_MS)
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        page.on("request", lambda sent: sent.url.startswith((server.url, "data:")) or faults.append(sent.url))
        page.on("dialog", lambda dialog: dialog.accept())
        if role:
            sign_in(page, role)
        return page

    yield signed_in
    for context in contexts:
        context.close()
    assert faults == []
