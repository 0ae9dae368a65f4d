"""The outline of the GHG plan, in the order of the methodology's sections, and of its public summary."""

from contextlib import suppress
from datetime import timedelta

from standbook.chapters import all_answers, annexes, closing, conditions_table, opening
from standbook.documents import Block, Chapter, Chart, Facts, Heading, Paragraph, Value, answers, by_year, when_ready
from standbook.figures import named
from standbook.forest.periods import Span, anniversary, by_vintage
from standbook.methodologies.acr_ifm.calculation.inventory import opening_cruise
from standbook.methodologies.acr_ifm.calculation.outcome import PlanOutcome
from standbook.methodologies.acr_ifm.pages.description import Description
from standbook.methodologies.acr_ifm.pages.eligibility import Additionality, Eligibility
from standbook.methodologies.acr_ifm.pages.finance import Barrier, Prices
from standbook.methodologies.acr_ifm.pages.growth import Growth, is_modelled
from standbook.methodologies.acr_ifm.pages.owners import Owners
from standbook.methodologies.acr_ifm.pages.products import WoodProducts
from standbook.methodologies.acr_ifm.pages.safeguards import Leakage, MonitoringPlan, Permanence
from standbook.methodologies.acr_ifm.pages.scenarios import Baseline, Scenario
from standbook.methodologies.acr_ifm.pages.stands import Limits, Stands
from standbook.methodologies.acr_ifm.pages.strata import Opening, Strata
from standbook.methodologies.acr_ifm.report import accounts, growth, insights, schedule
from standbook.methodologies.acr_ifm.report.readings import readings_for
from standbook.methodologies.acr_ifm.standard import ACR, CREDITING_YEARS
from standbook.monitoring import inventory_section, method_blocks, parcel_blocks, risk_blocks
from standbook.quantifying import Quantification, is_confidential
from standbook.questions import InputError

Result = Quantification[PlanOutcome]

TOTALS = {"net": "Net reductions", "buffer": "Withheld as buffer", "issuable": "ERTs"}
_ADDITIONALITY = ACR.section("B4")


def report(result: Result) -> list[Chapter]:
    scope = result.project.scope
    inputs = result.inputs
    plan = result.outcome.plan
    land = when_ready(lambda: parcel_blocks(scope, inputs))
    body = [
        _summary(result),
        Chapter("The project", all_answers(scope.page(Description), scope), "§A4"),
        Chapter(
            "Owners", all_answers(scope.page(Owners), scope), "§B1", is_confidential=is_confidential(scope, Owners)
        ),
        Chapter(
            "Eligibility",
            [*_conditions(result, of_additionality=False), *all_answers(scope.page(Eligibility), scope), *land],
            "§A2, B1–B3",
        ),
        Chapter(
            "Additionality",
            [*_conditions(result, of_additionality=True), *all_answers(scope.page(Additionality), scope)],
            "§B4",
        ),
        _barrier(result),
        Chapter("Permanence", [*all_answers(scope.page(Permanence), scope), *risk_blocks(scope, inputs)], "§B5"),
        _forest(result),
        _baseline(result),
        *_prices(result),
        Chapter(
            "The project scenario",
            [
                *all_answers(scope.page(Scenario), scope),
                *accounts.project_blocks(plan.project),
                *insights.project_schedule(scope, inputs),
            ],
            "§D5",
        ),
        _deductions(result),
        Chapter("Emission Reduction Tons", _erts(result), "§G1", in_results=True),
        Chapter("Monitoring and quality", all_answers(scope.page(MonitoringPlan), scope), "§D2–D4, F1"),
    ]
    return annexes.with_annexes(result, body, readings_for(scope))


def public_summary(result: Result) -> list[Chapter]:
    scope = result.project.scope
    page = scope.page(Description)
    eligibility = scope.page(Eligibility)
    about = answers(
        page.description, page.developer, page.site, page.start_date, page.term_years, eligibility.location_map
    )
    return [
        _summary(result, "The GHG plan has the workings."),
        Chapter(
            "The project",
            [*about, growth.strata_table(scope, result.inputs), *answers(scope.page(Scenario).management)],
        ),
        Chapter("Eligibility and additionality", conditions_table("Conditions", result.outcome.checks)),
        Chapter("Emission Reduction Tons", _erts(result)),
    ]


def _summary(result: Result, more: str = "") -> Chapter:
    plan = result.outcome.plan
    against = plan.against
    what_it_is = (
        f"An ex-ante estimate over the crediting period of {CREDITING_YEARS} years. It has not been measured or "
        f"verified. {more}"
    )
    facts = (
        (against.baseline.average, 0),
        (against.baseline.reached, 0),
        (against.leakage.factor, 3),
        (against.uncertainty.deducted, 2),
    )
    blocks = [
        *opening(result, what_it_is.strip(), TOTALS),
        accounts.baseline_graph(against.baseline, plan.project),
        Facts([(each.title.label, Value(each, decimals)) for each, decimals in facts]),
        *closing(result, TOTALS),
    ]
    return Chapter("Summary", blocks, role="summary", in_results=True)


def _conditions(result: Result, *, of_additionality: bool) -> list[Block]:
    chosen = (each for each in result.outcome.checks if (each.clause == _ADDITIONALITY) == of_additionality)
    return conditions_table("The three tests" if of_additionality else "Conditions of eligibility", chosen)


def _barrier(result: Result) -> Chapter:
    scope = result.project.scope
    page = scope.page(Barrier)
    blocks = all_answers(page, scope)
    with suppress(InputError):
        blocks += accounts.returns_blocks(scope, result.inputs)
    sources = (Barrier, Prices) if page.flows.hidden else (Barrier,)
    return Chapter("The financial barrier", blocks, "§B4", is_confidential=is_confidential(scope, *sources))


def _forest(result: Result) -> Chapter:
    scope, inputs = result.project.scope, result.inputs
    strata = scope.page(Strata)
    cruise = opening_cruise(scope, inputs)
    pools = (
        "Live trees above and below ground, wood products, and the CH₄ from burning are counted. Litter and soil "
        "are not."
    )
    blocks = [
        Heading("Pools and strata"),
        Paragraph(pools),
        *all_answers(strata, scope),
        growth.strata_table(scope, inputs),
    ]
    if cruise:
        blocks += [*method_blocks(scope), *inventory_section(cruise.found)]
    blocks += [
        Heading("Growth and yield"),
        *all_answers(scope.page(Growth), scope),
        *growth.model_blocks(scope, inputs),
    ]
    if is_modelled(None, scope):
        blocks += [Heading("Stands"), *all_answers(scope.page(Stands), scope)]
    blocks += [
        Heading("The opening stock"),
        *all_answers(scope.page(Opening), scope),
        *growth.comparison_blocks(scope, inputs),
    ]
    blocks += [
        Heading("Wood products"),
        *all_answers(scope.page(WoodProducts), scope),
        *accounts.products_table(scope, inputs),
    ]
    return Chapter("The forest and its model", blocks, "§A3, C2, C3.1–C3.2")


def _baseline(result: Result) -> Chapter:
    scope, inputs = result.project.scope, result.inputs
    blocks = [
        *all_answers(scope.page(Baseline), scope),
        Heading("Stocks and removals"),
        *accounts.baseline_blocks(result.outcome.plan.against.baseline),
    ]
    if is_modelled(None, scope):
        blocks += [Heading("Constraints"), *all_answers(scope.page(Limits), scope), Heading("The harvest schedule")]
        blocks += [*insights.harvest_schedule(scope, inputs), *schedule.range_blocks(scope, inputs)]
    return Chapter("The baseline", blocks, "§C1, C3", in_results=True)


def _prices(result: Result) -> list[Chapter]:
    scope = result.project.scope
    if scope.sheet(Prices).why_not_needed:
        return []
    blocks = all_answers(scope.page(Prices), scope)
    with suppress(InputError):
        blocks += schedule.cash_blocks(scope, result.inputs)
    return [Chapter("Prices, costs and cash flow", blocks, "§C1", is_confidential=is_confidential(scope, Prices))]


def _deductions(result: Result) -> Chapter:
    scope, plan = result.project.scope, result.outcome.plan
    blocks = [
        Heading("Market leakage"),
        *accounts.leakage_blocks(plan.against.leakage),
        Heading("Activity shifting and de minimis"),
        *all_answers(scope.page(Leakage), scope),
        *accounts.de_minimis_blocks(plan.de_minimis),
        Heading("Uncertainty"),
        *insights.uncertainty(scope, result.inputs),
        *annexes.stated_uncertainties(result, ACR.section("C5")),
    ]
    return Chapter("Leakage and uncertainty", blocks, "§C5, D6–D8, F2–F3", in_results=True)


def _erts(result: Result) -> list[Block]:
    outcome, against = result.outcome, result.outcome.plan.against
    credited = [(label, getattr(outcome, name)) for name, label in TOTALS.items()]
    blocks = [
        Chart("Net reductions by year", [("ERTs", outcome.issuable), ("Buffer", outcome.buffer)], "bars"),
        *by_year(
            "ERTs by year of the project",
            [("Project removals", outcome.project), ("Baseline removals", outcome.baseline), *credited],
            totals=True,
        ),
        *by_year(
            "Running totals",
            [("Project less baseline", against.gain), ("After leakage and uncertainty", against.to_date)],
        ),
    ]
    if start := result.project.scope.page(Description).start_date.value:
        span = Span(start, anniversary(start, CREDITING_YEARS) - timedelta(1))
        vintages = [
            (label, named(by_vintage(each, span, start), label, "X", ACR.section("G1"))) for label, each in credited
        ]
        blocks += by_year(
            "ERTs by vintage",
            vintages,
            totals=True,
            note="Each year of the project is shared among calendar years by its days.",
        )
    return blocks
