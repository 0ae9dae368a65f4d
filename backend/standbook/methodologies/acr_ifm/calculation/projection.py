"""A scenario's stocks, harvests and burning by year, from its totals or from its schedule (C3.1)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from standbook.figures import (
    CUBIC_METRE,
    HECTARE,
    T_C,
    T_DRY_MATTER,
    Axis,
    Figure,
    Modelled,
    Name,
    Unit,
    default,
    elapsed,
    fraction,
    leaf,
    listed,
    lookup,
    named,
    spread,
    sum_or_nothing,
    total,
    years,
)
from standbook.forest.growth.forest import Floats
from standbook.forest.growth.schedule import Schedule
from standbook.methodologies.acr_ifm.calculation.inventory import merchantable_shares
from standbook.methodologies.acr_ifm.modelling.forest import forest_of
from standbook.methodologies.acr_ifm.pages.growth import Growth, is_totals
from standbook.methodologies.acr_ifm.pages.products import Product, WoodProducts
from standbook.methodologies.acr_ifm.pages.scenarios import Baseline, HarvestAs, Scenario, SlashFrom, harvest_measure
from standbook.methodologies.acr_ifm.pages.stands import Stands
from standbook.methodologies.acr_ifm.pages.strata import Strata, strata_names
from standbook.methodologies.acr_ifm.standard import ACR, CARBON_FRACTION, CREDITING_YEARS, TERM_YEARS, YEARS, numbered
from standbook.quantifying import AREA, CARBON, Inputs, Scope, once
from standbook.questions import InputError

PROJECTED = ACR.section("C3.1")
_HARVESTED = ACR.section("C3.2")


@dataclass(frozen=True)
class Projection:
    """In t C. Stocks run from year 0 as far into the term as is known, and the rest over the crediting period."""

    subject: tuple[str, ...]
    live: Figure
    dead: Figure | None
    harvests: dict[Product, Figure]
    """Of those products that are cut."""
    by_stratum: list[Figure]
    """Each stratum's harvest in the whole crediting period."""
    burned: Figure
    schedule: Schedule | None = None


@once
def strata_areas(scope: Scope, inputs: Inputs) -> Figure:
    page = scope.sound(Strata)
    strata = listed("stratum", strata_names(scope).names)
    scope.sound(Growth).source.require()
    if is_totals(page, scope):
        return AREA.in_metric(page, inputs.column(page.strata, "area", "A", strata, "Area of the stratum"))
    forest = forest_of(scope)
    areas = np.bincount(forest.of_stands("stratum").astype(int), forest.of_stands("area_ha"), len(strata))
    if not areas.all():
        raise InputError([scope.page(Stands).stands.error(f"No stand is in {strata.names[areas.argmin()]}.")])
    origin = Modelled(scope.sheet(Stands).key, "The sum of its stands' areas.")
    return leaf(areas.tolist(), strata, HECTARE, Name("Area of the stratum", "A"), origin)


@once
def project_area(scope: Scope, inputs: Inputs) -> Figure:
    return named(total(strata_areas(scope, inputs)), "Project area", "A_all", ACR.section("B2"))


@once
def _carbon_fraction(scope: Scope, inputs: Inputs) -> Figure:
    return default(CARBON_FRACTION, "Carbon fraction", "CF", T_C / T_DRY_MATTER, numbered(10))


def carbon_in(volume: Figure, product: Product, scope: Scope, inputs: Inputs) -> Figure:
    density = inputs.number(scope.sound(WoodProducts).density(product.wood), "D")
    return volume * density * _carbon_fraction(scope.project.scope, inputs)


def added(terms: Sequence[Figure], axis: Axis | None = YEARS) -> Figure:
    return sum_or_nothing(terms, T_C, axis)


def _harvest(figure: Figure, product: Product, subject: tuple[str, ...]) -> Figure:
    return named(figure, f"{product.label} harvested", "H", _HARVESTED, subject)


def from_totals(scope: Scope, inputs: Inputs, page: Baseline | Scenario, whose: str) -> Projection:
    section = page.totals
    subject = (whose,)
    strata = scope.sound(Strata)
    stocks, table = section.stocks, section.harvests
    given_years = inputs.axis(stocks, "year", "year")
    term = years(0, min(TERM_YEARS, given_years.labels[-1]))

    def stock(column: str, label: str) -> Figure:
        given = CARBON.in_metric(section, inputs.column(stocks, column, f"C_{column},given", given_years, within=whose))
        return named(lookup(given, elapsed(term)), label, f"C_{column}", PROJECTED, subject)

    firsts, lasts = (inputs.cells(table, each) for each in ("first_year", "last_year"))
    spans = [range(int(first), int(last) + 1) for first, last in zip(firsts, lasts, strict=True)]
    harvests = {}
    for product in (each for each in Product if any(cell is not None for cell in table.cells(each.value))):
        given = harvest_measure(section).in_metric(section, inputs.column(table, product.value, "Q", within=whose))
        if section.harvest_as.value is HarvestAs.VOLUME:
            given = carbon_in(given, product, scope, inputs)
        harvests[product] = _harvest(spread(given, spans, YEARS), product, subject)
    whole = named(total(added([*harvests.values()])), "Harvest of the crediting period", "H_all", _HARVESTED, subject)
    column = "baseline_pct" if isinstance(page, Baseline) else "project_pct"
    by_stratum = [
        named(
            whole * fraction(inputs.cell(strata.strata, row, column, "s", name)),
            "Harvest of the stratum",
            "H_stratum",
            _HARVESTED,
            (whose, name),
        )
        for row, name in enumerate(strata_names(scope).names)
    ]
    slash = CARBON.in_metric(section, inputs.column(table, "slash", "BS_given", within=whose))
    return Projection(
        subject,
        stock("live", "Live trees and roots"),
        stock("dead", "Dead wood") if strata.dead_wood.require() else None,
        harvests,
        by_stratum,
        named(spread(slash, spans, YEARS), "Slash burned", "BS", numbered(9), subject),
    )


def from_schedule(
    scope: Scope, inputs: Inputs, page: Baseline | Scenario, schedule: Schedule, whose: str
) -> Projection:
    forest = schedule.forest
    names = strata_names(scope).names
    subject = (whose,)
    term = years(0, min(TERM_YEARS, forest.horizon))
    origin = Modelled(
        page.location.page,
        "The sum, over the stratum's stands, of the area under each prescription × what the growth model gives for a "
        "hectare of it. The step has each stand's figures as CSV.",
    )

    def modelled(values: Floats, axis: Axis, unit: Unit, label: str, symbol: str, stratum: str) -> Figure:
        return leaf(values, axis, unit, Name(f"{label}, as modelled", symbol, PROJECTED, (whose, stratum)), origin)

    def of_all_strata(values: Floats, axis: Axis, label: str, symbol: str) -> Figure:
        if np.isnan(values).any():
            raise InputError([scope.page(Growth).fvs.file.error(f"The output has no columns for {label.lower()}.")])
        terms = [
            modelled(each, axis, T_C, label, f"{symbol},model", name) for each, name in zip(values, names, strict=True)
        ]
        return named(added(terms), label, symbol, PROJECTED, subject)

    carbon = forest.cuts.carbon_t
    amounts = schedule.by_stratum(
        schedule.harvest(forest.cuts.volume_m3 if carbon is None else carbon, CREDITING_YEARS), len(names)
    )
    cut: dict[tuple[int, Product], Figure] = {}
    for stratum, place in zip(*np.nonzero(amounts.any(axis=2)), strict=True):
        product = list(Product)[place]
        figure = modelled(
            amounts[stratum, place], YEARS, CUBIC_METRE if carbon is None else T_C, product.label, "Q", names[stratum]
        )
        cut[stratum, product] = figure if carbon is not None else carbon_in(figure, product, scope, inputs)
    in_strata = [
        named(
            added([each for (at_place, _), each in cut.items() if at_place == place]),
            "Harvest in the year",
            "H_year",
            _HARVESTED,
            (whose, name),
        )
        for place, name in enumerate(names)
    ]
    if not page.slash.basis.hidden and page.slash.basis.value is SlashFrom.FVS:
        released = np.full_like(forest.stocks.live, np.nan) if forest.burned is None else forest.burned
        so_far = schedule.by_stratum(schedule.yearly(released, CREDITING_YEARS), len(names))
        burned = of_all_strata(np.diff(so_far), YEARS, "Carbon released by fire", "BS")
    else:
        tops = [
            each * (1 / fraction(pmp) - 1)
            for each, pmp in zip(in_strata, merchantable_shares(scope, inputs), strict=True)
        ]
        slash = named(added(tops), "Tops and branches left", "S", numbered(9), subject)
        burned = named(
            slash * fraction(inputs.number(page.slash.burned_pct, "f", within=whose)),
            "Slash burned",
            "BS",
            numbered(9),
            subject,
        )
    stocks = schedule.stocks(term.labels[-1], len(names))
    return Projection(
        subject,
        of_all_strata(stocks.live, term, "Live trees and roots", "C_live"),
        of_all_strata(stocks.dead, term, "Dead wood", "C_dead") if scope.page(Strata).dead_wood.require() else None,
        {
            product: _harvest(added(terms), product, subject)
            for product in Product
            if (terms := [each for (_, of), each in cut.items() if of is product])
        },
        [named(total(each), "Harvest of the stratum", "H_stratum", _HARVESTED) for each in in_strata],
        burned,
        schedule,
    )
