"""The stringency levels of a performance standard (7.1.3)."""

from dataclasses import dataclass

from standbook.figures import (
    NO_UNIT,
    PERCENT,
    T_C_PER_HA,
    T_CO2E_PER_HA,
    Figure,
    default,
    equation,
    floor,
    fraction,
    named,
    plain,
    ranked,
    sum_of,
)
from standbook.methodologies.ghg_protocol import equations
from standbook.methodologies.ghg_protocol.calculation.stocks import Scenario, scenario
from standbook.methodologies.ghg_protocol.pages.candidates import Candidates, Standing, final_list
from standbook.methodologies.ghg_protocol.pages.performance_standard import PerformanceStandard, Stringency
from standbook.methodologies.ghg_protocol.pages.stocks import CandidateStocks
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.quantifying import Inputs, Scope, once
from standbook.questions import InputError

_LEVELS = GHG.section("7.1.3")


def _by_area(values: list[Figure], areas: list[Figure], whole: Figure) -> Figure:
    return sum_of([value * area for value, area in zip(values, areas, strict=True)]) / whole


weighted_mean = equation("Weighted mean removals", "x_mean", unit=T_CO2E_PER_HA, source=_LEVELS)(_by_area)
weighted_stock = equation("Weighted mean stock", "c_mean", unit=T_C_PER_HA, source=GHG.section("7.1.5"))(_by_area)


def percentile(level: Figure, removals: list[Figure], areas: list[Figure], whole: Figure) -> Figure:
    """Every hectare has a rank, but only the running total of the candidates' areas is needed to find it."""
    which = f"percentile {plain(level.value)}"
    rank = named(whole.counted_in(NO_UNIT) * fraction(level) + 0.5, f"Rank at {which}", "w", _LEVELS)
    whole_rank = named(floor(rank), f"Whole part of the rank at {which}", "g", _LEVELS)
    part = named(rank - whole_rank, f"Fraction of the rank at {which}", "f", _LEVELS)
    lower = named(ranked(whole_rank, removals, areas), f"Removals of hectare g at {which}", "x_g", _LEVELS)
    upper = named(ranked(whole_rank + 1, removals, areas), f"Removals of hectare g + 1 at {which}", "x_g+1", _LEVELS)
    return named((1 - part) * lower + part * upper, f"Removals at {which}", "pe", _LEVELS)


@dataclass(frozen=True)
class Levels:
    candidates: dict[str, Scenario]
    """By name."""
    areas: list[Figure]
    whole_area: Figure
    removals: dict[Stringency, Figure]


@once
def stringency_levels(scope: Scope, inputs: Inputs) -> Levels:
    page = scope.page(PerformanceStandard)
    table = scope.page(Candidates).candidates
    members = {member.value: member for member in final_list(scope)}
    candidates, areas = {}, []
    table.require()
    for number, row in enumerate(table.rows):
        if row.standing is Standing.CANDIDATE:
            inner = scope.within(members[row.id])
            areas.append(inputs.cell(table, number, "area_ha", "A", within=members[row.id].label))
            candidates[members[row.id].label] = scenario(inner, inner.page(CandidateStocks), inputs)
    if not candidates:
        raise InputError([table.missing("At least one must remain a candidate.")])
    removals = [each.removals for each in candidates.values()]
    whole = equations.geographic_area(areas)
    percentiles = {
        Stringency.MEDIAN: default(50, "Percentile of the median", "pc", PERCENT, _LEVELS),
        Stringency.LOWER_PERCENTILE: inputs.number(page.lower_percentile, "pc"),
        Stringency.UPPER_PERCENTILE: inputs.number(page.upper_percentile, "pc"),
    }
    levels = {
        Stringency.MOST_STRINGENT: equations.most_stringent(removals),
        Stringency.WEIGHTED_MEAN: weighted_mean(removals, areas, whole),
    } | {name: percentile(level, removals, areas, whole) for name, level in percentiles.items()}
    return Levels(candidates, areas, whole, levels)
