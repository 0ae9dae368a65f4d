import pytest

from tests.builders import pdf_text
from tests.cli.running import as_json, standbook


@pytest.fixture
def folder(tmp_path):
    standbook("example", "ifm-optimised", tmp_path / "p")
    return tmp_path / "p"


def test_a_folder_is_optimised_with_no_server_and_its_solution_is_then_kept(folder, tmp_path):
    stored = folder / "evidence" / "harvest-schedule.json"
    shipped = as_json("quantify", folder)["totals"]
    stored.unlink()
    refused = standbook("quantify", folder)
    assert (refused.exit_code, "standbook optimise" in refused.stderr) == (2, True)
    assert standbook("optimise", folder).exit_code == 0
    assert as_json("quantify", folder)["totals"] == pytest.approx(shipped, rel=1e-3)
    assert "is kept" in standbook("optimise", folder, "--exports", tmp_path / "out").stderr
    assert sorted(each.name for each in (tmp_path / "out").iterdir()) == [
        "baseline-stands.csv",
        "harvest-schedule.mps",
        "project-stands.csv",
    ]


def test_a_conflict_and_a_project_with_no_schedule_exit_2(folder, tmp_path):
    manifest = folder / "project.toml"
    manifest.write_text(manifest.read_text("utf-8").replace("ending_pct = 35", "ending_pct = 900"), "utf-8")
    standbook("example", "ifm-worked", tmp_path / "w")
    for arguments, cause in (
        (["optimise", folder], "Ending stock"),
        (["optimise", tmp_path / "w"], "no schedule to optimise"),
        (["quantify", tmp_path / "w", "--confidential", tmp_path / "x.pdf"], "no confidential annex"),
    ):
        done = standbook(*arguments)
        assert (done.exit_code, cause in done.stderr) == (2, True), done.stderr


@pytest.mark.slow
def test_the_summary_is_written(tmp_path):
    standbook("example", "ifm-worked", tmp_path / "w")
    assert standbook("quantify", tmp_path / "w", "--summary", tmp_path / "s.pdf").exit_code == 0
    assert "186,846" in pdf_text((tmp_path / "s.pdf").read_bytes())
