"""Each operation of the graph as a spreadsheet formula."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from standbook.figures.figure import Figure, leaf
from standbook.figures.functions import sum_of
from standbook.figures.graph import Graph
from standbook.figures.numerals import plain
from standbook.figures.operations import LIMIT_TOLERANCE, RANK_TOLERANCE, Op, Values
from standbook.figures.origins import Given, Name
from standbook.figures.units import NO_UNIT
from standbook.reports.workbook.layout import Layout

_SIGNS = {Op.ADD: "+", Op.SUBTRACT: "-", Op.MULTIPLY: "*", Op.DIVIDE: "/", Op.SUM: "+"}
_FUNCTIONS = {Op.POWER: "POWER", Op.EXP: "EXP", Op.FLOOR: "INT", Op.MODULO: "MOD", Op.MINIMUM: "MIN", Op.MAXIMUM: "MAX"}
# These read their operands as ranges, or more than once.
_NEED_CELLS = (Op.TOTAL, Op.GROUP_TOTAL, Op.CUMULATIVE, Op.LOOKUP, Op.CONVOLVE, Op.CHANGE)
# A formula has at most 8,192 characters, and a person reads far fewer.
_MOST_TERMS, _MOST_INLINED = 100, 12
_LOOSE, _PRODUCT, _TIGHT = range(3)


class Formulas:
    """Gives cells to every named figure, and to the working that would not fit in a formula."""

    def __init__(self, roots: Iterable[Figure]) -> None:
        self.layout = Layout()
        self.figures = Graph(roots).figures
        self.names: dict[Figure, Name] = {}
        self._terms: dict[Figure, list[Figure]] = {}
        self._groups: dict[object, Figure] = {}
        self._ranked: dict[Figure, list[list[Figure]]] = {}
        self._own: dict[Figure, Callable[[str, int], str]] = {}
        users: dict[Figure, Name] = {}
        for figure in reversed(self.figures):
            name = users[figure] = figure.name or users[figure]
            users |= dict.fromkeys(
                figure.operands, replace(name, label=f"Working: {name.label.removeprefix('Working: ')}")
            )
        sizes: dict[Figure, int] = {}
        for figure in self.figures:
            self._prepare(figure, users)
            sizes[figure] = sum(1 if each in self.layout else sizes[each] for each in figure.operands) or 1
            if figure.name or sizes[figure] > _MOST_INLINED or figure.op in (Op.LOOKUP, Op.CONVOLVE, Op.RANKED):
                self._place(figure, users[figure])

    def _place(self, figure: Figure, name: Name) -> Figure:
        if figure not in self.layout:
            self.layout.add(figure)
            self.names[figure] = name
        return figure

    def _prepare(self, figure: Figure, users: dict[Figure, Name]) -> None:
        operands, name = figure.operands, users[figure]
        if figure.op in _NEED_CELLS or len(operands) > _MOST_INLINED:
            for operand in operands:
                self._place(operand, users[operand])
        if figure.op is Op.SUM and len(operands) > _MOST_TERMS:
            parts = (sum_of(operands[start : start + _MOST_TERMS]) for start in range(0, len(operands), _MOST_TERMS))
            self._terms[figure] = [self._place(each, replace(name, label=f"Part of: {name.label}")) for each in parts]
        elif figure.op is Op.GROUP_TOTAL and (key := (operands[0].axis, figure.positions)) not in self._groups:
            called = Name(f"Number of its {figure.axis.name if figure.axis else 'group'}", "h", None, name.subject)
            numbers = leaf(np.array(figure.positions) + 1.0, key[0], NO_UNIT, called, Given("In the order listed."))
            self._groups[key] = self._place(numbers, called)
        elif figure.op is Op.RANKED:
            self._prepare_ranking(figure, name)

    def _prepare_ranking(self, figure: Figure, name: Name) -> None:
        """Copies the levels and their sizes side by side, and beside them the size reached at each level."""

        def copied(original: Figure, label: str, values: Values | None = None) -> Figure:
            spread = np.broadcast_to(original.values if values is None else values, figure.values.shape)
            subject = original.name.subject if original.name else ()
            return self._place(
                Figure(Op.SAME, (original,), spread, figure.axis, original.unit),
                Name(f"{label}: {name.label}", "", name.source, subject),
            )

        count = len(figure.operands) // 2
        levels = [copied(each, "Level to rank") for each in figure.operands[1 : 1 + count]]
        sizes = [copied(each, "Its size") for each in figure.operands[1 + count :]]
        reached = []
        for level, size in zip(levels, figure.operands[1 + count :], strict=True):
            below = np.sum(
                [(other.values <= level.values) * own.values for other, own in zip(levels, sizes, strict=True)], axis=0
            )
            reached.append(copied(size, "Size up to that level", below))
            self._own[reached[-1]] = partial(self._size_up_to, level, levels, sizes)
        self._ranked[figure] = [levels, sizes, reached]

    def _size_up_to(self, level: Figure, levels: list[Figure], sizes: list[Figure], sheet: str, at: int) -> str:
        is_within = f"{self._side_by_side(sheet, levels, at)}<={self._operand(sheet, level, at)}"
        return f"SUMPRODUCT(({is_within})*{self._side_by_side(sheet, sizes, at)})"

    def _side_by_side(self, sheet: str, figures: list[Figure], at: int) -> str:
        return self.layout.address(sheet, (figures[0], at), (figures[-1], at))

    def _span(self, sheet: str, series: Figure, last: int | None = None, *, of_labels: bool = False) -> str:
        end = len(series.values) - 1 if last is None else last
        return self.layout.address(sheet, (series, 0), (series, end), of_labels=of_labels)

    def of(self, sheet: str, figure: Figure, at: int) -> str:
        """The formula of one value, for a cell on `sheet`."""
        return self._own[figure](sheet, at) if figure in self._own else self._expression(sheet, figure, at)[0]

    def _operand(self, sheet: str, figure: Figure, at: int, at_least: int = _LOOSE) -> str:
        text, strength = self._term(sheet, figure, at)
        return text if strength >= at_least else f"({text})"

    def _term(self, sheet: str, figure: Figure, at: int) -> tuple[str, int]:
        at = at if figure.axis else 0
        if figure in self.layout:
            return self.layout.address(sheet, (figure, at)), _TIGHT
        return self._expression(sheet, figure, at)

    def _expression(self, sheet: str, figure: Figure, at: int) -> tuple[str, int]:
        operands = self._terms.get(figure, figure.operands)

        def parts(at_least: int = _LOOSE) -> list[str]:
            return [self._operand(sheet, each, at, at_least) for each in operands]

        match figure.op:
            case Op.LEAF:
                return plain(figure.value), _TIGHT if figure.value >= 0 else _LOOSE
            case Op.SAME:
                return self._term(sheet, operands[0], at)
            case Op.NEGATE:
                return f"-{parts(_TIGHT)[0]}", _LOOSE
            case Op.IF_BELOW:
                value, limit, below, otherwise = parts(_PRODUCT)
                margin = "" if limit == "0" else f"-{LIMIT_TOLERANCE:.0E}*ABS({limit})"
                return f"IF({value}<{limit}{margin},{below},{otherwise})", _TIGHT
            case Op.SHARE:
                part, whole = parts(_TIGHT)
                return f"IF({whole}=0,0,{part}/{whole})", _TIGHT
            case Op.PICK:
                position = figure.positions[at]
                return ("0", _TIGHT) if position < 0 else self._term(sheet, operands[0], position)
            case op if op in _SIGNS:
                strength = _PRODUCT if op in (Op.MULTIPLY, Op.DIVIDE) else _LOOSE
                rest = (self._operand(sheet, each, at, strength + 1) for each in operands[1:])
                return _SIGNS[op].join([self._operand(sheet, operands[0], at, strength), *rest]), strength
            case op if op in _FUNCTIONS:
                return f"{_FUNCTIONS[op]}({','.join(parts())})", _TIGHT
        return self._along_series(sheet, figure, at)

    def _along_series(self, sheet: str, figure: Figure, at: int) -> tuple[str, int]:
        series = figure.operands[0]
        match figure.op:
            case Op.TOTAL | Op.CUMULATIVE:
                return f"SUM({self._span(sheet, series, at if figure.op is Op.CUMULATIVE else None)})", _TIGHT
            case Op.GROUP_TOTAL:
                groups = self._span(sheet, self._groups[series.axis, figure.positions])
                return f"SUMIF({groups},{at + 1},{self._span(sheet, series)})", _TIGHT
            case Op.CHANGE:
                return f"{self._operand(sheet, series, at + 1)}-{self._operand(sheet, series, at)}", _LOOSE
            case Op.LOOKUP:
                return self._lookup(sheet, series, self._operand(sheet, figure.operands[1], at)), _TIGHT
            case Op.CONVOLVE:
                first = figure.labels.index(1)
                terms = (
                    self._operand(sheet, series, start)
                    + "*"
                    + self._operand(sheet, figure.operands[1], first + at - start)
                    for start in range(first, at + 1)
                )
                return "+".join(terms) or "0", _LOOSE
            case Op.RANKED:
                levels, sizes, reached = (self._side_by_side(sheet, each, at) for each in self._ranked[figure])
                rank = f"MIN(MAX({self._operand(sheet, series, at)},1),SUM({sizes}))*(1-{RANK_TOLERANCE:.0E})"
                return f"SMALL({levels},1+SUMPRODUCT(--({reached}<{rank})))", _TIGHT
        raise NotImplementedError(figure.op)

    def _lookup(self, sheet: str, table: Figure, point: str) -> str:
        knots = self._span(sheet, table, of_labels=True)
        values = self._span(sheet, table)
        found = self._operand(sheet, table, 0)
        if (count := len(table.values)) > 1:
            row = f"MIN(MATCH({point},{knots},1),{count - 1})"
            (x0, x1), (y0, y1) = ((f"INDEX({each},{row})", f"INDEX({each},{row}+1)") for each in (knots, values))
            found = f"{y0}+({y1}-{y0})*({point}-{x0})/({x1}-{x0})"
        return f"IF(OR({point}<{table.labels[0]},{point}>{table.labels[-1]}),NA(),{found})"
