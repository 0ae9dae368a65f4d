"""The American Carbon Registry's methodology for improved forest management on US timberlands (July 2010)."""

from collections.abc import Iterator

from standbook.methodologies.acr_ifm.calculation.outcome import calculate, deviations, planned_from
from standbook.methodologies.acr_ifm.report.chapters import public_summary, report
from standbook.methodologies.acr_ifm.standard import (
    ACR,
    CONFIDENCE_PCT,
    OLDEST_PLOTS_YEARS,
    SMALLEST_PIECE_CM,
    SMALLEST_TREE_CM,
    TERM_YEARS,
    TRANSECT_M,
)
from standbook.methodologies.acr_ifm.steps import MONITORING, STEPS
from standbook.quantifying import Activity, Country, FieldRules, Land, Methodology, Ownership, Situation


def _why_unfit(situation: Situation) -> Iterator[str]:
    if situation.country not in (None, Country.USA):
        yield "It is for land in the United States (§A2)."
    if situation.land not in (None, Land.FOREST):
        yield "It is for land that is forest now (§B1)."
    if situation.activity not in (None, Activity.MANAGING):
        yield "It credits better management of timberland, and nothing else (§A1)."
    if situation.ownership not in (None, Ownership.LARGE_PRIVATE):
        yield "It is for private owners who each hold over 1,000 acres (§A2)."


METHODOLOGY = Methodology(
    key="acr-ifm",
    title="ACR Improved Forest Management (2010)",
    standard=ACR,
    summary="Keeping more carbon on private US timberland than the most profitable legal harvest would.",
    caution="This follows the edition of July 2010. The American Carbon Registry has since replaced it, so check "
    "what your programme accepts.",
    steps=STEPS,
    bound_clause=ACR.section("C5"),
    review_chapter="G1",
    report_title="GHG plan",
    calculate=calculate,
    deviations=deviations,
    report=report,
    monitoring=MONITORING,
    why_unfit=_why_unfit,
    field_rules=FieldRules(
        trees_above_cm=SMALLEST_TREE_CM,
        lying_from_cm=SMALLEST_PIECE_CM,
        least_transect_m=TRANSECT_M,
        oldest_plots_years=OLDEST_PLOTS_YEARS,
        needs_boles=True,
        confidence_pct=CONFIDENCE_PCT,
    ),
    term_years=TERM_YEARS,
    planned_from=planned_from,
    public_summary=public_summary,
)
