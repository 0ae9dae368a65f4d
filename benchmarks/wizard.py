"""Time on the server for each wizard page, on SQLite, through all the middleware.

"Opened" is a page of a project as it stands. "Saved" changes a number and redraws the page, charts included.
"""

import itertools
import os
from importlib import import_module
from urllib.parse import urlencode

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
os.environ.pop("DATABASE_URL", None)
import_module("standbook.web.wsgi")

from django.core.management import call_command  # noqa: E402
from django.test import Client  # noqa: E402

from benchmarks.common import large_pages, milliseconds, report  # noqa: E402
from standbook.web.accounts.models import User  # noqa: E402
from standbook.web.administration.services import create_organisation  # noqa: E402
from standbook.web.projects.services import drafts, editing, folders  # noqa: E402
from tests.web.forms import values_in  # noqa: E402

TARGET_MS = 150


def measure(client, title, project, edited_page):
    def url(key):
        return f"/projects/{project.pk}/steps/{key}/"

    def open_page(key):
        assert client.get(url(key)).status_code == 200

    keys = {sheet.step.key: key for key, sheet in drafts.load(project).sheets.items() if not sheet.why_not_needed}
    timings = {step: milliseconds(lambda key=key: open_page(key), 9) for step, key in keys.items()}
    ranked = sorted(timings, key=timings.get)
    for which, step in (("typical", ranked[len(ranked) // 2]), ("slowest", ranked[-1])):
        report(f"{title}, opened, {which} step ({step})", timings[step], TARGET_MS)

    form, stocks = {}, itertools.count(30)

    def retype():
        form.update(values_in(client.get(url(edited_page)).text), **{"f.table.rows.5.trees": next(stocks)})

    def save():
        body = urlencode(form)
        assert client.post(url(edited_page), body, "application/x-www-form-urlencoded").status_code == 200

    report(f"{title}, saved (project_stocks)", milliseconds(save, 9, retype), TARGET_MS)


call_command("migrate", verbosity=0)
user = User.objects.create_superuser("benchmark@example.com", name="Benchmark")
organisation = create_organisation(user, name="Benchmark", kind="developer", join=True)
browser = Client(headers={"Host": "localhost"})
browser.force_login(user)
measure(browser, "Nipawin", folders.create_from_example(user, organisation, "nipawin"), "project_stocks.poplar")
large = folders.create_empty(user, organisation, "ghg-protocol", "Large")
for page, answers in large_pages().items():
    editing.save_page(user, large, page, answers, int(page == "project"))
measure(browser, "100 × 50", large, "project_stocks.a")
