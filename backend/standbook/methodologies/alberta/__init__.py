"""Alberta's quantification protocol for afforestation projects (abridged, May 2007)."""

from collections.abc import Iterator

from standbook.methodologies.alberta import conditions, monitoring, pages, report
from standbook.methodologies.alberta.period_page import Monitored
from standbook.methodologies.alberta.standard import ALBERTA, B5, DRAFT, QUANTIFYING, SCOPE, TESTS
from standbook.methodologies.alberta.starter import STARTER
from standbook.monitoring import Monitoring, field_steps, period_step
from standbook.quantifying import FIRST_STEP, Country, Land, Methodology, Situation, Step

_MONITORING = Monitoring(
    holdings=monitoring.holdings,
    to_date=monitoring.to_date,
    conditions=monitoring.conditions,
    sampling=monitoring.sampling,
    on_land=TESTS[2],
    on_credits=QUANTIFYING,
    wording=report.WORDING,
)
_STEPS = (
    Step(FIRST_STEP, "1", "Project", pages.Description, SCOPE, f"What the project is, where and when. {DRAFT}"),
    Step(
        "eligibility",
        "1",
        "Eligibility",
        pages.Eligibility,
        SCOPE,
        "Five tests. Those on area, height and crown cover are worked out from the plantings.",
        insight=report.eligibility,
    ),
    Step(
        "flexibility",
        "1",
        "Flexibility provisions",
        pages.Flexibility,
        SCOPE,
        "Tick only those that you use. Each needs its justification.",
        insight=report.provisions,
    ),
    Step(
        "baseline",
        "B5",
        "Baseline",
        pages.Baseline,
        B5,
        "The land's carbon is taken to stay as it is, so only burning that the project ends is counted.",
    ),
    Step(
        "plantings",
        "P8",
        "Plantings",
        pages.Plantings,
        ALBERTA.clause("table 2.1, P8 and P9"),
        "What is planted, and how it will grow. Inventories will later take the place of the yield tables.",
        insight=report.growth,
    ),
    *field_steps(TESTS[2], TESTS[5], TESTS[5]),
    period_step(Monitored, QUANTIFYING, _MONITORING),
)


def _why_unfit(situation: Situation) -> Iterator[str]:
    if situation.country not in (None, Country.CANADA):
        yield "It is written for land in Canada (§1.0)."
    if situation.land in (Land.FOREST, Land.CLEARED):
        yield "It is for land that has long had no trees (§1.0)."
    if not situation.may_plant:
        yield "It credits planting trees, and nothing else (§1.0)."


METHODOLOGY = Methodology(
    key="alberta",
    title="Alberta afforestation protocol (2007)",
    standard=ALBERTA,
    summary="Planting trees on farmland, urban land or degraded industrial land in Canada, agroforestry included.",
    caution=DRAFT,
    steps=_STEPS,
    bound_clause=QUANTIFYING,
    review_chapter="2",
    report_title="Project document",
    calculate=conditions.calculate,
    deviations=lambda project: [],
    report=report.report,
    monitoring=_MONITORING,
    why_unfit=_why_unfit,
    starter=STARTER,
)
