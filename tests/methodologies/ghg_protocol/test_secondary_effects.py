import pytest

from standbook.chapters.binding import build_report
from standbook.documents.blocks import Facts
from tests.builders import errors_in, net, pages, project_of, result_of, verdicts

# The primary effect of `pages()` is 1,100 t CO₂e in each of three years.


def emitting(amount, name="Fuel", treatment="counted", **more):
    rows = [{"year": 1, "amount": amount}]
    effect = {"name": name, "kind": "upstream", "basis": "emissions", "gas": "co2e", "in_baseline": False}
    return effect | {"project_amounts": rows, "treatment": treatment} | more


def having(*effects, **page):
    return pages() | {"secondary_effects.a": {"effects": list(effects), **page}}


def test_added_emissions_are_negative_and_saved_ones_positive():
    effect = emitting(100, in_baseline=True, baseline_amounts=[{"year": 1, "to_year": 2, "amount": 30}])
    assert net(having(effect)) == pytest.approx([1030, 1130, 1100])


def test_activity_times_a_factor_in_another_gas():
    fertiliser = emitting(2000, basis="activity", gas="n2o", activity_unit="kg N", factor=0.02)
    assert net(having(fertiliser))[0] == pytest.approx(1100 - 0.04 * 310)


def test_later_warming_potentials_are_a_deviation_with_its_effect():
    given = having(emitting(10, gas="ch4"))
    given["project"] |= {"warming_potentials": "ar5", "warming_potentials_reason": "The programme asks for them."}
    assert net(given)[0] == pytest.approx(1100 - 280)
    chapter = next(each for each in build_report(result_of(given)).contents.chapters if "deviations" in each.title)
    (facts,) = (dict(block.rows) for block in chapter.blocks if isinstance(block, Facts))
    assert facts["Effect on the net total"].number == pytest.approx(-70)
    assert facts["Justification"] == "The programme asks for them."


def test_off_site_stocks():
    effect = {
        "basis": "off_site_stocks",
        "treatment": "counted",
        "project_stocks": [{"year": 0, "stock": 1000}, {"year": 3, "stock": 910}],
        "baseline_stocks": [{"year": 0, "stock": 1000}, {"year": 3, "stock": 1009}],
    }
    assert net(having(effect)) == pytest.approx([1100 - 33 * 44 / 12] * 3)


@pytest.mark.parametrize(("amount", "verdict"), [(165, "passed"), (165.01, "failed")])
def test_small_is_held_to_the_threshold(amount, verdict):
    given = having(emitting(amount, treatment="small"), threshold_pct=5)
    assert verdicts(given, "Fuel") == [verdict]
    assert net(given) == pytest.approx([1100] * 3)


def test_small_effects_are_tested_together_too():
    given = having(emitting(100, "One", "small"), emitting(100, "Two", "small"), threshold_pct=5)
    assert verdicts(given, "primary effect") == ["passed", "passed", "failed"]


def test_an_adverse_effect_cannot_pass_as_favourable():
    assert verdicts(having(emitting(1, treatment="positive")), "Fuel") == ["failed"]


def test_no_list_is_not_the_same_as_no_effects():
    assert verdicts(having(), "no leakage is deducted") == ["warning"]
    assert any("Why there is no secondary effect" in str(each) for each in result_of(having()).missing)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"basis": "not_estimated"}, "has to be estimated"),
        ({"treatment": "negligible_market"}, "market responses only"),
        ({"project_amounts": [{"year": 4, "amount": 1}]}, "after the project's last year"),
        ({"project_amounts": [{"year": 1, "to_year": 2, "amount": 1}, {"year": 2, "amount": 1}]}, "already covered"),
    ],
)
def test_inconsistent_effects(change, message):
    (error,) = errors_in(having(emitting(1) | change))
    assert message in error


def test_suggestions_follow_the_kind_of_activity():
    def suggested(kind):
        sheet = project_of(pages(kind=kind)).sheets["secondary_effects.a"]
        return {each.label for each in sheet.page.effects.field.ask.suggestions(sheet.scope)}

    assert suggested("reforestation") - suggested("forest_management") == {
        "Site preparation",
        "Nursery",
        "Displaced farming",
    }
    assert "Reduced or ceased logging" in suggested("forest_management")
