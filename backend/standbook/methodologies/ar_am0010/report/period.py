"""The monitoring report, and what a period's page shows of it."""

from standbook.chapters import all_answers, annexes, headline, notices, opening
from standbook.documents import Block, Cell, Chapter, Column, DataTable, Facts, Heading, Value, numbers, terms_table
from standbook.methodologies.ar_am0010.monitoring.checks import precision_by_stratum
from standbook.methodologies.ar_am0010.monitoring.outcome import PeriodOutcome
from standbook.methodologies.ar_am0010.monitoring.page import Monitored
from standbook.methodologies.ar_am0010.report.parameters import monitored_chapter
from standbook.methodologies.ar_am0010.report.readings import MONITORED, READINGS
from standbook.methodologies.ar_am0010.standard import CDM, CONFIDENCE_PCT
from standbook.monitoring.exhibits import period as shared
from standbook.quantifying import Inputs, Quantification, Scope, UnitType, quantify

Result = Quantification[PeriodOutcome]

_TOTALS = {"net": "Net removals in the period"}


def insight(scope: Scope, inputs: Inputs) -> list[Block]:
    result: Result = quantify(scope.project, scope.members[0].value)
    return [
        headline(result, _TOTALS),
        _credits(result),
        *notices(result.outcome.checks),
        _precision(result),
        _steps(result),
        *_vintages(result),
    ]


def report(result: Result) -> list[Chapter]:
    outcome, found = result.outcome, result.outcome.reckoning
    inventories = shared.both_inventories(found.opening.found if found.opening else None, found.closing.found)
    if found.controls:
        inventories += shared.both_inventories(found.controls[0].found, found.controls[1].found)
    summary = [
        *opening(result, shared.what_was_measured(outcome.period), _TOTALS),
        _credits(result),
        *_vintages(result),
    ]
    removals = [
        _steps(result),
        Heading("Precision"),
        _precision(result),
        *annexes.stated_uncertainties(result, CDM.section("III.10")),
    ]
    body = [
        Chapter("Summary", summary, role="summary", in_results=True),
        shared.period_chapter(result, outcome.period, "§III.1"),
        Chapter("Inventories", inventories, "§III.2, III.5.1"),
        Chapter("What happened on the land", all_answers(found.scope.page(Monitored), found.scope), "§III.5.2, III.7"),
        Chapter("Net anthropogenic removals", removals, "§III.9", in_results=True),
        monitored_chapter(result.project.scope, result.inputs, found),
    ]
    return annexes.with_annexes(result, body, (*READINGS, *MONITORED))


def _credits(result: Result) -> Facts:
    found = result.outcome.reckoning
    if result.outcome.unit_type is UnitType.TCER:
        return Facts([("tCERs at this verification, for all removals since the start", Value(found.to_date, 0))])
    return Facts(
        [("lCERs to be replaced" if found.net.value < 0 else "lCERs at this verification", Value(found.net, 0))]
    )


def _precision(result: Result) -> DataTable:
    rows: list[list[Cell]] = [
        [
            each.name,
            f"{each.plots:,}",
            Value(each.reached[0], 1, each.reached[1]) if each.reached else "–",
            f"{each.more_plots:,}",
        ]
        for each in precision_by_stratum(result.outcome.reckoning.closing)
    ]
    return DataTable(
        "Precision by stratum",
        [
            Column("Stratum"),
            *numbers(("Plots", ""), ("Precision", f"± % at {CONFIDENCE_PCT} %"), ("Plots still needed", "")),
        ],
        rows,
    )


def _steps(result: Result) -> DataTable:
    found = result.outcome.reckoning
    less = (found.preparation, *found.emissions)
    return terms_table(
        "From stocks to net removals",
        [
            ("Opening stock", found.opening.live.total if found.opening else None, 0),
            ("Closing stock", found.closing.live.total, 0),
            (found.growth.title.label, found.growth, 0),
            *((f"Less: {each.title.label}", each, 0) for each in less),
            (found.actual.title.label, found.actual, 0),
            *((f"Less: {each.title.label}", each, 0) for each in (found.on_site, found.other_forestry, found.leakage)),
            (found.net.title.label, found.net, 0),
        ],
    )


def _vintages(result: Result) -> list[Block]:
    outcome = result.outcome
    plan = result.outcome.plan
    totals = result.totals
    terms = [
        ("Actual net removals", totals["project"], plan.actual),
        ("Baseline net removals", totals["baseline"], plan.baseline),
        ("Net removals", totals["net"], plan.net),
    ]
    labels = {"project": "Actual net removals", "baseline": "Baseline net removals", "net": "Net removals"}
    shares = outcome.reckoning.shares if outcome.reckoning.opening else shared.with_year_zero(outcome.reckoning.shares)
    return [
        shared.vintage_table(result, outcome.days, labels),
        shared.beside_the_plan(terms, shares, CDM.section("III.1")),
    ]
