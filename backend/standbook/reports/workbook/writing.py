"""Writes the sheets. Text is only ever written as text, so nothing that a user typed can become a formula."""

import io
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import xlsxwriter

from standbook import __version__
from standbook.chapters.binding import run_sha256
from standbook.figures.figure import Figure
from standbook.figures.origins import Entered, Measured
from standbook.files.tables.writing import write_frame
from standbook.monitoring.measuring import measurements_behind
from standbook.quantifying.methodology import methodology_of
from standbook.quantifying.quantification import Quantification
from standbook.reports.workbook import layout
from standbook.reports.workbook.formulas import Formulas
from standbook.reports.workbook.layout import CAPTIONS, SHEETS, SUMMARY, Block
from standbook.reports.workbook.trees import FIRST_ROW, HEADINGS, TreeSheet

MOST_TREE_ROWS = 20_000
_ABOUT = {
    layout.INPUTS: "Single numbers. Those in blue were entered, and those in black are published or fixed.",
    layout.TABLES: "The tables that were entered. Their years and ages are fixed.",
    layout.PLOTS: "Each plot, on a hectare.",
    layout.STRATA: "Each stratum.",
    layout.YEARS: "By year of the project, each figure beneath those that it is made of.",
    layout.VINTAGES: "By calendar year.",
    layout.SERIES: "Working by row, age or verification.",
    layout.TOTALS: "Single calculated numbers, each beneath those that it is made of.",
}
_OVER_NUMBERS = {"bold": True, "bg_color": "#e7f1eb", "text_wrap": True, "valign": "top", "align": "right"}
_TOTALS = {"project": "Project", "baseline": "Baseline", "net": "Net", "buffer": "Buffer", "issuable": "Issuable"}
_NOTES = (
    "Every calculated cell is a formula. Change a blue input, and the totals follow.",
    "What shapes the calculation is fixed: methods, dates, the class of a stratum, Student's t, and what a growth "
    "model "
    "or the optimiser gave. The checks are not rerun. For those, change the project folder and quantify it.",
    "A live tree's weight follows its measurements. Predicted heights, trees per hectare, dead trees, boles and trees "
    "with cull are values.",
)


@dataclass(frozen=True)
class Workbook:
    content: bytes
    tree_files: dict[str, bytes]
    """As CSV, by a name, the inventories that have too many rows for a sheet."""


def build_workbook(result: Quantification[Any]) -> Workbook:
    formulas = Formulas(result.totals.values())
    sheets = dict[str, TreeSheet]()
    files = {}
    for number, found in enumerate(measurements_behind(result), 1):
        inventory = found.stocks.inventory
        if inventory.trees is not None and inventory.trees.height <= MOST_TREE_ROWS:
            sheets[found.spec.key] = TreeSheet.of(f"Trees {number}", found.name, found.spec, inventory, inventory.trees)
        elif inventory.trees is not None:
            files[f"trees-{found.scope.members[0].value}.csv"] = write_frame(inventory.tree_rows())
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        # With a fixed date, the same result gives the same bytes.
        book.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC), "comments": f"Standbook {__version__}"})
        writer = _Writer(book, formulas, sheets)
        blocks = formulas.layout.blocks()
        writer.summary(result, list(files))
        for title in SHEETS[1:]:
            if own := [each for each in blocks if each.sheet == title]:
                writer.figures(title, own)
        for each in sheets.values():
            writer.trees(each)
    return Workbook(buffer.getvalue(), files)


def _text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    # XlsxWriter would take a text between these tags for markup of its own.
    sheet.write_string(row, column, text[:32_000] + (" " if text.startswith("<r>") else ""), style)


class _Writer:
    def __init__(self, book: Any, formulas: Formulas, trees: dict[str, TreeSheet]) -> None:
        self._book, self._formulas, self._trees = book, formulas, trees
        self._title = book.add_format({"bold": True, "font_size": 14, "font_color": "#14452f"})
        self._head = book.add_format({"bold": True, "bg_color": "#e7f1eb", "text_wrap": True, "valign": "top"})
        self._over_numbers = book.add_format(_OVER_NUMBERS)
        self._muted = book.add_format({"font_color": "#56615b"})
        self._caption = book.add_format({"font_color": "#56615b", "text_wrap": True, "valign": "top"})
        self._input = book.add_format({"font_color": "#0000c0", "bg_color": "#fffbe6"})
        self._large, self._small = (book.add_format({"num_format": each}) for each in ("#,##0.00", "0.00000"))

    def _sheet(self, name: str, title: str, about: str) -> Any:
        sheet = self._book.add_worksheet(name)
        _text(sheet, 0, 0, title, self._title)
        _text(sheet, 1, 0, about, self._muted)
        sheet.set_landscape()
        return sheet

    def summary(self, result: Quantification[Any], tree_files: list[str]) -> None:
        project, address = result.project, self._formulas.layout.address
        scope = methodology_of(project).monitoring.name_of(project, result.period) if result.period else "Ex ante"
        sheet = self._sheet(SUMMARY, project.name, f"{project.methodology.title} · {scope}")
        sheet.set_column(0, 0, 18)
        sheet.set_column(1, 6, 17)
        for column, heading in enumerate(("In t CO₂e", *_TOTALS.values())):
            _text(sheet, 3, column, heading, self._over_numbers if column else self._head)
        _text(sheet, 4, 0, "Total", self._head)
        for column, name in enumerate(_TOTALS, 1):
            total = result.totals[name]
            series = getattr(result.outcome, name)
            sheet.write_formula(4, column, f"={address(SUMMARY, (total, 0))}", self._large, total.value)
            self._book.define_name(f"{name}_total_tco2e", f"={SUMMARY}!${'ABCDEF'[column]}$5")
            for place, value in enumerate(series.values.tolist()):
                _text(sheet, 5 + place, 0, series.axis.describe(place).capitalize())
                sheet.write_formula(5 + place, column, f"={address(SUMMARY, (series, place))}", self._large, value)
        beyond = [
            f"Over {MOST_TREE_ROWS:,} tree rows are in a file, and their plots' totals are values: {each}."
            for each in tree_files
        ]
        notes = [*_NOTES, *beyond, project.notice, f"Standbook {__version__}, run {run_sha256(result)}"]
        for row, note in enumerate(filter(None, notes), 6 + len(result.outcome.net.values)):
            sheet.merge_range(row, 0, row, 5, "", self._caption)
            _text(sheet, row, 0, note, self._caption)
            sheet.set_row(row, 15 * (1 + len(note) // 100))

    def figures(self, title: str, blocks: list[Block]) -> None:
        sheet = self._sheet(title, title, _ABOUT[title])
        if blocks[0].is_across:
            for column, width in enumerate((52, 26, 12, 36 if blocks[0].axis else 70)):
                sheet.set_column(column, column, width)
            sheet.set_column(len(CAPTIONS), len(CAPTIONS) + max(len(each.axis or [0]) for each in blocks), 15)
            sheet.freeze_panes(blocks[0].top + 1 if len(blocks) == 1 else 0, 1)
        else:
            sheet.set_column(0, max(len(each.figures) for each in blocks), 24)
        for block in blocks:
            self._labels(sheet, block)
            for slot, figure in enumerate(block.figures):
                self._captions(sheet, block, slot, figure)
                self._values(sheet, title, figure)

    def _labels(self, sheet: Any, block: Block) -> None:
        for place, caption in enumerate(CAPTIONS, -len(CAPTIONS)):
            _text(sheet, *block.cell(-1, place), caption, self._head)
        if (axis := block.axis) is None:
            _text(sheet, *block.cell(-1, 0), "Value", self._over_numbers)
            return
        numbered = self._book.add_format(_OVER_NUMBERS | {"num_format": f'"{axis.name.capitalize()} "0'})
        for row, height in enumerate(() if block.is_across else (48, 32, 16, 80), block.top):
            sheet.set_row(row, height)
        for place, label in enumerate(axis.labels):
            if axis.names:
                _text(sheet, *block.cell(-1, place), axis.text(place), self._over_numbers)
            else:
                sheet.write_number(*block.cell(-1, place), label, numbered)

    def _captions(self, sheet: Any, block: Block, slot: int, figure: Figure) -> None:
        name, origin = self._formulas.names[figure], figure.origin
        sources = [str(name.source or "")]
        if isinstance(origin, Entered):
            sources += [origin.place, origin.stated_source]
        elif origin:
            sources.append(origin.note)
        captions = (name.label, ", ".join(name.subject), str(figure.unit), " · ".join(filter(None, sources)))
        styles = (
            (None if figure.name else self._muted, *[self._muted] * 3)
            if block.is_across
            else (self._head, *[self._caption] * 3)
        )
        for place, (caption, style) in enumerate(zip(captions, styles, strict=True), -len(CAPTIONS)):
            # A blank would let the text before it run on over the cell.
            _text(sheet, *block.cell(slot, place), caption or " ", style)

    def _values(self, sheet: Any, title: str, figure: Figure) -> None:
        origin = figure.origin
        style = self._small if 0 < abs(figure.values).max() < 1 else self._large
        trees = self._trees.get(origin.inventory) if isinstance(origin, Measured) else None
        for place, value in enumerate(figure.values.tolist()):
            cell = self._formulas.layout.cell(figure, place)
            text = None
            if figure.operands:
                text = self._formulas.of(title, figure, place)
            elif trees and isinstance(origin, Measured):
                text = trees.plot_total(origin.quantity, figure.labels[place])
            if text is None:
                sheet.write_number(*cell, value, self._input if isinstance(origin, Entered | Measured) else None)
            else:
                sheet.write_formula(*cell, f"={text}", style, value)

    def trees(self, trees: TreeSheet) -> None:
        sheet = self._sheet(trees.title, f"Trees: {trees.name}", "Every row of its tree files. Weights are dry matter.")
        sheet.set_column(0, len(HEADINGS), 14)
        sheet.set_row(FIRST_ROW - 1, 32)
        sheet.freeze_panes(FIRST_ROW, 0)
        formulas = trees.formulas()
        for column, (name, heading) in enumerate(HEADINGS.items()):
            _text(sheet, FIRST_ROW - 1, column, heading, self._head)
            for place, value in enumerate(trees.rows[name].to_list()):
                if (place, name) in formulas:
                    sheet.write_formula(FIRST_ROW + place, column, f"={formulas[place, name]}", self._large, value)
                elif isinstance(value, str):
                    _text(sheet, FIRST_ROW + place, column, value)
                elif value is not None and abs(value) < float("inf"):
                    sheet.write_number(FIRST_ROW + place, column, value, None if name == "row" else self._input)
