"""Tables 10, 11, 13 and 14."""

from dataclasses import dataclass

from standbook.figures.figure import Figure, named
from standbook.figures.functions import sum_or_nothing
from standbook.figures.origins import Name
from standbook.figures.units import NO_UNIT
from standbook.monitoring.risk.pages.hazards import (
    Adaptation,
    Coast,
    Defence,
    Degree,
    Frequency,
    Hazard,
    Loss,
    MayWorsen,
)
from standbook.monitoring.risk.pages.page import risk_page
from standbook.monitoring.risk.scores.climate import climate_factor, sea_level_impact
from standbook.monitoring.risk.scores.points import Score, banded, given, require_evidence
from standbook.monitoring.risk.standard import SEA_LEVEL, table
from standbook.quantifying.inputs import Inputs, once
from standbook.quantifying.project import Scope

# Tables 10 and 13 are alike. Their first cell has no points, since it fails the project. The checks do that, and the
# highest score stands in so that there is still a figure to show.
_POINTS = {
    Loss.CATASTROPHIC: (30, 30, 20, 5, 4),
    Loss.DEVASTATING: (30, 20, 5, 4, 3),
    Loss.MAJOR: (20, 5, 4, 3, 2),
    Loss.MINOR: (5, 4, 3, 2, 1),
    Loss.INSIGNIFICANT: (4, 3, 2, 1, 1),
    Loss.NONE: (0, 0, 0, 0, 0),
}
_DEFENCES = {Defence.NONE: 1, Defence.PREVENTION: 0.5, Defence.RECORD: 0.5, Defence.BOTH: 0.25}
_ADAPTATIONS = dict(zip(Adaptation, (1, 0.5, 0.5, 0.6, 0.25), strict=True))
_COASTAL_LOSSES_FROM = dict(zip(Loss, (11, 9, 7, 5, 3, 0), strict=True))


@dataclass(frozen=True)
class HazardScore:
    name: str
    history: Figure
    mitigation: Figure
    total: Figure
    is_climatic: bool


def name_of(hazard: Hazard) -> str:
    return hazard.location.trail[-1]


def _hazard(hazard: Hazard) -> HazardScore:
    subject = (name_of(hazard),)
    points = _POINTS[hazard.loss.require()][list(Frequency).index(hazard.frequency.require())]
    require_evidence(hazard.defence_evidence)
    history = given(points, Name("Likelihood and size", "LS", table(10), subject), hazard.loss, hazard.frequency)
    mitigation = given(_DEFENCES[hazard.defence.require()], Name("Mitigation", "M", table(10), subject), hazard.defence)
    total = named(history * mitigation, "Risk from a hazard", "NR_hazard", table(11))
    is_climatic = hazard.climatic.require() if isinstance(hazard, MayWorsen) else True
    return HazardScore(name_of(hazard), history, mitigation, total, is_climatic)


@once
def hazards(scope: Scope, inputs: Inputs) -> list[HazardScore]:
    """Those that exist on the land."""
    return [_hazard(each) for each in risk_page(scope).hazards if each.loss.require() is not Loss.NONE]


def coastal_loss(coast: Coast) -> Loss:
    states = (coast.degradation, coast.flooding, coast.erosion, coast.salt)
    degrees = sum(list(Degree).index(each.require()) for each in states)
    return next(loss for loss, least in _COASTAL_LOSSES_FROM.items() if degrees >= least)


def _sea_level(scope: Scope, inputs: Inputs) -> Figure:
    page = risk_page(scope)
    if not page.coastal.require():
        return given(0, Name("Sea level rise", "SLR", SEA_LEVEL), page.coastal)
    coast = page.coast
    points = banded(sea_level_impact(scope, inputs), (2, 3, 4, 5), _POINTS[coastal_loss(coast)][::-1])
    require_evidence(coast.adaptation_evidence)
    name = Name("Adaptation to the sea", "M_sea", table(14))
    adaptation = given(_ADAPTATIONS[coast.adaptation.require()], name, coast.adaptation)
    unmitigated = named(points, "Sea level rise, before adaptation", "LS_sea", table(13))
    return named(unmitigated * adaptation, "Sea level rise", "SLR", SEA_LEVEL)


@once
def natural(scope: Scope, inputs: Inputs) -> Score:
    found = hazards(scope, inputs)
    worsened = sum_or_nothing([each.total for each in found if each.is_climatic], NO_UNIT)
    steady = sum_or_nothing([each.total for each in found if not each.is_climatic], NO_UNIT)
    terms = [
        named(worsened * climate_factor(scope, inputs), "Hazards that climate change bears on", "NR_c", table(11)),
        named(steady, "Other hazards", "NR_nc", table(11)),
        _sea_level(scope, inputs),
    ]
    return Score(terms, named(sum_or_nothing(terms, NO_UNIT), "Natural risk", "R_natural", table(11)))
