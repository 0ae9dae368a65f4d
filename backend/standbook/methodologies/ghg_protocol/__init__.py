"""The GHG Protocol's LULUCF Guidance (2006): reforestation, forest management and avoided deforestation."""

from collections.abc import Iterator

from standbook.methodologies.ghg_protocol.calculation.project import calculate, deviations
from standbook.methodologies.ghg_protocol.report.chapters import report
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.methodologies.ghg_protocol.starter import STARTER
from standbook.methodologies.ghg_protocol.steps import MONITORING, STEPS
from standbook.quantifying import Activity, Land, Methodology, Situation


def _why_unfit(situation: Situation) -> Iterator[str]:
    if situation.activity in (Activity.MANAGING, Activity.PROTECTING) and situation.land not in (None, Land.FOREST):
        yield "Managing or protecting a forest needs land that is forest now."


METHODOLOGY = Methodology(
    key="ghg-protocol",
    title="GHG Protocol LULUCF Guidance (2006)",
    standard=GHG,
    summary="Reforestation, forest management or avoided deforestation, anywhere, against a project-specific "
    "baseline or a performance standard.",
    caution="This follows the 2006 edition of the Guidance. Registries have since replaced it with their own "
    "methodologies, so a programme may no longer accept it.",
    steps=STEPS,
    bound_clause=GHG.clause("box 9.1"),
    review_chapter="12",
    report_title="GHG project report",
    calculate=calculate,
    deviations=deviations,
    report=report,
    why_unfit=_why_unfit,
    starter=STARTER,
    monitoring=MONITORING,
)
