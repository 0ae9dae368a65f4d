"""What a monitoring report says of this methodology's own working."""

from standbook.documents import Block, Cell, Column, DataTable, Value, numbers, terms_table
from standbook.methodologies.ar_am0010.monitoring.checks import precision_by_stratum
from standbook.methodologies.ar_am0010.monitoring.period import KEY, Totals
from standbook.methodologies.ar_am0010.report.parameters import monitored_chapter
from standbook.methodologies.ar_am0010.report.readings import MONITORED, READINGS
from standbook.methodologies.ar_am0010.standard import CDM, CONFIDENCE_PCT
from standbook.monitoring import NOT_STANDING, HeldStock, PeriodOutcome, Wording
from standbook.quantifying import NOISE_T, Quantification


def _precision(stock: HeldStock) -> DataTable:
    rows: list[list[Cell]] = [
        [
            each.name,
            f"{each.plots:,}",
            Value(each.reached[0], 1, each.reached[1]) if each.reached else "–",
            f"{each.more_plots:,}",
        ]
        for each in precision_by_stratum(stock)
    ]
    return DataTable(
        "Precision by stratum",
        [
            Column("Stratum"),
            *numbers(("Plots", ""), ("Precision", f"± % at {CONFIDENCE_PCT} %"), ("Plots still needed", "")),
        ],
        rows,
    )


def _working(result: Quantification[PeriodOutcome[Totals]]) -> list[Block]:
    totals = result.outcome.totals
    terms = [
        ("Removals by the planted trees", totals.growth),
        ("Less: preparing the site", totals.preparation),
        ("Less: other project emissions", totals.emissions),
        ("Actual net removals", totals.project),
        ("Less: baseline removals within the boundary", totals.on_site),
        ("Less: planting that would happen anyway", totals.other_forestry),
        ("Less: leakage", totals.leakage),
    ]
    if (capped := result.outcome.account[-1].deducted(NOT_STANDING)) and capped.value > NOISE_T:
        terms.append((f"Less: {NOT_STANDING.lower()}", capped))
    terms.append(("Net anthropogenic removals", result.whole))
    return [
        terms_table("From stocks to net removals, since the start", [(*each, 0) for each in terms]),
        _precision(result.outcome.stage.stocks[KEY]),
    ]


WORDING = Wording[Totals](
    labels={"project": "Actual net removals", "baseline": "Baseline net removals", "net": "Net removals"},
    on_monitoring=CDM.clause("section III"),
    working=_working,
    readings=lambda scope: (*READINGS, *MONITORED),
    inventories=lambda totals: filter(None, [totals.controls]),
    annexes=lambda result: [monitored_chapter(result.outcome.stage, result.outcome.totals)],
)
