"""The yield curves that a plan can take: a default, that default scaled to what was measured, or a fit to own plots."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from standbook.figures import CUBIC_METRE, HECTARE, T_C_PER_HA, T_DRY_MATTER_PER_HA, Unit
from standbook.figures.figure import CalculationError
from standbook.figures.numerals import display
from standbook.forest.defaults import growth
from standbook.forest.defaults.growth import Curve, Series
from standbook.forest.defaults.own_plots import fitted_curve, scale_to
from standbook.forest.periods import years_between
from standbook.monitoring.measuring import measure
from standbook.monitoring.pages.inventories import INVENTORIES, visit_of
from standbook.quantifying import Scope, described
from standbook.quantifying.calculating import inputs_of
from standbook.quantifying.pages.offered import needs_a_zone, zone_of
from standbook.questions import (
    DEFAULT,
    Ask,
    Choice,
    Condition,
    Entry,
    InputError,
    Offer,
    Row,
    Section,
    Table,
    YesNo,
    is_,
    percent,
)
from standbook.questions.fields import Raw

_MOST_SCALE = 10


class Yield(Choice):
    CARBON = "t_c_ha", "Carbon, t C/ha"
    BIOMASS = "t_dm_ha", "Dry biomass, t/ha"
    VOLUME = "m3_ha", "Stem volume, m³/ha"

    @property
    def unit(self) -> Unit:
        return {"t_dm_ha": T_DRY_MATTER_PER_HA, "m3_ha": CUBIC_METRE / HECTARE}.get(self.value, T_C_PER_HA)


class AgeUnit(Choice):
    YEARS = "years", "Years"
    MONTHS = "months", "Months"


class AgedPlot(Row):
    age: Annotated[float | None, Ask("Age", at_least=0, at_most=2400)]
    stock: Annotated[
        float | None,
        Ask(
            "Above ground",
            unit_from=lambda plots: (plots.measure.value or Yield.CARBON).unit,
            at_least=0,
            aliases=("carbon", "biomass", "volume", "v"),
        ),
    ]


_GIVEN = is_("given", True)


class OwnPlots(Section):
    given: Annotated[
        YesNo, Ask("I have measured stands of known age", default=False, required=False, for_a_number=False, says=())
    ]
    ages_in: Annotated[Entry[AgeUnit], Ask("Unit of their ages", when=_GIVEN, for_a_number=False, says=())]
    measure: Annotated[Entry[Yield], Ask("Unit of their stocks", when=_GIVEN, for_a_number=False, says=())]
    plots: Annotated[
        Table[AgedPlot],
        Ask(
            "Plots of known age",
            "A row for each visit to a plot. They change nothing until you take a curve that is made from them.",
            when=_GIVEN,
            for_a_number=False,
            bounded=False,
        ),
    ]

    def measured(self) -> tuple[list[float], list[float]]:
        """Ages in years, and stocks."""
        cells = self.plots.require()
        if None in (*cells["age"], *cells["stock"]):
            raise InputError([self.plots.missing()])
        per_year = 12 if self.ages_in.require() is AgeUnit.MONTHS else 1
        return [age / per_year for age in cells["age"]], cells["stock"]


def ask_survival(when: Condition | None = None) -> Ask:
    return percent(
        "Survival to allow for in a default curve",
        "The share of the land on which a stand takes. It applies when you take the curve.",
        at_least=1,
        default=100.0,
        required=False,
        when=when,
    )


@dataclass(frozen=True)
class Planted:
    """What a methodology says of the stand that needs a curve."""

    species: str
    last_age: int | None
    survival_pct: float | None
    own_plots: OwnPlots
    answers: Callable[[Yield, Series, str], Raw]
    """Its answers for a curve from age 0, with the curve's source."""
    cohorts: Sequence[tuple[float, float]] = ()
    """Each one's first year of growth, and its hectares. None for a baseline, which the inventories do not measure."""
    stratum: str = ""
    """Its name among an inventory's strata. Blank if it is all of the project."""


def by_age(stocks: Series, column: str) -> dict[str, Sequence[float]]:
    return {"age": range(len(stocks)), column: stocks.round(2).tolist()}


def default_source(curves: Sequence[Curve], how: str = "", survival_pct: float = 100) -> str:
    how += f", × {display(survival_pct)} % survival" * (survival_pct < 100)
    return f"{DEFAULT}the growth curve for {', '.join(each.name for each in curves)}{how}. {growth.source_of(curves)}"


def curve_offers(planted: Planted, scope: Scope) -> Iterator[Offer | str]:
    if not planted.last_age:
        yield "Give the project's years to be offered a default curve."
        return
    ages, zone, curves = np.arange(planted.last_age + 1.0), zone_of(scope), []
    try:
        if zone is None:
            raise ValueError(needs_a_zone(scope, "ecological zone"))
        is_wild = "regrowth" in planted.species.lower() or "regeneration" in planted.species.lower()
        curves = [growth.regrowth_curve(zone)] if is_wild else growth.planted_curves(zone, planted.species)
    except ValueError as error:
        yield str(error) if planted.species or not zone else "Name the species, or “natural regrowth”, for a default."
    if curves:
        stand = growth.mixture(curves, ages)
        survival = planted.survival_pct or 100
        ends = [("The default curve", stand.middle, ""), ("Its low end", stand.low, ", at the low end of its range")]
        for label, stocks, how in ends if planted.cohorts else ends[:1]:
            source = default_source(curves, how, survival)
            yield Offer(label, planted.answers(Yield.CARBON, stocks * survival / 100, source))
        middle, low, high = (display(float(each[-1]), 0) for each in stand)
        yield f"At age {planted.last_age} it has {middle} t C/ha, and four stands in five have {low} to {high}."
        yield f"It rests on {growth.basis_of(curves)}."
        yield from dict.fromkeys(caution for each in curves for caution in each.cautions)
        yield from _from_the_first_inventory(planted, scope, curves, stand.middle)
    with suppress(InputError):
        yield from _from_own_plots(planted, curves, ages)


def _scaled(
    planted: Planted, curves: Sequence[Curve], kind: Yield, stocks: Series, scale: float, to: str
) -> Offer | str:
    if not 1 / _MOST_SCALE < scale < _MOST_SCALE * (1 if kind is Yield.CARBON else 4):
        return f"The default cannot be scaled to {to}: that would be by {display(scale, 2)}. Check the ages and units."
    source = default_source(curves, f", scaled by {display(scale, 2)} to {to}")
    return Offer(f"The default, scaled to {to}", planted.answers(kind, stocks * scale, source))


def _from_own_plots(planted: Planted, curves: Sequence[Curve], all_ages: Series) -> Iterator[Offer | str]:
    (ages, stocks), kind = planted.own_plots.measured(), planted.own_plots.measure.require()
    try:
        if curves:
            scale = scale_to(stocks, growth.mixture(curves, ages).middle)
            yield _scaled(planted, curves, kind, growth.mixture(curves, all_ages).middle, scale, "the plots given")
        fitted = fitted_curve(ages, stocks, len(all_ages) - 1)
    except ValueError as error:
        yield str(error)
        return
    source = (
        f"Fitted to {len(ages)} visits to the developer's plots, of ages up to {display(max(ages), 1)}, and held level "
        "from twice that"
    )
    yield Offer("A curve fitted to the plots given", planted.answers(kind, fitted, source))


def _from_the_first_inventory(
    planted: Planted, scope: Scope, curves: Sequence[Curve], stocks: Series
) -> Iterator[Offer | str]:
    """The first at which the trees are a year old."""
    start, methodology = described(scope).start_date.value, scope.project.methodology
    visits = (each for each in scope.project.scopes(INVENTORIES) if not methodology.is_control(each))
    dated = [(day, each) for each in visits if (day := visit_of(each).measured_on.value)]
    for day, visit in sorted(dated, key=lambda pair: pair[0]) if start and planted.cohorts else ():
        first_years, areas = np.array(planted.cohorts).T
        ages = np.maximum(years_between(start, day) + 1 - first_years, 0) if start and day > start else np.zeros(1)
        if ages.max() < 1 or (found := _carbon_in(visit, planted.stratum)) is None:
            continue
        expected = np.average(growth.mixture(curves, ages).middle, weights=areas * (ages > 0))
        yield _scaled(planted, curves, Yield.CARBON, stocks, scale_to(found, expected), f"“{visit.subject[0]}”")
        return


def _carbon_in(visit: Scope, stratum: str) -> float | None:
    with suppress(InputError, CalculationError, KeyError, ValueError):
        stocks = measure(visit, inputs_of(visit.project)).stocks
        trees = stocks.pools["live_above"]
        if not stratum:
            return trees.mean.value
        place = [name.casefold() for name in stocks.sample.strata.names].index(stratum.casefold())
        return trees.by_stratum[place] if trees.by_stratum else None
    return None
