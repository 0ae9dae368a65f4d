import io
import math
import os
import subprocess
import sys

import pytest
from pypdf import PdfReader

from tests.builders import CO2
from tests.cli.running import as_json, standbook
from tests.field import geojson, square

TEAK = ("estimate", "--zone", "Tropical rainforest", "--species", "teak", "--first-year", 2030)
HUNDRED = (*TEAK, "--area-ha", 100)


def middles(result):
    return [each["above_tc_ha"] for each in result["stand"]]


def test_the_stand_is_listed_for_each_age_whatever_the_survival_and_harvest():
    plain, cut = (
        as_json(*HUNDRED, "--years", 70),
        as_json(*HUNDRED, "--years", 70, "--survival-pct", 9, "--harvest-age", 5),
    )
    assert [each["age"] for each in plain["stand"]] == list(range(71))
    assert plain["stand"] == cut["stand"]
    oldest = plain["curves"][0]["oldest_age"]
    assert [each["age"] for each in plain["stand"] if each["beyond_data"]] == list(range(oldest + 1, 71))
    assert f"Ages {oldest + 1} to 70 are beyond the oldest stand in these studies." in plain["cautions"]


def test_tonnes_credits_and_money_follow_from_the_stand():
    money = "--planting-cost", 1000, "--yearly-cost", 10, "--project-cost", 500, "--price", 30, "--discount-pct", 10
    result = as_json(*HUNDRED, "--years", 3, "--planting-years", 2, "--survival-pct", 80, "--buffer-pct", 25, *money)
    _, one, two, three = middles(result)
    roots = result["root_ratio"]["value"]
    assert roots == pytest.approx(math.exp(-1.0587) * (three / 0.47) ** (0.8836 - 1), abs=0.001)
    standing = [50 * each * 0.8 * (1 + roots) * CO2 for each in (one, one + two, two + three)]
    sold = [0.75 * (now - before) for before, now in zip([0, *standing], standing, strict=False)]
    assert [each["standing_tco2e"]["middle"] for each in result["by_year"]] == pytest.approx(standing)
    assert [each["credits"]["middle"] for each in result["by_year"]] == pytest.approx(sold)
    cost = 50_000 + (50_000 + 1000) / 1.1 + 1500 / 1.1**2 + 1500 / 1.1**3
    present = sum(each / 1.1**year for year, each in enumerate(sold, 1))
    assert (result["npv"]["middle"], result["break_even_price"]["middle"]) == pytest.approx(
        (30 * present - cost, cost / present)
    )


def test_harvesting_again_and_again_earns_no_more_than_a_rotations_mean():
    result = as_json(*HUNDRED, "--years", 60, "--harvest-age", 6, "--survival-pct", 100, "--buffer-pct", 0)
    mean = sum(middles(result)[1:7]) / 6 * 100 * (1 + result["root_ratio"]["value"]) * CO2
    assert result["credits"]["middle"] == pytest.approx(mean)


def test_a_mixture_is_the_mean_of_its_species():
    alone = [
        middles(as_json("estimate", "--area-ha", 1, "--zone", "TROPICAL-RAINFOREST", "--species", each))
        for each in ("teak", "Acacia")
    ]
    assert middles(as_json(*HUNDRED, "--species", "Acacia")) == pytest.approx(
        [sum(each) / 2 for each in zip(*alone, strict=True)]
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--zone", "jungle"), "Choose from: tropical-rainforest, tropical-moist-deciduous-forest"),
        (("--zone", "Polar"), "is not an ecological zone in which trees grow"),
        (("--zone", ""), "temperate-steppe: cold winters, and semi-arid"),
        (("--continent", "Atlantis"), "Choose from: africa, america"),
        (("--regrowth",), "not both"),
        (("--boundary", "land.kml"), "either --area-ha or --boundary"),
        (("--area-ha", "nan"), "Area must be a number from 0.001"),
        (("--area-ha", -4), "Area must be a number from 0.001"),
        (("--years", 0), "must be a whole number from 1 to 200"),
        (("--survival-pct", 0.85), "Survival must be a number from 1 to 100"),
        (("--planting-years", 31), "cannot take longer than the 30 years"),
        (("--price", 20), "A price needs a cost"),
    ],
)
def test_bad_input_is_refused_with_the_choices(options, cause):
    done = standbook(*HUNDRED, *options, "--json")
    assert (done.exit_code, done.stdout, cause in done.stderr) == (2, "", True)


def test_a_boundary_gives_the_area_and_is_held_against_the_zone(tmp_path):
    (tmp_path / "land.json").write_bytes(geojson(square(10, 60, 0.01)))
    result = as_json(*TEAK, "--boundary", tmp_path / "land.json")
    assert result["area_ha"] == pytest.approx(1114.1 * 557.9 / 10_000, rel=0.001)
    assert "The land lies at 60° north, where no zone is tropical. Check the zone." in result["cautions"]


@pytest.mark.parametrize("harvest", [(), ("--harvest-age", 12)])
def test_the_project_that_it_becomes_gives_the_same_tonnes(harvest, tmp_path):
    (tmp_path / "land.json").write_bytes(geojson(square(10, 0, 0.01)))
    options = "--boundary", tmp_path / "land.json", "--planting-years", 3, "--project", tmp_path / "p", *harvest
    standing = as_json(*TEAK, *options)["standing_tco2e"]["middle"]
    assert as_json("quantify", tmp_path / "p")["totals"]["net_tco2e"] == pytest.approx(standing, rel=0.001)


def test_under_albertas_protocol_it_loses_only_the_assurance_factor(tmp_path):
    options = "--zone", "boreal coniferous forest", "--species", "white spruce", "--planting-years", 2
    result = as_json("estimate", "--area-ha", 40, *options, "--project", tmp_path / "p", "--methodology", "alberta")
    roots = result["root_ratio"]["value"]
    expected = result["standing_tco2e"]["middle"] * (0.9 + roots) / (1 + roots)
    assert as_json("quantify", tmp_path / "p")["totals"]["net_tco2e"] == pytest.approx(expected, rel=0.001)


@pytest.mark.parametrize(
    ("methodology", "cause"), [("alberta", "land in Canada"), ("acr-ifm", "does not credit planting")]
)
def test_a_methodology_that_does_not_fit_is_refused(methodology, cause, tmp_path):
    done = standbook(*HUNDRED, "--project", tmp_path / "p", "--methodology", methodology)
    assert (done.exit_code, cause in done.stderr, (tmp_path / "p").exists()) == (2, True, False)


@pytest.mark.slow
def test_the_pdf_has_two_pages_even_for_a_long_and_doubtful_estimate(tmp_path):
    options = "--years", 200, "--species", "Foo <b>bar</b>, Picea", "--planting-cost", 5, "--price", 9
    arguments = *HUNDRED, *options, "--zone", "tropical desert", "--continent", "asia", "--pdf", tmp_path / "e.pdf"
    # In a process of its own, which has no Django settings.
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    subprocess.run([sys.executable, "-m", "standbook", *map(str, arguments)], env=environment, check=True)
    first, second = (page.extract_text() for page in PdfReader(io.BytesIO((tmp_path / "e.pdf").read_bytes())).pages)
    assert "Foo <b>bar</b>" in first
    assert "Standbook's own fit" in second
