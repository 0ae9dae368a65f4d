import json
import subprocess
import sys
import zipfile

import pytest

from tests.builders import pdf_text
from tests.cli.running import standbook
from tests.nipawin import EXPECTED, assert_matches


@pytest.fixture
def folder(tmp_path):
    assert standbook("example", "nipawin", tmp_path / "n").exit_code == 0
    return tmp_path / "n"


def replace_in(path, old, new):
    path.write_text(path.read_text("utf-8").replace(old, new, 1), "utf-8")


@pytest.mark.parametrize("name", EXPECTED)
def test_each_example_is_listed_written_and_quantified(name, tmp_path):
    assert name in standbook("example").stdout
    standbook("example", name, tmp_path)
    done = standbook("quantify", tmp_path, "--json")
    assert done.exit_code == 0
    assert_matches(name, json.loads(done.stdout))


def test_the_table_is_readable(folder):
    assert standbook("quantify", folder).stdout.splitlines()[-1].split() == [
        "Total", "6,892,600.00", "0.00", "6,892,600.00", "344,630.00", "6,547,970.00",
    ]  # fmt: skip


@pytest.mark.slow
def test_a_report_needs_no_settings_and_leaves_json_alone(tmp_path):
    standbook("example", "nipawin-growth-curve", tmp_path / "n")
    command = [sys.executable, "-m", "standbook", "quantify", "n", "--json", "--pdf", "r.pdf", "--tables", "t.zip"]
    done = subprocess.run(command, cwd=tmp_path, env={}, capture_output=True, check=True)
    assert_matches("nipawin-growth-curve", json.loads(done.stdout))
    assert "8,328,342" in pdf_text((tmp_path / "r.pdf").read_bytes())
    assert len(zipfile.ZipFile(tmp_path / "t.zip").namelist()) > 10
    assert sorted(path.name for path in tmp_path.iterdir()) == ["n", "r.pdf", "t.zip"]


def test_bad_input_exits_2_and_lists_every_error(folder):
    replace_in(folder / "project.toml", "value = 30000", "value = -30000")
    replace_in(folder / "tables/project_stocks.poplar.table.csv", "7,4.69,0.08,0.7\n", "")
    done = standbook("quantify", folder, "--json")
    assert (done.exit_code, done.stdout) == (2, "")
    assert "Area: Must be more than 0, not −30,000" in done.stderr
    assert "table.csv, line 8" in done.stderr
    assert "year 7 is missing between 6 and 8" in done.stderr


def test_a_failed_check_exits_1_with_the_result(folder):
    replace_in(folder / "project.toml", "threshold_pct = 5", "threshold_pct = 1")
    done = standbook("quantify", folder, "--json")
    assert done.exit_code == 1
    assert "Failed: Field and nursery work" in done.stderr
    assert "failed" in [check["verdict"] for check in json.loads(done.stdout)["checks"]]


def test_refusals(folder, tmp_path):
    for arguments, cause in [
        (["quantify", tmp_path / "absent"], "no project folder"),
        (["quantify", tmp_path], "project.toml is not in the project folder"),
        (["quantify", folder, "--tables", tmp_path / "absent" / "t.zip"], "cannot be written"),
        (["example", "nipawin", folder], "is not empty"),
        (["example", "../x", tmp_path / "x"], "no example"),
    ]:
        done = standbook(*arguments)
        assert done.exit_code == 2
        assert cause in done.stderr


def test_an_inventory_waits_for_no_library_that_it_does_not_need(tmp_path):
    (tmp_path / "plots.csv").write_text("plot,carbon_tc_ha\n1,10\n2,20\n")
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "standbook",
        "inventory",
        "plots.csv",
        "--method=given",
        "--area-ha=1",
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    loaded = {line.split()[-1] for line in done.stderr.splitlines() if line}
    assert "polars" in loaded
    assert not loaded & {"pydantic", "django", "shapely", "scipy"}


def test_a_missing_pango_names_its_package(folder, tmp_path):
    (tmp_path / "weasyprint.py").write_text("print('noise'); raise OSError('cannot load library libpango')")
    command = [sys.executable, "-m", "standbook", "quantify", folder, "--json", "--pdf", tmp_path / "r.pdf"]
    done = subprocess.run(command, env={"PYTHONPATH": tmp_path}, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert "apt-get install libpango-1.0-0" in done.stderr
