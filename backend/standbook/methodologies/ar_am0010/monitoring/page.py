"""What is reported for one period."""

from collections.abc import Iterator
from typing import Annotated, Any

from standbook.methodologies.ar_am0010.standard import CDM
from standbook.monitoring import (
    PERIODS,
    ActivityData,
    FuelRow,
    PeriodNotes,
    PeriodPage,
    inventories,
    inventory_scope,
    outside_the_period,
    shown,
)
from standbook.quantifying import Affirmed, Scope, repeated_names
from standbook.questions import Ask, Choice, Entry, Problem, Row, Table, Text, YesNo, is_, percent, prose


class Preparing(Choice):
    UNCHANGED = "unchanged", "As planned, or as last reported"
    SURVEYED = "surveyed", "As surveyed"


class OldTrees(Choice):
    LOST = "lost", "Lost"
    STAY = "stay", "Still alive"


class PreparedRow(Row):
    stratum: Annotated[str | None, Ask("Baseline stratum")]
    cleared_pct: Annotated[float | None, percent("Cleared or planted")]
    burned_pct: Annotated[float | None, percent("Burned")]
    trees: Annotated[OldTrees | None, Ask("Its trees", default=OldTrees.LOST, required=False)]


_CONTROLLED = is_("has_controls", True)
_SURVEYED = is_("preparing", Preparing.SURVEYED)


class Monitored(PeriodPage):
    closing: Annotated[
        Text,
        Ask(
            "Closing inventory",
            "Give trees that were there before the project that status, and they are left out.",
            options=inventories,
        ),
    ]
    preparing: Annotated[
        Entry[Preparing],
        Ask(
            "Preparation of the site",
            "Its emissions are counted once.",
            CDM.section("III.5.2.1"),
            default=Preparing.UNCHANGED,
            required=False,
            says=(
                "The site was prepared as planned, or as last reported.",
                "The preparation of the site was surveyed.",
            ),
        ),
    ]
    prepared: Annotated[
        Table[PreparedRow],
        Ask("Shares since the start", "A stratum that is not listed stays as it was.", when=_SURVEYED),
    ]
    trees_evidence: Annotated[
        Text,
        prose(
            "What shows that those trees live on",
            when=lambda page, scope: _SURVEYED(page, scope) and OldTrees.STAY in page.prepared.cells("trees"),
        ),
    ]
    data: Annotated[
        ActivityData,
        Ask("Within the boundary", "Under burning, list only wildfires, with the biomass of the planted trees."),
    ]
    transported: Annotated[
        YesNo,
        Ask(
            "Was any fuel used for transport to the site?",
            clause=CDM.section("III.7"),
            says=(
                "Transport to the site used fuel, which is counted as leakage.",
                "No fuel was used for transport to the site.",
            ),
        ),
    ]
    transport: Annotated[Table[FuelRow], Ask("Fuel for transport", when=is_("transported", True))]
    has_controls: Annotated[
        YesNo,
        Ask(
            "Measure the baseline on control plots",
            "They stand for the baseline's trees. Otherwise, and for shrubs, it is the ex-ante one.",
            CDM.section("III.3.1"),
            default=False,
            required=False,
            says=("The baseline's trees were measured on control plots.", ""),
        ),
    ]
    controls_before: Annotated[
        Text,
        Ask(
            "Control plots at the opening",
            "Their strata stand for the baseline's, with the same areas.",
            options=inventories,
            when=_CONTROLLED,
        ),
    ]
    controls_after: Annotated[Text, Ask("Control plots at the close", options=inventories, when=_CONTROLLED)]
    conditions: Annotated[
        Affirmed,
        Ask(
            "Still applicable",
            "All planting lies within the boundary, every condition still holds, and erosion is kept down as planned.",
            CDM.section("III.1"),
        ),
    ]
    management: Annotated[
        Text, prose("Planting and management as they were carried out", "With any departure from the plan.")
    ]
    notes: PeriodNotes

    @property
    def events(self) -> list[Table[Any]]:
        return self.data.events

    @property
    def burning(self) -> YesNo:
        return self.data.burned

    def problems(self, scope: Scope) -> Iterator[Problem]:
        yield from outside_the_period(scope, [self.transport])
        if not self.prepared.hidden:
            yield from repeated_names(self.prepared, "stratum")
            for number, row in enumerate(self.prepared.rows):
                if (row.burned_pct or 0) > (row.cleared_pct or 0) and row.cleared_pct is not None:
                    yield Problem(self.prepared.cell(number, "burned_pct"), "What is burned is cleared too.")
        if self.closing.value in dict(self.closing.options) and is_control(
            inventory_scope(scope, self.closing.require())
        ):
            yield self.closing.error("This inventory is also given as control plots, which are not the project's own.")


def is_control(inventory: Scope) -> bool:
    pages = (each.page(Monitored) for each in inventory.project.scopes(PERIODS))
    used = (answer for page in pages for answer in (page.controls_before, page.controls_after))
    return any(shown(each) == inventory.members[0].value for each in used)
