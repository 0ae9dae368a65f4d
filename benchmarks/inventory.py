"""A million made-up trees: the command beside a process that only parses the file, and then the web app."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.live import Server, own_services, wait_for

REPEATS = 9
FORMS = {
    "FIA's columns": ("trees.csv", ""),
    "plain column names": ("plain.csv", ""),
    "plain names and decimal commas": ("commas.csv", "separator=';', decimal_comma=True"),
}
"""The same trees in each file, with what Polars has to be told to parse it."""


def write_files(folder, plots):
    """Forty trees a plot, in each form. About one in twelve is dead or cut, and a tenth are saplings."""
    import numpy as np
    import polars as pl

    folder.mkdir()
    draw, count = np.random.default_rng(1), 40 * plots
    inches = np.round(1 + draw.gamma(3, 3.2, count), 1)
    feet = np.round(4.5 + 95 * (1 - np.exp(-0.08 * inches)) * draw.uniform(0.8, 1.2, count)).astype(int)
    status = pl.col("STATUSCD")
    size = pl.col("DIA")
    place = pl.int_range(pl.len())
    species = draw.choice([12, 68, 126, 129, 261, 316, 318, 371, 372, 403, 531, 541, 693, 802, 806, 833, 837], count)
    columns = {
        "SPCD": species,
        "STATUSCD": draw.choice([1, 2, 3], count, p=[0.92, 0.07, 0.01]),
        "DIA": inches,
        "HT": feet,
    }
    trees = pl.DataFrame(columns).select(
        plot=pl.format("p-{}", (place // 40).cast(pl.String).str.zfill(6)),
        tree=pl.format("{}-{}", place % 40 // 10 + 1, place % 10 + 1),
        SPCD="SPCD",
        STATUSCD=status,
        STANDING_DEAD_CD=pl.when(status == 2).then(1),
        DECAYCD=pl.when(status == 2).then(place % 5 + 1),
        DIA=size,
        HT="HT",
        CULL=pl.when(size >= 5).then(place % 7),
        TPA_UNADJ=pl.when(size >= 5).then(6.018046).otherwise(74.965282),
        VOLCFSND=pl.when(size >= 5).then((0.0021 * size**2 * pl.col("HT")).round(6)),
    )
    trees.write_csv(folder / "trees.csv")
    plain = trees.select(
        "plot",
        "tree",
        species="SPCD",
        status=status.replace_strict({1: "live", 2: "dead", 3: "cut"}),
        standing=pl.when(status == 2).then(pl.lit("yes")),
        decay_class="DECAYCD",
        dbh_cm=(size * 2.54).round(1),
        height_m=(pl.col("HT") * 0.3048).round(1),
        cull_pct="CULL",
        trees_per_ha=(pl.col("TPA_UNADJ") * 2.47105).round(3),
        volume_m3=(pl.col("VOLCFSND") * 0.0283168).round(4),
    )
    plain.write_csv(folder / "plain.csv")
    plain.write_csv(folder / "commas.csv", separator=";", decimal_comma=True)
    listed = (
        f"p-{each:06},{'ABC'[each % 3]},{41 + each % 997 / 1000},{-71 - each % 991 / 1000},2020-06-{each % 28 + 1:02}\n"
        for each in range(plots)
    )
    (folder / "plots.csv").write_text("plot,stratum,latitude,longitude,measured_on\n" + "".join(listed))
    (folder / "strata.csv").write_text("stratum,area_ha\nA,30000\nB,20000\nC,10000\n")


def once(arguments, folder):
    """Seconds, and the most memory held, in MB."""
    # An installed package has its bytecode.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    environment["PYTHONPYCACHEPREFIX"] = str(folder.parent / "bytecode")
    start = time.perf_counter()
    process = subprocess.Popen(
        arguments, cwd=folder, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def side_by_side(folder, repeats, file="trees.csv", told=""):
    command = [Path(sys.executable).with_name("standbook"), "inventory", file, "--plots=plots.csv"]
    parsing = [sys.executable, "-c", f"import polars; polars.read_csv('{file}', {told})"]
    both = (parsing, [*command, "--strata=strata.csv", "--method=crm", "--json"])
    _, *runs = ([once(each, folder) for each in both] for _ in range(repeats + 1))
    return [(statistics.median(run[side][0] for run in runs), max(run[side][1] for run in runs)) for side in (0, 1)]


def upload_to_result(folder):
    """From the first byte uploaded until the step, with all its tables and charts, has been fetched."""
    with own_services() as environment, Server(folder, environment) as server:
        account = {"email": "benchmark@example.com", "password": "a long enough password"}
        server.api("setup/", account | {"name": "Benchmark", "organisation": "Benchmark"})
        server.sign_in(**account)
        project = f"projects/{server.api('projects/', {'name': 'Large', 'methodology': 'ghg-protocol'})['id']}/"
        for key, answers in {"equations": {"method": "crm"}, "inventories": {"inventories": [{"id": "i"}]}}.items():
            server.api(f"{project}steps/{key}/", {"answers": answers, "version": 0}, "PUT")
        start = time.perf_counter()
        step = f"{project}steps/inventory.i/"
        roles = ("trees", "plots", "strata")
        for role in roles:
            assert server.upload(f"{project}files/", f"{role}.csv", (folder / f"{role}.csv").read_bytes())[0] == 201
        server.api(step, {"answers": {role: {"file": f"{role}.csv"} for role in roles}, "version": 0}, "PUT")
        server.api(f"{step}columns/")
        server.api(f"{step}import/", {})
        wait_for(lambda: server.api(f"{project}imports/1/")["job"]["finished_at"])
        assert "Carbon by pool" in json.dumps(server.api(step)["insight"])
        return time.perf_counter() - start


def verdict(what, value, most, unit):
    print(f"{what:58} {value:8.2f} {unit:3} {'met' if value <= most else 'MISSED'}: at most {most}", flush=True)


def main(root):
    timings = {}
    for plots in (2_500, 25_000, 250_000):
        folder = root / str(plots)
        # In a process of its own, since a child is charged with its parent's memory.
        subprocess.run([sys.executable, "-m", "benchmarks.inventory", folder, str(plots)], check=True)
        parsed, timings[plots] = side_by_side(folder, REPEATS if plots < 100_000 else 3)
        print(
            f"{40 * plots:>10,} trees: parsing alone {parsed[0]:.2f} s, {parsed[1]:.0f} MB; the command "
            f"{timings[plots][0]:.2f} s, {timings[plots][1]:.0f} MB"
        )
        if plots == 25_000:
            for name, form in FORMS.items():
                alone, whole = (seconds for seconds, _ in side_by_side(folder, REPEATS, *form))
                verdict(f"In {name}: {whole:.2f} s against {alone:.2f} s", whole / alone, 1.8, "×")
            verdict("A million trees, memory", timings[plots][1], 600, "MB")
        if plots // 10 in timings:
            for place, what in enumerate(("time", "memory")):
                verdict(f"Ten times the trees, {what}", timings[plots][place] / timings[plots // 10][place], 11, "×")
    verdict("A million trees, upload to result", upload_to_result(root / "25000"), 10, "s")


if sys.argv[1:]:
    write_files(Path(sys.argv[1]), int(sys.argv[2]))
else:
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
