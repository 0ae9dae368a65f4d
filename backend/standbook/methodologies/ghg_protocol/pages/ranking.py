"""The order that the barrier matrix suggests (6.1.3). It decides which pages are needed, and no tonnes."""

from standbook.methodologies.ghg_protocol.pages.barriers import Barriers, Importance, Level, alternatives
from standbook.quantifying import Scope

WEIGHT = {Importance.HIGH: 3, Importance.MEDIUM: 2, Importance.LOW: 1}
POINTS = {Level.NONE: 0, Level.LOW: 1, Level.MEDIUM: 2, Level.HIGH: 3}


def barrier_scores(scope: Scope) -> dict[str, int]:
    """Importance × level, summed for each alternative and lowest first. Empty until the matrix is full."""
    scores = dict.fromkeys((each.value for each in alternatives(scope)), 0)
    for barrier in scope.page(Barriers).barriers:
        for alternative in scores:
            importance = barrier.importance.value
            level = barrier.levels.of(alternative)
            if importance is None or level is None:
                return {}
            scores[alternative] += WEIGHT[importance] * POINTS[level]
    return dict(sorted(scores.items(), key=lambda pair: pair[1]))


def tied_for_lowest(scope: Scope) -> list[str]:
    scores = barrier_scores(scope)
    return [alternative for alternative, score in scores.items() if score == min(scores.values())]
