"""A figure's equation as MathML, read off the same graph that calculated it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from itertools import chain
from typing import NamedTuple

from standbook.figures.figure import Figure
from standbook.figures.numerals import plain
from standbook.figures.operations import Op

_TERM, _FACTOR, _ATOM = 1, 2, 3


@dataclass(frozen=True)
class _Where:
    """The subscripts in force: a position in the series (the axis's own letter if None), and a summand."""

    position: str | None = None
    member: str = ""
    primes: Mapping[Figure, str] = field(default_factory=dict)


class Term(NamedTuple):
    """One symbol of an equation. Under a sum over j it stands for several figures."""

    figures: tuple[Figure, ...]
    primes: str = ""
    """What tells it from an earlier term with the same symbol."""

    @property
    def label(self) -> str:
        labels = list(dict.fromkeys(each.title.label for each in self.figures))
        return ", ".join(labels[:4]) + " and others" * (len(labels) > 4)


def terms_of(figure: Figure) -> list[Term]:
    """Those of its right-hand side. No two have one symbol, and none has the left-hand side's."""
    used, terms = Counter([figure.title.symbol]), []
    primes: dict[Figure, str] = {}
    for figures in dict.fromkeys(_groups(figure)):
        symbol = figures[0].title.symbol
        if all(each in primes for each in figures):
            continue
        terms.append(Term(figures, "′" * used[symbol]))
        primes |= dict.fromkeys(figures, terms[-1].primes)
        used[symbol] += 1
    return terms


def _groups(figure: Figure) -> list[tuple[Figure, ...]]:
    operands = figure.operands
    parts: list[list[tuple[Figure, ...]]] = [[(each,)] if each.name else _groups(each) for each in operands]
    if figure.op is Op.RANKED:
        half = (len(parts) + 1) // 2
        return [*parts[0], *_side_by_side(parts[1:half]), *_side_by_side(parts[half:])]
    if figure.op in (Op.SUM, Op.MINIMUM, Op.MAXIMUM) and _members(operands, _Where()):
        return _side_by_side(parts)
    return [group for part in parts for group in part]


def _side_by_side(members: Sequence[list[tuple[Figure, ...]]]) -> list[tuple[Figure, ...]]:
    return [tuple(dict.fromkeys(chain(*groups))) for groups in zip(*members, strict=False)]


def equation_mathml(figure: Figure) -> str:
    primes = {each: term.primes for term in terms_of(figure) for each in term.figures}
    right, _ = _expression(figure, _Where(primes=primes))
    return _math(_symbol(figure, _Where()) + _mo("=") + right)


def symbol_mathml(figure: Figure, primes: str = "") -> str:
    return _math(_symbol(figure, _Where(primes={figure: primes})), display="inline")


def _math(content: str, display: str = "block") -> str:
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML" display="{display}">{_row(content)}</math>'


def _row(content: str) -> str:
    return f"<mrow>{content}</mrow>"


def _mo(sign: str) -> str:
    return f"<mo>{escape(sign)}</mo>"


def _mi(text: str) -> str:
    return f"<mi>{escape(text)}</mi>"


def _mn(number: float) -> str:
    return f"<mn>{plain(number).replace('-', '−')}</mn>"


def _bracketed(content: str, left: str = "(", right: str = ")") -> str:
    stretchy = "true" if "<mfrac>" in content or "<munder" in content else "false"
    return _row(f'<mo stretchy="{stretchy}">{left}</mo>{content}<mo stretchy="{stretchy}">{right}</mo>')


def _call(name: str, *arguments: str) -> str:
    return _row(_mi(name) + _bracketed(_mo(",").join(arguments)))


def _sigma(below: str, above: str = "") -> str:
    if above:
        return f"<munderover>{_mo('∑')}{_row(below)}{_row(above)}</munderover>"
    return f"<munder>{_mo('∑')}{_row(below)}</munder>"


def _position(figure: Figure, where: _Where) -> str:
    if figure.axis is None:
        return ""
    return _mi(figure.axis.letter) if where.position is None else where.position


def _symbol(figure: Figure, where: _Where) -> str:
    base, _, suffix = figure.title.symbol.partition("_")
    if figure.axis is not None and figure.title.symbol == figure.axis.letter:
        return _position(figure, where)
    base += where.primes.get(figure, "")
    parts = [f"<mtext>{escape(suffix)}</mtext>" if suffix else "", where.member, _position(figure, where)]
    subscript = "<mtext>,</mtext>".join(filter(None, parts))
    return f"<msub>{_mi(base)}{_row(subscript)}</msub>" if subscript else _mi(base)


def _operand(figure: Figure, where: _Where, at_least: int = 0) -> str:
    text, strength = (_symbol(figure, where), _ATOM) if figure.name else _expression(figure, where)
    return text if strength >= at_least else _bracketed(text)


def _members(figures: Sequence[Figure], where: _Where, at_least: int = 0) -> str | None:
    """One term with the subscript j, where the figures are written alike; else None."""
    written = {_operand(figure, replace(where, member=_mi("j")), at_least) for figure in figures}
    return written.pop() if len(written) == 1 else None


def _expression(figure: Figure, where: _Where) -> tuple[str, int]:
    """The right-hand side for this figure, and how tightly it binds."""
    operands = figure.operands

    def part(position: int, at_least: int = 0) -> str:
        return _operand(operands[position], where, at_least)

    match figure.op:
        case Op.LEAF:
            return _mn(figure.value), _ATOM if figure.value >= 0 else _TERM
        case Op.SAME:
            return _inherited(operands[0], where)
        case Op.ADD:
            return part(0) + _mo("+") + part(1), _TERM
        case Op.SUBTRACT:
            return part(0) + _mo("−") + part(1, _FACTOR), _TERM
        case Op.NEGATE:
            return _mo("−") + part(0, _FACTOR), _TERM
        case Op.MULTIPLY:
            return part(0, _FACTOR) + _mo("×") + part(1, _FACTOR), _FACTOR
        case Op.DIVIDE | Op.SHARE:
            return f"<mfrac>{_row(part(0))}{_row(part(1))}</mfrac>", _FACTOR
        case Op.POWER if operands[1].op is Op.LEAF and not operands[1].name and operands[1].value == 0.5:
            return f"<msqrt>{_row(part(0))}</msqrt>", _ATOM
        case Op.POWER:
            return f"<msup>{_row(part(0, _ATOM))}{_row(part(1))}</msup>", _ATOM
        case Op.EXP:
            return _call("exp", part(0)), _ATOM
        case Op.FLOOR:
            return _bracketed(part(0), "⌊", "⌋"), _ATOM
        case Op.MODULO:
            return _call("mod", part(0), part(1)), _ATOM
        case Op.MINIMUM | Op.MAXIMUM:
            name = "min" if figure.op is Op.MINIMUM else "max"
            if member := _members(operands, where):
                return f"<msub>{_mi(name)}{_mi('j')}</msub>{_bracketed(member)}", _ATOM
            return _call(name, *(_operand(operand, where) for operand in operands)), _ATOM
        case Op.SUM:
            if member := _members(operands, where, _FACTOR):
                return _sigma(_mi("j")) + member, _TERM
            return _mo("+").join(_operand(operand, where) for operand in operands), _TERM
        case Op.IF_BELOW:
            return _call("if", part(0) + _mo("<") + part(1), part(2), part(3)), _ATOM
        case Op.RANKED:
            each = replace(where, member=_mi("j"))
            return _call("ranked", part(0), _operand(operands[1], each), _operand(operands[-1], each)), _ATOM
    return _along_series(figure, where)


def _inherited(operand: Figure, where: _Where) -> tuple[str, int]:
    return (_symbol(operand, where), _ATOM) if operand.name else _expression(operand, where)


def _along_series(figure: Figure, where: _Where) -> tuple[str, int]:
    """Operations that read their operand at other positions than the one being calculated."""
    series = figure.operands[0]
    now = _position(figure, where)

    def series_at(position: str | None, at_least: int = _FACTOR) -> str:
        return _operand(series, replace(where, position=position), at_least)

    match figure.op:
        case Op.TOTAL:
            return _sigma(_position(series, _Where())) + series_at(None), _TERM
        case Op.GROUP_TOTAL:
            return _sigma(_position(series, _Where()) + _mo("∈") + now) + series_at(None), _TERM
        case Op.CUMULATIVE:
            return _sigma(_mi("k") + _mo("≤") + now) + series_at(_mi("k")), _TERM
        case Op.CHANGE:
            return series_at(now) + _mo("−") + series_at(now + "<mtext>−</mtext>" + _mn(1)), _TERM
        case Op.PICK if figure.axis is None:
            return series_at(_mn(series.labels[figure.positions[0]])), _FACTOR
        case Op.PICK if series.axis and figure.axis and series.axis.names and series.axis.name != figure.axis.name:
            return _inherited(series, replace(where, position=None))
        case Op.PICK:
            return _inherited(series, replace(where, position=now))
        case Op.LOOKUP:
            return _row(series_at("", _ATOM) + _bracketed(_operand(figure.operands[1], where))), _ATOM
        case Op.CONVOLVE:
            age = now + "<mtext>−</mtext>" + _mi("k") + "<mtext>+</mtext>" + _mn(1)
            by_age = _operand(figure.operands[1], replace(where, position=age), _FACTOR)
            return _sigma(_mi("k") + _mo("=") + _mn(1), now) + series_at(_mi("k")) + _mo("×") + by_age, _TERM
    raise NotImplementedError(figure.op)
