import math
import re
import statistics

import pytest
from scipy import stats

from standbook.quantifying.calculating import quantify
from standbook.questions import InputError
from tests.builders import CO2, rows
from tests.field import example_with
from tests.vm0047 import PER_TC_HA, Scheme, index_table, totals

CREDITED = 0.8 * PER_TC_HA
"""For each t C/ha above ground, on a hectare, after the benchmark."""
FELLED = {"harvested": True, "harvests": rows("day removed_pct", ("2025-02-01", 100))}


def one_period(closing=20, opening=0, day="2015-01-01", **answers):
    scheme = Scheme().cohort()
    return scheme.period(2019, a=(closing, scheme.opened("a", day, opening) | answers))


def test_each_cohort_of_a_grouped_project_has_its_own_opening_stock_and_benchmark():
    scheme = Scheme().cohort().cohort("b", 2017, 50).cohort("c", 2021, 30)
    scheme.change({}, {"index-b.csv": index_table(2017, 2024, donor=0.025)})
    scheme.period(2019, a=(22, scheme.opened(stock=2)), b=(15, scheme.opened("b", "2017-01-01", 5)))
    scheme.period(2024, a=40, b=30, c=(9, scheme.opened("c", "2021-06-01", 1)))
    first = PER_TC_HA * (100 * 20 * 0.8 + 50 * 10 * 0.5)
    second = PER_TC_HA * (100 * 38 * 0.8 + 50 * 25 * 0.5 + 30 * 8 * 0.8)
    assert scheme.result(2019).totals["net"].value == pytest.approx(first)
    assert scheme.result(2024).totals["net"].value == pytest.approx(second - first)
    assert scheme.result(2024).totals["buffer"].value == pytest.approx(0.2 * (second - first))
    assert scheme.said(2024) == ""


def test_later_cohorts_grow_later_in_the_plan():
    scheme = Scheme().cohort().cohort("b", 2017, 50)
    removals = scheme.result().outcome.project.values[:4]
    assert removals == pytest.approx([4 * PER_TC_HA * each for each in (100, 100, 150, 150)])


def test_a_cohort_that_is_added_late_changes_no_earlier_period_and_earns_from_its_own():
    scheme = one_period()
    before = scheme.result(2019).totals["net"].value
    scheme.cohort("b", 2018, 50, joins="p2024").period(2024, a=20, b=(14, scheme.opened("b", "2018-01-01")))
    assert scheme.result(2019).totals["net"].value == before
    assert scheme.result(2024).totals["net"].value == pytest.approx(50 * 14 * (1826 / 2556) * CREDITED)


def test_a_cohort_cannot_borrow_anothers_inventory():
    scheme = Scheme().cohort().cohort("b", 2017)
    scheme.period(2019, a=(22, scheme.opened()), b=(1, scheme.opened("b", "2017-01-01")))
    with pytest.raises(InputError, match="is an inventory of A"):
        scheme.change({"period.p2019.b:closing": "a2019-12-31"}).result(2019)


def test_a_rise_of_the_benchmark_takes_back_earlier_credit():
    scheme = one_period().change(
        {}, {"index-a.csv": index_table(2015, 2019), "later.csv": index_table(2015, 2024, 2020, donor=0.045)}
    )
    scheme.period(2024, a=(20, {"has_imagery": True, "imagery": {"given_as": "table", "table": "later.csv"}}))
    control = [0.01 * t if t < 5 else 0.045 * t for t in range(10)]
    share = min(statistics.linear_regression(range(10), control).slope / 0.05, 1)
    assert scheme.result(2024).totals["net"].value == pytest.approx(100 * 20 * PER_TC_HA * (0.2 - share))


@pytest.mark.parametrize(
    ("project", "donor", "share"), [(0.05, -0.02, 0), (0.01, 0.0099, 1), (0.01, 0.05, 1), (-0.01, -0.06, 1)]
)
def test_the_benchmark_stays_between_nothing_and_all(project, donor, share):
    scheme = one_period().change({}, {"index-a.csv": index_table(2015, 2019, project=project, donor=donor)})
    assert scheme.result(2019).totals["net"].value == pytest.approx(100 * 20 * PER_TC_HA * (1 - share), abs=1e-6)


def test_neither_the_benchmark_nor_uncertainty_shrinks_a_loss():
    assert one_period(totals(1, 9, 2, 8), 10).result(2019).totals["net"].value == pytest.approx(-5 * 100 * PER_TC_HA)


def test_a_gain_within_its_own_interval_earns_nothing():
    scheme = one_period(totals(0, 0, 0, 40))
    assert scheme.result(2019).totals["net"].value == pytest.approx(0, abs=1e-9)
    assert "wider than the gain itself" in scheme.said(2019, "warning")


def test_temporary_plots_and_then_permanent_ones_follow_appendix_3():
    first, second, third = (2, 3, 1, 2, 4), (18, 26, 20, 24), (37, 49, 41, 43)
    scheme = one_period(totals(*second), totals(*first).replace("\n", "\nT").removesuffix("T")).period(
        2024, a=totals(*third)
    )
    paired = [after - before for before, after in zip(second, third, strict=True)]
    error = math.sqrt(sum(statistics.variance(each) / len(each) for each in (first, second, paired)))
    gain = statistics.mean(third) - statistics.mean(first)
    share = stats.t.ppf(0.95, 3) * error / gain - 0.1
    assert share > 0.01
    assert scheme.result(2024).whole.value == pytest.approx(100 * gain * CREDITED * (1 - share))


def test_every_counted_pool_adds_its_change():
    scheme = one_period()
    for visit, row in (("a2015-01-01", "500,1,1,40"), ("a2019-12-31", "100,1,3,42")):
        samples = "plot,herb_dry_g,herb_frame_m2,litter_tc_ha,soil_tc_ha\n" + "".join(f"{n},{row}\n" for n in range(4))
        scheme.change({f"inventory.{visit}:samples.file": f"{visit}-samples.csv"}, {f"{visit}-samples.csv": samples})
    assert scheme.result(2019).totals["project"].value == pytest.approx(100 * 20 * PER_TC_HA)
    scheme.change({"pools:herb": True, "pools:litter": True, "pools:soil": True})
    assert scheme.result(2019).totals["project"].value == pytest.approx(100 * (25 - 4 * 0.47 + 2 + 2) * CO2)
    assert "lacks pools that are counted: standing dead" in scheme.change({"pools:dead_wood": True}).said(2019)


@pytest.mark.parametrize(
    ("preparation", "day", "is_met"),
    [
        ("undisturbed", "2016-12-31", True),
        ("undisturbed", "2017-01-02", False),
        ("cleared", "2013-01-02", True),
        ("cleared", "2012-12-30", False),
        ("cleared", "2015-01-02", False),
    ],
)
def test_the_stock_at_the_start_is_measured_in_time(preparation, day, is_met):
    scheme = one_period(day=day).change(
        {"cohorts:cohorts.0.preparation": preparation, "cohorts:cohorts.0.cleared_tc_ha": 0}
    )
    assert (scheme.said(2019) == "") == is_met


def test_remote_sensing_stands_in_only_for_woody_plants_that_were_cleared():
    yes = {"met": True, "evidence": "Made up."}
    scheme = (
        Scheme()
        .cohort()
        .period(2019, a=(20, {"opening": "*remote", "remote_tc_ha": 6, "remote_model": yes, "remote_only": yes}))
    )
    assert "Remote sensing may stand in" in scheme.said(2019)
    scheme.change({"cohorts:cohorts.0.preparation": "cleared", "cohorts:cohorts.0.cleared_tc_ha": 5})
    assert (scheme.result(2019).totals["net"].value, scheme.said(2019)) == (pytest.approx(100 * 14 * CREDITED), "")
    assert scheme.result().outcome.project.values[:2] == pytest.approx([-100 * PER_TC_HA, 400 * PER_TC_HA])


def harvested():
    curve = {"growth:curves.0.harvested": True, "growth:curves.0.rotation_years": 10}
    return one_period().change(curve | {"project:duration_years": 25})


def test_a_plan_that_harvests_earns_the_average_of_whole_rotations_once():
    result = harvested().change({"growth:curves.0.rotation_years": 12}).result()
    average = 100 * PER_TC_HA * 3 * sum(4 * age for age in range(1, 13)) / 36
    assert result.outcome.plan.average.value == pytest.approx(average)
    assert result.totals["net"].value == pytest.approx(average)
    assert result.outcome.net.values.min() > -1e-6
    assert result.totals["buffer"].value == pytest.approx(0.2 * average)


def test_periods_stop_at_the_average_and_a_planned_harvest_is_no_loss():
    scheme = harvested().period(2024, a=40).period(2026, a=(8, FELLED)).period(2029, a=20).period(2034, a=40)
    average = 100 * PER_TC_HA * 22
    nets = [scheme.result(year).totals["net"].value for year in (2019, 2024, 2026, 2029, 2034)]
    assert nets == pytest.approx([2000 * CREDITED, average - 2000 * CREDITED, 0, 0, 0], abs=1e-6)
    assert "harvested as planned" in scheme.said(2026, "warning")


def test_a_stand_that_is_lost_or_not_replanted_is_a_loss():
    lost = harvested().period(2024, a=40).period(2026, a=8)
    assert lost.result(2026).whole.value == pytest.approx(800 * CREDITED)
    bare = harvested().period(2024, a=40).period(2026, a=(0, FELLED)).period(2034, a=0)
    assert bare.result(2034).whole.value == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(("day", "is_loss"), [("2020-01-15", True), ("2024-01-15", False), ("2024-12-01", False)])
def test_only_a_harvest_that_was_due_is_kept(day, is_loss):
    """The stand is planted in 2015 on a rotation of ten years, and holds 20 t C/ha in 2019."""
    felled = {"harvested": True, "harvests": rows("day removed_pct", (day, 100))}
    scheme = harvested().period(2024, a=(4, felled))
    assert scheme.result(2024).whole.value == pytest.approx((400 if is_loss else 2000) * CREDITED)


def test_slow_growth_lowers_the_average():
    scheme = harvested().change({}, {"a2019-12-31.csv": totals(*[10] * 4)}).period(2024, a=20)
    assert scheme.result(2024).whole.value == pytest.approx(100 * PER_TC_HA * 11)


def test_the_projects_slope_is_fixed_once_the_average_is_reached():
    later = {"has_imagery": True, "imagery": {"given_as": "table", "table": "later.csv"}}
    files = {"index-a.csv": index_table(2015, 2024), "later.csv": index_table(2015, 2026, 2025, project=0)}
    scheme = harvested().change({}, files).period(2024, a=40).period(2026, a=(8, FELLED | later))
    assert scheme.result(2026).outcome.totals.cohorts["a"].compared.benchmark.value == pytest.approx(0.2)


def test_a_harvest_that_the_plan_does_not_have_fails():
    scheme = one_period().period(2026, a=(5, FELLED))
    assert "the long-term average applies" in scheme.said(2026)
    scheme.change({"growth:curves.0.yields": rows("age stock", (0, 0), (20, 80), (40, 10))})
    assert "is not marked as harvested" in scheme.said()


def displacing(*commodities, **more):
    columns = "name kind before expected new_yield elsewhere_before elsewhere_expected"
    page = {
        "displaces": True,
        "biomass_tc_ha": 100,
        "soil_tc_ha": 50,
        "land_use_factor": 0.8,
        "management_factor": 1,
        "input_factor": 1,
    }
    return {"leakage": page | {"commodities": rows(columns, *commodities)} | more}


GROWN, LOST = 1.025**5, 110 * CO2


@pytest.mark.parametrize(
    ("commodities", "more", "tonnes"),
    [
        ([("Maize", "farmed", 10, 2, 2, 0, 0)], {}, (10 * GROWN - 2) * 0.3 / 2 * LOST),
        ([("Maize", "farmed", 10, 2, 2, 0, 0)], {"trees_only": True}, (10 * GROWN - 2) * 0.3 / 2 * 120 * CO2),
        (
            [("Wood", "fuelwood", 10, 0, 5, 9, 4)],
            {"mitigated": True, "mitigation_fuel": 3},
            (10 * GROWN - 4) / 5 * LOST + 15,
        ),
        (
            [("Maize", "farmed", 10, 2, 2, 20, 26)],
            {"mitigated": True, "mitigation_fuel": 0},
            (30 * GROWN - 28) * 0.15 * LOST,
        ),
        ([("Maize", "farmed", 10, 0, 2, 0, 0), ("Cocoa", "farmed", 0, 1, 0.5, 0, 0)], {}, (5 * GROWN - 2) * LOST),
        ([("Maize", "farmed", 10, 50, 2, 0, 0)], {}, 0),
    ],
)
def test_leakage_in_the_plan(commodities, more, tonnes):
    leakage = Scheme().cohort().change(displacing(*commodities, **more)).result().outcome.plan.leakage
    assert (leakage[5], leakage[40]) == pytest.approx((tonnes, tonnes))


def test_leakage_is_monitored_to_the_fifth_year_and_then_held():
    def produced(tonnes):
        return {"production": rows("name produced", ("maize", tonnes))}

    scheme = Scheme().cohort().change(displacing(("Maize", "farmed", 10, 2, 2, 0, 0)))
    scheme.period(2017, a=(10, scheme.opened() | produced(4))).period(2020, a=(20, produced(1))).period(2024, a=30)
    found = [scheme.result(year).outcome.totals.leakage.value for year in (2017, 2020, 2024)]
    assert found == pytest.approx([each * 0.15 * LOST for each in (10 * 1.025**3 - 4, *[10 * 1.025**6 - 1] * 2)])
    with pytest.raises(InputError, match="Production"):
        scheme.change({"period.p2020.a:production": None}).result(2020)


def test_leakage_that_is_given_back_is_named_with_its_tonnes():
    scheme = Scheme().cohort().change(displacing(("Maize", "farmed", 10, 2, 2, 0, 0)))
    scheme.period(2017, a=(10, scheme.opened() | {"production": rows("name produced", ("maize", 1))}))
    scheme.period(2020, a=(20, {"production": rows("name produced", ("maize", 9))}))
    back = (10 * 1.025**3 - 1 - (10 * 1.025**6 - 9)) * 0.15 * LOST
    assert f"{back:,.0f} t CO₂e that were deducted before are given back" in scheme.said(2020, "warning")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"equations:carbon_fraction": 0.5}, "sets it at 0.47"),
        ({"pools:removes_dead_wood": True}, "Dead wood has to be counted"),
        ({"pools:soil_work": "more"}, "Soil organic carbon has to be counted"),
        (
            {"pools:decreases": rows("pool tonnes", ("litter", 4000), ("herb", 100))},
            "Pools. Litter has to be counted, because its decrease is significant.",
        ),
        ({"applicability:not_managed_forest.met": False}, "No managed forest"),
        (
            {
                "additionality:other_revenue": True,
                "additionality:required_return_pct": 5,
                "additionality:flows": rows(
                    "year revenue costs", *((year, 10, 100 * (year == 0)) for year in range(41))
                ),
            },
            "net present value is 82",
        ),
    ],
)
def test_conditions_fail(changes, words):
    scheme = one_period()
    assert scheme.said(2019) == ""
    failures = scheme.change(changes).said(2019)
    assert words in failures
    assert "Non-woody" not in failures


def test_small_decreases_need_not_be_counted():
    assert one_period().change({"pools:decreases": rows("pool tonnes", ("litter", 3000))}).said() == ""


def test_an_assumed_benchmark_gives_a_plan_but_no_period():
    scheme = one_period().change({"benchmark.a": {"assumed": True, "assumed_pct": 30}})
    assert scheme.result().totals["net"].value == pytest.approx(100 * 160 * PER_TC_HA * 0.7 * 0.9)
    assert "To submit, match controls" in str(scheme.result().missing[0])
    with pytest.raises(InputError, match="needs matched controls"):
        scheme.result(2019)


def test_a_cohort_earns_nothing_in_the_vintages_before_its_start():
    scheme = Scheme().cohort().cohort("b", 2017, 50).change({}, {"index-b.csv": index_table(2017, 2024, donor=0.025)})
    scheme.period(2019, a=(20, scheme.opened()), b=(4, scheme.opened("b", "2017-01-01")))
    first, late = 100 * 20 * CREDITED / 1826, 50 * 4 * 0.5 * PER_TC_HA / 3
    expected = [365 * first, 366 * first, *[365 * first + late] * 3]
    outcome = scheme.result(2019).outcome
    assert list(outcome.net.values) == pytest.approx(expected)
    assert list(outcome.buffer.values) == pytest.approx([0.2 * each for each in expected])


UREA = rows("day kind tonnes nitrogen_pct", ("2016-05-01", "synthetic", 10, 0.46))
MAIZE = displacing(("Maize", "farmed", 10, 2, 2, 0, 0))


@pytest.mark.parametrize(
    ("changes", "verdict", "words"),
    [
        ({"equations:root_ratio": 2.7}, "failed", "multiplies the trees' carbon by 3.7"),
        ({"equations:root_ratio": 1.06}, "warning", "more carbon below ground"),
        ({"period.p2019.a:fertilised": True, "period.p2019.a:fertiliser": UREA}, "warning", "If you mean 46"),
        (
            {"period.p2019.a:harvested": True, "period.p2019.a:harvests": rows("day removed_pct", ("2018-01-01", 0.5))},
            "warning",
            "If you mean 50",
        ),
        (MAIZE | {"period.p2019.a:production": rows("name produced", ("maize", 2000))}, "failed", "over 10 times"),
        (
            displacing(("Maize", "farmed", 10, 2, 2000, 0, 0))
            | {"period.p2019.a:production": rows("name produced", ("maize", 2))},
            "warning",
            "the yield on new land is 2,000",
        ),
    ],
)
def test_a_number_in_the_wrong_unit_is_named(changes, verdict, words):
    assert words not in one_period().said(2019, verdict)
    assert words in one_period().change(changes).said(2019, verdict)


def with_later_imagery(stock, donor):
    later = {"has_imagery": True, "imagery": {"given_as": "table", "table": "later.csv"}}
    files = {"index-a.csv": index_table(2015, 2019), "later.csv": index_table(2015, 2024, 2020, donor=donor)}
    return one_period().change({}, files).period(2024, a=(stock, later))


@pytest.mark.parametrize(("donor", "warns"), [(0.01, False), (0.008, False), (-0.01, True)])
def test_a_benchmark_that_falls_steeply_names_the_step_and_its_tonnes(donor, warns):
    said = with_later_imagery(40, donor).said(2024, "warning")
    assert ("benchmark has fallen" in said) == warns
    if warns:
        assert "to 0.0 %, from 20.0 % in the period before. The controls go from" in said
        assert re.search(r"in 2019 to [\d.]+ in 2020", said)
        assert f"About {round(100 * 40 * PER_TC_HA * 0.2):,} t CO₂e are at stake" in said


def test_what_a_lower_benchmark_gives_back_to_a_stand_that_has_not_grown_is_named():
    control = [0.01 * t if t < 5 else 0.008 * t for t in range(10)]
    given_back = 100 * 19.9 * PER_TC_HA * (0.2 - statistics.linear_regression(range(10), control).slope / 0.05)
    assert f"gives back {round(given_back)} t CO₂e" in with_later_imagery(19.9, 0.008).said(2024, "warning")


@pytest.mark.parametrize(("stock", "warns"), [(40, False), (59, False), (70, True)])
def test_growth_that_leaps_beyond_the_plan_and_the_period_before_warns(stock, warns):
    """The plan and the first period both have 20 t C/ha in five years."""
    assert ("over twice what the plan" in one_period().period(2024, a=stock).said(2024, "warning")) == warns


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, ""),
        ({"leakage:biomass_tc_ha.value": 0.06}, "less than grassland"),
        ({"leakage:commodities.rows.0.expected": 20}, "more than the 12 from before"),
        ({"growth:curves.0.yields": rows("age stock", (0, 0), (40, 900))}, "reaches 900 t C/ha"),
    ],
)
def test_a_number_that_is_likelier_a_slip_warns(changes, words):
    checks = quantify(example_with("vm0047-worked", changes)).outcome.checks
    warned = [each.text for each in checks if each.verdict == "warning" and re.search("Check |Count only", each.text)]
    assert [words in each for each in warned] == [True] * bool(words)
