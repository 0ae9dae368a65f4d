"""Answers moved at random, far enough to cross a standard's thresholds, and the figures that stand for them."""

from contextlib import suppress

from standbook.figures.figure import CalculationError
from standbook.figures.graph import Graph
from standbook.figures.origins import Entered, Measured
from standbook.monitoring.pages.periods import PERIODS
from standbook.quantifying.calculating import quantify
from standbook.quantifying.what_if import targets, with_change

CHANGES_PCT = ("-100", "-90", "-50", "+150", "+900")


def plan_and_last_period(project):
    periods = [scope.members[0].value for scope in project.scopes(PERIODS)]
    return [quantify(project, period) for period in ("", *periods[-1:])]


def input_figures(result):
    """What was entered or measured, by a name that is the same in another run."""
    found = {}
    for figure in Graph(result.totals.values()).figures:
        if isinstance(figure.origin, Entered | Measured):
            place = figure.origin.place if isinstance(figure.origin, Entered) else figure.origin.quantity
            found.setdefault((place, figure.name.full_label, figure.name.symbol), []).append(figure)
    return found


def movable(result):
    """The answers that a workbook has cells for."""
    places = {place for place, *_ in input_figures(result)}
    return [each for each in targets(result.project, result.period) if each.label in places]


def moved(result, key, change_pct):
    """None where the answer cannot take that value."""
    with suppress(ValueError, CalculationError):
        (target,) = (each for each in targets(result.project, result.period) if each.key == key)
        return quantify(with_change(target, change_pct, is_relative=True), result.period)
    return None


def moved_at_random(result, draw, count):
    """The result with that many answers moved, and those answers with their changes."""
    changes = {}
    for target in draw.sample(found := movable(result), len(found)):
        if len(changes) < count and (again := moved(result, target.key, change := draw.choice(CHANGES_PCT))):
            result, changes[target.label] = again, float(change)
    return result, changes


def recomputed_like(result, other):
    """The totals from `result`'s own graph, given the inputs of `other`."""
    theirs = input_figures(other)
    changes = {
        figure: alike.values
        for name, figures in input_figures(result).items()
        for figure, alike in zip(figures, theirs.get(name, figures), strict=False)
    }
    again = Graph(result.totals.values()).recompute(changes)
    return {name: float(again.get(each, each.values)[0]) for name, each in result.totals.items()}
