"""Where each figure's cells are."""

from dataclasses import dataclass, field

from xlsxwriter.utility import xl_rowcol_to_cell

from standbook.figures.axis import Axis
from standbook.figures.figure import Figure
from standbook.figures.origins import Entered

SUMMARY, INPUTS, TABLES, PLOTS, STRATA, YEARS, VINTAGES, SERIES, TOTALS = SHEETS = (
    "Summary",
    "Inputs",
    "Input tables",
    "Plots",
    "Strata",
    "Years",
    "Vintages",
    "Other series",
    "Totals",
)
CAPTIONS = ("Figure", "Of", "Unit", "Clause or source")
"""What is said of each figure, before its values."""
_TOP = 2
_BY_AXIS = {"plot": PLOTS, "stratum": STRATA, "year": YEARS, "vintage": VINTAGES}
_MOST_ACROSS = 300


@dataclass(eq=False)
class Block:
    """Figures over one axis: in rows where it runs across, and otherwise in columns."""

    sheet: str
    axis: Axis | None
    figures: list[Figure] = field(default_factory=list)
    top: int = 0

    @property
    def is_across(self) -> bool:
        return self.axis is None or (self.sheet in (YEARS, VINTAGES, STRATA) and len(self.axis) <= _MOST_ACROSS)

    @property
    def height(self) -> int:
        return 1 + len(self.figures) if self.is_across else len(CAPTIONS) + len(self.axis or ())

    def cell(self, slot: int, position: int) -> tuple[int, int]:
        """Slot −1 holds the axis's labels, and the positions before 0 hold the captions."""
        along = len(CAPTIONS) + position
        return (self.top + 1 + slot, along) if self.is_across else (self.top + along, 1 + slot)


def _is_unbroken(axis: Axis) -> bool:
    return axis.labels == tuple(range(axis.labels[0], axis.labels[-1] + 1))


def _sheet_for(figure: Figure) -> str:
    axis = figure.axis
    is_entered = isinstance(figure.origin, Entered)
    if axis is None:
        return INPUTS if figure.origin else TOTALS
    if is_entered:
        return TABLES
    sheet = _BY_AXIS.get(axis.name, SERIES)
    return SERIES if sheet in (YEARS, VINTAGES) and not _is_unbroken(axis) else sheet


class Layout:
    def __init__(self) -> None:
        self._blocks: dict[tuple[str, Axis | None], Block] = {}
        self._slots: dict[Figure, tuple[Block, int]] = {}

    def __contains__(self, figure: Figure) -> bool:
        return figure in self._slots

    def add(self, figure: Figure) -> None:
        """Figures of one axis that are added in turn lie side by side."""
        sheet = _sheet_for(figure)
        # All series by year share one row of years, however many of them each covers.
        key = sheet, None if sheet in (YEARS, VINTAGES) else figure.axis
        block = self._blocks.setdefault(key, Block(sheet, figure.axis))
        if key[1] is None and block.axis and figure.axis:
            ends = block.axis.labels + figure.labels
            block.axis = Axis(block.axis.name, tuple(range(min(ends), max(ends) + 1)))
        self._slots[figure] = block, len(block.figures)
        block.figures.append(figure)

    def blocks(self) -> list[Block]:
        """Stacks them down their sheets. No address is right before this."""
        tops = dict.fromkeys(SHEETS, _TOP)
        for block in self._blocks.values():
            block.top = tops[block.sheet]
            tops[block.sheet] += block.height + 2
        return list(self._blocks.values())

    def cell(self, figure: Figure, position: int, *, of_label: bool = False) -> tuple[int, int]:
        block, slot = self._slots[figure]
        offset = figure.labels[0] - block.axis.labels[0] if block.axis and block.sheet in (YEARS, VINTAGES) else 0
        return block.cell(-1 if of_label else slot, position + offset)

    def address(self, sheet: str, *ends: tuple[Figure, int], of_labels: bool = False) -> str:
        """One cell, or the range between two, as a formula on `sheet` writes it."""
        own = self._slots[ends[0][0]][0].sheet
        cells = ":".join(xl_rowcol_to_cell(*self.cell(*end, of_label=of_labels)) for end in ends)
        return cells if own == sheet else f"'{own}'!{cells}" if " " in own else f"{own}!{cells}"
