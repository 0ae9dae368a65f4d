"""The annex of equations: the standard's own in its order, and then the general formulas."""

import re
from collections.abc import Sequence

from standbook.documents.blocks import Chapter, Equations, Paragraph, figures_in
from standbook.figures.citation import Citation, Publication
from standbook.figures.figure import Figure
from standbook.figures.graph import Graph
from standbook.figures.operations import Op
from standbook.figures.typeset import equation_mathml

_SUMS = (Op.SUM, Op.ADD, Op.TOTAL, Op.GROUP_TOTAL)


def figures_behind(chapters: Sequence[Chapter]) -> list[Figure]:
    graph = Graph(figure for chapter in chapters for figure in figures_in(chapter.blocks))
    return [figure for figure in graph.figures if figure.name]


def _is_plain(figure: Figure, source: Citation) -> bool:
    """It stays in the trace, unless it is a sum to which the standard gives a number."""
    if not all(each.name or not each.operands for each in figure.operands):
        return False
    is_numbered = source.clause.startswith("equation") and not figure.title.label.endswith(", all years")
    return figure.op in (Op.SAME, Op.PICK, Op.CUMULATIVE) or (figure.op in _SUMS and not is_numbered)


def _shape(figure: Figure) -> str:
    """A general formula, such as a standard error's, is the same for every pool."""
    return "" if figure.name else f"{figure.op}({','.join(map(_shape, figure.operands))})"


def _in_order(source: Citation) -> list[str]:
    return [each.zfill(4) for each in re.findall(r"\d+|[A-Za-z§]+", source.clause.replace("equations", "equation"))]


def equations_chapter(standard: Publication, chapters: Sequence[Chapter]) -> Chapter:
    own, general = dict[tuple[Citation, str], Figure](), dict[object, Figure]()
    for figure in figures_behind(chapters):
        # What cites no clause is a conversion of units or a plain sum.
        if not (figure.operands and (source := figure.title.source)) or _is_plain(figure, source):
            continue
        if source.publication == standard:
            own.setdefault((source, re.sub("<mn>[^<]*</mn>", "", equation_mathml(figure))), figure)
        else:
            general.setdefault((source, figure.op, *map(_shape, figure.operands)), figure)
    figures = [own[key] for key in sorted(own, key=lambda key: _in_order(key[0]))] + list(general.values())
    intro = (
        "These are typeset from the calculation itself, and plain sums are left to the trace. The numbers with an E "
        "are this annex's own, and the standard's number or clause follows each title. "
        "The subscript t is the year of the project, a the age of a "
        "stand, i a row of a table, p a plot, h a stratum and v a vintage; j runs over like terms, such as activities, "
        "strata or products. A table read at a point, as in Y(a), is interpolated in a straight line. "
        "if(x < y, a, b) is a where x is less than y, and otherwise b. A prime tells two quantities of one kind apart."
    )
    return Chapter("Equations", [Paragraph(intro), Equations(figures)], role="annex")
