"""The registry's pages with 10,000 made-up projects and a million ledger entries, and their queries with 100.

It uses PostgreSQL if DATABASE_URL is set. The rows are written in bulk, so their hashes are not a chain.
"""

import os
import tempfile
from importlib import import_module

from benchmarks.common import milliseconds, report
from tests.live import own_services

TARGET_MS = 200


def measure():
    from django.core.management import call_command
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from benchmarks.registry_rows import Rows
    from standbook.web.registry.models import Claim, Entry
    from standbook.web.registry.overlaps import overlaps_of

    call_command("migrate", verbosity=0)
    rows = Rows()
    client = Client(headers={"Host": "localhost"})
    client.force_login(rows.staff)

    def page(url):
        def get():
            assert client.get(url).status_code == 200

        return get

    def overlap_check():
        assert len(overlaps_of(Claim.objects.get(project__listing=50))) == 2

    targets = {
        "The project list": page("/registry/"),
        "The project list, searched": page("/registry/?q=forest+7"),
        "A project's balance": page("/registry/projects/SB50/"),
        "The largest holder's balance": page(f"/credits/{rows.holders[0].pk}/"),
        "A serial's look-up": page("/registry/serials/?serial=500042"),
        "The overlap check": overlap_check,
    }
    others = {"A page of blocks": page("/api/v1/public/blocks/"), "The buffer pool": page("/registry/buffer/")}
    queries = {}
    for projects in (100, 10_000):
        rows.grow_to(projects)
        if connection.vendor == "postgresql":
            connection.cursor().execute("VACUUM ANALYZE")  # As autovacuum would have, by now.
        for name, action in (targets | others).items():
            with CaptureQueriesContext(connection) as captured:
                action()
            queries.setdefault(name, []).append(len(captured))
    print(f"{connection.vendor}: {Entry.objects.count():,} entries, {rows.holders[0].entries.count():,} of one holder")
    for name, action in (targets | others).items():
        what = "{}, {} queries, and with 100 projects {}".format(name, *reversed(queries[name]))
        report(what, milliseconds(action, 9), TARGET_MS if name in targets else None)


with tempfile.TemporaryDirectory() as data, own_services() as environment:
    os.environ |= environment | {"STANDBOOK_DATA": data}
    import_module("standbook.web.wsgi")
    measure()
