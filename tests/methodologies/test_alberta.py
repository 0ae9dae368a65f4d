"""Expected values are the worked case's, or arithmetic done here."""

import pytest

from standbook.chapters.binding import build_report
from standbook.quantifying.calculating import quantify
from standbook.questions.problems import InputError
from tests.builders import CO2, conditions_of, example, rows
from tests.field import as_csv, example_with, rows_of

WORKED = [206.19, 576.58, 1025.02, 1537.54, 1921.92, 2178.18, 1290.43, 1793.79, 1921.92, 1921.92]
PER_M3 = 0.26 * CO2
POPLAR = "plantings:plantings.0"
FILES = example("alberta-worked").contents
SOIL = {
    "soil": True,
    "soil_reason": "Ploughed land gains carbon.",
    "soil_first_measured": "2012-01-01",
    "soil_stocks": rows("year carbon", (0, 60), (2, 58), (10, 62)),
}


def worked(changes=None, period="", files=None):
    return quantify(example_with("alberta-worked", changes, files), period)


def volume(year):
    live = (row for row in rows_of(FILES[f"trees-{year}.csv"]) if row["status"] == "live")
    return sum(0.00004 * float(row["dbh_cm"]) ** 2 * float(row["height_m"]) for row in live) * 50 / 10


def test_the_worked_case_matches():
    result = worked()
    assert result.outcome.net.values == pytest.approx(WORKED, abs=0.01)
    assert result.totals["net"].value == pytest.approx(14373.49, abs=0.01)
    assert (result.totals["buffer"].value, result.failed, result.missing) == (0, False, [])
    assert "draft for consultation" in build_report(result).to_bytes().decode()


def test_the_assurance_factor_does_not_shrink_a_loss():
    assert worked({f"{POPLAR}.harvests": None}).outcome.net[7] == pytest.approx(-6 * 120 * PER_M3 * 1.22)


def test_a_later_planting_starts_later():
    net = worked({f"{POPLAR}.first_year": 3, f"{POPLAR}.harvests": None}).outcome.net.values
    assert net[:4] == pytest.approx([14, 0, WORKED[0] - 14, WORKED[1]], abs=0.01)


@pytest.mark.parametrize(
    ("name", "clause", "met", "unmet"),
    [
        ("No trees before", "test 1", {}, {"eligibility:non_treed.met": False}),
        ("At least 1 ha", "test 2", {f"{POPLAR}.area_ha": 1}, {f"{POPLAR}.area_ha": 0.99}),
        ("Height", "test 3", {f"{POPLAR}.height_m": 5}, {f"{POPLAR}.height_m": 4.9}),
        ("Crown cover", "test 4", {f"{POPLAR}.cover_pct": 25}, {f"{POPLAR}.cover_pct": 24.9}),
        ("Measured and monitored", "test 5", {}, {"eligibility:measured.met": False}),
        ("A change of land use", "§1.0", {"eligibility:land_use": "urban"}, {"eligibility:land_use": "cleared"}),
        (
            "Soil carbon from the outset",
            "provision 2",
            {"flexibility": SOIL},
            {"flexibility": SOIL | {"soil_first_measured": "2012-01-02"}},
        ),
    ],
)
def test_a_condition_turns_at_its_limit(name, clause, met, unmet):
    assert conditions_of(worked(met))[name].verdict == "passed"
    failing = worked(unmet)
    assert (conditions_of(failing)[name].verdict, failing.is_ineligible) == ("failed", True)
    assert clause in conditions_of(failing)[name].clause.clause


@pytest.mark.parametrize(
    ("path", "usual", "slip", "words"),
    [
        ("plantings:plantings.0.expansion_factor", 260, 2600, "only very young stands"),
        ("plantings:plantings.0.root_ratio", 0.22, 2.2, "heavier than the trees"),
        ("baseline:burns.rows.0.factor", 350, 350_000, "CH₄ and N₂O alone"),
    ],
)
def test_a_factor_that_is_likely_in_the_wrong_unit_warns(path, usual, slip, words):
    said = [" ".join(check.text for check in worked({path: each}).outcome.checks) for each in (usual, slip)]
    assert [words in each for each in said] == [False, True]


def test_farm_emissions_and_soil_enter_in_full():
    farm = rows("first_year last_year source tonnes", (1, 2, "Sheep", 30), (2, 2, "Fertiliser", 5))
    net = worked({"flexibility": SOIL | {"agroforestry": True, "farm": farm}}).outcome.net.values
    soil = [-120 * CO2] * 2 + [60 * CO2] * 8
    expected = [sum(each) for each in zip(WORKED, soil, [-30, -35] + [0] * 8, strict=True)]
    assert net == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("provision", ["own_factors", "own_design"])
def test_a_provision_is_incomplete_without_its_justification(provision):
    result = worked({"flexibility": {provision: True}})
    assert f"{provision}_reason" in [each.location.path for each in result.missing]


def test_periods_take_their_volumes_from_the_inventories_and_add_back_the_harvest():
    first = volume(2016) * 120 * PER_M3 * (0.9 + 0.22) + 14
    grown = (volume(2021) - volume(2016)) * 120
    second = ((grown + 2310) * 0.9 + grown * 0.22) * PER_M3
    assert [worked(period=each).totals["net"].value for each in ("first", "second")] == pytest.approx([first, second])


@pytest.mark.parametrize(("target", "verdict"), [(6, "passed"), (5, "failed")])
def test_a_design_of_ones_own_is_held_to_its_stated_precision(target, verdict):
    design = {"own_design": True, "own_design_reason": "Fewer, larger plots.", "target_pct": target}
    checks = worked({"flexibility": design}, "first").outcome.checks
    assert [each.verdict for each in checks if "closing volume is known" in each.message] == [verdict]


def test_each_planting_takes_the_stratum_of_its_name():
    poplar = example("alberta-worked").project.data.pages["plantings"]["plantings"][0] | {"harvests": None}
    spruce = poplar | {"id": "spruce", "name": "Spruce", "area_ha": 40, "expansion_factor": 300, "root_ratio": 0.3}
    changes = {
        "plantings:plantings": [poplar | {"area_ha": 80}, spruce],
        "inventory.y2016": {"trees": {"file": "volumes.csv"}},
    }
    plots = [(1, "poplar", 80, 40), (2, "poplar", 80, 44), (3, "Spruce", 40, 10), (4, "Spruce", 40, 14)]
    files = {"volumes.csv": as_csv([("plot", "stratum", "stratum_area_ha", "volume_m3_ha"), *plots])}
    expected = (42 * 80 * 0.26 * 1.12 + 12 * 40 * 0.3 * 1.2) * CO2 + 14
    assert worked(changes, "first", files).totals["net"].value == pytest.approx(expected)
    with pytest.raises(InputError, match="Pine is not among the plantings"):
        worked(changes, "first", {"volumes.csv": files["volumes.csv"].replace("Spruce", "Pine")})


def test_soil_needs_an_opening_inventory():
    with pytest.raises(InputError, match="opens with the inventory that first measured it"):
        worked({"flexibility": SOIL}, "first")
