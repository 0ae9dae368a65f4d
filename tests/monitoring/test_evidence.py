"""One mistake at a time in a sound history of 800 ha."""

import re
from dataclasses import replace
from datetime import date

import pytest

from standbook.files.folder.reading import read_folder
from standbook.files.folder.sources import Archive
from standbook.quantifying.calculating import quantify
from tests.builders import CO2, changed, example, rows, tabled
from tests.field import as_csv, example_with, geojson, project_with, square
from tests.monitoring.histories import FIRST, SECOND, SOUND, START, Period, visit
from tests.monitoring.tellings import TELLINGS
from tests.plantation import plantation

ALL, WITH_AN_OPENING, WITH_SOIL = [*TELLINGS], ["ghg-protocol", "acr-ifm", "alberta"], ["ghg-protocol", "alberta"]


def told(methodology, history=SOUND, period="p0", changes=None, files=None):
    telling = TELLINGS[methodology](history)
    project = telling.project
    if changes or files:
        given = changed(dict(project.data.pages), changes or {})
        project = project_with(given, telling.contents | telling.files | (files or {}), project.methodology)
    return quantify(project, period)


def said(result, verdict="failed"):
    return " ".join(each.text for each in result.outcome.checks if each.verdict == verdict)


def gain(result):
    """The measured t C/ha to date, before any deduction."""
    return sum((each.mean - each.first).value for each in result.outcome.stage.stocks.values()) / 800


def closed_on(day, **changes):
    later = SOUND.with_period(1, closing=visit(date(2016, 12, 31), 30))
    return later.with_period(0, closing=visit(day, 16), **changes)


@pytest.mark.parametrize("methodology", WITH_SOIL)
def test_the_sound_history_fails_nothing(methodology):
    result = told(methodology, period="p1")
    assert (said(result), gain(result)) == ("", pytest.approx(8))


@pytest.mark.parametrize("methodology", ALL)
@pytest.mark.parametrize(
    ("day", "verdict"), [(date(2012, 7, 1), None), (date(2012, 7, 2), "warning"), (date(2013, 1, 1), "failed")]
)
def test_a_closing_inventory_warns_after_183_days_and_fails_after_366(methodology, day, verdict):
    checks = told(methodology, closed_on(day)).outcome.checks
    assert {each.verdict for each in checks if "from the period's end" in each.message} == {verdict} - {None}


@pytest.mark.parametrize("methodology", WITH_AN_OPENING)
def test_a_late_inventory_is_interpolated_by_days_and_a_loss_counts_in_full(methodology):
    late = closed_on(date(2013, 12, 31), interpolated=True)
    result = told(methodology, late)
    assert gain(result) == pytest.approx(4 * 729 / 1460)
    assert "from the period's end" not in said(result)
    assert gain(told(methodology, late.with_period(0, closing=visit(SECOND, 7)))) == pytest.approx(-5)


@pytest.mark.parametrize("methodology", ALL)
def test_an_inventory_of_the_future_fails(methodology):
    assert "dated in the future" in said(
        told(methodology, SOUND.with_period(1, closing=visit(date(2999, 1, 1), 20)), "p1")
    )


@pytest.mark.parametrize("methodology", WITH_AN_OPENING)
def test_an_opening_inventory_from_years_before_fails_every_period(methodology):
    result = told(methodology, replace(SOUND, opening=visit(date(2007, 1, 1), 12)), "p1")
    assert "This failed in Period 0, and stays." in said(result)
    assert "1,096 days from the period's start" in said(result)


@pytest.mark.parametrize("methodology", WITH_AN_OPENING)
def test_an_imprecise_opening_stock_names_the_tonnes_at_stake(methodology):
    result = told(methodology, replace(SOUND, opening=visit(START, 12, spread=0.3)))
    (message, *_) = (each for each in said(result, "warning").split(". The") if "opening stock is known to" in each)
    assert "are at stake" in message


@pytest.mark.parametrize("methodology", WITH_SOIL)
def test_a_pool_that_earned_and_is_dropped_fails_until_it_is_written_off(methodology):
    history = replace(SOUND, opening=visit(START, 12, 40)).with_period(0, closing=visit(FIRST, 16, 43))
    assert f"About {3 * 400 * CO2:,.0f} t CO₂e are at stake" in said(told(methodology, history, "p1"))
    written_off = told(methodology, history.with_period(1, written_off=True), "p1")
    assert (said(written_off), gain(written_off)) == ("", pytest.approx(8))


@pytest.mark.parametrize("methodology", WITH_SOIL)
def test_new_land_earns_from_its_own_opening_stock(methodology):
    history = replace(SOUND, south_joins=1)
    result = told(methodology, history, "p1")
    assert (said(result), gain(result)) == ("", pytest.approx((8 + 4) / 2))
    assert "opening" in said(told(methodology, replace(history, south_has_opening=False), "p1"))


@pytest.mark.parametrize("methodology", ["ghg-protocol", "acr-ifm"])
def test_a_baseline_loses_no_more_than_the_opening_inventory_found(methodology):
    assert told(methodology, replace(SOUND, baseline_loss=60)).whole.value <= (4 + 12) * 800 * CO2 + 1e-6


def test_the_ghg_protocols_baseline_is_held_to_the_site_by_a_named_deduction():
    summary = told("ghg-protocol", replace(SOUND, baseline_loss=60)).summary()
    assert summary["deductions"] == [
        {"name": "Baseline loss beyond what the site held", "tco2e": pytest.approx(48 * 800 * CO2)}
    ]


def test_no_tcer_stands_when_every_tree_is_dead():
    assert told("ar-am0010", SOUND.with_period(1, closing=visit(SECOND, 0)), "p1").whole.value < 0


def test_a_bound_on_a_table_moves_its_quantities_once():
    fuel = rows("day fuel quantity calorific_value factor", ("2010-05-01", "Diesel", 100, 1, 1000))
    data = {"period.p0.north:data.used_fuel": True}
    data["period.p0.north:data.fuel"] = fuel | {"uncertainty_pct": 10, "conservative": True}
    assert told("ghg-protocol", changes=data).whole.value == pytest.approx(3200 * CO2 - 110)


@pytest.mark.parametrize(("day", "when"), [("2010-02-01", "before the opening"), ("2011-12-01", "after the closing")])
def test_a_harvest_that_no_stock_shows_fails(day, when):
    history = replace(closed_on(date(2011, 10, 1)), opening=visit(date(2010, 4, 1), 12))
    cut = {"period.p0.north:data.harvested": True, "period.p0.north:data.harvests": rows("day volume_m3", (day, 5))}
    assert f"came {when} inventory" in said(told("ghg-protocol", history, changes=cut))


def test_the_same_tree_rows_cannot_be_two_visits():
    same = SOUND.with_period(1, closing=visit(SECOND, 16))
    assert "i1 has the same tree rows as i0" in said(told("acr-ifm", same, "p1"))


@pytest.mark.parametrize(("hectares", "is_beyond"), [(797, False), (795, True)])
@pytest.mark.parametrize("methodology", ["ghg-protocol", "acr-ifm"])
def test_no_more_is_credited_than_the_boundary_holds(methodology, hectares, is_beyond):
    land = {"land": {"parcels": {"given_by": "typed", "areas": rows("name area_ha", ("All", hectares))}}}
    for period in ("", "p0"):
        checks = told(methodology, period=period, changes=land).summary()["checks"]
        assert any(each["beyond_boundary"] and each["verdict"] == "failed" for each in checks) == is_beyond


def small_effect(tonnes_a_year):
    effect = {"id": "e", "name": "Haulage", "basis": "emissions", "gas": "co2e", "in_baseline": False}
    effect |= {"treatment": "small", "project_amounts": [{"year": 1, "to_year": 20, "amount": tonnes_a_year}]}
    return {"secondary_effects.north": {"effects": [effect], "threshold_pct": 5}}


@pytest.mark.parametrize(("tonnes", "deducted"), [(146, 0), (147, 294)])
def test_an_effect_left_out_as_small_is_tested_against_what_was_measured(tonnes, deducted):
    # North gains 5,867 t in two years, of which 5 % are 293.3.
    result = told("ghg-protocol", changes=small_effect(tonnes))
    assert result.whole.value == pytest.approx(3200 * CO2 - deducted)


def test_a_small_effect_is_not_deducted_from_slow_early_growth_that_was_planned():
    slow_start = {"project_stocks.north": tabled(80, 82, 84, *range(90, 180, 5))}
    result = told("ghg-protocol", changes=small_effect(200) | slow_start)
    assert result.whole.value == pytest.approx(3200 * CO2)
    assert "come to 400 t CO₂e so far" in said(result, "warning")


def test_a_revised_baseline_is_a_deviation_with_its_tonnes():
    revision = {"revised": True, "revised_removals": -500, "revised_reason": "Made up: a fire next door."}
    result = told("ghg-protocol", changes={f"period.p0.north:{key}": each for key, each in revision.items()})
    assert result.whole.value == pytest.approx(3200 * CO2 + 500)
    assert "is revised, which adds 500 t CO₂e" in said(result, "warning")
    assert len(result.project.methodology.monitoring.deviations(result.project, "p0")) == 1


@pytest.mark.parametrize(("trees", "net"), [(50, 0), (30, -10 * 800 * CO2)])
def test_acr_counts_losses_and_no_gains_in_years_21_to_40(trees, net):
    credited = Period(START, date(2029, 12, 31), visit(date(2029, 12, 31), 40))
    later = Period(date(2030, 1, 1), date(2034, 12, 31), visit(date(2034, 12, 31), trees))
    result = told("acr-ifm", replace(SOUND, periods=(credited, later)), "p1")
    assert result.totals["net"].value == pytest.approx(net, abs=1e-6)


def plot_totals(*stocks):
    return as_csv(
        [("plot", "carbon_tc_ha", "stratum_area_ha"), *((f"North{n}", each, 400) for n, each in enumerate(stocks))]
    )


def test_dropping_the_poor_permanent_plots_fails_and_dropping_ordinary_ones_warns():
    def result(*opening):
        return told("ghg-protocol", files={"north.csv": plot_totals(*opening), "north0.csv": plot_totals(16, 16.1)})

    assert "North2, North3. The rest held 33 % more" in said(result(16, 16, 8, 8))
    assert "not measured again: North2, North3." in said(result(12, 12.1, 12, 12.1), "warning")


def test_renaming_the_plots_hides_none_that_was_dropped_from_their_ground():
    def located(prefix, *stocks):
        listed = ((f"{prefix}{n}", each, 400, 10 + n / 100, 20) for n, each in enumerate(stocks))
        return as_csv([("plot", "carbon_tc_ha", "stratum_area_ha", "latitude", "longitude"), *listed])

    files = {"north.csv": located("A", 16, 16, 8, 8), "north0.csv": located("B", 16, 16.1)}
    assert "A2, A3. The rest held 33 % more" in said(told("ghg-protocol", files=files))


@pytest.mark.parametrize(("name", "warns"), [("North", False), ("New", True)])
def test_giving_up_the_permanent_plots_warns(name, warns):
    files = {"north1.csv": plot_totals(20, 21, 20.5, 20.2).replace("North", name)}
    assert ("were permanent, but" in said(told("ghg-protocol", period="p1", files=files), "warning")) == warns


@pytest.mark.parametrize(
    ("strata", "rich_ha", "more_pct"),
    [("RRRPPP", 200, 0), ("RRRPPP", 300, 25), ("RRPPPP", 200, 12), ("RRRPPP", 100, 0)],
)
def test_permanent_plots_that_are_weighted_anew_name_what_that_adds(strata, rich_ha, more_pct):
    def table(stocks, strata, rich_ha):
        areas = {"R": rich_ha, "P": 400 - rich_ha}
        listed = ((n, each, strata[n], areas[strata[n]]) for n, each in enumerate(stocks))
        return as_csv([("plot", "carbon_tc_ha", "stratum", "stratum_area_ha"), *listed])

    # 20 t C/ha as first weighted. Then ¾ × 30 + ¼ × 10 = 25, and ½ × 29.5 + ½ × 15.25 = 22.375.
    files = {
        "north.csv": table((12, 12.1, 11.9, 6, 6.1, 5.9), "RRRPPP", 200),
        "north0.csv": table((29, 30, 31, 10, 9, 11), strata, rich_ha),
    }
    found = re.findall(r"same plots give (\d+) % more", said(told("ghg-protocol", files=files), "warning"))
    assert found == [str(more_pct)] * bool(more_pct)


def test_a_plot_that_is_typed_smaller_with_the_same_trees_fails():
    halved = example("alberta-worked").contents["plots.csv"].replace(b",200", b",100")
    project = example_with("alberta-worked", {"inventory.y2021:plots.file": "halved.csv"}, {"halved.csv": halved})
    assert "50 % smaller than in Autumn 2016, but have as many trees" in said(quantify(project, "second"))


@pytest.mark.parametrize(("trees", "warns"), [(41, False), (43, True)])
def test_growth_of_over_three_times_the_plans_warns_with_no_harvest(trees, warns):
    result = told("ghg-protocol", SOUND.with_period(0, closing=visit(FIRST, trees)))
    assert ("over 3 times the 4,000 that the plan expects" in said(result, "warning")) == warns


@pytest.mark.parametrize(("lost_tc_ha", "fails"), [(5.9, False), (6.1, True)])
def test_a_revised_baseline_loses_no_more_than_the_project_did(lost_tc_ha, fails):
    revision = {"revised": True, "revised_removals": -lost_tc_ha * 400 * CO2, "revised_reason": "Made up: a storm."}
    changes = {f"period.p0.north:{key}": each for key, each in revision.items()}
    result = told("ghg-protocol", SOUND.with_period(0, closing=visit(FIRST, 6)), changes=changes)
    assert ("more than the project's own" in said(result)) == fails


@pytest.mark.parametrize(("measured", "counted"), [(60, 4), (41, 1), (30, 0)])
def test_modelled_soil_is_held_to_its_first_measurement(measured, counted):
    history = replace(SOUND, opening=visit(START, 12, 40)).with_period(1, closing=visit(SECOND, 20, measured))
    rising = {"opening_by": "entered", "opening": 40, "method": "rate", "rate": 1, "years_to_equilibrium": 20}
    changes = {"project_stocks.north:soil": rising, "inventory.north:samples": None}
    changes |= {f"period.p{each}.north:unmeasured": "ex_ante" for each in (0, 1)}
    activity = told("ghg-protocol", history, "p1", changes).outcome.totals.activities["north"]
    assert activity.project.value == pytest.approx((8 + counted) * 400 * CO2)


def test_plots_that_lie_on_other_land_fail():
    elsewhere = {"field.geojson": geojson(square(10, 0, 0.009873), names=["Poplar"])}
    assert "10 of the plots of Autumn 2021 lie outside" in said(
        quantify(example_with("alberta-worked", files=elsewhere), "second")
    )


@pytest.mark.parametrize(("volume", "warns"), [(7100, False), (7300, True)])
def test_a_large_harvest_of_over_three_times_the_plans_warns(volume, warns):
    cut = {"period.second:harvests": rows("day volume_m3", ("2018-02-01", volume))}
    result = quantify(example_with("alberta-worked", cut), "second")
    assert ("over 3 times the plan's" in said(result, "warning")) == warns


def test_leaving_the_heights_out_of_a_later_visit_earns_nothing_from_the_regional_curve():
    def trees(dbh, height):
        sizes = ((plot, dbh + tree + plot / 7, height and height + tree / 3) for plot in range(4) for tree in range(6))
        return as_csv(
            [("plot", "dbh_cm", "height_m", "area_m2", "stratum_area_ha"), *((*each, 400, 300) for each in sizes)]
        )

    equations = {"method": "chave2014", "wood_density": 0.5, "height_region": "pantropical"}
    folder = read_folder(Archive(plantation((1,), opening=1, changes={"equations": equations}), "made-up.zip"))
    files = folder.contents | {"2006.csv": trees(10, 5), "2007.csv": trees(11, "")}
    checks = quantify(project_with(dict(folder.project.data.pages), files), "2007").outcome.checks
    assert [each.verdict for each in checks if "Only 2007 takes its heights" in each.message] == ["failed"]
