"""One field file as a table of quantities in metric units."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import polars as pl

from standbook.files.inventory.dates import read_dates
from standbook.files.inventory.guessing import Guess, guess, guess_all
from standbook.files.inventory.vocabulary import QUANTITIES
from standbook.files.tables.frames import read_body
from standbook.files.tables.headings import heading_key
from standbook.files.tables.layout import Layout, as_utf8, layout_of
from standbook.files.tables.sheets import Cell, Settings
from standbook.forest.inventory.findings import FieldTable, Findings, Rule
from standbook.forest.inventory.spec import Source


@dataclass(frozen=True)
class OpenFile:
    content: bytes
    settings: Settings
    layout: Layout
    guesses: list[Guess]
    notice: str

    def has(self, *quantities: str) -> bool:
        return any(each.quantity in quantities for each in self.guesses)


def open_file(source: Source, role: str, content: bytes) -> OpenFile:
    settings = Settings(source.decimal, source.sheet, source.encoding)
    stated = set(map(heading_key, source.columns))
    content, notice = as_utf8(content, source.name, settings)
    seen: dict[Cell, str | None] = {}

    def recognise(cell: Cell) -> str | None:
        if cell not in seen:
            is_word = isinstance(cell, str) and len(cell) < 60 and cell[:1].isalpha()
            seen[cell] = (
                (str(cell) if heading_key(str(cell)) in stated else guess(str(cell), role).quantity)
                if is_word
                else None
            )
        return seen[cell]

    layout = layout_of(content, source.name, recognise, settings)
    return OpenFile(content, settings, layout, guess_all(layout.headings, layout.units, role, source.columns), notice)


def read_table(
    file: OpenFile,
    wanted: Collection[str],
    findings: Findings,
    day_first: bool | None = None,
    codes: Collection[str] = (),
) -> FieldTable | None:
    """The wanted quantities that the file has. None if the meaning of one of them has to be asked."""
    layout = file.layout
    positions = _positions(file, wanted, findings)
    if positions is None:
        return None
    if file.notice:
        findings.note(layout.name, file.notice, "warning")
    numbers = {name: at for name, at in positions.items() if QUANTITIES[name].units}
    texts = {name: at for name, at in positions.items() if name not in numbers}
    body = read_body(file.content, layout, texts, numbers, file.settings, codes)
    meanings = {name: file.guesses[at].meaning or "" for name, at in numbers.items()}
    factors = {name: (QUANTITIES[name].units or {})[meaning][1] for name, meaning in meanings.items()}
    frame = body.frame
    for name, factor in factors.items():
        # One at a time and in place, so that the memory of each serves the next.
        column = frame.drop_in_place(name).rechunk()
        frame.insert_column(frame.width, column if factor == 1 else column * factor)
    table = FieldTable(layout.name, frame, {name: layout.headings[at] for name, at in positions.items()}, factors)
    for quantity, cells in body.unreadable.items():
        findings.add(table, quantity, cells, "This is not a number.")
    table = _with_derived(table, meanings.get("slope"), findings)
    return _with_dates(table, day_first, findings) if table.has("measured_on") else table


def _positions(file: OpenFile, wanted: Collection[str], findings: Findings) -> dict[str, int] | None:
    positions: dict[str, int] = {}
    name = file.layout.name
    headings = file.layout.headings
    before = findings.count("error")
    settled = {each.quantity for each in file.guesses if each.meaning}
    for at, (quantity, meaning) in enumerate(file.guesses):
        if quantity is None or quantity not in wanted or (meaning is None and quantity in settled):
            continue
        label = QUANTITIES[quantity].label
        if meaning is None:
            options = ", ".join(QUANTITIES[quantity].units or ())
            findings.note(
                name, f"{label}: its unit is not stated. Say which it is: {options}; or ignore.", column=headings[at]
            )
        elif quantity in positions:
            message = f"{label}: “{headings[positions[quantity]]}” gives this too. Say which column to ignore."
            findings.note(name, message, column=headings[at])
        positions.setdefault(quantity, at)
    return positions if findings.count("error") == before else None


def _with_derived(table: FieldTable, slope_meaning: str | None, findings: Findings) -> FieldTable:
    frame, headings = table.frame, dict(table.headings)
    if table.has("plot_radius"):
        findings.check(table, [Rule(pl.col("plot_radius") <= 0, "plot_radius", "A radius must be more than 0.")])
        circle = math.pi * pl.col("plot_radius") ** 2
        frame = frame.with_columns(
            plot_area=pl.col("plot_area").fill_null(circle) if table.has("plot_area") else circle
        )
        headings.setdefault("plot_area", headings["plot_radius"])
    if table.has("slope"):
        angle = pl.col("slope").radians() if slope_meaning == "slope_deg" else (pl.col("slope") / 100).arctan()
        frame = frame.with_columns(slope_factor=1 / angle.cos())
        headings["slope_factor"] = headings["slope"]
    return replace(table, frame=frame, headings=headings)


def _with_dates(table: FieldTable, day_first: bool | None, findings: Findings) -> FieldTable:
    """No estimate rests on a plot's date, so one that cannot be read is left out with a warning."""
    texts = table.frame["measured_on"].drop_nulls().unique()
    dates, is_ambiguous = read_dates(texts.to_list(), day_first)
    read = pl.col("measured_on").replace_strict(
        texts, pl.Series(dates, dtype=pl.Date), default=None, return_dtype=pl.Date
    )
    cause = "It could be day first or month first: say which." if is_ambiguous else "It is not a date that can be read."
    if None in dates:
        is_lost = read.is_null() & (pl.col("measured_on").str.strip_chars() != "")
        findings.check(table, [Rule(is_lost, "measured_on", f"This date is not used. {cause}", "warning")])
    return replace(table, frame=table.frame.with_columns(read))
