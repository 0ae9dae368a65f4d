"""Densities by name, and trees with no heights."""

import math
import random
from collections import defaultdict
from statistics import fmean

import pytest

from standbook.files.errors import FileError
from standbook.files.inventory.density_table import read_density_table
from standbook.forest.defaults.densities import built_in
from standbook.forest.defaults.names import taxon_in
from standbook.forest.inventory.findings import Findings
from tests.cli.running import as_json, standbook
from tests.field import as_csv, load, on_100_m2, real, rows_of

TABLE = """Family,Binomial,"Wood density (g/cm^3), oven dry mass/fresh volume"
Fabaceae,Inga alba,0.4
Fabaceae,Inga alba,0.6
Fabaceae,Inga edulis,0.7
Fabaceae,Acacia nilotica,0.8
Fabaceae,Acacia mangium,
Pinaceae,Pinus taeda,0.45
"""
NAMES = [
    ("Fabaceae", "Inga", "alba", 0.5, "Species' mean"),
    ("Fabaceae", "Vachellia", "nilotica", 0.8, "Species' mean"),
    ("Fabaceae", "Inga", "Indet.", 0.6, "Genus's mean"),
    ("Mimosaceae", "Indet.", "Indet.", 0.7, "Family's mean"),
    ("Indet.", "Indet.", "Indet.", 0.65, "Plot's mean"),
    ("", "Pinnus", "taeda", 0.65, "Plot's mean"),
]


def weight(density, dbh=20, height=15):
    return 0.0673 * (density * dbh**2 * height) ** 0.976


def inventory(tmp_path, rows, *options, method="chave2014"):
    (tmp_path / "trees.csv").write_text(as_csv(rows))
    return "inventory", tmp_path / "trees.csv", "--method", method, "--area-ha", 10, "--nest", "0=100", *options


def test_a_density_falls_back_from_species_to_genus_family_plot_and_inventory(tmp_path):
    (tmp_path / "table.csv").write_text(TABLE)
    trees = [("a", *names[:3], 20, 15) for names in NAMES] + [("b", "", "", "sp. 3", 20, 15)]
    rows = [("plot", "Family", "Genus", "Species", "dbh_cm", "height_m"), *trees]
    options = "--densities", tmp_path / "table.csv", "--tree-rows", tmp_path / "rows.csv"
    result = as_json(*inventory(tmp_path, rows, *options))
    found = [(float(row["wood_density"]), row["density_from"]) for row in rows_of((tmp_path / "rows.csv").read_bytes())]
    expected = [*(each[3:] for each in NAMES), (0.65, "Inventory's mean")]
    assert found == [(pytest.approx(density), level) for density, level in expected]
    whole = sum(weight(density) for density, _ in expected)
    assert result["pools"]["live_above"]["mean_tc_ha"] == pytest.approx(whole * 0.1 * 0.5 / 2)
    assert result["biomass_pct_by_density"]["Plot's mean"] == pytest.approx(200 * weight(0.65) / whole)
    assert any("Did you mean Pinus?" in each["message"] for each in result["warnings"])


def test_what_the_user_gives_comes_before_the_table_and_a_general_density_before_the_plots_mean(tmp_path):
    (tmp_path / "species.csv").write_text("name,wood_density\nPinus taeda,0.33\n")
    trees = [("a", "Tectona grandis", 0.9), ("a", "Pinus taeda", ""), ("b", "Indet.", "")]
    rows = [("plot", "species", "wood_density", "dbh_cm", "height_m"), *((*each, 20, 15) for each in trees)]
    options = "--densities", "global", "--species", tmp_path / "species.csv", "--wood-density", 0.2
    result = as_json(*inventory(tmp_path, rows, *options))
    assert result["pools"]["live_above"]["mean_tc_ha"] == pytest.approx(sum(map(weight, (0.9, 0.33, 0.2))) * 0.025)


def test_the_built_in_means_are_those_of_the_database():
    records = defaultdict(list)
    for row in rows_of(real("wood-density/zanne-2009.csv").read_bytes()):
        _, family, name, density, *_ = row.values()
        records[family, *name.split()[:2]] += [float(density)] if density else []
    species = {name: fmean(each) for name, each in records.items() if each}

    def of_genus(genus):
        return fmean(mean for name, mean in species.items() if name[1] == genus)

    family = fmean(map(of_genus, {name[1] for name in species if name[0] == "Lecythidaceae"}))
    found = [built_in().find(taxon_in(each)).value for each in ("teak", "Licania alba", "Lecythidaceae sp.")]
    assert found == pytest.approx(
        [species["Verbenaceae", "Tectona", "grandis"], of_genus("Licania"), family], abs=0.001
    )


def test_a_made_up_amazonian_inventory_weighs_nearly_the_same_by_the_built_in_table_as_by_the_whole(tmp_path):
    database, chance = real("wood-density/zanne-2009.csv"), random.Random(1)
    names = [row["Binomial"] for row in rows_of(database.read_bytes()) if row["Region"] == "South America (tropical)"]
    trees = (
        (at % 4, chance.choice(names) if at % 9 else "Indet.", 10 + chance.expovariate(0.08), 25) for at in range(900)
    )
    rows = [("plot", "species", "dbh_cm", "height_m"), *trees]
    ours, whole = (as_json(*inventory(tmp_path, rows, "--densities", each)) for each in ("global", database))
    assert whole["biomass_pct_by_density"]["Species' mean"] > 80 > 20 > ours["biomass_pct_by_density"]["Species' mean"]
    assert ours["pools"]["total"]["mean_tc_ha"] == pytest.approx(whole["pools"]["total"]["mean_tc_ha"], rel=0.02)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Binomial,Wood density\nInga alba,550\n", "row 2: “550” is not a wood density"),
        ("Binomial,Wood density\n,0.5\n", "row 2: this density has no species"),
        ("a,b\n1,2\n", "is no table of wood densities"),
        ("", "is no table of wood densities"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(text, cause):
    with pytest.raises(FileError, match=cause):
        read_density_table(text.encode(), "table.csv")


def test_chaves_equation_with_e_needs_no_heights_and_is_tested_on_those_there_are(tmp_path):
    rows = [("plot", "dbh_cm", "height_m"), *((at % 2, 30 + at, 9) for at in range(12))]
    result = as_json(*inventory(tmp_path, rows, "--wood-density", 0.6, "--stress", -0.1, method="chave2014_e"))
    kg = sum(
        math.exp(-2.023977 + 0.089563505 + 0.92023559 * math.log(0.6) + 2.79495823 * size - 0.04606298 * size**2)
        for size in map(math.log, range(30, 42))
    )
    assert result["pools"]["live_above"]["mean_tc_ha"] == pytest.approx(kg * 0.025)
    assert "more by this E than by their heights" in result["warnings"][0]["message"]


def test_feldpauschs_curve_stands_in_only_where_too_few_heights_are_measured():
    options = on_100_m2(wood_density=0.6, height_region="guiana-shield")
    bare, _ = load("chave2014", trees="plot,dbh_cm\na,40\n", findings=(findings := Findings()), **options)
    assert bare.trees["height"].to_list() == pytest.approx([42.845 * (1 - math.exp(-0.0433 * 40**0.9372))])
    assert "overstates dry forest" in findings.kinds[0].message
    measured = "".join(f"a,{size},{size / 4}\n" for size in range(20, 45, 5))
    own, _ = load("chave2014", trees=f"plot,dbh_cm,height_m\n{measured}a,40,\n", **options)
    assert (bare.has_regional_heights, own.has_regional_heights, own.trees["height"][-1] < 11) == (True, False, True)


@pytest.mark.parametrize(
    ("method", "options", "cause"),
    [
        ("chave2005_dry", ("--heights", "pantropical"), "is for moist forest"),
        ("chave2014", ("--heights", "mars"), "is not one of: africa, central-africa"),
        ("chave2014", ("--stress", 0), "needs --stress, which no other method uses"),
        ("chave2014_e", ("--stress", -3), "--stress must be more than"),
        ("jenkins", ("--densities", "global"), "takes no --densities"),
        ("chave2014", ("--densities", "globe"), "takes “global” or a file"),
    ],
)
def test_options_that_would_do_nothing_or_mislead_are_refused(method, options, cause, tmp_path):
    done = standbook(*inventory(tmp_path, [("plot", "dbh_cm"), ("a", 20)], *options, method=method))
    assert (done.exit_code, cause in done.stderr) == (2, True)


@pytest.mark.parametrize("options", [("--densities", "global"), ("--wood-density", 0.9)])
def test_the_species_list_finds_a_name_that_stands_in_two_columns(options, tmp_path):
    (tmp_path / "species.csv").write_text("name,wood_density\nCedrela odorata,0.2\n")
    trees = [("a", "Cedrela", "odorata", 20, 15), ("b", "Dipteryx", "odorata", 21, 15)]
    rows = [("plot", "Genus", "Species", "dbh_cm", "height_m"), *trees]
    as_json(
        *inventory(
            tmp_path, rows, *options, "--species", tmp_path / "species.csv", "--tree-rows", tmp_path / "rows.csv"
        )
    )
    cedar, tonka = rows_of((tmp_path / "rows.csv").read_bytes())
    assert (cedar["species"], cedar["wood_density"], float(tonka["wood_density"]) > 0.8) == (
        "Cedrela odorata",
        "0.2",
        True,
    )
