"""Monitoring periods, against sums over the example's own tree files."""

import statistics
from collections import defaultdict

import pytest
from scipy import stats

from standbook.chapters.binding import build_report
from standbook.methodologies.ar_am0010.monitoring.checks import precision_by_stratum
from standbook.monitoring.planning import plan
from standbook.quantifying.calculating import inputs_of, quantify
from standbook.questions.problems import InputError
from tests.builders import CO2, conditions_of, example, rows
from tests.field import as_csv, example_with, rows_of

AREAS = {"W": 600, "E": 200}
DIESEL = 0.036 * 0.0741
SITE = 23427.59
FERTILISER = (16 * 0.9 + 4 * 0.8) * 0.01 * 44 / 28 * 310
SHRUBS, TREES = 200 * 1.5 * 1.4 * 0.5 * CO2, 100 * 0.4 * 1.26 * 0.5 * CO2
FILES = example("am0010-worked").contents


def period(name="first", changes=None, files=None):
    return quantify(example_with("am0010-worked", changes, files), name)


def by_bef(dbh, height):
    return 0.00004 * dbh**2 * height * 0.54 * 1.22


def stock(year, tonnes=by_bef):
    plots = defaultdict(float)
    for row in rows_of(FILES[f"trees-{year}.csv"]):
        if row["status"] == "live":
            plots[row["plot"]] += tonnes(float(row["dbh_cm"]), float(row["height_m"])) * 25
    means = {each: statistics.mean(v for plot, v in plots.items() if plot[0] == each) for each in AREAS}
    return sum(AREAS[each] * means[each] for each in AREAS) * 1.25 * 0.5 * CO2


def discounted(gain, years):
    return sum((gain / 5 - TREES - SHRUBS * (year <= 8)) * (1 - 0.003 * year) for year in years)


def messages(result, verdict):
    return " ".join(each.text for each in result.outcome.checks if each.verdict == verdict)


def test_two_periods_follow_from_the_trees_and_the_tcers_are_their_sum():
    first = discounted(stock(2014) - FERTILISER - (96500 + 28400) * DIESEL, range(1, 6)) - SITE
    second = discounted(stock(2019) - stock(2014) - (21000 + 5200) * DIESEL, range(6, 11))
    one, two = period().summary(), period("second").summary()
    assert (one["totals"]["net_tco2e"], one["to_date_tco2e"]) == pytest.approx((first, first), abs=0.1)
    assert (two["totals"]["net_tco2e"], two["to_date_tco2e"]) == pytest.approx((second, first + second), abs=0.1)
    assert [each["vintage"] for each in two["vintages"]] == list(range(2015, 2020))
    assert two["vintages"][1]["net_tco2e"] == pytest.approx(second * 366 / 1826, abs=0.1)


def test_the_allometric_method():
    result = period(changes={"equations:method": "equation", "equations:equation": "0.12 * D^2.4"})
    assert result.outcome.totals.growth.value == pytest.approx(stock(2014, lambda d, h: 0.12 * d**2.4 / 1000))


def test_each_species_takes_its_own_expansion_factor_and_roots():
    trees = [each | {"species": each["plot"][0]} for each in rows_of(FILES["trees-2014.csv"])]
    listed = rows("name expansion_factor root_ratio", ("W", 1.5, 0.2), ("E", 1.1, 0.4))
    files = {"trees-2014.csv": as_csv([trees[0], *(each.values() for each in trees)])}
    result = period(changes={"equations:roots": "species", "equations:species": listed}, files=files)
    plots = defaultdict(float)
    for row in (each for each in trees if each["status"] == "live"):
        plots[row["plot"]] += 0.00004 * float(row["dbh_cm"]) ** 2 * float(row["height_m"]) * 0.54 * 25
    west, east = (statistics.mean(v for plot, v in plots.items() if plot[0] == each) for each in "WE")
    expected = (600 * west * 1.5 * 1.2 + 200 * east * 1.1 * 1.4) * 0.5 * CO2
    assert result.outcome.totals.growth.value == pytest.approx(expected)
    assert "Root-to-shoot ratio of E" in str(build_report(result).contents)
    with pytest.raises(InputError, match="Give the ratios in your species list"):
        period(changes={"equations:roots": "species"})


def test_a_wildfire_adds_its_gases():
    burns = rows("day area_ha biomass_t_ha burned_pct", ("2017-02-01", 30, 50, 40))
    result = period("second", {"period.second:data.burned": True, "period.second:data.burns": burns})
    gases = 30 * 50 * 0.4 * 0.5 * (0.012 * 16 / 12 * 21 + 0.01 * 0.007 * 44 / 28 * 310)
    assert period("second").totals["net"].value - result.totals["net"].value == pytest.approx(gases * (1 - 0.003 * 8))


def test_more_clearing_is_counted_when_it_is_reported_and_less_is_not_given_back():
    def preparation(cleared_pct):
        shares = rows("stratum cleared_pct burned_pct", ("Scattered trees", cleared_pct, 0))
        changes = {"period.second:preparing": "surveyed", "period.second:prepared": shares}
        first, second = period("second", changes | {"strata:strata.2.cleared_pct": 50}).outcome.account
        return second.totals.preparation.value - first.totals.preparation.value

    assert preparation(80) == pytest.approx(30 * (8 * 1.26 * 0.5 + 3 * 2.6 * 0.47) * CO2)
    assert preparation(20) == 0


def test_a_stratum_that_misses_the_precision_fails_and_is_told_the_plots_it_needs():
    trees = [row for row in rows_of(FILES["trees-2014.csv"]) if not (row["plot"] == "E2" and int(row["tree"]) > 8)]
    result = period(files={"trees-2014.csv": as_csv([trees[0], *(each.values() for each in trees)])})
    plots = defaultdict(float)
    for row in (each for each in trees if each["plot"][0] == "E" and each["status"] == "live"):
        plots[row["plot"]] += by_bef(float(row["dbh_cm"]), float(row["height_m"]))
    variation = statistics.stdev(plots.values()) / statistics.mean(plots.values())
    needed = next(n for n in range(2, 999) if stats.t.ppf(0.975, n - 1) * variation / n**0.5 <= 0.1)
    found = {each.name: each.more_plots for each in precision_by_stratum(result.outcome.stage.stocks["project"])}
    assert found == {"West": 0, "East": needed - 5}
    assert f"Plots still needed: {needed - 5} in East" in messages(result, "failed")
    assert "fewer than 10 live trees: E2" in messages(result, "warning")


@pytest.mark.parametrize(("size", "is_odd"), [(99, True), (100, False), (1000, False), (1001, True)])
def test_plots_are_of_100_to_1000_square_metres(size, is_odd):
    result = period(files={"plots.csv": FILES["plots.csv"].replace(b",400,", f",{size},".encode())})
    assert ("are not of 100 to 1,000 m²" in messages(result, "warning")) == is_odd


def controls(dbh):
    plots = [row["plot"] for row in rows_of(FILES["plots.csv"])]
    return as_csv([("plot", "dbh_cm", "height_m", "status"), *((each, dbh, 8, "before") for each in plots)])


def with_controls(before, after, changed=None, more_files=None):
    visits = example("am0010-worked").project.data.pages["inventories"]["inventories"]
    more = [{"id": f"c{year}", "name": f"Controls {year}", "measured_on": f"{year}-12-15"} for year in (2014, 2019)]
    changes = {"inventories:inventories": visits + more, "period.second:has_controls": True}
    changes |= {"period.second:controls_before": "c2014", "period.second:controls_after": "c2019"}
    for each in ("c2014", "c2019"):
        files = {"trees": {"file": f"{each}.csv"}, "plots": {"file": "plots.csv"}, "stratification": "plantings"}
        changes[f"inventory.{each}"] = files | {"statuses": rows("code status", ("before", "pre_existing"))}
    return period("second", changes | (changed or {}), {"c2014.csv": before, "c2019.csv": after} | (more_files or {}))


@pytest.mark.parametrize(("dbh", "verdict"), [(20, "warning"), (30, "failed")])
def test_leaving_out_the_richest_control_plot_fails(dbh, verdict):
    def without_w1(text):
        return "".join(each for each in text.splitlines(keepends=True) if not each.startswith("W1,"))

    before, fewer = controls(20).replace("W1,20", f"W1,{dbh}"), {"fewer.csv": without_w1(FILES["plots.csv"].decode())}
    result = with_controls(before, without_w1(controls(23)), {"inventory.c2019:plots.file": "fewer.csv"}, fewer)
    assert "all the same control plots" in messages(result, verdict)


def test_control_plots_keep_the_old_trees_and_replace_the_tree_baseline_alone():
    result = with_controls(controls(20), controls(23))
    grown = (by_bef(23, 8) - by_bef(20, 8)) * 25 * 800 * 1.25 * 0.5 * CO2
    gain = stock(2019) - stock(2014) - 26200 * DIESEL
    shrubs = sum(SHRUBS * (1 - 0.003 * year) for year in (6, 7, 8))
    assert result.totals["net"].value == pytest.approx((gain - grown) * (1 - 0.003 * 8) - shrubs, abs=0.1)
    assert "Controls 2019" in build_report(result).to_bytes().decode()


def test_a_late_verification_and_a_harvest_fail():
    late = period("second", {"periods:periods.1.end": "2020-12-31"})
    assert "every 5 years, and this period has 6.00" in messages(late, "failed")
    harvests = rows("day volume_m3", ("2016-01-01", 10))
    cut = period("second", {"period.second:data.harvested": True, "period.second:data.harvests": harvests})
    assert (conditions_of(cut)["No harvest"].verdict, cut.is_ineligible) == ("failed", True)


def test_a_loss_lowers_the_tcers():
    result = period("second", files={"trees-2019.csv": FILES["trees-2014.csv"]})
    assert result.totals["net"].value == pytest.approx(discounted(-26200 * DIESEL, range(6, 11)))
    assert "net loss" in messages(result, "warning")


def test_a_period_needs_roots():
    with pytest.raises(InputError, match="counts roots"):
        period(changes={"equations:roots": None})


def test_plots_are_planned_for_each_stratum_alone():
    design = {"stratification": "plantings", "target_pct": 10, "variation": "assumed", "cv_pct": 30}
    project = example_with("am0010-worked", {"sampling": design})
    needed = next(n for n in range(2, 999) if stats.t.ppf(0.975, n - 1) * 0.3 / n**0.5 <= 0.1)
    assert plan(project.scope, inputs_of(project)).design.by_stratum.values.tolist() == [needed, needed]


def test_less_cannot_count_as_cleared_than_is_planted():
    result = period(changes={"strata:strata.2.cleared_pct": 50})
    assert messages(result, "failed").count("800 ha are planted, but the vegetation of only 750 ha") == 1


@pytest.mark.parametrize(("factor", "verdict"), [(None, "failed"), (0.12, "passed"), (0.06, "failed")])
def test_a_borrowed_equation_has_to_pass_its_test_on_felled_trees(factor, verdict):
    changes = {"equations:method": "equation", "equations:equation": "0.12 * D^2.4"}
    if factor:
        weighed = ((size, factor * size**2.4 * (1.01 if size % 2 else 0.99)) for size in range(10, 30))
        changes["felled:trees"] = rows("dbh_cm dry_kg", *weighed)
    assert "elled trees" in messages(period(changes=changes), verdict)


def test_illegal_cutting_is_a_harvest_and_fails_the_periods_after_it():
    theft = rows("day cause area_ha description", ("2012-01-01", "theft", 2, "Made up."))
    result = period("second", {"period.first:data.disturbed": True, "period.first:data.disturbances": theft})
    assert "and stays. Illegal cutting is recorded." in conditions_of(result)["No harvest"].message


def test_a_stratum_with_the_cover_of_a_forest_is_forest():
    result = period(changes={"strata:strata.2.trees.cover_then": 69, "strata:strata.2.trees.cover_now": 70})
    assert conditions_of(result)["Not forest now"].verdict == "failed"
