"""What every standard asks on a period's page."""

from typing import Annotated, Any

from standbook.monitoring.citations import EVIDENCE, LIKE_WITH_LIKE
from standbook.monitoring.pages.inventories import inventories
from standbook.questions.asking import prose
from standbook.questions.entries import Page, Section, Table, Text, YesNo
from standbook.questions.fields import Ask, is_


class PeriodPage(Page):
    closing: Annotated[Text, Ask("Closing inventory", "The next period opens with it.", options=inventories)]
    interpolated: Annotated[
        YesNo,
        Ask(
            "Interpolate to the period's own days",
            "For an inventory made after the period's end, or an opening one made before its start. A gain is "
            "shared by days, and a loss counts in full.",
            EVIDENCE,
            default=False,
            required=False,
            says=("Stocks are interpolated to the period's own days where an inventory lies outside it.", ""),
        ),
    ]
    interpolated_reason: Annotated[Text, prose("Why growth was even in between", when=is_("interpolated", True))]
    written_off: Annotated[
        YesNo,
        Ask(
            "Write off gains that are not measured at both ends",
            "For a pool that is no longer measured, and for soil, litter or dead wood that opens on a typed stock. "
            "Its losses still count.",
            LIKE_WITH_LIKE,
            default=False,
            required=False,
            says=("Gains that are not measured at both ends are written off.", ""),
        ),
    ]

    @property
    def events(self) -> list[Table[Any]]:
        """The tables of whatever took carbon off the land, each with a `day` column."""
        raise NotImplementedError

    @property
    def burning(self) -> YesNo | None:
        """Whether anything burned, under a standard that counts the gases."""
        raise NotImplementedError

    @property
    def choices(self) -> tuple[str, ...]:
        """The answers that are reported as deviations."""
        return ("interpolated",)


class Notes(Section):
    quality: Annotated[
        Text, prose("Results of QA/QC", "What the remeasured plots and the checks of the data showed.", required=False)
    ]
    difference: Annotated[Text, prose("Why the result differs from the plan", required=False)]


PeriodNotes = Annotated[Notes, Ask("More for the report, if you wish", required=False)]
