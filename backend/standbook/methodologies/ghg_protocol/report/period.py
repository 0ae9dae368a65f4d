"""What a monitoring report says of the Guidance's own working."""

from standbook.documents import Block, Cell, Column, DataTable, Value, numbers, terms_table
from standbook.methodologies.ghg_protocol.calculation.secondary_effects import Estimate
from standbook.methodologies.ghg_protocol.equations import primary_effect
from standbook.methodologies.ghg_protocol.monitoring.effects import Effects, is_replaced
from standbook.methodologies.ghg_protocol.monitoring.page import Monitored
from standbook.methodologies.ghg_protocol.monitoring.period import ActivityTotals, Totals
from standbook.methodologies.ghg_protocol.report.chapters import TOTALS
from standbook.methodologies.ghg_protocol.report.readings import SIGNS, WARMING
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import TONNES, HeldStock, PeriodOutcome, Wording, estimate_columns, estimate_row
from standbook.quantifying import Quantification, Reading

_READINGS = (
    Reading(
        "Periods and vintages",
        GHG.section("12.7"),
        "The Guidance has no rule for periods of several years. The baseline, and whatever else is taken from the "
        "ex-ante estimate, counts each project year by its days in the period.",
    ),
    Reading(
        "Precision",
        GHG.section("10.1.1"),
        "The developer states the precision required. A closing stock that misses it is reported at its lower bound "
        "unless they choose otherwise. That is given back only by a sample of the same pools that meets the same rule.",
    ),
    Reading(
        "Effects left out as small",
        GHG.section("10.1.1"),
        "Together, and less what is recorded of the same sources, they are tested against the measured primary effect "
        "to date, and over all years with the plan scaled to what was measured. Once they fail both tests, "
        "they are counted from the start and in every later period.",
    ),
    Reading(
        "Standing dead trees",
        GHG.section("9.3"),
        "Decay class 1 counts as a live tree above ground. Classes 2 to 4 count the stem alone, × 0.95, 0.90 and 0.80, "
        "as in the American Carbon Registry's methodology for improved forest management. Their roots are not counted.",
    ),
    SIGNS,
    WARMING,
)


def _activity(stock: HeldStock, activity: ActivityTotals) -> list[Block]:
    effects = activity.effects
    terms = [
        ("Measured gain", stock.gain),
        *(
            (term.title.label.removesuffix(", to date"), term)
            for each in activity.unsampled.values()
            for term in each.terms
            if term.value
        ),
        ("Wood products from the harvests recorded", activity.products),
        ("Project removals", activity.project),
        ("Less: baseline removals", activity.baseline),
        ("Primary effect", primary_effect(activity.project, activity.baseline)),
    ]
    page = activity.scope.page(Monitored)
    rows: list[list[Cell]] = [[each.title.label, "Recorded", Value(each, 1)] for each in effects.recorded.values()]
    rows += [
        [each.effect.location.trail[-1], _treatment(page, each, effects), Value(emitted, 1)]
        for each, emitted in effects.estimated
    ]
    columns = [Column("Source"), Column("Taken as"), *numbers(("Emissions", TONNES))]
    return [
        terms_table(
            f"From stocks to the primary effect since the start: {stock.holding.name}", [(*each, 0) for each in terms]
        ),
        DataTable(
            f"Precision of the measured pools: {stock.holding.name}",
            estimate_columns("Estimate", stock.closing.found.stocks),
            [estimate_row("Closing stock", stock.estimate)],
        ),
        *([DataTable(f"Secondary effects in the period: {stock.holding.name}", columns, rows)] if rows else []),
    ]


def _treatment(page: Monitored, estimate: Estimate, effects: Effects) -> str:
    if estimate.counted:
        return "Replaced by the records" if is_replaced(page, estimate, effects.recorded) else "Estimated ex ante"
    is_counted = estimate.effect.needs_size_test and effects.is_significant and effects.is_significant.value
    return "Not small after all" if is_counted else "Left out"


def _working(result: Quantification[PeriodOutcome[Totals]]) -> list[Block]:
    stocks = result.outcome.stage.stocks
    return [block for key, each in result.outcome.totals.activities.items() for block in _activity(stocks[key], each)]


WORDING = Wording(
    labels={"project": "Project removals", "baseline": "Baseline removals"} | TOTALS,
    on_monitoring=GHG.clause("chapter 10"),
    working=_working,
    readings=lambda scope: _READINGS,
)
