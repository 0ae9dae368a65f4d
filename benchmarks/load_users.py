"""Fills an installation for benchmarks/load.py: ten developers of five users, each signed in and with a project."""

import json
from importlib import import_module


def users():
    from standbook.web.accounts.models import Organisation
    from standbook.web.projects.services import folders
    from tests.web.world import client_of, member

    organisations = [Organisation.objects.create(name=f"Developer {number}", kind="developer") for number in range(10)]
    for number in range(50):
        user = member(f"user{number}", organisation := organisations[number // 5])
        project = folders.create_from_example(user, organisation, "nipawin")
        yield {"number": number, "project": str(project.pk), "session": client_of(user).cookies["sessionid"].value}


import_module("standbook.web.wsgi")
print(json.dumps(list(users())))
