"""The outline of the project design document."""

from standbook.chapters import all_answers, annexes, closing, opening
from standbook.documents import Block, Chapter, Heading, Paragraph, when_ready
from standbook.methodologies.ar_am0010.calculation.outcome import PlanOutcome
from standbook.methodologies.ar_am0010.pages.applicability import Applicability, Site
from standbook.methodologies.ar_am0010.pages.description import Description
from standbook.methodologies.ar_am0010.pages.forestry import Forestry, Renewals, renewals_of
from standbook.methodologies.ar_am0010.pages.planting import Emissions, MonitoringPlan, Planting
from standbook.methodologies.ar_am0010.pages.scenario import Additionality, Scenario
from standbook.methodologies.ar_am0010.pages.vegetation import BaselineStrata, Factors
from standbook.methodologies.ar_am0010.report import exhibits
from standbook.methodologies.ar_am0010.report.parameters import planned_chapter
from standbook.methodologies.ar_am0010.report.readings import READINGS
from standbook.methodologies.ar_am0010.standard import CDM
from standbook.monitoring import parcel_blocks
from standbook.quantifying import Quantification
from standbook.questions import Page

_TOTALS = {"net": "Net anthropogenic removals", "project": "Actual net removals", "baseline": "Baseline net removals"}
_POOLS = (
    "Living biomass above and below ground is counted; dead wood, litter and soil are not. The sources are clearing, "
    "burning, fuel and fertiliser, with transport as leakage."
)


def report(result: Quantification[PlanOutcome]) -> list[Chapter]:
    scope, inputs = result.project.scope, result.inputs

    def said(*models: type[Page]) -> list[Block]:
        return [block for model in models for block in all_answers(scope.page(model), scope)]

    what_it_is = (
        f"An ex-ante estimate over {result.outcome.net.labels[-1]} years. It has not been measured or verified."
    )
    earned = when_ready(lambda: exhibits.credit_blocks(scope, inputs))
    renewals = [Heading("Renewals"), *said(Renewals)] if renewals_of(scope) else []
    body = [
        Chapter(
            "Summary",
            [
                *opening(result, what_it_is, _TOTALS),
                exhibits.net_chart(scope, inputs),
                *earned,
                *closing(result, _TOTALS),
            ],
            role="summary",
            in_results=True,
        ),
        Chapter("The project", [*said(Description), Paragraph(_POOLS, "Pools and sources")], "§I"),
        Chapter("Applicability", exhibits.applicability(scope, inputs) + said(Applicability), "§I.2"),
        Chapter(
            "Boundary and eligibility of the land",
            exhibits.land(scope, inputs) + said(Site) + when_ready(lambda: parcel_blocks(scope, inputs)),
            "§II.1",
        ),
        Chapter(
            "The vegetation and its baseline removals",
            exhibits.strata_and_vegetation(scope, inputs) + said(BaselineStrata, Factors),
            "§II.2.1, II.5.1",
            in_results=True,
        ),
        Chapter("The non-CDM forestry rate", exhibits.forestry(scope, inputs) + said(Forestry) + renewals, "§II.2.2"),
        Chapter("The baseline scenario", exhibits.selection(scope, inputs) + said(Scenario), "§II.3"),
        Chapter("Additionality", exhibits.additionality(scope, inputs) + said(Additionality), "§II.4"),
        Chapter(
            "Planting, emissions and leakage",
            [
                Heading("Planting"),
                *said(Planting),
                *exhibits.plantings(scope, inputs),
                Heading("Emissions and leakage"),
                *said(Emissions),
                *exhibits.work(scope, inputs),
            ],
            "§II.6–II.7",
        ),
        Chapter(
            "Net anthropogenic removals",
            exhibits.removals(scope, inputs) + annexes.stated_uncertainties(result, CDM.section("II.10")),
            "§II.8",
            in_results=True,
        ),
        Chapter("Monitoring plan", said(MonitoringPlan), "§III"),
        planned_chapter(scope, inputs),
    ]
    return annexes.with_annexes(result, body, READINGS)
