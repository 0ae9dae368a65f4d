"""What the project is, and what the VCS Standard asks of every project."""

from typing import Annotated

from standbook.methodologies.vm0047.standard import VCS, VM0047
from standbook.monitoring import starting_text
from standbook.quantifying import Affirmed, Described, InContext, Scope
from standbook.questions import Ask, Entry, Page, Text, prose, whole_years


class Description(Described):
    duration_years: Annotated[
        Entry[int],
        whole_years("Crediting period", "From 20 to 100 years.", VCS.section("3.9"), at_least=20, at_most=100),
    ]
    context: InContext

    def years(self, scope: Scope) -> int | None:
        return self.duration_years.value


class Safeguards(Page):
    ownership: Annotated[
        Affirmed,
        Ask(
            "Ownership",
            "The proponent has the legal right to run the project and to claim its removals.",
            VCS.section("3.7"),
        ),
    ]
    not_counted_twice: Annotated[
        Affirmed,
        Ask(
            "No double counting",
            "The removals are neither credited nor claimed under any other programme.",
            VCS.section("3.23"),
        ),
    ]
    native_ecosystems: Annotated[
        Affirmed,
        Ask(
            "No native ecosystem converted",
            "No native ecosystem was cleared or degraded for the project, and no invasive species is planted.",
            VCS.section("3.19"),
        ),
    ]
    development: Annotated[Text, prose("Contributions to sustainable development", "", VCS.section("3.17"))]
    stakeholders: Annotated[
        Text,
        prose(
            "Stakeholder engagement",
            "Who was consulted and how, their consent, and how grievances are heard.",
            VCS.section("3.18"),
        ),
    ]
    harms: Annotated[
        Text,
        prose(
            "Risks to people and nature",
            "To rights, labour, property, soil, water and rare species, and how each is mitigated.",
            VCS.section("3.19"),
        ),
    ]


_PLAN = VM0047.section("9.3")


class MonitoringPlan(Page):
    boundary: Annotated[Text, prose("The boundary", "", _PLAN, fill=starting_text.of(starting_text.boundary))]
    measuring: Annotated[
        Text,
        prose(
            "What is measured, how and how often",
            "At least every five years.",
            _PLAN,
            fill=starting_text.of(
                starting_text.plots, starting_text.equations, starting_text.emissions, starting_text.losses
            ),
        ),
    ]
    quality: Annotated[
        Text,
        prose(
            "QA/QC",
            "",
            _PLAN,
            fill=starting_text.of(starting_text.field_work, starting_text.remeasuring, starting_text.data_checks),
        ),
    ]
    archiving: Annotated[
        Text,
        prose(
            "Archiving",
            "Until two years after the last crediting period.",
            _PLAN,
            fill=starting_text.of(starting_text.storage),
        ),
    ]
    roles: Annotated[Text, prose("Roles and responsibilities", "", _PLAN)]
