"""The ways in which one pool's carbon can be given (chapter 9)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated, Any

from standbook.figures import HECTARE, T_C_PER_HA, YEAR, Unit, display
from standbook.forest.defaults.growth import Series
from standbook.methodologies.ghg_protocol.pages.description import ACTIVITIES, MAX_YEARS, activity_of, duration
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import OwnPlots, Planted, Yield, ask_survival, by_age, curve_offers
from standbook.quantifying import RootEquation, Scope, offered
from standbook.questions import (
    Ask,
    Calendar,
    Choice,
    Condition,
    Entry,
    Number,
    Offer,
    Problem,
    Row,
    Section,
    Table,
    Text,
    YesNo,
    cited_table,
    is_,
    time_problems,
    uneven_steps,
)

_DEFAULTS = GHG.section("9.3.2")


class Method(Choice):
    CONSTANT = "constant", "A stock that does not change"
    TABLE = "table", "Stocks, from the table"
    INCREASE = "table_increase", "An opening stock, and the increase so far from the table"
    YIELD_CURVE = "yield_curve", "A yield curve"
    RATIO = "ratio", "A root-to-shoot ratio"
    EQUATION = "equation", "A root equation"
    RATE = "rate", "A yearly change, up to an equilibrium"
    NEW_FACTORS = "new_factors", "A move to the equilibrium of new stock change factors"


FROM_TABLE = (Method.TABLE, Method.INCREASE)
_FOR_ANY_POOL = (Method.CONSTANT, *FROM_TABLE)
_NEEDS_OPENING = is_("method", Method.CONSTANT, Method.INCREASE)


def _method(*more: Choice) -> Ask:
    return Ask("Form of the stock data", clause=GHG.section("9.3"), among=(*_FOR_ANY_POOL, *more))


def _opening(when: Condition, offers: offered.Offers | None = None) -> Ask:
    return Ask("Opening stock", unit=T_C_PER_HA, at_least=0, when=when, offers=offers, taken_for=offered.PLACE)


class PoolStock(Section):
    method: Annotated[Entry[Method], _method()]
    opening: Annotated[Number, _opening(_NEEDS_OPENING)]


class Establishment(Choice):
    SCHEDULE = "schedule", "Planted to a schedule"
    WHOLE_AREA = "whole_area", "One stand over the whole area"


class AfterCurve(Choice):
    HOLD = "hold", "The stand stays at the curve's last value"
    REPLANT = "replant", "The stand is harvested and replanted"


def _curve_unit(trees: TreeStock) -> Unit:
    return (trees.curve_unit.value or Yield.CARBON).unit


class CurveRow(Row):
    age: Annotated[
        int | None, Ask("Age", unit=YEAR, whole=True, at_least=0, at_most=1000, rising=True, aliases=("year",))
    ]
    stock: Annotated[
        float | None, Ask("Yield", unit_from=_curve_unit, at_least=0, aliases=("carbon", "biomass", "volume", "value"))
    ]


class PlantingRow(Row):
    year: Annotated[
        int | None, Ask("Year", calendar=Calendar.SPAN, whole=True, at_least=1, at_most=MAX_YEARS, rising=True)
    ]
    area_ha: Annotated[float | None, Ask("Area planted", unit=HECTARE, at_least=0, aliases=("area", "planted"))]


def _outlives_curve(trees: TreeStock, scope: Scope) -> bool:
    last_age = trees.curve.rows[-1].age if trees.curve.rows and not trees.curve.hidden else None
    opening_age = 0 if trees.opening_age.hidden else trees.opening_age.value or 0
    return last_age is not None and opening_age + (duration(scope) or 0) > last_age


def curve_answers(kind: Yield, stocks: Series, source: str) -> dict[str, Any]:
    return {"curve_unit": kind.value, "curve": cited_table(by_age(stocks, "stock"), source)}


def _curves(trees: TreeStock, scope: Scope) -> Iterator[Offer | str]:
    opening_age = 0 if trees.opening_age.hidden else int(trees.opening_age.value or 0)
    years = duration(scope)
    # The curve's last age is the harvest's, which a longer curve would do away with.
    is_cut = not trees.after_curve.hidden and trees.after_curve.value is AfterCurve.REPLANT
    last_age = trees.curve.rows[-1].age if is_cut else years and years + opening_age
    listed = [] if trees.planting.hidden else trees.planting.rows
    cohorts = [(row.year, row.area_ha) for row in listed if row.year and row.area_ha] or [(1 - opening_age, 1)]
    activity = scope.members[0].label if len(ACTIVITIES.members(scope)) > 1 else ""
    is_baseline = len(scope.members) > 1
    planted = Planted(
        trees.species.text,
        last_age,
        trees.survival_pct.value,
        trees.own_plots,
        curve_answers,
        [] if is_baseline else cohorts,
        activity,
    )
    return curve_offers(planted, scope)


_BY_CURVE = is_("method", Method.YIELD_CURVE)
_BY_VOLUME = is_("curve_unit", Yield.VOLUME)
_PLANTED = is_("establishment", Establishment.SCHEDULE)


class TreeStock(PoolStock):
    method: Annotated[Entry[Method], _method(Method.YIELD_CURVE)]
    opening: Annotated[Number, _opening(_NEEDS_OPENING, offers=offered.forest_carbon("opening"))]
    species: Annotated[
        Text, Ask("Species", "Or “natural regrowth”. Part several with commas.", required=False, when=_BY_CURVE)
    ]
    survival_pct: Annotated[Entry[float], ask_survival(_BY_CURVE)]
    own_plots: Annotated[OwnPlots, Ask("Your own measurements", required=False, when=_BY_CURVE)]
    curve_unit: Annotated[Entry[Yield], Ask("Unit of the curve", heading="The curve", when=_BY_CURVE)]
    curve: Annotated[
        Table[CurveRow],
        Ask(
            "Yield curve",
            "Above ground, on one hectare. Age 0 is bare unless you list it.",
            _DEFAULTS,
            when=_BY_CURVE,
            offers=_curves,
            taken_for=("zone", "species", "survival_pct", "curve_unit"),
        ),
    ]
    uneven: Annotated[YesNo, uneven_steps("ages", _BY_CURVE)]
    wood_density: Annotated[Number, offered.ask_wood_density("wood_density", "species", _BY_VOLUME)]
    expansion_factor: Annotated[
        Number,
        Ask(
            "Biomass expansion factor", "Above-ground biomass ÷ stem biomass.", at_least=1, at_most=20, when=_BY_VOLUME
        ),
    ]
    establishment: Annotated[
        Entry[Establishment],
        Ask(
            "Establishment of the trees",
            when=_BY_CURVE,
            says=("The trees are planted to a schedule.", "The trees form one stand over the whole area."),
        ),
    ]
    planting: Annotated[
        Table[PlantingRow],
        Ask("Planting schedule", "Trees are of age 1 in the year that they are planted.", when=_PLANTED),
    ]
    before_planting: Annotated[
        Number,
        Ask(
            "Tree carbon before planting",
            "It is counted as lost when that land is planted.",
            unit=T_C_PER_HA,
            at_least=0,
            when=_PLANTED,
        ),
    ]
    opening_age: Annotated[
        Number,
        Ask(
            "Age in year 0",
            "0 for a stand planted in year 1.",
            unit=YEAR,
            whole=True,
            at_least=0,
            at_most=1000,
            sourced=False,
            when=is_("establishment", Establishment.WHOLE_AREA),
        ),
    ]
    after_curve: Annotated[
        Entry[AfterCurve],
        Ask(
            "What happens beyond the curve's last age?",
            when=_outlives_curve,
            says=(
                "Beyond the curve's last age, the stand stays at its last value.",
                "Beyond the curve's last age, the stand is harvested and replanted.",
            ),
        ),
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if self.curve.hidden:
            return
        yield from time_problems(self.curve, "age", until=None, uneven=bool(self.uneven.value), zero_implied=True)
        last_age = self.curve.rows[-1].age if self.curve.rows else None
        if last_age == 0:
            yield self.curve.error("The curve needs an age above 0.")
        replanted = not self.after_curve.hidden and self.after_curve.value is AfterCurve.REPLANT
        if replanted and not self.opening_age.hidden and last_age and (self.opening_age.value or 0) > last_age:
            yield self.opening_age.error(f"The stand is already past its harvest age, {last_age}.")
        if not self.planting.hidden:
            yield from self._planting_problems(scope)

    def _planting_problems(self, scope: Scope) -> Iterator[Problem]:
        area_ha = activity_of(scope).area_ha.value
        last_year = duration(scope)
        planted_ha = sum(row.area_ha or 0 for row in self.planting.rows)
        if area_ha and planted_ha > area_ha * (1 + 1e-9):
            yield self.planting.error(
                f"This plants {display(planted_ha)} ha, but the activity has {display(area_ha)} ha."
            )
        for number, row in enumerate(self.planting.rows):
            if last_year and row.year and row.year > last_year:
                message = f"Year {row.year} is after the project's last year, {last_year}."
                yield Problem(self.planting.cell(number, "year"), message)


class RootStock(PoolStock):
    method: Annotated[Entry[Method], _method(Method.RATIO, Method.EQUATION)]
    ratio: Annotated[Number, offered.ask_root_ratio("ratio", at_least=0, when=is_("method", Method.RATIO))]
    equation: Annotated[
        Entry[RootEquation],
        Ask("Equation", "Applied to dry biomass on one hectare.", _DEFAULTS, when=is_("method", Method.EQUATION)),
    ]


class SoilOpening(Choice):
    ENTERED = "entered", "Measured or taken from a source"
    FACTORS = "factors", "Reference stock × land-use, management and input factors"


def _factor(label: str, when: Condition) -> Ask:
    return Ask(label, above=0, at_most=5, when=when)


_TO_NEW_FACTORS = is_("method", Method.NEW_FACTORS)
_OPENS_BY_FACTORS = is_("opening_by", SoilOpening.FACTORS)


def _by_factors(soil: SoilStock, scope: Scope) -> bool:
    return _TO_NEW_FACTORS(soil, scope) or _OPENS_BY_FACTORS(soil, scope)


class SoilStock(Section):
    method: Annotated[Entry[Method], _method(Method.RATE, Method.NEW_FACTORS)]
    opening_by: Annotated[
        Entry[SoilOpening],
        Ask(
            "Source of the opening stock",
            when=is_("method", Method.CONSTANT, Method.INCREASE, Method.RATE),
            says=(
                "The opening stock is measured, or taken from a source.",
                "The opening stock is a reference stock × factors for land use, management and inputs.",
            ),
        ),
    ]
    opening: Annotated[Number, _opening(is_("opening_by", SoilOpening.ENTERED), offered.soil_carbon("opening"))]
    reference: Annotated[
        Number,
        Ask(
            "Reference stock",
            unit=T_C_PER_HA,
            above=0,
            when=_by_factors,
            offers=offered.soil_carbon("reference"),
            taken_for=("zone",),
        ),
    ]
    land_use: Annotated[Number, _factor("Land-use factor", _by_factors)]
    management: Annotated[Number, _factor("Management factor", _by_factors)]
    inputs: Annotated[Number, _factor("Input factor", _by_factors)]
    new_land_use: Annotated[Number, _factor("New land-use factor", _TO_NEW_FACTORS)]
    new_management: Annotated[Number, _factor("New management factor", _TO_NEW_FACTORS)]
    new_inputs: Annotated[Number, _factor("New input factor", _TO_NEW_FACTORS)]
    rate: Annotated[
        Number, Ask("Yearly change", "Negative for a loss.", unit=T_C_PER_HA / YEAR, when=is_("method", Method.RATE))
    ]
    years_to_equilibrium: Annotated[
        Number,
        Ask(
            "Time to equilibrium",
            "Counted from each planting where the trees have a schedule, and otherwise from the start.",
            unit=YEAR,
            above=0,
            at_most=1000,
            when=is_("method", Method.RATE, Method.NEW_FACTORS),
        ),
    ]
