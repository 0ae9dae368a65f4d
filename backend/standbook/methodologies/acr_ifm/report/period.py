"""What a monitoring report says of this methodology's own working."""

from standbook.documents import Block, Heading, terms_table
from standbook.methodologies.acr_ifm.calculation.plan import plan_of
from standbook.methodologies.acr_ifm.monitoring.period import KEY, Totals
from standbook.methodologies.acr_ifm.report import accounts
from standbook.methodologies.acr_ifm.report.chapters import TOTALS
from standbook.methodologies.acr_ifm.report.readings import readings_for
from standbook.methodologies.acr_ifm.standard import ACR
from standbook.monitoring import PeriodOutcome, Wording
from standbook.quantifying import Quantification


def _working(result: Quantification[PeriodOutcome[Totals]]) -> list[Block]:
    totals, stock = result.outcome.totals, result.outcome.stage.stocks[KEY]
    plan = plan_of(result.project.scope, result.inputs)
    terms = [
        ("Measured gain", stock.gain, 0),
        ("Stored in wood products", totals.stored, 0),
        ("CH₄ from burning", totals.burning, 0),
        ("Project removals", totals.project, 0),
        ("Baseline removals", totals.baseline, 0),
        ("Market leakage factor", totals.leakage.factor, 3),
        ("Uncertainty deducted", totals.uncertainty.deducted, 2),
        ("Net reductions, by equation 27", totals.reductions, 0),
    ]
    return [
        terms_table("From stocks to net reductions, since the start", terms),
        accounts.baseline_graph(plan.against.baseline, plan.project),
        Heading("Market leakage"),
        *accounts.leakage_blocks(totals.leakage),
        Heading("Precision and uncertainty"),
        *accounts.uncertainty_blocks(totals.uncertainty),
        *accounts.more_plots_blocks(totals.cruise, stock.estimate, totals.uncertainty, result.whole),
    ]


WORDING = Wording(
    labels={"project": "Project removals", "baseline": "Baseline removals"} | TOTALS,
    on_monitoring=ACR.clause("§D2–G1"),
    working=_working,
    readings=lambda scope: readings_for(scope, is_monitored=True),
)
