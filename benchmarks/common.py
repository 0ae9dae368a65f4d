"""Timing, and the large made-up project that the benchmarks share."""

import os
import random
import statistics
import subprocess
import sys
import time

from tests.builders import pages, pools, with_standard

POOLS = ("trees", "roots", "soil")


def milliseconds(action, repeats=21, before=lambda: None):
    """The median and the slowest of several runs, after one to warm up."""
    times = []
    for _ in range(repeats + 1):
        before()
        start = time.perf_counter()
        action()
        times.append((time.perf_counter() - start) * 1000)
    return statistics.median(times[1:]), max(times[1:])


def report(what, timing, target_ms):
    median, slowest = timing
    verdict = "" if target_ms is None else f"  {'met' if median < target_ms else 'MISSED'}: under {target_ms} ms"
    print(f"{what:58} median {median:6.1f} ms, slowest {slowest:6.1f} ms{verdict}", flush=True)


def large_pages(**provenance):
    """100 years and 50 candidates, each with a yearly table of three pools."""
    draw = random.Random(1)

    def stocks():
        rates = {pool: draw.uniform(0, 2) for pool in POOLS}
        rows = [
            {"year": year} | {pool: round(20 + rate * year + draw.random(), 2) for pool, rate in rates.items()}
            for year in range(101)
        ]
        return {pool: {"method": "table"} for pool in POOLS} | {"table": {"rows": rows, **provenance}}

    candidates = {f"c{number}": (draw.randint(100, 100_000), stocks()) for number in range(50)}
    given = with_standard(pages(years=100, project=stocks()), candidates, "lower_percentile")
    return given | {"pools.a": pools(*POOLS)}


def timed_command(options):
    """The seconds and the peak megabytes of a `standbook` command, and what it printed."""
    started = time.perf_counter()
    command = subprocess.Popen([sys.executable, "-m", "standbook", *map(str, options)], stdout=subprocess.PIPE)
    printed = command.stdout.read()
    _, status, usage = os.wait4(command.pid, 0)
    assert os.waitstatus_to_exitcode(status) in (0, 1), options
    return time.perf_counter() - started, usage.ru_maxrss / 1024, printed
