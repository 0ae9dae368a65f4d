"""The monitoring plan (10.1) and its quality assurance (annex C)."""

from collections.abc import Callable
from typing import Annotated

from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import starting_text
from standbook.quantifying import Scope
from standbook.questions import Ask, Choice, Page, Row, Table, Text, prose


class Monitored(Choice):
    PRIMARY = "primary", "Primary effect"
    SECONDARY = "secondary", "Secondary effect"
    BASELINE = "baseline", "Baseline parameter"


class ParameterRow(Row):
    parameter: Annotated[str | None, Ask("What is monitored", long=True)]
    kind: Annotated[Monitored | None, Ask("Kind of parameter", aliases=("belongs to",))]
    method: Annotated[str | None, Ask("Method", long=True)]
    frequency: Annotated[str | None, Ask("How often", long=True)]


def _prose(label: str, help_text: str, clause: str, *starting: Callable[[Scope], str]) -> Ask:
    return Ask(label, help_text, GHG.clause(clause), long=True, fill=starting_text.of(*starting) if starting else None)


class MonitoringPlan(Page):
    parameters: Annotated[
        Table[ParameterRow],
        Ask(
            "Monitored parameters",
            "Each counted pool, each secondary effect, and what the baseline rests on.",
            GHG.section("10.1.1"),
            sourced=False,
        ),
    ]
    acceptable_uncertainty: Annotated[
        Text,
        _prose(
            "Acceptable uncertainty",
            "The precision aimed at, and what is done if it is missed.",
            "§10.1.1",
            starting_text.precision,
        ),
    ]
    factors: Annotated[
        Text, _prose("Default factors", "Which are used, and their sources.", "§10.1.1", starting_text.equations)
    ]
    equipment: Annotated[
        Text, _prose("Equipment and control sites", "What is used, and how it is kept accurate.", "§10.1.1")
    ]
    losses: Annotated[
        Text,
        _prose(
            "Unintended losses",
            "How fire, pests, disease and theft are found and measured.",
            "§10.1.1",
            starting_text.losses,
        ),
    ]
    omissions: Annotated[
        Text,
        _prose(
            "What is left out", "How you will know that the omitted pools and effects stay insignificant.", "§10.1.1"
        ),
    ]
    baseline_review: Annotated[
        Text, _prose("Keeping the baseline valid", "Which changes would lead you to revise it.", "§10.1.2")
    ]
    reporting: Annotated[
        Text, _prose("Yearly reports", "When reductions are reported, to whom, and who verifies them.", "§12.7")
    ]


class QualityAssurance(Page):
    sampling: Annotated[
        Text,
        _prose(
            "Sampling approach",
            "Target precision, strata, the number and type of plots, the schedule, and how others can remeasure.",
            "annex C.1",
            starting_text.plots,
            starting_text.boundary,
        ),
    ]
    field_procedures: Annotated[
        Text,
        _prose(
            "Field procedures",
            "How measurements are taken, recorded and checked on the spot.",
            "annex C.2",
            starting_text.field_work,
        ),
    ]
    procedures_file: Annotated[Text, Ask("Standard operating procedures", file=True, required=False)]
    personnel: Annotated[
        Text,
        prose(
            "Personnel and training",
            "Who measures, their training, and limits on new crew.",
            GHG.clause("annex C.3"),
            personal=True,
        ),
    ]
    auditing: Annotated[
        Text,
        _prose(
            "Internal audit and remeasurement",
            "The share of plots remeasured, the tolerances, how plots are found again, and what a failure leads to.",
            "annex C.4",
            starting_text.remeasuring,
        ),
    ]
    data_entry: Annotated[
        Text,
        _prose(
            "Data entry and analysis",
            "Who does it, who may change data, and the checks made.",
            "annex C.5",
            starting_text.data_checks,
        ),
    ]
    storage: Annotated[
        Text,
        _prose(
            "Storage and backup",
            "Where originals are kept, and how they stay readable.",
            "annex C.6",
            starting_text.storage,
        ),
    ]
