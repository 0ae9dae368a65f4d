"""The ex-ante estimate. Expected values are the worked case's, or arithmetic done here."""

from itertools import accumulate

import pytest
from hypothesis import given
from hypothesis import strategies as st

from standbook.methodologies.ar_am0010.calculation.plan import credits_of
from standbook.methodologies.ar_am0010.calculation.vegetation import removals_by_stratum
from standbook.quantifying.calculating import quantify
from standbook.questions.problems import InputError
from tests.builders import CO2, conditions_of, example, rows
from tests.field import example_with

# By year from 0: the project, the baseline and the net.
WORKED = [
    (-23427.59, 0.0, -23427.59),
    (11793.01, 895.12, 10873.88),
    (11835.88, 928.1, 10883.77),
    (15087.73, 990.21, 14073.51),
    (15199.95, 1034.42, 14162.87),
    (15199.95, 1077.42, 14119.86),
    (15199.95, 1120.43, 14076.86),
    (15199.95, 1163.43, 14033.85),
    (15199.95, 1206.44, 13990.85),
    (15199.95, 500.23, 14697.05),
    (15199.95, 545.55, 14651.74),
    (15199.95, 590.86, 14606.42),
    (15199.95, 636.18, 14561.11),
    (15199.95, 681.49, 14515.8),
    (15199.95, 726.81, 14470.48),
    (15199.95, 772.12, 14425.17),
    (15199.95, 817.43, 14379.85),
    (15199.95, 862.75, 14334.54),
    (15199.95, 908.06, 14289.22),
    (15199.95, 953.38, 14243.91),
    (15199.95, 998.69, 14198.59),
]
FUEL = "first_year last_year fuel quantity calorific_value factor"
SHRUBS, TREES = "strata:strata.1", "strata:strata.2"


def worked(changes=None):
    return quantify(example_with("am0010-worked", changes))


def stratum_removals(changes, identity):
    result = worked(changes)
    return removals_by_stratum(result.project.scope, result.inputs)[identity].values.tolist()


def test_the_worked_case_matches_year_by_year_and_at_each_verification():
    result = worked()
    years = result.summary()["years"]
    assert [each["year"] for each in years] == list(range(21))
    for found, expected in zip(years, WORKED, strict=True):
        assert [found[f"{key}_tco2e"] for key in ("project", "baseline", "net")] == pytest.approx(expected, abs=0.01)
    temporary = credits_of(result.project.scope, result.outcome.net).temporary
    assert temporary.labels == (5, 10, 15, 20)
    assert temporary.values == pytest.approx([40686.30, 112136.65, 184715.63, 256161.74], abs=0.01)
    assert (result.is_ineligible, result.missing, result.summary()["unit_type"]) == (False, [], "tCER")


def varied(planted_since, ratio, increment, first):
    return {
        "forestry:rate.current.planted": 1200 + planted_since,
        "forestry:growth_ratio": ratio,
        "planting:species.0.increment": increment,
        "project:first_verification": first,
    }


PROJECTS = st.builds(varied, st.integers(0, 30_000), st.floats(0.2, 3), st.floats(0, 40), st.integers(1, 9))


@pytest.mark.slow
@given(PROJECTS)
def test_b26_equals_b27_and_the_lcers_so_far_add_up_to_the_tcers(changes):
    result = worked(changes)
    plan, earned = result.outcome.plan, credits_of(result.project.scope, result.outcome.net)
    assert plan.net.values == pytest.approx(plan.discounted.values, abs=1e-6)
    assert ((plan.share.values >= 0) & (plan.share.values <= 1)).all()
    assert list(accumulate(earned.long_term.values)) == pytest.approx(earned.temporary.values, abs=1e-6)


@pytest.mark.slow
@given(PROJECTS, st.sampled_from(["fuel", "transport"]), st.integers(1, 20), st.floats(1000, 1e6))
def test_more_emissions_never_give_more_credits(changes, table, year, litres):
    def nets(amount):
        result = worked(changes | {f"emissions:{table}": rows(FUEL, (year, year, "Diesel", amount, 0.036, 74.1))})
        return result.outcome.net.values, result.outcome.plan.share.values[year]

    (without, share), (with_more, _) = nets(0), nets(litres)
    assert (with_more <= without + 1e-9).all()
    assert without.sum() - with_more.sum() == pytest.approx(litres * 0.036 * 0.0741 * (1 - share), abs=1e-6)


@pytest.mark.parametrize(
    ("changes", "pfr"),
    [
        ({"forestry:rate.current.own": 50}, 40 / 5 / 800),
        ({"forestry:rate.current.by_policy": 200, "forestry:rate.current.by_cdm": 50}, 500 / 5 / 49_750),
        ({"forestry:rate.current.planted": 900, "forestry:rate.current.own": 5}, 0),
    ],
)
def test_the_forestry_rate_is_the_greater_form_after_the_exclusions(changes, pfr):
    assert worked(changes).outcome.plan.share[10] == pytest.approx(10 * pfr)


def test_cover_rising_by_over_half_a_point_a_year_is_regeneration():
    steady = {f"{SHRUBS}.shrubs.cover_now": 14, f"{SHRUBS}.maturity": "mature"}
    assert stratum_removals(steady, "shrubs") == [0] * 21
    yearly = 200 * (17 - 5) / 8 * 1.4 * 0.5 * CO2
    rising = steady | {f"{SHRUBS}.shrubs.cover_now": 14.1}
    assert stratum_removals(rising, "shrubs") == pytest.approx([0] + [yearly] * 8 + [0] * 12)


@pytest.mark.parametrize("gap", [{"history_years": 9.9}, {"history_years": None}, {"is_disturbed": True}])
def test_without_a_history_trees_and_shrubs_regenerate_over_the_default_years(gap):
    changes = {f"{SHRUBS}.{name}": value for name, value in gap.items()} | {f"{SHRUBS}.shrubs.years_to_climax": None}
    with pytest.raises(InputError, match="Trees › Above ground at the climax"):
        worked(changes)
    trees, shrubs = 200 * 60 / 30 * 1.26 * 0.5 * CO2, 200 * 17 / 10 * 1.4 * 0.5 * CO2
    found = stratum_removals(changes | {f"{SHRUBS}.trees": {"climax": 60}}, "shrubs")
    assert found == pytest.approx([0] + [trees + shrubs] * 10 + [trees] * 10)


@pytest.mark.parametrize(("is_open_grown", "bef"), [(False, 1.4 * 1.3), (True, 1.4)])
def test_a_forest_expansion_factor_is_raised_for_trees_outside_forests(is_open_grown, bef):
    stated = {"given_as": "volume", "density": 0.6, "bef": 1.4, "is_open_grown": is_open_grown}
    found = stratum_removals({f"{TREES}.trees.{name}": value for name, value in stated.items()}, "scattered-trees")
    assert found[1] == pytest.approx(100 * 0.4 * 0.6 * bef * 1.26 * 0.5 * CO2)


def test_a_yield_table_starts_with_its_planting_and_stops_at_its_last_age():
    table = rows("age stock", (0, 0), (4, 20), (10, 110))
    changes = {"planting:species.1.growth": "biomass_table", "planting:species.1.table": table}
    growth = worked(changes | {"planting:species.0.increment": 0}).outcome.plan.growth.values
    assert growth / (200 * 1.28 * 0.5 * CO2) == pytest.approx([0] * 3 + [5] * 4 + [15] * 6 + [0] * 8)


def test_a_renewal_has_its_own_rate_and_baseline():
    def cover(day, planted):
        return {"day": day, "planted": planted, "by_policy": 0, "by_cdm": 0, "own": 0}

    rate = {"similar_area": 50_000, "earlier": cover("2024-06-30", 4000), "current": cover("2029-06-30", 5500)}
    result = worked({"renewals": {"renewals": [{"name": "Second", "years": 10, "baseline": 700, "rate": rate}]}})
    growth = (600 * 14 * 0.52 * 1.2 * 1.24 + 200 * 9 * 0.6 * 1.3 * 1.28) * 0.5 * CO2
    assert result.outcome.net.values[:21] == pytest.approx([each[2] for each in WORKED], abs=0.01)
    assert result.outcome.net[25] == pytest.approx((growth - 700) * (1 - 0.006 * 25))


def fixing(area):
    plan = rows("stratum species area_ha first_year", ("W", "Fast native mix", 800 - area, 1))
    plan["rows"].append({"stratum": "E", "species": "Slow native mix", "area_ha": area, "first_year": 3})
    return {"planting:species.1.fixes_nitrogen": True, "planting:plantings": plan}


NO_PLANTING = {"forestry:rate.current.planted": 1200, "forestry:rate.current.own": 10}
LONG = {"forestry:rate.earlier.day": "2000-06-30", "forestry:rate.older_rate": 100}
LIMITS = [
    ("Nitrogen-fixing trees", fixing(79), fixing(80)),
    ("The land's last 20 years", {"applicability:cropped_years": 3}, {"applicability:cropped_years": 4}),
    ("The land's last 20 years", {}, {"applicability:degraded": True}),
    ("It becomes forest", {"planting:species.0.cover_pct": 30}, {"planting:species.0.cover_pct": 29}),
    ("It becomes forest", {"planting:species.1.height_m": 5}, {"planting:species.1.height_m": 4.9}),
    ("It becomes forest", {"site:smallest_parcel_ha": 1}, {"site:smallest_parcel_ha": 0.9}),
    ("Not forest now", {"site:tree_cover_pct": 29}, {"site:tree_cover_pct": 30}),
    ("Long without forest", {"site:last_forest_year": 1989}, {"site:last_forest_year": 1990}),
    (
        "Long without forest",
        {"site:kind": "afforestation", "site:last_forest_year": 1960},
        {"site:kind": "afforestation"},
    ),
    ("Erosion", {}, {"site:erosion": "untreated", "site:erosion_map": "site-map.png"}),
    ("Control of the parcels", {"site:uncontrolled_ha": 800}, {"site:uncontrolled_ha": 801}),
    ("Kind of credit", {"project:credit": "lCER", **NO_PLANTING}, {"project:credit": "lCER"}),
    ("Size of the forestry stratum", {"forestry:rate.similar_area": 16_000}, {"forestry:rate.similar_area": 15_999}),
    ("Dates of the land cover", {}, {"forestry:rate.current.day": "2010-01-02"}),
    ("Dates of the land cover", LONG | {"forestry:rate.recent_rate": 119}, LONG | {"forestry:rate.recent_rate": 120}),
    (
        "Evidence against regeneration",
        {},
        {f"{TREES}.trees.cover_now": 20, f"{TREES}.climax": "same", f"{TREES}.trees.climax": 30},
    ),
    ("Faster than the non-CDM rate", {"forestry:rate.current.own": 209}, {"forestry:rate.current.own": 210}),
    ("Nothing taken away", {}, {"applicability:no_removals.met": False}),
    (
        "Investment analysis",
        {
            "additionality:analysis": "investment",
            "additionality:flows": rows("year costs revenue", (0, 100, 0), (1, 0, 109)),
        },
        {
            "additionality:analysis": "investment",
            "additionality:flows": rows("year costs revenue", (0, 100, 0), (1, 0, 110)),
        },
    ),
]


@pytest.mark.parametrize(("name", "met", "unmet"), LIMITS)
def test_a_condition_turns_at_its_limit_and_a_failure_leaves_the_numbers(name, met, unmet):
    assert conditions_of(worked(met))[name].verdict == "passed"
    failing = worked(unmet)
    assert conditions_of(failing)[name].verdict == "failed"
    assert str(conditions_of(failing)[name].clause).count("§I") == 1
    assert failing.summary()["ineligible"]
    assert failing.totals["net"].value > 0


def test_a_failed_step_fails_the_baseline_approach():
    assert conditions_of(worked({"scenario:old_policies.met": False}))["Baseline approach 22(c)"].verdict == "failed"


def test_more_cannot_be_planted_than_there_is():
    plan = example("am0010-worked").project.data.pages["planting"]["plantings"]["rows"]
    result = worked({"planting:plantings.rows": [plan[0] | {"area_ha": 700}, plan[1]]})
    assert any("900 ha are planted" in each.message for each in result.outcome.checks if each.verdict == "failed")
