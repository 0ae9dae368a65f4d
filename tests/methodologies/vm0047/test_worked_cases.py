"""The expected values of the two examples were worked out apart from Standbook, and the others are Verra's."""

import pytest

from standbook.figures import NO_UNIT, Given, Name, axis_of, constant, leaf, listed
from standbook.forest.benchmark.trends import INDEX, ratio_of_slopes, trend_of
from standbook.quantifying.calculating import quantify
from tests.builders import example, rows
from tests.vm0047 import PER_TC_HA, Scheme

CLOSE = {"rel": 1e-6}
BY_YEAR = [333.1149717, 5019.031861, 5015.477981, 5011.835254, 5008.101459]
BY_YEAR += [
    each
    for each in (6308.11752, 5161.187061, 3727.523989, 2580.593531, 1720.395687, 1146.930458, 573.465229)
    for _ in range(5)
]
PERIODS = {
    "first": (
        *(36678.05021, 0.0294045206, 0.001929338088, 0.005137051242, 0.00116727661),
        *(10.76178049, 0.1747027715, 0.04375227204, 66.45075643),
        *(5351.923023, 23527.52531, 23527.52531, 4920.802845),
    ),
    "second": (
        *(68893.01804, 0.02973145447, 0.000726593878, 0.004871189847, 0.0004586888668),
        *(28.93205433, 0.163839608, 0.03073242971, 65.40924944),
        *(5351.923023, 50351.46949, 26823.94418, 4571.190084),
    ),
}


def test_the_worked_plan():
    result = quantify(example("vm0047-worked").project)
    assert result.outcome.net.values.tolist() == pytest.approx(BY_YEAR, **CLOSE)
    assert result.totals["buffer"].value == pytest.approx(22422.49046, **CLOSE)
    assert result.totals["baseline"].value / result.totals["project"].value == pytest.approx(0.1447965446, **CLOSE)
    assert (result.failed, result.missing) == (False, [])


@pytest.mark.parametrize("period", PERIODS)
def test_the_worked_periods(period):
    result = quantify(example("vm0047-worked").project, period)
    (cohort,) = result.outcome.totals.cohorts.values()
    compared, (project, control) = cohort.compared, cohort.compared.trends
    figures = (
        *(cohort.change, project.slope, project.error, control.slope, control.error, compared.z, compared.benchmark),
        *(cohort.uncertainty, cohort.burning + cohort.fertiliser, result.outcome.totals.leakage, result.whole),
        *(result.totals["net"], result.totals["buffer"]),
    )
    assert [each.value for each in figures] == pytest.approx(PERIODS[period], **CLOSE)
    assert compared.sets.total_distance == pytest.approx(41.99931616, **CLOSE)
    assert compared.sets.sdm == pytest.approx({2005: 0.008990425299, 2010: 0.0232114438, 2015: 0.005571928567}, **CLOSE)
    assert (result.failed, result.missing) == (False, [])


def test_the_worked_census():
    result = quantify(example("vm0047-census").project, "first")
    (cohort,) = result.outcome.totals.cohorts.values()
    figures = (cohort.tally.mortality, cohort.change, cohort.uncertainty, result.totals["net"], result.totals["buffer"])
    expected = (0.1583333333, 974.8689867, 0.02870048233, 943.2068823, 142.0334665)
    assert [each.value for each in figures] == pytest.approx(expected, **CLOSE)
    assert (result.failed, result.missing) == (False, [])


def test_verras_example_1_of_version_1_0():
    weights = [0.2, 0.17, 0.14, 0.11, 0.09, 0.09, 0.08, 0.06, 0.05, 0.01] * 2
    index = [
        0.08,
        0.04,
        0.01,
        0.04,
        0.06,
        0,
        0.02,
        0.1,
        0.1,
        0.09,
        0.07,
        0.22,
        0.13,
        0.22,
        0.05,
        0.19,
        0.13,
        0.14,
        0.2,
        0.18,
    ]
    axis = listed("observation", map(str, range(20)))
    figures = (
        leaf(each, axis, unit, Name("Printed", "x"), Given("")) for each, unit in ((index, INDEX), (weights, NO_UNIT))
    )
    slope = trend_of(axis_of("image year", (0, 5)), (0,) * 10 + (1,) * 10, 0, *figures, "control").slope
    assert round(slope.value, 2) == 0.02
    assert round(100 * ratio_of_slopes(slope, constant(0.15, slope.unit)).value) == 13


def test_table_4_of_the_methodology_requirements():
    """Its 60 t of emissions avoided cannot arise here, so they are taken off its 280 t of leakage."""
    scheme = Scheme().cohort()
    leakage = {"displaces": True, "biomass_tc_ha": 220 * 12 / 44, "soil_tc_ha": 0}
    leakage |= dict.fromkeys(("land_use_factor", "management_factor", "input_factor"), 1)
    leakage["commodities"] = rows("name kind before expected growth_pct new_yield", ("Wood", "fuelwood", 1, 0, 0, 1))
    page = scheme.opened() | {"production": rows("name produced", ("Wood", 0))}
    totals = (
        scheme.change({"leakage": leakage}).period(2019, a=(1000 / (100 * PER_TC_HA * 0.8), page)).result(2019).totals
    )
    assert [totals[each].value for each in ("net", "buffer", "issuable")] == pytest.approx([780, 200, 580])
