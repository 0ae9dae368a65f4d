"""The baseline (C1 and C3) and the project scenario (D5 and E1)."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, Any

from standbook.figures import NO_UNIT, Unit
from standbook.methodologies.acr_ifm.pages.growth import is_fvs, is_modelled, is_totals
from standbook.methodologies.acr_ifm.pages.prescriptions import prescription_names
from standbook.methodologies.acr_ifm.pages.products import Product
from standbook.methodologies.acr_ifm.pages.strata import has_dead_wood
from standbook.methodologies.acr_ifm.standard import CREDITING_YEARS, numbered
from standbook.quantifying import CARBON, VOLUME, Measure, Scope, Units
from standbook.questions import (
    Ask,
    Calendar,
    Choice,
    Entry,
    InputError,
    Number,
    Option,
    Page,
    Problem,
    Row,
    Section,
    Table,
    Text,
    YesNo,
    percent,
    project_year,
    prose,
    time_problems,
    uneven_steps,
)


class HarvestAs(Choice):
    CARBON = "carbon", "Carbon"
    VOLUME = "volume", "Volume"


def harvest_measure(section: Any) -> Measure:
    return VOLUME if section.harvest_as.value is HarvestAs.VOLUME else CARBON


def harvest_unit(section: Any) -> Unit:
    return harvest_measure(section).unit(section)


class StockRow(Row):
    year: Annotated[int | None, project_year("Year", Calendar.STOCK, rising=True)]
    live: Annotated[float | None, Ask("Live trees and roots", unit_from=CARBON.unit, at_least=0)]
    dead: Annotated[float | None, Ask("Dead wood", unit_from=CARBON.unit, at_least=0, when=has_dead_wood)]


def _product(product: Product) -> Ask:
    return Ask(product.label, unit_from=harvest_unit, at_least=0, required=False)


class HarvestRow(Row):
    first_year: Annotated[int | None, project_year("From year", at_least=1, rising=True)]
    last_year: Annotated[int | None, project_year("To year", at_least=1)]
    softwood_sawlog: Annotated[float | None, _product(Product.SOFTWOOD_SAWLOG)]
    softwood_pulp: Annotated[float | None, _product(Product.SOFTWOOD_PULP)]
    hardwood_sawlog: Annotated[float | None, _product(Product.HARDWOOD_SAWLOG)]
    hardwood_pulp: Annotated[float | None, _product(Product.HARDWOOD_PULP)]
    slash: Annotated[float | None, Ask("Slash burned", unit_from=CARBON.unit, at_least=0)]


class Totals(Section):
    units: Units
    stocks: Annotated[
        Table[StockRow],
        Ask(
            "Stocks of the whole area",
            "From year 0 to 20, or to 40 for the graph of the whole term. Years between rows lie on a straight line.",
            bounded=False,
        ),
    ]
    uneven: Annotated[YesNo, uneven_steps("years", lambda section, scope: True)]
    harvest_as: Annotated[
        Entry[HarvestAs], Ask("Measure of the harvests", default=HarvestAs.CARBON, required=False, says=())
    ]
    harvests: Annotated[
        Table[HarvestRow],
        Ask(
            "Harvest and burning in each year",
            "Cover years 1 to 20. Leave a column empty for a product that is never cut.",
        ),
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        yield from time_problems(
            self.stocks, "year", until=CREDITING_YEARS, uneven=bool(self.uneven.value), zero_implied=False
        )
        expected = 1
        for number, row in enumerate(self.harvests.rows):
            if row.first_year is None or row.last_year is None:
                return
            if row.first_year != expected:
                yield Problem(
                    self.harvests.cell(number, "first_year"), f"This must be {expected}, with no gap and no overlap."
                )
            if row.last_year < row.first_year:
                yield Problem(self.harvests.cell(number, "last_year"), "This is before the row's first year.")
            expected = row.last_year + 1
        if 1 < expected <= CREDITING_YEARS:
            yield Problem(self.harvests.cell(number, "last_year"), f"The table must reach year {CREDITING_YEARS}.")


class ShareRow(Row):
    stand: Annotated[str | None, Ask("Stand", aliases=("standid",))]
    prescription: Annotated[str | None, Ask("Prescription", aliases=("mgmtid",))]
    share_pct: Annotated[float | None, percent("Share of the stand", default=100.0, required=False)]


def _prescriptions(section: Allocation, scope: Scope) -> list[Option]:
    with suppress(InputError):
        return [Option(name, name) for name in prescription_names(scope)]
    return [Option(section.prescription.text, section.prescription.text)] if section.prescription.value else []


class Allocation(Section):
    prescription: Annotated[
        Text, Ask("Prescription", "For all the area that is not listed below.", options_from=_prescriptions)
    ]
    exceptions: Annotated[Table[ShareRow], Ask("Stands that follow another", required=False, bounded=False)]


class SlashFrom(Choice):
    SHARE = "share", "A share of the tops and branches"
    FVS = "fvs", "The carbon that FVS says fire releases"


def _burns_a_share(section: Slash, scope: Scope) -> bool:
    return not is_fvs(section, scope) or section.basis.value is SlashFrom.SHARE


class Slash(Section):
    basis: Annotated[
        Entry[SlashFrom],
        Ask(
            "Basis of the burning",
            default=SlashFrom.SHARE,
            required=False,
            when=is_fvs,
            says=(
                "A share of the tops and branches is burned.",
                "Burning is the carbon that the growth model's fires release.",
            ),
        ),
    ]
    burned_pct: Annotated[Number, percent("Share of the slash that is burned", "0 if none is.", when=_burns_a_share)]


class Scheduled(Choice):
    OPTIMISED = "optimised", "Standbook finds the one with the highest NPV"
    SUPPLIED = "supplied", "I supply one, made elsewhere"


def is_optimised(page: object, scope: Scope) -> bool:
    return is_modelled(page, scope) and scope.page(Baseline).schedule.value is Scheduled.OPTIMISED


def _is_supplied(page: Baseline, scope: Scope) -> bool:
    return is_totals(page, scope) or (is_modelled(page, scope) and not is_optimised(page, scope))


def _range(label: str, help_text: str, default: float, heading: str = "") -> Ask:
    return percent(
        label, help_text, heading=heading, at_least=1, at_most=90, default=default, required=False, when=is_optimised
    )


class Baseline(Page):
    schedule: Annotated[
        Entry[Scheduled],
        Ask(
            "The harvest schedule",
            default=Scheduled.OPTIMISED,
            when=is_modelled,
            says=(
                "The harvest schedule is the one with the highest net present value, as optimised by Standbook.",
                "The harvest schedule was made elsewhere, and supplied by the developer.",
            ),
        ),
    ]
    how_found: Annotated[
        Text,
        prose(
            "How it was found",
            "The optimiser, prices and limits that show it to be the legal schedule with the highest NPV at 6 %, and "
            "plausible over a range of them.",
            when=_is_supplied,
        ),
    ]
    fall_cause: Annotated[
        Text,
        prose(
            "Cause of any fall in stock without harvest",
            "Such as pests or old age. Needed only if the stock falls by over 10 % that no harvest or burning "
            "explains.",
            required=False,
        ),
    ]
    workings: Annotated[Text, Ask("Its workings", file=True, required=False, when=_is_supplied)]
    allocation: Annotated[
        Allocation,
        Ask("Prescriptions", when=lambda page, scope: is_modelled(page, scope) and _is_supplied(page, scope)),
    ]
    totals: Annotated[Totals, Ask("Totals", when=is_totals)]
    slash: Annotated[Slash, Ask("Burning slash", when=is_modelled)]
    emission_ratio: Annotated[
        Number,
        Ask(
            "Emission ratio for CH₄",
            "Carbon emitted as CH₄, for each unit burned. It holds in both scenarios.",
            numbered(9),
            unit=NO_UNIT,
            at_least=0,
            at_most=1,
            default=0.012,
            required=False,
        ),
    ]
    prices_range_pct: Annotated[
        Entry[float], _range("Range of prices to test", "Up and down.", 20.0, "Is it plausible over a range?")
    ]
    costs_range_pct: Annotated[
        Entry[float], _range("Range of costs to test", "Up and down, and against the prices.", 20.0)
    ]
    tolerance_pct: Annotated[
        Entry[float], _range("Largest acceptable fall in the tonnes", "The methodology sets no figure.", 10.0)
    ]


class Scenario(Page):
    management: Annotated[Text, prose("How the forest will be managed", "And how that differs from the baseline.")]
    management_plan: Annotated[Text, Ask("Forest management plan", file=True, required=False)]
    allocation: Annotated[Allocation, Ask("Prescriptions", when=is_modelled)]
    totals: Annotated[Totals, Ask("Totals", when=is_totals)]
    slash: Annotated[Slash, Ask("Burning slash", when=is_modelled)]
