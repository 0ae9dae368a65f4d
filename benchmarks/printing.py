"""A plan's PDF as a warm worker makes it, in turn with WeasyPrint alone on the same HTML."""

import os
import statistics
import time
from importlib import import_module
from unittest import mock

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
os.environ.pop("DATABASE_URL", None)
import_module("standbook.web.wsgi")

from django.core.management import call_command  # noqa: E402
from weasyprint import HTML  # noqa: E402
from weasyprint.text.fonts import FontConfiguration  # noqa: E402

from standbook.reports import pdf  # noqa: E402
from standbook.reports.engine import collecting_seldom  # noqa: E402
from standbook.web.accounts.models import User  # noqa: E402
from standbook.web.administration.services import create_organisation  # noqa: E402
from standbook.web.jobs import runner  # noqa: E402
from standbook.web.projects.models import Run  # noqa: E402
from standbook.web.projects.services import folders, runs  # noqa: E402

REPEATS, TARGET = 3, 1.2


def in_turn(example):
    """The seconds of the whole job and of WeasyPrint alone, and the pages."""
    run = runs.start_run(user, folders.create_from_example(user, organisation, example))
    runner.run(str(run.job_id))
    runs.stored_report.cache_clear()
    with mock.patch.object(pdf, "HTML", wraps=HTML) as given:
        started = time.perf_counter()
        runner.run(str(Run.objects.get(pk=run.pk).result.pdf_job_id))
        made = time.perf_counter()
    assert runs.pdf_of(Run.objects.get(pk=run.pk)).startswith(b"%PDF")
    pages, options = 0, {"pdf_variant": "pdf/a-3b"}
    with collecting_seldom():
        for call in given.call_args_list:
            document = HTML(**call.kwargs).render(font_config=FontConfiguration(), **options)
            document.write_pdf(**options)
            pages += len(document.pages)
    return made - started, time.perf_counter() - made, pages


call_command("migrate", verbosity=0)
user = User.objects.create_superuser("benchmark@example.com", name="Benchmark")
organisation = create_organisation(user, name="Benchmark", kind="developer", join=True)
for name in ("nipawin", "vm0047-worked"):
    _, *timings = (in_turn(name) for _ in range(REPEATS + 1))
    job, alone, pages = map(statistics.median, zip(*timings, strict=True))
    verdict = "met" if job <= TARGET * alone else "MISSED"
    print(f"{name}, {pages} pages: {job:.1f} s, WeasyPrint {alone:.1f} s: {job / alone:.2f} ×, {verdict}: {TARGET} ×")
