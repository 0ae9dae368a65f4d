import io

import openpyxl
import pytest

from standbook.files.tables import frames
from standbook.forest.inventory.spec import InventorySpec, Nest, Source
from standbook.forest.inventory.visits import compare_visits
from tests.field import as_csv, estimate_of, findings_of, load

ROWS = [
    ("plot", "tree", "species", "dbh_cm", "area_m2", "measured_on"),
    ("007", 1, "épicéa", 20.5, 100, "2020-03-24"),
    ("007", 2, "hêtre", 10.25, 100, "2020-03-24"),
    ("7", 1, "épicéa", 31.0, 100, "2020-04-02"),
]
CLEAN = as_csv(ROWS)


def workbook(rows):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Trees")
    for row in rows:
        sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        CLEAN.upper().replace("\n", "\r\n"),
        as_csv(ROWS, ";").replace(".", ","),
        as_csv(ROWS, "\t"),
        CLEAN.replace("\n7,", "\n   \n7,"),
        as_csv(ROWS, " , "),
        "Stand 4, spring\n\n" + CLEAN.replace("\n7,", "\n\n,,,,,\n7,") + "\n\n",
        CLEAN.replace("dbh_cm", "DBH (cm)").replace("area_m2", "Plot area [m²]"),
        CLEAN.replace("2020-03-24", "24/03/2020").replace("2020-04-02", "02/04/2020"),
        CLEAN.replace("2020-03-24", "Mar 24 2020").replace("2020-04-02", "2 April 2020"),
        workbook([["Stand 4"], [], *ROWS]),
    ],
    ids=lambda content: type(content).__name__,
)
def test_a_file_as_people_save_it(content):
    plots = load(trees=content)[0].plots
    assert plots["plot"].to_list() == ["007", "7"]
    assert plots["above_biomass"].to_list() == pytest.approx([30.75, 31])
    assert [str(each) for each in plots["measured_on"]] == ["2020-03-24", "2020-04-02"]


@pytest.mark.parametrize(
    ("trees", "question"),
    [
        (CLEAN.replace("dbh_cm", "DBH"), "its unit is not stated"),
        (CLEAN.replace("dbh_cm", "DIA"), "its unit is not stated"),
        (CLEAN.replace("dbh_cm", "dbh (furlongs)"), "“furlongs” is not a unit"),
        ("plot;dbh_cm;area_m2\n1;20;1,250\n", "decimal"),
        ("plot,dbh_cm,dbh_in,area_m2\n1,20,8,100\n", "Say which column to ignore"),
        ("plot,dbh_cm,area_m2,status\n1,20,100,D\n1,20,100,N\n", "Say what each status means: D, N"),
        ("plot,dbh_cm,area_m2,slope_pct\n1,20,100,30\n", "along the slope or horizontally"),
        ("plot,dbh_cm,area_m2,visit\n1,20,100,1\n1,21,100,2\n", "several visits"),
        ("plot,dbh_cm\n1,20\n", "how large the plots are"),
    ],
)
def test_what_is_ambiguous_is_asked(trees, question):
    assert any(each[0] == "error" and question in each[5] for each in findings_of(trees=trees))


@pytest.mark.parametrize(("last_area", "m2"), [("1.500", 1500), ("1.500,5", 1500.5), ("1,500", 1.5), ("1 500", 1500)])
@pytest.mark.parametrize("rows_above", [1, 3000])
def test_a_point_among_decimal_commas_groups_thousands(last_area, m2, rows_above):
    rows = "".join(f"{plot};20,5;100\n" for plot in range(rows_above))
    plots = load(trees=f"plot;dbh_cm;area_m2\n{rows}last;31,5;{last_area}\n")[0].plots
    assert dict(plots.select("plot", "plot_area").rows())["last"] == pytest.approx(m2)


def test_an_answer_settles_it():
    result = estimate_of(trees="P,Thick,area_m2\n1,10,100\n", columns={"p": "plot", "THICK": "dbh_in"})
    assert result["pools"]["live_above"]["mean_tc_ha"] == pytest.approx(12.7)


def test_every_error_is_named_at_once_with_its_place():
    trees = (
        "Title\nplot,tree,species,dbh_in\n1,1,316,8\n1,2,316,\n9,1,316,8\n1,1,316,9\n1,3,moon "
        "oak,8\n1,4,316,-3\n1,5,316,8x\n1,6,316,inf\n"
    )
    found = findings_of("jenkins", trees=trees, plots="plot,area_m2\n1,100\n2,0\n")
    assert [each[1:5] for each in found if each[0] == "error"] == [
        ("plots.csv", 3, "area_m2", "0"),
        ("trees.csv", 4, "dbh_in", None),
        ("trees.csv", 5, "plot", "9"),
        ("trees.csv", 6, "tree", "1"),
        ("trees.csv", 7, "species", "moon oak"),
        ("trees.csv", 8, "dbh_in", "-3"),
        ("trees.csv", 9, "dbh_in", "8x"),
        ("trees.csv", 10, "dbh_in", "inf"),
    ]


def test_a_tree_in_two_files_is_a_duplicate_in_the_second():
    assert [each[:3] for each in findings_of(trees=CLEAN, more=[as_csv([ROWS[0], ROWS[3]])])] == [
        ("error", "more0.csv", 2)
    ]


def test_strata_and_plots_must_match():
    plots = "plot,stratum,area_m2\n1,A,100\n"
    (unknown,) = findings_of(trees="plot,dbh_cm\n1,20\n", plots=plots, strata="stratum,area_ha\nB,5\n")
    assert unknown[1:] == ("plots.csv", 2, "stratum", "A", "This is not among the strata.")
    (empty,) = findings_of(trees="plot,dbh_cm\n1,20\n", plots=plots, strata="stratum,area_ha\na,5\nB,5\n")
    assert (empty[4], "No plot lies in this stratum" in empty[5]) == ("B", True)


def test_odd_sizes_are_warnings():
    trees = "plot,area_m2,dbh_cm,height_m\n1,100,20,15\n1,100,240,40\n1,100,6,70\n"
    found = findings_of("chave2014", trees=trees, wood_density=0.5)
    assert {each[0] for each in found} == {"warning"}
    assert {each[2] for each in found} == {3, 4}


def test_every_row_left_out_is_counted_with_its_reason():
    statuses = ["live", "harvested", "cut", "fallen", "planting gap", "pre-existing"]
    trees = as_csv([("plot", "status", "dbh_cm"), *((1, each, 20) for each in statuses), (1, "live", 4.9)])
    result = estimate_of(trees=trees, nests=(Nest(5, 100),))
    reasons = {"Cut": 2, "Fallen": 1, "Planting gap": 1, "There before the project": 1, "Too small": 1}
    assert result["rows"] == {"read": 7, "used": 1, "excluded": 6, "reasons": reasons}
    assert result["pools"]["total"]["mean_tc_ha"] == pytest.approx(10)


def test_trees_that_shrink_vanish_or_revive():
    heading = "plot,area_m2,tree,status,dbh_cm,decay_class\n"
    before = heading + "1,100,a,live,20,\n1,100,b,live,20,\n1,100,c,dead,20,2\n1,100,d,live,20,\n1,100,e,live,20,\n"
    after = heading + "1,100,a,live,18,\n1,100,c,live,21,\n1,100,d,live,19.8,\n1,100,e,cut,,\n1,100,f,live,6,\n"
    found = compare_visits(load(trees=before)[0], load(trees=after)[0]).listing()
    messages = dict(found.select("value", "message").rows())
    assert set(messages) == {"a", "b", "c"}
    assert ["shrunk" in messages["a"], "vanished" in messages["b"], "was dead" in messages["c"]] == [True] * 3


def test_too_many_rows_are_refused(monkeypatch):
    monkeypatch.setattr(frames, "MAX_ROWS", 2)
    assert "more than 2 rows" in findings_of(trees=CLEAN)[0][5]


@pytest.mark.parametrize(
    "content",
    [b"", b"\x00\x01\x02" * 99, b"PK\x03\x04broken", b"plot,dbh_cm,area_m2\n", b'plot,dbh_cm,area_m2\n"1,20,100\n'],
)
def test_a_file_that_holds_no_table_is_an_error(content):
    assert findings_of(trees=content)[0][0] == "error"


def test_a_row_of_totals_is_not_taken_for_a_plot():
    (found,) = findings_of("given", trees="plot,carbon_tc_ha\n1,10\n2,30\nTotal,40\n")
    assert found[:5] == ("warning", "trees.csv", 4, "plot", "Total")


def test_files_that_hold_only_their_headings():
    files = {"trees": "plot,dbh_cm\n", "plots": "plot,stratum,area_m2\n1,A,100\n"}
    assert [each[::5] for each in findings_of(**files)] == [
        ("warning", "It lists no trees, so every plot counts as empty.")
    ]
    assert findings_of(**files, strata="stratum,area_ha\n")[0][5] == "It lists no strata."


def test_plots_that_are_numbered_within_strata():
    files = {"trees": "stratum,plot,dbh_cm,area_m2\nA,1,20,100\nB,1,40,100\n", "strata": "stratum,area_ha\nA,3\nB,1\n"}
    assert any("numbered within strata" in each[5] for each in findings_of(**files))
    result = estimate_of(**files, plots_within_strata=True)
    assert (result["plots"], result["pools"]["total"]["mean_tc_ha"]) == (2, pytest.approx(12.5))


def test_a_tree_with_no_plot_is_an_error():
    (found,) = findings_of(trees="plot,dbh_cm,area_m2\n1,20,100\n,30,100\n")
    assert found[:4] == ("error", "trees.csv", 3, "plot")


def test_a_smallest_diameter_needs_the_unit_of_the_diameters():
    given = {"trees": "plot,DBH,volume_m3\n1,3,0.01\n1,20,0.3\n", "nests": (Nest(5, 100),)}
    assert [each[3] for each in findings_of("volume", **given)] == ["DBH"]
    assert estimate_of("volume", columns={"DBH": "dbh_cm"}, **given)["volume"]["mean_m3_ha"] == pytest.approx(30)


def test_on_a_nested_plot_a_tree_with_no_diameter_is_not_given_the_last_nest():
    trees = "plot,dbh_cm,volume_m3\n1,40,1\n1,,0.02\n"
    nests = (Nest(5, 50), Nest(30, 1000))
    ((severity, _, row, *_, message),) = findings_of("volume", trees=trees, nests=nests)
    assert (severity, row, "which nest" in message) == ("error", 3, True)


def test_an_import_does_not_depend_on_the_order_in_which_its_choices_were_stored():
    sources = {"plots": Source("plots.csv"), "trees": Source("trees.csv")}
    spec = InventorySpec(sources, "jenkins", {"Oak": 1, "Mixed wood": 1})
    assert (list(spec.sources), list(spec.strata_ha)) == (["trees", "plots"], ["Mixed wood", "Oak"])
