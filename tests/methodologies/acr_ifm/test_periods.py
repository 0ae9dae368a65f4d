"""With inventories. Each plot holds one made-up sugar maple, whose weight is in proportion to its volume."""

import math
import statistics
from itertools import pairwise

import pytest
from scipy import stats

from standbook.chapters.binding import build_documents
from standbook.methodologies.acr_ifm.calculation.inventory import opening_cruise
from standbook.methodologies.acr_ifm.monitoring.more_plots import with_more_plots
from standbook.quantifying.calculating import quantify
from standbook.questions.problems import InputError
from tests.builders import CO2, changed, conditions_of, example, rows
from tests.field import as_csv, example_with, rows_of
from tests.ifm import ABOVE, LASTING, STEM, TC_PER_M3, as_totals, ifm, totals, volume_at, with_yields

STEADY = (9.9, 10, 10.1, 10)


def trees(stocks_tc_ha, *more):
    body = [(plot, "All", "sugar maple", 30, stock / TC_PER_M3 / 20, 20) for plot, stock in enumerate(stocks_tc_ha)]
    return as_csv([("plot", "stratum", "species", "dbh_cm", "volume_m3", "trees_per_ha"), *body, *more])


def error_pct(stocks):
    return (
        100
        * stats.t.ppf(0.95, len(stocks) - 1)
        * statistics.stdev(stocks)
        / math.sqrt(len(stocks))
        / statistics.mean(stocks)
    )


def measured(given, *visits, changes=None):
    """Each visit is a year's end and its trees. The first is the opening inventory, and a period ends at each other."""
    years = [year for year, _ in visits]
    field = {
        "opening": {"inventory": f"i{years[0]}"},
        "equations": {"method": "crm"},
        "land": {
            "stratifications": [
                {"id": "s", "name": "S", "strata": {"given_by": "typed", "areas": rows("name area_ha", ("All", 1000))}}
            ]
        },
        "inventories": {
            "inventories": [{"id": f"i{year}", "name": year, "measured_on": f"{year}-12-31"} for year in years]
        },
        "periods": {
            "periods": [
                {"id": f"p{year}", "name": year, "start": f"{max(before + 1, 2025)}-01-01", "end": f"{year}-12-31"}
                for before, year in pairwise(years)
            ]
        },
    }
    field |= {f"inventory.i{year}": {"trees": {"file": f"{year}.csv"}, "stratification": "s"} for year in years}
    quiet = {"harvested": False, "burned": False, "disturbed": False, "shifted": 0}
    field |= {f"period.p{year}": {"closing": f"i{year}", **quiet} for year in years[1:]}
    return ifm(changed(given, field), changes, {f"{year}.csv": content for year, content in visits})


def test_both_scenarios_open_with_the_inventorys_mean():
    given = as_totals(totals({0: 12500, 1: 7500, 20: 7500}, 100), totals({0: 12500, 20: 15000}))
    found = quantify(measured(given, (2024, trees(STEADY))))
    plan = found.outcome.plan
    assert plan.project.stock[0] == plan.against.baseline.stock[0] == pytest.approx(10000)
    assert found.totals["baseline"].value == pytest.approx(0.8 * (-5000 + 100 * LASTING) * CO2)
    assert plan.against.leakage.strata[0].pmp.value == pytest.approx(100 * STEM / ABOVE)
    assert plan.against.uncertainty.by_method["printed"].project.value == pytest.approx(error_pct(STEADY))
    assert [each.verdict for each in found.outcome.checks if "25.0 % above" in each.message] == ["warning"]


def test_an_older_inventory_is_grown_to_the_start_by_the_model():
    given = changed(
        with_yields(("A", 1000, 50)),
        {"baseline:schedule": "supplied", "baseline:allocation.prescription": "Clear at 60"},
    )
    assert quantify(measured(given, (2019, trees(STEADY)))).outcome.plan.project.stock[0] == pytest.approx(
        10000 * volume_at(50) / volume_at(45)
    )
    unreached = quantify(measured(as_totals(), (2019, trees(STEADY))))
    assert [each.verdict for each in unreached.outcome.checks if "5 years from the start" in each.message] == ["failed"]


def test_trees_count_above_5_cm_and_pmp_is_of_commercial_species():
    def plan(*more, changes=None):
        return quantify(measured(as_totals(), (2024, trees(STEADY, *more)), changes=changes)).outcome.plan

    assert plan((0, "All", "striped maple", 5, "", 500)).project.stock[0] == pytest.approx(10000)
    sapling = (0, "All", "striped maple", 5.1, "", 500)
    assert plan(sapling).project.stock[0] > 10100
    assert plan(sapling).against.leakage.strata[0].pmp.value < 100 * STEM / ABOVE - 1
    without = plan(sapling, changes={"opening:non_commercial": "Striped Maple"})
    assert without.against.leakage.strata[0].pmp.value == pytest.approx(100 * STEM / ABOVE)
    with pytest.raises(InputError, match="no species called “oak”"):
        plan(changes={"opening:non_commercial": "oak"})


FALLING = as_totals(totals({0: 10000, 2: 8000, 20: 8000}, 100))
# The average is 8,050, which year 2 crosses.
BASELINE = [(-1000 + 100 * LASTING) * CO2, (-950 + 100 * LASTING) * CO2, 0]


def test_a_period_counts_its_stocks_products_burning_and_baseline_by_vintage():
    events = {
        "period.p2027:harvested": True,
        "period.p2027:burned": True,
        "period.p2027:units": "metric",
        "period.p2027:harvests": rows(
            "day product amount", ("2026-02-01", "hardwood_sawlog", 300), ("2027-02-01", "hardwood_sawlog", 100)
        ),
        "period.p2027:burns": rows("day carbon", ("2026-03-01", 50)),
        "period.p2027:shifted": 30,
    }
    project = measured(FALLING, (2024, trees(STEADY)), (2027, trees((10.9, 11, 11.1, 11))), changes=events)
    found = quantify(project, "p2027")
    removed = (1000 + 400 * 0.25 * LASTING) * CO2 - 50 * 0.012 * 16 / 12 * 21
    assert found.outcome.net.labels == (2025, 2026, 2027)
    assert found.outcome.net.values.tolist() == pytest.approx([(removed / 3 - each) * 0.6 - 10 for each in BASELINE])
    assert found.totals["buffer"].value == pytest.approx(0.2 * found.totals["net"].value)
    assert conditions_of(found)["Activity shifting within 3 %"].verdict == "passed"
    assert set(build_documents(found)) == {"report"}


def with_error(mean, percent):
    spread = percent / error_pct((0, 0, 2, 2)) * mean
    return (mean - spread, mean - spread, mean + spread, mean + spread)


@pytest.mark.parametrize(("percent", "reported"), [(9.99, 12000), (10.01, 12000 * (1 - 0.1001))])
def test_a_stock_that_misses_10_percent_is_reported_at_its_lower_bound(percent, reported):
    found = quantify(measured(as_totals(), (2024, trees(STEADY)), (2029, trees(with_error(12, percent)))), "p2029")
    uncertainty = math.hypot(percent, error_pct(STEADY)) / 100
    assert found.totals["net"].value == pytest.approx((reported - 10000) * CO2 * (1 - uncertainty))


def test_more_plots_would_recover_the_deductions():
    found = quantify(measured(as_totals(), (2024, trees(STEADY)), (2029, trees(with_error(12, 14)))), "p2029")
    to_date = found.outcome.totals
    steps = with_more_plots(
        to_date.cruise,
        found.outcome.stage.stocks["project"].estimate,
        to_date.uncertainty.by_method["printed"].total,
        found.totals["net"],
    )
    # 14 % × √(4 ÷ 8) is 9.9 %, and with seven plots it is still 10.6 %.
    enough = next(each for each in steps if each.precision_pct <= 10)
    assert (enough.more_plots, enough.precision_pct) == (4, pytest.approx(14 / math.sqrt(2)))
    assert enough.recovered == pytest.approx(2000 * CO2 - found.totals["net"].value)


def test_periods_add_up_to_equation_27_whatever_was_deducted_on_the_way():
    visits = ((2024, trees(STEADY)), (2026, trees(with_error(12, 15))), (2029, trees((12.9, 13, 13.1, 13))))
    project = measured(FALLING, *visits)
    first, second = (quantify(project, each).totals["net"].value for each in ("p2026", "p2029"))
    assert first < 0.6 * 0.86 * (200 * CO2 - sum(BASELINE))
    assert first + second == pytest.approx((3000 * CO2 - sum(BASELINE)) * 0.6)


def test_a_period_of_loss_is_a_loss():
    visits = ((2024, trees(STEADY)), (2026, trees((10.9, 11, 11.1, 11))), (2029, trees((9.4, 9.5, 9.6, 9.5))))
    found = quantify(measured(as_totals(), *visits), "p2029")
    assert (found.totals["net"].value, found.totals["buffer"].value) == (pytest.approx(-1500 * CO2), 0)
    warnings = " ".join(each.message for each in found.outcome.checks)
    assert "net loss of 5,500" in warnings
    assert "below the baseline's 10,000" in warnings


def test_leakage_follows_what_was_really_cut():
    flat = {0: 10000, 20: 10000}
    given = as_totals(totals(flat, 100), totals({0: 10000, 20: 12000}, 100))
    found = quantify(measured(given, (2024, trees(STEADY)), (2026, trees((10.9, 11, 11.1, 11)))), "p2026")
    # Two of the twenty planned years were not cut.
    assert (found.outcome.totals.leakage.fall.value, found.outcome.totals.leakage.factor.value) == (
        pytest.approx(10),
        0.1,
    )


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"equations:method": "bef", "equations:expansion_factor": 1.5}, "component ratio method"),
        ({"period.p2029:closing": "i2024"}, "must be later"),
        ({"period.p2029:harvested": None}, "Was any wood harvested"),
        ({"periods:periods.0.end": "2045-01-01"}, "beyond the 20 years"),
        ({"strata:strata.rows.0.name": "Other"}, "no stratum called Other"),
    ],
)
def test_a_period_that_cannot_stand_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        quantify(measured(as_totals(), (2024, trees(STEADY)), (2029, trees(STEADY)), changes=changes), "p2029")


def test_another_biomass_method_fails_its_check():
    found = quantify(measured(as_totals(), (2024, trees(STEADY)), changes={"equations:method": "jenkins"}))
    assert ("failed", "The methodology requires the component ratio method.") in [
        (each.verdict, each.message) for each in found.outcome.checks
    ]


def test_the_second_example_is_complete_from_its_inventory_to_its_period():
    project = example("ifm-optimised").project
    for period in ("", "first"):
        found = quantify(project, period)
        assert (found.missing, {each.verdict for each in found.outcome.checks}) == ([], {"passed"})
    assert "made up" in project.notice
    assert opening_cruise(project.scope, found.inputs).dead.mean.value > 0


def failures(found):
    return " ".join(each.text for each in found.outcome.checks if each.verdict == "failed")


GROWN = ((2024, trees(STEADY)), (2026, trees((10.1, 10.2, 10.3, 10.2))))


@pytest.mark.parametrize(("volume", "is_possible"), [(1590, True), (1610, False)])
def test_a_harvest_that_needs_over_three_times_the_planned_growth_fails(volume, is_possible):
    # The plan grows 200 t C in two years, the stock gains 200, and a m³ holds 0.25.
    cut = rows("day product amount", ("2026-02-01", "hardwood_sawlog", volume))
    changes = {"period.p2026:harvested": True, "period.p2026:units": "metric", "period.p2026:harvests": cut}
    found = quantify(measured(as_totals(), *GROWN, changes=changes), "p2026")
    assert ("To give a harvest of" not in failures(found)) == is_possible


@pytest.mark.parametrize(
    ("left", "cause", "fails"), [(9001, None, False), (8999, None, True), (8999, "Beetles", False)]
)
def test_a_baseline_that_falls_by_over_a_tenth_needs_a_harvest_or_a_cause(left, cause, fails):
    found = quantify(ifm(as_totals(totals({0: 10000, 20: left})), {"baseline:fall_cause": cause}))
    assert ("no harvest or burning explains" in failures(found)) == fails


def test_a_stock_below_the_baselines_fails_and_stays_failed():
    visits = ((2024, trees(STEADY)), (2026, trees((8.9, 9, 9.1, 9))), (2029, trees((12.9, 13, 13.1, 13))))
    found = conditions_of(quantify(measured(as_totals(), *visits), "p2029"))["Stocking above the baseline"]
    assert (found.verdict, found.message.startswith("This failed in 2026, and stays.")) == ("failed", True)


def test_plots_are_at_most_ten_years_old_at_every_visit():
    changes = {"periods:periods.0.end": "2037-12-31"}
    assert "over 10 years before 31 December 2037" in failures(
        quantify(measured(as_totals(), *GROWN, changes=changes), "p2026")
    )


def test_lying_wood_counts_from_10_cm():
    def net(diameter):
        name = "made-up-transects-2024.csv"
        pieces = rows_of(example("ifm-optimised").contents[name])
        column = next(each for each in pieces[0] if "diam" in each.lower())
        size = diameter / 2.54 if column.endswith("in") else diameter
        more = [pieces[0] | {column: size}] if diameter else []
        content = as_csv([pieces[0], *(each.values() for each in pieces + more)])
        return quantify(example_with("ifm-optimised", files={name: content}), "first").totals["project"].value

    assert net(0) == net(9.9) < net(10.1)
