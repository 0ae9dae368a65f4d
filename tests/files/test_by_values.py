"""Files whose headings hide what their cells mean. A tree weighs 10 kg a cm, so on 100 m² its t/ha equal its cm."""

import math
import random

import pytest

from standbook.forest.inventory.findings import FieldDataError, Findings
from tests.field import answers_to, as_csv, biomass_of, findings_of, load, on_100_m2


def marked(heading, usual, odd):
    """The tree of 41 cm is the odd one."""
    return f"plot,dbh_cm,{heading}\nA,21,{usual}\nA,41,{odd}\nB,32,{usual}\nB,13,{usual}\n"


WITHOUT_IT, WITH_IT = {"A": 21, "B": 45}, {"A": 62, "B": 45}


@pytest.mark.parametrize("name", ["Morta", "Árvore morta", "dead oak", "Pinus (muerto)", "snag", "Cipó", "Falha"])
def test_a_status_in_place_of_a_species(name):
    trees = marked("species", "Ipê", name)
    assert ("", "species_gives_status") in answers_to(trees=trees)
    assert biomass_of(trees=trees, readings=("species_gives_status",)) == pytest.approx(WITHOUT_IT)
    assert biomass_of(trees=trees, readings=("species_is_only_a_name",)) == pytest.approx(WITH_IT)


def test_a_tree_that_is_dead_by_its_species_is_dead_wood():
    trees = "plot,species,dbh_cm,decay_class\nA,Ipê,21,\nA,Morta,41,1\n"
    inventory, _ = load(**on_100_m2(trees=trees, readings=("species_gives_status",)))
    assert inventory.plots["dead_biomass"].to_list() == pytest.approx([41])


@pytest.mark.parametrize(
    ("heading", "usual", "odd", "meaning", "statuses"),
    [
        ("remarks", "", "dead with broken top", "status", {"(blank)": "live", "dead with broken top": "dead"}),
        ("xyz", "ok", "dead top broken", "status", {"ok": "live", "dead top broken": "dead"}),
        ("xyz", "", "árvore seca", "status", {"(blank)": "live", "árvore seca": "dead"}),
        ("codes", "", "DS", "status", {"(blank)": "live", "DS": "dead"}),
        ("xyz", "1", "2", "status", {}),
        ("xyz", "0", "4", "status", {"0": "live", "4": "dead"}),
        ("xyz", "", "x", "is_dead", {}),
        ("in/out", "in", "out", "is_in_plot", {}),
        ("xyz", "", "fora da parcela", "is_in_plot", {}),
        ("in plot", "yes", "no", "is_in_plot", {}),
        ("life form", "tree", "liana", "is_tree", {}),
        ("xyz", "árbol", "bejuco", "is_tree", {}),
    ],
)
def test_a_row_that_is_no_live_tree(heading, usual, odd, meaning, statuses):
    trees = marked(heading, usual, odd)
    assert (heading, meaning) in answers_to(trees=trees)
    assert biomass_of(trees=trees, columns={heading: meaning}, statuses=statuses) == pytest.approx(WITHOUT_IT)


@pytest.mark.parametrize(
    "cells",
    [
        ("remarks", "", "some dead branches"),
        ("remarks", "", "leaning; top dead"),
        ("obs", "", "liana"),
        ("obs", "", "galho seco"),
        ("crown class", "1", "3"),
        ("season", "seca", "seca"),
        ("species", "Totara", "Salix mortonii"),
    ],
)
def test_what_only_describes_a_live_tree_is_let_pass(cells):
    assert biomass_of(trees=marked(*cells)) == pytest.approx(WITH_IT)


@pytest.mark.parametrize(
    ("live", "dead", "statuses"),
    [
        ("l", "d", {}),
        ("01", "02", {}),
        ("Q1", "Q9", {"Q1": "live", "Q9": "dead"}),
        ("D", "L", {"D": "live", "L": "dead"}),
    ],
)
def test_a_remark_is_held_against_the_status_in_any_code(live, dead, statuses):
    trees = f"plot,dbh_cm,status,obs\nA,21,{live},\nA,41,{{}},morta\nB,45,{live},\nB,9,{dead},\n"
    assert ("obs", "ignore") in answers_to(trees=trees.format(live), statuses=statuses)
    assert biomass_of(trees=trees.format(dead), statuses=statuses) == pytest.approx(WITHOUT_IT)


def test_the_rest_of_the_remarks_are_live_unless_they_speak_of_death():
    trees = "plot,dbh_cm,status\nA,21,forked\nA,41,dead\nA,5,\nA,7,leaning\n"
    rest = {"(others)": "live"}
    assert ("(others)", "live") in answers_to(trees=trees)
    assert biomass_of(trees=trees, statuses=rest) == pytest.approx({"A": 33})
    assert ("dead and hollow", "dead") in answers_to(trees=trees + "A,9,dead and hollow\n", statuses=rest)


@pytest.mark.parametrize(
    ("heading", "first", "second"), [("levantamento", 1, 2), ("idade", 24, 48), ("xyz", 3, 7), ("xyz", "pre", "post")]
)
def test_visits_under_any_heading(heading, first, second):
    trees = f"plot,dbh_cm,{heading}\nA,21,{first}\nB,41,{first}\nA,22,{second}\nB,43,{second}\n"
    assert (heading, "visit") in answers_to(trees=trees)
    assert biomass_of(trees=trees, columns={heading: "visit"}, visit=str(second)) == pytest.approx({"A": 22, "B": 43})


def test_visits_are_told_from_subplots_by_the_growth():
    draw = random.Random(1)
    first = [(plot, draw.randint(10, 60), "k") for plot in range(20) for _ in range(8)]
    grown = [(plot, size + draw.randint(0, 2), "q") for plot, size, _ in first]
    others = [(plot, draw.randint(10, 60), "q") for plot, _, _ in first]
    head = [("plot", "dbh_cm", "xyz")]
    mingled = [row for pair in zip(first, grown, strict=True) for row in pair]
    for rows in (first + grown, mingled):
        assert ("xyz", "visit") in answers_to(trees=as_csv(head + rows))
    total = sum(size for _, size, _ in first + others)
    assert sum(biomass_of(trees=as_csv(head + first + others)).values()) == pytest.approx(total)


def test_plot_totals_at_several_ages():
    totals = "plot,age,volume_m3_ha,B\n1,26,19,5\n1,38,60,9\n2,27,21,6\n2,39,70,11\n"
    assert answers_to(method="volume", trees=totals) == {("age", "visit"), ("age", "ignore")}
    inventory, _ = load("volume", trees=totals, columns={"age": "visit"}, visit="last")
    assert inventory.plots["volume"].to_list() == [60, 70]


def test_plot_totals_are_not_asked_for_ids():
    (found,) = findings_of("volume", trees="STRATA,VWB\n1,7.9\n1,3.8\n")
    assert "of each plot" in found[5]


@pytest.mark.parametrize("heading", ["Stückzahl", "xyz"])
def test_a_count_under_any_heading(heading):
    trees = f"plot,dbh_cm,{heading}\nA,22.4,3\nA,31.7,2\nA,18.2,1\nB,41.3,1\nB,12.8,4\n"
    assert (heading, "tree_count") in answers_to(trees=trees)
    assert biomass_of(trees=trees, columns={heading: "tree_count"}) == pytest.approx({"A": 148.8, "B": 92.5})


def test_a_mean_is_known_by_the_means_of_the_other_plots():
    trees = "plot,species,dbh_cm\nA,x,20\nA,x,41\nA,Mittelwert,30.5\nB,x,30\nB,x,10\nB,{},20\n"
    assert biomass_of(trees=trees.format("Ø")) == pytest.approx({"A": 61, "B": 40})
    assert ("", "leave_out_totals") in answers_to(trees=trees.format("MW"))
    assert biomass_of(trees=trees.format("MW"), readings=("leave_out_totals",)) == pytest.approx({"A": 61, "B": 40})


@pytest.mark.parametrize(("unit", "size", "cm"), [("cm", 999, 1019), ("cm", 620, 640), ("mm", 999, 101.9)])
def test_a_code_for_a_missing_size(unit, size, cm):
    trees = f"plot,dbh_{unit}\nA,20\nA,{size}\n"
    assert answers_to(trees=trees) == {("", "large_sizes_are_real")}
    assert biomass_of(trees=trees, readings=("large_sizes_are_real",)) == pytest.approx({"A": cm})


@pytest.mark.parametrize(
    ("trees", "expected"),
    [
        ("plot,dbh_cm\nA,99\nA,85\n", {"A": 184}),
        ('plot,dbh_cm\nA,21 cm\nA,300mm\nB,"12,5 cm"\nB,10 in\nB,4\n', {"A": 51, "B": 41.9}),
        ("plot,girth_cm\nA,1.2 m\nA,30\n", {"A": 150 / math.pi}),
        ("plot,species,dbh_cm\nA,x,20\nC,no trees,\nD,Sem árvores,0\n", {"A": 20, "C": 0, "D": 0}),
        (marked("état", "vert", "sec"), WITHOUT_IT),
    ],
)
def test_what_is_plain_is_read(trees, expected):
    assert biomass_of(trees=trees) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("trees", "cause"),
    [
        ("plot,dbh_cm,,plot,dbh_cm\nA,20,,C,50\nB,40,,D,10\n", "side by side"),
        ("plot,dbh_cm,plot.1,dbh_cm.1\nA,20,C,50\nB,40,D,10\n", "side by side"),
        ("plot,dbh_cm\nA,21 kg\nA,4\n", "not a number"),
    ],
)
def test_what_is_refused(trees, cause):
    (found,) = findings_of(**on_100_m2(trees=trees))
    assert cause in found[5]


def test_a_second_diameter_is_not_offered_as_a_count():
    offered = {value for _, value in answers_to(trees="plot,dbh1_cm,dbh2_cm\nA,20,22\nA,30,31\nB,40,42\n")}
    assert offered == {"further_stem", "second_reading", "ignore"}


def test_a_month_is_read_by_its_name():
    inventory, _ = load(**on_100_m2(trees="plot,date,dbh_cm\nA,5 de maio de 2018,20\nB,1er août 2018,9\n"))
    assert [str(each) for each in inventory.plots["measured_on"]] == ["2018-05-05", "2018-08-01"]


def test_a_question_counts_once_however_many_rows_raise_it():
    with pytest.raises(FieldDataError, match="raise 1 question,"):
        load(findings=Findings(), **on_100_m2(trees=marked("status", "P", "Q")))
