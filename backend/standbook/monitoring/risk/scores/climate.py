"""The factor by which climate change raises the natural risk, and the level of its effect on coasts."""

from collections.abc import Callable
from statistics import fmean

from standbook.figures.figure import Figure, constant, equation, leaf, named
from standbook.figures.functions import fraction, if_below, maximum, sum_of
from standbook.figures.numerals import display
from standbook.figures.origins import Given, Name
from standbook.figures.units import NO_UNIT
from standbook.monitoring.risk.pages.climate import Climate, Effect, InRegion
from standbook.monitoring.risk.pages.page import risk_page
from standbook.monitoring.risk.scores.points import banded, given, require_evidence, rounded_up
from standbook.monitoring.risk.standard import CLIMATE, SEA_LEVEL, table
from standbook.quantifying.inputs import Inputs, once
from standbook.quantifying.project import Scope
from standbook.questions.declaration import fields_of
from standbook.questions.fields import Kind
from standbook.questions.problems import InputError


def _by_area(scope: Scope, inputs: Inputs, of: Callable[[InRegion], Figure]) -> Figure:
    """As in the workbook, shares that fall short of 100 % are not scaled up."""
    page = risk_page(scope).climate
    if problems := list(page.problems(scope)):
        raise InputError(problems)
    terms = [
        fraction(inputs.number(each.share_pct, "s", within=each.projected.name)) * of(each)
        for each in page.regions.require()
    ]
    return sum_of(terms) if len(terms) > 1 else terms[0]


def _harm(item: InRegion) -> Figure:
    region = item.projected
    require_evidence(item.harmless_evidence)
    harmful = {key: each for key, each in region.strong.items() if getattr(item, key).require() is Effect.HARMFUL}
    listed = ", ".join(f"{key.replace('_', ' ')} {display(each, 2)}" for key, each in harmful.items()) or "none"
    note = Given(f"The mean of the harmful drivers whose level, weighted by confidence, is 2 or more: {listed}.")
    name = Name("Harm from climate change", "CID", CLIMATE, (region.name,))
    return leaf(fmean(harmful.values()) if harmful else 0, None, NO_UNIT, name, note)


def _on_the_coast(item: InRegion) -> Figure:
    name = Name("Change on the coast", "CID_coast", SEA_LEVEL, (item.projected.name,))
    note = Given("The mean level of coastal flooding and erosion, each weighted by confidence.")
    return leaf(item.projected.coastal, None, NO_UNIT, name, note)


def _criteria_met(page: Climate) -> Figure:
    name = Name("Criteria of adaptive capacity met", "n_adapt", table(12))
    if not page.adaptive.require():
        return given(0, name, page.adaptive)
    names = [each.name for each in fields_of(type(page.capacity)) if each.kind is Kind.YES_NO]
    claims = [getattr(page.capacity, each) for each in names]
    for each in names:
        require_evidence(getattr(page.capacity, f"{each}_evidence"))
    return given(sum(each.require() for each in claims), name, *claims)


@equation("Climate change factor", "CF", unit=NO_UNIT, source=CLIMATE)
def _factor(impact: Figure, criteria_met: Figure) -> Figure:
    rise = if_below(constant(1), impact, banded(impact, (2, 3, 4), (0.1, 0.2, 0.3, 0.4)), constant(0))
    return 1 + rise * banded(criteria_met, (5,), (1, 0.6))


@once
def climate_impact(scope: Scope, inputs: Inputs) -> Figure:
    return named(_by_area(scope, inputs, _harm), "Impact of climate change", "CID_all", CLIMATE)


@once
def climate_factor(scope: Scope, inputs: Inputs) -> Figure:
    return _factor(climate_impact(scope, inputs), _criteria_met(risk_page(scope).climate))


@once
def sea_level_impact(scope: Scope, inputs: Inputs) -> Figure:
    """Table 13 has whole levels only, and the tool does not say which a fraction takes. It takes the higher."""
    level = maximum(rounded_up(_by_area(scope, inputs, _on_the_coast)), 1)
    return named(level, "Level of sea level impact", "L_sea", SEA_LEVEL)
