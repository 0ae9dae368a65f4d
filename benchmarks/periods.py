"""Time on the server for the pages of a project with 40 monitoring periods, each with its own inventory."""

import os
from datetime import date, timedelta
from importlib import import_module

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
os.environ.pop("DATABASE_URL", None)
import_module("standbook.web.wsgi")

from django.core.management import call_command  # noqa: E402
from django.test import Client  # noqa: E402

from benchmarks.common import milliseconds, report  # noqa: E402
from standbook.files.archive import pack  # noqa: E402
from standbook.files.folder.writing import folder_files  # noqa: E402
from standbook.web.accounts.models import User  # noqa: E402
from standbook.web.administration.services import create_organisation  # noqa: E402
from standbook.web.jobs import runner  # noqa: E402
from standbook.web.jobs.models import Job  # noqa: E402
from standbook.web.projects.services import folders  # noqa: E402
from tests.builders import pages  # noqa: E402
from tests.field import project_with  # noqa: E402
from tests.plantation import NOTHING_HAPPENED, plots_at  # noqa: E402

PERIODS, TARGET_MS = 40, 300


def quarterly():
    given, days = pages(years=20, area_ha=300), [date(2007, 1, 1) + timedelta(91 * each) for each in range(PERIODS + 1)]
    given["project"]["start_date"] = str(days[0])
    given |= {"equations": {"method": "given"}, "inventories": {"inventories": []}, "periods": {"periods": []}}
    files = {}
    for place in range(PERIODS):
        name, last = f"p{place}", str(days[place + 1] - timedelta(1))
        files[f"{name}.csv"] = plots_at(1 + place / 2)
        given["inventories"]["inventories"].append({"id": name, "name": name, "measured_on": last})
        given["periods"]["periods"].append({"id": name, "name": name, "start": str(days[place]), "end": last})
        given[f"inventory.{name}"] = {"trees": {"file": f"{name}.csv"}}
        given[f"period.{name}.a"] = {"closing": name, "target_pct": 15, "data": NOTHING_HAPPENED}
    given["period.p0.a"]["opening"] = "*ex_ante"
    return pack(folder_files(project_with(given, files), files.__getitem__))


def open_page(path):
    page = browser.get(f"/projects/{project.pk}/{path}/")
    assert page.status_code == 200
    assert "22,550" in page.text, "300 ha that hold 20.5 t C each"


call_command("migrate", verbosity=0)
user = User.objects.create_superuser("benchmark@example.com", name="Benchmark")
organisation = create_organisation(user, name="Benchmark", kind="developer", join=True)
project, _ = folders.import_archive(user, organisation, "quarterly.zip", quarterly())
browser = Client(headers={"Host": "localhost"})
browser.force_login(user)
for path in ("monitoring", "steps/period.p39.a") * 2:
    browser.get(f"/projects/{project.pk}/{path}/")
    while job := Job.objects.filter(state="queued").first():
        runner.run(str(job.pk))
report(f"{PERIODS} periods, listed", milliseconds(lambda: open_page("monitoring"), 9), TARGET_MS)
report(f"{PERIODS} periods, the last one's page", milliseconds(lambda: open_page("steps/period.p39.a"), 9), TARGET_MS)
