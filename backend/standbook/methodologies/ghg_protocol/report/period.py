"""The monitoring report, and what a period's page shows of it."""

from standbook.chapters import annexes, headline, notices, opening
from standbook.documents import Block, Cell, Chapter, Chart, Column, DataTable, Heading, Value, answers
from standbook.figures import over_all_years
from standbook.methodologies.ghg_protocol.monitoring.calculation import MonitoredActivity, PeriodOutcome
from standbook.methodologies.ghg_protocol.monitoring.page import Monitored
from standbook.methodologies.ghg_protocol.report.chapters import TOTALS
from standbook.methodologies.ghg_protocol.report.readings import SIGNS, WARMING
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import (
    beside_the_plan,
    change_blocks,
    estimate_columns,
    estimate_row,
    inventory_section,
    period_chapter,
    vintage_table,
    what_was_measured,
)
from standbook.quantifying import Inputs, Quantification, Reading, Scope, quantify
from standbook.questions import entries_in

Result = Quantification[PeriodOutcome]

_TONNES, _REPORTING = "t CO₂e", GHG.section("12.7")
_READINGS = (
    Reading(
        "Periods and vintages",
        _REPORTING,
        "The Guidance has no rule for periods of several years. The baseline, and whatever else is taken from the "
        "ex-ante estimate, counts each project year by its days in the period. The period's total is then shared "
        "among calendar years by their days.",
    ),
    Reading(
        "Precision",
        GHG.section("10.1.1"),
        "The developer states the precision required. A closing stock that misses it is reported at its lower bound "
        "unless they choose otherwise, and the next period opens with the stock as it was reported.",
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


def insight(scope: Scope, inputs: Inputs) -> list[Block]:
    result: Result = quantify(scope.project, scope.members[0].value)
    activity = next(each for each in result.outcome.activities if each.scope.members == scope.members)
    return [headline(result, TOTALS), *notices(result.outcome.checks), *_reduction(activity), *_vintages(result)]


def report(result: Result) -> list[Chapter]:
    activities = result.outcome.activities
    body = [
        _summary(result),
        period_chapter(result, result.outcome.period, "§12.7"),
        Chapter("Inventories", [block for each in activities for block in _inventories(each)], "annex C"),
        Chapter(
            "Activity data and disturbances", [block for each in activities for block in _activity_data(each)], "§10.1"
        ),
        Chapter(
            "The GHG reduction",
            [
                *(block for each in activities for block in (Heading(each.scope.subject[1]), *_reduction(each))),
                Heading("Uncertainty of the inputs"),
                *annexes.uncertainty_blocks(result, GHG.clause("box 9.1")),
            ],
            "§10.2",
            in_results=True,
        ),
    ]
    return annexes.with_annexes(result, body, _READINGS)


def _summary(result: Result) -> Chapter:
    blocks = opening(result, what_was_measured(result.outcome.period), TOTALS)
    return Chapter("Summary", blocks + _vintages(result), role="summary", in_results=True)


def _vintages(result: Result) -> list[Block]:
    outcome, planned = result.outcome, result.outcome.planned
    terms = [
        ("Project removals", result.totals["project"], planned.project),
        ("Baseline removals", result.totals["baseline"], planned.baseline),
        ("Secondary effects", over_all_years(outcome.secondary), planned.secondary),
        ("GHG reduction", result.totals["net"], planned.net),
    ]
    return [
        vintage_table(result, outcome.days, {"net": "GHG reduction", "buffer": "Buffer", "issuable": "Issuable"}),
        beside_the_plan(terms, outcome.shares, _REPORTING),
        Chart(
            "GHG reduction by vintage", [("Issuable", outcome.issuable), ("Buffer", outcome.buffer)], "bars", "Vintage"
        ),
    ]


def _inventories(activity: MonitoredActivity) -> list[Block]:
    ends = activity.stocks.ends
    blocks = [block for found in filter(None, (ends.opening, ends.closing)) for block in inventory_section(found)]
    if ends.opening:
        blocks += [Heading(f"Change, {activity.scope.subject[1]}"), *change_blocks(ends.opening, ends.closing)]
    return blocks


def _activity_data(activity: MonitoredActivity) -> list[Block]:
    page = activity.scope.page(Monitored)
    given = answers(
        *entries_in(page.data), page.product_density, page.lasting_pct, page.baseline_valid, page.deviations
    )
    return [Heading(activity.scope.subject[1]), *given]


def _reduction(activity: MonitoredActivity) -> list[Block]:
    stocks, per_hectare = activity.stocks, "t C/ha"
    rows: list[list[Cell]] = [
        [
            each.pool.label,
            each.basis,
            *(Value(figure, 2) if figure else "" for figure in (each.opening, each.closing, each.change)),
        ]
        for each in stocks.pools
    ]
    adjustments = (("Less", stocks.ends.deduction), ("Plus", stocks.restored))
    rows += [
        [f"{sign}: {each.title.label.lower()}", "Lower bound", "", "", Value(each, 2)]
        for sign, each in adjustments
        if each
    ]
    columns = [
        Column("Pool"),
        Column("Basis"),
        *(Column(each, per_hectare, True) for each in ("Opening", "Closing", "Change")),
    ]
    sampled = [estimate_row("Closing stock", stocks.ends.stock)]
    if stocks.sampled:
        sampled.append(
            estimate_row(
                "Change, paired" if stocks.sampled.is_paired else "Change, independent samples",
                stocks.sampled.difference,
            )
        )
    parts = (activity.project, activity.baseline, *activity.effects)
    return [
        DataTable("Change in the counted pools", columns, rows, ["All", "", "", "", Value(stocks.change, 2)]),
        DataTable("Precision of the measured pools", estimate_columns("Estimate", stocks.ends.closing.stocks), sampled),
        DataTable(
            "From removals to the reduction",
            [Column("Term"), Column("In the period", _TONNES, True)],
            [[f"{'Less: ' * (each is activity.baseline)}{each.title.label}", Value(each, 0)] for each in parts],
            ["GHG reduction", Value(activity.reduction, 0)],
        ),
    ]
