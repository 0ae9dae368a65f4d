"""The outline of the report: a summary, the seven sections of chapter 12, and the annexes."""

from standbook.chapters import all_answers, annexes, closing, notices, opening
from standbook.documents import (
    NOT_PROVIDED,
    Block,
    Cell,
    Chapter,
    Chart,
    Column,
    DataTable,
    Facts,
    Heading,
    Paragraph,
    Value,
    answers,
    by_year,
)
from standbook.figures import cumulative, named, over_all_years
from standbook.methodologies.ghg_protocol.calculation import reductions
from standbook.methodologies.ghg_protocol.calculation.project import GhgOutcome
from standbook.methodologies.ghg_protocol.calculation.reductions import ActivityResult
from standbook.methodologies.ghg_protocol.calculation.significance import significance_checks
from standbook.methodologies.ghg_protocol.pages.description import Description, activity_of
from standbook.methodologies.ghg_protocol.pages.monitoring import MonitoringPlan, QualityAssurance
from standbook.methodologies.ghg_protocol.pages.pools import Pool, Pools, advice_for
from standbook.methodologies.ghg_protocol.pages.reversibility import Reversibility
from standbook.methodologies.ghg_protocol.pages.secondary_effects import SecondaryEffects
from standbook.methodologies.ghg_protocol.pages.stocks import ProjectStocks
from standbook.methodologies.ghg_protocol.report import exhibits
from standbook.methodologies.ghg_protocol.report.baseline import baseline_chapter
from standbook.methodologies.ghg_protocol.report.readings import readings_for
from standbook.methodologies.ghg_protocol.report.stock_methods import how_stocks_are_given
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import risk_blocks
from standbook.quantifying import Quantification, Scope
from standbook.questions import entries_in

Result = Quantification[GhgOutcome]

TOTALS = {"net": "Net GHG reduction", "buffer": "Withheld as buffer", "issuable": "Issuable"}


def report(result: Result) -> list[Chapter]:
    scope = result.project.scope
    boundary = [block for activity in result.outcome.activities for block in _boundary(activity)]
    body = [
        _summary(result),
        _description(scope),
        Chapter("The GHG assessment boundary", boundary, "§12.2"),
        baseline_chapter(result),
        _reductions(result),
        _monitoring(scope),
        _reversibility(result),
        _annual_reports(result),
    ]
    return annexes.with_annexes(result, body, readings_for(result))


def _summary(result: Result) -> Chapter:
    outcome, totals = result.outcome, result.totals
    what_it_is = (
        f"An ex-ante estimate over {len(outcome.net.labels)} years, made under the GHG Protocol's LULUCF "
        "Guidance. It has not been measured or verified."
    )
    blocks = opening(result, what_it_is, TOTALS)
    rows: list[list[Cell]] = [
        [
            each.name,
            Value(each.area),
            *(
                Value(over_all_years(series), 0)
                for series in (each.project_removals, each.baseline_removals, each.secondary, each.reduction)
            ),
        ]
        for each in outcome.activities
    ]
    headings = ("Project removals", "Baseline removals", "Secondary effects", "GHG reduction")
    columns = [Column("Activity"), Column("Area", "ha", True), *(Column(each, "t CO₂e", True) for each in headings)]
    sums = (totals["project"], totals["baseline"], over_all_years(outcome.secondary), totals["net"])
    footer: list[Cell] = ["Project", "", *(Value(each, 0) for each in sums)]
    blocks += [
        Chart("GHG reduction by year", [("Issuable", outcome.issuable), ("Buffer", outcome.buffer)], "bars"),
        DataTable("Reduction by activity, all years", columns, rows, footer if len(rows) > 1 else None),
        *closing(result, TOTALS),
    ]
    return Chapter("Summary", blocks, role="summary", in_results=True)


def _description(scope: Scope) -> Chapter:
    page = scope.page(Description)
    dates = (page.start_date, page.first_reductions_date, page.all_reductions_date, page.duration_years)
    blocks = [
        *answers(page.description, page.name, page.developer, page.site, *dates, page.site_map, page.afterwards),
        *all_answers(page.context, scope),
        Heading("Other programmes"),
        *answers(page.in_other_programmes),
    ]
    for programme in page.programmes:
        blocks += answers(*entries_in(programme))
    return Chapter("Description of the project", blocks, "§12.1")


def _boundary(result: ActivityResult) -> list[Block]:
    scope = result.scope
    activity = activity_of(scope)
    pools = scope.page(Pools)
    effects = scope.page(SecondaryEffects)
    rows: list[list[Cell]] = []
    for pool in Pool:
        decision = pools.decision(pool)
        advice = advice_for(scope, pool)
        reason = "" if decision.reason.hidden else decision.reason.text or NOT_PROVIDED
        rows.append(
            [
                pool.label,
                advice.label if advice else "",
                {True: "Counted", False: "Left out", None: NOT_PROVIDED}[decision.included.value],
                reason,
            ]
        )
    blocks = [
        Heading(result.name),
        *answers(activity.kind, activity.area_ha, activity.description, activity.primary_effect),
        Heading("Carbon pools", 3),
        DataTable("Carbon pools", [Column(each) for each in ("Pool", "Table 9.1", "Decision", "Reason")], rows),
        Heading("Secondary effects, including leakage", 3),
        *answers(effects.none_reason),
    ]
    if result.estimates:
        blocks.append(exhibits.effects_table(result.estimates, result.primary))
    for effect in effects.effects:
        shown = (
            effect.description,
            effect.mitigation,
            effect.basis,
            effect.factor,
            effect.treatment,
            effect.justification,
        )
        blocks += [Heading(effect.location.trail[-1], 3), *answers(*shown)]
    return [*blocks, *notices(significance_checks(result))]


def _reductions(result: Result) -> Chapter:
    outcome = result.outcome
    blocks = [block for activity in outcome.activities for block in _activity_reductions(activity)]
    blocks = [
        *blocks,
        Heading("Uncertainty"),
        *annexes.uncertainty_blocks(result, GHG.section("9.4")),
    ]
    return Chapter("Carbon stocks, removals and GHG reductions", blocks, "§12.4", in_results=True)


def _activity_reductions(activity: ActivityResult) -> list[Block]:
    stocks = [("Project stocks", reductions.project_stocks(activity.scenario.stock, activity.area))]
    if activity.baseline.stock:
        stocks.append(("Baseline stocks", reductions.baseline_stocks(activity.baseline.stock, activity.area)))
    flows = [
        ("Project removals", activity.project_removals),
        ("Baseline removals", activity.baseline_removals),
        ("Primary effect", activity.primary),
        ("Secondary effects", activity.secondary),
        ("Reduction", activity.reduction),
    ]
    counted = [(each.effect.location.trail[-1], each.co2e) for each in activity.estimates if each.counted and each.co2e]
    return [
        Heading(activity.name),
        *how_stocks_are_given(activity.scope.page(ProjectStocks)),
        *exhibits.stock_exhibits(activity.name, activity.scenario),
        Chart(f"Total carbon stocks: {activity.name}", stocks),
        *by_year(f"Total carbon stocks: {activity.name}", stocks),
        *by_year(
            f"Counted secondary effects: {activity.name}",
            [] if activity.baseline.is_the_project else counted,
            totals=True,
        ),
        *by_year(f"Reduction: {activity.name}", flows, totals=True),
    ]


def _monitoring(scope: Scope) -> Chapter:
    plan = scope.page(MonitoringPlan)
    blocks = [
        Heading("Effects and baseline parameters"),
        *answers(*(entry for entry in entries_in(plan) if entry is not plan.reporting)),
        Heading("Quality assurance and quality control"),
        *answers(*entries_in(scope.page(QualityAssurance))),
    ]
    return Chapter("Monitoring plan", blocks, "§12.5")


def _reversibility(result: Result) -> Chapter:
    page = result.project.scope.page(Reversibility)
    about = Paragraph("This plan deals with permanence: the risk that stored carbon is released again.")
    blocks = [about, Heading("Reversible elements"), *answers(page.pools), Heading("Risks and their mitigation")]
    for risk in page.risks:
        blocks.append(Heading(risk.location.trail[-1], 3))
        blocks += answers(risk.activity, risk.pools, risk.avoided, risk.estimate, risk.mitigation, risk.residual)
    blocks += [
        *(answers(page.risks) if page.risks.is_blank else []),
        Heading("Compensation"),
        *answers(page.compensation, page.rated, page.buffer_pct),
        Facts([("Withheld over all years", Value(result.totals["buffer"], 0))]),
        Heading("Monitoring for reversals"),
        *answers(page.indicators, page.loss_reporting),
    ]
    if rating := risk_blocks(result.project.scope, result.inputs):
        blocks += [Heading("Non-permanence risk"), *rating]
    return Chapter("Carbon reversibility management plan", blocks, "§12.6")


def _annual_reports(result: Result) -> Chapter:
    net = result.outcome.net
    to_date = named(cumulative(net), "GHG reduction to date", "N_cum", GHG.section("12.7"))
    blocks = [
        *answers(result.project.scope.page(MonitoringPlan).reporting),
        Paragraph("This report holds no monitored results. Each yearly report is to be set against the figures below."),
        *by_year("Expected reductions, for comparison with monitoring", [("In the year", net), ("To date", to_date)]),
    ]
    return Chapter("Annual monitoring and reduction reports", blocks, "§12.7")
