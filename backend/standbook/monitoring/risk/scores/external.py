"""Tables 6 to 8."""

from standbook.monitoring.risk.pages.external import Disputed, Inside, Intervention, Nearby, Wetland
from standbook.monitoring.risk.pages.page import risk_page
from standbook.monitoring.risk.scores.internal import protection_terms
from standbook.monitoring.risk.scores.points import Score, Scoring, banded, require_evidence
from standbook.monitoring.risk.standard import table
from standbook.quantifying.inputs import Inputs, once
from standbook.quantifying.project import Scope

_INTERVENTIONS = {Intervention.EXPROPRIATED: 10, Intervention.CHANGED: 5, Intervention.NONE: 0}
_DISPUTES = {Disputed.MUCH: 10, Disputed.LITTLE: 5, Disputed.NONE: 0}
_WETLANDS = {Wetland.NO: 0, Wetland.SAFE: 0, Wetland.EXPOSED: 5}
_INSIDE = {Inside.MOST: 0, Inside.FEW: 10, Inside.NOBODY: 0}
_NEARBY = {Nearby.ENOUGH: 0, Nearby.FEW: 5, Nearby.NOBODY: 0}


@once
def tenure(scope: Scope, inputs: Inputs) -> Score:
    page, scoring = risk_page(scope).tenure, Scoring("Land tenure", "LT", table(6))
    require_evidence(page.wetland_evidence)
    terms = [
        scoring.if_so(page.split_rights, 2, "Rights held apart from ownership", "rights"),
        scoring.chosen(page.intervention, _INTERVENTIONS, "Intervention by government", "state"),
        scoring.chosen(page.ownership_disputes, _DISPUTES, "Disputes over ownership", "owners"),
        scoring.chosen(page.use_disputes, _DISPUTES, "Disputes over access or use", "users"),
        scoring.chosen(page.wetland, _WETLANDS, "Exposure of a wetland", "wetland"),
        *protection_terms(scope, inputs, scoring),
    ]
    if not page.resolving.hidden:
        terms.append(scoring.reduction(page.resolving, page.resolving_evidence, "Work to settle disputes", "o"))
    return scoring.score(terms)


@once
def stakeholders(scope: Scope, inputs: Inputs) -> Score:
    page, scoring = risk_page(scope).stakeholders, Scoring("Stakeholders", "SE", table(7))
    if not page.reliant.require():
        return scoring.score([scoring.if_so(page.reliant, 0, "Reliance on the land", "reliance")])
    return scoring.score(
        [
            scoring.chosen(page.inside, _INSIDE, "Consultation on the land", "inside"),
            scoring.chosen(page.nearby, _NEARBY, "Consultation around it", "nearby"),
        ]
    )


@once
def politics(scope: Scope, inputs: Inputs) -> Score:
    page, scoring = risk_page(scope).politics, Scoring("Political risk", "PC", table(8))
    # The workbook ends the third band at 0.18 and so leaves a gap with no points. These are the text's limits.
    points = banded(inputs.number(page.governance, "WGI"), (-0.79, -0.32, 0.19, 0.82), (6, 4, 2, 1, 0))
    return scoring.score(
        [
            scoring.term(points, "Weakness of governance", "governance"),
            scoring.reduction(page.committed, page.committed_evidence, "National climate policy", "f"),
        ]
    )
