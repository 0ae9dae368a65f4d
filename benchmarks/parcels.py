"""Made-up projects of many parcels: the commands side by side, and then the pages of a server on SQLite."""

import io
import json
import statistics
import tempfile
import threading
import time
import zipfile
from pathlib import Path

import numpy as np
import requests

from benchmarks.common import milliseconds, report, timed_command
from standbook.files.gis.reading import read_layer
from standbook.forest.land.geometry import as_array, common_land
from standbook.forest.land.layer import LayerSource
from standbook.forest.sampling.placement import place_plots
from tests.kept import PASSWORD
from tests.live import Server, own_services, wait_for
from tests.smallholders import TONNES, parcels_file, smallholders

SIZES, VERTICES = (1000, 10_000), 40
PAGES = (
    *(f"steps/{key}/" for key in ("project", "land", "sampling", "inventory.i2007", "period.2007.poplar")),
    *("review/", "monitoring/", "files/", "changes/", "runs/", "runs/1/"),
)


def compare(what, seconds, times):
    ratio = seconds[1] / seconds[0]
    verdict = "met" if ratio <= times else "MISSED"
    print(f"{what:46} {seconds[0]:6.2f} s and {seconds[1]:6.2f} s: {ratio:4.1f} ×, {verdict}: {times} ×", flush=True)


def unpacked(scratch, *size):
    folder = scratch / "-".join(map(str, size))
    zipfile.ZipFile(io.BytesIO(smallholders(*size))).extractall(folder)
    return folder


def period(folder, *options):
    seconds, megabytes, printed = timed_command(["quantify", folder, "--period=2007", *options])
    assert f"{TONNES:,}" in printed.decode()
    return seconds, megabytes


def land_work(count, seed):
    """Seconds to place two plots a parcel, and to find the land shared with a neighbour's that lies a little east."""
    content = parcels_file(count, VERTICES, count // 10)
    layer = read_layer(LayerSource("land.json"), content)
    parcels, strata = layer.parcels("name"), layer.strata("stratum")
    others = read_layer(LayerSource("other.json"), parcels_file(count, VERTICES, 1, east_m=10)).parcels()
    started = time.perf_counter()
    assert len(place_plots(strata, (20,) * len(strata), parcels, seed, 100, on_grid=False)) == 2 * count
    placed = time.perf_counter()
    assert len([*common_land(*(as_array([each.shape for each in own]) for own in (parcels, others)))]) == count
    return placed - started, time.perf_counter() - placed


def commands(scratch):
    detailed = unpacked(scratch, 1000, 700, 500)
    reading = timed_command(["boundary", detailed / "evidence/land.json"])[0]
    seconds, megabytes = period(detailed)
    compare("`boundary`, and the period of 1,000 × 700", (reading, seconds), 4)
    print(f"Its memory: {megabytes:.0f} MB, {'met' if megabytes < 600 else 'MISSED'}: under 600")
    folders = [unpacked(scratch, each, VERTICES, each // 10) for each in SIZES]
    compare("1,000 and 10,000 parcels: the period", [period(each)[0] for each in folders], 12)
    # The smaller take hundredths of a second, so one run of each would measure little but the machine's other work.
    placing, overlapping = np.median([[land_work(each, seed) for each in SIZES] for seed in range(7)], axis=0).T
    compare("Placing plots", placing, 12)
    compare("The overlap check", overlapping, 12)
    compare("The period with its maps and PDF", [period(each, "--pdf", scratch / "a.pdf")[0] for each in folders], 12)


def signed_in(server, email):
    session = requests.Session()
    session.trust_env = False
    url = session.get(f"{server.url}/projects/new/").url
    form = {"login": email, "password": PASSWORD, "csrfmiddlewaretoken": session.cookies["csrftoken"]}
    assert session.post(url, form, allow_redirects=False).status_code == 302
    return session


def pages(server):
    account = {"email": "benchmark@example.com", "password": PASSWORD}
    server.api("setup/", account | {"name": "Benchmark", "organisation": "Benchmark"})
    server.sign_in(**account)
    small = (
        f"{server.url}/projects/{server.api('projects/', {'example': 'nipawin'})['id']}/steps/project_stocks.poplar/"
    )
    browser, other, seen, done = *(signed_in(server, account["email"]) for _ in range(2)), [], threading.Event()

    def browse():
        while not done.wait(0.3):
            reply = other.get(small)
            seen.append((1000 * reply.elapsed.total_seconds(), reply.status_code))

    other.get(small)
    threading.Thread(target=browse, daemon=True).start()
    status, reply = server.upload("projects/import/", "large.zip", smallholders(SIZES[1], VERTICES, SIZES[1] // 10))
    assert status == 201, reply
    project = f"projects/{json.loads(reply)['project']['id']}/"
    wait_for(lambda: all(each["finished_at"] for each in server.api("jobs/")["results"]), pause=1)
    server.api(f"{project}runs/", {"period": "2007"})
    server.finished(f"{project}runs/1/", pause=1)
    done.set()
    slow, errors = statistics.quantiles([ms for ms, _ in seen], n=20)[-1], sum(code != 200 for _, code in seen)
    verdict = "met" if slow < 500 and not errors else "MISSED"
    print(f"Another project's page meanwhile: 95th percentile {slow:.0f} ms, {errors} errors, {verdict}: under 500 ms")
    wait_for(lambda: server.api(f"{project}runs/1/")["pdf_job"]["finished_at"], 900, 2)
    for path in PAGES:
        url = f"{server.url}/{project}{path}"
        wait_for(lambda url=url: "data-working" not in browser.get(url).text, pause=1)
        report(f"10,000 parcels, {path}", milliseconds(lambda url=url: browser.get(url).raise_for_status(), 5), 300)


with tempfile.TemporaryDirectory() as folder, own_services() as environment:
    commands(Path(folder))
    with Server(Path(folder), environment) as running:
        pages(running)
