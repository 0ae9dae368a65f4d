"""Sets a report's blocks in Word's own styles, so that a template can restyle them."""

import io
import re
from collections.abc import Callable, Sequence

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Emu, Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph as WordParagraph
from PIL import Image

from standbook.documents.blocks import (
    Cell,
    Chart,
    Column,
    DataTable,
    Equations,
    Facts,
    Heading,
    Map,
    Notice,
    Paragraph,
    Picture,
    Value,
)
from standbook.documents.report import Contents
from standbook.figures.figure import Figure
from standbook.figures.typeset import Term, equation_mathml
from standbook.reports.equations import worked
from standbook.reports.outline import Numbered, outline
from standbook.reports.pictures import redrawn
from standbook.reports.prose import passages
from standbook.reports.word.drawings import ZOOM, drawn
from standbook.reports.word.formulas import as_word_equation

THE_RECORD = "This copy is for editing. The PDF of the same run is the record."
_TEXT_WIDTH_MM, _MOST_HEIGHT_MM, _MM_PER_UNIT = 170, 190, 170 / 660
_ACCENT = RGBColor(0x1F, 0x6B, 0x4D)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _clean(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)


def _text_of(cell: Cell) -> str:
    return cell.text if isinstance(cell, Value) else cell


def _add_field(paragraph: WordParagraph, instruction: str, shown: str) -> None:
    field = OxmlElement("w:fldSimple", {qn("w:instr"): instruction})
    run = paragraph.add_run(shown)
    paragraph._p.append(field)
    field.append(run._r)


def _add_symbol(paragraph: WordParagraph, term: Term) -> None:
    base, _, suffix = term.figures[0].title.symbol.partition("_")
    paragraph.add_run(base + term.primes).italic = True
    paragraph.add_run(suffix).font.subscript = True


def _width_needed(texts: Sequence[str]) -> float:
    """In letters: room for the column's longest word, and some more if it is wordy."""
    longest_word = max((len(word) for text in texts for word in text.split()), default=0)
    return min(longest_word, 14) + 4 + min(max(map(len, texts)), 80) / 10


class _Writer:
    def __init__(self, contents: Contents, content_of: Callable[[str], bytes]) -> None:
        self._content_of = content_of
        self.document = document = docx.Document()
        properties = document.core_properties
        properties.title = _clean(f"{contents.project_name}: {contents.title}")[:255]
        properties.author, properties.comments = f"Standbook {contents.software_version}", THE_RECORD
        page = document.sections[0]
        page.page_width, page.page_height = Mm(210), Mm(297)
        page.left_margin = page.right_margin = Mm(20)
        for name in ("Title", "Subtitle", "Heading 1", "Heading 2", "Heading 3", "Caption"):
            document.styles[name].font.color.rgb = _ACCENT
        document.styles["Normal"].font.name, document.styles["Normal"].font.size = "Calibri", Pt(10.5)
        document.styles["Caption"].paragraph_format.keep_with_next = True
        document.styles["Caption"].paragraph_format.space_before = Pt(10)
        small = document.styles.add_style("Table Text", WD_STYLE_TYPE.PARAGRAPH)
        small.base_style, small.font.size, small.paragraph_format.space_after = document.styles["Normal"], Pt(9), Pt(1)
        small.paragraph_format.space_before = Pt(2)
        # Looking a style up by its name for each paragraph would be most of the time.
        self._style_ids = {each.name: each.style_id for each in document.styles}
        footer = page.footer.paragraphs[0]
        footer.add_run(f"{'CONFIDENTIAL · ' * contents.is_confidential}Run {contents.run_sha256[:16]} · Page ")
        _add_field(footer, "PAGE", "1")

    def paragraph(self, text: str = "", style: str | None = None, *, lead: str = "") -> WordParagraph:
        paragraph = self.document.add_paragraph()
        paragraph._p.style = style and self._style_ids[style]
        if lead:
            paragraph.add_run(_clean(lead)).bold = True
        paragraph.add_run(_clean(text))
        return paragraph

    def _label(self, text: str) -> None:
        if text:
            self.paragraph(lead=text).paragraph_format.keep_with_next = True

    def _caption(self, series: str, number: str, title: str) -> None:
        caption = self.paragraph("E" if series == "Equation" else f"{series} ", "Caption")
        _add_field(caption, f"SEQ {series} \\* ARABIC", number)
        caption.add_run(_clean(f". {title}"))

    def table(self, columns: Sequence[Column], rows: Sequence[Sequence[str]], bold: Sequence[int] = ()) -> None:
        """`bold` gives rows by their places. If the first is among them, it is the heading."""
        table = self.document.add_table(0, len(columns), "Table Grid")
        needs = [*map(_width_needed, zip(*rows, strict=True))]
        page = sum(each.width for each in table.columns)
        for of_table, need in zip(table.columns, needs, strict=False):
            of_table.width = Emu(int(page * need / sum(needs)))
        for place, texts in enumerate(rows):
            row = table.add_row()
            if place == 0 and 0 in bold:
                row._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
            for cell, column, text in zip(row.cells, columns, texts, strict=True):
                paragraph = cell.paragraphs[0]
                paragraph._p.style = self._style_ids["Table Text"]
                paragraph.add_run(_clean(text)).bold = place in bold or None
                if column.numeric:
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        self.paragraph(style="Table Text")

    def facts(self, rows: Sequence[tuple[str, Cell]]) -> None:
        units = (f" {cell.figure.unit}" if isinstance(cell, Value) else "" for _, cell in rows)
        texts = [(label, (_text_of(cell) + unit).strip()) for (label, cell), unit in zip(rows, units, strict=True)]
        self.table([Column(""), Column("")], texts)

    def _picture(self, content: bytes, description: str, mm_per_pixel: float = _MM_PER_UNIT / ZOOM) -> None:
        with Image.open(io.BytesIO(content)) as image:
            scale = min(mm_per_pixel, _TEXT_WIDTH_MM / image.width, _MOST_HEIGHT_MM / image.height)
            shape = self.paragraph().add_run().add_picture(io.BytesIO(content), Mm(image.width * scale))
        shape._inline.docPr.set("descr", _clean(description))

    def _equation(self, number: int, figure: Figure) -> None:
        name, line = figure.title, worked(figure)
        self._caption(
            "Equation", str(number), f"{name.label}{f', in {figure.unit}' * bool(str(figure.unit))} ({name.source})"
        )
        self.paragraph()._p.append(as_word_equation(equation_mathml(figure)))
        legend = self.paragraph(style="Table Text")
        for each in line.meanings:
            _add_symbol(legend, each.term)
            legend.add_run(_clean(f": {each.label}{f' ({each.unit})' * bool(each.unit)}. "))
        values = self.paragraph(f"Worked{f' for {line.case}' * bool(line.case)}: ", "Table Text")
        for term, value in (
            *((each.term, f"{each.value}; ") for each in line.meanings if each.value),
            (Term((figure,)), line.result),
        ):
            _add_symbol(values, term)
            values.add_run(f" = {value}")

    def block(self, numbered: Numbered) -> None:
        block, number = numbered.block, numbered.number
        match block:
            case Heading():
                self.paragraph(f"{number} {block.text}".strip(), f"Heading {block.level}")
            case Paragraph():
                self._label(block.label)
                for passage in passages(block.text):
                    if passage.tag == "p":
                        self.paragraph("\n".join(passage.lines))
                    for place, line in enumerate(passage.lines if passage.tag != "p" else (), passage.start):
                        self.paragraph(
                            *((line, "List Bullet") if passage.tag == "ul" else (f"{place}.\t{line}", "List"))
                        )
            case Notice():
                self.paragraph(block.text, lead="" if block.tone == "note" else f"{block.tone.capitalize()}. ")
            case Facts():
                self._label(block.title)
                self.facts(block.rows)
            case DataTable():
                self._caption("Table", number, block.title)
                headings = [f"{each.heading}\n{each.unit}".strip() for each in block.columns]
                rows = [headings, *([*map(_text_of, row)] for row in [*block.rows, block.footer] if row)]
                self.table(block.columns, rows, [0, len(rows) - 1] if block.footer else [0])
                if block.note:
                    self.paragraph(block.note, "Table Text")
            case Chart() | Map():
                self._caption("Figure", number, block.title)
                for each in drawn(block):
                    self._picture(each, block.title)
            case Picture():
                self._caption("Figure", number, block.title)
                if pixels := redrawn(self._content_of(block.file))[1]:
                    self._picture(pixels, block.title, _MM_PER_UNIT)
                else:
                    self.paragraph(f"See the attached file {block.file}.")
            case Equations():
                for place, figure in enumerate(block.figures, 1):
                    self._equation(place, figure)


def render_docx(contents: Contents, content_of: Callable[[str], bytes]) -> bytes:
    """`content_of` gives an attached file's bytes from its name."""
    writer = _Writer(contents, content_of)
    writer.paragraph(contents.project_name, "Title")
    writer.paragraph(contents.title, "Subtitle")
    writer.facts(
        [
            ("Methodology", contents.standard),
            *contents.cover,
            ("Calculated with", f"Standbook {contents.software_version}"),
            ("Run, SHA-256", contents.run_sha256),
        ]
    )
    for caution in (THE_RECORD, *contents.cautions):
        writer.paragraph(caution)
    for place, each in enumerate(outline(contents.chapters)):
        number = f"Annex {each.number}" if each.chapter.role == "annex" else each.number
        title = f"{number} {each.chapter.title}{f' ({each.chapter.clause})' * bool(each.chapter.clause)}".strip()
        writer.paragraph(title, "Heading 1").paragraph_format.page_break_before = place < 2 or None
        for block in each.blocks:
            writer.block(block)
    buffer = io.BytesIO()
    writer.document.save(buffer)
    return buffer.getvalue()
