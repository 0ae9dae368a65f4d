import math

import pytest

from standbook.chapters.binding import build_report
from standbook.quantifying.calculating import quantify
from standbook.questions.problems import InputError
from tests.builders import CO2, example, rows
from tests.ifm import HA_PER_ACRE, LASTING, as_totals, result, totals

# Project, baseline, net and issuable t CO₂e of the worked case, for runs of years. Worked out apart from Standbook.
WORKED = {
    (1, 5): (10919.62, -34455.01, 21689.55, 17785.43),
    (6, 6): (9892.95, -19421.68, 14012.70, 11490.41),
    (7, 7): (9892.95, -17460.01, 13075.00, 10721.50),
    (8, 10): (9892.95, 0, 4728.94, 3877.73),
    (11, 15): (8352.95, 0, 3992.80, 3274.10),
    (16, 20): (7179.62, 0, 3431.93, 2814.19),
}


def against(given, changes=None):
    return result(given, changes).outcome.plan.against


def test_the_worked_case_matches_in_every_year():
    found = quantify(example("ifm-worked").project)
    years = [
        [year[f"{name}_tco2e"] for name in ("project", "baseline", "net", "issuable")]
        for year in found.summary()["years"]
    ]
    expected = [values for (first, last), values in WORKED.items() for _ in range(first, last + 1)]
    assert years == [pytest.approx(each, abs=0.01) for each in expected]
    on_the_way = found.outcome.plan.against
    assert on_the_way.baseline.average.value == pytest.approx(127_135)
    assert on_the_way.baseline.reached.value == 7
    assert on_the_way.baseline.products.value == pytest.approx(1458.16, abs=0.005)
    assert on_the_way.leakage.factor.value == pytest.approx(0.46)
    assert on_the_way.uncertainty.deducted.value == pytest.approx(11.4795, abs=5e-5)
    assert found.totals["net"].value == pytest.approx(186_845.91, abs=0.01)
    assert (found.missing, found.failed) == ([], False)


def test_a_rising_baseline_climbs_to_its_average_and_stops():
    # 10,000 + 50 t: the mean of years 1–20 is 10,525, which year 11 crosses.
    baseline = against(as_totals(totals({0: 10000, 20: 11000}))).baseline
    assert baseline.reached.value == 11
    assert baseline.removals.values.tolist() == pytest.approx([50 * CO2] * 10 + [25 * CO2] + [0] * 9)


def test_a_stock_that_lands_on_the_average_has_reached_it():
    baseline = against(as_totals(totals({0: 10000, 1: 7000.1, 20: 7000.1}, 100, 10))).baseline
    assert baseline.reached.value == 1
    first = (-2999.9 + 100 * LASTING) * CO2 - 10 * 0.012 * 16 / 12 * 21
    assert baseline.removals.values.tolist() == pytest.approx([first] + [0] * 19)


def test_a_baseline_that_crosses_twice_stops_at_the_first():
    stocks = {0: 10000, 1: 6000, 10: 6000, 11: 10000, 20: 10000}
    baseline = against(as_totals(totals(stocks))).baseline
    assert (baseline.average.value, baseline.reached.value) == (8000, 1)
    assert baseline.removals.values.sum() == pytest.approx(-2000 * CO2)


def test_a_loss_is_not_shrunk_by_deductions_and_feeds_no_buffer():
    project = totals({0: 10000, 1: 9700, 2: 10300, 3: 10200, 20: 10200})
    given = as_totals(totals({0: 10000, 20: 10000}, 0.001), project)
    outcome = result(given, {"opening:results.rows.0.live_pct": 10}).outcome
    kept = 0.6 * (1 - math.sqrt(200) / 100)
    to_date = [-300 * CO2, 300 * CO2 * kept, 200 * CO2 * kept]
    net = [to_date[0], to_date[1] - to_date[0], to_date[2] - to_date[1]]
    assert outcome.net.values[:3].tolist() == pytest.approx(net, abs=0.01)
    assert outcome.buffer.values[:3].tolist() == pytest.approx([0, 0.2 * net[1], 0], abs=0.01)


@pytest.mark.parametrize(
    ("project_harvest", "factor"),
    [(120, 0), (95.01, 0), (95, 0.1), (75.01, 0.1), (75, 0.4), (0, 0.4)],
)
def test_market_leakage_steps_at_5_and_25_percent(project_harvest, factor):
    # 0.3 does not come out exactly in floating point, and the thresholds must hold all the same.
    flat = {0: 10000, 20: 10000}
    given = as_totals(totals(flat, 100 * 0.3), totals(flat, project_harvest * 0.3))
    assert against(given).leakage.factor.value == factor


@pytest.mark.parametrize(
    ("pmp", "factor"), [(70 / 1.15 - 0.01, 0.2), (70 / 1.15, 0.4), (70 / 0.85, 0.4), (70 / 0.85 + 0.01, 0.7)]
)
def test_pml_within_15_percent_of_pmp_counts_as_equal(pmp, factor):
    given = as_totals(totals({0: 10000, 20: 10000}, 100))
    assert against(given, {"opening:results.rows.0.pmp_pct": pmp}).leakage.factor.value == factor


def test_strata_weigh_as_the_harvest_that_they_forgo():
    strata = (("All", "douglas_fir", 500, 50, 0), ("Red", "redwood", 400, 40, 50), ("More", "oak_pine", 100, 10, 50))
    changes = {
        "strata:strata": rows("name forest_type area baseline_pct project_pct", *strata),
        "opening:results": rows(
            "stratum pmp_pct live_pct products_pct", ("more", 50, 1, 1), ("Red", 70, 1, 1), ("All", 70, 1, 1)
        ),
    }
    flat = {0: 10000, 20: 10000}
    # They forgo 50, 20 and nothing: the third is cut more with the project.
    found = against(as_totals(totals(flat, 100), totals(flat, 40)), changes)
    assert found.leakage.factor.value == pytest.approx((50 * 0.4 + 20 * 0.7) / 70)


@pytest.mark.parametrize(("total", "deducted"), [(9.999, 0), (10, 10), (10.001, 10.001), (150, 150)])
def test_uncertainty_is_deducted_whole_from_10_percent(total, deducted):
    found = result(as_totals(), {"opening:results.rows.0.live_pct": total / math.sqrt(2)})
    assert found.totals["net"].value == pytest.approx(2000 * CO2 * max(1 - deducted / 100, 0))


def test_the_stratified_error_is_a_deviation_with_its_effect():
    changes = {
        "strata:strata": rows(
            "name forest_type area baseline_pct project_pct",
            ("A", "redwood", 750, 50, 50),
            ("B", "redwood", 250, 50, 50),
        ),
        "opening:results": rows("stratum pmp_pct live_pct products_pct", ("A", 70, 8, 0), ("B", 70, 6, 0)),
        "opening:errors": "stratified",
    }
    found = result(as_totals(), changes)
    printed, stratified = (each.total.value for each in found.outcome.plan.against.uncertainty.by_method.values())
    assert (printed, stratified) == pytest.approx((10 * math.sqrt(2), math.hypot(6, 1.5) * math.sqrt(2)))
    (chapter,) = (each for each in build_report(found).contents.chapters if "deviations" in each.title)
    assert chapter.blocks[-1].rows[-1][1].number == pytest.approx(2000 * CO2 * printed / 100)


@pytest.mark.parametrize(("tonnes", "deducted"), [(11, 0), (11.01, 220.2)])
def test_other_sources_count_only_above_3_percent(tonnes, deducted):
    sources = rows("source tonnes", ("Fuel", 5), ("Fertiliser", tonnes - 5))
    found = result(as_totals(), {"leakage:has_other_sources": True, "leakage:other_sources": sources})
    assert found.totals["net"].value == pytest.approx(2000 * CO2 - deducted)


def test_insurance_takes_the_place_of_the_buffer():
    assert result(as_totals()).totals["buffer"].value == pytest.approx(0.2 * 2000 * CO2)
    assert result(as_totals(), {"permanence:cover": "insurance"}).totals["buffer"].value == 0


def test_us_units_and_volumes_give_the_same_tonnes():
    metric = as_totals(totals({0: 10000, 20: 8000}, 100, 10))
    ton, cubic_feet = 0.90718474, 100 / (0.5 * 0.5) / 0.3048**3
    us = totals({0: 10000 / ton, 20: 8000 / ton}, cubic_feet, 10 / ton) | {"units": "us", "harvest_as": "volume"}
    converted = result(
        metric, {"baseline:totals": us, "strata:units": "us", "strata:strata.rows.0.area": 1000 / HA_PER_ACRE}
    )
    assert converted.outcome.net.values.tolist() == pytest.approx(result(metric).outcome.net.values.tolist())


def test_an_unconfirmed_share_is_asked_for_and_can_be_given():
    given, region = as_totals(project=totals({0: 10000, 20: 10000}, 100)), {"products:region": "north_central"}
    with pytest.raises(InputError, match="no confirmed shares for hardwood sawlogs"):
        result(given, region)
    own = region | {"products:overrides": rows("product in_use in_landfill", ("hardwood_sawlog", 0.1, 0.2))}
    assert result(given, own).totals["project"].value == pytest.approx(20 * 30 * CO2)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"scenario:totals.stocks.rows.0.live": 10500}, "open with the same stock"),
        ({"strata:dead_wood": True}, "Dead wood"),
        ({"baseline:totals.harvests.rows.0.last_year": 19}, "must reach year 20"),
        ({"baseline:totals.harvests.rows.0.first_year": 2}, "no gap"),
        ({"baseline:totals.stocks.rows.1.year": 15}, "ends at year 15"),
        ({"baseline:totals.units": None}, "Units"),
        ({"strata:strata.rows.0.baseline_pct": 90}, "adds up to 90 %"),
        ({"leakage:shifted": None}, "other land"),
    ],
)
def test_what_would_be_silently_wrong_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        result(as_totals(), changes)


def test_vintages_share_each_year_by_its_days():
    found = result(as_totals(), {"project:start_date": "2025-07-01", "project:plan_date": "2025-07-01"})
    (table,) = (
        each
        for chapter in build_report(found).contents.chapters
        for each in chapter.blocks
        if getattr(each, "title", "") == "ERTs by vintage"
    )
    assert (table.rows[0][0], table.rows[-1][0]) == ("2025", "2045")
    assert table.rows[0][1].number == pytest.approx(100 * CO2 * 184 / 365)
    assert table.footer[3].number == pytest.approx(0.8 * 2000 * CO2)
