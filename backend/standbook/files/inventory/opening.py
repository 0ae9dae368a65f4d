"""The top of a field file: its headings, and what each is taken to be."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from standbook.files.errors import FileError
from standbook.files.inventory.dialects import FORESTGEO, Dialect, dialect_of
from standbook.files.inventory.guessing import STATED, Guess, class_in, folded, guess_all, guess_in_trees
from standbook.files.tables.headings import heading_key
from standbook.files.tables.layout import Layout, as_utf8, layout_of
from standbook.files.tables.sheets import Cell, Settings
from standbook.files.tables.spaced import is_spaced, with_tabs
from standbook.forest.inventory.spec import Source

_UNHEADED = re.compile(r"column([a-z]{1,2})")
# ForestGEO's standard is mm from 10 mm up, but some of its sites keep cm. Hardly any tree reaches this in cm.
_ONLY_IN_MM = 250


@dataclass(frozen=True)
class OpenFile:
    content: bytes
    settings: Settings
    layout: Layout
    headings: list[str]
    """The layout's, with a name for each that is blank or repeated, so that the user can speak of it."""
    guesses: list[Guess]
    dialect: Dialect
    role: str
    warnings: list[str]

    def has(self, *quantities: str) -> bool:
        return any(each.quantity in quantities for each in self.guesses)

    def heading_at(self, position: int) -> str:
        return self.headings[position] if position < len(self.headings) else unheaded(position)


def unheaded(position: int) -> str:
    high, low = divmod(position, 26)
    return f"column {chr(64 + high) if high else ''}{chr(65 + low)}"


def open_file(source: Source, role: str, content: bytes) -> OpenFile:
    settings = Settings(source.decimal, source.sheet, source.encoding)
    stated = set(map(heading_key, source.columns))
    content, notice = as_utf8(content, source.name, settings)
    seen: dict[Cell, str | None] = {}

    def recognise(cell: Cell) -> str | None:
        if cell not in seen:
            text = str(cell)
            is_word = isinstance(cell, str) and len(text) < 60 and (text[:1].isalpha() or bool(class_in(text)))
            is_stated = is_word and heading_key(text) in stated
            seen[cell] = text if is_stated else guess_in_trees(text, role).quantity if is_word else None
        return seen[cell]

    layout = layout_of(content, source.name, recognise, settings)
    if is_spaced(content, layout, recognise):
        content = with_tabs(content, source.name, recognise)
        layout = layout_of(content, source.name, recognise, settings)
    for line in layout.above:
        if len({recognise(cell) for cell in line.cells} & {"plot", "dbh", "piece_diameter"}) > 1:
            raise FileError(
                f"{source.name}, row {line.number}: another table begins here. Give each a file of its own."
            )
    named = (at + 1 for at in range(len(layout.headings), 200) if heading_key(unheaded(at)) in stated)
    if any(map(_UNHEADED.fullmatch, stated)) and not layout.separator:
        more = [""] * (max(named, default=0) - len(layout.headings))
        layout = replace(layout, headings=layout.headings + more, units=layout.units + more)
    headings = [
        unheaded(at) if not each else f"{each}, {unheaded(at)}" if each in layout.headings[:at] else each
        for at, each in enumerate(layout.headings)
    ]
    dialect = dialect_of([*map(folded, headings)])
    guesses = guess_all(headings, layout.units, role, source.columns, dialect)
    file = OpenFile(content, settings, layout, headings, guesses, dialect, role, [notice] if notice else [])
    _refuse_side_by_side(file)
    return _as_its_values_show(file)


def _refuse_side_by_side(file: OpenFile) -> None:
    """Plots and sizes that are both headed twice. Where the plots agree row by row, it is one table after all."""
    if file.role != "trees":
        return
    names = [re.sub(r"(\.+|_)\d+$", "", each) for each in file.layout.headings]
    kinds = [guess_in_trees(each, file.role).quantity for each in names]
    plots = [at for at, each in enumerate(kinds) if each == "plot"]
    for first, second in pairwise(plots):
        has_sizes = all({"dbh", "volume"} & set(each) for each in (kinds[first:second], kinds[second:]))
        is_again = folded(names[first]) == folded(names[second]) and file.guesses[second].rank != STATED
        if has_sizes and is_again and list(file.layout.column(first)) != list(file.layout.column(second)):
            raise FileError(
                f"{file.layout.name} has two tables side by side, the second from {unheaded(second)}. "
                "Put one beneath the other, or give each a file of its own."
            )


def _as_its_values_show(file: OpenFile) -> OpenFile:
    guesses, warnings = list(file.guesses), list(file.warnings)
    for at, each in enumerate(guesses):
        if each.rank == STATED:
            continue
        if file.dialect is FORESTGEO and each.quantity == "dbh" and not each.meaning:
            sizes = [
                float(cell) for cell in map(str, file.layout.column(at)) if re.fullmatch(r"[1-9]\d*(\.\d+)?", cell)
            ]
            if sizes and min(sizes) >= 10 and max(sizes) >= _ONLY_IN_MM:
                guesses[at] = each._replace(meaning="dbh_mm")
                warnings.append("Its diameters are read in mm, as ForestGEO's standard has them.")
        # Beside a count, a column headed dead may count the dead.
        if each.quantity in ("is_dead", "is_alive") and file.has("tree_count", "tally"):
            guesses[at] = Guess()
    return replace(file, guesses=guesses, warnings=warnings)
