"""A package as the command writes it, then altered, with its manifest rewritten to match."""

import hashlib
import io
import json
import zipfile

import pytest

from standbook.chapters.binding import build_documents
from standbook.examples import example_folders
from standbook.files.archive import pack, unpack
from standbook.quantifying.calculating import quantify
from standbook.reports.package import verifying
from standbook.reports.package.verifying import verify_package
from standbook.reports.package.writing import build_package
from standbook.reports.workbook import writing
from standbook.reports.workbook.writing import build_workbook
from tests.builders import example
from tests.cli.running import standbook

pytestmark = pytest.mark.xdist_group("package")


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    path = tmp_path_factory.mktemp("package") / "package.zip"
    assert (
        standbook("quantify", example_folders()["alberta-worked"], "--period", "second", "--package", path).exit_code
        == 0
    )
    return path


def rewritten(package, change):
    files = unpack(package.read_bytes(), "", 2**30)
    manifest = json.loads(files.pop("manifest.json"))
    change(files)
    manifest["files"] = {path: hashlib.sha256(content).hexdigest() for path, content in files.items()}
    return pack({"manifest.json": json.dumps(manifest).encode(), **files})


def replacing(path, old, new):
    def change(files):
        assert old in files[path]
        files[path] = files[path].replace(old, new, 1)

    return change


def in_json(path, change):
    def apply(files):
        data = json.loads(files[path])
        change(data)
        files[path] = json.dumps(data).encode()

    return apply


def a_tree(files):
    lines = files["project/evidence/trees-2021.csv"].split(b"\n")
    cells = lines[1].split(b",")
    cells[4] = b"%.1f" % (float(cells[4]) + 0.1)
    files["project/evidence/trees-2021.csv"] = b"\n".join([lines[0], b",".join(cells), *lines[2:]])


def in_the_workbook(files):
    parts = unpack(files["workbook.xlsx"], "", 2**30)
    replacing("xl/worksheets/sheet1.xml", b"<v>9093.9", b"<v>9193.9")(parts)
    files["workbook.xlsx"] = pack(parts)


def a_figure(report):
    report["graph"]["figures"][report["contents"]["totals"]["net"]]["values"][0] += 0.01


def verified(content, tmp_path, *flags):
    (tmp_path / "altered.zip").write_bytes(content)
    return standbook("verify", tmp_path / "altered.zip", *flags)


def test_a_package_holds_its_originals_and_verifies(package, tmp_path):
    files = unpack(package.read_bytes(), "", 2**30)
    assert files["project/evidence/trees-2021.csv"] == example("alberta-worked").contents["trees-2021.csv"]
    assert files["report.pdf"].startswith(b"%PDF")
    stated = json.loads(files["manifest.json"])["submission_sha256"]
    done = standbook("verify", package, "--expect", stated)
    assert (done.exit_code, f"Submission: {stated}" in done.stdout) == (0, True)
    assert standbook("verify", package, "--expect", "0" * 64).exit_code == 1
    assert verified(rewritten(package, lambda files: None), tmp_path).exit_code == 0


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (a_tree, "“Volume on the plot (Autumn 2021)”, plot 1,"),
        (
            replacing("project/project.toml", b"value = 260", b"value = 261"),
            "“Expansion factor (Poplar)” is 260 as stored, and 261",
        ),
        (replacing("project/project.toml", b"value = 260", b"value = -1"), "cannot be quantified"),
        (replacing("project/project.toml", b"Every fourth row", b"Every fifth row"), "inputs are not those"),
        (
            in_json("results.json", lambda data: data["totals"].update(net_tco2e=9094)),
            "results.json › totals › net_tco2e is 9094",
        ),
        (in_json("results.json", lambda data: data["vintages"].pop()), "length of results.json › vintages"),
        (in_json("figures/report.json", a_figure), "“Net, all years"),
        (replacing("figures/report.json", b"Every fourth row", b"Every fifth row"), "The documents › report"),
        (in_json("figures/report.json", lambda data: data.update(graph=[])), "not in the form"),
        (in_the_workbook, "workbook.xlsx differs"),
        (lambda files: files.pop("report.pdf"), "report.pdf is missing"),
    ],
)
def test_any_change_fails_even_with_the_manifest_rewritten(package, tmp_path, change, named):
    done = verified(rewritten(package, change), tmp_path)
    assert done.exit_code == 1
    assert named in done.stdout


def test_a_manifest_cannot_claim_another_version_to_have_less_compared(package):
    files = unpack(rewritten(package, in_the_workbook), "", 2**30)
    in_json("manifest.json", lambda data: data.update(software_version="0.0.1"))(files)
    assert "names another version" in verify_package(pack(files), "package.zip").difference


def test_the_tree_rows_beyond_the_workbooks_limit_are_compared_too(tmp_path, monkeypatch):
    monkeypatch.setattr(writing, "MOST_TREE_ROWS", 10)
    folder = example("alberta-worked")
    result = quantify(folder.project, "first")
    documents = {name: each.to_bytes() for name, each in build_documents(result).items()}
    workbook, path = build_workbook(result), tmp_path / "package.zip"
    path.write_bytes(build_package(result, folder.contents.__getitem__, documents, {"report": b"%PDF"}, workbook))
    name, content = next(iter(workbook.tree_files.items()))
    line = content.splitlines(keepends=True)[2]
    altered = rewritten(path, replacing(name, line, line.replace(b".", b"1.")))
    assert verify_package(path.read_bytes(), "").difference == ""
    assert verify_package(altered, "").difference == f"{name} differs from the recomputed one in line 3."


def test_a_changed_or_added_file_fails_by_its_hash(package, tmp_path):
    files = unpack(package.read_bytes(), "", 2**30)
    assert "report.pdf does not match" in verified(pack(files | {"report.pdf": b"%PDF"}), tmp_path).stdout
    done = verified(pack(files | {"../escaped.txt": b"x"}), tmp_path)
    assert (done.exit_code, "is not in the manifest" in done.stdout) == (1, True)
    assert not list(tmp_path.parent.glob("escaped.txt"))


def test_what_is_no_package_or_is_too_large_is_refused(package, tmp_path, monkeypatch):
    later = pack({"manifest.json": b'{"format": 2}'})
    for content, cause in (
        (b"text", "not a zip"),
        (pack({"a": b""}), "no manifest.json"),
        (later, "format 2"),
        (pack({"manifest.json": b"[" * 9999}), "damaged"),
    ):
        done = verified(content, tmp_path)
        assert (done.exit_code, cause in done.stderr) == (2, True)
    monkeypatch.setattr(verifying, "MAX_BYTES", 2**20)
    bomb = io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("manifest.json", bytes(2**21))
    assert "unpacks to more than 1 MB" in verified(bomb.getvalue(), tmp_path).stderr


@pytest.mark.parametrize(
    ("name", "period"), [("ifm-optimised", "first"), ("am0010-worked", ""), ("nipawin-monitored", "second")]
)
def test_every_methodology_verifies(name, period):
    folder = example(name)
    result = quantify(folder.project, period)
    documents = {each: report.to_bytes() for each, report in build_documents(result).items()}
    content = build_package(result, folder.contents.__getitem__, documents, {"report": b""}, build_workbook(result))
    assert verify_package(content, name).difference == ""
