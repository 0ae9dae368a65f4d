import csv

import numpy as np
import polars as pl
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from standbook.forest.benchmark.assignment import Reach, least_total
from standbook.forest.benchmark.index import BenchmarkError, IndexTable
from standbook.forest.benchmark.matching import Rules, match
from tests.field import real


def table_of(covariates, is_project, positions=None):
    values = dict(enumerate(np.array(covariates, float).T, 2016 - len(covariates[0])))
    return IndexTable(pl.Series([f"p{n}" for n in range(len(covariates))]), np.array(is_project), values, positions)


@pytest.mark.parametrize("seed", range(40))
def test_the_total_is_scipys_on_the_full_matrix(seed):
    draw = np.random.default_rng(seed)
    count, width = draw.integers(1, 25), draw.integers(1, 9)
    needs = draw.integers(1, 5, count)
    plots = draw.normal(draw.choice([0, 3]), draw.choice([0.1, 1]), (count, width))
    donors = draw.normal(0, 1, (needs.sum() + draw.choice([0, 5, 300]), width)).round(draw.choice([0, 9]))
    costs, reach = cdist(plots, donors), None
    if seed % 3 == 0:
        reach = Reach(draw.random((count, 2)), draw.random((len(donors), 2)), 0.8)
        costs[cdist(reach.plots, reach.donors) > 0.8] = np.inf
    found = least_total(plots, donors, needs, reach)
    full = costs.repeat(needs, axis=0)
    assert [*map(len, found)] == needs.tolist()
    assert len({donor for each in found for donor in each}) == needs.sum()
    assert sum(costs[plot, each].sum() for plot, each in enumerate(found)) == pytest.approx(
        full[linear_sum_assignment(full)].sum()
    )


@pytest.mark.parametrize(("controls", "total"), [(1, 83.5534), (2, 277.1412)])
def test_lalondes_least_totals(controls, total):
    people = list(csv.DictReader(real("matching/lalonde.csv").open()))
    table = table_of(
        [[each[name] for name in ("age", "educ", "re74", "re75")] for each in people],
        [each["treat"] == "1" for each in people],
    )
    assert round(match(table, Rules(2015, controls)).total_distance, 4) == total


def test_no_control_lies_beyond_100_km():
    positions = np.array([(0, 0), (0, 0.91), (0, 0.9), (0, 0.1)])
    table = table_of([[0.3], [0.3], [0.31], [0.5]], [True, False, False, False], positions)
    assert match(table, Rules(2015, 1)).names == [["p0", "p2"]]
    assert match(table, Rules(2015, 1, radius_km=200)).names == [["p0", "p1"]]
    with pytest.raises(BenchmarkError, match="within reach"):
        match(table, Rules(2015, 3))


def test_a_year_that_repeats_another_changes_no_distance():
    covariates, is_project = np.random.default_rng(1).random((50, 2)), np.arange(50) < 5
    once, twice = (match(table_of(covariates[:, each], is_project), Rules(2015, 2)) for each in ([0, 1], [0, 0, 1]))
    assert twice.total_distance == pytest.approx(once.total_distance)


def test_stored_matches_are_kept_only_if_they_are_as_good():
    table, rules = (
        table_of([[0.3], [0.2], [0.4], [0.9]], [True, False, False, False]),
        Rules(2015, 1, is_euclidean=True),
    )
    for donor in ("p1", "p2", "p3", "p0", "nobody"):
        kept = match(table, rules)
        kept.names[0][1] = donor
        assert (match(table, rules, kept).names[0][1] == donor) == (donor in ("p1", "p2"))


def test_plots_that_are_far_from_every_donor_still_get_weights():
    sets = match(table_of([[5000], [0], [1]], [True, False, False]), Rules(2015, 2, is_euclidean=True))
    assert sets.weights[0] == pytest.approx([1 / (1 + np.exp(-1)), 1 / (1 + np.e)])
