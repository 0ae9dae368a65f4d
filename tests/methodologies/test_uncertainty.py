from math import hypot

import pytest
from hypothesis import given
from hypothesis import strategies as st

from standbook.chapters.annexes import uncertainty_blocks
from tests.builders import CO2, GHG, errors_in, net, pages, result_of, steady, tabled, with_standard

BOUND = {"uncertainty_pct": 10, "conservative": True}


def test_a_stated_uncertainty_alone_changes_no_tonne():
    assert net(pages(project=tabled(0, 3, 6, 9, uncertainty_pct=10))) == pytest.approx([1100] * 3)


def test_the_project_takes_its_lower_bound_and_a_growing_baseline_its_upper():
    given_pages = pages(project=tabled(0, 3, 6, 9, **BOUND), baseline=tabled(0, 1, 2, 3, **BOUND))
    assert net(given_pages) == pytest.approx([(2.7 - 1.1) * 100 * CO2] * 3)


def test_a_baseline_that_is_being_cleared_takes_its_lower_bound():
    given_pages = pages(project=steady(90), baseline=tabled(90, 60, 30, 0, **BOUND))
    assert net(given_pages) == pytest.approx([27 * 100 * CO2] * 3)


def test_a_steady_baseline_reports_its_upper_stock():
    result = result_of(pages(baseline=steady({"value": 50, **BOUND})))
    assert result.outcome.activities[0].baseline.stock[0] == pytest.approx(55)


def test_candidates_that_hide_each_other_are_still_bounded_the_safe_way():
    alike = {name: (10, tabled(90, 60, 30, 0, **BOUND)) for name in "xyz"}
    assert net(with_standard(pages(project=steady(90)), alike, "median")) == pytest.approx([27 * 100 * CO2] * 3)


@given(*[st.lists(st.integers(0, 200), min_size=4, max_size=4)] * 2)
def test_bounds_never_raise_the_total(project, baseline):
    bounded = net(pages(project=tabled(*project, **BOUND), baseline=tabled(*baseline, **BOUND)))
    assert sum(bounded) <= (project[3] - project[0] - baseline[3] + baseline[0]) * 100 * CO2 + 1e-6


def test_a_bound_needs_an_uncertainty():
    (error,) = errors_in(pages(area_ha={"value": 100, "conservative": True}))
    assert "Area › Uncertainty: The conservative bound needs an uncertainty" in error


def test_independent_uncertainties_add_in_squares():
    result = result_of(pages(area_ha={"value": 100, "uncertainty_pct": 2}, project=tabled(0, 3, 6, 9, **BOUND)))
    facts = {label: value.number for label, value in uncertainty_blocks(result, GHG.bound_clause)[-1].rows}
    assert facts["Combined uncertainty, downwards"] == pytest.approx(hypot(66, 330))
    assert facts["Deducted by conservative bounds"] == pytest.approx(330)
