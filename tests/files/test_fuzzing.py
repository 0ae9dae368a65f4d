"""Seeded damage to real files. Each parser has to give a result or a reason."""

import hashlib
import json
import random
import re
import signal

import pytest

from standbook.files.archive import pack, unpack
from standbook.files.errors import FileError
from standbook.files.folder.writing import folder_files
from standbook.forest.inventory.formula import FormulaError, parse
from tests.builders import example
from tests.cli.running import standbook
from tests.files.test_tables import uploaded, workbook
from tests.kept import KEPT

TOKENS = [
    *(b"", b"-1", b"0", b"1e308", b"1e999", b"nan", b"true", b"null", b"9" * 400, b"1,5", b"0001-01-01", b"9999-12-31"),
    *(b"\x00", b"\xff\xfe", b'"', b"\n", b",", b";", b"[", b"[]", b"{}", b"[" * 2000, b"../..", b"=1", "٣é".encode()),
]


@pytest.fixture(autouse=True)
def _no_hang():
    def stop(*details):
        pytest.fail("It hangs")

    earlier = signal.signal(signal.SIGALRM, stop)
    signal.alarm(300)
    yield
    signal.alarm(0)
    signal.signal(signal.SIGALRM, earlier)


def damaged(content, draw):
    for _ in range(draw.choice([1, 1, 2, 4])):
        lines, values = content.splitlines(True), list(re.finditer(rb'"[^"\n]*"|[\w.-]+', content))
        if values and draw.random() < 0.7:
            start, end = draw.choice(values).span()
            content = (
                content[:start] + draw.choice([*TOKENS, *(draw.choice(values)[0] for _ in TOKENS)]) + content[end:]
            )
        elif lines and draw.random() < 0.7:
            place = draw.randrange(len(lines))
            content = b"".join([*lines[:place], *[draw.choice(lines)] * draw.randrange(2), *lines[place + 1 :]])
        else:
            place = draw.randrange(len(content) + 1)
            content = content[:place] + draw.choice([b"", draw.randbytes(1) + content[place + 1 :]])
    return content


def one_damaged(files, draw):
    name = draw.choice([each for each in sorted(files) if not each.endswith((".png", ".pdf"))])
    name = draw.choice([name, next((each for each in files if each.endswith("project.toml")), name)])
    return files | {name: damaged(files[name], draw)}


def outcomes(read, cases, refusal):
    found = set()
    for each in cases:
        try:
            read(each)
        except refusal as error:
            found.add("refused" if str(error) else "no reason")
        else:
            found.add("read")
    return found


def test_tables():
    draw, book = random.Random(1), workbook(Stocks=[["year", "trees"], [0, 0.5], [1, 1250.25]])
    parts = unpack(book, "", 2**30)
    cases = [damaged(b'year,trees\n0,0.5\n1,"1,250.25"\n2,7\n', draw) for _ in range(500)]
    cases += [each for _ in range(100) for each in (damaged(book, draw), pack(one_damaged(parts, draw)))]
    assert outcomes(uploaded, cases, FileError) == {"read", "refused"}


def test_equations():
    draw = random.Random(2)
    cases = [damaged(b"0.0673 * (WD * D^2 * H)^0.976 + exp(-2 + ln(D))", draw).decode("latin-1") for _ in range(2000)]
    assert outcomes(parse, cases, FormulaError) == {"read", "refused"}


def exit_codes(tmp_path, cases, command, *options):
    found = set()
    for content in cases:
        (tmp_path / "case.zip").write_bytes(content)
        done = standbook(command, tmp_path / "case.zip", *options)
        assert done.output
        found.add(done.exit_code)
    return found


@pytest.mark.parametrize("name", ["nipawin-monitored", "ifm-optimised", "am0010-worked", "alberta-worked"])
def test_project_folders(name, tmp_path):
    draw, folder = random.Random(name), example(name)
    files = folder_files(folder.project, folder.contents.__getitem__)
    cases = [*(pack(one_damaged(files, draw)) for _ in range(40)), *(damaged(pack(files), draw) for _ in range(5))]
    assert exit_codes(tmp_path, cases, "quantify", "--period", "first") - {1} == {0, 2}


def test_packages(tmp_path):
    draw, package = random.Random(3), (KEPT[-1] / "package.zip").read_bytes()
    files = unpack(package, "", 2**30)

    def rehashed(changed):
        hashes = {name: hashlib.sha256(each).hexdigest() for name, each in changed.items() if name != "manifest.json"}
        return changed | {"manifest.json": json.dumps(json.loads(files["manifest.json"]) | {"files": hashes}).encode()}

    cases = [pack(rehashed(one_damaged(files, draw))) for _ in range(50)]
    cases += [pack(files | {"manifest.json": damaged(files["manifest.json"], draw)}) for _ in range(30)]
    assert exit_codes(tmp_path, cases + [damaged(package, draw) for _ in range(20)], "verify") - {0} == {1, 2}
