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
