"""Tables 5, 9 and 15: the categories, and the rating that they add up to."""

from standbook.figures.figure import Figure, equation, named
from standbook.figures.functions import maximum, minimum, sum_of
from standbook.figures.units import PERCENT
from standbook.monitoring.risk.pages.page import Source, risk_page
from standbook.monitoring.risk.scores.external import politics, stakeholders, tenure
from standbook.monitoring.risk.scores.internal import finance, longevity, management, opportunity
from standbook.monitoring.risk.scores.natural import natural
from standbook.monitoring.risk.scores.points import Score, rounded_up
from standbook.monitoring.risk.standard import LEAST_RATING, RATING, table
from standbook.quantifying.inputs import Inputs, once
from standbook.quantifying.project import Scope

INTERNAL = (management, finance, opportunity, longevity)
EXTERNAL = (tenure, stakeholders, politics)


@once
def internal(scope: Scope, inputs: Inputs) -> Score:
    terms = [each(scope, inputs).total for each in INTERNAL]
    return Score(terms, named(sum_of(terms), "Internal risk", "R_internal", table(5)))


@once
def external(scope: Scope, inputs: Inputs) -> Score:
    terms = [each(scope, inputs).total for each in EXTERNAL]
    return Score(terms, named(sum_of(terms), "External risk", "R_external", table(9)))


@once
def overall(scope: Scope, inputs: Inputs) -> Score:
    terms = [each(scope, inputs).total for each in (internal, external, natural)]
    return Score(terms, named(sum_of(terms), "Sum of the risks", "R", table(15)))


@equation("Risk rating", "b", unit=PERCENT, source=RATING)
def _rating(points: Figure) -> Figure:
    # A project has failed long before 100, but no buffer can take more than everything.
    return minimum(maximum(rounded_up(points), LEAST_RATING), 100).counted_in(PERCENT)


def typed_rating(scope: Scope, inputs: Inputs) -> Figure:
    return inputs.number(risk_page(scope).rating_pct, "b_Verra")


@once
def _of_the_project(scope: Scope, inputs: Inputs) -> Figure:
    if risk_page(scope).source.require() is Source.VERRA:
        return named(rounded_up(typed_rating(scope, inputs)), "Risk rating", "b", RATING)
    return _rating(overall(scope, inputs).total)


def risk_rating(scope: Scope, inputs: Inputs) -> Figure:
    """A project that fails the tool has a rating too. It is `risk_checks` that make it ineligible."""
    return _of_the_project(scope.project.scope, inputs)
