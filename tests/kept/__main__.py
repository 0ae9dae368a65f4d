import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import django
from django.core.management import call_command

from standbook import __version__
from standbook.examples import example_folders
from tests.cli.running import as_json
from tests.kept import PASSWORD

TARGET = Path(__file__).parent / __version__


def standbook(*arguments):
    subprocess.run([sys.executable, "-m", "standbook", *arguments], check=True)


def fill_an_installation():
    from standbook.web.accounts.models import User
    from standbook.web.demo.story import work_off
    from standbook.web.jobs.leases import move
    from standbook.web.jobs.models import Job
    from tests.web.furnished import furnish
    from tests.web.world import World

    User.objects.create_superuser("administrator@example.com", PASSWORD, name="Test administrator")
    ids = furnish(World())
    work_off("certificate")
    move(Job.objects.all(), "cancel", error="Cancelled, to keep this backup small.")
    (TARGET / "ids.json").write_text(json.dumps(ids, indent=1, default=str) + "\n")


TARGET.mkdir()
with tempfile.TemporaryDirectory() as data:
    os.environ |= {"DJANGO_SETTINGS_MODULE": "standbook.web.settings", "STANDBOOK_DATA": data}
    os.environ |= {"STANDBOOK_URL": "https://standbook.example", "DATABASE_URL": "", "REDIS_URL": ""}
    django.setup()
    call_command("migrate", verbosity=0)
    fill_an_installation()
    standbook("backup", TARGET / "backup.zip")
standbook("example", "ifm-optimised", TARGET / "folder")
standbook("quantify", example_folders()["alberta-worked"], "--period", "second", "--package", TARGET / "package.zip")
totals = {"": as_json("quantify", TARGET / "folder"), "first": as_json("quantify", TARGET / "folder", "--period=first")}
(TARGET / "totals.json").write_text(json.dumps({key: each["totals"] for key, each in totals.items()}, indent=1) + "\n")
