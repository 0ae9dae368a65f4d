"""Prices and costs (C1), and the financial barrier (B4). Either step may be confidential (C1.1)."""

from collections.abc import Iterator
from typing import Annotated

from standbook.figures import YEAR
from standbook.forest.finance import DOLLAR
from standbook.methodologies.acr_ifm.pages.growth import is_modelled
from standbook.methodologies.acr_ifm.pages.products import Product
from standbook.methodologies.acr_ifm.pages.scenarios import is_optimised
from standbook.methodologies.acr_ifm.pages.stands import OfAModel
from standbook.quantifying import (
    COST_PER_AREA,
    COST_PER_VOLUME,
    VOLUME,
    MayBeConfidential,
    Scope,
    Units,
    repeated_names,
)
from standbook.questions import (
    Ask,
    Calendar,
    Choice,
    Entry,
    Number,
    Problem,
    Row,
    Severity,
    Table,
    Text,
    percent,
    prose,
)


class SoldBy(Choice):
    CUBIC_METRE = "m3", "m³"
    CUBIC_FOOT = "ft3", "ft³"
    MBF = "mbf", "MBF"
    CORD = "cord", "cord"
    SHORT_TON = "short_ton", "green short ton"
    TONNE = "tonne", "green tonne"


class PriceRow(Row):
    product: Annotated[Product | None, Ask("Product")]
    per: Annotated[SoldBy | None, Ask("Unit of sale", aliases=("unit", "sold by the"))]
    price: Annotated[float | None, Ask("Price", unit=DOLLAR, at_least=0, at_most=1e6)]
    logging: Annotated[float | None, Ask("Logging and hauling", unit=DOLLAR, at_least=0, at_most=1e6)]
    solid: Annotated[
        float | None,
        Ask(
            "Solid wood in each unit sold",
            unit_from=VOLUME.unit,
            aliases=("solid wood in one",),
            at_least=0.01,
            required=False,
        ),
    ]


class TerrainRow(Row):
    stratum: Annotated[str | None, Ask("Stratum")]
    logging: Annotated[float | None, Ask("More for logging", unit_from=COST_PER_VOLUME.unit, at_least=0, at_most=1e6)]
    roading: Annotated[float | None, Ask("More for roading", unit_from=COST_PER_AREA.unit, at_least=0, at_most=1e6)]


def _cost(label: str, help_text: str, heading: str = "") -> Ask:
    return Ask(label, help_text, heading=heading, unit_from=COST_PER_AREA.unit, at_least=0, at_most=1e6, bounded=False)


class Prices(OfAModel, MayBeConfidential):
    units: Units
    products: Annotated[
        Table[PriceRow],
        Ask(
            "Prices by product",
            "In today's dollars. For a stumpage price, put 0 for logging. Say how much solid wood an MBF, a cord or "
            "a ton is.",
            bounded=False,
        ),
    ]
    roading: Annotated[Number, _cost("Roading", "At every entry.", "Costs by area")]
    reforestation: Annotated[Number, _cost("Reforestation", "After a clear-cut, with the tending that follows.")]
    treatment: Annotated[Number, _cost("Treatment", "At every thinning or partial cut.")]
    carrying: Annotated[Number, _cost("Carrying costs", "Each year: property tax, mortgage interest and insurance.")]
    terrain: Annotated[Table[TerrainRow], Ask("Harder terrain", required=False, bounded=False)]

    def why_not_needed(self, scope: Scope) -> str:
        is_unused = is_modelled(self, scope) and not is_optimised(self, scope) and _is_typed(scope.page(Barrier), scope)
        return "The schedule and the cash flows are both supplied." if is_unused else super().why_not_needed(scope)

    def problems(self, scope: Scope) -> Iterator[Problem]:
        yield from repeated_names(self.products, "product")
        yield from repeated_names(self.terrain, "stratum")
        for number, row in enumerate(self.products.rows):
            is_volume = row.per in (SoldBy.CUBIC_METRE, SoldBy.CUBIC_FOOT)
            if is_volume and row.solid:
                yield Problem(self.products.cell(number, "solid"), "Leave this blank: the unit is a volume already.")
            if row.per and not is_volume and not row.solid:
                yield Problem(
                    self.products.cell(number, "solid"), f"Say how much one {row.per.label} is.", Severity.MISSING
                )


class FlowsFrom(Choice):
    MODEL = "model", "The two schedules, at the prices and costs given"
    TYPED = "typed", "A table of my own"


class FlowRow(Row):
    year: Annotated[
        int | None, Ask("Year", calendar=Calendar.STOCK, unit=YEAR, whole=True, at_least=0, at_most=300, rising=True)
    ]
    baseline: Annotated[float | None, Ask("Baseline", unit=DOLLAR)]
    project: Annotated[float | None, Ask("Project", unit=DOLLAR)]


def _is_typed(page: "Barrier", scope: Scope) -> bool:
    return not is_modelled(page, scope) or page.flows_from.value is FlowsFrom.TYPED


class Barrier(MayBeConfidential):
    hurdle_pct: Annotated[
        Number, percent("The owner's least acceptable rate of return", "In real terms.", bounded=False)
    ]
    flows_from: Annotated[
        Entry[FlowsFrom],
        Ask(
            "Source of the cash flows",
            default=FlowsFrom.MODEL,
            required=False,
            when=is_modelled,
            says=(
                "The cash flows are those of the two harvest schedules, at the stated prices and costs.",
                "The developer supplied the cash flows.",
            ),
        ),
    ]
    flows: Annotated[
        Table[FlowRow],
        Ask(
            "Net cash flow",
            "With no carbon revenue. List each year that has any, and add what the forest is then worth to the last.",
            bounded=False,
            when=_is_typed,
        ),
    ]
    investment: Annotated[
        Number,
        Ask(
            "Value of the property at the start",
            "Gives each scenario a rate of return of its own.",
            unit=DOLLAR,
            above=0,
            required=False,
            bounded=False,
        ),
    ]
    explanation: Annotated[
        Text, prose("The barrier, in words", "Where the rate comes from, and any want of capital or high risk.")
    ]
