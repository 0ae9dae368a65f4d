"""No calculation branches in Python on a value: a result's graph, given other inputs, equals a fresh calculation."""

import random
from dataclasses import replace

import pytest

from standbook.examples import example_folders
from standbook.figures.figure import constant, named
from standbook.figures.units import NO_UNIT
from standbook.methodologies.acr_ifm import equations
from standbook.methodologies.catalogue import all_methodologies
from standbook.quantifying.calculating import quantify
from tests.builders import example
from tests.ifm import as_totals, ifm, totals
from tests.monitoring.histories import history
from tests.monitoring.tellings import TELLINGS
from tests.moved_inputs import moved, moved_at_random, plan_and_last_period, recomputed_like


def assert_recomputes(result, other):
    """Both ways, since a branch that is not taken leaves nothing in its graph."""
    for one, another in ((result, other), (other, result)):
        expected = {name: each.value for name, each in another.totals.items()}
        assert recomputed_like(one, another) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("name", example_folders())
def test_an_examples_graph_follows_any_change(name):
    draw = random.Random(name)
    for result in plan_and_last_period(example(name).project):
        for _ in range(2):
            assert_recomputes(result, moved_at_random(result, draw, 3)[0])


@pytest.mark.parametrize("methodology", all_methodologies())
def test_a_periods_graph_follows_other_measurements(methodology):
    drawn = history(3)
    result, last = None, len(drawn.periods) - 1
    for mean, spread in ((40, 0.01), (40, 0.3), (2, 0.01), (2, 0.3)):
        closing = replace(drawn.periods[last].closing, trees={"North": mean, "South": mean}, spread=spread)
        project = TELLINGS[methodology](replace(drawn.with_period(last, closing=closing), is_bounded=False)).project
        other = quantify(project, f"p{last}")
        assert_recomputes(result := result or other, other)


def test_a_branch_on_a_value_is_caught(monkeypatch):
    factor = equations.market_factor
    none = constant(0, NO_UNIT)
    monkeypatch.setattr(
        equations,
        "market_factor",
        lambda fall, *rest: factor(fall, *rest) if fall.value else named(none, "None", "LK", None),
    )
    result = quantify(ifm(as_totals(totals({0: 10000, 20: 10000}, 100), totals({0: 10000, 20: 12000}, 100))))
    with pytest.raises(AssertionError):
        assert_recomputes(result, moved(result, "scenario:totals.harvests.hardwood_sawlog", "-90"))
