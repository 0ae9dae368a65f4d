"""The plan for an inventory's plots."""

from collections.abc import Iterator
from typing import Annotated

from standbook.figures.units import PERCENT, T_C_PER_HA
from standbook.monitoring.pages.equations import is_open
from standbook.monitoring.pages.inventories import SQUARE_METRE, inventories
from standbook.monitoring.pages.land import stratifications
from standbook.quantifying.pages.rows import repeated_names
from standbook.quantifying.project import Scope
from standbook.questions.entries import Entry, Number, Page, Row, Table, Text, YesNo
from standbook.questions.fields import Ask, Choice, is_
from standbook.questions.problems import Problem


class Variation(Choice):
    ASSUMED = "assumed", "One assumed coefficient of variation"
    BY_STRATUM = "by_stratum", "Assumed for each stratum"
    PILOT = "pilot", "A pilot inventory"


class Layout(Choice):
    RANDOM = "random", "At random"
    GRID = "grid", "On a square grid with a random start"


class VariationRow(Row):
    stratum: Annotated[str | None, Ask("Stratum")]
    mean_tc_ha: Annotated[float | None, Ask("Expected stock", unit=T_C_PER_HA, above=0)]
    cv_pct: Annotated[float | None, Ask("Coefficient of variation", unit=PERCENT, above=0, at_most=500)]


def _what_is_fixed(page: Page, scope: Scope) -> str:
    rules = scope.project.methodology.field_rules
    where = " in each stratum" if rules.is_precise_by_stratum else ""
    return (
        f"This methodology asks for it at {rules.confidence_pct:g} % confidence{where}." if rules.confidence_pct else ""
    )


class Sampling(Page):
    stratification: Annotated[Text, Ask("Stratification", "Add one under Land first.", options=stratifications)]
    target_pct: Annotated[
        Number,
        Ask(
            "Precision aimed at",
            "Half the interval, as a share of the mean.",
            advice=_what_is_fixed,
            unit=PERCENT,
            above=0,
            at_most=100,
            sourced=False,
        ),
    ]
    confidence_pct: Annotated[
        Entry[float],
        Ask("Confidence", unit=PERCENT, at_least=50, at_most=99.9, default=90.0, required=False, when=is_open),
    ]
    variation: Annotated[Entry[Variation], Ask("Source of the variation between plots")]
    cv_pct: Annotated[
        Number,
        Ask(
            "Coefficient of variation",
            unit=PERCENT,
            above=0,
            at_most=500,
            sourced=False,
            when=is_("variation", Variation.ASSUMED),
        ),
    ]
    by_stratum: Annotated[
        Table[VariationRow], Ask("Variation by stratum", sourced=False, when=is_("variation", Variation.BY_STRATUM))
    ]
    pilot: Annotated[
        Text,
        Ask(
            "Pilot inventory",
            "Its strata must have the same names.",
            options=inventories,
            when=is_("variation", Variation.PILOT),
        ),
    ]
    plot_area_m2: Annotated[
        Number, Ask("Area of a plot", heading="Plots", unit=SQUARE_METRE, above=0, required=False, sourced=False)
    ]
    spare_pct: Annotated[
        Number,
        Ask(
            "Spare plots",
            "For those that will be lost.",
            unit=PERCENT,
            at_least=0,
            at_most=100,
            required=False,
            sourced=False,
        ),
    ]
    finite_population: Annotated[
        YesNo,
        Ask(
            "Apply the finite population correction",
            default=False,
            required=False,
            says=("The finite population correction is applied.", ""),
        ),
    ]
    layout: Annotated[Entry[Layout], Ask("Layout of the plots", default=Layout.RANDOM, required=False)]
    seed: Annotated[
        Entry[int],
        Ask(
            "Seed",
            "The same seed gives the same places, so anyone can repeat the draw.",
            whole=True,
            at_least=0,
            default=1,
            required=False,
        ),
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if not self.by_stratum.hidden:
            yield from repeated_names(self.by_stratum, "stratum")
