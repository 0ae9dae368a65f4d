"""The project document and the monitoring report, and what the wizard shows of them."""

from standbook.chapters import all_answers, annexes, closing, conditions_table, opening
from standbook.documents import (
    Block,
    Cell,
    Chapter,
    Chart,
    Column,
    DataTable,
    Notice,
    Paragraph,
    Value,
    by_year,
    numbers,
    terms_table,
    when_ready,
)
from standbook.figures import Figure
from standbook.methodologies.alberta import conditions
from standbook.methodologies.alberta.conditions import PlanOutcome
from standbook.methodologies.alberta.monitoring import Totals
from standbook.methodologies.alberta.pages import Baseline, Description, Eligibility, Flexibility, Plantings
from standbook.methodologies.alberta.plan import Account, planned_growth
from standbook.methodologies.alberta.standard import ALBERTA, DRAFT, P8, PROVISIONS, QUANTIFYING, TESTS
from standbook.monitoring import PeriodOutcome, Wording
from standbook.monitoring.exhibits import period as shared
from standbook.quantifying import Inputs, Quantification, Reading, Scope

_TOTALS = {"net": "Emission reduction", "project": "Project removals", "baseline": "Baseline removals"}
_READINGS = (
    Reading(
        "Tonnes and signs",
        QUANTIFYING,
        "The protocol works in kg of emissions. Results here are in tonnes of removals, so the baseline's burning "
        "is negative.",
    ),
    Reading(
        "The expansion factor and the increment",
        P8,
        "The factor is kg of carbon for a m³, so no carbon fraction follows. The increment is the change in "
        "standing volume, after any harvest.",
    ),
    Reading(
        "The assurance factor",
        ALBERTA.clause("appendix B"),
        "Its 0.90 applies to a gain above ground, over all plantings. It does not apply to roots, to soil or to a "
        "loss. There is no buffer.",
    ),
    Reading(
        "The outset",
        PROVISIONS[2],
        "Soil carbon counts only if it was first measured no later than the project's start date.",
    ),
)
_SAFEGUARDS = (
    "The abridged protocol sets no test of additionality beyond those of eligibility, and counts no leakage. It deals "
    "with permanence by the assurance factor, and has no buffer."
)
_PERIODS = Reading(
    "Periods and vintages",
    TESTS[5],
    "The equations are applied to each period as a whole, planting by planting. What the assurance factor has taken "
    "from a gain is not given back by a later loss.",
)


def eligibility(scope: Scope, inputs: Inputs) -> list[Block]:
    return conditions_table("The tests of eligibility", conditions.eligibility(scope, inputs))


def provisions(scope: Scope, inputs: Inputs) -> list[Block]:
    return conditions_table("Provisions used", conditions.provisions(scope, inputs))


def growth(scope: Scope, inputs: Inputs) -> list[Block]:
    plantings = planned_growth(scope, inputs)
    blocks: list[Block] = [Chart("Standing volume", [(each.name, each.volume) for each in plantings[:7]])]
    for each in plantings:
        series = [
            ("Standing", each.volume),
            ("Harvested", each.harvested),
            ("Above ground, P8", each.above),
            ("Below ground, P9", each.below),
        ]
        blocks += by_year(f"Volume and sequestration: {each.name}", series)
    return blocks


def _terms(account: Account) -> list[tuple[str, Figure]]:
    terms = (
        ("Above ground", account.above),
        ("After assurance", account.assured),
        ("Below ground", account.below),
        ("Soil", account.soil),
        ("Less: farm", account.farm),
        ("Burning avoided", account.burning),
        ("Reduction", account.net),
    )
    return [(label, each) for label, each in terms if each]


def report(result: Quantification[PlanOutcome]) -> list[Chapter]:
    scope = result.project.scope
    inputs = result.inputs
    plan = result.outcome.plan
    what_it_is = f"An ex-ante estimate over {plan.net.labels[-1]} years. It has not been measured or verified."
    summary = [
        *opening(result, what_it_is, _TOTALS),
        Notice(DRAFT),
        Chart("Emission reduction by year", [("Reduction", plan.net)], "bars"),
        *closing(result, _TOTALS),
    ]
    land = when_ready(lambda: shared.parcel_blocks(scope, inputs))
    used = provisions(scope, inputs) + all_answers(scope.page(Flexibility), scope)
    reductions = by_year("Emission reduction", _terms(plan), totals=True) + annexes.stated_uncertainties(
        result, QUANTIFYING
    )
    body = [
        Chapter("Summary", summary, role="summary", in_results=True),
        Chapter("The project", all_answers(scope.page(Description), scope), "§1.0"),
        Chapter("Eligibility", eligibility(scope, inputs) + all_answers(scope.page(Eligibility), scope) + land, "§1.0"),
        Chapter("Flexibility provisions", used or [Paragraph("None is used.")], "§1.0"),
        Chapter("The baseline", all_answers(scope.page(Baseline), scope), "B5"),
        Chapter("The plantings", all_answers(scope.page(Plantings), scope) + growth(scope, inputs), "P8, P9"),
        Chapter("The emission reduction", [Paragraph(_SAFEGUARDS), *reductions], "§2.0", in_results=True),
    ]
    return annexes.with_annexes(result, body, _READINGS)


def _period_blocks(result: Quantification[PeriodOutcome[Totals]]) -> list[Block]:
    account = result.outcome.totals.period
    rows: list[list[Cell]] = [
        [each.name, Value(each.volume, 1), *(Value(figure, 0) for figure in (each.harvested, each.above, each.below))]
        for each in account.plantings
    ]
    columns = numbers(
        ("Closing volume", "m³/ha"),
        ("Harvested", "m³"),
        ("Above ground, P8", shared.TONNES),
        ("Below ground, P9", shared.TONNES),
    )
    return [
        DataTable("Sequestration by planting", [Column("Planting"), *columns], rows),
        terms_table(
            "From sequestration to the reduction, in the period", [(label, each, 0) for label, each in _terms(account)]
        ),
    ]


WORDING = Wording(
    labels={name: _TOTALS[name] for name in ("project", "baseline", "net")},
    on_monitoring=QUANTIFYING,
    working=_period_blocks,
    readings=lambda scope: (*_READINGS, _PERIODS),
)
