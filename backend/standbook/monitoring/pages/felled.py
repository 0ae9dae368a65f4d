"""Trees that were felled and weighed."""

from collections.abc import Iterator
from typing import Annotated

from standbook.figures.units import Unit
from standbook.forest.inventory import formula
from standbook.monitoring.pages.equations import CM, DENSITY, formula_problems
from standbook.quantifying.project import Scope
from standbook.questions.asking import prose
from standbook.questions.entries import Page, Row, Table, Text
from standbook.questions.fields import Ask
from standbook.questions.problems import Problem

KG = Unit.named("kg")


class FelledRow(Row):
    dbh_cm: Annotated[float | None, Ask("Diameter at breast height", unit=CM, at_least=0.1, at_most=2000)]
    height_m: Annotated[
        float | None, Ask("Total height", unit=Unit.named("m"), at_least=0.1, at_most=150, required=False)
    ]
    wood_density: Annotated[float | None, Ask("Wood density", unit=DENSITY, above=0, at_most=1.5, required=False)]
    dry_kg: Annotated[
        float | None, Ask("Dry weight above ground", unit=KG, at_least=0.001, aliases=("agb_kg", "biomass_kg"))
    ]


class Felled(Page):
    trees: Annotated[
        Table[FelledRow],
        Ask("Felled trees", "Of one species or group, across the sizes in the project.", sourced=False, required=False),
    ]
    borrowed: Annotated[Text, Ask("Equation to test", formula.HELP, required=False)]
    local: Annotated[
        Text,
        prose(
            "Evidence that the project's own equations are local",
            "Where they were derived for these species in this area, so that they need no test on felled trees.",
            required=False,
        ),
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        return formula_problems(self.borrowed.value, self.borrowed.location)
