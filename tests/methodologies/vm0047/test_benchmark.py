import json
import re

import pytest

from standbook.files.field_data import FileFieldData
from standbook.files.folder.public import public_folder_files
from standbook.files.folder.reading import read_folder
from standbook.files.folder.sources import Unpacked
from standbook.methodologies.vm0047.calculation.matches import matched
from standbook.quantifying.calculating import quantify
from standbook.questions import InputError
from tests.builders import example, rows
from tests.field import example_with
from tests.vm0047 import PER_TC_HA, PLANTED, Scheme, from_rasters, index_table, land


def one_period(**answers):
    scheme = Scheme().cohort()
    return scheme.period(2019, a=(20, scheme.opened() | answers))


def sets_of(scheme, page="benchmark.a"):
    return matched(scheme.project.sheets[page].scope)


def cells(names):
    return [tuple(int(each) - 1 for each in name[1:].split("C")) for name in names]


def test_rasters_give_plots_on_the_land_controls_off_it_and_the_benchmark():
    scheme = from_rasters(one_period())
    scheme.change(
        {"benchmark.a:exclusions": [{"id": "x", "file": "out.json", "reason": "Made up."}]},
        {"out.json": land((60, 0, 120, 120))},
    )
    sets = sets_of(scheme)
    assert all(20 <= each < 60 for cell in cells(row[0] for row in sets.names) for each in cell)
    controls = cells(name for row in sets.names for name in row[1:])
    assert len(set(controls)) == 120
    assert all(column < 60 and not (20 <= row < 60 and column >= 20) for row, column in controls)
    result = scheme.result(2019)
    assert result.totals["net"].value == pytest.approx(result.outcome.area.value * 20 * 0.8 * PER_TC_HA)
    assert not result.failed


def test_the_seed_decides_the_draw():
    first, again, other = (
        sets_of(from_rasters(one_period()).change({"benchmark.a:seed": seed})).names for seed in (1, 1, 2)
    )
    assert first == again != other


def test_an_invalid_control_is_replaced_and_the_others_stay():
    scheme = one_period()
    before = sets_of(scheme).names
    lost = before[0][1]
    scheme.change(
        {"period.p2019.a:has_invalid": True, "period.p2019.a:invalid": rows("plot reason", (lost.lower(), "A subsidy"))}
    )
    scheme.period(2024, a=40)
    for page in ("period.p2019.a", "period.p2024.a"):
        after = sets_of(scheme, page)
        assert after.names[1:] == before[1:]
        assert set(after.names[0]) == {"P0", "D0a", "D0b", "D0c", "D0d"} - {lost}
        assert after.weights.sum(axis=1) == pytest.approx(1)
    assert f"are replaced: {lost}" in scheme.said(2024, "warning")
    with pytest.raises(InputError, match="“P3” is named as invalid"):
        scheme.change({"period.p2019.a:invalid.rows.0.plot": "P3"}).result(2019)


def test_controls_on_a_later_cohorts_land_are_replaced_and_the_plans_matches_stay():
    scheme = from_rasters(one_period())
    before = sets_of(scheme)
    parcels = land((*PLANTED, {"start": "2015"}), (70, 0, 120, 120, {"start": "2018"}))
    scheme.cohort("b", 2018, None).change(
        {"cohorts:dates_from": "attribute", "cohorts:date_attribute": "start"}, {"land.geojson": parcels}
    )
    assert sets_of(scheme).digest == before.digest
    after = sets_of(scheme, "period.p2019.a")
    assert (
        len(after.replaced)
        == sum(column >= 70 for _, column in cells(name for row in before.names for name in row[1:]))
        > 0
    )
    assert max(column for _, column in cells(name for row in after.names for name in row)) < 70


def test_a_year_that_was_given_cannot_be_changed_later():
    later = {"has_imagery": True, "imagery": {"given_as": "table", "table": "later.csv"}}
    scheme = (
        one_period()
        .change({}, {"index-a.csv": index_table(2015, 2019), "later.csv": index_table(2015, 2024)})
        .period(2024, a=(40, later))
    )
    assert scheme.said(2024) == ""
    with pytest.raises(InputError, match="in 2016 was given as"):
        scheme.change({}, {"later.csv": index_table(2015, 2024, donor=0)}).result(2024)


def test_a_period_needs_its_last_years_imagery():
    scheme = one_period().change({}, {"index-a.csv": index_table(2015, 2017)})
    assert "needs 30 whole sets of plots in 2015 and in 2019" in scheme.said(2019)
    assert "none for 2018, 2019" in scheme.said(2019, "warning")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (index_table(2015, 2019, plots=29), "There are 29 project plots"),
        (index_table(2015, 2019, 2010), "That needs a year from 2005 to 2007"),
        (index_table(2015, 2019).replace("project,2010,0.", "project,2010,1."), "largest standardised difference"),
    ],
)
def test_a_poor_match_makes_the_project_ineligible(table, words):
    scheme = one_period().change({}, {"index-a.csv": table})
    assert scheme.result().is_ineligible
    assert words in scheme.said()


def test_the_examples_stored_matches_are_current():
    project = example("vm0047-worked").project
    assert [task.why_due(sheet.scope) for sheet, task in project.tasks()] == [""] * 3


def test_a_page_takes_what_is_stored_but_a_forgery_does_not_survive_the_files(monkeypatch):
    folder = example("vm0047-worked")
    stored = json.loads(folder.contents["benchmark-all.first.json"])
    stored["values"]["2019"] = [[plot, 0.2, 0.2, 0.2] for plot, *_ in stored["values"]["2019"]]
    forged = {"benchmark-all.first.json": json.dumps(stored)}
    assert quantify(example_with("vm0047-worked", files=forged), "first").whole.value == pytest.approx(23527.52531)
    monkeypatch.setattr(FileFieldData, "trusts_stored", True)
    assert quantify(example_with("vm0047-worked", files=forged), "first").whole.value > 27_000
    for changes, files in (({"benchmark.all:controls": 2}, {}), ({}, {"benchmark-all.json": '{"names": []}'})):
        with pytest.raises(InputError, match="controls have not been matched"):
            quantify(example_with("vm0047-worked", changes, files))


@pytest.mark.parametrize(
    ("name", "tonnes", "words"),
    [("vm0047-worked", 23527.52531, "taken on trust"), ("vm0047-census", 943.2068823, "withheld.txt")],
)
def test_a_public_copy_gives_the_tonnes_and_says_what_it_lacks(name, tonnes, words):
    folder = example(name)
    copy = read_folder(Unpacked(public_folder_files(folder.project, folder.contents.__getitem__), "")).project
    result = quantify(copy, "first")
    assert result.whole.value == pytest.approx(tonnes)
    assert any(words in each.text for each in result.outcome.checks if each.verdict == "failed")


@pytest.mark.parametrize("mark", [0, -1])
def test_a_number_that_stands_for_cloud_does_not_lower_the_controls_slope(mark):
    clear = index_table(2015, 2019, plots=40)
    cloudy = re.sub(r"(?m)^(D\d[a-d],donor,2019,).*$", rf"\g<1>{mark}", clear)
    scheme = one_period().change({}, {"index-a.csv": cloudy})
    assert scheme.result(2019).outcome.totals.cohorts["a"].compared.benchmark.value == pytest.approx(0.2, abs=0.03)
    assert f"controls have exactly {mark} in 2019" in scheme.said(2019, "warning")


def test_one_image_cannot_stand_for_two_years():
    table = index_table(2015, 2018)
    copied = "".join(line.replace(",2018,", ",2019,") for line in table.splitlines(True) if ",2018," in line)
    with pytest.raises(InputError, match="same index in 2018 as in 2019"):
        one_period().change({}, {"index-a.csv": table + copied}).result(2019)
