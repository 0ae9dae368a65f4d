"""What was done to the land in a period, and what befell it."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Annotated, Any

from standbook.figures.units import CUBIC_METRE, HECTARE, PERCENT, T_DRY_MATTER_PER_HA, Unit
from standbook.forest.emissions import FERTILISER, KG_CO2E, T_N
from standbook.monitoring.pages.periods import period_of
from standbook.quantifying.project import Scope
from standbook.questions.entries import Number, Row, Section, Table, YesNo, in_words
from standbook.questions.fields import Ask, Choice, is_
from standbook.questions.problems import Problem

_UNIT, _GJ = Unit.named("unit"), Unit.named("GJ")

Day = Annotated[date | None, Ask("Date")]
FuelQuantity = Annotated[float | None, Ask("Quantity", unit=_UNIT, at_least=0)]
CalorificValue = Annotated[float | None, Ask("Calorific value", unit=_GJ / _UNIT, at_least=0, is_factor=True)]
FuelFactor = Annotated[float | None, Ask("Emission factor", unit=KG_CO2E / _GJ, at_least=0, is_factor=True)]


class HarvestRow(Row):
    day: Day
    volume_m3: Annotated[float | None, Ask("Wood removed", unit=CUBIC_METRE, at_least=0)]
    description: Annotated[str | None, Ask("Where and how", required=False)]


class BurnRow(Row):
    day: Day
    area_ha: Annotated[float | None, Ask("Area burned", unit=HECTARE, at_least=0)]
    biomass_t_ha: Annotated[float | None, Ask("Biomass before", unit=T_DRY_MATTER_PER_HA, at_least=0, is_factor=True)]
    burned_pct: Annotated[float | None, Ask("Share that burned", unit=PERCENT, at_least=0, at_most=100, is_factor=True)]


class FuelRow(Row):
    day: Day
    fuel: Annotated[str | None, Ask("Fuel and its unit")]
    quantity: FuelQuantity
    calorific_value: CalorificValue
    factor: FuelFactor


class FertiliserRow(Row):
    day: Day
    synthetic_tn: Annotated[float | None, Ask("Synthetic nitrogen", unit=T_N, at_least=0)]
    organic_tn: Annotated[float | None, Ask("Organic nitrogen", unit=T_N, at_least=0)]


class Emitter(Choice):
    FUEL = "fuel", "Fuel"
    FERTILISER = "fertiliser", "Fertiliser"
    BURNING = "burning", "Burning"
    OTHER = "other", "Something else"


class Cause(Choice):
    FIRE = "fire", "Fire"
    WIND = "wind", "Wind or ice"
    PESTS = "pests", "Pests or disease"
    DROUGHT = "drought", "Drought or flood"
    THEFT = "theft", "Illegal cutting"
    OTHER = "other", "Other"


class DisturbanceRow(Row):
    day: Day
    cause: Annotated[Cause | None, Ask("Cause")]
    area_ha: Annotated[float | None, Ask("Area affected", unit=HECTARE, at_least=0)]
    description: Annotated[str | None, Ask("What happened")]


Disturbed = Annotated[
    YesNo,
    Ask("Was there any disturbance?", says=("The land was disturbed in the period.", "There was no disturbance.")),
]
Disturbances = Annotated[
    Table[DisturbanceRow],
    Ask(
        "Disturbances",
        "The carbon lost shows in the closing inventory. A large one may call for new strata.",
        sourced=False,
        when=is_("disturbed", True),
    ),
]


def _share(label: str, default: float) -> Ask:
    return Ask(
        label,
        clause=FERTILISER,
        unit=PERCENT,
        at_least=0,
        at_most=100,
        default=default,
        required=False,
        when=is_("fertilised", True),
    )


SyntheticLost = Annotated[Number, _share("Synthetic nitrogen lost to the air", 10.0)]
OrganicLost = Annotated[Number, _share("Organic nitrogen lost to the air", 20.0)]
Emitted = Annotated[Number, _share("Nitrogen emitted as N₂O", 1.0)]


class ActivityData(Section):
    harvested: Annotated[
        YesNo, Ask("Was any wood harvested?", says=("Wood was harvested in the period.", "No wood was harvested."))
    ]
    harvests: Annotated[
        Table[HarvestRow],
        Ask("Harvests", "The carbon removed shows in the closing inventory.", when=is_("harvested", True)),
    ]
    burned: Annotated[
        YesNo,
        Ask(
            "Did anything burn?",
            "On purpose or in a wildfire.",
            says=("There was burning in the period.", "Nothing burned."),
        ),
    ]
    burns: Annotated[Table[BurnRow], Ask("Burning", "For its CH₄ and N₂O.", when=is_("burned", True))]
    used_fuel: Annotated[YesNo, Ask("Was any fuel used?", says=("Fuel was used.", "No fuel was used."))]
    fuel: Annotated[Table[FuelRow], Ask("Fuel", when=is_("used_fuel", True))]
    fertilised: Annotated[
        YesNo, Ask("Was any fertiliser spread?", says=("Fertiliser was spread.", "No fertiliser was spread."))
    ]
    fertiliser: Annotated[Table[FertiliserRow], Ask("Fertiliser", when=is_("fertilised", True))]
    synthetic_lost_pct: SyntheticLost
    organic_lost_pct: OrganicLost
    emitted_pct: Emitted
    disturbed: Disturbed
    disturbances: Disturbances

    @property
    def tables(self) -> list[Table[Any]]:
        listed: list[Table[Any]] = [self.harvests, self.burns, self.fuel, self.fertiliser, self.disturbances]
        return [each for each in listed if not each.hidden]

    @property
    def events(self) -> list[Table[Any]]:
        return [self.harvests, self.burns, self.disturbances]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        return outside_the_period(scope, self.tables)


def outside_the_period(scope: Scope, tables: Iterable[Table[Any]], since: date | None = None) -> Iterator[Problem]:
    """`since` takes the place of the period's first day, for land that brings earlier events with it."""
    period = period_of(scope)
    if not (period.start.value and period.end.value):
        return
    for table in (each for each in tables if not each.hidden):
        for number, day in enumerate(table.cells("day")):
            if day and not (first := since or period.start.value) <= day <= period.end.value:
                message = f"This is outside the period, {in_words(first)} to {period.end.text}."
                yield Problem(table.cell(number, "day"), message)
