import math
import random

import pytest
from nsvb import estimators

from standbook.forest.inventory.felled import FelledTree, fit_equation, judge_equation
from standbook.forest.inventory.formula import FormulaError, parse
from standbook.forest.inventory.spec import SpeciesRule
from tests.field import as_csv, findings_of, load

SIZE = 0.6 * 30**2 * 20


def weighed(method, rows, heading="species,dbh_cm,height_m", **given):
    lines = [("plot,area_m2", heading), *(("1,100", *row) for row in rows)]
    return load(method, trees=as_csv(lines), **given)[0].tree_rows()


@pytest.mark.parametrize(
    ("method", "given", "kg"),
    [
        ("chave2014", {}, 0.0673 * SIZE**0.976),
        ("chave2005_dry", {}, 0.112 * SIZE**0.916),
        ("chave2005_moist", {}, 0.0509 * SIZE),
        ("chave2005_wet", {}, 0.0776 * SIZE**0.94),
        ("bef", {"expansion_factor": 1.3}, 0.7 * 600 * 1.3),
        ("jenkins", {}, math.exp(-1.9123 + 2.3651 * math.log(30))),
        ("equation", {"species": (SpeciesRule("*", equation="exp(−2 + 0.9 × ln(ρ·D²·H))"),)}, math.exp(-2) * SIZE**0.9),
    ],
)
def test_each_published_equation(method, given, kg):
    heading = "species,dbh_cm,height_m,wood_density,volume_m3"
    assert weighed(method, [(316, 30, 20, 0.6, 0.7)], heading, **given)["above_kg"][0] == pytest.approx(kg)


def test_the_species_list_gives_expansion_factors_and_roots():
    listed = (SpeciesRule("teak", expansion_factor=1.6, root_ratio=0.4), SpeciesRule("*", root_ratio=0.2))
    given = {"species": listed, "expansion_factor": 1.2, "wood_density": 0.5}
    given["trees"] = "plot,area_m2,species,volume_m3\n1,100,Teak,1\n1,100,pine,2\n"
    plot = load("bef", **given)[0].plots.row(0, named=True)
    assert (plot["above_biomass"], plot["below_biomass"]) == pytest.approx((80 + 120, 80 * 0.4 + 120 * 0.2))
    assert [each[4] for each in findings_of("bef", **given) if "general one" in each[5]] == ["pine"]


def test_a_density_left_out_of_the_species_list_is_warned_of():
    trees = "plot,area_m2,species,volume_m3,wood_density\n1,100,teak,1,\n1,100,red maple,1,\n1,100,white oak,1,0.7\n"
    given = {"species": (SpeciesRule("teak", wood_density=0.55),), "expansion_factor": 1, "trees": trees}

    def warned(**more):
        return [each[4] for each in findings_of("bef", **given | more) if "no wood density" in each[5]]

    # FIA's species table gives red maple 0.49.
    assert load("bef", **given)[0].tree_rows()["above_kg"].to_list() == pytest.approx([550, 490, 700])
    assert warned() == ["red maple"]
    assert warned(wood_density=0.5) == warned(species=()) == []
    # It gives species 7199 none, so there is nothing to take.
    lacking = findings_of("bef", **given | {"trees": trees.replace("red maple", "7199")})
    assert [each[0] for each in lacking if "density" in each[5]] == ["error"]


@pytest.mark.parametrize("method", ["crm", "jenkins", "nsvb"])
def test_listed_roots_replace_a_methods_own(method):
    trees = weighed(method, [(316, 30, 20), (316, 6, 7)], species=(SpeciesRule("316", root_ratio=0.5),))
    assert (trees["below_kg"] / trees["above_kg"]).to_list() == pytest.approx([0.5, 0.5])


def test_a_species_with_no_root_ratio_is_named_and_plot_totals_cannot_take_them():
    given = {"species": (SpeciesRule("teak", root_ratio=0.4),), "expansion_factor": 1.2, "wood_density": 0.5}
    by_tree = findings_of("bef", trees="plot,area_m2,species,volume_m3\n1,100,teak,1\n1,100,pine,2\n", **given)
    assert [(each[0], each[4]) for each in by_tree if "root-to-shoot" in each[5]] == [("error", "pine")]
    by_plot = findings_of("bef", trees="plot,volume_m3_ha\n1,100\n", **given)
    assert [each[0] for each in by_plot if "root-to-shoot" in each[5]] == ["error"]


def test_a_general_equation_keeps_the_density_listed_for_all_others():
    rules = (SpeciesRule("*", wood_density=0.8), SpeciesRule("*", equation="WD * D"))
    assert weighed("equation", [(316, 30, 20)], species=rules)["above_kg"][0] == pytest.approx(24)


def test_a_species_is_known_by_code_symbol_and_either_name():
    names = ("316", "316.0", "acru", "Red  Maple", "Acer rubrum", "ours")
    trees = weighed("jenkins", [(each, 30, 20) for each in names], species=(SpeciesRule("ours", like="red maple"),))
    kg = math.exp(-1.9123 + 2.3651 * math.log(30))
    assert trees["above_kg"].to_list() == pytest.approx([kg] * 6)
    assert trees["below_kg"][0] == pytest.approx(kg * math.exp(-1.6911 + 0.816 / 30))


@pytest.mark.parametrize("division", ["", "M240", "230"])
def test_nsvb_agrees_with_the_forest_services_own_functions(division):
    chance = random.Random(1)
    rows = [
        (code, chance.uniform(6, 30), chance.uniform(40, 110))
        for code in (12, 122, 129, 131, 202, 316, 531, 621, 802, 833)
    ]
    trees = weighed("nsvb", rows, "species,dbh_in,height_ft", division=division)
    expected = [estimators.total_aboveground_biomass(*row, division) * 0.45359237 for row in rows]
    assert trees["above_kg"].to_list() == pytest.approx(expected, rel=1e-6)


def test_a_dead_tree_loses_its_crown_and_then_its_density():
    rows = [(316, 30, "dead", each) for each in (1, 2, 3, 4, 5)]
    dead = weighed("jenkins", rows, "species,dbh_cm,status,decay_class")
    whole, *stems = dead["dead_kg"].to_list()
    assert whole == pytest.approx(math.exp(-1.9123 + 2.3651 * math.log(30)))
    assert [each / stems[0] for each in stems] == pytest.approx([1, 0.9 / 0.95, 0.8 / 0.95, 0.8 / 0.95])
    wood_and_bark = math.exp(-0.3065 - 5.424 / 30) + math.exp(-2.0129 - 1.6805 / 30)
    assert wood_and_bark <= stems[0] / 0.95 / whole * (1 + 1e-9) < wood_and_bark + 0.06
    assert dead["below_kg"].null_count() == 5


def test_a_missing_height_is_predicted_and_marked():
    def height(dbh):
        return 1.3 + math.exp(3.4 - 9 / dbh)

    trees = weighed(
        "chave2014", [*(("x", dbh, height(dbh)) for dbh in range(10, 40, 5)), ("x", 22, "")], wood_density=0.5
    )
    assert trees["height_predicted"].to_list() == [False] * 6 + [True]
    assert trees["height_m"][6] == pytest.approx(height(22))
    (error,) = findings_of(
        "chave2014", trees="plot,area_m2,dbh_cm,height_m\n1,100,20,15\n1,100,22,\n", wood_density=0.5
    )
    assert error[:4] == ("error", "trees.csv", 3, "height_m")


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')",
        "D.real",
        "D[0]",
        "log(D)",
        "0,5*D",
        "2*H",
        "D if D else 1",
        "'D'",
        "lambda: D",
        "(" * 250,
        "D;D",
    ],
)
def test_what_is_not_an_equation_is_refused(text):
    with pytest.raises(FormulaError):
        parse(text)


@pytest.mark.parametrize("text", ["-D", "ln(-D)", "1/(D-20)", "9^9^9^D"])
def test_an_equation_that_gives_no_weight_is_an_error_at_the_tree(text):
    found = findings_of(trees="plot,area_m2,dbh_cm\n1,100,20\n", species=(SpeciesRule("*", equation=text),))
    assert [each[:3] for each in found] == [("error", "trees.csv", 2)]


FELLED = [
    FelledTree(dbh, None, None, 0.1 * dbh**2.4 * math.exp(noise)) for dbh in (10, 20, 40) for noise in (-0.1, 0.1)
]


def test_a_local_equation_recovers_the_curve_with_its_correction():
    fit = fit_equation(FELLED, with_height=False)
    assert fit.text == f"{0.1 * math.exp(0.06 / 4 / 2):.6g} * D^2.4"
    assert (fit.min_dbh_cm, fit.max_dbh_cm) == (10, 40)


@pytest.mark.parametrize(
    ("factor", "biased", "passed"), [(1, False, True), (0.91, True, True), (1.2, True, False), (0.8, True, False)]
)
def test_a_borrowed_equation_is_held_to_ten_per_cent(factor, biased, passed):
    test = judge_equation(FELLED, f"{factor} * 0.1 * D^2.4", 90)
    assert test.total_difference_pct == pytest.approx(100 * (factor / math.cosh(0.1) - 1))
    assert (test.is_biased, test.passed) == (biased, passed)


def test_a_small_but_steady_excess_fails():
    exact = [FelledTree(dbh, None, None, 0.1 * dbh**2.4) for dbh in range(10, 60, 10)]
    test = judge_equation(exact, "0.105 * D^2.4", 90)
    assert (test.is_within_tolerance, test.trees_within, test.passed) == (True, 5, False)


def test_a_volume_that_is_missing_is_calculated_less_its_cull():
    rows = [(316, 30, 20, 0, ""), (316, 30, 20, 25, ""), (316, 30, 20, 25, 0.5)]
    sound, culled, given = weighed("crm", rows, "species,dbh_cm,height_m,cull_pct,volume_m3")["volume_m3"]
    # A cone and a cylinder of that size.
    assert 0.47 < sound < 1.41
    assert (culled, given) == pytest.approx((0.75 * sound, 0.5))


def test_a_long_file_gives_what_its_plots_give_one_by_one():
    """Long files take quicker ways to match plots, read codes and find duplicates."""
    rows = [(f"p{n // 30}", n % 30, 316 if n < 59_990 else 129, 10 + n % 30) for n in range(60_000)]
    heading, plots = (
        ("plot", "tree", "species", "dbh_cm"),
        as_csv([("plot", "area_m2"), *((f"p{n}", 100) for n in reversed(range(2000)))]),
    )
    found = load("jenkins", trees=as_csv([heading, *rows]), plots=plots)[0].plots["above_biomass"]
    maples = [math.exp(-1.9123 + 2.3651 * math.log(dbh)) / 10 for dbh in range(10, 40)]
    pines = [math.exp(-2.5356 + 2.4349 * math.log(dbh)) / 10 for dbh in range(30, 40)]
    assert found.to_list() == pytest.approx([sum(maples[:20] + pines), *[sum(maples)] * 1999])
    for tagged in (rows, [(plot, f"T{n}", *rest) for n, (plot, _, *rest) in enumerate(rows)]):
        repeat = ("P7", f" {tagged[215][1]}".lower(), 316, 20)
        assert [each[2] for each in findings_of("jenkins", trees=as_csv([heading, *tagged, repeat]), plots=plots)] == [
            60_002
        ]
