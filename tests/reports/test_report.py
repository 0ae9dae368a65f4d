import csv
import hashlib
import io
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from pypdf import PdfReader

from standbook.chapters.binding import build_report
from standbook.documents.report import Report
from standbook.figures.graph import Graph
from standbook.figures.origins import Entered
from standbook.figures.trace import values_behind
from standbook.figures.typeset import equation_mathml
from standbook.quantifying.calculating import quantify
from standbook.reports.outline import tables_of
from standbook.reports.pdf import PackagedOnly, render_pdf
from standbook.reports.spreadsheets import table_csv
from tests.builders import example, pages, pdf_text, project_of
from tests.nipawin import EXPECTED

pytestmark = pytest.mark.xdist_group("pdf")


@pytest.fixture(scope="module")
def nipawin_pdf():
    folder = example()
    contents = build_report(quantify(folder.project)).contents
    return contents, render_pdf(contents, folder.contents.__getitem__)


@pytest.fixture
def listener():
    """A local server that records what is asked of it."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/x.png", asked
        server.shutdown()


@pytest.mark.slow
def test_the_pdf_has_every_section_of_chapter_12(nipawin_pdf):
    contents, pdf = nipawin_pdf
    reader = PdfReader(io.BytesIO(pdf))
    titles = " | ".join(entry.title for entry in reader.outline if not isinstance(entry, list))
    for expected in [*(f"§12.{number}" for number in range(1, 8)), "Equations", "Readings", "sources"]:
        assert expected in titles
    texts = [page.extract_text() for page in reader.pages]
    assert "6,892,600" in texts[1]
    assert "Illustrative example" in texts[0]
    assert all(contents.run_sha256 in text for text in texts[1:])
    assert "Proponent" in texts[0]
    assert "LULUCF Guidance, table E.18" in "".join(texts)
    assert sum(len(page.images) for page in reader.pages) >= 2


@pytest.mark.slow
def test_the_pdf_declares_pdf_a_and_embeds_its_fonts(nipawin_pdf):
    reader = PdfReader(io.BytesIO(nipawin_pdf[1]))
    assert b'pdfaid:part="3"' in reader.xmp_metadata.stream.get_data()
    assert reader.root_object["/OutputIntents"]
    used = (font.get_object() for font in reader.pages[1]["/Resources"]["/Font"].values())
    fonts = [font["/DescendantFonts"][0].get_object() for font in used]
    assert fonts
    assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)


@pytest.mark.slow
def test_users_text_stays_text_and_fetches_nothing(listener):
    url, asked = listener
    markup = f'<img src="{url}">'
    picture = f'<svg xmlns="http://www.w3.org/2000/svg"><image href="{url}"/></svg>'.encode()
    given = pages()
    given["project"] |= {
        "name": f"</title>{markup}",
        "description": "{{ 7|add:7 }} $\\frac$ <b>bold</b>",
        "site_map": "map.png",
    }
    given["activities"]["activities"][0]["name"] = markup
    given["candidates.a"]["candidates"][0]["name"] = f"<style>@import '{url}'</style>"
    project = project_of(given, {"map.png": hashlib.sha256(picture).hexdigest()})
    text = pdf_text(render_pdf(build_report(quantify(project)).contents, lambda name: picture))
    assert asked == []
    for literal in (
        "<img src=",
        "{{ 7|add:7 }} $\\frac$ <b>bold</b>",
        "<style>@import",
        "See the attached file map.png",
    ):
        assert literal in text
    assert "This is a draft" in text


def test_the_fetcher_has_no_way_to_the_network_or_the_disk(listener, tmp_path):
    url, asked = listener
    (tmp_path / "private.css").write_text("a {}")
    for address in (url, (tmp_path / "private.css").as_uri(), "https://report.invalid/css/../js/trace.js"):
        with pytest.raises(ValueError, match="disallowed protocol"):
            PackagedOnly().fetch(address)
    assert asked == []


@pytest.mark.parametrize("name", EXPECTED)
def test_every_stored_number_recomputes_and_traces_to_its_inputs(name):
    report = Report.from_bytes(build_report(quantify(example(name).project)).to_bytes())
    figures = report.graph.figures
    again = report.graph.recompute({figure: figure.values for figure in figures if not figure.operands})
    for figure in figures:
        assert again[figure].tolist() == figure.values.tolist()
        if figure.name and figure.operands:
            assert figure.name.source
            assert equation_mathml(figure)
            assert set(values_behind(figure, len(figure.values) - 1)) == set(figure.named_operands())
    inputs = {each.origin.page for each in Graph([report.contents.net]).figures if isinstance(each.origin, Entered)}
    assert {"activities", "project_stocks.poplar", "candidate_stocks.poplar.cropland"} <= inputs


def test_only_the_readings_that_bear_on_a_project_are_listed():
    def readings(name):
        chapter = next(
            each for each in build_report(quantify(example(name).project)).contents.chapters if "Readings" in each.title
        )
        return " ".join(getattr(block, "label", "") for block in chapter.blocks)

    assert "Root equations" in readings("nipawin-growth-curve")
    assert "The trend factor" in readings("nipawin-trend")
    assert "Root equations" not in readings("nipawin-trend")


def test_tables_as_csv_are_unrounded_and_run_nothing():
    given = pages(area_ha=1)
    given["activities"]["activities"][0]["name"] = "=HYPERLINK(A1)"
    given["project_stocks.a"]["table"]["rows"][3]["trees"] = 10
    table = tables_of(build_report(quantify(project_of(given))).contents.chapters)[1]
    headings, row = csv.reader(table_csv(table).decode("utf-8-sig").splitlines())
    assert headings[-1] == "GHG reduction (t CO₂e)"
    assert row[0] == "'=HYPERLINK(A1)"
    assert float(row[-1]) == pytest.approx(110 / 3, abs=1e-12)
