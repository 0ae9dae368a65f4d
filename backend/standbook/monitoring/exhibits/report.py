"""The monitoring report, and what a period's page shows of it. A methodology adds its own working."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Generic

from standbook.chapters import annexes
from standbook.chapters.steps import all_answers
from standbook.chapters.summary import headline, notices, opening
from standbook.documents.blocks import Block, Cell, Chapter, Column, DataTable, Facts, Heading, Value
from standbook.documents.tables import numbers
from standbook.figures.citation import Citation
from standbook.figures.figure import named
from standbook.figures.functions import total
from standbook.monitoring.account.balance import ToDateT
from standbook.monitoring.account.outcome import PeriodOutcome
from standbook.monitoring.citations import ADDING_UP, LIKE_WITH_LIKE, STANDING
from standbook.monitoring.evidence.equations import tested_equations
from standbook.monitoring.exhibits.account import account_tables, stock_table
from standbook.monitoring.exhibits.difference import beside_the_plan
from standbook.monitoring.exhibits.inventory import change_blocks
from standbook.monitoring.exhibits.period import TONNES, inventory_section, period_chapter
from standbook.monitoring.exhibits.plots import plot_list
from standbook.monitoring.exhibits.sampling import equation_test
from standbook.monitoring.measuring import Measurement
from standbook.monitoring.period_pages import period_sheets
from standbook.quantifying.methodology import methodology_of
from standbook.quantifying.outcome import Reading, UnitType
from standbook.quantifying.project import Scope
from standbook.quantifying.quantification import NOISE_T, Quantification

Result = Quantification[PeriodOutcome[Any]]

_READINGS = (
    Reading(
        "The running account",
        ADDING_UP,
        "The methodology's equations give a total from the start to the end of each period, and a period is the "
        "difference between two totals. It is shared among calendar years by their days. Any buffer is the rating × "
        "the period's gain, shared among the years that gain.",
    ),
    Reading(
        "Pools",
        LIKE_WITH_LIKE,
        "Each pool of each piece of land is compared with its own first measurement. One that is no longer measured "
        "keeps its last stock, and fails the period unless its gain is written off.",
    ),
    Reading(
        "What is standing",
        STANDING,
        "A baseline cannot lose more than the site held. The total to date is never more than the project's stocks and "
        "products, less the baseline's stocks, plus the emissions avoided.",
    ),
)


@dataclass(frozen=True, kw_only=True)
class Wording(Generic[ToDateT]):
    labels: Mapping[str, str]
    """What the methodology calls `project`, `baseline` and `net`, and if it has a buffer, `buffer` and `issuable`."""
    on_monitoring: Citation
    working: Callable[[Quantification[PeriodOutcome[ToDateT]]], list[Block]]
    """From the measured carbon to the totals."""
    readings: Callable[[Scope], Iterable[Reading]]
    inventories: Callable[[ToDateT], Iterable[tuple[Measurement, Measurement]]] = lambda totals: ()
    """Pairs that are not the holdings' own."""
    annexes: Callable[[Quantification[PeriodOutcome[ToDateT]]], list[Chapter]] = lambda result: []
    outline: Callable[[Quantification[PeriodOutcome[ToDateT]], list[Chapter]], list[Chapter]] = lambda _, usual: usual
    """For a programme with its own order. It is given the period, the inventories, the events and the working."""


def _headline(wording: Wording[Any]) -> dict[str, str]:
    return {name: wording.labels[name] for name in ("net", "buffer", "issuable") if name in wording.labels}


def _to_date(result: Result) -> Facts:
    label = {UnitType.TCER: "tCERs at this verification, for all removals since the start"}
    return Facts(
        [(label.get(result.outcome.unit_type, "Total from the start to the period's end"), Value(result.whole, 0))]
    )


def _working(result: Result, wording: Wording[Any]) -> list[Block]:
    return [*map(stock_table, result.outcome.stage.stocks.values()), *wording.working(result)]


def insight(result: Result, wording: Wording[Any]) -> list[Block]:
    return [
        headline(result, _headline(wording)),
        _to_date(result),
        *notices(result.outcome.checks),
        *account_tables(result.outcome, wording.labels),
        *_working(result, wording),
        *_vintages(result, wording.labels),
    ]


def chapters(result: Result, wording: Wording[Any]) -> list[Chapter]:
    outcome, clause = result.outcome, wording.on_monitoring
    period = outcome.stage.period
    what_it_is = f"This was measured for {period.start.text} to {period.end.text}, and is not yet verified."
    summary = [
        *opening(result, what_it_is, _headline(wording)),
        _to_date(result),
        *account_tables(outcome, wording.labels),
        *_vintages(result, wording.labels),
        *methodology_of(result.project).monitoring.land_map(result.project),
    ]
    working = _working(result, wording) + annexes.stated_uncertainties(result, result.project.methodology.bound_clause)
    closings = {each.closing.name: each.closing for each in outcome.stage.stocks.values()}
    usual = [
        period_chapter(result, period, clause.clause),
        Chapter("Inventories", _inventories(outcome, wording), clause.clause),
        Chapter("What happened on the land", _answers(result), clause.clause),
        Chapter("From stocks to credits", working, clause.clause, in_results=True),
    ]
    body = [
        Chapter("Summary", summary, role="summary", in_results=True),
        *wording.outline(result, usual),
        *wording.annexes(result),
        Chapter("Plot list", [plot_list(each.found) for each in closings.values()], role="annex"),
    ]
    return annexes.with_annexes(result, body, (*wording.readings(result.project.scope), *_READINGS))


def _answers(result: Result) -> list[Block]:
    members = result.outcome.stage.scope.members
    sheets = (each for each in period_sheets(result.project, result.period) if not each.why_not_needed)
    return [
        block
        for sheet in sheets
        if sheet.scope.members[:1] == members
        for block in (*map(Heading, sheet.scope.subject[1:]), *all_answers(sheet.page, sheet.scope))
    ]


def _inventories(outcome: PeriodOutcome[Any], wording: Wording[Any]) -> list[Block]:
    pairs = [(each.opening and each.opening.found, each.closing.found) for each in outcome.stage.stocks.values()]
    blocks: list[Block] = []
    shown = set()
    for earlier, later in (*pairs, *wording.inventories(outcome.totals)):
        new = {each.scope: each for each in (earlier, later) if each and each.scope not in shown}
        shown |= set(new)
        blocks += [block for each in new.values() for block in inventory_section(each)]
        if new and earlier and earlier is not later and (changes := change_blocks(earlier, later)):
            blocks += [Heading("Change"), *changes]
    with suppress(ValueError):
        for text, test in tested_equations(outcome.stage.scope):
            blocks += [Heading("Felled trees"), *equation_test(outcome.stage.scope, text, test)]
    return blocks


def _vintages(result: Result, labels: Mapping[str, str]) -> list[Block]:
    days = result.outcome.days
    terms = {name: (label, getattr(result.outcome, name), result.totals[name]) for name, label in labels.items()}
    deducted = named(terms["project"][1] - terms["baseline"][1] - terms["net"][1], "Deductions", "D_v", None)
    if abs(deducted.values).max() > NOISE_T:
        terms["deductions"] = ("Deductions", deducted, named(total(deducted), "Deductions in all", "D_all", None))
    order = ("project", "baseline", "deductions", "net", "buffer", "issuable")
    headings, series, totals = zip(*(terms[name] for name in order if name in terms), strict=True)
    rows: list[list[Cell]] = [
        [str(year), *(Value(each, 0, place) for each in (days, *series))] for place, year in enumerate(days.labels)
    ]
    sums = [named(total(days), "Days in the period", "d_all", None), *totals]
    columns = [Column("Vintage"), *numbers(("Days", ""), *((each, TONNES) for each in headings))]
    table = DataTable("Vintages", columns, rows, ["Period", *(Value(each, 0) for each in sums)])
    return [table, *beside_the_plan(result, labels)] if result.outcome.stage.is_credited else [table]
