"""A Polars expression for one tree as a spreadsheet formula, so that no biomass equation is written twice."""

import json
import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

import polars as pl

from standbook.figures.numerals import plain

Term = str | float | bool | None
"""A formula, or what is known without the tree's measurements."""

_OPERATORS: dict[str, tuple[str, Callable[[Any, Any], Term]]] = {
    "Plus": ("+", operator.add),
    "Minus": ("-", operator.sub),
    "Multiply": ("*", operator.mul),
    "TrueDivide": ("/", operator.truediv),
    "Lt": ("<", operator.lt),
    "LtEq": ("<=", operator.le),
    "Eq": ("=", operator.eq),
}


class UntranslatableError(ValueError):
    """Polars does not promise to describe an expression in the same way in each of its versions."""


def as_formula(expression: pl.Expr, columns: Mapping[str, Term]) -> str:
    try:
        return _text(_term(json.loads(expression.meta.serialize(format="json")), columns))
    except (KeyError, ArithmeticError, RecursionError) as error:
        raise UntranslatableError(str(error)) from None


def _text(term: Term) -> str:
    if term is None:
        raise UntranslatableError("A coefficient is missing.")
    return term if isinstance(term, str) else plain(term) if term >= 0 else f"({plain(term)})"


def _term(node: Any, columns: Mapping[str, Term]) -> Term:
    match node:
        case {"Column": name}:
            return columns[name]
        case {"Literal": {"Dyn": held} | {"Scalar": held}}:
            ((kind, value),) = held.items()
            return None if kind == "Null" else value if kind == "Boolean" else float(value)
        case {"Ternary": {"predicate": test, "truthy": chosen, "falsy": otherwise}}:
            if isinstance(known := _term(test, columns), str):
                return f"IF({known},{_text(_term(chosen, columns))},{_text(_term(otherwise, columns))})"
            return _term(chosen if known else otherwise, columns)
        case {"BinaryExpr": {"left": left, "op": name, "right": right}}:
            return _binary(name, _term(left, columns), _term(right, columns))
        case {"Function": {"input": arguments, "function": function}}:
            return _call(function, [_term(each, columns) for each in arguments])
    raise UntranslatableError(str(node)[:80])


def _binary(name: str, left: Term, right: Term) -> Term:
    if name == "And" and not isinstance(left, str):
        return right if left else False
    sign, operate = _OPERATORS[name]
    if left is None or right is None:
        return None
    if not (isinstance(left, str) or isinstance(right, str)):
        return operate(left, right)
    return left if sign in "*/" and right == 1 else f"({_text(left)}{sign}{_text(right)})"


def _call(function: Any, arguments: list[Term]) -> Term:
    if function == "FillNull":
        return arguments[1] if arguments[0] is None else arguments[0]
    if None in arguments:
        return None
    texts = [*map(_text, arguments)]
    match function:
        case "Negate":
            return f"(-{texts[0]})"
        case "Exp":
            return f"EXP({texts[0]})"
        case "Log":
            return f"LN({texts[0]})" if arguments[1] == math.e else f"LOG({','.join(texts)})"
        case {"Pow": "Sqrt"}:
            return f"SQRT({texts[0]})"
        case {"Pow": "Generic"}:
            return f"POWER({','.join(texts)})"
    raise UntranslatableError(str(function))
