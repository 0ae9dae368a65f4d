"""Leakage and what is left out (D6 and F2), permanence (B5), and the plan for monitoring (D2–D4, E1 and F1)."""

from typing import Annotated

from standbook.figures import T_CO2E
from standbook.methodologies.acr_ifm.standard import ACR
from standbook.monitoring import starting_text
from standbook.quantifying import Affirmed, Expert, Scope
from standbook.questions import Ask, Choice, Entry, Items, Number, Page, Row, Table, Text, YesNo, is_, percent, prose


class SourceRow(Row):
    source: Annotated[str | None, Ask("Source or pool")]
    tonnes: Annotated[float | None, Ask("More than in the baseline, each year", unit=T_CO2E, at_least=0)]
    basis: Annotated[str | None, Ask("How it was estimated", long=True)]


class Leakage(Page):
    shifted: Annotated[
        Number,
        Ask(
            "Emissions expected from cutting more on the owners' other land",
            "In each year; 0 if none. They are deducted, and above 3 % the project is ineligible.",
            ACR.section("D6"),
            unit=T_CO2E,
            at_least=0,
        ),
    ]
    has_other_sources: Annotated[
        YesNo,
        Ask(
            "Does the project add any other emission, or lower any other pool?",
            "For instance fertiliser, or more fuel.",
            ACR.section("F2"),
            says=(
                "The project has other sources of emissions, which are tested against the de minimis threshold.",
                "The project adds no other emission, and lowers no other pool.",
            ),
        ),
    ]
    other_sources: Annotated[
        Table[SourceRow],
        Ask(
            "Other sources",
            "Together, they are left out up to 3 % of the result, and deducted above that.",
            ACR.section("F2"),
            when=is_("has_other_sources", True),
        ),
    ]


class Cover(Choice):
    BUFFER = "buffer", "A contribution to the buffer pool"
    INSURANCE = "insurance", "Insurance, or another means that the registry has approved"


class RiskTool(Choice):
    ACR = "acr", "ACR Tool for Risk Analysis and Buffer Determination"
    VCS = "vcs", "VCS Tool for AFOLU Non-Permanence Risk Analysis and Buffer Determination"
    VERRA = "verra", "Verra's AFOLU Non-Permanence Risk Tool, version 4.2"


def _is_typed(page: "Permanence", scope: Scope) -> bool:
    return page.tool.value is not RiskTool.VERRA


class Permanence(Page):
    risks: Annotated[Text, prose("Risks of reversal", "General and of this project, with what is done about each.")]
    tool: Annotated[
        Entry[RiskTool], Ask("Risk tool", "Version 4.2 of Verra's is filled in on the next step.", for_a_number=False)
    ]
    rating_pct: Annotated[Number, percent("Risk rating", bounded=False, when=_is_typed)]
    assessment: Annotated[Text, Ask("The completed tool", file=True, when=_is_typed)]
    cover: Annotated[
        Entry[Cover],
        Ask(
            "Means of making losses good",
            default=Cover.BUFFER,
            says=(
                "Losses are made good from the buffer pool.",
                "Losses are made good by insurance, or by another means that the registry has approved.",
            ),
        ),
    ]
    insurance: Annotated[
        Affirmed,
        Ask(
            "Approved insurance",
            "The registry has approved the cover, which makes good any loss in full.",
            when=is_("cover", Cover.INSURANCE),
        ),
    ]


def uses_risk_tool(scope: Scope) -> bool:
    return not _is_typed(scope.page(Permanence), scope)


class MonitoringPlan(Page):
    boundary: Annotated[
        Text,
        prose(
            "Recording the boundary",
            "How it and the strata are mapped and archived.",
            ACR.section("D2"),
            fill=starting_text.of(starting_text.boundary),
        ),
    ]
    sampling: Annotated[
        Text,
        prose(
            "Sampling plan",
            "The number, layout and size of plots, what is measured, and how often.",
            ACR.section("D3"),
            fill=starting_text.of(starting_text.plots, starting_text.precision),
        ),
    ]
    harvests: Annotated[
        Text,
        prose(
            "Harvests and burning",
            "How they are recorded, with the management as it is carried out.",
            ACR.section("D4"),
            fill=starting_text.of(starting_text.harvests),
        ),
    ]
    restratifying: Annotated[
        Text,
        prose(
            "Disturbances",
            "How they are found, and when the strata are drawn again.",
            ACR.section("D1"),
            fill=starting_text.of(starting_text.losses),
        ),
    ]
    quality: Annotated[
        Text,
        prose(
            "Quality assurance and control",
            "For field work and for data.",
            ACR.section("F1"),
            fill=starting_text.of(
                starting_text.field_work, starting_text.remeasuring, starting_text.data_checks, starting_text.storage
            ),
        ),
    ]
    procedures: Annotated[Text, Ask("Standard operating procedures", file=True, required=False)]
    key_parameters: Annotated[
        Text,
        prose(
            "Key parameters",
            "Those that move the estimate most, their local sources, and why they are conservative.",
            ACR.section("E1"),
        ),
    ]
    experts: Annotated[Items[Expert], Ask("Experts consulted", clause=ACR.section("E1"), item="expert", required=False)]
