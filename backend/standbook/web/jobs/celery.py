"""The Celery application: `celery -A standbook.web.jobs.celery worker`."""

import os

from celery import Celery
from celery.signals import setup_logging, worker_process_init

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "standbook.web.settings")

app = Celery("standbook")
app.config_from_object("django.conf:settings", namespace="CELERY")


@setup_logging.connect
def _leave_logging_to_django(**details: object) -> None:
    """Celery sets up none of its own once anything listens for this."""


@worker_process_init.connect
def _yield_to_pages(**details: object) -> None:
    """Where a worker shares its processors with the web app, someone who waits for a page comes first."""
    os.nice(10)


@app.task(name="run_job")
def run_job(job_id: str) -> None:
    from standbook.web.jobs import runner  # Models can be imported only once Django is set up.

    runner.run(job_id)


@app.task(name="sweep")
def sweep() -> None:
    from standbook.web.jobs import services

    services.sweep()
