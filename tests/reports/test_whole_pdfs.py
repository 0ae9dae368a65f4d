"""A PDF holds all its pictures, or is not made."""

import io

import pytest
from PIL import Image
from pypdf import PdfReader
from weasyprint.svg import SVG

from standbook.reports import pdf
from standbook.reports.engine import PdfIncompleteError
from standbook.reports.pictures import picture_uri
from tests.builders import pdf_text
from tests.cli.running import standbook

DRAWING = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="20"><text y="15">Drawn</text></svg>'


@pytest.fixture
def print_html(monkeypatch):
    monkeypatch.setattr(pdf, "render", lambda template, context: template)
    return lambda html: pdf.render_page(html, {})


def test_pictures_given_as_data_are_in_the_pdf(print_html):
    file = io.BytesIO()
    Image.new("RGB", (7, 5), "green").save(file, "png")
    made = print_html(f"<img src='{picture_uri(file.getvalue())}'><img src='data:image/svg+xml,{DRAWING}'>")
    assert [each.image.size for each in PdfReader(io.BytesIO(made)).pages[0].images] == [(7, 5)]
    assert "Drawn" in pdf_text(made)


@pytest.mark.parametrize(
    "html",
    [
        '<img src="data:image/png;base64,AAAA" alt="Equation">',
        '<img src="absent.png">',
        '<p style="background: url(absent.png)">Text</p>',
        '<link rel="stylesheet" href="css/absent.css">',
    ],
)
def test_what_does_not_load_fails_that_pdf_and_not_the_next(print_html, html):
    with pytest.raises(PdfIncompleteError, match="could not draw 1 of"):
        print_html(html)
    assert "Whole" in pdf_text(print_html("<p>Whole</p>"))


@pytest.mark.slow
def test_a_command_whose_charts_cannot_be_drawn_fails_and_writes_no_file(monkeypatch, tmp_path):
    monkeypatch.setattr(SVG, "draw", lambda *given: 1 / 0)
    idea = ("--area-ha", "250", "--zone", "tropical-rainforest", "--species", "teak")
    done = standbook("estimate", *idea, "--pdf", tmp_path / "estimate.pdf")
    assert (done.exit_code, "No PDF was made" in done.stderr) == (2, True)
    assert list(tmp_path.iterdir()) == []
