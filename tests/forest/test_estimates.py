import math
import random
import statistics

import numpy as np
import pytest
from scipy import stats

from standbook.figures.axis import listed
from standbook.figures.figure import leaf
from standbook.figures.origins import Given, Name
from standbook.figures.units import HECTARE, T_C_PER_HA
from standbook.forest import roots
from standbook.forest.inventory.breakdowns import by_diameter, by_species
from standbook.forest.inventory.change import change_between
from standbook.forest.inventory.spec import Nest
from standbook.forest.sampling.stratified import Sample, estimate
from standbook.forest.sampling.student import two_sided_t
from tests.field import as_csv, estimate_of, findings_of, stocks_of

STRATA = "stratum,area_ha\nA,30\nB,70\n"


def totals(a, b, column="carbon_tc_ha", first=0):
    rows = [
        (f"{name}{first + n}", name, each, 1000) for name, some in (("A", a), ("B", b)) for n, each in enumerate(some)
    ]
    return {"trees": as_csv([("plot", "stratum", column, "area_m2"), *rows]), "strata": STRATA}


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 7, 30, 53, 24_997])
@pytest.mark.parametrize("confidence", [50, 90, 95, 99.99])
def test_students_t_agrees_with_scipy(confidence, freedom):
    assert two_sided_t(confidence, freedom) == pytest.approx(stats.t.ppf(0.5 + confidence / 200, freedom), rel=1e-8)


def test_the_stratified_estimate_by_hand():
    result = estimate_of("given", **totals([10, 20, 30], [40, 60]))
    error = math.sqrt(0.3**2 * 100 / 3 + 0.7**2 * 200 / 2)
    expected = {"mean_tc_ha": 41, "se_tc_ha": error, "half_width_pct": 100 * 2.353363 * error / 41, "total_tc": 4100}
    assert {name: result["pools"]["live_above"][name] for name in expected} == pytest.approx(expected)
    in_b = result["by_stratum"][1]["pools"]["live_above"]
    assert list(in_b.values()) == pytest.approx([50, 10, 100 * 6.313752 * 10 / 50, 3500])
    corrected = estimate_of("given", finite_population=True, **totals([10, 20, 30], [40, 60]))["pools"]["total"]
    assert corrected["se_tc_ha"] == pytest.approx(math.sqrt(3 * (1 - 0.3 / 30) + 49 * (1 - 0.2 / 70)))


def test_one_tree_one_plot_and_an_empty_plot():
    trees = "plot,dbh_cm,area_m2\n1,20,100\n"
    alone = estimate_of(trees=trees)
    assert alone["pools"]["live_above"] == {
        "mean_tc_ha": 10, "se_tc_ha": None, "half_width_tc_ha": None, "half_width_pct": None, "total_tc": 1000,
    }  # fmt: skip
    assert "a variance needs two plots" in alone["notes"][0]
    for empty in ({"trees": trees, "plots": "plot\n1\n2\n"}, {"trees": trees + "2,,100\n"}):
        pool = estimate_of(**empty)["pools"]["live_above"]
        assert (pool["mean_tc_ha"], pool["se_tc_ha"]) == pytest.approx((5, 5))
    nothing = estimate_of("given", **totals([0, 0], [0, 0]))["pools"]["total"]
    assert (nothing["mean_tc_ha"], nothing["half_width_pct"]) == (0, None)


def test_a_stratum_with_one_plot_leaves_the_others_their_error():
    result = estimate_of("given", **totals([10], [40, 60]))
    assert result["pools"]["total"]["se_tc_ha"] is None
    assert [each["pools"]["total"]["se_tc_ha"] for each in result["by_stratum"]] == [None, pytest.approx(10)]


def test_pools_are_summed_on_the_plot_and_roots_are_found_there():
    given = totals([40, 100], [60, 200], "biomass_t_ha")
    pools = estimate_of("given", roots=roots.li_hardwood, **given)["pools"]
    a, b = ([(each + 1.576 * each**0.615) / 2 for each in some] for some in ([40, 100], [60, 200]))
    assert pools["total"]["mean_tc_ha"] == pytest.approx(0.3 * statistics.mean(a) + 0.7 * statistics.mean(b))
    variance = 0.09 * statistics.variance(a) / 2 + 0.49 * statistics.variance(b) / 2
    assert pools["total"]["se_tc_ha"] == pytest.approx(math.sqrt(variance))


def test_lying_wood_litter_and_soil():
    transects = "plot,diameter_cm,density_class\n1,10,sound\n1,20,rotten\n2,,\n"
    headings = "plot,sample,soil_carbon_pct,bulk_density_g_cm3,thickness_cm,coarse_pct,litter_dry_g,litter_frame_m2\n"
    samples = headings + "1,a,2,1.2,10,50,100,0.25\n1,a,1,1.5,20,0,,\n1,b,4,1,10,,300,0.25\n2,a,1,1,10,0,50,0.25\n"
    trees = "plot,dbh_cm,area_m2\n1,20,100\n2,20,100\n3,50,100\n"
    result = estimate_of(trees=trees, transects=transects, transect_m=50, samples=samples)
    means = {pool: each["mean_tc_ha"] for pool, each in result["pools"].items()}
    lying = math.pi**2 * (100 * 0.4 + 400 * 0.2) / (8 * 50) * 0.5 / 3
    soil, litter = ((12 + 30 + 40) / 2 + 10) / 2, (8 + 2) / 2 * 0.4
    expected = {"live_above": 15, "lying_dead": lying, "litter": litter, "soil": soil}
    assert means == pytest.approx(expected | {"total": sum(expected.values())})
    assert "Soil rests on the 2 plots where it was sampled." in result["notes"]


@pytest.mark.parametrize(
    ("columns", "cells", "given", "per_ha"),
    [
        ("radius_m", 10, {}, 10_000 / (math.pi * 100)),
        ("plot_area_acres", 0.1, {}, 10 / 0.40468564224),
        ("baf_m2_ha", 2, {}, 2 / (math.pi * 0.1**2)),
        ("baf_ft2_acre", 10, {}, 10 / (math.pi * (10 / 30.48) ** 2) / 0.40468564224),
        ("area_m2,slope_deg", "100,60", {"along_slope": True}, 200),
        ("area_m2,slope_pct", "100,75", {"along_slope": True}, 125),
        ("area_m2,slope_pct", "100,75", {"along_slope": False}, 100),
        ("area_m2,count", "100,3", {}, 300),
        ("notes", "x", {"nests": (Nest(5, 50), Nest(20, 400), Nest(50, 2000))}, 25),
        ("notes", "x", {"nests": (Nest(5, 50), Nest(12, baf_m2_ha=4))}, 4 / (math.pi * 0.1**2)),
    ],
)
def test_how_many_trees_one_stands_for(columns, cells, given, per_ha):
    result = estimate_of(trees=f"plot,dbh_cm,{columns}\n1,20,{cells}\n", **given)
    assert result["pools"]["live_above"]["mean_tc_ha"] == pytest.approx(per_ha * 0.2 * 0.5)


def test_a_species_is_a_zero_on_the_plots_that_lack_it():
    stocks = stocks_of(trees="plot,species,dbh_cm,area_m2\n1,a,20,100\n1,b,10,100\n2,a,40,100\n3,a,30,100\n")
    a, b = by_species(stocks)
    assert (a.mean_tc_ha, a.se_tc_ha, a.trees_per_ha) == pytest.approx((15, 5 / math.sqrt(3), 100))
    assert (b.mean_tc_ha, b.se_tc_ha) == pytest.approx((5 / 3, statistics.stdev([5, 0, 0]) / math.sqrt(3)))
    assert {lower: round(each, 2) for lower, each in by_diameter(stocks).items() if each} == dict.fromkeys(
        [10, 20, 30, 40], 33.33
    )


def test_change_is_paired_only_on_the_same_plots():
    earlier = stocks_of("given", **totals([10, 20, 30], [40, 60]))
    paired = change_between(earlier, stocks_of("given", **totals([11, 22, 33], [44, 66])), ["live_above"])
    assert paired.is_paired
    assert paired.difference.mean.value == pytest.approx(4.1)
    assert paired.difference.precision.error.value == pytest.approx(math.sqrt(0.09 / 3 + 0.49))
    moved = change_between(earlier, stocks_of("given", **totals([11, 22, 33], [44, 66], first=5)), ["live_above"])
    assert (moved.is_paired, moved.on_common_plots) == (False, None)
    assert moved.difference.precision.error.value == pytest.approx(math.sqrt(52 * (1 + 1.1**2)))


def test_the_interval_covers_the_truth_nine_times_in_ten():
    chance, sizes, means, areas = np.random.default_rng(1), (20, 12, 8), (80, 120, 40), (500, 300, 200)
    groups = tuple(place for place, size in enumerate(sizes) for _ in range(size))
    plots, strata, name = listed("plot", map(str, range(40))), listed("stratum", "abc"), Name("x", "x")
    sample = Sample(plots, strata, groups, leaf(areas, strata, HECTARE, name, Given("")), 90)
    truth, covered = (80 * 500 + 120 * 300 + 40 * 200) / 1000, 0
    for _ in range(2000):
        values = chance.gamma(6, np.array(means)[list(groups)] / 6)
        found = estimate(sample, leaf(values, plots, T_C_PER_HA, name, Given("")), "Carbon")
        covered += abs(found.mean.value - truth) <= found.precision.half_width.value
    # Three standard errors of a share of 0.9 in 2,000 draws.
    assert covered / 2000 == pytest.approx(0.9, abs=0.02)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("method", ["crm", "nsvb"])
def test_order_units_and_splitting_change_nothing(method, seed):
    chance = random.Random(seed)
    plots = {f"0{number}": ("AB"[number % 2], chance.choice([200, 400])) for number in range(8)}
    trees = [
        (
            chance.choice(list(plots)),
            number,
            chance.choice([129, 316, 833]),
            chance.choice(["live"] * 5 + ["dead"]),
            chance.uniform(3, 70),
            chance.uniform(8, 30),
        )
        for number in range(120)
    ]
    heading = ("plot", "tree", "species", "status", "dbh_cm", "height_m")
    listed_plots = [(name, *each) for name, each in plots.items()]
    files = {"plots": as_csv([("plot", "stratum", "area_m2"), *listed_plots]), "strata": STRATA}

    def pools(**given):
        return [value for each in estimate_of(method, **given)["pools"].values() for value in each.values()]

    expected = pytest.approx(pools(trees=as_csv([heading, *trees]), **files), rel=1e-9)
    shuffled = {
        "plots": as_csv([("plot", "stratum", "area_m2"), *listed_plots[::-1]]),
        "strata": "stratum,area_ha\nB,70\nA,30\n",
    }
    assert pools(trees=as_csv([heading, *chance.sample(trees, 120)]), **shuffled) == expected
    in_us_units = [
        (*heading[:4], "dbh_in", "height_ft"),
        *((*row[:4], row[4] / 2.54, row[5] / 0.3048) for row in trees),
    ]
    acres = as_csv([("stratum", "area_acres"), ("A", 30 / 0.40468564224), ("B", 70 / 0.40468564224)])
    assert pools(trees=as_csv(in_us_units), plots=files["plots"], strata=acres) == expected
    assert (
        pools(trees=as_csv([heading, *trees[:50]]), more=[as_csv([in_us_units[0], *in_us_units[51:]])], **files)
        == expected
    )
    combined = [(*row, *plots[row[0]], {"A": 30, "B": 70}[plots[row[0]][0]]) for row in trees]
    assert (
        pools(trees=as_csv([(*heading, "stratum", "area_m2", "stratum_area_ha"), *combined]), strata_ha=None)
        == expected
    )


@pytest.mark.parametrize(
    ("role", "headings"), [("transects", "plot,diameter_cm,density_class"), ("samples", "plot,soil_tc_ha")]
)
def test_a_file_with_headings_alone_is_pointed_out(role, headings):
    found = findings_of(trees="plot,dbh_cm,area_m2\na,10,100\nb,12,100\n", transect_m=100, **{role: headings + "\n"})
    assert [each[:2] for each in found if "no rows" in each[-1]] == [("warning", f"{role}.csv")]
