"""A report as PDF/A."""

import base64
import logging
from collections.abc import Callable
from contextvars import ContextVar
from functools import lru_cache
from typing import Any

from django.utils.html import format_html
from weasyprint import HTML, VERSION
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse
from ziamath.config import config as math_config
from ziamath.zmath import Math

from standbook.documents.report import Contents
from standbook.figures.typeset import Term
from standbook.quantifying.project import Progress
from standbook.reports.assets import STATIC, TEXT_FONTS
from standbook.reports.engine import PdfIncompleteError, collecting_seldom
from standbook.reports.html import Setter, render, symbol_as_text
from standbook.reports.outline import outline
from standbook.reports.pictures import picture_uri

math_config.svg2 = False  # WeasyPrint does not draw SVG 2's symbols.
_left_out: ContextVar[list[str]] = ContextVar("left_out")


def _hear(record: logging.LogRecord) -> bool:
    """WeasyPrint only logs a picture or a stylesheet that it fails on, and goes on without it."""
    message = str(record.msg)
    if message.startswith(("Failed to load", "Failed to render")) and (left_out := _left_out.get(None)) is not None:
        left_out.append(message)
        # Its arguments can hold a whole picture.
        record.msg, record.args = f"{record.getMessage()[:100]} … {record.getMessage()[100:][-200:]}", ()
    # It also warns of every letter that has no font. `scripts.missing_fonts` says that once, with the cure.
    return ".notdef glyph" not in message


logging.getLogger("weasyprint").addFilter(_hear)

_BASE = "https://report.invalid/"
_ASSETS = {
    **{
        f"css/{name}.css": ("text/css", STATIC / "css" / f"{name}.css")
        for name in ("tokens", "document", "print", "field-sheet", "estimate")
    },
    **{f"fonts/{font.name}": ("font/ttf", font) for font in TEXT_FONTS.glob("*.ttf")},
}


class PackagedOnly(URLFetcher):  # type: ignore[misc]
    """Serves inline data and a fixed list of Standbook's own files. There is no path to the network or the disk."""

    def __init__(self) -> None:
        super().__init__(allowed_protocols=["data"])

    def fetch(self, url: str, headers: object = None) -> Any:
        if url.startswith(_BASE) and (asset := _ASSETS.get(url.removeprefix(_BASE))):
            return URLFetcherResponse(url, asset[1].read_bytes(), {"Content-Type": asset[0]})
        return super().fetch(url, headers)


@lru_cache(maxsize=512)
def _typeset(mathml: str) -> str:
    svg = Math(mathml, size=14).svg()
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


class _PrintSetter(Setter):
    def __init__(self, content_of: Callable[[str], bytes]) -> None:
        self._content_of = content_of

    def math(self, mathml: str) -> str:
        # WeasyPrint would flatten MathML into a row of letters.
        return format_html('<img src="{}" alt="Equation">', _typeset(mathml))

    def symbol(self, term: Term) -> str:
        return symbol_as_text(term)

    def picture_uri(self, file: str) -> str:
        return picture_uri(self._content_of(file))


@collecting_seldom()
def render_pdf(
    contents: Contents,
    content_of: Callable[[str], bytes],
    progress: Progress = lambda percent, stage: None,
) -> bytes:
    """`content_of` gives an attached file's bytes from its name."""
    progress(5, "Drawing charts and equations")
    setter = _PrintSetter(content_of)
    chapters = [(each, setter.blocks(each.blocks)) for each in outline(contents.chapters)]
    return render_page("report/pdf.html", {"contents": contents, "chapters": chapters}, progress)


@collecting_seldom()
def render_page(template: str, context: dict[str, Any], progress: Progress = lambda percent, stage: None) -> bytes:
    html = render(template, context)
    progress(25, "Laying out the pages")
    options = {"pdf_variant": "pdf/a-3b"}
    source = HTML(string=html, base_url=_BASE, url_fetcher=PackagedOnly())
    left_out: list[str] = []
    listening = _left_out.set(left_out)
    try:
        document = source.render(font_config=FontConfiguration(), **options)
        progress(80, "Writing the PDF")
        pdf: bytes = document.write_pdf(**options)
    finally:
        _left_out.reset(listening)
    if left_out:
        raise PdfIncompleteError(
            f"No PDF was made, since WeasyPrint {VERSION} could not draw {len(left_out)} of its equations, pictures "
            "and styles. Installing the versions in Standbook's requirements.txt should cure that."
        )
    return pdf
