"""CDM AR-AM0010, version 01: afforestation and reforestation of unmanaged grassland in protected areas."""

from collections.abc import Iterator

from standbook.methodologies.ar_am0010.calculation.outcome import calculate, deviations
from standbook.methodologies.ar_am0010.monitoring.page import is_control
from standbook.methodologies.ar_am0010.report.chapters import report
from standbook.methodologies.ar_am0010.standard import CDM, CONFIDENCE_PCT
from standbook.methodologies.ar_am0010.starter import STARTER
from standbook.methodologies.ar_am0010.steps import MONITORING, STEPS
from standbook.quantifying import Activity, Country, FieldRules, Land, Methodology, Situation


def _why_unfit(situation: Situation) -> Iterator[str]:
    if situation.country not in (None, Country.DEVELOPING):
        yield "The CDM is for projects in developing countries."
    if situation.land not in (None, Land.PROTECTED_GRASSLAND):
        yield "It is for unmanaged grassland in a reserve or protected area (§I.2)."
    if situation.activity not in (None, Activity.PLANTING):
        yield "It is for planting trees that are never harvested (§I.2)."


METHODOLOGY = Methodology(
    key="ar-am0010",
    title="CDM AR-AM0010, version 01 (2007)",
    standard=CDM,
    summary="Planting forest on unmanaged grassland in reserves and protected areas, for tCERs or lCERs.",
    caution="This follows version 01. The CDM has since replaced it, so a programme may no longer accept it.",
    steps=STEPS,
    bound_clause=CDM.section("II.10"),
    review_chapter="8",
    report_title="Project design document",
    calculate=calculate,
    deviations=deviations,
    report=report,
    monitoring=MONITORING,
    why_unfit=_why_unfit,
    starter=STARTER,
    field_rules=FieldRules(confidence_pct=CONFIDENCE_PCT, is_precise_by_stratum=True, needs_equation_test=True),
    is_control=is_control,
)
