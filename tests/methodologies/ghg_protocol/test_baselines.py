import pytest
from hypothesis import given
from hypothesis import strategies as st

from standbook.questions.problems import InputError
from tests.builders import (
    CO2,
    activity_pages,
    errors_in,
    net,
    pages,
    project_of,
    result_of,
    steady,
    tabled,
    verdicts,
    with_standard,
)

CATEGORIES = ["financial", "technology", "infrastructure", "market", "social", "resources"]


def baseline_of(given_pages):
    return result_of(given_pages).outcome.activities[0].baseline


def two_candidates(farm, wood, project, **decision):
    levels = {"farm": farm, "wood": wood, "PROJECT": project}
    return pages() | {
        "candidates.a": {"candidates": [{"id": "farm", "name": "Farm"}, {"id": "wood", "name": "Wood"}]},
        "barriers.a": {name: {"importance": "high", "levels": levels} for name in CATEGORIES} | decision,
        "candidate_stocks.a.wood": tabled(0, 1, 3, 6),
    }


def with_trend(**trend):
    conditions = {"applied": True, "reliable_data": True, "discrete_change": True, "converts_to": "wood"}
    return two_candidates("none", "low", "high", baseline="farm") | {
        "candidate_stocks.a.farm": tabled(0, 2, 4, 6),
        "trend.a": conditions | trend,
    }


def test_a_project_that_is_its_own_baseline_earns_nothing():
    given_pages = two_candidates("high", "high", "none", baseline="PROJECT")
    saving = {"basis": "emissions", "gas": "co2e", "in_baseline": True, "treatment": "counted"}
    amounts = {"project_amounts": [{"year": 1, "amount": 0}], "baseline_amounts": [{"year": 1, "amount": 50}]}
    given_pages["secondary_effects.a"] = {"effects": [saving | amounts]}
    assert net(given_pages) == [0, 0, 0]
    assert result_of(given_pages).failed


def test_passing_over_a_project_with_the_lowest_barriers_fails():
    assert verdicts(two_candidates("high", "high", "none", baseline="farm"), "lowest barriers") == ["failed"]
    assert verdicts(two_candidates("low", "none", "high", baseline="farm"), "lowest barriers") == ["warning"]


@pytest.mark.parametrize(
    ("decision", "verdict"),
    [
        ({"baseline": "farm", "decided_by": "barriers"}, "failed"),
        ({"baseline": "farm", "decided_by": "most_conservative"}, "failed"),
        ({"baseline": "wood", "decided_by": "most_conservative"}, "passed"),
        ({"baseline": "farm", "decided_by": "net_benefits"}, "passed"),
        ({"baseline": "wood", "decided_by": "net_benefits"}, "failed"),
    ],
)
def test_a_tie_has_to_be_broken_properly(decision, verdict):
    ranks = [{"alternative": "farm", "rank": 1}, {"alternative": "wood", "rank": 2}]
    checks = result_of(two_candidates("low", "low", "high", net_benefits=ranks, **decision)).outcome.checks
    assert [check.verdict for check in checks if check.clause.clause == "§6.2.2"] == [verdict]


def test_a_candidate_excluded_by_law_cannot_stay_the_baseline():
    given_pages = two_candidates("none", "low", "high", baseline="farm")
    given_pages["candidates.a"]["candidates"][0]["standing"] = "excluded_by_law"
    assert "Baseline scenario: “farm” is not among the choices" in errors_in(given_pages)[0]


def test_a_short_temporal_range_needs_a_reason():
    def asked(last):
        given_pages = pages()
        given_pages["candidates.a"] |= {"range_from": 2000, "range_to": last}
        return any("under ten years" in str(each) for each in project_of(given_pages).problems())

    assert (asked(2009), asked(2010)) == (True, False)


def test_a_percentile_between_two_candidates_is_interpolated():
    # Four hectares: w = 4 × 0.75 + 0.5 = 3.5, halfway from the third hectare to the fourth.
    candidates = {"low": (3, tabled(0, 3, 6, 9)), "high": (1, tabled(0, 6, 12, 18))}
    assert baseline_of(with_standard(pages(), candidates, "lower_percentile")).removals[1] == pytest.approx(16.5)
    assert baseline_of(with_standard(pages(), candidates, "upper_percentile")).removals[1] == pytest.approx(22)


@given(st.lists(st.tuples(st.integers(1, 500), st.integers(0, 50)), min_size=1, max_size=5), st.randoms())
def test_levels_are_ordered_and_blind_to_the_order_of_candidates(groups, random):
    candidates = [(f"c{number}", (area, tabled(25, stock))) for number, (area, stock) in enumerate(groups)]

    def levels():
        found = baseline_of(with_standard(pages(years=1), dict(candidates))).levels.removals
        return {name.value: figure[1] for name, figure in found.items()}

    first = levels()
    random.shuffle(candidates)
    assert levels() == pytest.approx(first)
    rising = [first[name] for name in ("median", "lower_percentile", "upper_percentile", "most_stringent")]
    assert rising == pytest.approx(sorted(rising))


def test_total_stocks_of_a_standard():
    candidates = {"x": (1, tabled(10, 15, 15, 15)), "y": (3, tabled(50, 51, 52, 53))}
    assert baseline_of(with_standard(pages(), candidates)).stock.values.tolist() == [40, 42, 42.75, 43.5]
    changing = baseline_of(with_standard(pages(), candidates, "most_stringent"))
    assert changing.stock is None
    assert "no meaning" in changing.stock_note
    assert baseline_of(with_standard(pages(), candidates, "median")).stock.values.tolist() == [50, 51, 52, 53]
    managed = pages(kind="forest_management", project=tabled(80, 90, 95, 99))
    assert baseline_of(with_standard(managed, candidates, "most_stringent")).stock.values.tolist() == pytest.approx(
        [80, 85, 86, 87]
    )


def test_a_trend_converts_no_more_than_the_whole_site():
    # Shares 0.4, 0.8 and 1. The farm gains 2 a year, and the wood 1, 2 and 3 at ages 1 to 3.
    expected = [0.6 * 2 + 0.4 * 1, 0.2 * 2 + 0.4 * 2 + 0.4 * 1, 0.4 * 3 + 0.4 * 2 + 0.2 * 1]
    baseline = baseline_of(with_trend(basis="rate", rate_pct=40))
    assert (baseline.removals.values / CO2).tolist() == pytest.approx(expected)
    assert baseline.stock[3] == pytest.approx(sum(expected))
    shares = [{"year": 1, "share_pct": 40}, {"year": 2, "share_pct": 80}, {"year": 3, "share_pct": 100}]
    assert (baseline_of(with_trend(basis="shares", shares=shares)).removals.values / CO2).tolist() == pytest.approx(
        expected
    )


@pytest.mark.parametrize(
    ("converted", "rate_pct"),
    [({1990: 100, 2000: 300}, 0.2), ({1990: 0, 1995: 400, 2000: 500}, 0.5), ({1990: 300, 2000: 100}, 0)],
)
def test_a_trend_estimated_from_areas(converted, rate_pct):
    areas = [
        {"year": year, "baseline_ha": 10_000 - (year - 1990), "converted_ha": ha} for year, ha in converted.items()
    ]
    assert baseline_of(with_trend(basis="areas", areas=areas)).conversion.rate.value == pytest.approx(rate_pct)


@pytest.mark.parametrize("condition", ["reliable_data", "discrete_change"])
def test_a_trend_needs_both_its_conditions(condition):
    with pytest.raises(InputError, match="only where this holds"):
        result_of(with_trend(basis="rate", rate_pct=1, **{condition: False}))


def test_activities_are_quantified_apart_and_added():
    given_pages = pages() | activity_pages("b", steady(100), tabled(100, 70, 70, 85))
    given_pages["activities"]["activities"].append(
        {"id": "b", "name": "Guarding", "kind": "avoided_deforestation", "area_ha": 40}
    )
    outcome = result_of(given_pages).outcome
    assert outcome.activities[1].reduction.values.tolist() == pytest.approx([4400, 0, -2200])
    assert outcome.net.values.tolist() == pytest.approx([5500, 1100, -1100])
    assert outcome.buffer.values.tolist() == pytest.approx([550, 110, 0])
    assert outcome.issuable.values.tolist() == pytest.approx([4950, 990, -1100])
