"""LibreOffice recomputes each workbook from its formulas alone."""

import io
import random
import shutil
import subprocess
from contextlib import suppress
from itertools import count, takewhile

import openpyxl
import pytest

from standbook.examples import example_folders
from standbook.figures.graph import Graph
from standbook.figures.influence import influences
from standbook.figures.operations import Op
from standbook.quantifying.calculating import quantify
from standbook.quantifying.what_if import targets, with_change
from standbook.reports.workbook import writing
from standbook.reports.workbook.writing import build_workbook
from tests.builders import CO2, example, pages, project_of, rows, tabled, with_standard
from tests.field import as_csv, example_with, rows_of
from tests.ifm import LASTING, as_totals, ifm, totals
from tests.moved_inputs import moved_at_random, plan_and_last_period

pytestmark = pytest.mark.xdist_group("libreoffice")


@pytest.fixture(scope="module")
def recomputed(tmp_path_factory):
    if not (program := shutil.which("soffice")):
        pytest.skip("LibreOffice is not on PATH.")
    profile = tmp_path_factory.mktemp("profile")

    def run(books):
        """openpyxl keeps no calculated value when it saves, so LibreOffice has only the formulas."""
        folder = tmp_path_factory.mktemp("books")
        paths = [folder / f"{number}.xlsx" for number in range(len(books))]
        for book, path in zip(books, paths, strict=True):
            book.save(path)
        assert openpyxl.load_workbook(paths[0], data_only=True)["Summary"]["D5"].value is None
        command = [program, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", "xlsx"]
        subprocess.run([*command, "--outdir", folder / "out", *paths], check=True, capture_output=True, timeout=600)
        return [openpyxl.load_workbook(folder / "out" / path.name, data_only=True) for path in paths]

    return run


def opened(result, **options):
    return openpyxl.load_workbook(io.BytesIO(build_workbook(result).content), **options)


def net_of(book):
    ((sheet, cell),) = book.defined_names["net_total_tco2e"].destinations
    return book[sheet][cell.replace("$", "")].value


def disagreements(book, engine):
    """Between every cell as LibreOffice calculated it, and as the engine did."""
    return [
        (sheet.title, cell.coordinate, cell.value, found)
        for sheet in engine
        for row in sheet.iter_rows()
        for cell in row
        if isinstance(cell.value, int | float)
        and (found := book[sheet.title][cell.coordinate].value) != pytest.approx(cell.value, rel=1e-9, abs=1e-6)
    ]


def change_in_both(result, book):
    """Takes 30 % off the number or column that moves the total most, and gives the engine's new total."""
    places = [
        each.leaves[0].origin.place
        for each in influences(result.totals["net"])
        if each.leaves[0].origin.kind == "entered"
    ]
    by_label = {each.label: each for each in targets(result.project, result.period)}
    for place in (each for each in places if each in by_label):
        with suppress(ValueError):
            changed = quantify(with_change(by_label[place], "-30", is_relative=True), result.period).totals["net"].value
            # An input near a threshold can move the total when it rises, and not when it falls.
            if changed != result.totals["net"].value:
                break
    assert abs(changed - result.totals["net"].value) > 1
    change_cells(book, place, -30)
    return changed


def change_cells(book, place, change_pct):
    sheets = (book[name] for name in ("Inputs", "Input tables") if name in book)
    (caption,) = (
        cell for sheet in sheets for row in sheet.iter_rows() for cell in row if place in str(cell.value).split(" · ")
    )
    down = (caption.offset(step, 0) for step in count(1))
    for cell in (
        [caption.offset(0, 1)]
        if caption.parent.title == "Inputs"
        else takewhile(lambda each: each.value is not None, down)
    ):
        cell.value *= 1 + change_pct / 100


def change_at_random(result, book, draw):
    changed, changes = moved_at_random(result, draw, 4)
    for place, change_pct in changes.items():
        change_cells(book, place, change_pct)
    return changed.totals["net"].value


@pytest.mark.parametrize("name", example_folders())
def test_every_example_recomputes_to_the_engines_figures_and_follows_a_change(name, recomputed):
    results, draw = plan_and_last_period(example(name).project), random.Random(name)
    altered, shuffled = ([opened(each) for each in results] for _ in range(2))
    expected = [change_in_both(*pair) for pair in zip(results, altered, strict=True)]
    expected += [change_at_random(*pair, draw) for pair in zip(results, shuffled, strict=True)]
    books = recomputed([*map(opened, results), *altered, *shuffled])
    for result, book in zip(results, books, strict=False):
        assert net_of(book) == pytest.approx(result.totals["net"].value, abs=0.001)
        assert disagreements(book, opened(result, data_only=True)) == []
    assert [net_of(each) for each in books[len(results) :]] == pytest.approx(expected, abs=0.001)


def test_leakage_comes_into_a_workbook_that_had_none_when_the_harvest_is_cut_to_a_tenth(recomputed):
    # The baseline is at its average from year 1, so only that year's products count in it.
    result = quantify(ifm(as_totals(totals({0: 10000, 20: 10000}, 100), totals({0: 10000, 20: 12000}, 100))))
    assert result.totals["net"].value == pytest.approx((2000 + 19 * 100 * LASTING) * CO2)
    book = opened(result)
    (harvest,) = (
        each for each in targets(result.project, "") if each.key == "scenario:totals.harvests.hardwood_sawlog"
    )
    change_cells(book, harvest.label, -90)
    assert net_of(recomputed([book])[0]) == pytest.approx((2000 + (20 * 10 - 100) * LASTING) * CO2 * 0.6)


def test_the_examples_and_a_percentile_use_every_operation(recomputed):
    candidates = {f"c{number}": (100 * number, tabled(0, number % 3, 2 * (number % 4), 7)) for number in range(1, 8)}
    ranked = quantify(project_of(with_standard(pages(), candidates, "lower_percentile")))
    (book,) = recomputed([opened(ranked)])
    assert disagreements(book, opened(ranked, data_only=True)) == []
    results = [ranked, quantify(example("am0010-worked").project, "first")]
    results += [quantify(example(name).project) for name in example_folders()]
    used = {figure.op for each in results for figure in Graph(each.totals.values()).figures}
    assert set(Op) - used <= {Op.EXP, Op.MODULO}


def test_a_sum_of_hundreds_of_plantings_stays_within_a_formulas_length(recomputed):
    plan = rows("stratum species area_ha first_year", *((f"S{each}", "Fast native mix", 1, 1) for each in range(250)))
    result = quantify(example_with("am0010-worked", {"planting:plantings": plan}))
    book = opened(result)
    assert max(len(str(cell.value)) for row in book["Years"].iter_rows() for cell in row) < 2000
    assert net_of(recomputed([book])[0]) == pytest.approx(result.totals["net"].value)


def trees_with(diameter):
    trees = rows_of(example("am0010-worked").contents["trees-2014.csv"])
    for number, row in enumerate(trees):
        row |= {"species": ("red maple", "eastern white pine")[number % 2], "volume_m3": 0.2}
    trees[0]["dbh_cm"] = diameter
    return {"trees-2014.csv": as_csv([trees[0], *(each.values() for each in trees)])}


def test_a_tree_changed_in_the_workbook_and_in_its_file_gives_the_same_total_by_every_method(recomputed):
    books, expected = [], []
    for method in ("bef", "equation", "chave2014", "jenkins", "crm", "nsvb"):
        changes = {"equations:method": method, "equations:equation": "exp(-2 + 2.4 * ln(D)) + sqrt(H) - log10(D_in)"}
        if method in ("jenkins", "crm", "nsvb"):
            changes["equations:roots"] = None
        elif method != "chave2014":
            listed = rows("name expansion_factor root_ratio", ("red maple", 1.7, 0.4), ("*", 1.1, 0.2))
            changes |= {"equations:roots": "species", "equations:species": listed}
        before, after = (
            quantify(example_with("am0010-worked", changes, trees_with(each)), "first") for each in (15, 44)
        )
        book = opened(before)
        (row,) = (row for row in book["Trees 1"].iter_rows(min_row=4) if row[1].value == 2)
        row[6].value = 44
        books.append(book)
        expected.append(after.totals["net"].value)
        assert abs(expected[-1] - before.totals["net"].value) > 1
    assert [net_of(each) for each in recomputed(books)] == pytest.approx(expected, abs=0.001)


def test_trees_beyond_the_limit_go_to_a_file(monkeypatch):
    monkeypatch.setattr(writing, "MOST_TREE_ROWS", 220)
    workbook = build_workbook(quantify(example("am0010-worked").project, "first"))
    assert len(rows_of(workbook.tree_files["trees-y2014.csv"])) == 221
    assert "Trees 1" not in openpyxl.load_workbook(io.BytesIO(workbook.content)).sheetnames


@pytest.mark.parametrize("text", ["=1+1", "@SUM(A1)", "{=A1}", "<r><t>x</t></r>", "https://example.org/"])
def test_users_text_stays_text(text):
    given = pages()
    given["project"]["name"] = given["activities"]["activities"][0]["name"] = text
    book = opened(quantify(project_of(given)))
    found = [cell for sheet in book for row in sheet.iter_rows() for cell in row if str(cell.value).strip() == text]
    assert len(found) > 3
    assert {(cell.data_type, cell.hyperlink) for cell in found} == {("s", None)}
