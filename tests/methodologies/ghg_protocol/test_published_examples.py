"""The tables of the LULUCF Guidance, corrected where they depart from its equations."""

import pytest

from standbook.methodologies.ghg_protocol.pages.performance_standard import Stringency
from standbook.methodologies.ghg_protocol.pages.ranking import barrier_scores
from standbook.quantifying.calculating import quantify
from tests.builders import example, pages, result_of, tabled, verdicts, with_standard
from tests.nipawin import EXPECTED, assert_matches

BOX_7_4 = {
    "a": (400, tabled(310, 308, 302, 297)),
    "b": (700, tabled(224, 220, 216, 212)),
    "c": (300, tabled(382, 384, 388, 392)),
    "d": (700, tabled(250, 256, 267, 288)),
}


def levels_of(given):
    return result_of(given).outcome.activities[0].baseline.levels


@pytest.mark.parametrize("name", EXPECTED)
def test_nipawin(name):
    project = example(name).project
    result = quantify(project)
    assert_matches(name, result.summary())
    assert project.problems() == []
    assert not result.failed


def test_the_main_example_has_every_chapter_filled_in():
    sheets = example().project.sheets_for()
    assert {sheet.step.key for sheet in sheets if sheet.status == "done"} == {sheet.step.key for sheet in sheets}


def test_table_7_1():
    first = tabled(854, 764, 754, 746, 739, 733, 728, 723, 720, 716, 714)
    second = tabled(854, 852, 851, 852, 853, 855, 857, 859, 862, 865, 867)
    found = levels_of(with_standard(pages(years=10), {"one": (1, first), "two": (1, second)})).candidates
    assert found["ONE"].change.values.tolist() == [-90, -10, -8, -7, -6, -5, -5, -3, -4, -2]
    assert found["ONE"].removals.values.tolist() == pytest.approx(
        [-330, -36.7, -29.3, -25.7, -22, -18.3, -18.3, -11, -14.7, -7.3], abs=0.05
    )
    assert found["TWO"].removals.values.tolist() == pytest.approx(
        [-7.3, -3.7, 3.7, 3.7, 7.3, 7.3, 7.3, 11, 11, 7.3], abs=0.05
    )


def test_box_7_4():
    levels = levels_of(with_standard(pages(), BOX_7_4))
    assert levels.candidates["D"].removals[2] == pytest.approx(40.33, abs=0.005)
    assert levels.candidates["A"].removals[3] == pytest.approx(-18.33, abs=0.005)
    assert levels.removals[Stringency.MOST_STRINGENT].values.tolist() == pytest.approx([22, 40.33, 77], abs=0.005)
    assert levels.removals[Stringency.WEIGHTED_MEAN][1] == pytest.approx(2.095, abs=0.0005)
    assert levels.removals[Stringency.UPPER_PERCENTILE][1] == pytest.approx(22)
    assert levels.removals[Stringency.MEDIAN].values.tolist() == pytest.approx([-7.33, -14.67, -14.67], abs=0.005)


def test_a_level_below_the_mean_is_warned_of():
    assert verdicts(with_standard(pages(), BOX_7_4, "median"), "weighted mean") == ["warning"]
    assert verdicts(with_standard(pages(), BOX_7_4, "upper_percentile"), "weighted mean") == ["passed"]


def test_tables_e13_to_e17():
    activity = quantify(example("nipawin-performance-standard").project).outcome.activities[0]
    levels = activity.baseline.levels.removals
    assert [round(levels[Stringency.WEIGHTED_MEAN][year], 5) for year in (1, 8, 20)] == [0.00059, 0.00615, 0.00247]
    for level in (Stringency.MEDIAN, Stringency.LOWER_PERCENTILE, Stringency.UPPER_PERCENTILE):
        assert levels[level].values.tolist() == [0] * 21
    assert activity.baseline.stock[1] * 30_000 == pytest.approx(1_385_998.57, abs=0.005)


def test_tables_e6_e7_and_e19():
    activity = quantify(example().project).outcome.activities[0]
    assert list(barrier_scores(activity.scope))[:3] == ["cropland", "pasture", "development"]
    assert [activity.scenario.stock[year] for year in (0, 10, 21)] == pytest.approx([45.1, 58.7, 107.76])


def test_the_haulage_of_box_e1():
    haulage = quantify(example().project).outcome.activities[0].estimates[0]
    assert -haulage.co2e[21] * 12 / 44 == pytest.approx(12.14, abs=0.005)
