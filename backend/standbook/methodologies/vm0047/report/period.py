"""The monitoring report's own working, and its order."""

from dataclasses import replace

from standbook.documents import (
    Block,
    Cell,
    Chapter,
    Column,
    DataTable,
    Facts,
    Heading,
    Value,
    facts_of,
    numbers,
    when_ready,
)
from standbook.figures import Figure, named, percentage
from standbook.methodologies.vm0047.monitoring.totals import Counted, Totals
from standbook.methodologies.vm0047.pages.cohorts import scope_of
from standbook.methodologies.vm0047.pages.description import Safeguards
from standbook.methodologies.vm0047.report import benchmark, insights
from standbook.methodologies.vm0047.report.description import TOTALS, said
from standbook.methodologies.vm0047.report.readings import READINGS
from standbook.methodologies.vm0047.standard import VM0047
from standbook.monitoring import TONNES, PeriodOutcome, Wording, risk_blocks
from standbook.quantifying import Quantification

Result = Quantification[PeriodOutcome[Totals]]


def _as_percent(share: Figure) -> Value:
    return Value(named(percentage(share), f"{share.title.label}, in per cent", "x", None), 2)


def _tonnes(figure: Figure) -> Cell:
    return Value(figure, 0) if figure.name else "–"


def _row(each: Counted) -> list[Cell]:
    share = _as_percent(each.compared.benchmark) if each.compared else "–"
    emitted = (_tonnes(each.burning), _tonnes(each.fertiliser))
    return [each.cohort.title, Value(each.change, 0), share, _as_percent(each.uncertainty), *emitted]


def _working(result: Result) -> list[Block]:
    totals, scope = result.outcome.totals, result.outcome.stage.scope
    headings = (
        ("Stock change to date", TONNES),
        ("Benchmark", "%"),
        ("Uncertainty", "%"),
        ("Burning", TONNES),
        ("Fertiliser", TONNES),
    )
    note = "Burning and fertiliser are the period's own."
    blocks: list[Block] = [
        DataTable(
            "By cohort", [Column("Cohort"), *numbers(*headings)], [*map(_row, totals.cohorts.values())], note=note
        )
    ]
    if totals.average:
        blocks.append(facts_of((totals.average.level, 0)))
    for each in totals.cohorts.values():
        if each.compared:
            blocks += benchmark.as_monitored(each.compared, scope_of(each.cohort, scope))
        if tally := each.tally:
            rows = facts_of((tally.sampled, 0), (tally.mortality, 4), (tally.mean, 5), (tally.carbon, 1)).rows
            blocks.append(Facts(rows, f"The sample: {each.cohort.title}"))
    return blocks


def _outline(result: Result, usual: list[Chapter]) -> list[Chapter]:
    scope, inputs = result.project.scope, result.inputs
    details, inventories, events, working = usual
    cohorts = when_ready(lambda: insights.cohort_table(scope, inputs))
    return [
        replace(
            details, title="Project details", blocks=[*details.blocks, Heading("Cohorts"), *cohorts], clause="VCS §3.5"
        ),
        Chapter("Safeguards and stakeholder engagement", said(scope, Safeguards), "VCS §3.17 to §3.19"),
        replace(events, title="Implementation status"),
        replace(inventories, title="Data and parameters"),
        replace(working, title="Quantification of removals", clause="§8"),
        Chapter("Non-permanence risk", risk_blocks(scope, inputs), "VCS §3.2"),
    ]


def _annexes(result: Result) -> list[Chapter]:
    cohorts = result.outcome.totals.cohorts.values()
    lists: list[Block] = [
        benchmark.plot_list(each.compared.sets, each.cohort.title) for each in cohorts if each.compared
    ]
    return [Chapter("Project and control plots", lists, role="annex")] * bool(lists)


WORDING = Wording(
    labels={name: TOTALS[name] for name in ("project", "baseline", "net", "buffer", "issuable")},
    on_monitoring=VM0047.section("9"),
    working=_working,
    readings=lambda scope: READINGS,
    annexes=_annexes,
    outline=_outline,
)
