"""Made-up files that once gave a wrong number. A tree weighs 10 kg a cm, so on 100 m² its t/ha equal its cm."""

import io
import math

import openpyxl
import pytest

from standbook.forest.inventory.spec import Nest
from tests.field import answers_to, biomass_of, findings_of, load, on_100_m2

TWO_VISITS = "plot,visit,dbh_cm\nA,1,20\nB,1,40\nA,2,30\n"
DATED = "plot,date,dbh_cm\nA,2018-05-01,20\nB,2018-05-02,40\nA,2023-05-01,22\nA,2023-05-03,5\nB,2023-05-02,42\n"


def workbook(rows, *merged):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("trees", "expected"),
    [
        ("plot,dbh_cm,dead\nA,20,0\nA,40,1\n", {"A": 20}),
        ("plot,dbh_cm,Muerto\nA,20,\nA,40,x\n", {"A": 20}),
        ("plot,dbh_cm,alive\nA,20,TRUE\nA,40,FALSE\n", {"A": 20}),
        ("Parcela;Árvore;CAP (cm);Situação\n1;1;62,8;Viva\n1;2;90;Morta\n", {"1": 62.8 / math.pi}),
        ("parcela,CAP_cm,DAP_cm\n1,62.8,20\n1,31.4,10\n", {"1": 30}),
        ("Placette;Essence;DHP (mm);État\n1;EPN;200;vivant\n1;SAB;300;chablis\n", {"1": 20}),
        ("parcelle,placette,diamètre en cm\n7,1,20\n7,2,30\n", {"1": 20, "2": 30}),
        ("Probefläche\tBaumart\tBHD [cm]\tHöhe [m]\tZustand\n1\tFi\t20\t18\tlebend\n1\tBu\t9\t8\tgefällt\n", {"1": 20}),
        ("Petak,Jenis,Keliling (cm),Tinggi (m)\n1,jati,100,20\n", {"1": 100 / math.pi}),
        ("Parcela,Especie,Diámetro (metros)\n1,pino,0.25\n", {"1": 25}),
        ("plot,GBH (ft)\nA,3\n", {"A": 91.44 / math.pi}),
        ("plot,tree,dbh_cm,height_m\nA,1,20,NaN\nB,NA,NaN,NA\n", {"A": 20, "B": 0}),
        ('plot dbh (cm) species\nA  20 oak\nB 30,5 "red oak"\n', {"A": 20, "B": 30.5}),
        ('"plot" "dbh_cm"\n"1" "A" 20\n"2" "A" 30\n', {"A": 50}),
        (",plot,dbh_cm\n1,A,20\n2,A,35\n", {"A": 55}),
        ("No,plot,dbh_cm\n1,A,20\n2,A,35\n3,B,12\n", {"A": 55, "B": 12}),
        ("plot,dbh_cm\nA,20\n,45\nB,30\n,10\n", {"A": 65, "B": 40}),
        ("plot,tree,dbh_cm\nA,1,20+15\nA,2,10\nB,1,8;7;6\n", {"A": 45, "B": 21}),
        ("plot,stem1_dbh_cm,stem2_dbh_cm,stem 3 dbh (mm)\nA,20,15,100\nB,30,0,\n", {"A": 45, "B": 30}),
        ("plot,dbh_cm,count\nA,10-20,3\nA,20–30,2\nB,10-20,0\n", {"A": 95, "B": 0}),
        ("plot,species,10-20 cm,20-30 cm\nA,oak,3,2\nA,ash,,1\nB,oak,,\n", {"A": 120, "B": 0}),
        ("plot,dbh_cm,height_m\nA,20,15\nA,,0.8\nA,0,1.2\n", {"A": 20}),
        ("plot,tree,dbh_cm\nA,1,20\nA,2,40\nA,Média,30\nB,1,10\n,Soma,70\n", {"A": 60, "B": 10}),
        ("plot,dbh_cm,notes\nA,20,\nA,45,\nA,65,Jumlah\nB,10,total height guessed\n", {"A": 65, "B": 10}),
        ("plot,dbh_cm\nA,20\nA,45\nA Ergebnis,65\nB,10\nGesamtergebnis,75\n", {"A": 65, "B": 10}),
        ("plot,species,dbh_cm\nA,oak,21\nA,Salix media,41\nA,All species,62\n", {"A": 62}),
        ("plot,stratum,dbh_cm\nA,Media,20\nA,Media,40\nA,Media,30\nB,Alta,5\n", {"A": 90, "B": 5}),
        ("plot,year,dbh_cm,planted\nA,2019,20,2001-01-01\nB,2020,30,2005-01-01\n", {"A": 20, "B": 30}),
        ("plot,dbh_cm,remarks\nA,20,dead top\nA,35,\n", {"A": 55}),
        (workbook([["plot", "status", "dbh_cm"], ["A", "live", 20], [None, None, 45]], "A2:A3", "B2:B3"), {"A": 65}),
        (workbook([["plot", "DBH (cm)"], [None, "Stem 1", "Stem 2"], ["A", 20, 15]], "B1:C1"), {"A": 35}),
    ],
    ids=lambda each: repr(each)[:40] if isinstance(each, str) else "",
)
def test_what_has_one_meaning_is_read(trees, expected):
    assert biomass_of(trees=trees) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("trees", "answer", "expected"),
    [
        ("plot,dbh_cm,condition\nA,20,live\nA,40,dead\n", ("condition", "status"), {"A": 20}),
        ("plot,dbh_cm,xyz\nA,20,\nA,40,seco muerto\n", ("xyz", "ignore"), {"A": 60}),
        ("plot,dbh_cm,xyz\nA,20,L\nA,40,D\n", ("xyz", "status"), {"A": 20}),
        ("plot,dbh_cm,mortality\nA,20,0\nA,40,1\n", ("mortality", "is_dead"), {"A": 20}),
        ("plot,dbh_cm,status,obs\nA,20,live,\nA,40,live,dead\n", ("obs", "ignore"), {"A": 60}),
        ("plot,dbh_cm,decay\nA,20,\nA,40,3\n", ("decay", "ignore"), {"A": 60}),
        ("plot,dbh_cm,xyz\nA,21,vivo\nA,41,seco\n", ("xyz", "ignore"), {"A": 62}),
        ("plot,dbh_cm,xyz\nA,21,\nA,41,Dead - broken top\n", ("xyz", "ignore"), {"A": 62}),
        ("plot,dbh_cm,standing\nA,21,1\nA,41,0\n", ("standing", "ignore"), {"A": 62}),
        ("plot,dbh_cm,other stems\nA,21,12;14\nA,41,\n", ("other stems", "ignore"), {"A": 62}),
        ("plot,dbh_cm,xyz\nA,21,May 2018\nA,41,May 2023\n", ("xyz", "ignore"), {"A": 62}),
        ("plot,dbh_cm,freq\nA,21,1\nA,41,2\nA,4,3\n", ("freq", "tree_count"), {"A": 115}),
        ("plot,10,20,30\nA,1,2,3\n", ("10", "tally_cm"), {"A": 140}),
        ("plot,dbh_cm\nA,21\nA,41\nMean,31\nSD,14.1\n", "leave_out_totals", {"A": 62}),
        ("plot,dbh_cm\nA,21\nA,5\nA,7\nA,21\nA,5\nA,7\nB,4\n", "repeats_are_other_trees", {"A": 66, "B": 4}),
        ("plot,dbh_cm\nA,21\nidem,4\n", "fill_down", {"A": 25}),
        ("plot,dbh_cm,date\nA,21,43221\nA,41,45047\n", "dates_are_one_visit", {"A": 62}),
        ("plot,dbh_cm,N\nA,21,4\nA,42,2\n", ("N", "tree_count"), {"A": 168}),
        ("plot,dbh_cm,xyz\nA,10,4\nA,20,2\n", ("xyz", "tree_count"), {"A": 80}),
        ("plot,dbh_cm,EXPF\nA,20,50\n", ("EXPF", "trees_per_ha"), {"A": 10}),
        ("plot,dbh1_cm,dbh2_cm\nA,20,15\nB,30,\n", ("dbh2_cm", "further_stem"), {"A": 35, "B": 30}),
        ("plot,D1 (in),D2\nA,10,12\n", ("D2", "second_reading"), {"A": 27.94}),
        ("plot,dbh_cm,dbh_cm\nA,20,15\n", ("dbh_cm, column C", "further_stem"), {"A": 35}),
        ("plot,dbh_cm,\nA,20,15\nA,9,\n", ("column C", "further_stem"), {"A": 44}),
        (
            workbook([["plot", "dbh_cm"], *[["A", 1]] * 90, ["B", 20, None, 15]]),
            ("column D", "further_stem"),
            {"A": 90, "B": 35},
        ),
        ("block,plot,dbh_cm\nN,1,20\nS,1,30\n", ("block", "plot_group"), {"N / 1": 20, "S / 1": 30}),
        ("plot,SPCD,DIA,height_m\nA,316,20,15\n", ("DIA", "dbh_cm"), {"A": 20}),
        ("plot,10-20,20-30\nA,1,2\n", ("10-20", "tally_in"), {"A": 65 * 2.54}),
        ("plot,dbh_cm,count\nA,10,4\nA,60,\n", "blank_count_is_zero", {"A": 40}),
        ("plot,dbh_cm,count\nA,10,4\nA,60,\n", "blank_count_is_one", {"A": 100}),
        ("plot,dbh_cm,count,trees_per_ha\nA,10,4,100\n", "factor_is_for_row", {"A": 10}),
        ("plot,dbh_cm,count,trees_per_ha\nA,10,4,100\n", "factor_is_for_tree", {"A": 40}),
        ("plot,tree,dbh_cm\nA,1,20\nA,2,\nA,3,0\n", "no_dbh_is_too_small", {"A": 20}),
        ("plot,dbh_cm\nA,20\nA,5\n,30\nB,7\n", "fill_down", {"A": 55, "B": 7}),
        ("plot,tree,dbh_cm\nA,1,20\nA,2,45\nA,,65\nB,1,7\n", "leave_out_totals", {"A": 65, "B": 7}),
        ("plot,dbh_cm\nA,20\nA,45\nA,65\nB,7\nB,9\nB,16\n", "leave_out_totals", {"A": 65, "B": 16}),
        ("plot,dbh_cm\n1,20\n2,45\nXYZ,65\n", "leave_out_totals", {"1": 20, "2": 45}),
        ("plot,dbh_cm\nA,20\nB,45\nMeasured by the second crew,\n", "leave_out_totals", {"A": 20, "B": 45}),
        ("plot,dbh_cm\n1,20\n2,45\nEND,\n", "leave_out_totals", {"1": 20, "2": 45}),
        ("plot,dbh_cm\nSum 1,20\nSum 2,45\n", "keep_totals", {"Sum 1": 20, "Sum 2": 45}),
        ("plot,tree,dbh_cm\nA,1,20\nA,1,15\n", "repeated_ids_are_stems", {"A": 35}),
        ("plot,dbh_cm\nA,20/22\n", "lists_are_averaged", {"A": 21}),
        ('plot,dbh_cm\nA,"20, 12"\nB,"9,8,7"\n', "lists_are_stems", {"A": 32, "B": 24}),
        ('plot,dbh_cm\nA,"12,15"\nB,20\nB,31\n', "commas_part_stems", {"A": 27, "B": 51}),
        (workbook([["plot", "dbh_cm"], ["A", "12,15"], ["B", 20.5]]), "commas_are_decimals", {"A": 12.15, "B": 20.5}),
        ("plot,dbh_cm\nA,20\nB,30\nA,20\nB,30\n", "repeats_are_other_trees", {"A": 40, "B": 60}),
        (DATED, "dates_are_one_visit", {"A": 47, "B": 82}),
    ],
    ids=lambda each: repr(each)[:40] if isinstance(each, str) else "",
)
def test_what_has_two_is_asked_and_one_answer_settles_it(trees, answer, expected):
    is_reading = isinstance(answer, str)
    assert (("", answer) if is_reading else answer) in answers_to(trees=trees)
    given = {"readings": (answer,)} if is_reading else {"columns": dict([answer])}
    assert biomass_of(trees=trees, **given) == pytest.approx(expected)


@pytest.mark.parametrize(
    "trees",
    [
        DATED,
        DATED.replace("2018-05-0", "05/2018/").replace("05/2018/1", "01/05/2018").replace("05/2018/2", "02/05/2018"),
        DATED.replace("date", "Jahr").replace("-05-01", "").replace("-05-02", "").replace("-05-03", ""),
        DATED.replace("date", "visit"),
    ],
)
def test_visits_are_told_apart_by_dates_or_years(trees):
    assert ("", "last") in answers_to(trees=trees)
    assert biomass_of(trees=trees, visit="last") == pytest.approx({"A": 27, "B": 42})
    assert biomass_of(trees=trees, visit="2018") == pytest.approx({"A": 20, "B": 40})


def test_an_unread_column_of_dates_or_rounds_is_asked_about():
    assert ("when", "visit") in answers_to(trees=DATED.replace("date", "when"))
    assert ("round", "visit") in answers_to(trees=TWO_VISITS.replace("visit", "round"))


def test_a_plot_that_was_cleared_is_a_zero_at_that_visit():
    plots = "plot,visit\nA,1\nB,01\nA,2.0\nB,2\n"
    for visit in ("last", "2"):
        assert biomass_of(trees=TWO_VISITS, plots=plots, visit=visit) == {"A": 30, "B": 0}
        assert ("", "absent_plots_are_empty") in answers_to(trees=TWO_VISITS, visit=visit)
        assert biomass_of(trees=TWO_VISITS, visit=visit, readings=("absent_plots_are_empty",)) == {"A": 30, "B": 0}
    assert ("", "absent_plots_are_empty") in answers_to(trees=TWO_VISITS, plots="plot\nA\nB\n", visit="last")
    assert biomass_of(trees=TWO_VISITS, visit="last", readings=("absent_plots_not_visited",)) == {"A": 30, "B": 40}


def test_lying_wood_of_an_earlier_visit_is_not_carried_forward():
    wood = "plot,visit,diameter_cm,density_class\nA,1,20,sound\nB,2,,\n"
    given = on_100_m2(trees=TWO_VISITS + "B,2,41\n", transects=wood, transect_m=50, visit="last")
    assert load(**given)[0].plots["lying_sound"].to_list() == [0, 0]


def test_a_row_with_no_visit_is_an_error():
    found = findings_of(**on_100_m2(trees=TWO_VISITS + "B,2,9\nB,,9\n", visit="2"))
    assert [(each[0], each[2]) for each in found] == [("error", 6)]


def test_files_are_added_only_where_they_hold_other_trees():
    first = "plot,dbh_cm\nA,20\nA,25\nB,30\n"
    for second in (first, "Plot;DBH (mm)\nB;300\nA;200\nA;260\n", "plot,dbh_cm\nA,22\nA,27\nB,33\n"):
        assert ("", "repeats_are_other_trees") in answers_to(trees=first, more=[second])
    assert biomass_of(trees=first, more=["plot,dbh_cm,count\nA,2,5\nB,3,1\n"]) == pytest.approx({"A": 55, "B": 33})


def test_an_area_is_checked_against_a_radius_and_against_sense():
    both = "plot,area_ha,radius_m,dbh_cm\nA,{},11.28,20\n"
    assert ("area_ha", "stratum_area_ha") in answers_to(trees=both.format(10), nests=())
    assert biomass_of(trees=both.format(0.04), nests=()) == pytest.approx({"A": 5})
    assert ("area_ha", "plot_area_ha") in answers_to(trees="plot,area_ha,dbh_cm\nA,10,20\n", nests=())


@pytest.mark.parametrize(("reading", "metres"), [("length_is_per_line", 50), ("length_is_per_plot", 25)])
def test_a_length_beside_several_lines(reading, metres):
    wood = "plot,line,transect_length_m,diameter_cm,density_class\nA,N,25,20,sound\nA,N,25,10,sound\nA,E,25,,\n"
    given = on_100_m2(trees="plot,dbh_cm\nA,20\n", transects=wood)
    assert ("", reading) in answers_to(**given)
    volume = load(**given, readings=(reading,))[0].plots["lying_sound"].item()
    assert volume == pytest.approx(math.pi**2 * 500 / (8 * metres))


def test_a_plot_list_is_not_believed_against_itself_or_the_trees():
    trees = "plot,dbh_cm,stratum\nA,20,low\n"
    assert ("", "absent_plots_not_visited") in answers_to(trees=trees, plots="plot,state\nA,done\nB,not visited\n")
    (found,) = findings_of(**on_100_m2(trees=trees, plots="plot,stratum\nA,high\n"))
    assert found[:5] == ("warning", "trees.csv", 2, "stratum", "low")


def test_all_the_questions_come_at_once():
    trees = "plot,DBH,OBS,count,slope_pct,visit\nA,20,N,2,10,1\nA,30,D,,10,2\nA,25,N,3,10,2\n"
    asked = answers_to(trees=trees, nests=(Nest(0, 100),), strata_ha=None)
    wanted = [
        ("DBH", "dbh_cm"),
        ("OBS", "status"),
        ("D", "dead"),
        ("", "blank_count_is_one"),
        ("", "along"),
        ("", "last"),
    ]
    assert set(wanted) <= asked


def test_two_readings_of_one_thing_are_refused():
    both = ("blank_count_is_one", "blank_count_is_zero")
    assert "Only one of these" in findings_of(**on_100_m2(trees="plot,dbh_cm\nA,1\n", readings=both))[0][5]


@pytest.mark.parametrize(
    ("trees", "cause"),
    [
        ("plot dbh_cm height_m\nA 20 15\nA 12\n", "2 cells between its spaces"),
        ("plot,dbh_cm\nA,20\nA,30,,15\n", "beyond the table's last column"),
        ("plot,dbh_cm\nA,20\n\nplot,tree,dbh_cm\nB,1,30\n", "another table begins"),
        ("plot,dbh_cm,count\nA,>60,2\n", "not a number"),
        ("plot,10-20 cm,>20 cm\nA,1,2\n", "class of the tally"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(trees, cause):
    assert cause in findings_of(**on_100_m2(trees=trees))[0][5]


@pytest.mark.parametrize(
    ("heading", "cells", "is_asked"),
    [
        ("status", ("ok", "burned; all dead"), True),
        ("remarks", ("", "felled in March"), True),
        ("dead", ("no", "yes"), True),
        ("unit", ("t CO2e/ha", "t CO2e/ha"), True),
        ("given as", ("t C/ha", "t C/acre"), True),
        ("unit", ("t C/ha", "t C per ha"), False),
        ("status", ("ok", "measured"), False),
        ("remarks", ("", "one dead branch"), False),
    ],
)
def test_a_column_beside_plot_totals_is_asked_about_if_it_contradicts_them(heading, cells, is_asked):
    table = f"plot,carbon_tc_ha,{heading}\nA,10,{cells[0]}\nB,20,{cells[1]}\n"
    assert [each[3] for each in findings_of("given", trees=table) if each[0] == "error"] == [heading] * is_asked


@pytest.mark.parametrize(("heading", "cell"), [("units", "in"), ("measured in", "inches"), ("found", "no")])
def test_a_column_that_contradicts_a_diameter_is_asked_about(heading, cell):
    assert (heading, "ignore") in answers_to(trees=f"plot,dbh_cm,{heading}\nA,20,{cell}\nB,30,{cell}\n")


def test_a_column_that_repeats_the_unit_is_let_pass():
    assert biomass_of(trees="plot,dbh_cm,units\nA,20,cm\nB,30,CM\n") == pytest.approx({"A": 20, "B": 30})
