"""The performance standard procedure (chapter 7)."""

from collections.abc import Iterator
from typing import Annotated

from standbook.figures import PERCENT
from standbook.methodologies.ghg_protocol.pages.procedure import Procedure, why_not
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.quantifying import Scope
from standbook.questions import Ask, Choice, Entry, Number, Page, Problem, Text


class Stringency(Choice):
    MOST_STRINGENT = "most_stringent", "Most stringent"
    WEIGHTED_MEAN = "weighted_mean", "Weighted mean"
    MEDIAN = "median", "Median"
    LOWER_PERCENTILE = "lower_percentile", "Lower percentile"
    UPPER_PERCENTILE = "upper_percentile", "Upper percentile"


def _percentile(label: str, usual: float) -> Ask:
    return Ask(label, clause=GHG.section("7.1.3"), unit=PERCENT, above=50, at_most=100, default=usual, sourced=False)


class PerformanceStandard(Page):
    lower_percentile: Annotated[Number, _percentile("Lower percentile", 75.0)]
    upper_percentile: Annotated[Number, _percentile("Upper percentile", 90.0)]
    stringency: Annotated[Entry[Stringency], Ask("Stringency level", clause=GHG.section("7.1.4"))]
    justification: Annotated[
        Text, Ask("Why this level", "Weigh the law, recent investment and trends in management.", long=True)
    ]

    def why_not_needed(self, scope: Scope) -> str:
        return why_not(scope, Procedure.PERFORMANCE_STANDARD)

    def problems(self, scope: Scope) -> Iterator[Problem]:
        lower, upper = self.lower_percentile.value, self.upper_percentile.value
        if lower is not None and upper is not None and upper <= lower:
            yield self.upper_percentile.error("Must be above the lower percentile.")
