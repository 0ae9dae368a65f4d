"""Gains that come from which plots and trees were looked at, and not from growth."""

import re
from dataclasses import replace

import pytest

from standbook.quantifying.calculating import quantify
from tests.builders import CO2, example, rows
from tests.field import as_csv, example_with, rows_of
from tests.monitoring.histories import SOUND, START, visit
from tests.monitoring.tellings import TELLINGS
from tests.monitoring.test_evidence import plot_totals, said, told

WITH_SOIL = [name for name, each in TELLINGS.items() if each.counts_soil]
WITH_CORES = replace(SOUND, opening=visit(START, 12, 40)).with_period(0, closing=visit(SOUND.periods[0].last, 16, 41))


def stake_in(text, cause):
    return int(re.search(rf"{cause}.*?About ([\d,]+) t", text)[1].replace(",", ""))


def with_soil(methodology, opening, closing):
    """Each has the t C/ha of a block's first plots. None is not sampled."""
    files = {}
    for name, text in TELLINGS[methodology](WITH_CORES).files.items():
        if name.endswith("-soil.csv"):
            cores = closing if re.search(r"\d", name) else opening
            plots = [row["plot"] for row in rows_of(text.encode())]
            files[name] = as_csv([("plot", "soil_tc_ha"), *((each, cores[int(each[-1])] or "") for each in plots)])
    return told(methodology, WITH_CORES, files=files)


@pytest.mark.parametrize("methodology", WITH_SOIL)
def test_sampling_only_the_richer_soil_again_fails(methodology):
    failed = said(with_soil(methodology, (60, 60, 40, 40), (60, 60.1, None, None)))
    assert "not sampled for soil again" in failed
    assert "The rest held 20 % more" in failed
    assert said(with_soil(methodology, (60, 40, 60, 40), (60, 40, None, None))) == ""


@pytest.mark.parametrize("methodology", WITH_SOIL)
@pytest.mark.parametrize(("then", "now", "verdict"), [(30, 50, "failed"), (50, 30, "warning")])
def test_soil_that_is_sampled_to_another_depth(methodology, then, now, verdict):
    files = {}
    for name, text in TELLINGS[methodology](WITH_CORES).files.items():
        if name.endswith("-soil.csv"):
            depth = now if re.search(r"\d", name) else then
            cores = ((row["plot"], depth, depth) for row in rows_of(text.encode()))
            files[name] = as_csv([("plot", "soil_tc_ha", "thickness_cm"), *cores])
    assert f"sampled to {then} cm" in said(told(methodology, WITH_CORES, files=files), verdict)


@pytest.mark.parametrize("methodology", WITH_SOIL)
def test_sampling_only_the_poorer_soil_at_first_warns(methodology):
    warned = said(with_soil(methodology, (40, 40.1, None, None), (40, 40.1, 52, 52)), "warning")
    assert "not sampled for soil before" in warned


@pytest.mark.parametrize("methodology", WITH_SOIL)
@pytest.mark.parametrize("is_opening", [True, False])
def test_one_sample_of_soil_fails(methodology, is_opening):
    ends = [(40, 40.1, 40, 40.1), (40, None, None, None)]
    assert "only one plot" in said(with_soil(methodology, *(ends[::-1] if is_opening else ends)))


@pytest.mark.parametrize("methodology", WITH_SOIL)
@pytest.mark.parametrize(("closing", "warns"), [(43, False), (69, True)])
def test_organic_matter_given_as_carbon_warns(methodology, closing, warns):
    result = with_soil(methodology, (40, 40.1) * 2, (closing, closing + 0.1) * 2)
    assert ("Soil gained over 2 t C/ha a year" in said(result, "warning")) == warns


def test_better_plots_added_to_the_permanent_ones_warn_with_their_tonnes():
    files = {"north.csv": plot_totals(12, 12.1, 11.9, 12), "north0.csv": plot_totals(16, 16.1, 15.9, 16, 22, 22)}
    warned = said(told("ghg-protocol", files=files), "warning")
    assert "North4, North5" in warned
    assert stake_in(warned, "not measured before") == round((18 - 16) * 400 * CO2)


@pytest.mark.parametrize("methodology", ["ghg-protocol", "vm0047"])
def test_one_blocks_plots_cannot_stand_for_another(methodology):
    files = TELLINGS[methodology](SOUND).files
    copies = {name.replace("north", "south"): text for name, text in files.items() if name.startswith("north")}
    assert "Each piece of land needs plots of its own" in said(told(methodology, period="p1", files=copies))


@pytest.mark.parametrize("methodology", TELLINGS)
def test_a_large_loss_with_nothing_recorded_warns(methodology):
    history = SOUND.with_period(1, closing=visit(SOUND.periods[1].closing.day, 4))
    assert "have lost 75 % of their carbon" in said(told(methodology, history, "p1"), "warning")


def edited(name, file, edit):
    """An example's file, with each row as `edit` gives it back, or without it."""
    found = rows_of(example(name).contents[file])
    return {file: as_csv([found[0], *(row.values() for row in filter(None, map(edit, found)))])}


def warnings_of(name, period, files, changes=None):
    return said(quantify(example_with(name, changes, files), period), "warning")


def test_a_harvest_whose_trees_still_stand_warns():
    def standing(row):
        return row | ({"status": "live", "dbh_cm": 17, "height_m": 14} if row["status"] == "cut" else {})

    warned = warnings_of("alberta-worked", "second", edited("alberta-worked", "trees-2021.csv", standing))
    assert stake_in(warned, "still live") == round(2310 * 0.26 * CO2)


def test_trees_that_come_back_to_life_warn():
    def dead(row):
        return row | ({"status": "cut"} if int(row["tree"]) <= 3 else {})

    warned = warnings_of("alberta-worked", "second", edited("alberta-worked", "trees-2016.csv", dead))
    assert "30 trees of Autumn 2021 are live, but were dead or cut" in warned


def test_a_plot_that_the_opening_crew_never_reached_warns():
    files = edited("alberta-worked", "trees-2016.csv", lambda row: row["plot"] != "3" and row)
    assert "gained more than any other: 3." in warnings_of("alberta-worked", "second", files)


def test_a_plot_that_the_closing_crew_never_reached_warns():
    files = edited("alberta-worked", "trees-2021.csv", lambda row: row["plot"] != "3" and row)
    assert "no rows in Autumn 2021, and count as empty: 3." in warnings_of("alberta-worked", "second", files)


def test_dead_trees_that_the_opening_crew_passed_over_warn():
    files = edited("ifm-optimised", "made-up-trees-2019.csv", lambda row: row["status"] != "dead" and row)
    assert "too thick to have grown in since" in warnings_of("ifm-optimised", "first", files)


def test_cut_trees_with_no_harvest_warn():
    warned = warnings_of("ifm-optimised", "first", {}, {"period.first:harvested": False})
    assert "25 trees were cut since Autumn 2019" in warned


def test_transects_are_compared_like_with_like():
    longer = {"inventory.i2019:transect_m": 200}
    assert "a shorter transect than in Autumn 2019" in warnings_of("ifm-optimised", "first", {}, longer)
    few = edited("ifm-optimised", "made-up-transects-2019.csv", lambda row: row["plot"][-2:] <= "05" and row)
    assert "had no row for any in Autumn 2019" in warnings_of("ifm-optimised", "first", few)


def test_a_census_that_outgrows_its_plan_warns_in_its_first_period():
    files = edited(
        "vm0047-census", "census-sample.csv", lambda row: row | {"biomass_kg": 10 * float(row["biomass_kg"] or 0)}
    )
    assert "over 3 times" in warnings_of("vm0047-census", "first", files)


def test_land_that_joins_with_its_own_plots_raises_no_alarm():
    assert "The same plots give" not in warnings_of("nipawin-monitored", "second", {})


def with_column(name, file, **cells):
    found = [row | cells for row in rows_of(example(name).contents[file])]
    return {file: as_csv([found[0], *(row.values() for row in found)])}


@pytest.mark.parametrize(
    ("changes", "cells"),
    [({"inventory.y2021:nests": rows("from_dbh_cm area_m2", (0, 160))}, {}), ({}, {"trees_per_ha": 62.5})],
)
def test_the_same_trees_cannot_stand_for_more_however_that_is_given(changes, cells):
    """The plots have 200 m², so each tree stands for 50 a hectare, and a fifth of the new stock is unearned."""
    result = quantify(
        example_with("alberta-worked", changes, with_column("alberta-worked", "trees-2021.csv", **cells)), "second"
    )
    (stock,) = result.outcome.stage.stocks.values()
    (failure,) = (each.text for each in result.outcome.checks if each.verdict == "failed")
    assert stake_in(failure, "") == round(stock.mean.value / 5 * CO2)


def test_denser_wood_at_the_second_visit_warns():
    files = with_column("am0010-worked", "trees-2019.csv", wood_density=0.7)
    assert "have denser wood than in December 2014" in warnings_of("am0010-worked", "second", files)


@pytest.mark.parametrize(
    ("name", "path", "hectares"),
    [
        ("nipawin-monitored", "activities:activities.0.area_ha", 30_000),
        ("alberta-worked", "plantings:plantings.0.area_ha", 120),
        ("vm0047-worked", "cohorts:cohorts.0.area_ha", 400),
        ("am0010-worked", "strata:strata.0.area_ha", 500),
    ],
)
def test_an_area_at_its_conservative_bound_still_fits_its_map(name, path, hectares):
    bounded = {path: {"value": hectares, "uncertainty_pct": 2, "conservative": True}}
    result = quantify(example_with(name, bounded), "second")
    assert (said(result), result.whole.value < result.as_stated.whole.value) == ("", True)


@pytest.mark.parametrize(("cause", "verdict"), [({}, "failed"), ({"fall_cause": "Made-up erosion."}, "warning")])
def test_a_planting_projects_baseline_falls_only_for_a_stated_cause(cause, verdict):
    (page,) = (
        each
        for each in example("nipawin-monitored").project.data.pages
        if each.startswith("candidate_stocks") and "crop" in each
    )
    falling = {"soil.method": "rate", "soil.rate": -2, "soil.years_to_equilibrium": 20} | cause
    result = quantify(example_with("nipawin-monitored", {f"{page}:{key}": each for key, each in falling.items()}))
    assert "The baseline's stock falls by" in said(result, verdict)
