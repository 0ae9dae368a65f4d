"""Into the field and back, with made-up plots. The exports' columns are those of ODK Central and KoboToolbox."""

import csv
import io
from xml.etree import ElementTree

import openpyxl
import pytest
from pyxform.xls2xform import convert

from standbook.examples import example_folders
from standbook.files.archive import pack
from standbook.files.inventory.xlsform import as_xlsform
from standbook.forest.inventory.field_plan import FieldPlan, LastTree
from standbook.forest.inventory.spec import Nest
from standbook.forest.sampling.design import PlannedPlot
from standbook.reports.field_sheet import as_field_sheets
from tests.builders import pdf_text
from tests.cli.running import standbook
from tests.field import answers_to, biomass_of, findings_of, load

PLOTS = [PlannedPlot(name, "=Pine ${x}", "", 46.5, 7.25, 100) for name in ("A 1", "B", "C", "D")]
PLAN = FieldPlan("Made up", PLOTS, ["oak <b>"], last_trees={"A 1": [LastTree("7", "oak <b>", 19.5, "")]})
NESTED = FieldPlan("Made up", PLOTS, nests=(Nest(5, 50), Nest(20), Nest(50, baf_m2_ha=4)), needs_slope=True)

CENTRAL = (
    "KEY,SubmitterID,SubmitterName,AttachmentsPresent,AttachmentsExpected,Status,ReviewState,DeviceID,Edits,FormVersion"
)
KOBO = "_id,_uuid,_submission_time,_validation_status,_notes,_status,_submitted_by,__version__,_tags,_index"
KOBO_REPEAT = "_index,_parent_table_name,_parent_index,_submission__id,_submission__uuid,_submission__validation_status"


def tree(number, status, dbh, decay=""):
    return {
        "tree": number,
        "species": "oak",
        "status": status,
        "form_status": status,
        "dbh_cm": dbh,
        "decay_class": decay,
        "form_last_dbh": 19.5,
    }


def visit(plot, *trees, is_rejected=False, outcome="yes"):
    answers = {"plot": plot, "stratum": "Pine", "area_m2": 100, "measured_on": "2024-05-01", "form_outcome": outcome}
    return answers, trees, is_rejected


VISITS = [
    visit("A 1", tree("7", "live", 21.5), tree("8", "dead", 30, 2), tree("9", "cut", "")),
    visit("B", tree("1", "live", 99), is_rejected=True),
    visit("B", tree("1", "live", 12)),
    visit("C"),
    visit("D", outcome="no"),
]


def questions(plan):
    """The form's own, as (type, name, label): those of the plot, and those of each tree."""
    rows = [row[:3] for row in openpyxl.load_workbook(io.BytesIO(as_xlsform(plan)))["survey"].values][1:]
    start, end = ([row[0] for row in rows].index(each) for each in ("begin_repeat", "end_repeat"))
    return rows[:start] + rows[end + 1 :], rows[start + 1 : end]


def as_csv(rows):
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return out.getvalue().encode()


def from_central(visits):
    of_plot, of_tree = ([name for _, name, _ in each if name != "form_position"] for each in questions(PLAN))
    position = [f"form_position-{each}" for each in ("Latitude", "Longitude", "Altitude", "Accuracy")]
    main = [["SubmissionDate", *of_plot, *position, "meta-instanceID", *CENTRAL.split(",")]]
    repeat = [[*of_tree, "PARENT_KEY", "KEY"]]
    for number, (answers, trees, is_rejected) in enumerate(visits):
        key, state = f"uuid:{number}", "rejected" * is_rejected
        cells = [answers.get(name, "") for name in of_plot]
        main.append(
            ["2024-05-02T08:00:00.000Z", *cells, 46.5, 7.25, 900, 4, key, key, 5, "Crew", 0, 0, "", state, "", 0, 1]
        )
        repeat += [
            [*(each.get(name, "") for name in of_tree), key, f"{key}/trees[{at}]"] for at, each in enumerate(trees, 1)
        ]
    return {"plots.csv": as_csv(main), "plots-trees.csv": as_csv(repeat), "media/1.jpg": b""}


def from_kobo(visits, *, with_labels):
    def heading(name, label):
        return label if with_labels and label else name

    (of_plot, of_tree), book, buffer = questions(PLAN), openpyxl.Workbook(), io.BytesIO()
    main, repeat = book.active, book.create_sheet("trees")
    main.title = "Plots_ Made up"
    place = next(heading(*each[1:]) for each in of_plot if each[0] == "geopoint")
    position = [f"_{place}_{each}" for each in ("latitude", "longitude", "altitude", "precision")]
    main.append([*(heading(*each[1:]) for each in of_plot), *position, *KOBO.split(",")])
    repeat.append([*(heading(*each[1:]) for each in of_tree), *KOBO_REPEAT.split(",")])
    for number, (answers, trees, is_rejected) in enumerate(visits, 1):
        state = ("Not Approved" if with_labels else "validation_status_not_approved") if is_rejected else None
        own = [number, f"u{number}", "2024-05-02", state, None, "submitted_via_web", None, "v1", None, number]
        main.append([*(answers.get(name) for _, name, _ in of_plot), 46.5, 7.25, 900, 4, *own])
        for each in trees:
            repeat.append(
                [
                    *(each.get(name) for _, name, _ in of_tree),
                    repeat.max_row,
                    "Plots: Made up",
                    number,
                    number,
                    f"u{number}",
                    state,
                ]
            )
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("plan", [PLAN, NESTED])
def test_pyxform_takes_the_form_without_a_warning(plan):
    converted = convert(as_xlsform(plan), file_type=".xlsx")
    assert converted.warnings == []
    form = ElementTree.fromstring(converted.xform)
    assert [each.text for each in form.iterfind(".//{*}instance[@id='plots']//{*}text")] == ["A 1", "B", "C", "D"]
    binds = {each.get("nodeset"): each.attrib for each in form.iterfind(".//{*}bind")}
    assert binds["/data/trees/dbh_cm"]["constraint"] == f". >= {5 if plan.nests else 0.1} and . <= 500"
    if plan.nests:
        sizes = " ".join(binds["/data/trees/area_m2"]["calculate"].replace("../dbh_cm", "D").split())
        assert sizes == "if( D >= 50, '', if( D >= 20, /data/form_area , if( D >= 5, 50, '')))"
    else:
        assert [each.text for each in form.iterfind(".//{*}instance[@id='known']//{*}dbh")] == ["19.5"]


def test_users_text_is_no_formula_in_the_form():
    cells = [cell for row in openpyxl.load_workbook(io.BytesIO(as_xlsform(PLAN)))["choices"] for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=Pine")} == {"s"}


@pytest.mark.parametrize("tool", ["central", "central, unpacked", "kobo with labels", "kobo with names"])
def test_an_export_imports_with_no_mapping(tool):
    if tool == "central, unpacked":
        files = dict(zip(("plots", "trees"), from_central(VISITS).values(), strict=False))
    else:
        files = {
            "trees": pack(from_central(VISITS))
            if tool == "central"
            else from_kobo(VISITS, with_labels="labels" in tool)
        }
    inventory, _ = load(**files)
    assert inventory.plots.select("plot", "above_biomass", "latitude").rows() == [
        ("A 1", 21.5, 46.5),
        ("B", 12, 46.5),
        ("C", 0, 46.5),
    ]
    assert {str(each) for each in inventory.plots["measured_on"]} == {"2024-05-01"}
    assert inventory.plots["dead_biomass"][0] > 0
    assert inventory.rows.reasons == {
        "Cut": 1,
        "No tree on the row": 1,
        "Of a submission that was rejected": 1,
        "A plot that the crew could not measure": 1,
    }


def test_a_plot_that_was_sent_twice_is_not_added_up():
    twice = pack(from_central([visit("B", tree("1", "live", 12)), visit("B", tree("2", "live", 14))]))
    assert ("", "repeats_are_other_trees") in answers_to(trees=twice)
    assert biomass_of(trees=twice, readings=("repeats_are_other_trees",)) == {"B": 26}


def test_an_export_is_its_own_plot_list_and_must_be_whole():
    files = from_central(VISITS)
    assert "plot list too" in findings_of(trees=pack(files), plots="plot\nA 1\nB\nC\nD\n")[0][5]
    assert "without the table of its plots" in findings_of(trees=files["plots-trees.csv"])[0][5]


def test_another_crews_form_with_groups_and_a_repeat_for_stems():
    files = {
        "f.csv": b"SubmissionDate,site-plot,KEY\n2024,A,u1\n",
        "f-tree.csv": b"about-species,PARENT_KEY,KEY\noak,u1,u1/tree[1]\n",
        "f-stem.csv": b"dbh_cm,PARENT_KEY,KEY\n20,u1/tree[1],u1/tree[1]/stem[1]\n15,u1/tree[1],u1/tree[1]/stem[2]\n",
    }
    assert biomass_of(trees=pack(files)) == {"A": 35}


def test_the_printed_sheets_have_each_plot_with_its_size_and_its_last_trees():
    text = " ".join(pdf_text(as_field_sheets(PLAN)).split())
    assert all(each in text for each in ("Plot A 1", "Plot D", "radius 5.64 m", "oak <b>", "19.5", "46.50000, 7.25000"))


def test_the_command_writes_the_next_visits_form(tmp_path):
    folder, form = example_folders()["nipawin-monitored"], tmp_path / "form.xlsx"
    assert "i2011, i2016" in standbook("field-forms", folder, "--after", "x", "--xlsform", form).stderr
    assert standbook("field-forms", folder, "--after", "i2016", "--xlsform", form).exit_code == 0
    known = [row for row in openpyxl.load_workbook(form)["choices"].values if row[0] == "known"]
    assert known[1][2] == "1, hybrid poplar, 14.5 cm"
