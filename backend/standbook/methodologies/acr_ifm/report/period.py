"""The monitoring report, and what a period's page shows of it."""

from standbook.chapters import all_answers, annexes, headline, notices, opening
from standbook.documents import Block, Chapter, Heading, terms_table
from standbook.figures import Figure
from standbook.methodologies.acr_ifm.calculation.inventory import opening_cruise
from standbook.methodologies.acr_ifm.monitoring.outcome import PeriodOutcome
from standbook.methodologies.acr_ifm.monitoring.page import Monitored
from standbook.methodologies.acr_ifm.monitoring.period import reckoning_of
from standbook.methodologies.acr_ifm.report import accounts
from standbook.methodologies.acr_ifm.report.chapters import TOTALS
from standbook.methodologies.acr_ifm.report.readings import readings_for
from standbook.methodologies.acr_ifm.standard import ACR
from standbook.monitoring import period_before, project_start
from standbook.monitoring.exhibits import period as shared
from standbook.quantifying import Inputs, Quantification, Scope, quantify

Result = Quantification[PeriodOutcome]


def insight(scope: Scope, inputs: Inputs) -> list[Block]:
    result: Result = quantify(scope.project, scope.members[0].value)
    return [
        headline(result, TOTALS),
        *notices(result.outcome.checks),
        *_vintages(result),
        *_steps(result),
        *_uncertainty(result),
    ]


def report(result: Result) -> list[Chapter]:
    outcome, found = result.outcome, result.outcome.reckoning
    scope = found.scope
    reductions = [
        *_steps(result),
        accounts.baseline_graph(outcome.plan.against.baseline, outcome.plan.project),
        Heading("Market leakage"),
        *accounts.leakage_blocks(found.leakage),
        Heading("Precision and uncertainty"),
        *_uncertainty(result),
        *annexes.stated_uncertainties(result, ACR.section("D8")),
    ]
    summary = opening(result, shared.what_was_measured(outcome.period), TOTALS) + _vintages(result)
    body = [
        Chapter("Summary", summary, role="summary", in_results=True),
        shared.period_chapter(result, outcome.period, "§D2"),
        Chapter("Inventories", _inventories(result), "§D3"),
        Chapter("What happened on the land", all_answers(scope.page(Monitored), scope), "§D2, D4, D6"),
        Chapter("Emission Reduction Tons", reductions, "§D5–G1", in_results=True),
    ]
    return annexes.with_annexes(result, body, readings_for(scope, is_monitored=True))


def _inventories(result: Result) -> list[Block]:
    found, inputs = result.outcome.reckoning, result.inputs
    before = period_before(found.scope)
    closing = found.closing.cruise.found
    earlier = reckoning_of(before, inputs).closing.cruise if before else opening_cruise(result.project.scope, inputs)
    return shared.both_inventories(earlier.found if earlier else None, closing)


def _vintages(result: Result) -> list[Block]:
    outcome, plan = result.outcome, result.outcome.plan
    shares = outcome.period.span.share_of_years(project_start(result.project.scope).require())
    terms = [
        ("Project removals", result.totals["project"], plan.project.removals),
        ("Baseline removals", result.totals["baseline"], plan.against.baseline.removals),
        ("Net reductions", result.totals["net"], plan.net),
    ]
    labels = {"project": "Project removals", "baseline": "Baseline removals"} | TOTALS
    return [
        shared.vintage_table(result, outcome.reckoning.days, labels),
        shared.beside_the_plan(terms, shares, ACR.section("E1")),
    ]


def _steps(result: Result) -> list[Block]:
    found, totals = result.outcome.reckoning, result.totals
    terms: list[tuple[str, Figure | None, int]] = [
        ("Opening stock", found.opening, 0),
        ("Closing stock, mean", found.closing.mean, 0),
        ("Closing stock as reported", found.closing.reported, 0),
        ("Stored in wood products", found.stored, 0),
        ("CH₄ from burning", found.burning, 0),
        ("Project removals", totals["project"], 0),
        ("Baseline removals", totals["baseline"], 0),
        ("Project less baseline, since the start", found.so_far.gain, 0),
        ("Market leakage", found.leakage.factor, 3),
        ("Uncertainty deducted", found.uncertainty.deducted, 2),
        ("Net reductions since the start", found.so_far.reductions, 0),
        ("Of this period's, revision of earlier ones", found.revision, 0),
        *((f"Less: {each.title.label.lower()}", each, 0) for each in found.deductions),
        ("Net reductions in the period", totals["net"], 0),
    ]
    return [terms_table("From stocks to net reductions", terms)]


def _uncertainty(result: Result) -> list[Block]:
    found = result.outcome.reckoning
    more = accounts.more_plots_blocks(
        found.closing.cruise, found.closing.stock, found.uncertainty, result.totals["net"]
    )
    return accounts.uncertainty_blocks(found.uncertainty) + more
