import hashlib

import pytest
from scipy import stats

from standbook.forest.inventory.remeasured import tree_differences
from standbook.forest.sampling.check_cruise import drawn_order, paired_t_test, passes_needed, sequential_test
from standbook.monitoring.check_cruise import check
from tests.field import as_csv, load

ACRE = 0.40468564224


@pytest.mark.parametrize(
    ("strata", "needed"), [(1, [8, 10, 12, 12]), (2, [4, 6, 8, 10]), (3, [3, 4, 5, 6]), (9, [3, 4, 5, 6])]
)
def test_the_passes_needed_are_the_protocols(strata, needed):
    assert [passes_needed(strata, acres * ACRE) for acres in (500, 5000, 10_000, 10_001)] == needed
    assert passes_needed(strata, 501 * ACRE) == needed[1]


def test_a_plot_passes_once_there_are_enough_and_the_mean_is_within_its_limit():
    # D is 10, so n must reach 0.06183 S², and the mean must be within 6.615.
    test = sequential_test([8, -4, 5, 3, 2], 100, 3)
    assert [step.plots_needed for step in test.steps[1:3]] == pytest.approx([0.061832 * 72, 0.061832 * 39], rel=1e-4)
    assert ([step.passes for step in test.steps], test.verdict) == ([False, False, True, True, True], "agrees")
    assert sequential_test([8, -4, 5, 3], 100, 3).verdict == "undecided"


@pytest.mark.parametrize(("difference", "verdict"), [(6.61, "agrees"), (6.62, "disagrees"), (-6.62, "disagrees")])
def test_the_limit_holds_both_ways(difference, verdict):
    assert sequential_test([difference] * 4, 100, 3).verdict == verdict


def test_one_pass_is_enough_from_the_twelfth_plot():
    assert [sequential_test([1] * count, 100, 12).verdict for count in (11, 12)] == ["undecided", "agrees"]


def test_the_paired_t_test_is_scipys():
    project, verifier = [51.0, 63.5, 40.2, 77.9, 58.1], [49.5, 64.0, 37.7, 74.0, 57.3]
    found, expected = (
        paired_t_test([a - b for a, b in zip(project, verifier, strict=True)]),
        stats.ttest_rel(project, verifier),
    )
    assert (found.t, found.p) == pytest.approx((expected.statistic, expected.pvalue))


def test_the_draw_can_be_repeated_from_its_seed():
    plots = [f"P{each}" for each in range(30)]
    assert drawn_order(plots, "a") == drawn_order(plots[::-1], "a") != drawn_order(plots, "b")
    assert drawn_order(plots, "a")[0] == min(plots, key=lambda each: hashlib.sha256(f"a:{each}".encode()).digest())


def cruise(*trees):
    return load(trees=as_csv([("plot", "tree", "dbh_cm", "area_m2"), *((*each, 100) for each in trees)]))[0]


def test_plots_out_of_the_drawn_order_do_not_count_and_trees_are_matched_by_id():
    project = cruise(*((plot, tree, 20) for plot in "ABCD" for tree in (1, 2)))
    verifier = cruise(("c", 1, 19), ("c", 3, 21), ("B", 1, 20), ("B", 2, 20))
    verdict, blocks = check(project, verifier, {"Whole area": list("CABD")}, 100)
    assert (verdict, blocks[0].text) == ("undecided", "Whole area: more plots are needed. The next plot is A.")
    assert [row[0] for row in blocks[1].rows] == ["C"]
    assert blocks[2].text.endswith("drawn order: B.")
    assert tree_differences(project, verifier).select("tree", "dbh_difference_cm", "note").rows()[:3] == [
        ("2", None, "Not found by the verifier"),
        ("3", None, "Not in the project's data"),
        ("1", 1, ""),
    ]
