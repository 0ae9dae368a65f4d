"""Verra's VM0047 v1.1, for afforestation, reforestation and revegetation."""

from collections.abc import Iterator

from standbook.methodologies.vm0047.calculation.outcome import outcome_of
from standbook.methodologies.vm0047.pages.growth import EX_ANTE
from standbook.methodologies.vm0047.report.description import report
from standbook.methodologies.vm0047.standard import CAUTION, VM0047
from standbook.methodologies.vm0047.starter import STARTER
from standbook.methodologies.vm0047.steps import MONITORING, STEPS, populations
from standbook.quantifying import FieldRules, Land, Methodology, Situation


def _why_unfit(situation: Situation) -> Iterator[str]:
    if situation.land is Land.FOREST:
        yield "It excludes land that was managed forest in the last ten years (§4.4.1)."
    if situation.land is Land.CLEARED:
        yield (
            "Land that was cleared in the last ten years qualifies only if it was no managed forest, and was not "
            "cleared for the project (§4.4)."
        )
    if not situation.may_plant:
        yield "It credits establishing and restoring vegetation, and nothing else (§4)."


METHODOLOGY = Methodology(
    key="vm0047",
    title="Verra VM0047 (2025)",
    standard=VM0047,
    summary=(
        "Planting or regrowing trees anywhere, as stands or as scattered trees on farms, alone or as a grouped project."
    ),
    caution=CAUTION,
    steps=STEPS,
    bound_clause=EX_ANTE,
    review_chapter="8.6",
    field_rules=FieldRules(confidence_pct=90),
    populations=populations,
    term_years=40,
    report_title="Project description",
    calculate=lambda project, inputs: outcome_of(project.scope, inputs),
    deviations=lambda project: [],
    report=report,
    monitoring=MONITORING,
    why_unfit=_why_unfit,
    is_in_use=True,
    starter=STARTER,
)
