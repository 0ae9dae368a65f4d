"""The folder "with nothing confidential"."""

import io
import json

import openpyxl
import pytest

from standbook.files.archive import pack
from standbook.files.folder.public import public_folder_files
from standbook.files.folder.reading import read_folder
from standbook.files.folder.sources import Archive
from standbook.files.withholding import field_file_in_public
from standbook.quantifying.calculating import quantify
from tests.builders import changed, example
from tests.field import project_with, rows_of
from tests.plantation import plantation

PLOTS = [
    ["Owner:", "A. Clandestine", 555],
    ["plot", "Place A", "Place B", "X", "Y", "GPS_point", "crewLeader", "carbon_tc_ha", "status"],
    ["p1", 53.123, -104.321, 561234, 5881234, "53.123 -104.321", "Clandestine", 10.5, "x"],
]
CLEAN = ["p1", "", "", "", "", "", "", "10.5", "x"]


def recomputed(files, period):
    return quantify(read_folder(Archive(pack(files), "public.zip")).project, period).totals["net"].value


@pytest.mark.parametrize("name", ["nipawin-monitored", "ifm-optimised", "am0010-worked", "alberta-worked"])
def test_it_has_no_contact_owner_position_or_attachment_and_gives_the_same_tonnes(name):
    folder = example(name)
    public = public_folder_files(folder.project, folder.contents.__getitem__)
    text = " ".join(each.decode() for each in public.values())
    tables = [rows_of(content) for file, content in folder.contents.items() if file.endswith(".csv")]
    positions = {row["latitude"] for rows in tables for row in rows if row.get("latitude")}
    pages = folder.project.data.pages
    people = [pages["project"]["developer"], *(each["name"] for each in pages.get("owners", {}).get("owners", []))]
    assert [each for each in (*people, "@example.com", "seed =") if each in text] == []
    assert not positions & {
        cell for file, each in public.items() if file.endswith(".csv") for row in rows_of(each) for cell in row.values()
    }
    assert positions or name != "nipawin-monitored"
    assert recomputed(public, "first") == pytest.approx(quantify(folder.project, "first").totals["net"].value, rel=1e-9)


def test_a_name_goes_from_prose_from_sources_and_from_the_boundarys_attributes():
    folder = read_folder(Archive(plantation(), "plantation.zip"))
    land = json.loads(folder.contents["land.json"])
    land["features"][0]["properties"] = {"name": "Lot of Ann Clandestine", "phone": "555 0100"}
    files = folder.contents | {"land.json": json.dumps(land).encode(), "Clandestine deed.txt": b"555 0100"}
    told = {
        "project:developer": "Ann Clandestine",
        "project:description": "Ann Clandestine planted it. Write to clandestine@example.com.",
        "reversibility:buffer_pct": {"value": 10, "source": "Ann Clandestine", "evidence": "Clandestine deed.txt"},
    }
    public = public_folder_files(project_with(changed(folder.project.data.pages, told), files), files.__getitem__)
    text = " ".join([*public, *(each.decode() for each in public.values())])
    assert ("landestine" in text, "555 0100" in text, "[withheld] planted it" in text) == (False, False, True)
    assert recomputed(public, "2007") == pytest.approx(11_000)


@pytest.mark.parametrize("separator", ",;\t")
def test_positions_and_people_are_blanked_in_text_however_they_are_headed(separator):
    content = "\n".join(separator.join(map(str, row)) for row in PLOTS).encode()
    found = field_file_in_public(content, "plots.csv", "", ["Place A", "Place B"]).decode().splitlines()
    assert [line.split(separator) for line in found] == [["", "", ""], PLOTS[1], CLEAN]


def test_and_in_a_workbook_whose_hidden_sheets_go_too():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in PLOTS:
        book.active.append(row)
    book.create_sheet("Owners").sheet_state = "hidden"
    book.save(buffer)
    (sheet,) = openpyxl.load_workbook(
        io.BytesIO(field_file_in_public(buffer.getvalue(), "a.xlsx", "", ["place a", "place b"]))
    )
    assert [[each for each in row if each] for row in sheet.values] == [[], PLOTS[1], ["p1", 10.5, "x"]]


@pytest.mark.parametrize(
    "content", [b"SQLite format 3\x00,", b'{"lat": 53.1, "lon": 1}', pack({"plots.csv": b"lat,lon"})]
)
def test_a_file_that_cannot_be_rewritten_is_left_out(content):
    assert field_file_in_public(content, "plots", "", []) is None
