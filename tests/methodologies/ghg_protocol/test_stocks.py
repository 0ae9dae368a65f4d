import pytest

from standbook.questions.problems import InputError
from tests.builders import CO2, errors_in, net, pages, pools, result_of, steady, tabled, verdicts


def stocks_of(page, counted=("trees",), **project):
    given = pages(project=page, baseline=steady() | dict.fromkeys(counted[1:], BARE), **project)
    if "soil" in counted:
        given["candidate_stocks.a.farm"]["soil"] = BARE | {"opening_by": "entered"}
    scenario = result_of(given | {"pools.a": pools(*counted)}).outcome.activities[0].scenario
    return scenario.pools[counted[-1]].values.tolist()


BARE = {"method": "constant", "opening": 0}


def at_years(stocks, **more):
    rows = [{"year": year, "trees": stock} for year, stock in stocks.items()]
    return {"trees": {"method": "table"}, "table": rows, **more}


def curve(yields, unit="t_c_ha", **more):
    rows = [{"age": age, "stock": stock} for age, stock in yields.items()]
    return {"trees": {"method": "yield_curve", "curve_unit": unit, "curve": rows, **more}}


def schedule(areas, before=0):
    rows = [{"year": year, "area_ha": area} for year, area in areas.items()]
    return {"establishment": "schedule", "planting": rows, "before_planting": before}


def stand(age):
    return {"establishment": "whole_area", "opening_age": age}


def test_a_table_in_five_year_steps_is_interpolated():
    assert stocks_of(at_years({0: 10, 5: 20, 10: 60}), years=7) == pytest.approx([10, 12, 14, 16, 18, 20, 28, 36])


def test_a_table_of_whole_area_totals():
    assert stocks_of(at_years({0: 100, 3: 700}, table_unit="t_c")) == pytest.approx([1, 3, 5, 7])


def test_a_gap_in_years_names_its_row_unless_it_is_meant():
    gappy = {0: 0, 1: 1, 2: 2, 4: 8}
    (error,) = errors_in(pages(years=4, project=at_years(gappy)))
    assert "Stock table › row 4 › Year: There is a gap: year 3 is missing between 2 and 4" in error
    assert stocks_of(at_years(gappy, uneven=True), years=4) == [0, 1, 2, 5, 8]


@pytest.mark.parametrize(
    ("stocks", "message"),
    [
        ({0: 0, 1: 1, 2: 2}, "row 3 › Year: The table ends at year 2, but the project runs to year 3"),
        ({1: 1, 2: 2, 3: 3}, "row 1 › Year: The table starts at year 1"),
        ({0: 0, 2: 2, 1: 1, 3: 3}, "row 3 › Year: 1 comes after 2"),
        ({0: 0, 3: "lots"}, "row 2 › Trees above ground: “lots” is not a number"),
        ({0: 0, 3: -1}, "row 2 › Trees above ground: A stock cannot be negative"),
        ({0: 0, 2.5: 1}, "row 2 › Year: 2.5 is not a whole number"),
    ],
)
def test_a_bad_table_names_row_column_and_cause(stocks, message):
    (error,) = errors_in(pages(project=at_years(stocks)))
    assert message in error


def test_a_blank_cell_is_never_a_zero():
    with pytest.raises(InputError, match="row 2 › Trees above ground"):
        result_of(pages(project=tabled(0, None, 2, 3)))


def test_a_counted_pool_with_no_stocks_is_never_a_zero():
    with pytest.raises(InputError, match=r"Project stocks \(Planting\) › Litter"):
        result_of(pages() | {"pools.a": pools("trees", "litter")})


def test_answers_that_no_longer_apply_are_ignored():
    page = tabled(0, 3, 6, 9) | {"litter": {"method": "constant", "opening": "junk"}}
    page["trees"]["opening"] = 500
    assert net(pages(project=page)) == pytest.approx([300 * CO2] * 3)


def test_a_planting_schedule_loses_what_stood_there_before():
    page = curve({1: 1, 2: 4, 3: 9}, **schedule({1: 50, 3: 30}, before=2))
    # Year 3: 50 ha at age 3, 30 ha at age 1 and 20 ha untouched.
    assert stocks_of(page) == pytest.approx([2, 1.5, 3, (50 * 9 + 30 * 1 + 20 * 2) / 100])
    assert verdicts(pages(project=page), "plants 80 of 100 ha") == ["warning"]


def test_more_cannot_be_planted_than_there_is_land():
    (error,) = errors_in(pages(project=curve({1: 1, 2: 4, 3: 9}, **schedule({1: 60, 2: 60}))))
    assert "This plants 120 ha, but the activity has 100 ha" in error


def test_a_stand_that_outlives_its_curve_needs_a_decision():
    yields = {1: 1, 2: 4}
    with pytest.raises(InputError, match="beyond the curve's last age"):
        stocks_of(curve(yields, **stand(0)), years=5)
    assert stocks_of(curve(yields, **stand(0), after_curve="hold"), years=5) == [0, 1, 4, 4, 4, 4]
    assert stocks_of(curve(yields, **stand(0), after_curve="replant"), years=5) == [0, 1, 4, 1, 4, 1]


def test_an_even_flow_of_replanting_holds_the_stock_steady():
    page = curve({1: 1, 2: 4}, **schedule({1: 50, 2: 50}), after_curve="replant")
    assert stocks_of(page, years=5) == pytest.approx([0, 0.5, 2.5, 2.5, 2.5, 2.5])


def test_a_volume_curve_for_an_existing_stand():
    page = curve({10: 100, 20: 300}, "m3_ha", **stand(12), wood_density=0.4, expansion_factor=1.25)
    assert stocks_of(page | {"carbon_fraction": 0.48}) == pytest.approx([v * 0.24 for v in (140, 160, 180, 200)])


def test_roots_by_ratio():
    page = tabled(0, 3, 6, 9) | {"roots": {"method": "ratio", "ratio": 0.2}}
    assert stocks_of(page, ("trees", "roots")) == pytest.approx([0, 0.6, 1.2, 1.8])


def test_a_root_equation_is_applied_to_each_cohort_in_dry_matter():
    page = curve({1: 10, 2: 40}, **schedule({1: 50, 2: 50})) | {
        "roots": {"method": "equation", "equation": "li_hardwood"}
    }
    young, old = (1.576 * (2 * carbon) ** 0.615 / 2 for carbon in (10, 40))
    assert stocks_of(page, ("trees", "roots"), years=2) == pytest.approx([0, young / 2, (young + old) / 2])


def test_soil_changes_at_its_rate_up_to_equilibrium():
    soil = {"method": "rate", "opening_by": "entered", "opening": 40, "rate": 0.5, "years_to_equilibrium": 2}
    assert stocks_of(steady() | {"soil": soil}, ("trees", "soil")) == [40, 40.5, 41, 41]


def test_soil_moves_from_one_set_of_factors_to_another():
    old = {"reference": 50, "land_use": 0.8, "management": 1.1, "inputs": 1}
    new = {"new_land_use": 1, "new_management": 1, "new_inputs": 1.2, "years_to_equilibrium": 2}
    page = steady() | {"soil": {"method": "new_factors", **old, **new}}
    assert stocks_of(page, ("trees", "soil")) == pytest.approx([44, 52, 60, 60])


def test_a_pool_cannot_lose_more_than_it_holds():
    soil = {"method": "rate", "opening_by": "entered", "opening": 1, "rate": -1, "years_to_equilibrium": 20}
    with pytest.raises(InputError, match="below zero: −2 t C/ha in year 3"):
        stocks_of(steady() | {"soil": soil}, ("trees", "soil"))
