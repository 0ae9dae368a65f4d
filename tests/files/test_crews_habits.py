"""What crews write beside their numbers. A tree weighs 10 kg a cm, so on 100 m² its t/ha equal its cm."""

import io
import math

import openpyxl
import pytest
from openpyxl.styles import Font

from standbook.forest.inventory.spec import Nest
from standbook.forest.inventory.visits import compare_visits
from tests.field import answers_to, as_csv, biomass_of, findings_of, load, on_100_m2

TREES = "plot,dbh_cm\nP1,21\nP1,41\nP2,32\nP2,13\n"
CLEAN = {"P1": 62, "P2": 45}
ABSENT = {("", "absent_plots_are_empty"), ("", "absent_plots_not_visited")}


def said(severity, **given):
    return " ".join(each[5] for each in findings_of(**on_100_m2(**given)) if each[0] == severity)


@pytest.mark.parametrize("year", ["2023", "2024"])
def test_a_campaign_that_runs_past_new_year_is_one_visit(year):
    trees = "plot,date,dbh_cm\nP1,2018-12-20,20\nP2,2019-01-08,30\nP1,2023-12-20,24\nP2,2024-01-08,35\n"
    assert biomass_of(trees=trees, plots="plot\nP1\nP2\n", visit=year) == pytest.approx({"P1": 24, "P2": 35})


@pytest.mark.parametrize(
    "files",
    [
        {"trees": "plot,year,dbh_cm\nP1,2018,50\nP2,2018,40\nP3,2018,9\nP1,2023,62\nP2,2023,45\n", "visit": "2023"}
        | {"plots": "plot\nP1\nP2\nP3\n"},
        {"trees": "plot,dbh_cm,status\nP1,62,live\nP2,45,live\nP3,,not measured\n"},
        {"trees": "plot,dbh_cm,status\nP1,62,live\nP2,45,live\nP3,,Q\n", "statuses": {"Q": "not_sampled"}},
        {"trees": "plot,tree,dbh_cm,status\nP1,1,62,live\nP2,1,45,live\nP3,1,,not_sampled\nP3,2,,not sampled\n"},
        {"trees": "plot,tree,dbh_cm,status\nP1,1,62,live\nP2,1,45,live\nP2,2,9,Q\nP3,1,30,Q\n"}
        | {"statuses": {"Q": "not_sampled"}, "plots": "plot\nP1\nP2\nP3\n"},
        {"trees": "plot,dbh_cm,obs\nP1,62,\nP2,45,\nP3,,parcela não medida\n"},
        {"trees": "plot,dbh_cm,obs\nP1,62,\nP2,45,\nP3,,inaccessible\n", "plots": "plot\nP1\nP2\nP3\n"},
        {"trees": "plot,10-32 cm,40-42 cm,44-46 cm,obs\nP1,1,1,0,\nP2,0,0,1,\nP3,,,,no access\n"},
        {"trees": TREES, "plots": "plot,measured\nP1,x\nP2,x\nP3,\n"},
        {"trees": TREES, "plots": "plot,notes\nP1,\nP2,\nP3,could not reach it\n"}
        | {"samples": "plot,soil_tc_ha\nP1,40\nP2,41\nP3,42\n"},
        {"trees": TREES, "plots": "plot,Visited\nP1,yes\nP2,yes\nP3,no\n"},
        {"trees": TREES, "plots": "plot,Observaciones\nP1,\nP2,\nP3,no se midió\n"},
    ],
)
def test_a_plot_that_may_not_have_been_measured_is_no_zero_unasked(files):
    assert answers_to(**files) == ABSENT
    assert biomass_of(**files, readings=("absent_plots_not_visited",)) == pytest.approx(CLEAN)
    assert biomass_of(**files, readings=("absent_plots_are_empty",)) == pytest.approx(CLEAN | {"P3": 0})


def test_a_plot_with_trees_was_measured():
    plots = "plot,notes\nP1,heights not measured\nP2,beside an abandoned farm\n"
    assert biomass_of(trees=TREES, plots=plots) == pytest.approx(CLEAN)
    assert biomass_of(trees=TREES, plots=plots + "P3,no trees; herbs not measured\n") == pytest.approx(
        CLEAN | {"P3": 0}
    )


def test_a_plot_with_rows_at_only_one_of_two_visits_is_named():
    plots = "plot\nP1\nP2\nP3\n"
    visits = [load(**on_100_m2(trees=each, plots=plots))[0] for each in (TREES, TREES + "P3,30\n")]
    for order in (visits, visits[::-1]):
        assert ["other visit: P3." in each.message for each in compare_visits(*order).kinds] == [True]


def test_campaigns_that_each_run_past_new_year():
    trees = "plot,date,dbh_cm\nP1,2019-12-11,20\nP2,2020-01-16,30\nP1,2020-12-11,24\nP2,2021-01-16,35\n"
    assert {value for _, value in answers_to(trees=trees)} & {"2019", "2020", "2021"} == {"2019", "2020"}
    assert biomass_of(trees=trees, visit="2019") == pytest.approx({"P1": 20, "P2": 30})
    assert biomass_of(trees=trees, visit="2020") == pytest.approx({"P1": 24, "P2": 35})


@pytest.mark.parametrize(
    ("years", "is_mixed"),
    [
        ({"P1": (2019, 2020), "P2": (2020, 2021)}, True),
        ({"P1": (2019, 2020, 2021), "P2": (2020, 2021, 2022)}, True),
        ({"P1": (2019, 2020), "P2": (2019, 2020)}, False),
        ({"P1": (2019, 2020, 2021), "P2": (2020, 2021)}, False),
    ],
)
def test_a_year_that_ends_one_campaign_and_begins_the_next(years, is_mixed):
    trees = "plot,year,dbh_cm\n" + as_csv((plot, year, year - 2000) for plot in years for year in years[plot])
    assert ("than to the others: P1" in said("warning", trees=trees, visit="2020")) == is_mixed
    assert biomass_of(trees=trees, visit="2020") == pytest.approx({"P1": 20, "P2": 20})


def test_a_plot_total_that_was_not_measured():
    totals = "plot,biomass_t_ha,obs\nP1,62,\nP2,45,\nP3,0,not visited\n"
    assert answers_to(method="given", trees=totals) == ABSENT
    assert biomass_of(method="given", trees=totals, readings=("absent_plots_not_visited",)) == pytest.approx(CLEAN)


@pytest.mark.parametrize("meaning", ["further_stem", "second_reading"])
@pytest.mark.parametrize(
    ("first", "other", "cm"),
    [
        ("dbh_cm", "CAP (cm)", 100 / math.pi),
        ("dbh_cm", "girth", 100 / math.pi),
        ("dbh_cm", "DBH (in)", 254),
        ("dbh_cm", "dbh_mm", 10),
        ("dbh_cm", "other (mm)", 10),
        ("girth_cm", "diameter", 100),
        ("girth_cm", "stem 2 (cm)", 100 / math.pi),
    ],
)
def test_a_further_diameter_is_read_as_its_own_heading_says(meaning, first, other, cm):
    trees = f"plot,{first},{other}\nA,,100\nB,20,\n"
    assert biomass_of(trees=trees, columns={other: meaning})["A"] == pytest.approx(cm)


def test_the_statistics_beneath_plot_totals_are_no_plots():
    totals = "plot,AGB (t/ha)\nP1,62\nP2,45\nMean,53.5\nStd. dev.,12\n90% CI,53.7\nt value,6.3\n"
    assert ("", "leave_out_totals") in answers_to(method="given", trees=totals)
    assert biomass_of(method="given", trees=totals, readings=("leave_out_totals",)) == pytest.approx(CLEAN)


@pytest.mark.parametrize(
    ("heading", "column", "tonnes"),
    [
        ("Carbon (tCO2e/ha)", "above_carbon", 12),
        ("AGB (t C/ha)", "above_carbon", 44),
        ("Biomasa (kg/ha)", "above_biomass", 0.044),
    ],
)
def test_plot_totals_in_the_unit_that_they_state(heading, column, tonnes):
    inventory, _ = load("given", trees=f"plot,{heading}\nA,44\n")
    assert inventory.plots[column].to_list() == pytest.approx([tonnes])


def test_a_unit_that_is_not_known_is_named():
    assert "“lb/ac” is not a unit" in said("error", method="given", trees="plot,Biomass (lb/ac)\nA,44\n")


def test_a_tally_with_a_column_for_each_species():
    trees = "plot,DBH class (cm),Spruce,Fir\nP1,10-20,4,\nP1,20-30,0,2\nP2,10-20,1,3\nP2,20-30,2,1\n"
    assert {("Spruce", "species_count"), ("Fir", "species_count")} <= answers_to(trees=trees)
    assert ("Fir", "species_count") in answers_to(trees=trees, columns={"Spruce": "species_count"})
    counts = dict.fromkeys(("Spruce", "Fir"), "species_count")
    assert biomass_of(trees=trees, columns=counts) == pytest.approx({"P1": 4 * 15 + 2 * 25, "P2": 4 * 15 + 3 * 25})


def soil_of(rows, heading, **given):
    """Each row holds 10 t C/ha for each per cent of carbon."""
    samples = f"plot,sample,soil_carbon_pct,{heading},bulk_density_g_cm3,thickness_cm\n"
    return {"trees": "plot,dbh_cm\nA,20\n", "samples": samples + as_csv((*each, 1, 10) for each in rows), **given}


@pytest.mark.parametrize(
    ("files", "tonnes"),
    [
        (soil_of([("A", "A-0-10", 3, ""), ("A", "A-10-20", 1, "")], "notes"), 40),
        (soil_of([("A", "a 0-10", 3, ""), ("A", "b 0-10", 5, ""), ("A", "a 10-20", 1, "")], "notes"), 50),
        (soil_of([("A", 7, 3, "0-10"), ("A", 8, 1, "10-20")], "Layer"), 40),
        (soil_of([("A", 7, 3, "A"), ("A", 8, 1, "B")], "Horizonte", columns={"Horizonte": "layer"}), 40),
        (soil_of([("A", 1, 3, "0-10"), ("A", 1, 1, "10-20"), ("A", 2, 2, "0-10")], "Layer"), 25 + 10),
        # One pit, and two more cores of the topsoil alone.
        (soil_of([("A", 1, 3, "0-10"), ("A", 1, 1, "10-20"), ("A", 2, 2, "0-10"), ("A", 3, 7, "0-10")], "layer"), 50),
        (soil_of([("A", 1, 3, "A"), ("A", 1, 1, "B"), ("A", 2, 2, "A"), ("A", 2, 4, "E")], "layer"), 50),
        (soil_of([("A", "0-10 A", 3, ""), ("A", "10-20 A", 1, "")], "notes"), 40),
        (soil_of([("A", 1, 3, "0-10"), ("A", 1, 5, "0-10"), ("A", 1, 1, "10-20")], "layer"), 50),
        (soil_of([("A", "1-2", 3, ""), ("A", "2-3", 1, "")], "notes"), 20),
        (soil_of([("A", 1, 4, 25)], "Stones (%)"), 30),
    ],
)
def test_soil_layers_are_added_and_samples_averaged(files, tonnes):
    assert load(**on_100_m2(**files))[0].plots["soil_carbon"].to_list() == pytest.approx([tonnes])


def layered(heading, *rows):
    samples = f"plot,{heading},soil_tc_ha\n" + as_csv(rows)
    return {"trees": TREES, "samples": samples, "columns": {heading: "layer"} if heading != "sample" else {}}


@pytest.mark.parametrize(
    ("heading", "upper", "lower", "cm"),
    [
        ("layer", "0-10", "10-30", 30),
        ("sample", "MM 0-10", "MM 10-30", 30),
        ("Depth in cm", "0-1", "1-3", 3),
        ("Camada", "0.00-0.10", "0.10-0.30", 30),
        ("Depth (mm)", "0-100", "100-300", 300 / 10),
        ("Depth (in)", "0-4", "4-12", 12 * 2.54),
        ("layer", "0-4 in", "4-12 in", 12 * 2.54),
        ("layer", '0-4"', '4-12"', 12 * 2.54),
        ("layer", "0-1 ft", "1-2 ft", 24 * 2.54),
    ],
)
def test_layers_that_are_named_by_depths_give_the_depth(heading, upper, lower, cm):
    files = layered(heading, *((plot, name, 20) for plot in ("P1", "P2") for name in (upper, lower)))
    plots = load(**on_100_m2(**files))[0].plots
    assert (plots["soil_depth"].to_list(), plots["soil_carbon"].to_list()) == (pytest.approx([cm] * 2), [40] * 2)
    assert "less deep" not in said("warning", **files)


@pytest.mark.parametrize("lost", [[], [""]])
@pytest.mark.parametrize(
    ("heading", "upper", "lower"), [("layer", "0-10", "10-30"), ("layer", "A", "B"), ("sample", "x", "x")]
)
def test_a_plot_that_lacks_its_deep_layer_is_named(heading, upper, lower, lost):
    rows = [("P1", upper, 20), ("P1", lower, 15), ("P2", upper, 20), *(("P2", lower, each) for each in lost)]
    found = findings_of(**on_100_m2(**layered(heading, *rows)))
    assert [each[4] for each in found if "less deep" in each[5]] == ["P2"]
    assert "less deep" not in said("warning", **layered(heading, *rows[:3], ("P2", lower, 0)))
    assert "less deep" not in said("warning", **layered(heading, *rows[:2]))


def test_a_layer_that_a_spreadsheet_made_a_date_is_named():
    files = layered("layer", ("P1", "0-10", 20), ("P1", "Oct-30", 15))
    assert [each[4] for each in findings_of(**on_100_m2(**files)) if "no two depths" in each[5]] == ["Oct-30"]


@pytest.mark.parametrize(
    ("samples", "answer", "column", "value"),
    [
        ("plot,depth,soil_tc_ha\nP1,0-30,40\n", ("depth", "layer"), "soil_depth", 30),
        ("plot,depth_cm,soil_tc_ha\nP1,50,40\n", ("depth_cm", "thickness_cm"), "soil_depth", 50),
        ("plot,soil_tc_ha,soil_tc_ha_10_30\nP1,30,8\n", ("soil_tc_ha_10_30", "ignore"), "soil_carbon", 30),
        ("plot,sample,replicate,soil_tc_ha\nP1,P1,1,9\nP1,P1,2,11\n", ("replicate", "sample"), "soil_carbon", 10),
        ("plot,sample,quadrat,litter_tc_ha\nP1,1,a,2\nP1,1,b,4\n", ("quadrat", "sample"), "litter_carbon", 3),
        ("plot,litter_dry_g,litter_frame_m2,frames\nP1,400,1,4\n", ("frames", "ignore"), "litter_biomass", 4),
    ],
)
def test_a_column_on_how_the_ground_was_sampled_is_asked_about(samples, answer, column, value):
    assert answer in answers_to(trees=TREES, samples=samples)
    assert load(**on_100_m2(trees=TREES, samples=samples, columns=dict([answer])))[0].plots[column][0] == value


@pytest.mark.parametrize(("reading", "tonnes"), [("litter_repeats_count_once", 3), ("litter_repeats_add_up", 6)])
def test_litter_that_is_filled_down_beside_the_soils_layers(reading, tonnes):
    samples = "plot,sample,layer,soil_tc_ha,litter_tc_ha\nP1,1,0-10,20,3\nP1,1,10-30,20,3\n"
    assert ("", reading) in answers_to(trees=TREES, samples=samples)
    plots = load(**on_100_m2(trees=TREES, samples=samples, readings=(reading,)))[0].plots
    assert (plots["litter_carbon"][0], plots["soil_carbon"][0]) == (tonnes, 40)
    assert "are added up" in said("warning", trees=TREES, samples=samples.replace("30,20,3", "30,20,2"))


def test_soil_layers_that_are_unclear():
    uneven = "plot,sample,soil_tc_ha,thickness_cm\nP1,7,30,10\nP1,8,26,20\n"
    assert "differ in thickness" in said("warning", trees=TREES, samples=uneven)
    assert ("xyz", "layer") in answers_to(**soil_of([("A", 7, 3, "0-10"), ("A", 8, 1, "10-20")], "xyz"))
    assert ("From (cm)", "layer") in answers_to(**soil_of([("A", 7, 3, 0), ("A", 8, 1, 10)], "From (cm)"))
    assert "different depths" in said("warning", **soil_of([("A", 1, 3, ""), ("A", 1, 1, ""), ("A", 2, 2, "")], "a"))
    assert "overlap" in said("error", **soil_of([("A", 7, 3, "0-10"), ("A", 8, 1, "0-30")], "layer"))


@pytest.mark.parametrize(
    ("upper", "lower"),
    [("A-top", "A-sub"), ("Topsoil", "Subsoil"), ("1_superficial", "1_subsuperficial"), ("Oberboden", "Unterboden")],
)
def test_soil_layers_that_are_named_by_words(upper, lower):
    assert "named like layers" in said("warning", **soil_of([("A", upper, 3, ""), ("A", lower, 1, "")], "notes"))
    in_a_column = soil_of([("A", 7, 3, upper), ("A", 8, 1, lower)], "xyz")
    assert ("xyz", "layer") in answers_to(**in_a_column)
    plots = load(**on_100_m2(**in_a_column, columns={"xyz": "layer"}))[0].plots
    assert plots["soil_carbon"].to_list() == pytest.approx([30 + 10])


@pytest.mark.parametrize(("one", "other"), [("sub 1", "sub 2"), ("stop 1", "subplot 2"), ("north", "south")])
def test_soil_samples_whose_names_are_no_layers(one, other):
    assert "layers" not in said("warning", **soil_of([("A", one, 3, ""), ("A", other, 1, "")], "notes"))
    plots = load(**on_100_m2(**soil_of([("A", 7, 3, one), ("A", 8, 1, other)], "xyz")))[0].plots
    assert plots["soil_carbon"].to_list() == pytest.approx([(30 + 10) / 2])


@pytest.mark.parametrize("spelling", ["P-2", "p02", "2", "Plot 2", "P2 (cont.)"])
def test_a_plot_that_is_spelt_in_two_ways(spelling):
    trees = TREES.replace("P2,13", f"{spelling},13")
    assert ("", "like_ids_are_one_plot") in answers_to(trees=trees)
    assert biomass_of(trees=trees, readings=("like_ids_are_one_plot",)) == pytest.approx(CLEAN)
    assert len(biomass_of(trees=trees, readings=("like_ids_are_other_plots",))) == 3


def test_plots_whose_ids_are_only_alike():
    assert len(biomass_of(trees="plot,dbh_cm\n1-11,20\n11-1,31\n111,42\n1.1,12\n1.10,17\n")) == 5
    assert biomass_of(trees="plot,tree,dbh_cm\n7,1,20\n007,1,31\n") == pytest.approx({"7": 20, "007": 31})


def test_a_label_between_the_rows_is_no_plot():
    trees = TREES.replace("P2,32", "Page 2,\nP2,32")
    assert ("", "leave_out_totals") in answers_to(trees=trees)
    assert biomass_of(trees=trees, readings=("leave_out_totals",)) == pytest.approx(CLEAN)
    dead = TREES + "Dead trees,\nP1,33\n"
    assert "status column" in said("error", trees=dead, readings=("leave_out_totals",))


def test_a_column_that_marks_girths_among_the_diameters():
    assert answers_to(trees="plot,dbh_cm,Medida\nA,21,DAP\nA,66,CAP\n") == {("Medida", "ignore")}
    assert biomass_of(trees="plot,dbh_cm,Medida\nA,21,DAP\nA,20,DAP\n") == pytest.approx({"A": 41})


@pytest.mark.parametrize(
    ("heading", "small", "large"),
    [("Tingkat", "Tiang", "Pohon"), ("subplot", "small", "large"), ("xyz", "10x10", "20x20")],
)
def test_a_column_that_names_the_nests(heading, small, large):
    trees = f"plot,dbh_cm,{heading}\nP1,21,{large}\nP1,12,{small}\nP2,13,{small}\nP2,32,{large}\n"
    assert (heading, "ignore") in answers_to(trees=trees)
    nested = biomass_of(trees=trees, nests=(Nest(0, 100), Nest(20, 400)))
    assert nested == pytest.approx({"P1": 12 + 21 / 4, "P2": 13 + 32 / 4})


@pytest.mark.parametrize(
    ("heading", "cell"), [("No. of subplots", 4), ("Fraction sampled", 0.5), ("% measured", 50), ("small_nest_m2", 25)]
)
def test_a_column_that_may_change_the_area_measured(heading, cell):
    assert answers_to(trees=TREES, plots=f"plot,{heading}\nP1,{cell}\nP2,{cell}\n") == {(heading, "ignore")}


def test_one_two_and_three_are_not_taken_as_fias_in_silence():
    trees = "plot,dbh_cm,{}\nA,21,1\nA,41,2\nA,9,3\n"
    assert ("2", "live") in answers_to(trees=trees.format("Estado"))
    assert "read as FIA's" in said("warning", trees=trees.format("status"))
    own = {"3": "dead", "(others)": "live"}
    assert biomass_of(trees=trees.format("status"), statuses=own) == pytest.approx({"A": 62})


def workbook(mark):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [("plot", "dbh_cm", "notes"), ("P1", 62, "old"), ("P2", 45), ("P2", 17)]:
        book.active.append(row)
    book.active["C2"].font = Font(strike=True)
    mark(book.active)
    book.save(content)
    return content.getvalue()


def test_a_row_that_is_struck_through_is_asked_about():
    trees = workbook(lambda sheet: setattr(sheet["B4"], "font", Font(strike=True)))
    assert answers_to(trees=trees) == {("", "struck_rows_are_deleted"), ("", "struck_rows_count")}
    assert biomass_of(trees=trees, readings=("struck_rows_are_deleted",)) == pytest.approx(CLEAN)
    assert biomass_of(trees=trees, readings=("struck_rows_count",)) == pytest.approx({"P1": 62, "P2": 62})


def test_a_hidden_row_counts_and_is_named():
    trees = workbook(lambda sheet: setattr(sheet.row_dimensions[4], "hidden", True))
    assert [each[2] for each in findings_of(**on_100_m2(trees=trees)) if "hidden" in each[5]] == [4]
    assert biomass_of(trees=trees) == pytest.approx({"P1": 62, "P2": 62})
