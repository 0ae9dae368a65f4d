"""What the wizard offers, and what a project keeps of it."""

from copy import deepcopy

import pytest

from standbook.chapters.binding import build_report
from standbook.forest.defaults import growth
from standbook.forest.defaults.zones import zone_named
from standbook.forest.estimate.forecast import estimate
from standbook.forest.estimate.idea import Idea
from standbook.methodologies.catalogue import methodology_named
from standbook.monitoring.starting import project_from
from standbook.quantifying.calculating import quantify
from standbook.quantifying.field_data import FieldData
from standbook.quantifying.offers import offers_on, take
from standbook.questions import Offer
from standbook.questions.storage import normalise
from tests.builders import CO2, changed, pages, project_of, rows
from tests.field import example_with, project_with
from tests.plantation import plots_at

STOCKS, CURVE = "project_stocks.a", "trees.curve"
TEAK = growth.planted_curves(zone_named("tropical rainforest"), "teak")[0]
TREES = {"method": "yield_curve", "species": "teak", "establishment": "whole_area", "opening_age": 0}
PLACED = {"project:zone": "tropical-rainforest", "project:continent": "america", "project:start_date": "2030-01-01"}


def planting(changes=None, files=None):
    return project_with(changed(pages(10, project={"trees": TREES}), PLACED | (changes or {})), files or {})


def labels(project, key, path):
    return [each.label for each in offers_on(project.sheets[key])[path] if isinstance(each, Offer)]


def having_taken(project, key, path, label):
    sheet = project.sheets[key]
    take(sheet, answers := deepcopy(sheet.raw), path, label)
    return project.with_page(key, normalise(sheet.step.fields, answers))


def curve_of(project):
    return project.sheets[STOCKS].page.trees.curve


def test_a_default_curve_gives_a_number_and_the_report_says_that_it_is_one():
    project = having_taken(planting(), STOCKS, CURVE, "The default curve")
    result = quantify(project)
    assert result.totals["net"].value == pytest.approx(TEAK.at(10).middle * 100 * CO2, abs=2)
    chapters = build_report(result).contents.chapters
    assert "follows a default curve" in str(chapters[0].blocks)
    assert "Default: the growth curve for teak. Standbook's own fit (edition 1)" in str(chapters[-1].blocks)


def test_a_default_that_is_then_raised_no_longer_claims_its_source():
    project = having_taken(planting(), STOCKS, CURVE, "The default curve")
    raised = project_of(changed(dict(project.data.pages), {f"{STOCKS}:trees.curve.rows.10.stock": 400}))
    assert curve_of(project).provenance.source.startswith("Default: the growth curve")
    assert curve_of(raised).provenance.source.startswith("The developer's own, changed from this. Default")


def test_a_later_edition_changes_nothing_that_a_project_took(monkeypatch):
    stored = dict(having_taken(planting(), STOCKS, CURVE, "The default curve").data.pages)
    before = quantify(project_of(stored)).totals["net"].value
    monkeypatch.setitem(growth.fits()["plantations"]["level"], "all", 9)
    assert quantify(project_of(stored)).totals["net"].value == before


def test_taking_a_curve_keeps_the_harvest_and_the_conservative_bound():
    own = rows("age stock", (2, 5), (4, 9), uncertainty_pct=20, conservative=True)
    project = planting({f"{STOCKS}:trees": TREES | {"curve_unit": "t_c_ha", "curve": own, "after_curve": "replant"}})
    curve = curve_of(having_taken(project, STOCKS, CURVE, "The default curve"))
    assert (curve.cells("age"), curve.provenance.conservative) == ([0, 1, 2, 3, 4], True)


def test_a_baseline_is_not_offered_the_low_end():
    project = planting({"candidate_stocks.a.farm:trees": TREES | {"species": "Natural regrowth"}})
    assert labels(project, "candidate_stocks.a.farm", CURVE) == ["The default curve"]
    assert labels(project, STOCKS, CURVE) == ["The default curve", "Its low end"]


def test_the_default_is_scaled_to_plots_in_their_own_units():
    plots = {"given": True, "ages_in": "months", "measure": "m3_ha", "plots": rows("age stock", (36, 20), (36, 40))}
    project = having_taken(
        planting({f"{STOCKS}:trees.own_plots": plots}), STOCKS, CURVE, "The default, scaled to the plots given"
    )
    assert (curve_of(project).cells("stock")[3], str(curve_of(project).column_units["stock"])) == (30, "m³/ha")
    assert "A fit needs plots of at least 3 ages, a year or more apart." in offers_on(project.sheets[STOCKS])[CURVE]


def test_the_default_is_scaled_to_the_first_inventory():
    visits = [{"id": each, "name": each, "measured_on": f"{each}-01-01"} for each in ("2037", "2034", "2030")]
    field = {"equations": {"method": "given"}, "inventories": {"inventories": visits}}
    field |= {f"inventory.{each['id']}": {"trees": {"file": f"{each['id']}.csv"}} for each in visits}
    project = planting(field, {"2030.csv": plots_at(0.5), "2034.csv": plots_at(7), "2037.csv": plots_at(50)})
    assert curve_of(having_taken(project, STOCKS, CURVE, "The default, scaled to “2034”")).cells("stock")[4] == 7


@pytest.mark.parametrize(
    ("pool", "path", "label", "value", "source"),
    [
        ({"method": "ratio"}, "roots.ratio", "0.17 for planted forest of up to 125 t/ha", 0.17, "table 4.4"),
        (
            {"method": "constant", "opening_by": "entered"},
            "soil.opening",
            "46 for sandy soil, tropical wet",
            46,
            "table 2.3",
        ),
        ({"method": "constant"}, "trees.opening", "144.3 for primary forest", 144.3, "table 4.7"),
    ],
)
def test_a_factor_comes_with_its_source(pool, path, label, value, source):
    name, question = path.split(".")
    project = planting({f"pools.a:{name}.included": True, f"{STOCKS}:{name}": pool})
    taken = getattr(getattr(having_taken(project, STOCKS, path, label).sheets[STOCKS].page, name), question)
    assert (taken.value, f"Default: IPCC 2019, volume 4, {source}" in taken.provenance.source) == (value, True)


def test_albertas_curve_in_carbon_gives_the_same_tonnes_whatever_the_expansion_factor():
    found = estimate(Idea(area_ha=10, zone="boreal coniferous forest", species="poplar"))
    alberta = methodology_named("alberta")
    stored = dict(project_from(found, alberta, "", None, FieldData()).data.pages)
    raised = changed(stored, {"plantings:plantings.0.expansion_factor": 900})
    usual, hopeful = (quantify(project_of(each, methodology=alberta)).totals["net"].value for each in (stored, raised))
    assert hopeful == pytest.approx(usual)


def test_ar_am0010_takes_the_curve_as_biomass_and_leaves_the_baseline_to_be_given():
    found = estimate(Idea(area_ha=10, zone="tropical rainforest", species="teak", years=40, survival_pct=50))
    project = project_from(found, methodology_named("ar-am0010"), "", None, FieldData())
    page = project.sheets["planting"].page
    carbon = page.species.value[0].table.cells("stock")[-1] * page.carbon_fraction.value
    assert carbon == pytest.approx(TEAK.at(30).middle / 2, abs=0.01)
    assert {each.severity for each in project.problems()} == {"missing"}
    assert labels(project, "planting", "species.0.growth") == ["The default curve", "Its low end"]


def test_feldpauschs_heights_are_refused_in_a_dry_zone():
    changes = {"project:zone": "tropical-dry-forest", "equations": {"method": "chave2014", "height_region": "africa"}}
    assert "would overstate trees" in str(example_with("nipawin", changes).sheets["equations"].problems[0])


@pytest.mark.parametrize(
    ("changes", "outdated"),
    [
        ({"project:name": "Renamed"}, []),
        ({"project:zone": "tropical-dry-forest"}, ["trees.curve", "roots.ratio"]),
        ({"project:continent": "africa"}, ["roots.ratio"]),
        ({"project_stocks.planting:trees.species": "Pinus"}, ["trees.curve"]),
        ({"project_stocks.planting:trees.curve_unit": "t_dm_ha"}, ["trees.curve"]),
    ],
)
def test_a_default_that_was_taken_for_something_else_is_warned_of(changes, outdated):
    found = estimate(Idea(area_ha=10, zone="tropical rainforest", species="teak", continent="asia"))
    stored = dict(project_from(found, methodology_named("ghg-protocol"), "", None, FieldData()).data.pages)
    project = project_of(changed(stored, changes))

    def warned_of(project):
        return [each.location.path for each in quantify(project).outcome.checks if "taken for another" in each.message]

    assert warned_of(project) == outdated
    assert CURVE not in warned_of(having_taken(project, "project_stocks.planting", CURVE, "The default curve"))


def test_taking_the_default_again_keeps_the_estimates_survival():
    found = estimate(Idea(area_ha=10, zone="tropical rainforest", species="teak", survival_pct=60))
    project = project_from(found, methodology_named("ghg-protocol"), "", None, FieldData())
    assert having_taken(project, "project_stocks.planting", CURVE, "The default curve").data == project.data


def test_albertas_expansion_factor_is_warned_of_once_the_species_is_another():
    """Measured volumes are multiplied by it, so oak's would earn too much for poplar."""
    alberta, found = methodology_named("alberta"), estimate(Idea(area_ha=10, zone="temperate steppe", species="oak"))
    stored = dict(project_from(found, alberta, "", None, FieldData()).data.pages)
    warned = [
        any(
            "“Expansion factor”" in check.message
            for check in quantify(project_of(each, methodology=alberta)).outcome.checks
        )
        for each in (stored, changed(stored, {"plantings:plantings.0.species": "poplar"}))
    ]
    assert warned == [False, True]
