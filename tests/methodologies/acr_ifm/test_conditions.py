import pytest

from standbook.methodologies.acr_ifm.calculation.barrier import returns_of
from standbook.methodologies.acr_ifm.report.accounts import returns_blocks
from tests.builders import conditions_of, example, rows
from tests.ifm import HA_PER_ACRE, as_totals, result, totals

WORKED = example("ifm-worked")
OWNER = "owners:owners.0."
RENEWAL = {"project:is_renewal": True, "project:first_start_date": "2005-01-01"}
PLANS = {f"{OWNER}no_shifting": "plans", f"{OWNER}no_shifting_evidence": "Plans."}


def worked(changes):
    return result(dict(WORKED.project.data.pages), changes, WORKED.contents)


@pytest.mark.parametrize(
    ("title", "changes", "verdict", "why"),
    [
        ("Private land", {f"{OWNER}ownership": "public"}, "failed", "Publicly owned: Example timber company"),
        ("Over 1,000 acres", {f"{OWNER}area": 400, f"{OWNER}holdings": 1000 * HA_PER_ACRE}, "failed", "1,000.0 acres"),
        (
            "Over 1,000 acres",
            {f"{OWNER}area": 400, f"{OWNER}holdings": 1000.1, f"{OWNER}units": "us"},
            "passed",
            "1,000.1",
        ),
        ("Title", {f"{OWNER}title.met": False}, "failed", "Example timber company"),
        ("Wetlands", {"eligibility:wetlands.met": False}, "failed", "drains"),
        ("Wetlands", {"eligibility:wetlands.evidence": None}, "warning", "no evidence"),
        ("Native species", {"eligibility:native_species": None}, "warning", "not been answered"),
        ("Boundary and maps", {"eligibility:parcel_map": None}, "warning", "Eligibility"),
        ("Start date", {"project:start_date": "1997-10-31"}, "failed", "is before 1 November 1997"),
        ("Start date", {"project:start_date": "1997-11-01"}, "passed", "not before"),
        ("Intent from the start", {"project:plan_date": "2026-01-02"}, "warning", "not been answered"),
        ("Term", {"project:term_years": 39}, "failed", "40 are needed"),
        ("Term", RENEWAL | {"project:start_date": "2045-01-01"}, "failed", "60 are needed"),
        ("Crediting period", RENEWAL, "passed", "Crediting period 2"),
        ("Crediting period", RENEWAL | {"project:start_date": "2025-01-02"}, "failed", "to the day"),
        ("New baseline", RENEWAL, "warning", "not been answered"),
        ("Age of the plot data", {"opening:oldest_plot": "2015-06-30"}, "passed", "no more than 10 years"),
        ("Age of the plot data", {"opening:oldest_plot": "2015-06-29"}, "failed", ", more than 10 years"),
        ("The owners' other land", {f"{OWNER}holdings": 2001}, "failed", "has other timberland"),
        ("The owners' other land", PLANS | {f"{OWNER}plans_date": "2023-01-01"}, "passed", "every owner"),
        ("The owners' other land", PLANS | {f"{OWNER}plans_date": "2023-01-02"}, "failed", "24 months"),
        # 3 % of 186,845.91 t is 280.27 a year.
        ("Activity shifting within 3 %", {"leakage:shifted": 280}, "passed", "5,600"),
        ("Activity shifting within 3 %", {"leakage:shifted": 281}, "failed", "5,605"),
        ("Regulatory surplus", {"additionality:regulatory_surplus.met": False}, "failed", "No law"),
        ("Approved insurance", {"permanence:cover": "insurance"}, "warning", "not been answered"),
    ],
)
def test_each_condition_passes_or_fails_and_says_why(title, changes, verdict, why):
    found = worked(changes)
    check = conditions_of(found)[title]
    assert (check.verdict, why in check.message) == (verdict, True), check.message
    assert found.totals["net"].value > 0
    assert verdict != "failed" or found.summary()["ineligible"]


def test_intent_is_not_asked_within_a_year_of_the_start():
    assert "Intent from the start" not in conditions_of(worked({"project:plan_date": "2026-01-01"}))


def test_every_owner_of_several_must_qualify():
    first = WORKED.project.data.pages["owners"]["owners"][0]
    small = first | {"id": "small", "name": "Smallholder", "area": 100, "holdings": 100}
    found = worked({"owners:owners": [first | {"area": 1900, "holdings": 1900}, small]})
    assert [each.condition for each in found.outcome.checks if each.verdict == "failed"] == ["Over 1,000 acres"]


def test_more_land_than_is_owned_cannot_be_quantified():
    assert [
        each.message
        for each in worked({f"{OWNER}area": 1500, f"{OWNER}holdings": 1500}).outcome.checks
        if each.verdict == "failed"
    ] == ["The owners' areas add up to 1,500.00 ha, but 2,000.00 ha are quantified."]


@pytest.mark.parametrize(("harvest", "verdict"), [(95, "passed"), (94.9, "warning")])
def test_other_land_has_to_be_shown_only_above_5_percent(harvest, verdict):
    given = as_totals(totals({0: 10000, 20: 10000}, 100), totals({0: 10000, 20: 12000}, harvest))
    assert conditions_of(result(given))["The owners' other land"].verdict == verdict


@pytest.mark.parametrize(
    ("stocks", "verdict", "why"),
    [
        ({0: 10000, 2: 10000, 20: 11000}, "passed", "level in years 1, 2"),
        ({0: 10000, 6: 10500, 7: 9999, 8: 10500, 20: 11000}, "failed", "below the baseline's in year 7"),
        ({0: 10000, 20: 10000}, "failed", "no higher"),
    ],
)
def test_stocking_must_stay_above_the_baseline(stocks, verdict, why):
    check = conditions_of(result(as_totals(project=totals(stocks))))["Stocking above the baseline"]
    assert (check.verdict, why in check.message) == (verdict, True)


@pytest.mark.parametrize(("hurdle", "verdict"), [(9.9, "failed"), (10.1, "passed")])
def test_the_financial_barrier_turns_at_the_rate_of_return(hurdle, verdict):
    # Giving up 1,000 now for 1,210 in two years earns 10 %.
    flows = rows("year baseline project", (0, 1000, 0), (2, 484, 1694))
    found = result(as_totals(), {"barrier": {"hurdle_pct": hurdle, "flows": flows, "investment": 1400}})
    assert conditions_of(found)["Financial barrier"].verdict == verdict
    scope = found.project.scope
    assert returns_of(scope, found.inputs)[0].npv.value == pytest.approx(1000 + 484 / 1.06**2)
    table = returns_blocks(scope, found.inputs)[0]
    assert [row[3].number for row in (*table.rows, table.footer)] == pytest.approx([10, 10, 10])
