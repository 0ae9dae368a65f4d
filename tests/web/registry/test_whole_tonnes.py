"""Against exact fractions."""

import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from standbook.web.registry.whole_tonnes import SoFar, Vintage, allot


def issued(*periods, share=0.0):
    """Each period's tradable and buffer units by vintage."""
    so_far, found = SoFar(), []
    for nets in periods:
        vintages = [Vintage(year, net, share * max(net, 0)) for year, net in enumerate(nets)]
        found.append([each[1:] for each in allot(so_far, vintages).vintages])
        added = (sum(nets), sum(each.buffer for each in vintages), *map(sum, zip(*found[-1], strict=True)))
        so_far = SoFar(*map(sum, zip(so_far, added, strict=True)))
    return found


def test_fractions_round_down_and_are_carried():
    assert issued([10.9, 10.9], [0.3]) == [[(10, 0), (11, 0)], [(1, 0)]]
    assert issued([105], [105], share=0.1) == [[(94, 10)], [(95, 11)]]


def test_early_emissions_are_paid_off_first():
    assert issued([-25.5], [10, 10, 10]) == [[(0, 0)], [(0, 0), (0, 0), (4, 0)]]


def test_a_gain_that_the_same_period_loses_again_is_not_issued():
    assert issued([100, -30]) == [[(70, 0), (0, 0)]]


@pytest.mark.parametrize(
    ("nets", "units"),
    [([0.1] * 10, 1), ([0.7 * 3 * 10], 21), ([1e9 - 1e-7], 10**9), ([999.99999], 999), ([1e9 - 0.001], 10**9 - 1)],
)
def test_noise_neither_costs_nor_gains_a_tonne(nets, units):
    assert sum(tradable for tradable, _ in issued(nets)[0]) == units


def test_a_loss_is_a_shortfall_only_beyond_what_was_carried():
    before = SoFar(net=100.6, tradable_issued=100)
    assert [allot(before, [Vintage(1, loss, 0)]).shortfall for loss in (-0.6, -0.7, -40.6, -500)] == [0, 1, 40, 100]


@given(st.lists(st.lists(st.integers(0, 10**10), min_size=1, max_size=5), min_size=1, max_size=6), st.integers(0, 50))
def test_in_the_end_all_whole_tonnes_are_issued_however_the_periods_are_cut(hundredths, buffer_pct):
    found = issued(*([each / 100 for each in period] for period in hundredths), share=buffer_pct / 100)
    total, share = Fraction(sum(map(sum, hundredths)), 100), Fraction(buffer_pct, 100)
    sums = [sum(vintage[side] for period in found for vintage in period) for side in (0, 1)]
    assert sums == [math.floor(total * (1 - share)), math.floor(total * share)]


@given(st.lists(st.integers(-(10**6), 10**6), min_size=1, max_size=8), st.integers(0, 50))
def test_a_period_never_issues_more_than_its_net(hundredths, buffer_pct):
    (found,) = issued([each / 100 for each in hundredths], share=buffer_pct / 100)
    assert min(map(min, found)) >= 0
    assert sum(map(sum, found)) <= max(sum(hundredths) // 100, 0)
