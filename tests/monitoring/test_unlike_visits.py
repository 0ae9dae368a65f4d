"""Gains that come from when a visit's rows were measured, or from how its ground was sampled."""

import re

import pytest

from standbook.quantifying.calculating import quantify
from tests.builders import example, rows
from tests.field import as_csv, example_with, rows_of
from tests.monitoring.tellings import TELLINGS
from tests.monitoring.test_evidence import said, told
from tests.monitoring.test_selection import WITH_CORES, WITH_SOIL

FAR = "rows dated over a year from then"


def rewritten(name, file, change, changes=None):
    """The example's first period, with each row of one file changed, or left out if that gives None."""
    changed = [each for row in rows_of(example(name).contents[file]) if (each := change(row))]
    text = as_csv([changed[0], *(each.values() for each in changed)])
    return quantify(example_with(name, changes or {}, {file: text.encode()}), "first")


@pytest.mark.parametrize(
    ("heading", "own", "later", "words"),
    [
        ("date", "2016-10-20", "2021-10-20", "the mean date of its plots is 20 October 2021"),
        ("year", 2016, 2021, FAR),
        ("year", 2017, 2018, FAR),
        ("visit", 2016, 2021, FAR),
        ("visit", "2016-10-20", "2021-10-20", FAR),
    ],
)
def test_trees_that_are_dated_at_another_visit_fail(heading, own, later, words):
    assert words in said(rewritten("alberta-worked", "trees-2016.csv", lambda row: row | {heading: later}))
    honest = rewritten("alberta-worked", "trees-2016.csv", lambda row: row | {heading: own})
    assert said(honest) + said(honest, "warning") == said(
        quantify(example_with("alberta-worked", {}), "first"), "warning"
    )


@pytest.mark.parametrize(("late", "verdict", "named"), [(1, "warning", "1."), (4, "failed", "1, 2, 3, 4.")])
def test_plots_of_another_year_are_named(late, verdict, named):
    mixed = rewritten(
        "alberta-worked", "trees-2016.csv", lambda row: row | {"year": 2021 if int(row["plot"]) <= late else 2016}
    )
    assert f"{FAR}: {named}" in said(mixed, verdict)


def test_a_year_of_planting_can_be_set_aside():
    planted = ("alberta-worked", "trees-2016.csv", lambda row: row | {"year": 2012})
    assert "set it aside" in said(rewritten(*planted))
    assert (
        said(rewritten(*planted, {"inventory.y2016:trees.columns": rows("heading meaning", ("year", "ignore"))})) == ""
    )


def with_samples(methodology, headings, opening, closing):
    """Every plot has these rows."""
    files = {}
    for name, text in TELLINGS[methodology](WITH_CORES).files.items():
        if name.endswith("-soil.csv"):
            layers = closing if re.search(r"\d", name) else opening
            cores = ((row["plot"], *each) for row in rows_of(text.encode()) for each in layers)
            files[name] = as_csv([("plot", *headings.split()), *cores])
    return told(methodology, WITH_CORES, files=files)


@pytest.mark.parametrize("methodology", WITH_SOIL)
@pytest.mark.parametrize(
    ("then", "now", "verdict", "words"),
    [
        ("0-30", "0-30 30-50", "failed", "sampled to 30 cm"),
        ("O 0-30", "O 0-30 30-50", "failed", "sampled to 30 cm"),
        ("0-30", "0-30 30+", "warning", "and 30+ in"),
        ("topsoil", "topsoil subsoil", "warning", "and subsoil, topsoil in"),
        ("10-40", "0-30", "warning", "are: 10-40 in"),
    ],
)
def test_other_layers_of_soil(methodology, then, now, verdict, words):
    then, now = ([(name, 20) for name in each.split()] for each in (then, now))
    assert words in said(with_samples(methodology, "layer soil_tc_ha", then, now), verdict)
    assert words not in said(with_samples(methodology, "layer soil_tc_ha", now, now), verdict)


@pytest.mark.parametrize("methodology", WITH_SOIL)
@pytest.mark.parametrize(("stones", "warns"), [("", True), (18, False)])
def test_stones_that_vanish(methodology, stones, warns):
    headings = "soil_carbon_pct bulk_density_g_cm3 thickness_cm coarse_pct"
    result = with_samples(methodology, headings, [(1, 1.2, 30, 20)], [(1, 1.2, 30, stones)])
    assert ("Stones take 20 %" in said(result, "warning")) == warns


@pytest.mark.parametrize("methodology", WITH_SOIL)
def test_soil_that_is_dated_at_another_visit_fails(methodology):
    year = WITH_CORES.periods[0].last.year
    assert FAR in said(with_samples(methodology, "year soil_tc_ha", [("", 40)], [(year + 5, 41)]))
    assert FAR not in said(with_samples(methodology, "year soil_tc_ha", [("", 40)], [(year, 41)]))


@pytest.mark.parametrize(
    ("year", "change", "words"),
    [
        (2024, lambda row: row | {"diameter_in": 2.54 * float(row["diameter_in"])}, "Lying wood has risen"),
        (2019, lambda row: row if float(row["diameter_in"]) >= 6 else None, "no lying wood under 15.2 cm"),
    ],
)
def test_lying_wood_that_is_measured_otherwise_warns(year, change, words):
    file = f"made-up-transects-{year}.csv"
    assert words in said(rewritten("ifm-optimised", file, change), "warning")
    assert words not in said(rewritten("ifm-optimised", file, dict), "warning")


@pytest.mark.parametrize(("day", "fails"), [("2012-01-02", True), ("2016-01-02", False)])
def test_nothing_is_harvested_before_it_has_grown(day, fails):
    cut = {"period.first:harvested": True, "period.first:harvests": rows("day volume_m3", (day, 1000))}
    assert ("can have stood by its date" in said(quantify(example_with("alberta-worked", cut), "first"))) == fails
