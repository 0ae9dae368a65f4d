import json
import shutil

import pytest

from standbook.examples import example_folders
from tests.cli.running import as_json, standbook
from tests.vm0047 import index_table

TABLE = example_folders()["vm0047-worked"] / "evidence" / "stocking-index.csv"
OPTIONS = ("--start-year", 2015, "--controls", 3)


def test_the_worked_table():
    found = as_json("match", TABLE, *OPTIONS, "--to-year", 2019)
    expected = {
        "total_distance": 41.99931616,
        "slope_project": 0.0294045206,
        "se_project": 0.001929338088,
        "z": 10.76178049,
    }
    expected |= {"slope_control": 0.005137051242, "se_control": 0.00116727661, "benchmark": 0.1747027715}
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-6)
    assert found["sdm"]["2010"] == pytest.approx(0.0232114438, rel=1e-6)
    assert len({donor for each in found["matches"].values() for donor in each}) == 120
    assert "0.163840" in standbook("match", TABLE, *OPTIONS).stdout


def test_a_broken_rule_exits_1_with_the_result(tmp_path):
    (tmp_path / "few.csv").write_text(index_table(2015, 2019, plots=10))
    done = standbook("match", tmp_path / "few.csv", *OPTIONS, "--json")
    assert (done.exit_code, json.loads(done.stdout)["benchmark"]) == (1, pytest.approx(0.2))
    assert "There are 10 project plots" in done.stderr


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        (index_table(2015, 2019), ("--start-year", 2012, "--controls", 3), "no index for the start year, 2012"),
        (
            index_table(2015, 2019),
            ("--start-year", 2015, "--controls", 5),
            "150 controls are needed, but there are 120",
        ),
        (index_table(2015, 2019), ("--start-year", 2015, "--controls", 0), "from 1 to 10 controls"),
        (index_table(2015, 2019).replace(",2018,0.", ",2018,500."), OPTIONS, "the same scale factor"),
        (index_table(2015, 2015, plots=1001), OPTIONS, "the limit is 1,000"),
        (index_table(2015, 2019), (), "Give --start-year"),
    ],
    ids=range(6),
)
def test_bad_input_exits_2(tmp_path, table, options, words):
    (tmp_path / "index.csv").write_text(table)
    done = standbook("match", tmp_path / "index.csv", *options)
    assert (done.exit_code, words in done.stderr) == (2, True), done.stderr


def test_a_folder_gets_its_matches_stored(tmp_path):
    folder = shutil.copytree(example_folders()["vm0047-worked"], tmp_path / "project")
    for each in (folder / "evidence").glob("benchmark-*"):
        each.unlink()
    assert standbook("match", folder).exit_code == 0
    assert json.loads((folder / "evidence" / "benchmark-all.second.json").read_text())["values"].keys() == {
        *map(str, range(2015, 2025))
    }
    assert "Wrote" not in standbook("match", folder).stderr
