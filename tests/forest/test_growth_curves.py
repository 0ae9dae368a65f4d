"""The default curves, and curves from a project's own plots."""

import hashlib
import math
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest

from fitting import growth_curves as fitting
from standbook.forest import defaults
from standbook.forest.defaults import growth
from standbook.forest.defaults.names import Taxon, taxon_in
from standbook.forest.defaults.own_plots import fitted_curve, scale_to
from standbook.forest.defaults.zones import ZONES, zone_named
from tests.field import real, rows_of

RAINFOREST, BOREAL = zone_named("tropical rainforest"), zone_named("boreal coniferous forest")


def curve(zone, species):
    (found,) = growth.planted_curves(zone, species)
    return found


def test_an_editions_files_never_change():
    folder = Path(defaults.__file__).parent
    assert {each.name: hashlib.sha256(each.read_bytes()).hexdigest()[:16] for each in folder.glob("*-1.json")} == {
        "growth-curves-1.json": "3d9a3349cc42d913",
        "wood-densities-1.json": "a905920cf910b280",
    }


def test_every_curve_rises_from_nothing_inside_its_range_to_no_more_than_was_ever_measured():
    genera = growth.genera_with_studies(growth.fits()["plantations"])
    for zone in ZONES.values():
        for each in (growth.regrowth_curve(zone), *(curve(zone, genus) for genus in genera)):
            middle, low, high = stand = each.at(np.arange(201))
            assert (np.diff(stand) >= 0).all()
            assert (low[1:] < middle[1:]).all()
            assert (middle[1:] < high[1:]).all()
            assert (high[0], middle[-1] < 285) == (0, True)


@pytest.mark.parametrize(
    ("species", "level", "caution"),
    [
        ("Eucalyptus grandis", "genus_and_zone", ""),
        ("Vachellia nilotica", "genus_and_zone", ""),
        ("Picea abies", "zone", "No study grows Picea abies in a tropical climate"),
        ("Khaya ivorensis", "zone", "There is no study of Khaya ivorensis or of its genus"),
        (
            "Eucaliptus grandis",
            "zone",
            "is not known, so it takes the zone's curve for all species. Did you mean Eucalyptus?",
        ),
        ("teek", "zone", "Did you mean Teak?"),
        ("Eucalyptus grandiss", "genus_and_zone", "Did you mean Eucalyptus grandis?"),
        ("12345", "zone", "“12345” is not known"),
    ],
)
def test_a_curve_says_what_it_fell_back_to(species, level, caution):
    found = curve(RAINFOREST, species)
    assert (found.level, bool(found.cautions)) == (level, bool(caution))
    assert caution in " ".join(found.cautions)


def test_a_fast_tree_gains_nothing_by_being_named_where_it_cannot_grow():
    assert curve(BOREAL, "Eucalyptus").at(20) == curve(BOREAL, "Nothing known").at(20)


@pytest.mark.parametrize(
    ("text", "genus", "taxon"),
    [
        ("  PINUS  radiata D.Don", "", ("pinus", "radiata", "")),
        ("Populus × canadensis", "", ("populus", "canadensis", "")),
        ("Douglas-fir", "", ("pseudotsuga", "menziesii", "")),
        ("Inga sp.2", "", ("inga", "", "")),
        ("Eschweilera_cf._coriacea", "", ("eschweilera", "coriacea", "")),
        ("falcata", "Eperua", ("eperua", "falcata", "")),
        ("E. falcata", "Eperua", ("eperua", "falcata", "")),
        ("Eperua falcata", "Eperua", ("eperua", "falcata", "")),
        ("Indet.", "Licania", ("licania", "", "")),
        ("alba", "Indet.", ("", "", "")),
        ("Indet.", "Indet.Lecythidaceae", ("", "", "lecythidaceae")),
        ("Mimosaceae sp.", "", ("", "", "fabaceae")),
    ],
)
def test_names_are_read_as_botanists_write_them(text, genus, taxon):
    assert taxon_in(text, genus) == taxon


def test_the_counts_of_studies_are_those_of_the_data():
    stands = [
        row
        for row in rows_of(real("growth/plantations.csv").read_bytes())
        if row["zone"] == "Tropical rainforest" and row["species"].startswith("Acacia")
    ]
    found = curve(RAINFOREST, "Acacia mangium")
    assert found.studies == len({row["study"] for row in stands})
    assert found.oldest_age == max(int(row["age"]) for row in stands)


def test_a_study_weighs_the_same_however_many_stands_it_has():
    def study(name, level, copies):
        stands = ((age, level * (1 - math.exp(-0.1 * age)) ** 2) for age in (5, 10, 20, 40))
        return [fitting.Record(name, RAINFOREST, Taxon(), *each) for each in stands] * copies

    fitted = fitting.fit(study("small", 90, 1) + study("large", 110, 50))
    assert growth.curve_from(fitted, RAINFOREST, "", Taxon()).at(30).middle == pytest.approx(
        math.sqrt(90 * 110) * (1 - math.exp(-3)) ** 2, rel=0.01
    )


@pytest.mark.slow
def test_on_studies_left_out_the_curves_are_typically_within_1_6_and_mostly_in_their_range():
    records = fitting.plantations(real("growth"))
    studies = sorted({each.study for each in records})
    out = set(studies[::4])
    fitted = fitting.fit([each for each in records if each.study not in out])
    fitted["spread"] = growth.fits()["plantations"]["spread"]
    tested = [each for each in records if each.study in out]
    middle, low, high = np.array(
        [growth.curve_from(fitted, each.zone, "", each.taxon).at(each.age) for each in tested]
    ).T
    carbon, weights = np.array([each.carbon for each in tested]), fitting.weights(tested)
    assert math.exp(fitting.quantile(np.abs(np.log(carbon / middle)), weights, 0.5)) <= 1.6
    assert 0.7 <= np.average((low <= carbon) & (carbon <= high), weights=weights) <= 0.9


def test_a_fit_finds_the_curve_that_the_plots_lie_on_and_does_not_run_on():
    def true(age):
        return 200 * (1 - math.exp(-0.15 * age)) ** 2

    fitted = fitted_curve([2, 4.5, 7, 10], [*map(true, (2, 4.5, 7, 10))], 40)
    assert fitted[[0, 5, 20, 40]] == pytest.approx([0, true(5), true(20), true(20)], rel=0.01)
    with pytest.raises(ValueError, match="at least 3 ages"):
        fitted_curve([2, 2.1, 2.2, 5], [1, 2, 3, 9], 40)


def test_scaling_to_each_plots_first_visit_cuts_the_error_of_its_later_ones():
    """A cubic metre is taken to hold 0.5 t of wood, with 1.2 times that above ground, and 47 % of it carbon."""
    visits = defaultdict(list)
    for row in rows_of(real("eucalyptus/remeasured-plots.csv").read_bytes()):
        visits[row["plot"]].append((float(row["age"]) / 12, float(row["V"]) * 0.5 * 1.2 * 0.47))
    default, before, after = curve(zone_named("tropical moist deciduous forest"), "Eucalyptus"), [], []
    for (first_age, first), *later in visits.values():
        scale = scale_to([first], default.at([first_age]).middle)
        for age, carbon in later:
            before.append(abs(default.at(age).middle / carbon - 1))
            after.append(abs(scale * default.at(age).middle / carbon - 1))
    assert np.mean(after) < 0.35 < np.mean(before)
