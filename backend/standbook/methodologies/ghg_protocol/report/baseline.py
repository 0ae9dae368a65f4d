"""The report's chapter on the baseline (12.3)."""

from standbook.chapters import notices
from standbook.documents import Block, Chapter, Facts, Heading, Notice, Paragraph, Value, answers, by_year
from standbook.figures import over_all_years
from standbook.methodologies.ghg_protocol import equations
from standbook.methodologies.ghg_protocol.calculation import checks, reductions
from standbook.methodologies.ghg_protocol.calculation.baseline import Baseline
from standbook.methodologies.ghg_protocol.calculation.project import GhgOutcome
from standbook.methodologies.ghg_protocol.calculation.reductions import ActivityResult
from standbook.methodologies.ghg_protocol.calculation.stringency import Levels
from standbook.methodologies.ghg_protocol.pages.barriers import Barriers
from standbook.methodologies.ghg_protocol.pages.candidates import Candidates, final_list
from standbook.methodologies.ghg_protocol.pages.performance_standard import PerformanceStandard
from standbook.methodologies.ghg_protocol.pages.procedure import ProcedureChoice
from standbook.methodologies.ghg_protocol.pages.stocks import CandidateStocks
from standbook.methodologies.ghg_protocol.pages.trend import Trend
from standbook.methodologies.ghg_protocol.report import exhibits
from standbook.methodologies.ghg_protocol.report.stock_methods import how_stocks_are_given
from standbook.quantifying import Inputs, Quantification, Scope


def baseline_chapter(result: Quantification[GhgOutcome]) -> Chapter:
    blocks = [block for activity in result.outcome.activities for block in _activity(activity, result.inputs)]
    about = Paragraph(
        "Additionality is shown by the baseline: only what the project removes beyond the scenario or the performance "
        "standard found below is counted."
    )
    return Chapter("Baseline carbon stocks and removals", [about, *blocks], "§12.3")


def _activity(activity: ActivityResult, inputs: Inputs) -> list[Block]:
    scope = activity.scope
    choice = scope.page(ProcedureChoice)
    page = scope.page(Candidates)
    trend = scope.page(Trend)
    blocks = [
        Heading(activity.name),
        Heading("Choice of procedure", 3),
        *answers(*choice.criteria, choice.procedure, choice.justification),
        Heading("Baseline candidates", 3),
        *answers(page.product, page.geographic_area, page.area_map, page.range_from, page.range_to),
        *answers(page.short_range_reason, page.legal_requirements, page.candidates),
        *answers(page.current_use, page.common_practice, page.common_practice_reason),
        *_candidate_stocks(scope),
        *_procedure(activity, activity.baseline, inputs),
        Heading("Trend factor", 3),
        *answers(trend.applied, trend.reason, trend.reliable_data, trend.discrete_change, trend.converts_to),
        *answers(trend.basis, trend.areas, trend.shares, trend.justification),
        *exhibits.trend_exhibits(activity.baseline),
        Heading("Baseline stocks and removals", 3),
        *exhibits.baseline_totals(f"Baseline stocks and removals: {activity.name}", activity.baseline, activity.area),
    ]
    if activity.comparison:
        blocks += _comparison(activity, activity.comparison, inputs)
    elif choice.compare.value:
        blocks.append(Notice("The other procedure was to be compared, but its inputs are incomplete.", "warning"))
    return blocks


def _candidate_stocks(scope: Scope) -> list[Block]:
    blocks: list[Block] = []
    for member in final_list(scope):
        inner = scope.within(member)
        if not inner.sheet(CandidateStocks).why_not_needed:
            blocks += [Heading(f"Stocks of {member.label}", 3), *how_stocks_are_given(inner.page(CandidateStocks))]
    return blocks


def _procedure(activity: ActivityResult, baseline: Baseline, inputs: Inputs, suffix: str = "") -> list[Block]:
    if baseline.levels:
        return [Heading(f"Performance standard{suffix}", 3), *_performance_standard(activity.scope, baseline.levels)]
    blocks = [Heading(f"Baseline scenario{suffix}", 3), *_project_specific(activity.scope, inputs)]
    if baseline.scenario and not baseline.is_the_project:
        blocks += exhibits.stock_exhibits(activity.scope.page(Barriers).baseline.text, baseline.scenario)
    return blocks


def _project_specific(scope: Scope, inputs: Inputs) -> list[Block]:
    page = scope.page(Barriers)
    blocks: list[Block] = [exhibits.barrier_matrix(scope)]
    for barrier in page.barriers:
        name = barrier.location.trail[-1]
        blocks += [
            Paragraph(block.text, f"{name}: {block.label.lower()}")
            for block in answers(barrier.explanation, barrier.overcome)
            if isinstance(block, Paragraph)
        ]
    blocks += [*exhibits.ranking_table(scope), *answers(page.baseline, page.decided_by)]
    for item in page.net_benefits:
        blocks += answers(item.alternative, item.rank, item.benefits)
    return [*blocks, *answers(page.justification), *notices(checks.barrier_checks(scope, inputs))]


def _performance_standard(scope: Scope, levels: Levels) -> list[Block]:
    page = scope.page(PerformanceStandard)
    return [
        Facts([("Geographic area", Value(levels.whole_area, 0))]),
        *by_year(
            "Removals per hectare of each candidate",
            [(name, each.removals) for name, each in levels.candidates.items()],
            totals=True,
        ),
        *exhibits.stringency_exhibits(scope, levels),
        *answers(page.stringency, page.justification),
        *notices(checks.stringency_checks(scope, levels)),
    ]


def _comparison(activity: ActivityResult, other: Baseline, inputs: Inputs) -> list[Block]:
    removals = reductions.baseline_removals(other.removals, activity.area)
    primary = equations.primary_effect(activity.project_removals, removals)
    return [
        *_procedure(activity, other, inputs, ", for comparison only"),
        *exhibits.baseline_totals(f"Baseline by the other procedure: {activity.name}", other, activity.area),
        Facts(
            [
                ("Primary effect by the chosen procedure", Value(over_all_years(activity.primary), 0)),
                ("Primary effect by the other procedure", Value(over_all_years(primary), 0)),
            ]
        ),
    ]
