"""2,000 stands × 50 prescriptions × 20 periods with even flow, from the stored answers to a checked schedule."""

import random
import statistics
import time

from standbook.forest.growth.schedule import Schedule
from standbook.forest.scheduling import proof, stored
from standbook.forest.scheduling.economics import worth_of
from standbook.forest.scheduling.solver import Programme
from standbook.methodologies.acr_ifm.modelling.programme import AS_GIVEN, economics_of, model_of, values_of
from standbook.quantifying.calculating import quantify
from tests.builders import changed, rows
from tests.ifm import ifm, solved, with_yields


def large_forest(seed):
    """Each seed is another forest, so nothing is served from a cache."""
    draw, tables = random.Random(seed), []
    for table in range(100):
        most = draw.uniform(300, 800)
        rate = draw.uniform(0.96, 0.98)
        for age in range(0, 151, 10):
            volume = most * (1 - rate**age) ** 3
            tables.append((f"T{table}", age, volume, volume * min(age / 120, 0.8), 0.4 * volume))
    stands = [
        (f"S{number}", draw.uniform(2, 60), f"T{draw.randrange(100)}", draw.randrange(90), 10 * (number % 5 == 0))
        for number in range(2000)
    ]
    thinnings = rows("age share_pct", (25, 30))
    given = with_yields(
        shortest_rotation=40,
        longest_rotation=90,
        rotation_step=10,
        longest_delay=15,
        thinnings=thinnings,
        recovery_pct=1,
    )
    return changed(
        given,
        {
            "growth:yields.tables": rows("table age volume sawlog live", *tables),
            "stands:stands": rows("stand area table age no_cut_pct", *stands),
            "limits": {"units": "metric", "rise_pct": 0, "fall_pct": 0},
        },
    )


def once(seed):
    given = large_forest(seed)
    started = time.perf_counter()
    scope = ifm(given).scope
    model = model_of(scope)
    values = values_of(model, worth_of(model.forest, economics_of(scope, model.forest)), AS_GIVEN)
    programme = Programme(model)
    read_back = stored.from_bytes(model, stored.to_bytes(model, {AS_GIVEN: programme.solve(values)}))[AS_GIVEN]
    assert proof.is_best(model, values, *read_back)
    assert not proof.broken_by(model, read_back.shares)
    Schedule(model.forest, read_back.shares).stocks(40, 1)
    assert (len(model.forest.stand), model.periods) == (100_000, 20)
    return time.perf_counter() - started, programme.highs.getRunTime()


def seconds(work):
    started = time.perf_counter()
    return work(), time.perf_counter() - started


timings = [once(seed) for seed in range(5)]
whole, solver = (statistics.median(each) for each in zip(*timings, strict=True))
print(f"Built, solved and read back: {whole:.1f} s (target: about 10 s), of which HiGHS {solver:.1f} s")
print(f"Against HiGHS alone: {statistics.median(a / b for a, b in timings):.2f} × (target: at most 2 ×)")
given = large_forest(5)
files, job = seconds(lambda: solved(given))
print(f"The worker's job, with the six other cases of prices and costs: {job:.1f} s")
print(
    "Checking all seven and quantifying, once the forest is grown: "
    f"{seconds(lambda: quantify(ifm(given, None, files)))[1]:.1f} s"
)
