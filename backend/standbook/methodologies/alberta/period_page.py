"""What is reported for one period."""

from collections.abc import Iterator
from typing import Annotated, Any

from standbook.figures import CUBIC_METRE, T_CO2E
from standbook.methodologies.alberta.pages import Flexibility
from standbook.methodologies.alberta.standard import PROVISIONS
from standbook.monitoring import (
    Day,
    Disturbances,
    Disturbed,
    PeriodNotes,
    PeriodPage,
    inventories,
    outside_the_period,
    period_before,
)
from standbook.quantifying import Scope
from standbook.questions import Ask, Option, Page, Problem, Row, Table, Text, YesNo, is_, prose

BARE = "*bare"


class CutRow(Row):
    day: Day
    planting: Annotated[str | None, Ask("Planting", required=False)]
    volume_m3: Annotated[float | None, Ask("Volume harvested", unit=CUBIC_METRE, at_least=0)]


class FarmRow(Row):
    source: Annotated[str | None, Ask("Source")]
    tonnes: Annotated[float | None, Ask("Emissions in the period", unit=T_CO2E, at_least=0)]


def _openings(scope: Scope) -> list[Option]:
    return [*inventories(scope), Option(BARE, "The yield tables' volumes at the start, as for bare land")]


class _Opening(Page):
    opening: Annotated[
        Text, Ask("Opening volumes", options=_openings, when=lambda page, scope: period_before(scope) is None)
    ]


class Monitored(PeriodPage, _Opening):
    new_land: Annotated[
        Text,
        Ask(
            "Opening inventory of new plantings",
            "For one that earlier inventories left out although it had trees. The closing inventory will do, and it "
            "then earns from the next period on.",
            options=inventories,
            required=False,
            when=lambda page, scope: period_before(scope) is not None,
        ),
    ]
    harvested: Annotated[
        YesNo, Ask("Was any wood harvested?", says=("Wood was harvested in the period.", "No wood was harvested."))
    ]
    harvests: Annotated[
        Table[CutRow], Ask("Harvests", "The planting can be blank if there is one.", when=is_("harvested", True))
    ]
    disturbed: Disturbed
    disturbances: Disturbances
    farm: Annotated[
        Table[FarmRow],
        Ask(
            "Emissions of the crops and livestock",
            clause=PROVISIONS[1],
            when=lambda page, scope: bool(scope.page(Flexibility).agroforestry.value),
        ),
    ]
    management: Annotated[Text, prose("Planting and management as they were carried out")]
    notes: PeriodNotes

    @property
    def events(self) -> list[Table[Any]]:
        return [self.harvests, self.disturbances]

    @property
    def burning(self) -> None:
        return None

    def problems(self, scope: Scope) -> Iterator[Problem]:
        return outside_the_period(scope, self.events)
