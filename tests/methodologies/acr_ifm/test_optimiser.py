import itertools
import json
import random

import highspy
import pytest
from scipy.optimize import linprog

from standbook.files.exports import export_bytes, exports_of
from standbook.methodologies.acr_ifm.calculation.barrier import baseline_cash
from standbook.methodologies.acr_ifm.report import schedule
from standbook.questions.problems import InputError
from tests.builders import CO2, rows
from tests.field import rows_of
from tests.ifm import HA_PER_ACRE, LASTING, ifm, optimised, result, solved, volume_at, with_yields

FILE = "harvest-schedule.json"
MATURE = with_yields(("A", 100, 60), ("B", 50, 35), ("C", 80, 10), longest_delay=20)


def chosen(files, case=0):
    return {(stand, name): share for stand, name, share in json.loads(files[FILE])["cases"][case]["shares"]}


def npv(found):
    return baseline_cash(found.project.scope, found.inputs).npv.value


def cuts_of(age, rotation, delay=0):
    """The year and the age of each clear-cut for 600 years, in periods of five."""
    first = next(year for year in range(5, 600, 5) if age + year >= rotation) + delay
    return [(first, age + first), *((year, rotation) for year in range(first + rotation, 600, rotation))]


def worth(cuts, stumpage=50):
    """Of a hectare, less carrying costs."""
    return sum((stumpage * volume_at(min(age, 150)) - 1000) / 1.06**year for year, age in cuts) - 6 / 0.06


@pytest.mark.parametrize("price", [45, 70, 200])
def test_a_bare_stand_gets_the_faustmann_rotation(price):
    def land_value(rotation):
        return ((price - 20) * volume_at(rotation) - 1000) / (1.06**rotation - 1) - 6 / 0.06

    best = max(range(10, 91), key=land_value)
    given = with_yields(("Bare", 1, 0), shortest_rotation=10, longest_rotation=90)
    changes = {"growth:period_years": 1, "prices:products.rows.0.price": price}
    files = solved(given, changes)
    assert 10 < best < 90
    assert chosen(files) == {("Bare", f"Clear at {best}"): 1}
    assert npv(result(given, changes, files)) == pytest.approx(land_value(best), abs=1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_it_agrees_with_exhaustive_search(seed):
    draw = random.Random(seed)
    stands = [(name, draw.randint(5, 200), draw.randint(0, 90)) for name in "ABC"]
    options = [
        [[], *(cuts_of(age, rotation, delay) for rotation in range(20, 61, 10) for delay in (0, 5))]
        for _, _, age in stands
    ]
    best = max(
        sum(area * worth(cuts) for (_, area, _), cuts in zip(stands, plan, strict=True))
        for plan in itertools.product(*options)
    )
    assert npv(optimised(with_yields(*stands, rotation_step=10, longest_delay=5))) == pytest.approx(best)


def test_with_constraints_it_agrees_with_a_programme_written_apart():
    stands, columns = [(100, 60), (50, 35), (80, 10)], []
    for place, (area, age) in enumerate(stands):
        for cuts in [
            [],
            *(cuts_of(age, rotation, delay) for rotation in range(20, 61, 5) for delay in range(0, 21, 5)),
        ]:
            volumes = [sum(volume_at(at) for year, at in cuts if year == end) for end in range(5, 101, 5)]
            last = max((year for year, _ in cuts if year <= 100), default=-age)
            columns.append(
                (
                    place,
                    area * worth(cuts),
                    [area * each for each in volumes],
                    area * 0.4 * volume_at(min(100 - last, 150)),
                    not cuts,
                )
            )
    limits = [([each[2][n] for each in columns], 15000) for n in range(20)]
    limits += [([each[2][n] - 1.2 * each[2][n - 1] for each in columns], 0) for n in range(1, 20)]
    limits += [([0.7 * each[2][n - 1] - each[2][n] for each in columns], 0) for n in range(1, 20)]
    limits += [([-each[3] for each in columns], -0.8 * sum(area * 0.4 * volume_at(age) for area, age in stands))]
    limits += [([-(each[0] == 0 and each[4]) for each in columns], -0.25)]
    whole = [[each[0] == place for each in columns] for place in range(3)]
    expected = linprog([-each[1] for each in columns], *zip(*limits, strict=True), whole, [1] * 3)
    changes = {
        "limits": {"units": "metric", "largest_cut": 15000, "rise_pct": 20, "fall_pct": 30, "ending_pct": 80},
        "stands:stands.rows.0.no_cut_pct": 25,
    }
    found = optimised(MATURE, changes)
    assert npv(found) == pytest.approx(-expected.fun)
    assert npv(found) < npv(optimised(MATURE))


def test_a_clear_cut_falls_over_its_period_and_is_harvested_in_the_same_years():
    found = optimised(
        with_yields(("A", 100, 60), shortest_rotation=40, longest_rotation=40), {"baseline:slash.burned_pct": 50}
    )
    baseline = found.outcome.plan.against.baseline
    opening, cut = 100 * 0.4 * volume_at(60), 100 * volume_at(65) * 0.5 * 0.5
    assert baseline.stock.values[:11].tolist() == pytest.approx(
        [opening * (1 - year / 5) for year in range(6)] + [100 * 0.4 * volume_at(5) * year / 5 for year in range(1, 6)]
    )
    assert baseline.stored.values.tolist() == pytest.approx([cut / 5 * LASTING] * 5 + [0] * 15)
    assert baseline.projection.burned.values.sum() == pytest.approx(cut * (1 / 0.7 - 1) * 0.5)
    assert found.totals["project"].value == pytest.approx(100 * 0.4 * (volume_at(80) - volume_at(60)) * CO2)


def test_a_thinned_stand_recovers_and_a_limited_zone_allows_only_light_cuts():
    thinnings = rows("age share_pct every_years", (40, 30, 20), (40, 31, 20))
    given = with_yields(("A", 10, 60), thinnings=thinnings, recovery_pct=1)
    changes = {"stands:stands.rows.0.no_cut_pct": 10, "stands:stands.rows.0.limited_pct": 20, "limits:limited_pct": 30}
    light = "Thin 30 % every 20 years from 40"
    shares = chosen(solved(given, changes))
    assert (shares["A", "No cut"], shares["A", light]) == pytest.approx((0.1, 0.2))
    found = optimised(given, changes | {"scenario:allocation.prescription": light})
    stock = found.outcome.plan.project.stock
    assert [stock[year] / (4 * volume_at(60 + year)) for year in (5, 10, 20, 25)] == pytest.approx(
        [0.7, 0.75, 0.85, 0.9 * 0.7]
    )
    assert "The project cuts where it may not: No-cut zones of A." in [each.message for each in found.outcome.checks]


def test_prices_in_us_units_give_the_same_npv():
    per_mbf = 170 * 0.3048**3
    products = rows("product per price logging solid", ("hardwood_sawlog", "mbf", 70 * per_mbf, 20 * per_mbf, 170))
    costs = {
        name: cost * HA_PER_ACRE
        for name, cost in (("roading", 100), ("reforestation", 900), ("treatment", 50), ("carrying", 6))
    }
    assert npv(optimised(MATURE, {"prices": {"units": "us", "products": products, **costs}})) == pytest.approx(
        npv(optimised(MATURE))
    )


def test_hard_terrain_can_make_a_stand_not_worth_cutting():
    terrain = {"prices:terrain": rows("stratum logging roading", ("All", 48, 500))}
    assert set(chosen(solved(MATURE, terrain))) == {(each, "No cut") for each in "ABC"}


def test_the_range_shows_a_baseline_that_does_not_hold():
    # At 24 $ the old stand is just worth cutting, and at a fifth less it is not.
    given, changes = with_yields(("A", 100, 90)), {"prices:products.rows.0.price": 24}
    files = solved(given, changes)
    assert chosen(files, 1) == {("A", "No cut"): 1} != chosen(files)
    (check,) = (each for each in result(given, changes, files).outcome.checks if "range" in each.message)
    assert (check.verdict, "(prices −20 %), more than the 10 %" in check.message) == ("warning", True)


@pytest.mark.parametrize(
    ("limits", "named", "not_named"),
    [
        (
            {"smallest_cut": 3000, "largest_cut": 2000, "ending_pct": 10},
            ["Largest cut (period", "Smallest cut (period"],
            "Ending",
        ),
        (
            {"smallest_cut": 500, "largest_clearing": 0, "rise_pct": 500},
            ["Largest area cleared", "Smallest cut"],
            "Rise",
        ),
        ({"ending_pct": 900, "largest_cut": 5000}, ["cannot meet this constraint: Ending stock"], "Largest"),
    ],
)
def test_an_infeasible_model_names_the_constraints_in_conflict(limits, named, not_named):
    with pytest.raises(InputError) as refused:
        solved(MATURE, {"limits": {"units": "metric", **limits}})
    assert all(each in str(refused.value) for each in named), refused.value
    assert not_named not in str(refused.value)


def test_the_mps_file_solves_to_the_same_npv(tmp_path):
    changes = {"limits:fall_pct": 30, "stands:stands.rows.0.no_cut_pct": 25, "stands:stands.rows.1.stand": "=Bø b\t*"}
    found = optimised(MATURE, changes)
    sheet = found.project.sheets["baseline"]
    (tmp_path / "model.mps").write_bytes(export_bytes(sheet, exports_of(sheet)["harvest-schedule.mps"]))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(tmp_path / "model.mps"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(npv(found))
    stands = rows_of(export_bytes(sheet, exports_of(sheet)["baseline-stands.csv"]))
    assert "'=Bø b\t*" in {row["stand"] for row in stands}
    assert sum(float(row["live_tc"]) for row in stands if row["year"] == "7") == pytest.approx(
        found.outcome.plan.against.baseline.stock[7]
    )


def test_a_shadow_price_is_what_one_more_unit_earns():
    def limited(volume):
        return optimised(MATURE, {"limits:largest_cut": volume})

    found = limited(15000)
    table = schedule.cash_blocks(found.project.scope, found.inputs)[-1]
    assert {row[0].partition(",")[0] for row in table.rows} == {"Largest cut"}
    assert sum(row[2].number for row in table.rows) == pytest.approx(npv(limited(15001)) - npv(found), abs=0.02)


def test_a_stored_optimum_is_used_as_it_is_though_another_is_as_good():
    # Two stands alike but for their stratum, and room to clear only one in the first period.
    given = with_yields(("A", 100, 60), ("B", 100, 60), shortest_rotation=40, longest_rotation=40, longest_delay=5)
    changes = {"limits:largest_clearing": 100}
    files = solved(given, changes)
    swapped = {FILE: files[FILE].replace(b'"A"', b'"X"').replace(b'"B"', b'"A"').replace(b'"X"', b'"B"')}
    assert chosen(swapped) != chosen(files)
    for stored in (files, swapped):
        used = result(given, changes, stored).outcome.plan.against.baseline.projection.schedule
        forest = used.forest
        names = {
            (forest.stands[forest.stand[each]].name, forest.prescriptions[forest.prescription[each]])
            for each in used.chosen
        }
        assert names == set(chosen(stored))


def edited(files, edit):
    stored = json.loads(files[FILE])
    edit(stored["cases"][0])
    return {FILE: json.dumps(stored)}


def test_a_stored_schedule_that_is_not_the_best_is_refused():
    files = solved(MATURE)
    heavier = [[each, "Clear at 20", 1] for each in "ABC"]
    for changes, stored, cause in (
        ({}, {}, "not been optimised"),
        ({}, {FILE: "[]"}, "damaged"),
        ({}, edited(files, lambda case: case.update(shares=heavier)), "not shown to be the best"),
        ({}, edited(files, lambda case: case["shares"].pop()), "whole area of C"),
        ({}, edited(files, lambda case: case["shares"].append(["A", "No cut", -1])), "damaged"),
        ({"prices:reforestation": 9000}, files, "not shown to be the best"),
        ({"limits:largest_cut": 1000}, files, "Largest cut, period 1"),
        ({"stands:stands.rows.0.stand": "Z"}, files, "no longer has"),
        ({"baseline:prices_range_pct": 30}, files, "another range"),
    ):
        with pytest.raises(InputError, match=cause):
            result(MATURE, changes, stored)


def test_a_supplied_schedule_is_held_to_the_constraints():
    allocation = {
        "prescription": "Clear at 60",
        "exceptions": rows("stand prescription share_pct", ("a", "no cut", 25)),
    }
    changes = {
        "baseline:schedule": "supplied",
        "baseline:allocation": allocation,
        "stands:stands.rows.0.no_cut_pct": 25,
    }
    found = result(MATURE, changes)
    assert npv(found) == pytest.approx(
        25 * worth([]) + 75 * worth(cuts_of(60, 60)) + 50 * worth(cuts_of(35, 60)) + 80 * worth(cuts_of(10, 60))
    )
    assert not [each for each in found.outcome.checks if "breaks" in each.message]
    assert not list(ifm(MATURE, changes).tasks())
    broken = result(MATURE, changes | {"stands:stands.rows.0.no_cut_pct": 26}).outcome.checks
    assert ("failed", "The supplied schedule breaks: No-cut zones of A.") in [
        (each.verdict, each.message) for each in broken
    ]


def test_carbon_can_come_from_volume():
    by_ratio = optimised(MATURE, {"growth:yields.carbon_from": "ratio", "growth:yields.ratio": 1.6})
    assert by_ratio.totals["net"].value == pytest.approx(optimised(MATURE).totals["net"].value)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"growth:yields.shortest_rotation": 22}, "multiple of 5"),
        ({"growth:yields.longest_rotation": 155}, "ends at age 150"),
        ({"growth:yields.tables.rows.0.age": 200}, "begins at age 0"),
        ({"growth:yields.tables.rows.9.sawlog": 500}, "more than the whole volume"),
        ({"strata:dead_wood": True}, "Dead wood is counted"),
        ({"stands:stands.rows.1.table": "Oak"}, "not among the yield tables: T"),
        ({"stands:stands.rows.1.stand": "a"}, "listed twice"),
        ({"strata:strata.rows.0.softwood_pct": 1}, "softwood sawlogs, which the stands yield"),
        ({"prices:products.rows.0.per": "cord"}, "Solid wood"),
        ({"prices:carrying": None}, "Carrying costs"),
    ],
)
def test_a_model_that_lacks_something_says_what(changes, cause):
    with pytest.raises(InputError, match=cause):
        solved(MATURE, changes)
