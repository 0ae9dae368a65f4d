"""The non-CDM proportional forestry rate (II.2.2), and the discount that it leads to (B11)."""

from dataclasses import dataclass
from datetime import date

from standbook.figures import (
    YEAR,
    Axis,
    Figure,
    Given,
    Name,
    elapsed,
    leaf,
    maximum,
    named,
    placed_on,
    sum_or_nothing,
    throughout,
    years,
)
from standbook.forest.periods import anniversary, years_between
from standbook.methodologies.ar_am0010.calculation.vegetation import all_years, project_area
from standbook.methodologies.ar_am0010.equations import planted_anyway
from standbook.methodologies.ar_am0010.pages.description import Description
from standbook.methodologies.ar_am0010.pages.forestry import (
    Cover,
    Forestry,
    ForestryRate,
    Renewal,
    Renewals,
    renewals_of,
)
from standbook.methodologies.ar_am0010.standard import CDM
from standbook.quantifying import Inputs, Scope, once

RATE = CDM.section("II.2.2")


@dataclass(frozen=True)
class CreditingPeriod:
    name: str
    years: Axis
    section: ForestryRate
    renewal: Renewal | None = None

    def starts(self, scope: Scope) -> date:
        return anniversary(scope.page(Description).start_date.require(), max(self.years.labels[0] - 1, 0))


def crediting_periods(scope: Scope) -> list[CreditingPeriod]:
    last = scope.sound(Description).duration_years.require()
    found = [CreditingPeriod("First crediting period", years(0, last), scope.sound(Forestry).rate)]
    for each in renewals_of(scope):
        scope.sound(Renewals)
        first, last = last + 1, last + each.years.require()
        found.append(CreditingPeriod(each.location.trail[-1], years(first, last), each.rate, each))
    return found


@dataclass(frozen=True)
class Rate:
    period: CreditingPeriod
    stratum: Figure
    planting: Figure
    regional: Figure
    own: Figure
    pfr: Figure


def _rate(scope: Scope, inputs: Inputs, period: CreditingPeriod) -> Rate:
    section, subject = period.section, (period.name,)

    def area(cover: Cover, name: str) -> Figure:
        when = "now" if cover is section.current else "then"
        entry = getattr(cover, name)
        return inputs.number(entry, f"F_{name.removeprefix('by_')},{when}", f"{entry.label}, {when}", period.name)

    def counted(cover: Cover) -> Figure:
        when = "now" if cover is section.current else "then"
        forest = area(cover, "planted") - area(cover, "by_policy") - area(cover, "by_cdm")
        return named(forest, f"Planted forest that counts, {when}", f"F_{when}", RATE, subject)

    earlier, current = section.earlier, section.current
    note = Given(f"From {earlier.day.text} to {current.day.text}.")
    span = leaf(
        years_between(earlier.day.require(), current.day.require()),
        None,
        YEAR,
        Name("Years between the maps", "n", RATE, subject),
        note,
    )
    similar = inputs.number(section.similar_area, "A_similar", "Area of like land", period.name)
    stratum = named(
        similar - area(current, "by_policy") - area(current, "by_cdm"),
        "Area of the forestry stratum",
        "A_stratum",
        RATE,
        subject,
    )
    planting = named((counted(current) - counted(earlier)) / span, "Planting in the stratum", "P", RATE, subject)
    regional = named(planting / stratum, "Rate in the stratum", "PFR_stratum", RATE, subject)
    own = named(
        (area(current, "own") - area(earlier, "own")) / span / project_area(scope, inputs),
        "The proponents' own rate",
        "PFR_own",
        RATE,
        subject,
    )
    return Rate(
        period,
        stratum,
        planting,
        regional,
        own,
        named(maximum(regional, own, 0), "Non-CDM proportional forestry rate", "PFR", RATE, subject),
    )


@once
def rates_of(scope: Scope, inputs: Inputs) -> list[Rate]:
    return [_rate(scope, inputs, each) for each in crediting_periods(scope)]


@once
def share_planted_anyway(scope: Scope, inputs: Inputs) -> Figure:
    axis, rates = all_years(scope), rates_of(scope, inputs)
    pfr = rates[0].pfr
    if len(rates) > 1:
        by_period = [placed_on(throughout(each.pfr, each.period.years), axis) for each in rates]
        pfr = named(
            sum_or_nothing(by_period, pfr.unit),
            "Rate of the year's crediting period",
            "PFR_year",
            RATE,
            ("All periods",),
        )
    return planted_anyway(
        pfr, elapsed(axis), inputs.number(scope.page(Forestry).growth_ratio, "R_G", "Ratio of growth")
    )
