import json
import math

import pytest

from standbook.chapters.binding import build_documents
from standbook.documents.report import REPORT
from standbook.quantifying.calculating import quantify
from standbook.questions.problems import InputError
from tests.builders import example, pdf_text
from tests.cli.running import as_json, standbook
from tests.field import example_with, geojson, rows_of, square

TREES = "plot,tree,species,dbh_cm,area_m2\n1,1,teak,20,100\n1,2,=cmd(),10,100\n2,1,teak,10,100\n"


@pytest.fixture
def command(tmp_path):
    (tmp_path / "trees.csv").write_text(TREES)
    return ["inventory", tmp_path / "trees.csv", "--area-ha=10", "--method=equation", "--equation=10*D"]


def test_a_species_list_roots_and_the_table(command, tmp_path):
    (tmp_path / "species.csv").write_text("Species;Equation\nTEAK;20 * D\n")
    done = standbook(*command, "--species", tmp_path / "species.csv", "--roots=0.25", "--tree-rows", tmp_path / "t.csv")
    # The plots hold 500 and 200 kg on 100 m².
    assert done.stdout.splitlines()[4].split()[-4:] == ["17.50", "7.50", "270.6", "175"]
    assert "Roots of live trees        4.38" in done.stdout
    assert rows_of((tmp_path / "t.csv").read_bytes())[1]["species"] == "'=cmd()"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,equation,colour\nteak,D,brown\n", "“colour” is not one of: name, like"),
        ("name,equation\n", "lists no species"),
        ("like,equation\nteak,D\n", "needs a column “name”"),
    ],
)
def test_a_bad_species_list_is_refused_with_its_cause(command, tmp_path, text, cause):
    (tmp_path / "species.csv").write_text(text)
    done = standbook(*command, "--species", tmp_path / "species.csv")
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("--method=magic", "is not one of: crm"),
        ("--confidence=100", "at most 99.99"),
        ("--confidence=nan", "must be more than"),
        ("--carbon-fraction=50", "at most 1"),
        ("--equation=__import__('os').getcwd()", "has no place in an equation"),
        ("--column=dbh_cm", "joined by ="),
        ("--column=dbh_cm=furlongs", "is not one of"),
        ("--column=Staus=status", "no file has the heading “Staus”"),
        ("--plots=absent.csv", "cannot be read"),
        ("--nest=5=big", "is not a number"),
        ("--roots=guess", "is not one of"),
    ],
)
def test_a_bad_option_is_refused_with_its_cause(command, option, cause):
    done = standbook(*command, option, "--json")
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr


def test_fias_own_tables_with_a_heading_named_for_one_of_them(tmp_path):
    trees = "CN,PLT_CN,PLOT,SUBP,TREE,STATUSCD,SPCD,DIA,DIAHTCD,HT,ACTUALHT,TPA_UNADJ\n"
    (tmp_path / "TREE.csv").write_text(trees + "1,901,7,1,1,1,316,10,1,60,60,6\n2,901,7,2,1,1,316,10,1,60,60,6\n")
    (tmp_path / "PLOT.csv").write_text("CN,PLOT,LAT,LON\n901,7,41,-71\n902,7,41,-71\n")
    files = [tmp_path / "TREE.csv", "--plots", tmp_path / "PLOT.csv", "--area-ha=1"]
    done = standbook("inventory", *files, "--method=jenkins", "--column=plots:CN=plot", "--json")
    tonnes = math.exp(-1.9123 + 2.3651 * math.log(25.4)) / 1000 * 12 / 0.40468564224
    assert json.loads(done.stdout)["pools"]["live_above"]["mean_tc_ha"] == pytest.approx(tonnes * 0.5 / 2)
    assert "DIAHTCD, ACTUALHT" in done.stderr


def test_errors_are_listed_and_can_be_saved(command, tmp_path):
    (tmp_path / "trees.csv").write_text(TREES + "2,1,teak,wide,100\n")
    done = standbook(*command, "--findings", tmp_path / "found.csv")
    assert done.exit_code == 2
    assert "trees.csv, row 5, column dbh_cm: “wide”: This is not a number." in done.stderr
    assert {row["column"] for row in rows_of((tmp_path / "found.csv").read_bytes())} == {"tree", "dbh_cm"}


def test_land_in_two_parcels_counts_once(tmp_path):
    (tmp_path / "land").write_bytes(geojson(square(0, 0, 0.01), square(0.005, 0, 0.01)))
    result = as_json("boundary", tmp_path / "land")
    assert result["area_ha"] == pytest.approx(1.5 * result["by_parcel"][0]["area_ha"])
    assert "“A” and “B” overlap by 61.5" in result["notices"][0]


@pytest.mark.slow
def test_a_period_of_the_example_is_quantified_with_no_server(tmp_path):
    standbook("example", "nipawin-monitored", tmp_path / "m")
    result = as_json("quantify", tmp_path / "m", "--period=second", "--pdf", tmp_path / "m.pdf")
    assert [each["vintage"] for each in result["vintages"]] == [2012, 2013, 2014, 2015, 2016]
    assert result["missing"] == []
    text = pdf_text((tmp_path / "m.pdf").read_bytes())
    for expected in (
        "Monitoring report",
        f"{result['totals']['net_tco2e']:,.0f}",
        "5 km",
        "made up",
        "--period second",
    ):
        assert expected in text
    assert "The project has: first, second." in standbook("quantify", tmp_path / "m", "--period=third").stderr


def test_a_question_is_printed_with_the_flags_that_answer_it(tmp_path):
    (tmp_path / "t.csv").write_text("plot,DAP,No of stems\nA,21,2\nB,42,3\n")
    command = ["inventory", tmp_path / "t.csv", "--method=equation", "--equation=10*D", "--area-ha=1"]
    asked = standbook(*command)
    assert asked.exit_code == 2
    assert all(each in asked.stderr for each in ("--column DAP=", "--column 'No of stems=tree_count'", "--nest 0="))
    result = as_json(*command, "--column=DAP=dbh_cm", "--column=No of stems=ignore", "--nest=0=100")
    assert result["pools"]["live_above"]["mean_tc_ha"] == pytest.approx((21 + 42) / 4)
    assert result["files"][0]["columns_left_out"] == {"No of stems": "Set aside by the user"}


def test_in_a_folder_one_answer_settles_a_column_and_reaches_the_report():
    name = "made-up-trees-2016.csv"
    trees = example("nipawin-monitored").contents[name].replace(b"status", b"condition").replace(b"\n", b",x\n")
    with pytest.raises(InputError, match=r'trees.columns: heading = "condition", meaning = "status" or "ignore"'):
        quantify(example_with("nipawin-monitored", files={name: trees}), "second")
    columns = [{"heading": "condition", "meaning": "status"}, {"heading": "x", "meaning": "ignore"}]
    result = quantify(
        example_with("nipawin-monitored", {"inventory.i2016:trees.columns": {"rows": columns}}, {name: trees}), "second"
    )
    assert result.summary()["totals"] == quantify(example("nipawin-monitored").project, "second").summary()["totals"]
    blocks = [block for each in build_documents(result)[REPORT].contents.chapters for block in each.blocks]
    assert [name, "Column x", "Set aside by the user"] in [row for each in blocks for row in getattr(each, "rows", ())]
