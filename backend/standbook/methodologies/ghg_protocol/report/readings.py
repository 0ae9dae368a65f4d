"""How Standbook reads the Guidance, and which readings bear on a project."""

from collections.abc import Iterator

from standbook.methodologies.ghg_protocol.calculation.project import GhgOutcome
from standbook.methodologies.ghg_protocol.pages.stock_methods import Method
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.quantifying import Gas, Quantification, Reading

SIGNS = Reading(
    "Signs and the buffer",
    GHG.section("10.2"),
    "A secondary effect is the baseline less the project, so added emissions are negative. The buffer takes its "
    "share of a year's gain and nothing from a year's loss, which is shown in full.",
)
SIGNIFICANCE = Reading(
    "What counts as small",
    GHG.section("3.5"),
    "The Guidance sets no limit, so the developer states one. It is applied to totals over all years, to each "
    "effect and to all those left out together, with no credit for favourable ones.",
)
WARMING = Reading(
    "Warming potentials",
    GHG.section("10.2"),
    "The Guidance prints none. The default is the set in use when it was written: CH₄ 21 and N₂O 310.",
)
BARRIERS = Reading(
    "Ranking by barriers",
    GHG.section("6.1.3"),
    "The Guidance leaves the ranking to judgement. Standbook suggests an order by adding importance (3, 2 or 1) "
    "times level (0 to 3) over the barriers, and the developer decides. A tie goes to the alternative that removes "
    "most, or to a net benefits assessment. A project that is its own baseline earns nothing.",
)
PERCENTILES = Reading(
    "Percentiles",
    GHG.section("7.1.3"),
    "Hectares are ranked, not types of candidate, and the rank is found from running totals of area. A rank beyond "
    "either end takes the value at that end. Where the worked examples depart from the equations (box 7.4, tables "
    "E.14, E.16 and E.17), the equations are followed.",
)
TREND = Reading(
    "The trend factor",
    GHG.section("8.3"),
    "The chapter has no equation. A share of the site, growing at the stated rate up to the whole, is taken to "
    "change use. Each year's converted part then follows the new use from age 1, and the rest keeps the baseline.",
)
ESTIMATED_TREND = Reading(
    "Estimating the trend",
    GHG.section("8.2.2"),
    "The rate is the least-squares growth in the converted use's area, over the baseline use's area at the first "
    "date. A shrinking area gives a rate of 0.",
)
TIME_STEPS = Reading(
    "Between the rows of a table",
    GHG.section("7.1.1"),
    "Stocks and yields follow a straight line from one listed year or age to the next. Nothing is extrapolated.",
)
ROOTS = Reading(
    "Root equations",
    GHG.clause("part III, §7.1.2"),
    "A root equation is applied to the dry biomass on one hectare, and to each planting on its own where there is "
    "a schedule. The Guidance's example puts the whole area's carbon through such an equation, which is why its "
    "table E.10 has 1.29 t C/ha of roots where its text has 28.",
)
BOUNDS = Reading(
    "The conservative bound",
    GHG.clause("box 9.1"),
    "An input is taken at whichever end of its interval lowers the net total. That is the lower bound for a growing "
    "project and the upper bound for a growing baseline, as in the box. For a baseline that loses carbon it is the "
    "lower bound, since a higher stock would there earn more.",
)


def readings_for(result: Quantification[GhgOutcome]) -> Iterator[Reading]:
    activities = result.outcome.activities
    baselines = [baseline for each in activities for baseline in each.baselines]
    effects = [estimate.effect for each in activities for estimate in each.estimates]
    needed = [sheet for sheet in result.project.sheets.values() if not sheet.why_not_needed]
    methods = {
        entry.value
        for sheet in needed
        for entry in sheet.entries
        if isinstance(entry.value, Method) and not entry.hidden
    }
    bearing = {
        SIGNS: True,
        SIGNIFICANCE: any(effect.needs_size_test for effect in effects),
        WARMING: any(not effect.gas.hidden and effect.gas.value is not Gas.CO2E for effect in effects),
        BARRIERS: any(each.scenario for each in baselines),
        PERCENTILES: any(each.levels for each in baselines),
        TREND: any(each.conversion for each in baselines),
        ESTIMATED_TREND: any(each.conversion and each.conversion.slope for each in baselines),
        TIME_STEPS: bool(methods & {Method.TABLE, Method.INCREASE, Method.YIELD_CURVE}),
        ROOTS: Method.EQUATION in methods,
        BOUNDS: result.as_stated is not None,
    }
    return (reading for reading, bears in bearing.items() if bears)
