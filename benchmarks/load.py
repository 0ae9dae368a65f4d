"""Fifty signed-in users on loopback, while million-tree imports and PDFs follow one another without a break.

With DATABASE_URL and REDIS_URL it runs docker-compose.yml's commands, and then times jobs on one worker and on two.
Without them it runs `standbook serve`. The users are simulated on the same machine.
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import requests

from tests.composed import Composed
from tests.kept import PASSWORD
from tests.live import Server, own_services, succeeds
from tests.web.forms import values_in

SECONDS, TARGET_MS, PDFS = 90, 500, 8
PAUSES = (5, 2.5)
"""The mean seconds that a user spends between two requests."""
STEPS = ("project", "pools.poplar", "barriers.poplar", "reversibility", "project_stocks.poplar")


def browse(site, user, pause, until):
    """Of ten requests, three save a table, four open a step, and three open another page."""
    draw = random.Random(user["number"])
    session = requests.Session()
    timings = []
    session.trust_env = False
    session.cookies["sessionid"] = user["session"]
    project = f"/projects/{user['project']}/"
    table = f"{site.url}{project}steps/{STEPS[-1]}/"
    form = values_in(session.get(table).text)
    while time.monotonic() + (waited := draw.expovariate(1 / pause)) < until:
        time.sleep(waited)
        start, choice = time.perf_counter(), draw.random()
        if choice < 0.3:
            reply = session.post(table, form | {"f.table.rows.5.trees": draw.randint(3, 400) / 100})
        elif choice < 0.7:
            reply = session.get(f"{site.url}{project}steps/{draw.choice(STEPS)}/", allow_redirects=False)
        else:
            path = draw.choice(["/", "/registry/", f"{project}review/", f"{project}changes/"])
            reply = session.get(site.url + path, allow_redirects=False)
        timings.append((1000 * (time.perf_counter() - start), reply.status_code))
        if choice < 0.3:
            form = values_in(reply.text)
    return timings


def import_trees(site, folder):
    project = f"projects/{site.api('projects/', {'name': 'Large', 'methodology': 'ghg-protocol'})['id']}/"
    roles = ("trees", "plots", "strata")
    for role in roles:
        assert site.upload(f"{project}files/", f"{role}.csv", (folder / f"{role}.csv").read_bytes())[0] == 201
    pages = {"equations": {"method": "crm"}, "inventories": {"inventories": [{"id": "i"}]}}
    for key, answers in (pages | {"inventory.i": {role: {"file": f"{role}.csv"} for role in roles}}).items():
        site.api(f"{project}steps/{key}/", {"answers": answers, "version": 0}, "PUT")
    site.api(f"{project}steps/inventory.i/import/", {})
    site.finished(f"{project}imports/1/", pause=1)


def start_pdf(site):
    runs = f"projects/{site.api('projects/', {'example': 'nipawin'})['id']}/runs/"
    site.api(runs, {})
    return f"{runs}1/"


def under_load(site, users, trees, pause):
    until = time.monotonic() + SECONDS

    def repeat(work):
        done = 0
        while time.monotonic() < until:
            work()
            done += 1
        return done

    with ThreadPoolExecutor(len(users) + 2) as pool:
        imports = pool.submit(repeat, lambda: import_trees(site, trees))
        pdfs = pool.submit(repeat, lambda: site.finished(start_pdf(site), "pdf_job", 1))
        timings = [each for own in pool.map(lambda user: browse(site, user, pause, until), users) for each in own]
    cuts = statistics.quantiles([ms for ms, _ in timings], n=100)
    errors = sum(status != 200 for _, status in timings)
    print(
        f"A request every {pause} s each: {len(timings)} requests, {errors} errors, median {cuts[49]:.0f} ms, 95th "
        f"percentile {cuts[94]:.0f} ms ({'met' if cuts[94] < TARGET_MS and not errors else 'MISSED'}: under "
        f"{TARGET_MS}), beside {imports.result()} imports and {pdfs.result()} PDFs",
        flush=True,
    )


def pdfs_a_minute(site):
    for count in (2, PDFS):  # The first two warm the workers up.
        start = time.perf_counter()
        for run in [start_pdf(site) for _ in range(count)]:
            site.finished(run, "pdf_job", 1)
    return 60 * PDFS / (time.perf_counter() - start)


def main(folder, environment):
    subprocess.run([sys.executable, "-m", "benchmarks.inventory", trees := folder / "trees", "25000"], check=True)
    succeeds(folder, environment, "migrate")
    filling = [sys.executable, "-m", "benchmarks.load_users"]
    users = json.loads(subprocess.check_output(filling, env=environment | {"STANDBOOK_DATA": str(folder / "data")}))
    is_composed = "DATABASE_URL" in environment
    print("PostgreSQL, Redis and gunicorn" if is_composed else "standbook serve, on SQLite", flush=True)
    with Composed(folder, environment, workers=2) if is_composed else Server(folder, environment) as site:
        site.sign_in("user0@example.com", PASSWORD)
        for user in users:
            browse(site, user, 1, 0)
        for pause in PAUSES:
            under_load(site, users, trees, pause)
    for workers in (1, 2) if is_composed else ():
        with Composed(folder, environment, workers) as site:
            site.sign_in("user0@example.com", PASSWORD)
            print(f"Workers: {workers}. Runs with their PDFs: {pdfs_a_minute(site):.1f} a minute", flush=True)


with tempfile.TemporaryDirectory() as scratch, own_services() as services:
    main(Path(scratch), services | {"STANDBOOK_SECRET_KEY": os.urandom(32).hex()})
