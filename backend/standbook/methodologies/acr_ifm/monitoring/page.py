"""What is reported for one period."""

from collections.abc import Iterator
from typing import Annotated, Any

from standbook.figures import T_CO2E
from standbook.methodologies.acr_ifm.pages.products import Product
from standbook.methodologies.acr_ifm.pages.scenarios import HarvestAs, harvest_unit
from standbook.methodologies.acr_ifm.standard import ACR
from standbook.monitoring import Day, Disturbances, Disturbed, PeriodNotes, PeriodPage, outside_the_period
from standbook.quantifying import CARBON, Affirmed, Scope, System, ask_units
from standbook.questions import Ask, Entry, Number, Problem, Row, Table, Text, YesNo, is_, prose

_HARVESTED = is_("harvested", True)


class CutRow(Row):
    day: Day
    stratum: Annotated[str | None, Ask("Stratum", required=False)]
    product: Annotated[Product | None, Ask("Product")]
    amount: Annotated[float | None, Ask("Amount", unit_from=harvest_unit, at_least=0)]


class BurnRow(Row):
    day: Day
    carbon: Annotated[float | None, Ask("Carbon burned", unit_from=CARBON.unit, at_least=0)]


class Monitored(PeriodPage):
    harvested: Annotated[
        YesNo,
        Ask(
            "Was any wood harvested?",
            heading="Harvests, burning and disturbances",
            says=("Wood was harvested in the period.", "No wood was harvested."),
        ),
    ]
    burned: Annotated[
        YesNo,
        Ask(
            "Did anything burn?",
            "Slash, or in a wildfire.",
            ACR.section("D4"),
            says=("There was burning in the period.", "Nothing burned."),
        ),
    ]
    units: Annotated[Entry[System], ask_units(lambda page, scope: bool(page.harvested.value or page.burned.value))]
    harvest_as: Annotated[
        Entry[HarvestAs],
        Ask("Measure of the harvests", default=HarvestAs.VOLUME, required=False, when=_HARVESTED, says=()),
    ]
    harvests: Annotated[
        Table[CutRow],
        Ask(
            "Harvests",
            "By the strata of the GHG plan. The carbon removed shows in the closing inventory.",
            when=_HARVESTED,
        ),
    ]
    burns: Annotated[Table[BurnRow], Ask("Burning", "For its CH₄.", when=is_("burned", True))]
    disturbed: Disturbed
    disturbances: Disturbances
    shifted: Annotated[
        Number,
        Ask(
            "Emissions from cutting more on other land",
            "In the whole period; 0 if none. They are deducted in full.",
            ACR.section("D6"),
            heading="The owners' other land",
            unit=T_CO2E,
            at_least=0,
        ),
    ]
    other_land: Annotated[
        Text, prose("What the records of that land show", "Against its past harvests, its plans or its certificate.")
    ]
    conditions: Annotated[
        Affirmed,
        Ask(
            "Still eligible",
            "The owners, the boundary, the species and the wetlands still meet the conditions.",
            ACR.section("A2"),
        ),
    ]
    management: Annotated[
        Text,
        prose(
            "Management as it was carried out",
            "With any departure from the plan, and any new strata.",
            ACR.section("D2"),
        ),
    ]
    notes: PeriodNotes

    @property
    def events(self) -> list[Table[Any]]:
        return [self.harvests, self.burns, self.disturbances]

    @property
    def burning(self) -> YesNo:
        return self.burned

    def problems(self, scope: Scope) -> Iterator[Problem]:
        return outside_the_period(scope, self.events)
