"""The project description, in the order of the VCS Standard's requirements."""

from datetime import timedelta

from standbook.chapters import all_answers, annexes, closing, opening
from standbook.documents import (
    Block,
    Cell,
    Chapter,
    Chart,
    Column,
    DataTable,
    Heading,
    Paragraph,
    Value,
    by_year,
    facts_of,
    numbers,
    when_ready,
)
from standbook.figures import named, total
from standbook.forest.periods import Span, anniversary, by_vintage
from standbook.methodologies.vm0047.calculation.matches import matched
from standbook.methodologies.vm0047.calculation.outcome import PlanOutcome
from standbook.methodologies.vm0047.pages.cohort_pages import Benchmark, Census
from standbook.methodologies.vm0047.pages.cohorts import COHORTS, Cohorts, cohort_in
from standbook.methodologies.vm0047.pages.conditions import Additionality, Applicability, Pools
from standbook.methodologies.vm0047.pages.description import Description, MonitoringPlan, Safeguards
from standbook.methodologies.vm0047.pages.emissions import Emissions, Leakage
from standbook.methodologies.vm0047.pages.growth import EX_ANTE, Growth
from standbook.methodologies.vm0047.report import benchmark, insights
from standbook.methodologies.vm0047.report.readings import READINGS
from standbook.monitoring import TONNES, parcel_blocks, project_start, risk_blocks
from standbook.quantifying import Inputs, Quantification, Scope, is_confidential
from standbook.questions import Page

TOTALS = {
    "net": "Net removals",
    "buffer": "Buffer",
    "issuable": "Issuable",
    "project": "Project removals",
    "baseline": "Baseline removals",
}
_BOUNDARY = (
    "Woody biomass is counted above and below ground. The methane and nitrous oxide of burning, and the nitrous "
    "oxide of fertiliser, are deducted. Fossil fuel on the project's land and wood products are left out, and so "
    "are the baseline's emissions."
)


def said(scope: Scope, model: type[Page]) -> list[Block]:
    return [] if scope.sheet(model).why_not_needed else all_answers(scope.page(model), scope)


def _baseline(scope: Scope, inputs: Inputs) -> list[Block]:
    if cohort_in(scope).is_census:
        zero = Paragraph("Without the project these planting units would not be there, so the baseline is zero.")
        return [zero, *said(scope, Census), *when_ready(lambda: insights.census(scope, inputs))]
    return [
        *said(scope, Benchmark),
        *([] if scope.page(Benchmark).assumed.value else benchmark.as_matched(scope, inputs)),
    ]


def _vintages(result: Quantification[PlanOutcome]) -> list[Block]:
    outcome, start = result.outcome, project_start(result.project.scope).require()
    span = Span(start, anniversary(start, outcome.net.labels[-1]) - timedelta(1))
    terms = [
        outcome.project,
        outcome.baseline,
        named(outcome.project - outcome.baseline - outcome.net, "Deductions", "D", None),
        outcome.net,
        outcome.buffer,
        outcome.issuable,
    ]
    series = [named(by_vintage(each, span, start), f"{each.title.label}, by vintage", "X_v", None) for each in terms]
    rows: list[list[Cell]] = [
        [str(year), *(Value(each, 0, at) for each in series)] for at, year in enumerate(series[0].labels)
    ]
    sums = (Value(named(total(each), f"{each.title.label}, in all", "X_all", None), 0) for each in series)
    columns = [Column("Vintage"), *numbers(*((each.title.label, TONNES) for each in terms))]
    return [DataTable("Expected credits by calendar year", columns, rows, ["Total", *sums])]


def _quantification(result: Quantification[PlanOutcome]) -> list[Block]:
    scope, inputs, plan = result.project.scope, result.inputs, result.outcome.plan
    to_date = [
        ("Stock change", plan.change),
        ("Baseline", plan.baseline),
        ("Uncertainty", plan.uncertainty),
        ("Emissions", plan.emissions),
        ("Leakage", plan.leakage),
    ]
    leakage = said(scope, Leakage) + insights.leakage(scope, inputs)
    return [
        Heading("Growth"),
        *said(scope, Growth),
        *insights.growth(scope, inputs),
        Heading("Project emissions"),
        *said(scope, Emissions),
        Heading("Leakage"),
        *(leakage or [Paragraph(scope.sheet(Leakage).why_not_needed)]),
        Heading("Removals"),
        *by_year("Totals to the end of each year", to_date),
        *([facts_of((plan.average, 0))] if plan.average else []),
        *when_ready(lambda: _vintages(result)),
        *annexes.stated_uncertainties(result, EX_ANTE),
    ]


def report(result: Quantification[PlanOutcome]) -> list[Chapter]:
    scope, inputs, net = result.project.scope, result.inputs, result.outcome.net
    cohorts = list(result.project.scopes(COHORTS))
    what_it_is = f"An ex-ante estimate over {net.labels[-1]} years. It has not been measured or verified."
    summary = [
        *opening(result, what_it_is, TOTALS),
        Chart("Removals by year", [("Removals", net)], "bars"),
        *closing(result, TOTALS),
    ]
    details = [
        *said(scope, Description),
        Heading("Cohorts"),
        *when_ready(lambda: insights.cohort_table(scope, inputs)),
        *said(scope, Cohorts),
        *when_ready(lambda: parcel_blocks(scope, inputs)),
    ]
    application = [
        Heading("Applicability"),
        *insights.applicability(scope, inputs),
        *said(scope, Applicability),
        Heading("Project boundary"),
        Paragraph(_BOUNDARY),
        *said(scope, Pools),
        *insights.pools(scope, inputs),
        *(
            block
            for each in cohorts
            for block in (Heading(f"Baseline scenario: {each.subject[0]}"), *_baseline(each, inputs))
        ),
    ]
    additionality = [*insights.additionality(scope, inputs), *said(scope, Additionality)]
    is_matched = (each for each in cohorts if not (cohort_in(each).is_census or each.page(Benchmark).assumed.value))
    plots: list[Block] = [benchmark.plot_list(matched(each), each.subject[0]) for each in is_matched]
    body = [
        Chapter("Summary", summary, role="summary", in_results=True),
        Chapter("Project details", details, "VCS §3.5 to §3.11"),
        Chapter("Safeguards and stakeholder engagement", said(scope, Safeguards), "VCS §3.17 to §3.19"),
        Chapter("Application of the methodology", application, "§4 to §6"),
        Chapter("Additionality", additionality, "§7", is_confidential=is_confidential(scope, Additionality)),
        Chapter("Quantification of removals", _quantification(result), "§8", in_results=True),
        Chapter("Non-permanence risk", risk_blocks(scope, inputs), "VCS §3.2"),
        Chapter("Monitoring", said(scope, MonitoringPlan), "§9.3"),
        *[Chapter("Project and control plots", plots, role="annex")] * bool(plots),
    ]
    return annexes.with_annexes(result, body, READINGS)
