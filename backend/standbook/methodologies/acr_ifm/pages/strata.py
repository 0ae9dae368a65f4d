"""The pools, the strata and the inventory that both scenarios open with (A3, C2, C5 and D1)."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated

from standbook.methodologies.acr_ifm.pages.growth import is_fvs, is_modelled, is_totals
from standbook.methodologies.acr_ifm.standard import ACR
from standbook.monitoring import inventories
from standbook.quantifying import AREA, Names, Scope, System, ask_units, filled, repeated_names, tonnes_of_each
from standbook.questions import (
    Ask,
    Choice,
    Entry,
    Filled,
    Option,
    Page,
    Problem,
    Row,
    Table,
    Text,
    YesNo,
    is_,
    percent,
    prose,
)

TYPED = "*typed"


class ForestType(Choice):
    WHITE_RED_JACK_PINE = "white_red_jack_pine", "White Red Jack Pine"
    SPRUCE_FIR = "spruce_fir", "Spruce Fir"
    LONGLEAF_SLASH_PINE = "longleaf_slash_pine", "Longleaf Slash Pine"
    LOBLOLLY_SHORTLEAF_PINE = "loblolly_shortleaf_pine", "Loblolly Shortleaf Pine"
    PONDEROSA_PINE = "ponderosa_pine", "Ponderosa Pine"
    OAK_PINE = "oak_pine", "Oak Pine"
    OAK_HICKORY = "oak_hickory", "Oak Hickory"
    OAK_GUM_CYPRESS = "oak_gum_cypress", "Oak Gum Cypress"
    ELM_ASH_COTTONWOOD = "elm_ash_cottonwood", "Elm Ash Cottonwood"
    MAPLE_BEECH_BIRCH = "maple_beech_birch", "Maple Beech Birch"
    ASPEN_BIRCH = "aspen_birch", "Aspen Birch"
    DOUGLAS_FIR = "douglas_fir", "Douglas Fir"
    WESTERN_WHITE_PINE = "western_white_pine", "Western White Pine"
    FIR_SPRUCE_MOUNTAIN_HEMLOCK = "fir_spruce_mountain_hemlock", "Fir-Spruce/Mountain Hemlock"
    LODGEPOLE_PINE = "lodgepole_pine", "Lodgepole Pine"
    HEMLOCK_SITKA_SPRUCE = "hemlock_sitka_spruce", "Hemlock/Sitka Spruce"
    WESTERN_LARCH = "western_larch", "Western Larch"
    REDWOOD = "redwood", "Redwood"
    WESTERN_OAK = "western_oak", "Western Oak"


def is_typed(section: object, scope: Scope) -> bool:
    return scope.page(Opening).inventory.value == TYPED


def is_measured(section: object, scope: Scope) -> bool:
    return scope.page(Opening).inventory.value not in (None, TYPED)


def has_dead_wood(section: object, scope: Scope) -> bool:
    return bool(scope.page(Strata).dead_wood.value)


class StratumRow(Row):
    name: Annotated[str | None, Ask("Stratum", aliases=("name",))]
    forest_type: Annotated[ForestType | None, Ask("Forest type group", clause=ACR.section("D7"))]
    area: Annotated[float | None, Ask("Area", unit_from=AREA.unit, above=0, when=is_totals)]
    baseline_pct: Annotated[float | None, percent("Share of the baseline's harvest", when=is_totals, is_factor=True)]
    project_pct: Annotated[float | None, percent("Share of the project's harvest", when=is_totals, is_factor=True)]
    softwood_pct: Annotated[float | None, percent("Softwood in its harvest", when=is_modelled)]
    sawlog_pct: Annotated[float | None, percent("Sawlogs in its harvest", required=False, when=is_fvs)]


class Strata(Page):
    dead_wood: Annotated[
        YesNo,
        Ask(
            "Is dead wood counted?",
            "Standing and lying, in both scenarios or in neither.",
            ACR.section("A3"),
            says=("Dead wood is counted in both scenarios.", "Dead wood is counted in neither scenario."),
        ),
    ]
    units: Annotated[Entry[System], ask_units(is_totals)]
    strata: Annotated[
        Table[StratumRow],
        Ask(
            "Strata",
            advice=lambda page, scope: (
                "Leave the sawlogs blank to take them from RSCuFt." if is_fvs(page, scope) else ""
            ),
            bounded=False,
        ),
    ]
    reason: Annotated[Text, prose("What the strata are based on", "Or why the forest is uniform enough for one.")]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        yield from repeated_names(self.strata, "name")
        for column in {"baseline_pct", "project_pct"} - self.strata.hidden_columns:
            shares = self.strata.cells(column)
            if shares and None not in shares and abs(sum(shares) - 100) > 0.01:
                yield Problem(
                    self.strata.cell(len(shares) - 1, column), f"The column adds up to {sum(shares):g} %, not 100."
                )


def strata_names(scope: Scope) -> Names:
    return Names(filled(scope.sound(Strata).strata, "name"), "strata")


class ErrorRow(Row):
    stratum: Annotated[str | None, Ask("Stratum")]
    pmp_pct: Annotated[
        float | None, percent("Merchantable share, PMP", clause=ACR.section("D7"), at_least=1, aliases=("pmp",))
    ]
    live_pct: Annotated[float | None, percent("Error of live trees", at_most=1000, is_factor=True)]
    dead_pct: Annotated[float | None, percent("Error of dead wood", at_most=1000, when=has_dead_wood, is_factor=True)]
    products_pct: Annotated[float | None, percent("Error of timber", at_most=1000, is_factor=True)]
    stock_pct: Annotated[float | None, percent("Share of the stock", required=False, is_factor=True)]


class ErrorMethod(Choice):
    PRINTED = "printed", "In squares, unweighted, as printed"
    STRATIFIED = "stratified", "Weighted, as the stratified estimator does"


def _inventories(scope: Scope) -> list[Option]:
    return [*inventories(scope), Option(TYPED, "One worked up elsewhere: type its results")]


def first_inventory(page: object, scope: Scope) -> Filled | None:
    return next((Filled(each.value, "The first inventory") for each in inventories(scope)), None)


class Opening(Page):
    inventory: Annotated[
        Text,
        Ask(
            "The inventory to open with",
            "It gives the opening stock, its errors and each stratum's merchantable share (PMP).",
            fill=first_inventory,
            pinned=True,
            says=(),
            options=_inventories,
        ),
    ]
    non_commercial: Annotated[
        Text,
        Ask(
            "Species that are not commercial",
            "As the inventory's table of species names them, with semicolons between. PMP leaves them out.",
            ACR.section("D7"),
            required=False,
            when=is_measured,
        ),
    ]
    oldest_plot: Annotated[
        Entry[date], Ask("Date of the oldest plot", clause=ACR.section("C3.1.1"), when=is_typed, for_a_number=False)
    ]
    results: Annotated[
        Table[ErrorRow],
        Ask(
            "Results by stratum",
            "An error is half the 90 % confidence interval, as a share of the mean. Shares of the stock weight the "
            "stratified error; left blank, the areas do.",
            bounded=False,
            when=is_typed,
        ),
    ]
    errors: Annotated[
        Entry[ErrorMethod],
        Ask(
            "How the strata's errors are combined",
            "The plan shows both. The second is reported as a deviation.",
            ACR.clause("equation 15"),
            default=ErrorMethod.PRINTED,
            advice=lambda page, scope: tonnes_of_each(page.errors, scope),
            says=(
                "The strata's percentage errors are added in squares, unweighted, as the methodology prints it.",
                "The strata's errors are weighted, as in the stratified estimator.",
            ),
        ),
    ]
    errors_reason: Annotated[Text, prose("Why the weighted error", when=is_("errors", ErrorMethod.STRATIFIED))]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if not self.results.hidden:
            yield from repeated_names(self.results, "stratum")
