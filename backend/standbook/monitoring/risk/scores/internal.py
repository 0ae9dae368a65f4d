"""Tables 1 to 4."""

from standbook.figures.figure import Figure, constant, leaf
from standbook.figures.functions import if_below, maximum, sum_of
from standbook.figures.origins import Given, Name
from standbook.figures.units import NO_UNIT, YEAR
from standbook.monitoring.risk.pages.internal import Alternative
from standbook.monitoring.risk.pages.page import risk_page
from standbook.monitoring.risk.scores.points import Score, Scoring, banded, exceeds, require_evidence
from standbook.monitoring.risk.standard import table
from standbook.quantifying.inputs import Inputs, once
from standbook.quantifying.pages.description import described
from standbook.quantifying.project import Scope
from standbook.questions.problems import InputError, Problem, Severity

_ALTERNATIVES = dict(zip(Alternative, (8, 6, 4, 0, -2, -4), strict=True))
_CENTURY = 100


@once
def management(scope: Scope, inputs: Inputs) -> Score:
    page, scoring = risk_page(scope).management, Scoring("Management", "PM", table(1))
    terms = [
        scoring.if_so(page.unproven_species, 2, "Unproven species", "a"),
        scoring.if_so(page.needs_guarding, 2, "Need for guarding", "b"),
        scoring.if_so(page.lacks_skills, 2, "Missing skills", "c"),
        scoring.if_so(page.far_away, 2, "Distant managers", "d"),
        scoring.if_so(page.late_loss_report, 2, "Late report of a loss", "e"),
        scoring.reduction(
            page.carbon_experience, page.carbon_experience_evidence, "Experience of carbon projects", "h"
        ),
    ]
    if page.farming.require():
        terms += [
            scoring.if_so(page.untrained_farmers, 2, "Untrained farmers", "f"),
            scoring.if_so(page.unwarned_farmers, 2, "Farmers unaware of lower yields", "g"),
            scoring.reduction(page.training, page.training_evidence, "Training plan", "i"),
        ]
    return scoring.score(terms)


@once
def finance(scope: Scope, inputs: Inputs) -> Score:
    page, scoring = risk_page(scope).finance, Scoring("Financial viability", "FV", table(2))
    payback = inputs.number(page.payback_years, "T_payback")
    secured, on_call = inputs.number(page.secured_pct, "F_secured"), inputs.number(page.callable_pct, "F_call")
    require_evidence(page.callable_evidence)
    # Funding on call takes points off the shortfall alone, and none off a slow payback.
    shortfall = banded(secured, (15, 40, 80), (3, 2, 1, 0)) - banded(secured + on_call, (80,), (0, 2))
    return scoring.score(
        [
            scoring.term(sum_of([exceeds(payback, each) for each in (4, 7, 10)]), "Time to break even", "payback"),
            scoring.term(maximum(shortfall, 0), "Funding not yet secured", "funding"),
        ]
    )


def crediting_years(scope: Scope) -> int:
    page = described(scope)
    if not (years := page.years(scope)):
        raise InputError([Problem(page.location, "The project's duration is needed for its risk.", Severity.MISSING)])
    return years


@once
def _crediting_period(scope: Scope, inputs: Inputs) -> Figure:
    name = Name("Crediting period", "T_crediting")
    return leaf(crediting_years(scope), None, YEAR, name, Given("The years that the project quantifies."))


def _protection(scope: Scope, inputs: Inputs) -> Figure | None:
    """The term of the legal protection, which three tables ask about."""
    page = risk_page(scope).longevity
    if not page.bound.require():
        return None
    require_evidence(page.bound_evidence)
    return inputs.number(page.bound_years, "T_legal")


def protection_terms(scope: Scope, inputs: Inputs, scoring: Scoring, for_a_century: float = 0) -> list[Figure]:
    """Two points off if it lasts the crediting period. A table may take more off for a century."""
    if not (term := _protection(scope, inputs)):
        return []
    points = if_below(term, _crediting_period(scope, inputs), constant(0), constant(-2))
    if for_a_century:
        points = if_below(term, _CENTURY, points, constant(for_a_century))
    return [scoring.term(points, f"Legal protection, in {scoring.label.lower()}", "legal")]


@once
def opportunity(scope: Scope, inputs: Inputs) -> Score:
    page, scoring = risk_page(scope).opportunity, Scoring("Opportunity cost", "OC", table(3))
    if page.subsistence.require():
        require_evidence(page.communities_gain_evidence)
        cost = scoring.chosen(page.communities_gain, {True: 0, False: 8}, "Effect on communities", "communities")
    else:
        cost = scoring.chosen(page.alternative, _ALTERNATIVES, "Value of the best other use", "NPV")
    terms = [cost, *protection_terms(scope, inputs, scoring, for_a_century=-4)]
    if not page.supported.hidden:
        terms.append(scoring.reduction(page.supported, page.supported_evidence, "Support for income forgone", "k"))
    return scoring.score(terms)


@once
def longevity(scope: Scope, inputs: Inputs) -> Score:
    page, scoring = risk_page(scope).longevity, Scoring("Longevity", "PL", table(4))
    years, term = inputs.number(page.years, "T_longevity"), _protection(scope, inputs)
    count = years.counted_in(NO_UNIT)
    points = 25 - count / 5
    if not page.short_contracts.require() and term:
        points = if_below(term, _CENTURY, if_below(term, years, points, 25 - count / 4), constant(0))
    return scoring.score([scoring.term(points, "Shortness of the commitment", "years")])
