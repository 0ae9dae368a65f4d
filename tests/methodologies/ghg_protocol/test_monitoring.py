"""A made-up activity of 100 ha that starts on 1 July 2019, and expects 3 t C/ha a year."""

import pytest

from standbook.chapters.binding import build_report
from standbook.documents.report import Report
from standbook.quantifying.calculating import quantify
from standbook.questions.problems import InputError
from tests.builders import CO2, example, pages, pools, tabled
from tests.field import as_csv, project_with

NOTHING = dict.fromkeys(("harvested", "burned", "used_fuel", "fertilised", "disturbed"), False)
DATES = {"i0": "2019-07-01", "i1": "2021-06-30", "i2": "2022-12-31"}
T_3 = 2.353363


def monitored(means=(50, 56, 60), first=None, second=None, data=None, base=None, spreads=(1, 1, 1), **changes):
    given = base or pages(years=5)
    given["project"]["start_date"] = "2019-07-01"
    spreads = dict(zip(DATES, spreads, strict=True))
    files = {
        f"{name}.csv": as_csv(
            [
                ("plot", "carbon_tc_ha", "stratum_area_ha"),
                *((n, mean + spreads[name] * off, 100) for n, off in enumerate((-1, 1, -1, 1))),
            ]
        )
        for name, mean in zip(DATES, means, strict=True)
    }
    periods = [
        {"id": "p1", "name": "One", "start": "2019-07-01", "end": "2021-06-30"},
        {"id": "p2", "name": "Two", "start": "2021-07-01", "end": "2022-12-31"},
    ]
    given |= {
        "equations": {"method": "given"},
        "inventories": {"inventories": [{"id": name, "name": name, "measured_on": day} for name, day in DATES.items()]},
        **{f"inventory.{name}": {"trees": {"file": f"{name}.csv"}} for name in DATES},
        "periods": {"periods": periods},
        "period.p1.a": {"opening": "i0", "closing": "i1", "target_pct": 10, "data": NOTHING | (data or {})}
        | (first or {}),
        "period.p2.a": {"closing": "i2", "target_pct": 10, "data": NOTHING} | (second or {}),
    }
    return project_with(given | changes, files)


def net(project, period="p1"):
    return quantify(project, period).totals["net"].value


def failures(project):
    return " ".join(each.message for each in quantify(project, "p1").outcome.checks if each.verdict == "failed")


def test_a_period_is_split_into_vintages_by_days():
    vintages = quantify(monitored(), "p1").summary()["vintages"]
    whole = 6 * 100 * CO2
    assert [each["vintage"] for each in vintages] == [2019, 2020, 2021]
    assert [each["net_tco2e"] for each in vintages] == pytest.approx([whole * days / 731 for days in (184, 366, 181)])
    assert sum(each["issuable_tco2e"] for each in vintages) == pytest.approx(0.9 * whole)


def test_the_baseline_counts_each_project_year_by_its_days():
    project = monitored(base=pages(years=5, baseline=tabled(0, 1, 2, 2.5, 4.5, 9)))
    assert net(project) == pytest.approx((6 - 2) * 100 * CO2)
    assert net(project, "p2") == pytest.approx((4 - 0.5 - 2 * 184 / 365) * 100 * CO2)


def test_a_loss_shows_as_a_loss():
    result = quantify(monitored(means=(50, 40, 60)), "p1")
    totals = {name: figure.value for name, figure in result.totals.items()}
    assert (totals["net"], totals["buffer"], totals["issuable"]) == pytest.approx((-1000 * CO2, 0, -1000 * CO2))
    assert build_report(result).contents.chapters[0].blocks[1].rows[0][0] == "Net loss"


def test_a_lower_bound_is_deducted_once_and_given_back_when_precision_is_met():
    project, half_width = monitored(first={"target_pct": 1}, spreads=(1, 1, 0.1)), T_3 * (4 / 3 / 4) ** 0.5
    assert net(project) == pytest.approx((6 - half_width) * 100 * CO2)
    assert net(project) + net(project, "p2") == pytest.approx(10 * 100 * CO2)
    assert net(monitored(first={"target_pct": 1, "if_missed": "mean"})) == pytest.approx(600 * CO2)


def test_a_looser_target_gives_no_deduction_back():
    assert net(monitored(first={"target_pct": 1}), "p2") == pytest.approx(400 * CO2)


def test_bare_land_opens_with_the_ex_ante_stock():
    assert net(monitored(first={"opening": "*ex_ante"})) == pytest.approx(5600 * CO2)


@pytest.mark.parametrize(
    ("rate", "choice", "counted"), [(0.5, "no_gain", 0), (0.5, "ex_ante", 1), (-0.5, "no_gain", -1)]
)
def test_a_pool_that_was_not_measured(rate, choice, counted):
    base = pages(years=5) | {"pools.a": pools("trees", "soil")}
    soil = {"opening_by": "entered", "opening": 40}
    base["project_stocks.a"]["soil"] = soil | {"method": "rate", "rate": rate, "years_to_equilibrium": 20}
    base["candidate_stocks.a.farm"]["soil"] = soil | {"method": "constant"}
    result = quantify(monitored(base=base, first={"unmeasured": choice}), "p1")
    assert result.totals["net"].value == pytest.approx((6 + counted) * 100 * CO2)
    assert any("Soil: counted, but not measured" in each.message for each in result.outcome.checks)


def test_a_favourable_effect_that_is_not_measured_is_named_with_its_tonnes():
    effect = {"id": "e", "basis": "emissions", "gas": "co2e", "in_baseline": True, "treatment": "counted"}
    amounts = {
        f"{side}_amounts": [{"year": 1, "to_year": 5, "amount": each}]
        for side, each in (("baseline", 10), ("project", 3))
    }
    result = quantify(monitored(**{"secondary_effects.a": {"effects": [effect | amounts]}}), "p1")
    assert result.totals["net"].value == pytest.approx(600 * CO2 + 14)
    warnings = " ".join(each.message for each in result.outcome.checks if each.verdict == "warning")
    assert "14 t CO₂e are credited from the plan's estimate, and not measured" in warnings


def test_fuel_fertiliser_and_burning():
    day = {"day": "2020-05-01"}
    data = {
        "used_fuel": True,
        "fuel": [day | {"fuel": "Diesel", "quantity": 1000, "calorific_value": 0.036, "factor": 74}],
        "fertilised": True,
        "fertiliser": [day | {"synthetic_tn": 2, "organic_tn": 1}],
        "burned": True,
        "burns": [day | {"area_ha": 10, "biomass_t_ha": 20, "burned_pct": 50}],
    }
    fuel, fertiliser = 2.664, (2 * 0.9 + 0.8) * 0.01 * 44 / 28 * 310
    burning = 50 * (0.01 * 0.007 * 44 / 28 * 310 + 0.012 * 16 / 12 * 21)
    result = quantify(monitored(data=data), "p1")
    assert result.totals["net"].value == pytest.approx(600 * CO2 - fuel - fertiliser - burning)
    assert Report.from_bytes(build_report(result).to_bytes()).contents.period == "p1"
    effect = {"id": "e", "basis": "emissions", "gas": "co2e", "in_baseline": False, "treatment": "counted"}
    effects = {
        "secondary_effects.a": {"effects": [effect | {"project_amounts": [{"year": 1, "to_year": 5, "amount": 7}]}]}
    }
    assert net(monitored(data=data, **effects)) == pytest.approx(result.totals["net"].value - 14)
    of_no_kind = monitored(data=data, first={"effects": {"e": "replaced"}}, **effects)
    assert net(of_no_kind) == pytest.approx(result.totals["net"].value - 14)
    assert "cannot be replaced" in failures(of_no_kind)
    effects["secondary_effects.a"]["effects"][0]["source"] = "fuel"
    assert net(monitored(data=data, first={"effects": {"e": "replaced"}}, **effects)) == pytest.approx(
        result.totals["net"].value
    )
    twice = quantify(monitored(data=data, **effects), "p1").outcome.checks
    assert [each.verdict for each in twice if "fuel is recorded too" in each.message] == ["warning"]


def test_wood_products_come_from_the_harvests_recorded():
    base = pages(years=5) | {"pools.a": pools("trees", "wood_products")}
    for key in ("project_stocks.a", "candidate_stocks.a.farm"):
        base[key]["wood_products"] = {"method": "constant", "opening": 0}
    data = {"harvested": True, "harvests": [{"day": "2020-01-01", "volume_m3": 400}]}
    project = monitored(base=base, data=data, first={"product_density": 0.5, "lasting_pct": 30})
    assert net(project) == pytest.approx((600 + 400 * 0.5 * 0.5 * 0.3) * CO2)


def test_a_project_that_is_its_own_baseline_earns_nothing_whatever_is_measured():
    assert net(monitored(means=(50, 90, 95), **{"barriers.a": {"baseline": "PROJECT"}})) == 0


@pytest.mark.parametrize(
    ("start", "end", "cause"),
    [
        ("2021-07-02", "2022-01-01", "leaves a gap. It must be 1 July 2021"),
        ("2021-06-30", "2022-01-01", "overlaps"),
        ("2021-07-01", "2021-01-01", "before the first day"),
        ("2021-07-01", "2024-07-01", "beyond the 5 years"),
    ],
)
def test_periods_neither_overlap_nor_leave_a_gap(start, end, cause):
    listed = [{"id": "p1", "start": "2019-07-01", "end": "2021-06-30"}, {"id": "p2", "start": start, "end": end}]
    project = monitored(periods={"periods": listed})
    with pytest.raises(InputError, match=cause):
        quantify(project, "p2")
    assert quantify(project).totals["net"].value == pytest.approx(1500 * CO2)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"data": {"used_fuel": None}}, "Was any fuel used"),
        ({"data": {"harvested": True, "harvests": [{"day": "2023-01-01", "volume_m3": 1}]}}, "outside the period"),
        ({"first": {"closing": "i0"}}, "must be later"),
        ({"first": {"closing": "gone"}}, "not among the choices"),
        ({"equations": {"method": "given", "carbon_fraction": "half"}}, "Carbon fraction"),
    ],
)
def test_nothing_unanswered_or_wrong_is_taken_for_a_zero(changes, cause):
    with pytest.raises(InputError, match=cause):
        net(monitored(**changes))


def test_measurements_that_cannot_stand_for_the_period_fail_a_check():
    assert failures(monitored()) == ""
    assert "cover 100.00 ha, but Planting has 150.00 ha" in failures(monitored(base=pages(years=5, area_ha=150)))
    fire = {
        "disturbed": True,
        "disturbances": [{"day": "2021-06-01", "cause": "fire", "area_ha": 5, "description": "x"}],
    }
    early = [{"id": name, "measured_on": day} for name, day in (DATES | {"i1": "2021-05-01"}).items()]
    found = failures(monitored(data=fire, inventories={"inventories": early}))
    assert "came after the closing inventory" in found
    assert "A fire is recorded, but no burning" in found


def test_a_conservative_bound_reaches_through_the_plots():
    project = example("nipawin-monitored").project
    bounded = {"carbon_fraction": {"value": 0.5, "uncertainty_pct": 10, "conservative": True}}
    stated, lowered = (
        quantify(each, "second").totals["project"].value
        for each in (project, project.with_page("equations", project.data.pages["equations"] | bounded))
    )
    assert lowered == pytest.approx(0.9 * stated)
